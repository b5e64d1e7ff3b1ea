import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { loadPreset } from '../../../cli/project/preset.ts';
import { presets } from '../../../ruleset/presets/index.ts';
import { expectUserError, run, runJson } from '../../support/command.js';
import { folder, ROOT } from '../../support/folder.js';
import { projectOf, STANDARDS } from '../../support/standards.js';

const load = (files) => loadPreset(folder(files).path('acme.yaml'));
const HTTP = 'extends: http\n';

test.each([
  ['a misspelt key', `${HTTP}\nbodi: {}`, /acme\.yaml:3.*"bodi".*Did you mean "?body/],
  ['a misspelt inner key', `${HTTP}body:\n  mesage: text`, /acme\.yaml:3.*Did you mean "?message/],
  ['a misspelt type', `${HTTP}body:\n  fields:\n    code: interger`, /acme\.yaml:4.*Did you mean "?integer/],
  [
    'a misspelt field',
    `${HTTP}body:\n  fields: { message: string }\n  message: mesage`,
    /acme\.yaml:4.*Did you mean "?message/,
  ],
  ['a misspelt rule', `${HTTP}off:\n  - error-bodi`, /acme\.yaml:3.*Did you mean "?guardia-error-body/],
  ['a misspelt parent', 'name: acme\nextends: problme', /acme\.yaml:2.*Did you mean "?problem/],
  ['a bad path', `${HTTP}body:\n  code: a..b`, /acme\.yaml:3.*must be a path/],
  ['a bad pattern', `${HTTP}patterns:\n  code: "("`, /acme\.yaml:3.*regular expression/],
  ['a missing parent', 'name: acme\nextends: gone.yaml', /acme\.yaml:2.*gone\.yaml: cannot read it/],
  ['a mistake in the parent', 'extends: shared/typo.yaml', /typo\.yaml:2.*"catchall"/],
  ['extending itself', 'extends: ./acme.yaml', /acme\.yaml:1.*circle: acme\.yaml → acme\.yaml/],
  ['a circle', 'extends: shared/back.yaml', /back\.yaml:1.*circle: .*acme\.yaml → back\.yaml → .*acme\.yaml/],
  ['a list', '- http', /acme\.yaml.*must be a mapping/],
  ['a registry', 'codes: {}', /acme\.yaml.*a registry, not a preset/],
  ['bad YAML', `${HTTP}body: {`, /acme\.yaml:\d/],
  ['a missing file', null, /acme\.yaml: cannot read it/],
])('%s is a user error', async (_name, content, pattern) => {
  const where = folder({
    ...projectOf(STANDARDS.nested),
    'shared/typo.yaml': `${HTTP}catchall: true`,
    'shared/back.yaml': 'extends: ../acme.yaml',
  });
  await expectUserError(where.write({ 'acme.yaml': content }), '', pattern);
});

test('each file of a chain replaces keys of its parent, which it names relative to itself', () => {
  const { preset, files } = load({
    'acme.yaml': 'extends: shared/team.json\ncatchAll: false\nretries: null',
    'shared/team.json': { name: 'team', extends: './company.yml', off: ['guardia-error-example'] },
    'shared/company.yml': { extends: 'problem', off: [], retries: { attempts: 2, growth: 2, pauseSeconds: 1 } },
  });
  expect(preset).toEqual({ ...presets.problem, name: 'acme', catchAll: false, off: ['guardia-error-example'] });
  expect(files.map((file) => path.basename(file))).toEqual(['acme.yaml', 'team.json', 'company.yml']);
});

test('a file without "extends" extends guardia', () => {
  expect(load({ 'acme.yaml': 'name: ours' }).preset).toEqual({ ...presets.guardia, name: 'ours' });
});

test('the setting is relative to the settings file, and the flag to the working folder', async () => {
  const where = folder({
    ...projectOf(STANDARDS.nested),
    'sub/acme.yaml': { ...STANDARDS.nested.preset, name: 'inner' },
  });
  const sub = { root: where.path('sub') };
  expect((await run(sub, '')).stdout).toMatch(/No findings.*preset: acme/s);
  expect((await run(sub, '--preset acme.yaml')).stdout).toMatch(/No findings.*preset: inner/s);
});

const matchesSchema = new Ajv({ strict: false }).compile(
  JSON.parse(fs.readFileSync(path.join(ROOT, 'preset.schema.json'))),
);

test.each([
  ...Object.values(STANDARDS).map(({ preset }) => preset),
  ...Object.values(presets).map(({ builtInRegistry: _registry, ...preset }) => preset),
  { $schema: 'preset.schema.json', retries: null, patterns: null, catchAll: null, registryRequires: null },
  { extends: 'problem', body: { code: 'type', defaultCode: null } },
  { debugHeader: null },
  { debugHeader: { name: 'X-Debug', value: '1' } },
])('the schema and the reader accept preset %#', (data) => {
  expect(matchesSchema(JSON.parse(JSON.stringify(data))), JSON.stringify(matchesSchema.errors)).toBe(true);
  expect(() => load({ 'acme.yaml': data })).not.toThrow();
});

test.each([
  { name: '' },
  { extends: 'htp' },
  { extends: ['http'] },
  { catchAll: 'yes' },
  { debugHeader: { name: 'X-Debug', value: true } },
  { debugHeader: { name: 'X-Debug: 1', value: '1' } },
  { debugHeader: { name: 'X-Debug' } },
  { builtInRegistry: {} },
  { statuses: { 99: 'all' } },
  { statuses: { 404: ['get'] } },
  { statuses: null },
  { instead: { 404: ['400'] } },
  { requiredHeaders: { 401: 'Allow' } },
  { body: null },
  { body: { error: 'a', list: 'b' } },
  { body: { reason: 'why' } },
  { body: { mediaType: 'text/html' } },
  { body: { fields: { a: 'text' } } },
  { body: { cod: null } },
  { bodi: null },
  { patterns: { message: 'a' } },
  { patterns: { code: '' } },
  { registryRequires: ['mesage'] },
  { retries: { attempts: 3 } },
  { off: ['error-body'] },
  { off: null },
])('the schema and the reader reject %j', (data) => {
  expect(matchesSchema(data)).toBe(false);
  expect(() => load({ 'acme.yaml': data })).toThrow(/acme\.yaml/);
});

test('the stored preset files and their registry still give the same findings', async () => {
  const { places } = await runJson({ root: path.join(ROOT, 'test/stored/preset-1') }, '');
  expect(places).toEqual([
    'api.yaml:15 error-code-known',
    'api.yaml:16 error-code-status',
    'api.yaml:17 error-reason-known',
  ]);
});

test('the message for a misspelt key lists the keys that a file can have', () => {
  expect(() => load({ 'acme.yaml': 'extend: http' })).toThrow(/one of extends, name, .*Did you mean extends\?/);
  expect(() => load({ 'acme.yaml': 'extend: http' })).not.toThrow(/builtInRegistry/);
});

test('a long chain is not a circle', () => {
  const nameOf = (index) => (index === 0 ? 'acme.yaml' : `${index}.yaml`);
  const chain = (length) =>
    Object.fromEntries(
      Array.from({ length }, (_, index) => [
        nameOf(index),
        { extends: index + 1 < length ? nameOf(index + 1) : 'http' },
      ]),
    );
  expect(load(chain(100)).files).toHaveLength(100);
  expect(() => load(chain(101))).toThrow('at most 100 files');
});

test('a circle through a symbolic link ends with an error', async () => {
  const where = folder({ ...projectOf(STANDARDS.nested), 'acme.yaml': 'extends: loop/acme.yaml' });
  fs.symlinkSync('.', where.path('loop'));
  await expectUserError(where, '', /circle|symbolic links/);
});
