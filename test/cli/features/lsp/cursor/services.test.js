import { expect, test } from 'vitest';
import { CURSOR, startAsking, withError } from '../../../../support/cursor.js';
import { contractOf, registryOf, STANDARDS, withExample } from '../../../../support/standards.js';

const service = (title, response = 'Gone') =>
  JSON.stringify({
    openapi: '3.0.3',
    info: { title, version: '1' },
    'x-known-errors': { $ref: 'errors.yaml' },
    paths: { '/a': { get: { responses: { 404: { $ref: `../shared.yaml#/components/responses/${response}` } } } } },
  });
const registry = (retry, reasons) => ({ codes: { ERR404_GONE: { description: 'Gone.', retry, reasons } } });
const fragment = (members) => `components:
  responses:
    Other: { description: D }
    Gone:
      description: D
      content: { application/json: { example: { errors: [{ code: ERR404_GONE, ${members} }] } } }
`;
const FILES = {
  'a/api.json': service('Billing'),
  'a/errors.yaml': registry('never', { BOTH: { message: 'A.' }, SAME: { message: 'S.', retry: 'never' }, ONLY_A: {} }),
  'b/api.json': service('Ledger'),
  'b/errors.yaml': registry('backoff', {
    BOTH: { message: 'B.', deprecated: true },
    SAME: { message: 'S.', retry: 'never', deprecated: false },
  }),
  'c/api.json': service('Bystander', 'Other'),
  'c/errors.yaml': registry('after-fix', {}),
  'shared.yaml': fragment('reason: SAME'),
  'guardia-oas-lint.yaml': { contracts: ['*/api.json'] },
};

test('hover names the services where they differ, and only there', async () => {
  const { ask } = await startAsking(FILES);
  const hover = async (members) => (await ask('hover', fragment(members), 'shared.yaml')).contents.value;
  const both = await hover('reason: BO‸TH');
  expect(both).toMatch(/^BOTH\nService: Billing \(a\/api.json\)\nCode: .*\nMessage: A.\nRetry: never/m);
  expect(both).toMatch(/^BOTH\nService: Ledger \(b\/api.json\)\n.*Retry: backoff/ms);
  expect(both).not.toContain('Bystander');
  const one = await hover('reason: ONL‸Y_A');
  expect(one).toContain('ONLY_A\nService: Ledger (b/api.json)\nRegistered: no');
  expect(one).toMatch(/^Service: Ledger \(b\/api.json\)\nFinding: .*ONLY_A/m);
  expect(await hover('reason: SA‸ME')).not.toContain('Service');
});

test('completion offers what is valid for every service that uses the component', async () => {
  const { ask, labels } = await startAsking(FILES);
  const items = await ask('completion', fragment('reason: ‸'), 'shared.yaml');
  expect(items).toMatchObject([
    { label: 'SAME', detail: 'S.' },
    { label: 'BOTH', tags: [1], documentation: expect.stringMatching(/Billing.*Ledger/s) },
  ]);
  expect(await labels(fragment('reason: SAME, message: ‸'), 'shared.yaml')).toEqual(['S.']);
  expect(await labels(fragment('reason: BOTH, message: ‸'), 'shared.yaml')).toEqual([]);
});

test.each(Object.entries(STANDARDS))('two projects share a fragment under the %s preset', async (_name, standard) => {
  const [shared, , own] = standard.codes;
  const project = (name, codes) => ({
    [`${name}/api.json`]: contractOf(standard, { 404: { $ref: '../gone.json' } }),
    [`${name}/errors.yaml`]: { codes: { ...registryOf(standard).codes, ...codes } },
    [`${name}/guardia-oas-lint.yaml`]: { contracts: ['api.json'], registry: ['errors.yaml'], preset: '../acme.yaml' },
  });
  const textOf = (code) => JSON.stringify(withExample(standard, code));
  const { ask, labels } = await startAsking({
    ...project('a', { [own]: { status: 404, message: 'Mine.' } }),
    ...project('b'),
    'acme.yaml': standard.preset,
    'gone.json': textOf(shared),
  });
  expect(await labels(textOf(CURSOR), 'gone.json')).toEqual([String(shared)]);
  const { contents } = await ask('hover', textOf(own).replace(own, CURSOR + own), 'gone.json');
  expect(contents.value).toMatch(/Service: Jobs \(a\/api.json\)\nStatus: 404\nMessage: Mine/);
  expect(contents.value).toContain('Service: Jobs (b/api.json)\nRegistered: no');
});

test('a TODO is never offered as a message, or shown as a summary', async () => {
  const { ask, labels } = await startAsking({ 'errors.yaml': registry('never', { NEW: { message: 'TODO: write.' } }) });
  expect(await labels(withError('reason: NEW\nmessage: ‸'))).toEqual([]);
  const [item] = await ask('completion', withError('reason: ‸'));
  expect([item.label, item.detail]).toEqual(['NEW', undefined]);
});
