import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { run, runJson } from '../../support/command.js';
import { folder } from '../../support/folder.js';

const TYPES = 'https://example.com/errors';
const PRESET = {
  name: 'acme',
  extends: 'http',
  body: { fields: { code: 'string' }, code: 'code', message: 'message' },
};
const contract = {
  openapi: '3.0.3',
  info: { title: 'Users', version: '1' },
  servers: [{ url: '/billing/v1' }],
  paths: { '/users/{name}': { get: { responses: { 200: { description: 'OK' }, 404: { description: 'None' } } } } },
};
const project = (codes = { GONE: {} }, preset = PRESET) =>
  folder({
    'api.json': contract,
    'acme.yaml': preset,
    'errors.yaml': { codes },
    'guardia-oas-lint.yaml': { contracts: ['api.json'], preset: 'acme.yaml', registry: ['errors.yaml'] },
  });

/** Each error is a code, then optionally the end of the request's URL and a message. */
function record(where, ...errors) {
  const lines = errors.map(([code, end = '7', message = 'There is none.']) =>
    JSON.stringify({ method: 'GET', url: `/billing/v1/users/${end}`, status: 404, body: { code, message } }),
  );
  return where.write({ 'run.jsonl': `${lines.join('\n')}\n` });
}

const BASELINE = 'traffic run.jsonl --baseline baseline.json';
const codesIn = (where) => parse(where.read('errors.yaml')).codes;

test('registry add --from tells codes from ids', async () => {
  const codes = [
    ['ORDER_404_002'],
    ['ORDER_404_003', '404'],
    ['AADSTS50011'],
    ['CARD_LIMIT_20417'],
    ['BILLING_FAILED'],
    ['USER_MISSING', 'missing'],
    [`${TYPES}/no-user`, '7?mail=ana@example.com'],
  ];
  const ids = [
    ['USER_JDOE_NOT_FOUND', 'jdoe'],
    [`${TYPES}/user-jdoe-not-found`, '7?mail=jdoe%40example.com'],
    ['https://jdoe.example.com/errors/no-user', 'jdoe'],
    ['USER48213', '48213'],
    ['CARD_LIMIT_20418', '20418'],
    ['USER_4821377_NOT_FOUND'],
    ['NO_USER_8F3A9C21D7'],
  ];
  const where = record(project({ ORDER_10001: {} }), ...codes, ...ids);
  const traffic = await run(where, 'traffic run.jsonl --all');
  expect(traffic.stdout).toContain('the code ORDER_404_002');
  const { stdout } = await run(where, 'registry add --from run.jsonl');
  expect(Object.keys(codesIn(where)).sort()).toEqual(['ORDER_10001', ...codes.map(([code]) => code)].sort());
  expect(stdout).toContain(`Left out ${ids.length} errors`);
  expect(traffic.stdout + stdout).not.toMatch(/jdoe|48213|20418|8F3A/i);
});

test('registry add --from prints the messages that it keeps, and keeps none with a value of the request', async () => {
  const where = record(
    project(),
    ['IN_PATH', 'jdoe', 'user jdoe was not found'],
    ['IN_QUERY', '7?mail=jdoe%40example.com', 'user jdoe was not found'],
    ['IN_FILE', 'jdoe.json', 'user jdoe was not found'],
    ['KEPT', '7', 'user maria was not found'],
  );
  const { stdout } = await run(where, 'registry add --from run.jsonl');
  expect(stdout).toMatch(/copied from the recordings.*\n {2}KEPT: user maria was not found\n(?! )/);
  expect(stdout + where.read('errors.yaml')).not.toContain('jdoe');
});

describe('a baseline of traffic', () => {
  test.each([
    ['numbered codes', 'ORDER_404_002', 'ORDER_404_003', PRESET],
    ['hidden codes', 'E_8F3A9C21D7', 'E_1B7C4D90AA', PRESET],
    ['malformed codes', 'first fault', 'second fault', { ...PRESET, patterns: { code: '^[A-Z_]+$' } }],
  ])('tells %s apart', async (_name, accepted, other, preset) => {
    const where = record(project(undefined, preset), [accepted]);
    await run(where, `${BASELINE} --update-baseline`);
    expect(where.read('baseline.json')).not.toMatch(/8F3A|fault/i);
    const { status, findings } = await runJson(record(where, [accepted], [other]), BASELINE);
    expect([status, findings]).toMatchObject([1, [{ firstSeen: { line: 2 } }]]);
  });

  test('has one entry for names that differ only in a value of the request', async () => {
    const where = record(project(), ['USER_JDOE_NOT_FOUND', 'jdoe']);
    await run(where, `${BASELINE} --update-baseline`);
    expect(where.read('baseline.json')).not.toMatch(/jdoe/i);
    expect((await run(record(where, ['USER_MARIA_NOT_FOUND', 'maria']), BASELINE)).status).toBe(0);
    expect((await run(record(where, ['USER_MARIA_BANNED', 'maria']), BASELINE)).status).toBe(1);
  });

  test.each([
    ['baseline-0.3.0.json', /covers 4 findings\.\n.*earlier release.*\n$/],
    ['baseline-fingerprints.json', /covers 4 findings\.\n$/],
  ])('%s still holds, and has no stale entry', async (file, summary) => {
    const root = path.join(import.meta.dirname, '../../stored/baseline-hidden-names');
    const { status, stdout } = await run({ root }, `traffic run.jsonl --baseline ${file} --fail-on-stale`);
    expect([status, stdout]).toEqual([0, expect.stringMatching(summary)]);
  });
});
