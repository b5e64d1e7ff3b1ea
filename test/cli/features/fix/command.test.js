import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { expectUserError, git, run, runJson } from '../../../support/command.js';
import {
  api,
  conflicting,
  errorsOf,
  example,
  failure,
  jsonResponse,
  operation,
  returning,
  success,
  TINY,
  to,
} from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

/** Runs --fix twice, checks that the second run changes nothing, and returns the contract. */
async function fixed(where, args = 'api.yaml') {
  const { rules } = await runJson(where, `${args} --fix`);
  const text = where.read('api.yaml');
  await run(where, `${args} --fix`);
  expect(where.read('api.yaml')).toBe(text);
  return { rules, text, data: parse(text, { merge: true }) };
}

const lacking500 = { get: { responses: { 200: success() } } };
const failingWith = (name) => ({ get: operation({ 500: to(`responses/${name}`) }) });
const shared = { responses: { A: failure(500), B: failure(500) } };

/** Lines that start with + are those that --fix must add. */
const MARKED = `# Our contract
openapi: "3.0.3"   # keep this
info: {title: Café, version: '1'}
paths:
    /a:
        get:
            responses:
                200: {$ref: '#/components/responses/Ok'}
                429:
                    description: Slow down.   # and this
+                    headers:
+                        Retry-After:
+                            schema:
+                                type: integer
                    content:
                        application/json:
                            schema: {$ref: '#/components/schemas/Errors'}
+                500:
+                    $ref: '#/components/responses/Failed'
                502: {$ref: '#/components/responses/Failed'}

        put:
            responses:
                "500": {$ref: '#/components/responses/Failed'}
components:
    responses:
        Ok: {description: Ok.}
        Failed: {description: Failed.}
    schemas:
        Errors:
            type: object
+            required:
+                - errors
            properties:
                errors:
                    type: array
                    items:
                        required:
                        - code
+                        - message
+                        - reason
                        properties: {code: {type: string}, reason: {type: string}, message: {type: string}}
`;
const BEFORE = MARKED.replace(/^\+.*\n/gm, '');
const AFTER = MARKED.replace(/^\+/gm, '');

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['CRLF with a mark', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['no final line break', (text) => Buffer.from(text.trimEnd())],
])('keeps every other byte: %s', async (_name, save) => {
  const where = folder({ 'api.yaml': save(BEFORE) });
  await run(where, 'api.yaml --fix');
  expect(fs.readFileSync(where.path('api.yaml'), 'latin1')).toBe(save(AFTER).toString('latin1'));
});

test('--fix-dry-run changes nothing, and prints a diff that git applies', async () => {
  const where = folder({ 'api.yaml': BEFORE });
  const { status, stdout } = await run(where, 'api.yaml --fix-dry-run');
  expect([status, where.read('api.yaml')]).toEqual([1, BEFORE]);
  git(where.write({ 'fix.diff': stdout }), 'apply', 'fix.diff');
  expect(where.read('api.yaml')).toBe(AFTER);
});

test.each([2, '\t', undefined])('JSON stays as JSON.stringify writes it with the indent %j', async (indent) => {
  const contract = api({ '/a': lacking500, '/b': failingWith('A') }, shared);
  const { rules, text } = await fixed(folder({ 'api.yaml': JSON.stringify(contract, null, indent) }));
  expect(rules).toEqual([]);
  expect(text).toBe(JSON.stringify(api({ '/a': failingWith('A'), '/b': failingWith('A') }, shared), null, indent));
});

test('respells registered names, and invents none', async () => {
  const contract = returning({
    404: failure(404, { code: 'err404_not_found', reason: 'ledgerNotFound' }),
    400: failure(400, { reason: 'notRegistered' }),
  });
  const { rules, data } = await fixed(folder({ 'api.yaml': contract }));
  expect(rules).toEqual(['error-reason-format']);
  expect(data).toEqual(returning({ 400: failure(400, { reason: 'notRegistered' }), 404: failure(404) }));
});

test('edits the file that holds the text, with references relative to that file', async () => {
  const failed = jsonResponse({ schema: errorsOf(), example: example(500) });
  const contract = api({ '/a': { $ref: 'paths/a.json' }, '/b': failingWith('A') }, { responses: { A: failed } });
  const where = folder({ 'api.yaml': contract, 'paths/a.json': lacking500 });
  expect(await fixed(where)).toMatchObject({ rules: [], data: contract });
  expect(JSON.parse(where.read('paths/a.json')).get.responses[500]).toEqual({
    $ref: '../api.yaml#/components/responses/A',
  });
});

test.each([
  [
    'two shared responses for the status',
    api({ '/a': lacking500, '/b': failingWith('A'), '/c': failingWith('B') }, shared),
  ],
  ['no shared response in use', api({ '/a': lacking500 }, shared)],
  ['a status that its method may not answer', conflicting()],
  ['what an anchor shares', stringify(api({ '/a': lacking500, '/b': lacking500, '/c': failingWith('A') }, shared))],
])('leaves alone %s', async (_name, contract) => {
  const where = folder({ 'api.yaml': contract });
  const before = where.read('api.yaml');
  expect((await run(where, 'api.yaml')).stdout).not.toMatch(/fixable with --fix[;,]/);
  const { rules, text } = await fixed(where);
  expect(rules).not.toEqual([]);
  expect(text).toBe(before);
});

test('keeps a symbolic link and the mode of the file', async () => {
  const where = folder({ 'real.yaml': BEFORE });
  fs.chmodSync(where.path('real.yaml'), 0o640);
  fs.symlinkSync('real.yaml', where.path('api.yaml'));
  await fixed(where);
  expect([where.read('real.yaml'), fs.statSync(where.path('real.yaml')).mode & 0o777]).toEqual([AFTER, 0o640]);
  expect(fs.readdirSync(where.root)).toEqual(['api.yaml', 'real.yaml']);
});

test('is refused on standard input', async () => {
  await expectUserError(folder(), '- --fix', /cannot write to standard input/, { input: BEFORE });
});

test('--unsafe-fixes alone is refused', async () => {
  await expectUserError(folder({ 'api.yaml': TINY }), 'api.yaml --unsafe-fixes', /Add --fix-dry-run .* or --fix/);
});

test('the summary counts safe and unsafe fixes, and each flag applies its own kind', async () => {
  const where = folder({
    'api.yaml': api(
      { '/a': lacking500, '/b': failingWith('A'), '/c': { get: operation({ 409: failure(409) }) } },
      shared,
    ),
  });
  const said = async (flags) => (await run(where, `api.yaml ${flags}`)).stdout;
  expect(await said('')).toContain('1 finding is fixable with --fix, and 1 more with --fix --unsafe-fixes;');
  expect(await said('--fix')).toContain('1 finding is fixable with --fix --unsafe-fixes;');
  expect(await said('--fix')).toContain('No finding has a safe fix.');
  expect(await said('--fix-dry-run --unsafe-fixes')).toMatch(/^-.*409/m);
  expect(await said('--fix --unsafe-fixes')).toContain('Fixed 1 finding in 1 file; 0 findings left.');
});

test('with no reason registered, it invents none and says what to do', async () => {
  const where = folder({ 'api.yaml': TINY });
  const { rules, stderr } = await runJson(where, 'api.yaml --fix --unsafe-fixes');
  expect(rules).toEqual(['error-listed']);
  expect(stderr).toContain('register a general reason for the status');
  expect(where.read('api.yaml')).not.toContain('ERR500');
});

test('--only applies the fixes of the rules that it names, and still reports the others', async () => {
  const where = folder({
    'api.yaml': api(
      { '/a': lacking500, '/b': failingWith('A'), '/c': { get: operation({ 409: failure(409) }) } },
      shared,
    ),
  });
  const said = async (flags) => (await run(where, `api.yaml ${flags}`)).stdout;
  expect(await said('--fix --only status-method')).toContain('No finding of guardia-status-method has a safe fix.');
  expect(await said('--fix-dry-run --unsafe-fixes --only errors-documented')).not.toMatch(/^-.*409/m);
  const stdout = await said('--fix --unsafe-fixes --only guardia-status-method');
  expect(stdout).toContain('Fixed 1 finding in 1 file; 1 finding left.');
  expect(stdout).toContain('1 finding is fixable with --fix;');
  expect((await runJson(where, 'api.yaml --fix --only error-body --only errors-documented')).rules).toEqual([]);
});

test.each([
  ['--only error-body', /Add --fix-dry-run .* or --fix/],
  ['--fix --only eror-body', /Did you mean guardia-error-body\?/],
])('%s is a user error', async (flags, message) => {
  await expectUserError(folder({ 'api.yaml': TINY }), `api.yaml ${flags}`, message);
});
