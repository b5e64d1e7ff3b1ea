import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { commitAll, expectUserError, git, node, run } from '../../../support/command.js';
import { registry, returning, TINY } from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';

const GO = { 'go.mod': 'module example.com/shop\n', 'main.go': 'package main\n', '.gitignore': 'build\n*.cjs\n' };
const ODD = `services/it's $(a) \${{ b }}: #1`;
const CONDITION = /^(\$\{\{ !cancelled\(\) && )?github\.event_name == '(\w+)'(?: \}\})?$/;
const WORKFLOWS = '.github/workflows';

function repository(files) {
  const where = folder({ ...GO, ...files });
  git(where, 'init');
  // These tests commit and clone the copy many times, and compressing it is slow.
  git(where, 'config', 'core.compression', '0');
  commitAll(where);
  return where;
}

/** Runs `init` for each service from a copy of the package, which is gone afterwards. */
async function setUp(where, services, ...args) {
  const product = folder();
  for (const name of ['package.json', ...JSON.parse(fs.readFileSync(`${ROOT}/package.json`)).files])
    if (!name.includes('*')) fs.cpSync(`${ROOT}/${name}`, product.path(name), { recursive: true });
  for (const service of services) {
    const result = await node([product.path('dist/cli/bin.cjs'), 'init', ...args], { cwd: where.path(service) });
    expect(result.status, result.stderr).toBe(0);
  }
  product.remove();
  commitAll(where);
}

function cloneOf(where, ...flags) {
  const clone = folder();
  git(clone, 'clone', ...flags, `file://${where.root}`, '.');
  return clone;
}

const shell = (where, script, env) =>
  spawnSync('bash', ['-e', '-c', script], {
    cwd: where.root,
    encoding: 'utf8',
    env: { PATH: process.env.PATH, ...env },
  });

/** Runs a workflow's own steps as GitHub would, on a push or on a pull request into main. */
function runWorkflow(where, name, event) {
  const { steps } = parse(where.read(`${WORKFLOWS}/${name}`)).jobs.lint;
  const clone = cloneOf(where, ...(steps[0].with['fetch-depth'] === 0 ? [] : ['--depth=1']));
  const summary = folder({ 'summary.md': '' });
  const env = { GITHUB_BASE_REF: event === 'push' ? '' : 'main', GITHUB_STEP_SUMMARY: summary.path('summary.md') };
  const results = [];
  for (const step of steps.filter((candidate) => candidate.run)) {
    expect(step.run).not.toContain('${{');
    const [, always, wanted = event] = step.if ? CONDITION.exec(step.if) : [];
    if (wanted === event && (always || results.every(({ status }) => status === 0)))
      results.push(shell(clone, step.run, env));
  }
  const log = results.map(({ stdout, stderr }) => stdout + stderr).join('');
  return { statuses: results.map(({ status }) => status), log, summary: summary.read('summary.md') };
}

describe("GitHub's job, in a fresh clone of a Go repository", () => {
  test.each([[['.']], [['services/billing', ODD]]])('passes, and fails on a violation, in %j', async (services) => {
    const where = repository(Object.fromEntries(services.map((service) => [`${service}/api.json`, returning()])));
    git(where, 'checkout', '-b', 'change');
    await setUp(where, services, '--ci', 'github');
    const names = fs.readdirSync(where.path(WORKFLOWS)).sort().reverse();
    const workflows = names.map((name) => parse(where.read(`${WORKFLOWS}/${name}`)));
    expect(new Set(workflows.map(({ jobs }) => jobs.lint.name)).size).toBe(services.length);
    expect(workflows[0].on).toEqual({ push: { branches: ['main'] }, pull_request: null, merge_group: null });
    for (const name of names) {
      expect(runWorkflow(where, name, 'push')).toMatchObject({ statuses: [0], summary: '' });
      expect(runWorkflow(where, name, 'pull_request')).toMatchObject({
        statuses: [0, 0],
        summary: expect.stringMatching(/no new findings/i),
      });
    }

    commitAll(where.write({ [`${services[0]}/api.json`]: parse(TINY) }));
    expect(runWorkflow(where, names[0], 'push').statuses).toEqual([1]);
    expect(runWorkflow(where, names[0], 'pull_request')).toEqual({
      statuses: [1, 0],
      log: expect.stringContaining(`file=${`${services[0]}/api.json`.replace('./', '')},`),
      summary: expect.stringContaining('errors-documented'),
    });
    for (const name of names.slice(1)) expect(runWorkflow(where, name, 'push').statuses).toEqual([0]);
  });

  test('checks the generated files that the settings list', async () => {
    const where = repository({ 'api.json': returning({}, { 'x-known-errors': undefined }), 'errors.yaml': registry() });
    await setUp(where, ['.'], '--ci', 'github', '--registry', 'errors.yaml');
    commitAll(where.write({ 'guardia-oas-lint.yaml': `${where.read('guardia-oas-lint.yaml')}  - errors.ts\n` }));
    expect(runWorkflow(where, 'guardia-oas-lint.yml', 'push')).toMatchObject({
      statuses: [1],
      log: expect.stringContaining('errors.ts is missing.'),
    });
    await run(where, 'registry generate');
    commitAll(where);
    expect(runWorkflow(where, 'guardia-oas-lint.yml', 'push').statuses).toEqual([0]);
  });

  test('passes on the pull request that adds a contract with its baseline', async () => {
    const where = repository();
    git(where, 'checkout', '-b', 'change');
    await setUp(where.write({ 'api.yaml': TINY }), ['.'], '--ci', 'github', '--baseline', 'baseline.json');
    expect(runWorkflow(where, 'guardia-oas-lint.yml', 'pull_request').statuses).toEqual([0, 0]);
  });

  test('leaves out a contract that git ignores, and is not written for such alone', async () => {
    const files = { 'api.json': returning(), 'build/api.yaml': TINY };
    const [alone, mixed] = [repository(files), repository(files)];
    expect((await run(alone, 'init build/api.yaml --ci github')).stdout).toMatch(/lacks build\/api\.yaml.*no job/);
    expect(fs.existsSync(alone.path('.github'))).toBe(false);
    git(mixed, 'checkout', '-b', 'change');
    await setUp(mixed, ['.'], 'api.json', 'build/api.yaml', '--ci', 'github');
    expect(runWorkflow(mixed, 'guardia-oas-lint.yml', 'pull_request').statuses).toEqual([0, 0]);
  });
});

describe("GitLab's job", () => {
  test.each([[['.']], [['services/billing', ODD]]])('runs in a fresh clone, in %j', async (services) => {
    const where = repository(Object.fromEntries(services.map((service) => [`${service}/api.json`, returning()])));
    await setUp(where, services, '--ci', 'gitlab');
    const { include, ...own } = parse(where.read('.gitlab-ci.yml'));
    const parts = include ? shell(where, `ls ${include[0].local}`).stdout.trim().split('\n') : [];
    const jobs = Object.values(Object.assign(own, ...parts.map((part) => parse(where.read(part)))));
    const outcomes = () =>
      jobs.map(({ script, artifacts }) => {
        const clone = cloneOf(where, '--depth=1');
        const { status } = shell(clone, script.join('\n'));
        return [status, ...JSON.parse(clone.read(artifacts.reports.codequality)).map(({ location }) => location.path)];
      });
    expect(outcomes()).toEqual(services.map(() => [0]));
    commitAll(where.write({ [`${services[0]}/api.json`]: parse(TINY) }));
    expect(outcomes().filter(([status]) => status)).toEqual([[1, `${services[0]}/api.json`.replace('./', '')]]);
  });
});

test.each([
  ['the registry', 'registry: [shared/errors.yaml]'],
  ['the preset', 'preset: shared/acme.yaml'],
])('the job checks out submodules if %s is in one', async (_, setting) => {
  const shared = repository({ 'errors.yaml': registry(), 'acme.yaml': { extends: 'guardia' } });
  const where = repository({ 'api.json': returning(), 'guardia-oas-lint.yaml': setting });
  git(where, '-c', 'protocol.file.allow=always', 'submodule', 'add', shared.root, 'shared');
  await run(where, 'init --ci github');
  expect(parse(where.read(`${WORKFLOWS}/guardia-oas-lint.yml`)).jobs.lint.steps[0].with.submodules).toBe('recursive');
});

test.each(['https://user:secret@example.com/errors.yaml', 'git+ssh://example.com/a.git#v1:errors.yaml'])(
  'init --registry %s shows how to pull it, and writes nothing',
  async (url) => {
    const where = folder({ 'api.json': returning() });
    const { status, stderr } = await run(where, ['init', '--registry', url]);
    expect([status, fs.readdirSync(where.root)]).toEqual([2, ['api.json']]);
    expect(stderr).toContain('init --from');
    expect(stderr).not.toContain('secret');
  },
);

describe('a dependency', () => {
  const NAME = 'guardia-oas-lint';
  const npm = (spec, entry = {}) => ({
    'package.json': { devDependencies: { [NAME]: spec } },
    'package-lock.json': { packages: { [`node_modules/${NAME}`]: entry } },
  });
  const other = (lock, packageManager) => ({
    'package.json': { packageManager, devDependencies: { [NAME]: '^1.0.0' } },
    [lock]: NAME,
  });

  test('that is new is committed with the setup', async () => {
    const where = repository({ 'api.json': returning() }).write({ ...npm('file:a.tgz'), 'a.tgz': '' });
    expect((await run(where, 'init')).stdout).toMatch(/git add .* package\.json package-lock\.json a\.tgz &&/);
  });

  test.each([
    ['from a registry', npm('^1.0.0'), 'npm ci'],
    ['from git over https', npm('git+https://example.com/a.git#v1'), 'npm ci --allow-git=root'],
    ['from git over ssh', npm('git@example.com:a/b.git'), 'npm ci --allow-git=root'],
    ['from a tarball in the repository', { ...npm('file:tools/a.tgz'), 'tools/a.tgz': '' }, 'npm ci'],
    ['of pnpm', other('pnpm-lock.yaml', 'pnpm@10.0.0'), 'corepack pnpm install --frozen-lockfile'],
    ['of Yarn 1', other('yarn.lock', 'yarn@1.22.22'), 'corepack yarn install --frozen-lockfile'],
    ['of a package manager with no version', other('pnpm-lock.yaml')],
    ['from an ignored tarball', { ...npm('file:build/a.tgz'), 'build/a.tgz': '' }],
    ['from a folder outside', npm('file:..')],
    ['from a local clone', npm('git+file:///home/a/b')],
    ['that is a link', npm('link:tools')],
    ['that the lockfile links', npm('^1.0.0', { link: true, resolved: '..' })],
    ['with no lockfile', { ...npm('^1.0.0'), 'package-lock.json': {} }],
    ['with an ignored lockfile', { ...npm('^1.0.0'), '.gitignore': 'package-lock.json' }],
    ['on release 0.1.0', { ...npm('^0.1.0'), [`node_modules/${NAME}/package.json`]: {} }],
  ])('%s is installed by the job only if a clone can', async (_, files, install = undefined) => {
    const where = repository({ 'api.yaml': TINY, ...files });
    await run(where, 'init --ci gitlab');
    await run(where, 'init --refresh');
    const { script } = parse(where.read('.gitlab-ci.yml'))[NAME];
    expect(script.slice(0, -1).map((line) => line.replace(/ --output.*/, ''))).toEqual(
      install ? [install, `npx --no-install ${NAME}`] : ['node .guardia-oas-lint/cli.cjs'],
    );
    const has = (name) => fs.existsSync(where.path(`.guardia-oas-lint/${name}`));
    expect([has('ruleset.mjs'), has('cli.cjs')]).toEqual([true, !install]);
  });
});

describe('a repository that holds only a registry', () => {
  const withRetry = (retry) => ({ 'known-errors.yaml': `codes:\n  busy: { status: 503, retry: ${retry} }\n` });

  async function proposing(service, ci, retry) {
    const inService = (files) => ({ [`${service}/known-errors.yaml`]: files['known-errors.yaml'] });
    const where = repository(inService(withRetry('backoff')));
    await setUp(where, [service], '--registry-only', '--preset', 'problem', '--ci', ci);
    git(where, 'checkout', '-b', 'change');
    commitAll(where.write(inService(withRetry(retry))));
    return where;
  }

  test.each([
    ['backoff', [0, 0], 'No changes'],
    ['never', [0, 1], 'from backoff to never'],
    ['sometimes', [2], 'sometimes'],
  ])("GitHub's job, when the retry becomes %s", async (retry, statuses, text) => {
    const where = await proposing('.', 'github', retry);
    const result = runWorkflow(where, 'guardia-oas-lint-registry.yml', 'pull_request');
    expect(result).toMatchObject({ statuses, log: expect.stringContaining(text) });
    if (statuses.length > 1) expect(result.summary).toContain(text);
    expect(runWorkflow(where, 'guardia-oas-lint-registry.yml', 'push').statuses).toEqual(statuses.slice(0, 1));
  });

  test("GitLab's job fails on a breaking change, in a merge request and on a branch", async () => {
    const where = await proposing('errors', 'gitlab', 'never');
    const [job] = Object.values(parse(where.read('.gitlab/guardia-oas-lint-errors-registry.yml')));
    expect(job.variables).toEqual({ GIT_DEPTH: '0' });
    const statusWith = (env) => shell(cloneOf(where), job.script.join('\n'), env).status;
    expect(statusWith({ CI_MERGE_REQUEST_DIFF_BASE_SHA: git(where, 'rev-parse', 'main').trim() })).toBe(1);
    expect(statusWith({ CI_DEFAULT_BRANCH: 'main' })).toBe(1);
    expect(statusWith({ CI_DEFAULT_BRANCH: 'change' })).toBe(0);
  });

  test("GitLab's job ignores the target branch's later changes in a merged results pipeline", async () => {
    const where = await proposing('errors', 'gitlab', 'never');
    const [job] = Object.values(parse(where.read('.gitlab/guardia-oas-lint-errors-registry.yml')));
    const [branchPoint, target] = ['main', 'change'].map((ref) => git(where, 'rev-parse', ref).trim());
    git(where, 'checkout', '-b', 'source', 'main');
    commitAll(where.write({ 'notes.txt': 'Harmless.' }));
    git(where, 'merge', '--no-edit', 'change');
    const statusWith = (sha) =>
      shell(cloneOf(where), job.script.join('\n'), {
        CI_MERGE_REQUEST_DIFF_BASE_SHA: branchPoint,
        CI_MERGE_REQUEST_TARGET_BRANCH_SHA: sha,
      }).status;
    expect([statusWith(target), statusWith('')]).toEqual([0, 1]);
  });

  test('the registry commands work with no contract, and a second init changes nothing', async () => {
    const where = repository({});
    const { stdout } = await run(where, 'init --registry-only');
    expect(stdout).toContain('known-errors.yaml is a valid registry');
    expect(fs.existsSync(where.path('.spectral.yaml'))).toBe(false);
    commitAll(where);
    for (const command of ['registry list', 'registry check', 'registry diff', 'explain STATE_CONFLICT'])
      expect(await run(where, command)).toMatchObject({ status: 0, stderr: '' });
    expect((await run(where, 'init --registry-only')).stdout).toContain('The setup is complete.');
    expect(git(where, 'status', '--porcelain')).toBe('');
  });

  test.each([
    ['api.json', /takes no contract/],
    ['--preset infer', /needs contracts/],
    ['--preset flat', /has no codes/],
    ['--baseline b.json', /cannot be used with/],
    ['--registry go.mod', /go\.mod/],
  ])('init --registry-only %s is an error, and writes nothing', async (args, pattern) => {
    const where = repository({});
    await expectUserError(where, `init --registry-only ${args}`, pattern);
    expect(git(where, 'status', '--porcelain')).toBe('');
  });
});
