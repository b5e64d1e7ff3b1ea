import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { node, run, runJson } from '../support/command.js';
import { failure, registry, returning, shaped, TINY, to, V31 } from '../support/contracts.js';
import { lintAsTheExtension, startExtension } from '../support/extension.js';
import { folder, ROOT } from '../support/folder.js';

const SPECTRAL = path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js');
const { 'x-known-errors': _, ...contract } = returning({ 404: failure(404, { reason: 'BOOK_NOT_FOUND' }) });
const PAGE = '## ERR404_NOT_FOUND\n\n### BOOK_NOT_FOUND\n\n- **Message**: No such book.\n- **Retry**: No.\n';

function monorepo(settings, files, ruleset = {}) {
  return folder({
    '.guardia-oas-lint/ruleset.mjs': fs.readFileSync(path.join(ROOT, 'dist/project.mjs')),
    '.spectral.json': { extends: ['./.guardia-oas-lint/ruleset.mjs'], ...ruleset },
    'guardia-oas-lint.yaml': 'preset: flat',
    'my service/guardia-oas-lint.yaml': settings,
    'my service/api/a.json': contract,
    'my service/base.yaml': registry(),
    ...files,
  });
}

const inExtension = (where) => lintAsTheExtension(where.path('.spectral.json'), where.path('my service/api/a.json'));
const told = (findings) =>
  findings
    .map(
      ({ code, severity, message, range }) =>
        `${code} ${severity} ${message} ${code === 'polite' || JSON.stringify(range)}`,
    )
    .sort();

test.each([
  ['a registry', 'registry: [base.yaml]', ['error-reason-known']],
  ['a Markdown page beside it', 'registry: [base.yaml, ../page.md]', []],
  ['a registry that refers to another', 'registry: ref.yaml', ['error-reason-known']],
  ['a preset', 'preset: flat', ['error-fields']],
])("from the repository's root, Spectral follows the nearest settings with %s", async (_name, settings, expected) => {
  const where = monorepo(settings, { 'page.md': PAGE, 'my service/ref.yaml': { $ref: 'base.yaml' } });
  const ours = await runJson({ root: where.path('my service') }, '');
  expect([...new Set(ours.rules)]).toEqual(expect.arrayContaining(expected));
  expect(ours.rules.length > 0).toBe(expected.length > 0);
  expect(told(await inExtension(where))).toEqual(told(ours.findings));
});

test('spectral lint agrees, and our command loads it beside other rules', async () => {
  const polite = { given: '$.info', severity: 'warn', ...JSON.parse('{"then":{"field":"x","function":"truthy"}}') };
  const where = monorepo('registry: [base.yaml]', {}, { rules: { polite } });
  const { stdout } = await node([SPECTRAL, 'lint', 'my service/api/a.json', '-f', 'json', '-q'], { cwd: where.root });
  const ours = await runJson(where, ['--config', 'my service/guardia-oas-lint.yaml']);
  expect(ours.rules).toEqual(expect.arrayContaining(['polite', 'error-reason-known']));
  expect(told(JSON.parse(stdout))).toEqual(told(ours.findings));
});

test.each([
  ['registy: [base.yaml]', {}, /\.\.\/guardia-oas-lint.yaml:1:1: "registy" is not a setting/],
  ['registry: [gone.yaml]', {}, /\.\.\/gone.yaml: cannot read it/],
  ['registry: [bad.yaml]', { 'my service/bad.yaml': 'codes:\n  nope: {}' }, /\.\.\/bad.yaml:2:3: /],
  ['baseline: gone.json', {}, /\.\.\/gone.json: cannot read it/],
  ['baseline: b.json', { 'my service/b.json': '' }, /b.json:1:1: this is not a baseline/],
  ['baseline: b.json', { 'my service/b.json': '{"version": 2}' }, /b.json:1:2: this baseline has version 2/],
  ['baseline: b.json', { 'my service/b.json': '{"version": 1, "contracts": {},}' }, /b.json:.* not valid JSON/],
  ['baseline: b.json', { 'my service/b.json': '{"version": 1, "version": 1}' }, /b.json:1:16: Duplicate key/],
  ['registry: [', {}, /guardia-oas-lint.yaml:1:\d+: /],
])('the settings %j are one error, and never a pass', async (settings, files, pattern) => {
  expect(await inExtension(monorepo(settings, files))).toMatchObject([
    {
      code: 'invalid-settings',
      severity: 0,
      message: expect.stringMatching(pattern),
      range: { start: { line: 1, character: 2 } },
    },
  ]);
});

describe('the baseline', () => {
  const listing = (reason) =>
    returning({ 404: { $ref: '../../shared/errors.json#/Gone' }, 400: failure(400, { reason }) });
  const parameters = (...names) => ({
    ...listing('NOT_KNOWN'),
    paths: Object.fromEntries(
      names.map((name) => [`/a/{${name}}`, { get: { responses: { 200: { description: 'A.' } } } }]),
    ),
  });
  async function baselined(api, service = 'my service', ruleset = {}) {
    const where = monorepo(
      '',
      {
        [`${service}/guardia-oas-lint.yaml`]: 'baseline: debt/baseline.json',
        [`${service}/api/a.json`]: api,
        'shared/errors.json': { Gone: { description: 'Gone.' } },
      },
      ruleset,
    );
    const home = { root: where.path(service) };
    expect((await runJson(home, '--no-baseline')).status).toBe(1);
    expect((await run(home, '--update-baseline')).status).toBe(0);
    return { where, home, file: where.path(`${service}/api/a.json`) };
  }
  const aboveHints = (findings) => told(findings.filter(({ severity }) => severity < 3));

  test('lets spectral lint pass, with findings in files above it', async () => {
    const { where } = await baselined(listing('NOT_KNOWN'));
    expect(where.read('my service/debt/baseline.json')).toContain('../../shared/errors.json');
    const stock = await node([SPECTRAL, 'lint', 'my service/api/a.json', '-f', 'json', '-q'], { cwd: where.root });
    expect(stock).toMatchObject({ status: 0, stdout: '[]' });
  });

  test.each(['my service', '100% a%20b', 'c#', 'why?'])('leaves the new findings in the folder %s', async (service) => {
    const { where, home, file } = await baselined(listing('NOT_KNOWN'), service);
    where.write({ [`${service}/api/a.json`]: listing('ALSO_NEW') });
    const ours = await runJson(home, '');
    expect(ours.rules).toEqual(['error-reason-known']);
    expect(aboveHints(await lintAsTheExtension(where.path('.spectral.json'), file))).toEqual(told(ours.findings));
  });

  test('covers no more equal findings than it counts', async () => {
    const { where, home } = await baselined(parameters('id'));
    where.write({ 'my service/api/a.json': parameters('key', 'name') });
    const ours = await runJson(home, '');
    expect(new Set(ours.findings.map(({ path }) => path[1]))).toEqual(new Set(['/a/{name}']));
    expect(told(await inExtension(where))).toEqual(told(ours.findings));
  });

  test('is not used up by a finding that an override hides', async () => {
    const rules = { 'guardia-errors-documented': 'off' };
    const overrides = [{ files: ['my service/api/a.json#/paths/~1a~1%7Bkey%7D'], rules }];
    const { where } = await baselined(parameters('id'), 'my service', { overrides });
    where.write({ 'my service/api/a.json': parameters('key', 'name') });
    expect((await inExtension(where)).map(({ code }) => code)).not.toContain('guardia-errors-documented');
  });

  test('is found from a path with a drive letter and backslashes', async () => {
    const { where } = await baselined(listing('NOT_KNOWN'));
    const names = ['guardia-oas-lint.yaml', 'debt/baseline.json', '../shared/errors.json'];
    const drive = new Map(names.map((name) => [path.posix.join('c:/r/s', name), where.read(`my service/${name}`)]));
    drive.set('c:\\r\\s\\api\\a.json', JSON.stringify(listing('ALSO_NEW')));
    const lint = await startExtension(where.path('.spectral.json'), drive);
    expect(await lint('c:\\r\\s\\api\\a.json')).toMatchObject([{ message: expect.stringContaining('ALSO_NEW') }]);
  });
});

test('each lint in the extension has the settings, registry and baseline as they are now, saved or not', async () => {
  const where = monorepo('registry: [base.yaml]', { 'my service/page.md': PAGE });
  const unsaved = new Map();
  const lint = await startExtension(where.path('.spectral.json'), unsaved);
  const codes = async () => (await lint(where.path('my service/api/a.json'))).map(({ code }) => code);
  expect(await codes()).toEqual(['guardia-error-reason-known']);
  where.write({ 'my service/guardia-oas-lint.yaml': 'registry: [base.yaml, page.md]' });
  expect(await codes()).toEqual([]);
  where.write({ 'my service/page.md': PAGE.replace('BOOK', 'PAGE') });
  expect(await codes()).toEqual(['guardia-error-reason-known']);
  where.write({ 'my service/guardia-oas-lint.yaml': 'registry: [base.yaml]\nbaseline: b.json' });
  expect(await codes()).toEqual(['invalid-settings']);
  await run({ root: where.path('my service') }, '--update-baseline');
  expect(await codes()).toEqual([]);
  unsaved.set(where.path('my service/b.json'), '{"version": 1, "contracts": {}}');
  expect(await codes()).toEqual(['guardia-error-reason-known']);
});

test('each lint in the extension reads anew a file that only a sibling of a $ref names', async () => {
  const narrow = (reason) => ({ items: { properties: { reason: { enum: [reason] } } } });
  const where = monorepo('', {
    'my service/api/a.json': shaped({ ...to('schemas/Errors'), properties: { errors: { $ref: './b.json' } } }, V31),
    'my service/api/b.json': narrow('FIRST_ONE'),
  });
  const lint = await startExtension(where.path('.spectral.json'));
  expect(told(await lint(where.path('my service/api/a.json'))).join()).toContain('FIRST_ONE');
  where.write({ 'my service/api/b.json': narrow('SECOND_ONE') });
  expect(told(await lint(where.path('my service/api/a.json'))).join()).toContain('SECOND_ONE');
});

test('a contract on standard input has the settings of the working folder', async () => {
  const where = monorepo('', { 'guardia-oas-lint.yaml': 'nope: 1' });
  const args = [SPECTRAL, 'lint', '--stdin-filepath', 'a.yaml', '-f', 'json', '-q'];
  const { stdout } = await node(args, { cwd: where.root, input: TINY });
  expect(JSON.parse(stdout)).toMatchObject([{ code: 'invalid-settings' }]);
});

test.each([
  ['no file reader says that the settings cannot be read', '{}', 'invalid-settings'],
  ['a file reader follows the settings', '{ file: { resolve: resolveFile } }', 'guardia-error-reason-known'],
])('spectral lint --resolver with %s', async (_name, resolvers, code) => {
  const load = (name) => `require(${JSON.stringify(path.join(ROOT, 'node_modules/@stoplight', name))})`;
  const where = monorepo('registry: [base.yaml]', {
    'resolver.cjs': `const { Resolver } = ${load('spectral-ref-resolver')};
      const { resolveFile } = ${load('json-ref-readers')};
      module.exports = new Resolver({ resolvers: ${resolvers} });`,
  });
  const args = ['lint', 'my service/api/a.json', '--resolver', where.path('resolver.cjs'), '-f', 'json', '-q'];
  const { status, stdout } = await node([SPECTRAL, ...args], { cwd: where.root });
  expect({ status, findings: JSON.parse(stdout) }).toMatchObject({ status: 1, findings: [{ code }] });
});
