import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { commitAll, git, run } from '../support/command.js';
import {
  bare,
  conflicting,
  errorsOf,
  example,
  failure,
  jsonResponse,
  registry,
  returning,
  TINY,
} from '../support/contracts.js';
import { Folder, folder } from '../support/folder.js';
import { blockUnder, shell } from '../support/shell.js';
import { sourceRepository } from '../support/source.js';

const source = sourceRepository();
const cache = new Folder();
const env = { PRE_COMMIT_HOME: cache.root };

const configUnder = (heading) =>
  blockUnder('guides/install.md', heading)
    .replace("<this repository's URL>", `file://${source.root}`)
    .replace('<a commit>', git(source, 'rev-parse', 'HEAD').trim());
const CONFIG = configUnder('As a pre-commit hook');

const UNRELATED = { 'compose.yaml': 'services: {}', 'chart/pod.yaml': '{{- if .Values.on }}\nkind: [\n' };
const FRAGMENT = jsonResponse({ schema: errorsOf(), example: example(404) });
const LINKED = { 'api.yaml': returning({ 404: { $ref: 'parts/not-found.yaml' } }), 'parts/not-found.yaml': FRAGMENT };

/** A service that passes only with its registry and its baseline, beside a faulty contract that it does not name. */
const SERVICE = {
  'guardia-oas-lint.yaml': { contracts: ['api.yaml'], registry: ['errors.yaml'], baseline: 'baseline.json' },
  ...LINKED,
  'api.yaml': returning({ 404: { $ref: 'parts/not-found.yaml' }, 409: failure(409) }, { 'x-known-errors': undefined }),
  'errors.yaml': registry(),
  'baseline.json': {
    version: 1,
    contracts: {
      'api.yaml': [{ at: '/paths/~1books/get/responses/409', rule: 'guardia-status-method', subject: '409' }],
    },
  },
  'legacy.yaml': TINY,
};

const inside = (place, files) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${place}/${name}`, content]));

/** A repository with these files committed, and then the hook installed. */
async function hooked(where, config = CONFIG) {
  where.write({ '.pre-commit-config.yaml': config, ...UNRELATED });
  git(where, 'init');
  commitAll(where);
  const { status, output } = await shell(where, 'pre-commit install --install-hooks', env);
  expect(status, output).toBe(0);
  return where;
}

function commit(where, changes, command = 'git add --all && git commit') {
  const author = ['AUTHOR', 'COMMITTER'].flatMap((role) => [
    [`GIT_${role}_NAME`, 'test'],
    [`GIT_${role}_EMAIL`, 'test@example.com'],
  ]);
  return shell(where.write(changes), `${command} --no-gpg-sign -m Change`, { ...env, ...Object.fromEntries(author) });
}

const PASSED = { status: 0, output: expect.stringMatching(/guardia-oas-lint\.+Passed/) };
const stoppedBy = (text) => ({ status: 1, output: expect.stringContaining(text) });

// The first install builds the package, and the tests share it.
beforeAll(() => hooked(new Folder()).then((where) => where.remove()));

afterAll(() => {
  source.remove();
  cache.remove();
});

describe('without a settings file', () => {
  test('unrelated YAML passes, and a new faulty contract does not', async () => {
    const where = await hooked(folder(LINKED));
    expect(await commit(where, { 'compose.yaml': 'services: [' })).toEqual(PASSED);
    expect(await commit(where, { 'new/api.yaml': TINY })).toEqual(stoppedBy('new/api.yaml:6:7'));
  });

  test('args name the contracts', async () => {
    const where = await hooked(folder({ ...LINKED, 'legacy.yaml': TINY }), `${CONFIG}\n        args: [api.yaml]`);
    expect(await commit(where, { 'legacy.yaml': `${TINY}\n` })).toEqual(PASSED);
    expect(await commit(where, { 'parts/not-found.yaml': bare })).toEqual(stoppedBy('guardia-error-body'));
  });

  test("the team's other Spectral rules run", async () => {
    const ruleset = { extends: ['guardia-oas-lint', 'spectral:oas'], rules: { 'info-contact': 'error' } };
    expect(await commit(await hooked(folder(LINKED)), { '.spectral.yaml': ruleset })).toEqual(
      stoppedBy('info-contact'),
    );
  });

  test('a linked worktree is linted, where git hands the hook its GIT_DIR', async () => {
    const [where, tree] = [await hooked(folder(inside('specs', LINKED))), folder()];
    git(where, 'worktree', 'add', tree.root);
    expect(await commit(tree, { 'specs/parts/not-found.yaml': bare }, 'git commit --all')).toEqual(
      stoppedBy('guardia-error-body'),
    );
  });
});

describe('with a settings file', () => {
  test('only what it names is linted', async () => {
    expect(await commit(await hooked(folder(SERVICE)), { 'legacy.yaml': `${TINY}\n` })).toEqual(PASSED);
  });

  test.each([
    ['edits a fragment', { 'parts/not-found.yaml': bare }, 'guardia-error-body'],
    ['deletes a fragment', { 'parts/not-found.yaml': null }, 'invalid-ref'],
    ['edits the registry', { 'errors.yaml': JSON.stringify(registry()).replace('CRASHED', 'FELL_OVER') }, 'CRASHED'],
    ['deletes the registry', { 'errors.yaml': null }, 'errors.yaml'],
    ['edits the baseline', { 'baseline.json': { version: 1, contracts: {} } }, 'guardia-status-method'],
    ['edits the settings', { 'guardia-oas-lint.yaml': { contracts: ['legacy.yaml'] } }, 'legacy.yaml:6:7'],
  ])('a commit that only %s is stopped', async (_, changes, text) => {
    expect(await commit(await hooked(folder(SERVICE)), changes)).toEqual(stoppedBy(text));
  });

  test('a mend that is not staged does not count', async () => {
    const where = await hooked(folder(SERVICE));
    git(where.write({ 'parts/not-found.yaml': bare }), 'add', '--all');
    expect(await commit(where, { 'parts/not-found.yaml': FRAGMENT }, 'git commit')).toEqual(
      stoppedBy('guardia-error-body'),
    );
  });

  test('each service in a subfolder has its own', async () => {
    const services = { ...inside('services/ledger', SERVICE), ...inside('services/billing', SERVICE) };
    const where = await hooked(folder(services), configUnder('A service in a subfolder'));
    expect(await commit(where, { 'main.go': '' })).toEqual(PASSED);
    expect(await commit(where, { 'services/billing/parts/not-found.yaml': bare })).toEqual(
      stoppedBy('services/billing/parts/not-found.yaml'),
    );
  });
});

test('the local hook runs the copy that init writes', async () => {
  const where = folder(LINKED);
  git(where, 'init');
  expect((await run(where, 'init')).status).toBe(0);
  await hooked(where, configUnder('With the copy'));
  expect(await commit(where, { 'main.go': '' })).toEqual(PASSED);
  expect(await commit(where, { 'api.yaml': conflicting() })).toEqual(stoppedBy('guardia-status-method'));
});
