import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { expectUserError, run, runJson } from '../../support/command.js';
import {
  api,
  bare,
  conflicting,
  errorsOf,
  example,
  failure,
  jsonResponse,
  operation,
  returning,
  TINY,
} from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const CHECK = 'api.yaml --baseline baseline.json';
const UPDATE = `${CHECK} --update-baseline`;

async function recorded(files, args = UPDATE) {
  const where = folder(files);
  expect((await run(where, args)).status).toBe(0);
  return where;
}

test('records an entry a line, sorted, and then passes and counts', async () => {
  const where = await recorded({
    'api.yaml': returning({ 409: failure(409), 404: { $ref: 'gone.yaml' } }),
    'gone.yaml': bare,
  });
  expect(where.read('baseline.json')).toMatchInlineSnapshot(`
    "{
      "version": 1,
      "contracts": {
        "api.yaml": [
          { "at": "/paths/~1books/get/responses/409", "rule": "guardia-status-method", "subject": "409", "usages": ["GET /books 409"] },
          { "file": "gone.yaml", "at": "", "rule": "guardia-error-body", "usages": ["GET /books 404"] }
        ]
      }
    }
    "
  `);
  expect(await run(where, CHECK)).toMatchObject({ status: 0, stdout: expect.stringContaining('covers 2 findings') });
});

test('an entry survives moved lines, another syntax, a renamed parameter and another working folder', async () => {
  const contract = (name) => api({ [`/a/{${name}}`]: { get: operation({ 404: failure(404), 409: failure(409) }) } });
  const where = await recorded({ 'api.yaml': contract('id') });
  where.write({ 'api.yaml': `# Moved\n\n${stringify(contract('key'))}`, 'sub/keep': '' });
  const result = await runJson({ root: where.path('sub') }, '../api.yaml --baseline ../baseline.json');
  expect(result).toMatchObject({ status: 0, findings: [] });
  expect(result.stderr).not.toContain('no longer');
});

test('a second violation at the same location is new', async () => {
  const where = await recorded({ 'api.yaml': TINY });
  where.write({ 'api.yaml': `${TINY}security: [{ key: [] }]\n` });
  expect(await runJson(where, CHECK)).toMatchObject({
    status: 1,
    findings: [{ message: expect.stringContaining('401') }],
  });
});

test('the same violation once more in a list is new', async () => {
  const contract = (length) =>
    returning({
      404: jsonResponse({
        schema: errorsOf(),
        example: { errors: Array(length).fill(example(404, { reason: 'NOPE' }).errors[0]) },
      }),
    });
  const where = await recorded({ 'api.yaml': contract(1) });
  expect((await runJson(where.write({ 'api.yaml': contract(2) }), CHECK)).rules).toEqual(['error-reason-known']);
});

test("updating for one contract keeps the others' entries", async () => {
  const where = await recorded({ 'api.yaml': TINY, 'b.yaml': conflicting() }, `b.yaml ${UPDATE}`);
  await run(where.write({ 'api.yaml': returning() }), UPDATE);
  expect(Object.keys(JSON.parse(where.read('baseline.json')).contracts)).toEqual(['b.yaml']);
});

test('names the entries that no longer match, of linted contracts only', async () => {
  const where = await recorded({ 'api.yaml': conflicting(), 'b.yaml': TINY }, `b.yaml ${UPDATE}`);
  const { status, stdout } = await run(where.write({ 'api.yaml': returning() }), CHECK);
  expect(status).toBe(0);
  expect(stdout).toMatch(/1 baseline entry no longer matches.*\n {2}guardia-status-method {2}api\.yaml#/);
});

test('an unreadable part is never baselined, and removes no entry', async () => {
  const where = await recorded({ 'api.yaml': TINY });
  const before = where.read('baseline.json');
  expect(await runJson(where.write({ 'api.yaml': `${TINY}a: [` }), UPDATE)).toMatchObject({
    status: 1,
    rules: ['parser'],
  });
  expect(where.read('baseline.json')).toBe(before);
});

test('is read in UTF-16 with CRLF', async () => {
  const where = await recorded({ 'api.yaml': TINY });
  where.write({
    'baseline.json': Buffer.from(`\ufeff${where.read('baseline.json').replaceAll('\n', '\r\n')}`, 'utf16le'),
  });
  expect((await run(where, CHECK)).status).toBe(0);
});

test('a missing one is rejected', async () => {
  await expectUserError(folder({ 'api.yaml': TINY }), CHECK, /baseline\.json: no such baseline/);
});

test.each([
  ['{"version": 1,', /baseline\.json:1:\d+: This is not valid JSON/],
  ['{\n<<<<<<< HEAD\n}', /baseline\.json:2:1.*merge conflict/],
  ['{"version": 2, "contracts": {}}', /version 2.*Upgrade/],
  ['{"name": "a package"}', /not a baseline/],
  ['{"version": 1, "contracts": {"a": [{"at": "", "rule": "r", "usages": "GET /a"}]}}', /"usages" must be a list/],
  ['{"version": 1, "contracts": {"a": [null]}}', /an entry needs/],
])('%j is rejected, and not overwritten', async (text, pattern) => {
  const where = folder({ 'api.yaml': TINY, 'baseline.json': text });
  await expectUserError(where, UPDATE, pattern);
  expect(where.read('baseline.json')).toBe(text);
});
