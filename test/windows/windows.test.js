import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { run, runJson } from '../support/command.js';
import { failure, jsonResponse, returning, TINY } from '../support/contracts.js';
import { folder } from '../support/folder.js';
import { rulesIn } from '../support/lsp.js';
import { onDrive, onShare, runOnWindows, startEditorOnWindows, useWine, WINDOWS_NODE } from '../support/wine.js';

useWine();

const SETTINGS = 'guardia-oas-lint.yaml';
const FIXABLE = `${JSON.stringify(returning({ 404: failure(404, { reason: 'ledger_not_found' }) }), null, 2)}\n`;
const REGISTRY = `extends: guardia
codes:
  ERR404_NOT_FOUND:
    reasons:
      BOOK_NOT_FOUND: { message: There is no such book., retry: never }
`;

/** A contract whose one fault is in a file that it refers to. */
const SPLIT = {
  'specs/api.json': returning({ 404: { $ref: '../shared/missing.json' } }),
  'shared/missing.json': jsonResponse(failure(404, { reason: 'ledger_not_found' }).content['application/json']),
};
SPLIT['shared/missing.json'].content['application/json'].schema = {
  $ref: '../specs/api.json#/components/schemas/Errors',
};

/** The files with findings, each named by its last two segments. */
async function faultyFiles(where, args, options) {
  const { status, stdout, stderr } = await runOnWindows(where, [...args, '-f', 'json'], options);
  expect(status, stderr).not.toBe(2);
  return [...new Set(JSON.parse(stdout).map(({ source }) => source.split('/').slice(-2).join('/')))];
}

/** Runs each command on both systems in equal folders, and expects the same results and files. */
async function expectAsOnLinux(files, commands, written, cwdOf) {
  const [linux, windows] = [folder(files), folder(files)];
  for (const [command, status] of commands) {
    const [expected, actual] = await Promise.all([
      run(linux, command),
      runOnWindows(windows, command, { cwd: cwdOf?.(windows.root) }),
    ]);
    expect(actual, command).toEqual({ ...expected, status });
  }
  for (const name of written) {
    expect(windows.read(name)).toBe(linux.read(name));
    expect(windows.read(name)).not.toBe(files[name]);
  }
}

describe.each([
  ['a drive', onDrive],
  ['a network share', onShare],
])('on %s', (_, cwdOf) => {
  test('lint, the baseline and --fix work as on Linux', async () => {
    const files = {
      ...SPLIT,
      'specs/crlf.yaml': TINY.replaceAll('\n', '\r\n'),
      'out/a.yaml': TINY,
      '.gitignore': 'out',
    };
    const commands = [
      ['.', 1],
      ['specs/*.yaml specs/api.json --baseline ci/baseline.json --update-baseline', 0],
      ['. --baseline ci/baseline.json', 0],
      ['specs --fix --unsafe-fixes', 1],
    ];
    await expectAsOnLinux(files, commands, ['ci/baseline.json', 'shared/missing.json', 'specs/crlf.yaml'], cwdOf);
  });

  test('init writes settings and a copy that runs', async () => {
    const where = folder({ 'specs/v1/api.yaml': TINY });
    const cwd = cwdOf(where.root);
    expect(await runOnWindows(where, ['init', 'specs\\v1\\*.yaml'], { cwd })).toMatchObject({ status: 0 });
    expect(where.read(SETTINGS)).toContain('specs/v1/*.yaml');
    const bin = where.path('.guardia-oas-lint/cli.cjs');
    expect(await faultyFiles(where, ['--no-baseline'], { cwd, bin })).toEqual(['v1/api.yaml']);
    expect((await run(where, '')).stdout).toContain('specs/v1/api.yaml');
  });
});

test('the registry commands work as on Linux', async () => {
  const files = {
    [SETTINGS]: `contracts: [api.json]
registry: [{ file: company.yaml, from: vendor/errors.yaml }, errors/known.yaml]
generate: [src/errors.ts, src/errors.py, errs/errors.go, docs/errors.md]
`,
    'vendor/errors.yaml': REGISTRY.replace('BOOK', 'SHELF').replace('book', 'shelf'),
    'errors/known.yaml': REGISTRY,
    'api.json': returning({ 404: failure(404, { reason: 'PAGE_NOT_FOUND' }) }),
  };
  const commands = [
    'pull',
    'check',
    'convert errors/known.yaml errors/known.json',
    'rename BOOK_NOT_FOUND VOLUME_NOT_FOUND',
    'generate',
    'add',
    'list',
  ];
  const written = ['company.yaml', 'errors/known.yaml', 'errors/known.json', 'src/errors.ts', 'errs/errors.go'];
  await expectAsOnLinux(
    files,
    commands.map((command) => [`registry ${command}`, 0]),
    [...written, 'src/errors.py', 'docs/errors.md'],
  );
});

describe('paths', () => {
  const SPECS = { 'specs/v1/a.yaml': TINY, 'specs/old/b.yaml': TINY, 'specs/v (2)/c.yaml': TINY };

  test('a glob may have backslashes, a drive, a share or another case', async () => {
    const where = folder({ ...SPECS, 'x/d.yaml': TINY, 'y/e.yaml': TINY, 'z/f.yaml': TINY });
    const globs = ['specs\\v1\\*.yaml', '.\\specs\\{old,new}\\*.yaml', 'SPECS\\v (2)\\*.YAML'];
    const full = [`${onDrive(where.root).toLowerCase()}\\x\\*.yaml`, `${onShare(where.root)}\\y\\**\\*.yaml`];
    expect((await faultyFiles(where, [...globs, ...full])).sort()).toEqual([
      'old/b.yaml',
      'v (2)/c.yaml',
      'v1/a.yaml',
      'x/d.yaml',
      'y/e.yaml',
    ]);
  });

  test.each([
    ['a drive', onDrive],
    ['a network share', onShare],
  ])('on %s, --fix leaves out what is excluded, however that is spelt', async (_, cwdOf) => {
    const excluded = ['a', 'b', 'c', 'd', 'e', 'f'].map((name) => `specs/${name}/api.json`);
    const where = folder(Object.fromEntries([...excluded, 'specs/api.json'].map((name) => [name, FIXABLE])));
    const cwd = cwdOf(where.root);
    const exclusions = ['specs\\a', 'specs\\b\\*.json', 'Specs\\C\\API.json', '**\\D\\**', '.\\specs\\e\\'];
    const patterns = [...exclusions, `${cwd.toLowerCase()}\\specs\\f`].map((pattern) => `!${pattern}`);
    const { status, stdout, stderr } = await runOnWindows(where, ['specs', ...patterns, '--fix'], { cwd });
    expect(status, stdout + stderr).toBe(0);
    expect(where.read('specs/api.json')).toContain('LEDGER_NOT_FOUND');
    for (const name of excluded) expect(where.read(name), name).toBe(FIXABLE);
  });

  test('settings with backslashes work on both systems, from another folder too', async () => {
    const where = folder({
      [`api (1)/${SETTINGS}`]: "contracts: ['specs\\**\\*.yaml', '!specs\\old', '!specs\\{x,y}\\*.yaml']",
      'api (1)/specs/v1/a.yaml': TINY,
      'api (1)/specs/old/b.yaml': TINY,
      'api (1)/specs/x/c.yaml': TINY,
    });
    const args = ['--config', `api (1)/${SETTINGS}`];
    expect(await faultyFiles(where, args)).toEqual(['v1/a.yaml']);
    expect((await runJson(where, args)).places).toEqual(['api (1)/specs/v1/a.yaml:6 errors-documented']);
  });

  test('a baseline written on Linux matches whatever the case of the path', async () => {
    const where = folder(SPECS);
    await run(where, 'specs --baseline baseline.json --update-baseline');
    const args = ['Specs\\V1\\A.yaml', 'SPECS', '--baseline', 'Baseline.json', '--fail-on-stale'];
    expect(await runOnWindows(where, args, { cwd: onDrive(where.root).toLowerCase() })).toMatchObject({ status: 0 });
  });

  test('a reference cannot lead from a share to another server', async () => {
    const where = folder(SPLIT);
    const target = `${onShare(where.path('shared/missing.json'))}`.replace('server', 'other').replaceAll('\\', '/');
    where.write({ 'specs/api.json': returning({ 404: { $ref: `../../../..${target}` }, 400: { $ref: target } }) });
    const before = `const fs = require('fs'), { statSync } = fs;
      fs.statSync = (file, options) => /^[\\\\/]{2}other/.test(file) ? process.exit(9) : statSync(file, options);`;
    const { status, stdout } = await runOnWindows(where, 'specs', { cwd: onShare(where.root), before });
    expect(status).toBe(1);
    expect(stdout.match(/cannot be read/g)).toHaveLength(2);
  });
});

test('a write that was killed between two files is finished by the next run', async () => {
  const where = folder({ 'a.json': FIXABLE, 'b.json': FIXABLE });
  const before = `const fs = require('fs'), { renameSync } = fs;
    fs.renameSync = (...names) => { renameSync(...names); process.kill(process.pid, 'SIGKILL'); };`;
  await runOnWindows(where, '. --fix', { before });
  expect(where.read('b.json')).toBe(FIXABLE);
  const { stderr } = await runOnWindows(where, '. --fix');
  expect(stderr).toContain('Finished its changes to b.json.');
  expect(stderr).not.toContain('waiting');
  expect(where.read('b.json')).toBe(where.read('a.json'));
  expect(fs.readdirSync(where.root)).toEqual(['a.json', 'b.json']);
});

describe('a file that another program holds open', () => {
  const FILES = { 'a.json': FIXABLE, 'b.json': FIXABLE, 'c.json': FIXABLE };
  const HOLD = "const fs = require('fs'), held = fs.openSync('b.json', 'r');";

  test('is written once it is released', async () => {
    const where = folder(FILES);
    const before = `${HOLD} const { renameSync } = fs;
      fs.renameSync = (...names) => { try { renameSync(...names); } catch (error) { fs.closeSync(held); throw error; } };`;
    await runOnWindows(where, '. --fix', { before });
    for (const name of Object.keys(FILES)) expect(where.read(name)).toContain('LEDGER_NOT_FOUND');
  });

  test('stops the run, which says what it wrote', async () => {
    const where = folder(FILES);
    const { status, stderr } = await runOnWindows(where, '. --fix', { before: HOLD });
    expect(stderr).toMatch(
      /b\.json: cannot write it: another program has it open.* Wrote a\.json, but not b\.json or c\.json\./,
    );
    expect(status).toBe(2);
    expect(Object.keys(FILES).map((name) => where.read(name) === FIXABLE)).toEqual([false, true, true]);
    expect(fs.readdirSync(where.root)).toEqual(Object.keys(FILES));
  });
});

/** Puts a git.exe in a folder. It is Node, made to record that it ran. */
function plantGit(where) {
  fs.copyFileSync(WINDOWS_NODE, where.path('git.exe'));
  const ran = JSON.stringify(onDrive(where.path('ran')));
  where.write({ 'spy.cjs': `if (/git\\.exe$/.test(process.execPath)) require('fs').writeFileSync(${ran}, '');` });
  vi.stubEnv('WINDOWS_NODE_OPTIONS', `--require ${onDrive(where.path('spy.cjs')).replaceAll('\\', '/')}`);
  onTestFinished(() => vi.unstubAllEnvs());
  return () => fs.existsSync(where.path('ran'));
}

test('a git.exe in the repository is not run, unless the PATH names its folder', async () => {
  const where = folder({ 'api.yaml': TINY });
  const hasRun = plantGit(where);
  expect(await runOnWindows(where, '.', { env: { WINEPATH: '.' } })).toMatchObject({ status: 1 });
  expect(await runOnWindows(where, 'review . --base main')).toMatchObject({ status: 2 });
  expect(hasRun()).toBe(false);
  await runOnWindows(where, '.', { env: { WINEPATH: onDrive(where.root) } });
  expect(hasRun()).toBe(true);
});

test.each([
  // VS Code writes the drive in lower case, and encodes its colon.
  ['a drive', (root) => `file:///z%3A${root}`],
  ['a network share', (root) => `file:${onShare(root).replaceAll('\\', '/')}`],
])(
  'on %s, the server lints, offers a fix and follows an edit, and runs no git.exe of the workspace',
  async (_, uriOf) => {
    const where = folder({ ...SPLIT, [SETTINGS]: 'contracts: [specs]', '.gitignore': 'out' });
    const hasRun = plantGit(where);
    const uri = `${uriOf(where.root)}/shared/missing.json`;
    const capabilities = {
      textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
    };
    const editor = await startEditorOnWindows(where, uriOf(where.root), { trusted: false, capabilities });
    const text = where.read('shared/missing.json');
    await editor.open(uri, text);
    const diagnostics = await editor.diagnostics(uri);
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('ledger_not_found') }]);

    const request = { textDocument: { uri }, range: diagnostics[0].range, context: { diagnostics } };
    const [{ edit }] = await editor.request('textDocument/codeAction', request);
    expect(Object.keys(edit.changes)).toEqual([uri]);

    await editor.change(uri, text.replace('ledger_not_found', 'LEDGER_NOT_FOUND'));
    expect(await rulesIn(editor, uri)).toEqual([]);
    expect(hasRun()).toBe(false);
  },
);

test('the settings cannot name a contract on another share', async () => {
  const where = folder({ 'api.yaml': TINY });
  where.write({ 'guardia-oas-lint.yaml': { contracts: [onShare(where.path('api.yaml'))] } });
  expect(await runOnWindows(where, '')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('may not name another network share'),
  });
});
