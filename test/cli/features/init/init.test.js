import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { commitAll, expectUserError, git, run, runJson } from '../../../support/command.js';
import { api, failure, operation, registry, returning, TINY } from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';

const contents = (where) =>
  Object.fromEntries(
    fs
      .readdirSync(where.root, { recursive: true })
      .filter((name) => !name.startsWith('.git/') && fs.statSync(where.path(name)).isFile())
      .map((name) => [name, where.read(name)]),
  );
const settingsOf = (where) => parse(where.read('guardia-oas-lint.yaml'));
const unlinked = ({ 'x-known-errors': _, ...rest } = returning()) => rest;
const linked = (file) => ({ ...unlinked(), 'x-known-errors': { $ref: file } });
const repository = (files) => {
  const where = folder(files);
  git(where, 'init');
  commitAll(where);
  return where;
};
const nextStep = ({ stdout }) => /\nNext, .*:\n {2}(.*)\n$/.exec(stdout)?.[1];
const paste = (where, line) => {
  const names = { GIT_AUTHOR_NAME: 'test', GIT_COMMITTER_NAME: 'test', EMAIL: 'test@example.com' };
  return spawnSync('sh', ['-c', line], { cwd: where.root, encoding: 'utf8', env: { ...process.env, ...names } });
};

test('writes a setup that needs no arguments, and a second run changes nothing', async () => {
  const where = folder({ 'api.yaml': TINY });
  expect(await run(where, 'init')).toMatchObject({ status: 0, stdout: expect.stringContaining('api.yaml: 1 error.') });
  const first = contents(where);
  expect(Object.keys(first).filter((name) => !name.startsWith('.guardia-oas-lint/'))).toHaveLength(7);
  expect(settingsOf(where)).toEqual({
    contracts: ['api.yaml'],
    registry: ['known-errors.yaml'],
    generate: ['errors.openapi.yaml'],
  });
  for (const name of ['guardia-oas-lint.yaml', 'known-errors.yaml'])
    expect(first).toHaveProperty([/\$schema=(.*)/.exec(first[name])[1]]);
  expect(Object.values(first).filter((text) => text.includes(where.root) || text.includes(ROOT))).toEqual([]);
  expect((await run(where, 'init')).stdout).not.toMatch(/created|already|differs/);
  expect(contents(where)).toEqual(first);
  expect((await run(where, 'registry check')).status).toBe(0);
  expect((await runJson(where, '')).rules).toEqual(['errors-documented']);
});

test('overwrites nothing, and says what to add by hand', async () => {
  const own = {
    '.spectral.yml': 'extends: spectral:oas',
    '.vscode/settings.json': '{}',
    '.gitlab-ci.yml': 'test: {}',
    'known-errors.yaml': 'codes: []',
  };
  const where = folder(own);
  const { status, stdout } = await run(where, 'init --ci gitlab');
  expect(contents(where)).toMatchObject(own);
  expect(contents(where)).not.toHaveProperty(['.spectral.yaml']);
  expect([status, settingsOf(where)]).toEqual([0, { contracts: ['.'] }]);
  expect(stdout).toMatch(
    /not valid: known-errors.*\.spectral\.yml was there already: make it extend.*spectral\.rulesetFile.*local: \.gitlab\/guardia-oas-lint\.yml.*No OpenAPI contract/s,
  );
  expect((await run(where, 'init a.yaml --preset flat')).stdout).toMatch(/add a\.yaml to its.*set "preset: flat"/s);
});

test.each([
  ['a bad registry', { 'errors.yaml': 'codes: []' }, '--registry errors.yaml', /errors\.yaml:1/],
  ['a file that is no contract', { 'a.yaml': 'a: 1' }, 'a.yaml', /not an OpenAPI contract/],
  ['a file in the place of a folder', { '.vscode': '' }, '', /\.vscode.*cannot write/],
  ['a bad baseline', { 'b.json': '[]' }, '--baseline b.json', /not a baseline/],
  ['a baseline with a bad ruleset', { '.spectral.yaml': 'extends: ./no.yaml' }, '--baseline ci/b.json', /no\.yaml/],
  ['a baseline in the place of the registry', {}, '--baseline known-errors.yaml', /its own/],
  ['standard input', {}, '-', /standard input/],
])('leaves nothing behind after %s', async (_, files, args, message) => {
  const where = folder({ 'api.yaml': TINY, ...files });
  const before = fs.readdirSync(where.root);
  await expectUserError(where, `init ${args}`, message);
  expect(fs.readdirSync(where.root)).toEqual(before);
});

describe('the contracts', () => {
  test("are the team's own, with no fragment and none of another service", async () => {
    const item = { get: operation() };
    const where = repository({
      '.gitignore': 'build\n',
      'api/#1 [a].json': api({ '/a': { $ref: 'part.json#/paths/~1a' }, '/b': { $ref: 'b.json#/paths/~1b' } }),
      'api/part.json': api({ '/a': item }),
      'api/b.json': api({ '/b': item, '/c': item }),
      'api/schemas.yaml': 'Thing: { type: object }',
      'api/template.yaml': TINY.replace(/3\.\d\.\d/, '"{{version}}"'),
      'billing/guardia-oas-lint.yaml': '{}',
      ...Object.fromEntries(
        ['billing', 'build', 'node_modules/a', 'vendor/a', 'pkg/testdata'].map((at) => [`${at}/api.yaml`, TINY]),
      ),
    });
    const { stderr } = await run(where, 'init');
    expect(settingsOf(where).contracts).toEqual(['api/#1 [a].json', 'api/b.json']);
    expect(stderr.match(/(?<=left out )[\w/.]+/g)).toEqual([
      'api/template.yaml',
      'billing/api.yaml',
      'pkg/testdata/api.yaml',
      'vendor/a/api.yaml',
    ]);
  });

  test('are named from the settings, though given by an absolute path', async () => {
    const where = folder({ 'specs/a.yaml': TINY, 'specs/old.yaml': TINY });
    await run(where, ['init', where.path('specs'), '!specs/old.yaml']);
    expect(settingsOf(where).contracts).toEqual(['specs', '!specs/old.yaml']);
    expect((await runJson(where, '')).findings).toHaveLength(1);
  });

  test('may be generated later, and be baselined then', async () => {
    const where = folder();
    const result = await run(where, 'init build/api.yaml --baseline baseline.json');
    expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('No contract is at build/api.yaml') });
    expect((await run(where, '')).status).toBe(2);
    expect((await run(where.write({ 'build/api.yaml': TINY }), '')).status).toBe(1);
    paste(where, nextStep(result));
    expect((await run(where, '')).status).toBe(0);
  });
});

describe('the standard', () => {
  test('has the preset that is named', async () => {
    const where = folder().withFixtures();
    await run(where, 'init flat/api.yaml --preset flat');
    expect(await run(where, '')).toMatchObject({ status: 0, stdout: expect.stringContaining('preset: flat') });
  });

  test('has the registry that is named, as it is today', async () => {
    const where = folder({ 'api.json': unlinked(), 'errors.json': { extends: 'guardia' } });
    await run(where, 'init --registry errors.json');
    expect((await runJson(where, '')).rules).toEqual(['error-reason-pending']);
    expect((await runJson(where.write({ 'errors.json': registry() }), '')).rules).toEqual([]);
  });

  test.each([
    ['all link their own', [linked('a.json'), linked('b.json')], undefined, /no findings/],
    ['some link one file', [linked('a.json'), unlinked()], ['a.json'], /no findings/],
    ['some link two files', [linked('a.json'), linked('b.json'), unlinked()], undefined, /Link one in 2\.json/],
    ['one holds its own', [{ ...unlinked(), 'x-known-errors': registry() }, unlinked()], undefined, /Link one in 1\./],
  ])("keeps each contract's registry where %s", async (_, contracts, expected, message) => {
    const files = Object.fromEntries(contracts.map((contract, index) => [`${index}.json`, contract]));
    const where = folder({ ...files, 'a.json': registry(), 'b.json': registry() });
    expect((await run(where, 'init')).stdout).toMatch(message);
    expect(settingsOf(where).registry).toEqual(expected);
    expect(contents(where)).not.toHaveProperty(['known-errors.yaml']);
  });
});

describe('the components', () => {
  const showing = (type, example) => unlinkedApi({ 500: { description: 'Failed.', content: { [type]: { example } } } });
  const unlinkedApi = (responses) => ({
    openapi: '3.0.3',
    info: { title: 'Shop', version: '1' },
    paths: { '/a': { get: { responses: { 200: { description: 'Done.' }, ...responses } } } },
  });

  test.each([
    [
      'guardia',
      'application/json',
      { errors: [{ code: 'ERR500_INTERNAL_ERROR', reason: 'DISK_FULL', message: 'No room.' }] },
    ],
    ['problem', 'application/problem+json', { type: 'https://example.com/full', title: 'No room.', status: 500 }],
  ])('stay up to date through the steps that init advises, under %s', async (preset, type, example) => {
    const where = folder({ 'api.json': showing(type, example) });
    const step = nextStep(await run(where, `init --preset ${preset}`));
    expect(step).toContain('registry add');
    expect((await run(where, 'registry generate --check')).status).toBe(0);
    expect(paste(where, step)).toMatchObject({ status: 0, stdout: expect.stringContaining('errors.openapi.yaml') });
    expect(where.read('errors.openapi.yaml')).toContain('No room.');
    expect((await run(where, 'registry generate --check')).status).toBe(0);
    await run(where, '--fix --unsafe-fixes');
    expect((await run(where, '--check-generated')).status).toBe(0);
  });

  test.each([
    ['Swagger 2.0', { 'old.json': { swagger: '2.0', info: { title: 'Old', version: '1' }, paths: {} } }, ''],
    ['a preset without codes', {}, '--preset http'],
    ['existing settings', { 'guardia-oas-lint.yaml': 'contracts: [api.yaml]\n' }, ''],
    ['another file of that name', { 'errors.openapi.yaml': 'mine: true\n' }, ''],
  ])('are left out with %s', async (_, files, args) => {
    const where = folder({ 'api.yaml': TINY, ...files });
    expect((await run(where, `init ${args}`.trim())).status).toBe(0);
    expect(settingsOf(where).generate).toBeUndefined();
    expect(contents(where)['errors.openapi.yaml']).toBe(files['errors.openapi.yaml']);
  });

  test('do not pass for a contract', async () => {
    const where = folder();
    await run(where, 'init');
    expect(settingsOf(where)).toMatchObject({ contracts: ['.'], generate: ['errors.openapi.yaml'] });
    await expectUserError(where, '', /no OpenAPI contract/);
  });
});

test('--baseline records the findings once', async () => {
  const where = folder({ 'specs/a.yaml': TINY });
  await run(where, 'init specs --baseline ci/baseline.json');
  expect((await run(where, '')).status).toBe(0);
  const before = contents(where.write({ 'specs/b.yaml': TINY }));
  expect((await run(where, 'init specs --baseline ci/baseline.json')).status).toBe(0);
  await expectUserError(where, 'init --baseline other.json', /names the baseline ci\/baseline\.json/);
  expect(contents(where)).toEqual(before);
  expect((await run(where, '')).status).toBe(1);
});

test('each next step can be pasted, and they lead to a gate that passes and is committed', async () => {
  const text = JSON.stringify(unlinked(api({ '/a': { get: operation({ 404: failure(404), 299: {} }) } })));
  const contract = text.replaceAll(/"reason":"\w+"/g, '"reason":"NOT_REGISTERED_YET"');
  const where = repository({ "it's here/api.json": contract.replace('"paths":{', '"paths":{"/b":{"get":{}},') });
  const service = { root: where.path("it's here") };
  const steps = [];
  for (let step; steps.length < 6; steps.push(step)) {
    step = nextStep(await run(service, 'init'));
    if (!step) break;
    expect(paste(service, step).status, step).toBeLessThan(2);
  }
  expect(steps.join('\n')).toMatch(
    /^node \S+ registry add\n.*--unsafe-fixes\n.*init --baseline baseline\.json\ngit add .*"$/s,
  );
  expect((await run(service, '--check-generated')).status).toBe(0);
  expect(git(where, 'status', '--porcelain')).toBe('');
});

test("in a subfolder, it sets the repository's root up for the editor too", async () => {
  const where = repository({ 'a/api.yaml': TINY, 'b/c/api.yaml': TINY, '.vscode/settings.json': '{}' });
  for (const service of ['a', 'b/c']) {
    const { stdout } = await run({ root: where.path(service) }, 'init');
    expect(stdout.match(/\S+ was there already/g)).toEqual([expect.stringMatching(/^\.\..*vscode\/settings\.json/)]);
  }
  for (const at of ['.', 'a', 'b/c']) {
    const [base] = parse(where.read(`${at}/.spectral.yaml`)).extends;
    expect(path.resolve(where.root, at, base)).toBe(where.path('.guardia-oas-lint/ruleset.mjs'));
  }
});

test('--refresh replaces a copy that differs, and init only says so', async () => {
  const where = folder({ 'api.yaml': TINY });
  await expectUserError(where, 'init --refresh', /no copy/);
  await run(where, 'init');
  const before = contents(where);
  where.write({ '.guardia-oas-lint/ruleset.mjs': '// Earlier' });
  expect((await run(where, 'init')).stdout).toContain('"init --refresh" replaces it');
  await run(where, 'init --refresh');
  expect(contents(where)).toEqual(before);
});

describe('a setup from 0.1.0', () => {
  const earlier = (files = {}) => {
    const where = folder();
    fs.cpSync(path.join(ROOT, 'test/stored/init-1'), where.root, { recursive: true });
    return where.write(files);
  };
  const without = (base) => ({ '.spectral.guardia.mjs': null, '.spectral.yaml': `extends: [${base}]` });

  test.each([
    ['a generated ruleset', {}, /add "registry: \[known-errors\.yaml\]".*delete \.spectral\.guardia\.mjs/],
    ['a registry that nothing links', without('./node_modules/guardia-oas-lint/dist/guardia.mjs'), /add "registry/],
    ['the flat preset', without('guardia-oas-lint/flat'), /"preset: flat"/],
  ])('keeps its results with %s', async (_, files, advice) => {
    const where = earlier(files);
    const [before, verdict] = [contents(where), await run(where, 'api.yaml')];
    expect((await run(where, 'init')).stdout).toMatch(advice);
    expect(contents(where)).toMatchObject(before);
    const after = await run(where, '');
    expect({ ...after, stdout: after.stdout.replace('settings: guardia-oas-lint.yaml; ', '') }).toEqual(verdict);
  });

  test.each(['', '-r rules/base.yaml', '-r .spectral.guardia.mjs'])(
    'fails while its generated ruleset is stale, however that is reached %s',
    async (flag) => {
      const where = earlier({
        '.spectral.yaml': 'extends: ./rules/base.yaml',
        'rules/base.yaml': 'extends: ../.spectral.guardia.mjs',
      });
      where.write({ 'known-errors.yaml': where.read('known-errors.yaml').replace('our side', 'this side') });
      expect((await runJson(where, `api.yaml ${flag}`)).places).toEqual(['.spectral.guardia.mjs:1 stale-ruleset']);
      await run(where, 'init --refresh');
      expect((await runJson(where, `api.yaml ${flag}`)).findings).toEqual([]);
    },
  );
});

describe('a .gitignore that hides the setup', () => {
  test.each(['.*', '.*/', '.guardia*/', '*.json'])(
    'with %s, the next step still gives a clone its gate',
    async (pattern) => {
      const where = repository({ 'api.yaml': TINY, '.gitignore': `${pattern}\n` });
      const result = await run(where, 'init --ci github --baseline baseline.json');
      expect(result.stdout).toMatch(/Git ignores .*, which a clone needs/);
      expect(paste(where, nextStep(result)).status).toBe(0);
      const clone = folder();
      git(clone, 'clone', where.root, '.');
      expect(paste(clone, 'node .guardia-oas-lint/cli.cjs').status).toBe(0);
      expect(clone.read('.github/workflows/guardia-oas-lint.yml')).toContain('cli.cjs');
      expect((await run(where, 'init --ci github')).stdout).not.toContain('--force');
    },
  );

  test('an upgrade says so if it adds a file there', async () => {
    const where = repository({ 'api.yaml': TINY, '.gitignore': '.*/\n' });
    paste(where, nextStep(await run(where, 'init --baseline baseline.json')));
    expect((await run(where, 'init --refresh')).stdout).not.toContain('--force');
    git(where, 'rm', '.guardia-oas-lint/rules.md');
    expect((await run(where, 'init --refresh')).stdout).toContain('Run: git add --force .guardia-oas-lint\n');
  });
});
