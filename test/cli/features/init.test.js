import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BIN, expectRefusal, run, runJson } from '../../support/command.js';
import { answering, registry, TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const contents = (where) =>
  Object.fromEntries(
    fs
      .readdirSync(where.root, { recursive: true })
      .filter((name) => fs.statSync(where.path(name)).isFile())
      .map((name) => [name, where.read(name)]),
  );

test('writes a set-up that works, prints the next step, and is safe to run twice', async () => {
  const where = folder({ 'api.yaml': TINY });
  expect((await run(where, 'init')).stdout).toMatch(/Next steps:.*Lint your contracts/s);
  const first = contents(where);
  expect(Object.keys(first).sort()).toEqual([
    '.spectral.yaml',
    '.vscode/extensions.json',
    '.vscode/settings.json',
    'api.yaml',
    'known-errors.yaml',
  ]);
  expect((await run(where, 'init')).stdout).not.toContain('created');
  expect(contents(where)).toEqual(first);
  expect((await run(where, 'registry check')).status).toBe(0);
  expect((await runJson(where, '.')).rules).toEqual(['errors-documented']);
});

test('overwrites nothing, and says what to add by hand', async () => {
  const own = {
    '.spectral.yml': 'extends: spectral:oas',
    '.vscode/settings.json': '{}',
    '.gitlab-ci.yml': 'test: {}',
    'known-errors.yaml': '# Ours',
  };
  const where = folder(own);
  const { stdout } = await run(where, 'init --ci gitlab');
  expect(contents(where)).toMatchObject(own);
  expect(contents(where)).not.toHaveProperty(['.spectral.yaml']);
  expect(stdout).toMatch(
    /\.spectral\.yml was there already: make it extend.*spectral\.rulesetFile.*local: \.gitlab\/guardia-oas-lint\.yml/s,
  );
});

test.each([
  ['github', '.github/workflows/guardia-oas-lint.yml', (job) => job.jobs.lint.steps.at(-1).run],
  ['gitlab', '.gitlab-ci.yml', (job) => job['guardia-oas-lint'].script.at(-1)],
])("the %s job runs, and a file's name stays a name in it", async (service, file, commandOf) => {
  const name = "it's: $(a) #1.yaml";
  const where = folder({ [name]: TINY });
  await run(where, ['init', name, '--ci', service]);
  const command = commandOf(parse(where.read(file))).replace('npx --no-install guardia-oas-lint', '"$0" "$1"');
  const { status, stdout } = spawnSync('sh', ['-c', command, process.execPath, BIN], {
    cwd: where.root,
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([1, expect.stringContaining('guardia-errors-documented')]);
});

test('with --preset, a plain run has that preset', async () => {
  const where = folder().withFixtures();
  await run(where, 'init --preset flat');
  expect(await run(where, 'flat/api.yaml')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('preset: flat'),
  });
});

test('with --registry, a plain run has that registry, and fails while the generated file is stale', async () => {
  const where = folder({ 'api.yaml': answering(), 'errors.json': { extends: 'guardia' } });
  await run(where, 'init --registry errors.json');
  expect((await runJson(where, 'api.yaml')).rules).toEqual(['error-reason-pending']);
  where.write({ 'errors.json': registry() });
  expect(await runJson(where, 'api.yaml')).toMatchObject({
    status: 1,
    places: ['.spectral.guardia.mjs:1 stale-ruleset'],
  });
  await run(where, 'init --refresh');
  expect(await runJson(where, 'api.yaml')).toMatchObject({ status: 0, findings: [] });
});

test('writes nothing if the registry is bad', async () => {
  const where = folder({ 'errors.yaml': 'codes: []' });
  await expectRefusal(where, 'init --registry errors.yaml', /errors\.yaml:1/);
  expect(fs.readdirSync(where.root)).toEqual(['errors.yaml']);
});

test.each(['', '-r rules/base.yaml', '-r .spectral.guardia.mjs'])(
  'a stale file is noticed however the ruleset reaches it %s',
  async (flag) => {
    const rulesets = {
      '.spectral.yaml': 'extends: ./rules/base.yaml',
      'rules/base.yaml': 'extends: ../.spectral.guardia.mjs',
    };
    const where = folder({ ...rulesets, 'api.yaml': answering(), 'errors.json': { extends: 'guardia' } });
    await run(where, 'init --registry errors.json');
    expect((await runJson(where.write({ 'errors.json': registry() }), `api.yaml ${flag}`)).rules).toEqual([
      'stale-ruleset',
    ]);
    expect((await run(where, 'registry check')).stdout).toContain('errors.json is a valid registry');
  },
);
