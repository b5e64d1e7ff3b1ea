import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { commitAll, expectUserError, git, run, runJson } from '../../support/command.js';
import { conflicting, failure, registry, returning } from '../../support/contracts.js';
import { folder, ROOT } from '../../support/folder.js';

const NAME = 'guardia-oas-lint.yaml';
const unlinked = ({ 'x-known-errors': _, ...contract }) => contract;
const withReason = (reason) => unlinked(returning({ 404: failure(404, { reason }) }));
const within = (where, name) => ({ root: where.path(name) });
const service = (more) => ({
  [NAME]: 'contracts: [api/openapi.json]\nregistry: [errors.yaml]\n',
  'api/openapi.json': withReason('BOOK_NOT_FOUND'),
  'errors.yaml': registry({ ERR404_NOT_FOUND: { reasons: { BOOK_NOT_FOUND: { message: 'No such book.' } } } }),
  ...more,
});

test.each(['.', 'api'])('every command works with no arguments in %s', async (name) => {
  const where = folder(service());
  git(where, 'init');
  commitAll(where);
  const here = within(where, name);
  expect((await run(here, '-F warn', { input: 'not read' })).stdout).toMatch(/No findings.*settings: /s);
  expect((await run(here, 'registry check')).stdout).toMatch(/errors.yaml is a valid registry/);
  expect((await run(here, 'registry list')).stdout).toMatch(/BOOK_NOT_FOUND.*used by GET/s);
  expect((await run(here, 'explain BOOK_NOT_FOUND')).stdout).toContain('No such book.');
  where.write({ 'api/openapi.json': withReason('SHELF_NOT_FOUND') });
  expect((await runJson(here, 'review --base HEAD')).rules).toEqual(['error-reason-known']);
  expect((await run(here, 'registry add')).status).toBe(0);
  expect((await runJson(here, '')).rules).toEqual([]);
});

test('flags and arguments win, and - still reads standard input', async () => {
  const where = folder(service({ 'other.json': conflicting(), 'few.yaml': registry() }));
  expect((await runJson(where, 'other.json')).rules).toEqual(['status-method']);
  expect((await runJson(where, '--registry few.yaml')).rules).toEqual(['error-reason-known']);
  expect((await runJson(where, '--preset flat')).rules).toContain('error-fields');
  expect((await runJson(where, '-', { input: JSON.stringify(conflicting()) })).rules).toEqual(['status-method']);
});

test('its baseline is applied and updated, and --no-baseline shows what it covers', async () => {
  const where = folder({ [NAME]: 'baseline: frozen.json', 'api/a.json': conflicting() });
  await expectUserError(where, '', /frozen.json: no such baseline/);
  expect((await run(within(where, 'api'), '--update-baseline')).status).toBe(0);
  expect((await runJson(where, '')).rules).toEqual([]);
  expect((await runJson(where, '--no-baseline')).rules).toEqual(['status-method']);
});

test.each([
  ['', ['a/x.json', 'a/y.json', 'b.json']],
  ['contracts: b.json', ['b.json']],
  ['contracts: [a]', ['a/x.json', 'a/y.json']],
  ['contracts: ["**/*.json", "!a/y.json"]', ['a/x.json', 'b.json']],
  ['contracts: ["!a/**"]', ['b.json']],
])('%j names its files from any folder', async (text, expected) => {
  const files = ['a/x.json', 'a/y.json', 'b.json'].map((name) => [`my [v1] (api)/${name}`, conflicting()]);
  const where = folder({
    ...Object.fromEntries(files),
    [`my [v1] (api)/${NAME}`]: text,
    'outside.json': conflicting(),
  });
  for (const [cwd, args] of [
    ['my [v1] (api)', []],
    ['my [v1] (api)/a', []],
    ['.', ['--config', `my [v1] (api)/${NAME}`]],
  ]) {
    const { findings } = await runJson(within(where, cwd), args);
    expect(findings.map(({ source }) => path.relative(where.path('my [v1] (api)'), source))).toEqual(expected);
  }
});

test('the ruleset beside it applies in a subfolder', async () => {
  const ruleset = { extends: './.guardia-oas-lint/ruleset.mjs', rules: { 'guardia-status-method': 'warn' } };
  const where = folder({ [NAME]: '', '.spectral.json': ruleset, 'api/a.json': conflicting() });
  expect((await runJson(within(where, 'api'), '')).findings.map(({ severity }) => severity)).toEqual([1]);
});

test('a nearer settings file that is not used is named', async () => {
  const where = folder({ [`svc/${NAME}`]: 'preset: flat', 'svc/a.json': returning() });
  expect((await run(where, 'svc/a.json')).stderr).toMatch(/svc\/guardia-oas-lint.yaml was not used.*--config/);
  expect((await run(within(where, 'svc'), '')).stderr).toBe('');
});

test("registry check finds the contracts' own registry", async () => {
  const contract = { ...returning(), 'x-known-errors': { $ref: 'ours.yaml' } };
  const where = folder({ [NAME]: 'contracts: [a.json]', 'a.json': contract, 'ours.yaml': registry() });
  expect((await run(where, 'registry check')).stdout).toMatch(/^ours.yaml is a valid/);
});

describe('the reader and the JSON Schema', () => {
  const isValid = new Ajv({ strict: false }).compile(JSON.parse(fs.readFileSync(`${ROOT}/settings.schema.json`)));

  test.each(['', '# none\n', 'contracts:\nregistry: []\nbaseline:\npreset:', '$schema: x\npreset: guardia'])(
    'accept %j',
    async (text) => {
      expect((await run(folder({ [NAME]: text, 'a.json': returning() }), '')).status).toBe(0);
      expect(isValid(parse(text))).toBe(true);
    },
  );

  test.each([
    ['contracts: [a.json]\nbaselin: b.json', /yaml:2:1: "baselin" is not a setting. Did you mean baseline\?/],
    ['contracts:\u00a0a.json', /must be a mapping/],
    ['preset: flatt', /yaml:1:1: "preset" must be guardia, flat, http, problem.*Did you mean flat/],
    ['contracts: [a.json, 3]', /yaml:1:21: "contracts" takes a list of paths/],
    ['baseline: [b.json]', /takes one path/],
    ['registry: {a: b}', /takes a list of paths/],
    ['- a.json', /must be a mapping/],
  ])('reject %j', async (text, pattern) => {
    await expectUserError(folder({ [NAME]: text, 'a.json': returning() }), '', pattern);
    expect(isValid(parse(text))).toBe(false);
  });
});

test.each([
  ['contracts:\n  - a.json\n  - !old.json', '', /yaml:1:.*Put it in quotes/],
  ['registry: [https://example.com/e.yaml]', '', /takes no URL/],
  ['contracts: [gone.json]', '', /gone.json: .*no such file/],
  ['contracts: [', '', /yaml:1:\d+: .*not valid YAML/],
  ['', '--config nope.yaml', /nope.yaml: .*no such file/],
])('%j %s is rejected', (text, args, pattern) => expectUserError(folder({ [NAME]: text }), args, pattern));

test.each(['review --base HEAD', 'registry add'])('%s with no settings asks for a contract', async (args) => {
  const where = folder({ 'a.json': returning() });
  git(where, 'init');
  commitAll(where);
  await expectUserError(where, args, /name a contract.*"init" writes one/);
});
