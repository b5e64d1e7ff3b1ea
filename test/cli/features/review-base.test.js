import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, commitAll, expectUserError, git, run, runJson } from '../../support/command.js';
import { errorsOf, example, failure, jsonResponse, registry, returning } from '../../support/contracts.js';
import { bytesOf, folder } from '../../support/folder.js';

const BEFORE = returning({ 404: failure(404) });
const AFTER = returning();
const STATUS_REMOVED = { status: 1, breaking: ['404'], uncompared: [] };
const REASON_REMOVED = { status: 1, breaking: ['LEDGER_NOT_FOUND'], uncompared: [] };
const UNCHANGED = { status: 0, breaking: [], uncompared: [] };

const referring = (file) => returning({ 404: { $ref: file } });
const response = (reason) => jsonResponse({ schema: errorsOf(), example: example(404, { reason }) });
const [OLD, NEW] = [response('LEDGER_NOT_FOUND'), response('MADE_UP')];
const inside = (where, name) => ({ root: where.path(name) });
const hasLfs = spawnSync('git', ['lfs', 'version']).status === 0;

function link(where, links) {
  for (const [name, target] of Object.entries(links)) {
    fs.mkdirSync(path.dirname(where.path(name)), { recursive: true });
    fs.rmSync(where.path(name), { force: true });
    fs.symlinkSync(target, where.path(name));
  }
  return where;
}

/** Commits the folder to `main`, and starts a branch. */
function start(where, settings = {}) {
  git(where, 'init');
  for (const setting of Object.entries(settings)) git(where, 'config', ...setting);
  commitAll(where);
  git(where, 'switch', '--create', 'topic');
  return where;
}

function cloneOf(origin, ...flags) {
  const clone = folder();
  git(origin, 'config', 'uploadpack.allowFilter', 'true');
  git(clone, '-c', 'protocol.file.allow=always', 'clone', ...flags, `file://${origin.root}`, '.');
  return clone;
}

async function review(where, args = 'api.json', base = '--base main', options = {}) {
  const { status, changes, stdout } = await runJson(where, `review ${base} --fail-on-breaking ${args}`, options);
  return {
    status,
    breaking: changes.filter(({ breaking }) => breaking).map(({ subject }) => path.basename(subject)),
    uncompared: JSON.parse(stdout).uncompared.map(({ file }) => path.relative(where.root, file)),
  };
}

/** Runs the git command that the output suggests as the fix. */
async function followAdvice(where, args) {
  const { stdout, stderr } = await run(where, args);
  git(where, '-c', 'protocol.file.allow=always', .../Run "git (.*?)"/.exec(stdout + stderr)[1].split(' '));
}

describe('symbolic links', () => {
  test.each(['/api.json', '', '/*.json'])('on the way to the checkout, with %j', async (tail) => {
    const where = start(folder({ 'api.json': BEFORE })).write({ 'api.json': AFTER });
    const outer = link(folder(), { checkout: where.root });
    expect(await review(where, outer.path('checkout') + tail)).toEqual(STATUS_REMOVED);
  });

  test.each(['specs/api.json', 'specs', 'specs/*.json', '.'])('to a folder, with %s', async (argument) => {
    const where = start(link(folder({ 'real/api.json': BEFORE }), { specs: 'real', loop: '.' }));
    expect(await review(where.write({ 'real/api.json': AFTER }), argument)).toEqual(STATUS_REMOVED);
  });

  test('that git does not hold', async () => {
    const where = link(start(folder({ 'real/api.json': BEFORE })), { 'api.json': 'real/api.json' });
    expect(await review(where.write({ 'real/api.json': AFTER }))).toEqual(STATUS_REMOVED);
  });

  test.each([
    ['api.json', 'api.json', '/api.json'],
    ['api.json', '.', '/api.json'],
    ['current', 'current/api.json', ''],
    ['current', 'current', ''],
    ['current', '.', ''],
  ])('%s with a new target, with %s', async (name, argument, tail) => {
    const where = start(link(folder({ 'v1/api.json': BEFORE, 'v2/api.json': AFTER }), { [name]: `v1${tail}` }));
    expect(await review(link(where, { [name]: `v2${tail}` }), argument)).toEqual(STATUS_REMOVED);
  });

  test('to a folder that has lost a contract', async () => {
    const where = start(link(folder({ 'real/a.json': AFTER, 'real/b.json': AFTER }), { specs: 'real' }));
    expect((await review(where.write({ 'real/b.json': null }), 'specs')).breaking).toContain('b.json');
  });

  test("to a contract whose files are beside it, by the base's link", async () => {
    const files = {
      'v1/api.json': referring('r.json'),
      'v1/r.json': OLD,
      'v2/api.json': referring('r.json'),
      'v2/r.json': NEW,
    };
    const where = start(link(folder(files), { 'api.json': 'v1/api.json' }));
    const copy = link(folder(files), { 'api.json': 'v1/api.json' });
    expect(await review(where)).toEqual(UNCHANGED);
    link(where, { 'api.json': 'v2/api.json' });
    expect(await review(where)).toEqual(REASON_REMOVED);
    expect(await review(where, 'api.json', `--base-dir ${copy.root}`)).toEqual(REASON_REMOVED);
  });

  test('beside their contract give each change once', async () => {
    const where = start(link(folder({ 'v1.json': BEFORE }), { 'latest.json': 'v1.json' }));
    expect(await review(where.write({ 'v1.json': AFTER }), '.')).toEqual(STATUS_REMOVED);
  });

  test('to a workspace package', async () => {
    const files = { 'api.json': referring('node_modules/@a/e/r.json'), 'e/r.json': OLD, '.gitignore': 'node_modules' };
    const where = start(link(folder(files), { 'node_modules/@a/e': '../../e' }));
    expect(await review(where.write({ 'e/r.json': NEW }))).toEqual(REASON_REMOVED);
  });

  test("to a workspace package's registry", async () => {
    const retrying = (retry) => registry({ ERR409_BUSY: { retry, reasons: { BUSY: { message: 'Busy.' } } } });
    const files = { 'api.json': AFTER, 'e/r.json': retrying('never'), '.gitignore': 'node_modules' };
    const where = start(link(folder(files), { 'node_modules/e': '../e' })).write({ 'e/r.json': retrying('backoff') });
    expect((await review(where, 'api.json --registry node_modules/e/r.json')).breaking).toEqual(['ERR409_BUSY']);
  });
});

describe('what git does not hold', () => {
  const installed = () =>
    start(
      folder({
        'api.json': referring('node_modules/e/r.json'),
        'node_modules/e/r.json': OLD,
        '.gitignore': 'node_modules',
      }),
    );

  test.each(['codeframe', 'codeframe -q', 'markdown', 'json', 'html', 'github-actions'])(
    'is named in %s',
    async (format) => {
      const { status, stdout } = await run(installed(), `review --base main api.json -f ${format}`);
      expect(status).toBe(0);
      expect(stdout.replaceAll('\\', '')).toMatch(/node_modules\/e\/r\.json.*installed package/s);
      expect(stdout).not.toMatch(/no breaking changes|✅/);
    },
  );

  test.each(['sarif', 'junit'])('is named on stderr beside %s', async (format) => {
    const { stderr } = await run(installed(), `review --base main api.json -f ${format}`);
    expect(stderr).toMatch(/node_modules\/e\/r\.json was not compared/);
  });

  test.each(['build/api.json', 'build', 'build/*.json', '**/*.json'])(
    'is rejected as the contract %s',
    async (argument) => {
      const where = start(folder({ 'api.json': AFTER, 'build/api.json': AFTER, '.gitignore': 'build' }));
      await expectUserError(where, `review --base main ${argument}`, /build\/api\.json.*git ignores it.*--base-dir/);
    },
  );

  test('outside the repository, or in another one', async () => {
    const outer = folder({ 'r.json': OLD, 'out.json': AFTER, 'repo/api.json': referring('../r.json') });
    const where = start(inside(outer, 'repo'));
    expect(await review(where)).toEqual({ ...UNCHANGED, uncompared: ['../r.json'] });
    await expectUserError(where, 'review --base main ../out.json', /outside the repository.*--base-dir/);
    start(inside(outer.write({ 'repo/other/api.json': AFTER }), 'repo/other'));
    await expectUserError(where, 'review --base main other/api.json', /a repository of its own/);
  });

  test('a contract that has become ignored is still compared', async () => {
    const where = start(folder({ 'api.json': BEFORE, 'b.json': AFTER }));
    git(where.write({ '.gitignore': 'api.json', 'api.json': AFTER }), 'rm', '--cached', 'api.json');
    expect(await review(where, '.')).toEqual(STATUS_REMOVED);
  });

  test.each(['{"openapi": "3.0.3", ', '{"openapi": "9.0.0"}', '{}'])('a base of %s is named', async (text) => {
    const where = start(folder({ 'api.json': text })).write({ 'api.json': AFTER });
    expect((await review(where)).uncompared).toEqual(['api.json']);
  });
});

describe('submodules', () => {
  function withSubmodule(files, name, child) {
    const where = folder(files);
    git(where, 'init');
    git(where, '-c', 'protocol.file.allow=always', 'submodule', 'add', `file://${child.root}`, name);
    git(where, '-c', 'protocol.file.allow=always', 'submodule', 'update', '--init', '--recursive');
    return start(where);
  }

  /** A branch that has moved its submodule on by one commit. */
  function bumped(files, before, after) {
    const child = start(folder(before));
    const where = withSubmodule(files, 'e', child);
    commitAll(child.write(after));
    git(inside(where, 'e'), 'pull');
    commitAll(where);
    git(child, 'branch', '--delete', 'main');
    return where;
  }

  test('are read at the commit that the base names, nested ones too', async () => {
    const middle = withSubmodule({}, 'inner', start(folder({ 'r.json': OLD })));
    const where = withSubmodule({ 'api.json': referring('e/inner/r.json') }, 'e', middle);
    expect(await review(where.write({ 'e/inner/r.json': NEW }))).toEqual(REASON_REMOVED);
  });

  test.each(['.', 'e', 'e/api.json'])('have their contracts compared, with %s', async (argument) => {
    const where = bumped({}, { 'api.json': BEFORE, '.gitignore': 'build' }, { 'api.json': AFTER });
    expect(await review(where.write({ 'e/build/api.json': AFTER }), argument)).toEqual(STATUS_REMOVED);
  });

  test('are read after their removal', async () => {
    const where = withSubmodule({ 'api.json': referring('e/r.json') }, 'e', start(folder({ 'r.json': OLD })));
    git(where, 'rm', 'e');
    expect(await review(where.write({ 'e/r.json': NEW }))).toEqual(REASON_REMOVED);
  });

  test('that lack the commit are named, with advice that works', async () => {
    const origin = bumped({ 'api.json': referring('e/r.json') }, { 'r.json': OLD }, { 'r.json': NEW });
    const clone = cloneOf(origin, '--recurse-submodules', '--shallow-submodules');
    expect((await review(clone, 'api.json', '--base origin/main')).uncompared).toEqual(['e/r.json']);
    await followAdvice(clone, 'review --base origin/main api.json');
    expect(await review(clone, 'api.json', '--base origin/main')).toEqual(REASON_REMOVED);
  });

  test('that are not initialised are named if they have moved', async () => {
    const clone = cloneOf(bumped({ 'a.json': AFTER }, { 'api.json': BEFORE }, { 'api.json': AFTER }));
    expect(await review(clone, '.', '--base HEAD')).toEqual(UNCHANGED);
    expect(await review(clone, '.', '--base origin/main')).toEqual({ ...UNCHANGED, uncompared: ['e'] });
    await followAdvice(clone, 'review --base origin/main .');
    expect(await review(clone, '.', '--base origin/main')).toEqual(STATUS_REMOVED);
  });
});

describe('filters', () => {
  const ROT13 = { 'filter.x.clean': 'tr a-z n-za-m', 'filter.x.smudge': 'tr a-z n-za-m' };
  const filtered = () =>
    start(folder({ 'api.json': BEFORE, '.gitattributes': '*.json filter=x' }), ROT13).write({ 'api.json': AFTER });

  test("are run, by the base's attributes", async () => {
    const where = filtered();
    expect(await review(where)).toEqual(STATUS_REMOVED);
    expect(await review(where.write({ '.gitattributes': null }))).toEqual(STATUS_REMOVED);
    const plain = start(folder({ 'api.json': BEFORE }), ROT13);
    expect(await review(plain.write({ 'api.json': AFTER, '.gitattributes': '*.json filter=x' }))).toEqual(
      STATUS_REMOVED,
    );
  });

  test.each([
    [['filter.x.smudge', 'false'], /could not convert it.*--base-dir/],
    [['--remove-section', 'filter.x'], /the filter "x".*--base-dir/],
  ])('are refused after git config %j', async (setting, pattern) => {
    const where = filtered();
    git(where, 'config', ...setting);
    await expectUserError(where, 'review --base main .', pattern);
  });

  test('line endings and a working-tree encoding', async () => {
    const wide = (data) => Buffer.from(bytesOf(data).toString().replaceAll('\n', '\r\n'), 'utf16le');
    const attributes = '*.json text eol=crlf working-tree-encoding=UTF-16LE';
    const where = start(folder({ 'api.json': wide(BEFORE), '.gitattributes': attributes }));
    expect(await review(where, 'api.json --encoding utf-16le')).toEqual(UNCHANGED);
    expect(await review(where.write({ 'api.json': wide(AFTER) }))).toEqual(STATUS_REMOVED);
  });

  test.runIf(hasLfs).each([
    [{ 'big.json': BEFORE }, AFTER, 'big.json', STATUS_REMOVED],
    [{ 'api.json': referring('big.json'), 'big.json': OLD }, NEW, 'api.json', REASON_REMOVED],
  ])('Git LFS objects are read, but never fetched %#', async (files, after, contract, expected) => {
    const origin = folder({ ...files, '.gitattributes': 'big.json filter=lfs -text' });
    git(origin, 'init');
    git(origin, 'lfs', 'install', '--local');
    commitAll(start(origin).write({ 'big.json': after }));
    expect(await review(origin, contract)).toEqual(expected);

    const clone = cloneOf(origin);
    git(clone, 'lfs', 'install', '--local');
    git(clone, 'lfs', 'pull');
    await expectUserError(clone, 'review --base origin/main .', /big\.json.*Git LFS object is not in this clone/);
    await followAdvice(clone, 'review --base origin/main .');
    expect(await review(clone, contract, '--base origin/main')).toEqual(expected);
  });
});

describe('clones', () => {
  function changed() {
    const where = start(folder({ 'a/api.json': BEFORE, 'b/api.json': BEFORE, 'c/api.json': BEFORE }));
    commitAll(
      where.write({
        'a/api.json': AFTER,
        'b/api.json': AFTER,
        'c/api.json': returning({ 400: failure(400), 404: failure(404) }),
      }),
    );
    return where;
  }

  test.each(['blob:none', 'tree:0'])('a partial one (%s) fetches nothing, and its advice works', async (filter) => {
    const clone = cloneOf(changed(), `--filter=${filter}`);
    await expectUserError(clone, 'review --base origin/main a', /partial clone/);
    await followAdvice(clone, 'review --base origin/main a');
    expect(await review(clone, 'a', '--base origin/main')).toEqual(STATUS_REMOVED);
  });

  test('a sparse one has deleted nothing', async () => {
    const where = start(folder({ 'a/api.json': AFTER, 'b/api.json': BEFORE, 'c/api.json': BEFORE }));
    commitAll(where.write({ 'b/api.json': AFTER }));
    git(where, 'sparse-checkout', 'set', 'a');
    expect(await review(where, '.')).toEqual({ ...UNCHANGED, uncompared: ['b/api.json'] });
  });

  test("one of another owner gets git's advice", async () => {
    const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
    await expectUserError(changed(), 'review --base main a', /git config --global --add safe\.directory/, { env });
  });

  test('one that only the environment names', async () => {
    const where = changed();
    const elsewhere = folder().path('repository');
    fs.renameSync(where.path('.git'), elsewhere);
    const env = { GIT_DIR: elsewhere, GIT_WORK_TREE: where.root };
    expect(await review(inside(where, 'a'), '.', '--base main', { env })).toEqual(STATUS_REMOVED);
  });
});

describe.each(['clone', 'linked worktree', 'clone named by options'])('in a hook of a %s', (kind) => {
  test('review and lint work from a subfolder', () => {
    const main = start(folder({ 'specs/api.json': BEFORE, '.gitignore': '/specs/build' }));
    const where = kind === 'linked worktree' ? folder() : main;
    if (where !== main) git(main, 'worktree', 'add', where.root);
    const command = `"${process.execPath}" "${BIN}"`;
    const hooks = folder();
    const script = `#!/bin/sh\ncd specs\n${command} review --base main . >"${hooks.path('review')}"\n${command} . >"${hooks.path('lint')}"\n`;
    fs.writeFileSync(hooks.path('pre-commit'), script, { mode: 0o755 });
    where.write({ 'specs/api.json': AFTER, 'specs/build/api.json': AFTER });
    const options =
      kind === 'clone named by options' ? ['--git-dir', where.path('.git'), '--work-tree', where.root] : [];
    git(where, ...options, '-c', `core.hooksPath=${hooks.root}`, 'commit', '--all', '--message', 'Change');
    expect(hooks.read('review')).toMatch(/Status 404 removed.*1 breaking change\.\n.* in 1 contract /s);
    expect(hooks.read('lint')).toMatch(/ in 1 contract /);
  });
});

describe('--base-dir', () => {
  const OLD_FOLDER = '--base-dir ../old';
  const both = (files) => {
    const outer = folder({ 'old/build/api.json': BEFORE, 'new/build/api.json': AFTER, ...files });
    return [inside(outer, 'new'), outer];
  };

  test.each(['build/api.json', 'build', '.', '**/*.json'])('needs no git, with %s', async (argument) => {
    expect(await review(both()[0], argument, OLD_FOLDER, { env: { PATH: '' } })).toEqual(STATUS_REMOVED);
  });

  test('compares what git ignores, by a path with a link in it too', async () => {
    const [where, outer] = both({ 'new/.gitignore': 'build' });
    expect(await review(start(where), '.', OLD_FOLDER)).toEqual(STATUS_REMOVED);
    expect(await review(where, link(outer, { via: 'new' }).path('via/build'), OLD_FOLDER)).toEqual(STATUS_REMOVED);
  });

  test('may lie in the working folder, or around it', async () => {
    expect(await review(folder({ 'api.json': AFTER, 'old/api.json': BEFORE }), '.', '--base-dir old')).toEqual(
      STATUS_REMOVED,
    );
    const outer = folder({ 'api.json': BEFORE, 'new/api.json': AFTER });
    expect(await review(inside(outer, 'new'), '.', '--base-dir ..')).toEqual(STATUS_REMOVED);
  });

  test.each([
    ['../shared.json', 'shared.json', '../shared.json'],
    ['r.json', 'new/r.json', 'r.json'],
  ])('names %s, of which it has no copy', async (reference, file, expected) => {
    const [where] = both({ 'old/api.json': referring(reference), 'new/api.json': referring(reference), [file]: OLD });
    expect(await review(where, 'api.json', OLD_FOLDER)).toEqual({ ...UNCHANGED, uncompared: [expected] });
  });

  test.each([
    ['--base-dir . build', /is the working folder/],
    ['--base-dir ../same build', /is the working folder/],
    ['--base-dir ../nowhere build', /is not a folder/],
    ['--base-dir ../empty build', /build\/api\.json.*does not have it/],
    ['--base-dir ../old more.json', /more\.json.*does not have it/],
    ['--base-dir ../linked build', /no copy of its own/],
    ['--base-dir ../old --base main build', /cannot be used with/],
    ['build', /needs --base <ref>.*--base-dir/],
  ])('refuses %s', async (args, pattern) => {
    const [where, outer] = both({ 'empty/keep': '', 'new/more.json': AFTER });
    link(outer, { same: 'new', 'linked/build': '../new/build' });
    await expectUserError(where, `review ${args}`, pattern);
  });
});
