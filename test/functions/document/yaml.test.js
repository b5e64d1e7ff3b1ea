import { expect, test } from 'vitest';
import { bare, returning, to } from '../../support/contracts.js';
import { lintBoth, lintOurs, rulesOf } from '../../support/engines.js';

const HEAD = `openapi: 3.0.3
x-parts:
  full: &full { description: A., content: { application/json: { schema: { type: object } } } }
  empty: &empty { description: B., content: {} }
`;

async function bodyFindings(response) {
  const findings = await lintBoth(`${HEAD}paths:\n  /a:\n    get:\n      responses:\n        200: ${response}\n`);
  return findings.filter(({ rule }) => rule === 'success-body').length;
}

test.each([
  ['an alias', '*empty', 1],
  ['a local key before the merge key', '{ content: {}, <<: *full }', 1],
  ['a local key after the merge key', '{ <<: *full, content: {} }', 1],
  ['the earlier of two anchors', '{ <<: [*full, *empty] }', 0],
  ['the earlier of two anchors, the other way round', '{ <<: [*empty, *full] }', 1],
])('%s decides', async (_name, response, count) => {
  expect(await bodyFindings(response)).toBe(count);
});

test('a finding on what an anchor shares is reported once, at the anchor', async () => {
  const findings = await lintBoth(
    `${HEAD}paths:\n  /a: { get: { responses: { 200: *empty } }, put: { responses: { 200: *empty } } }\n`,
  );
  expect(findings.filter(({ rule }) => rule === 'success-body').map(({ at }) => at)).toEqual([
    'api.yaml#/x-parts/empty',
  ]);
});

test.each(['__proto__', 'constructor', 'toString'])('%s is a key like any other', async (key) => {
  const text = JSON.stringify(
    returning({ 404: to('responses/KEY'), KEY: bare }, { responses: { KEY: bare } }),
  ).replaceAll('KEY', key);
  for (const contract of [text, `# YAML\n${text}`])
    expect(rulesOf(await lintOurs(contract))).toEqual(['error-body', 'status-valid']);
  expect(rulesOf(await lintOurs(returning({ 404: to(`schemas/${key}`) })))).toEqual(['invalid-ref']);
  expect({}.description).toBeUndefined();
});
