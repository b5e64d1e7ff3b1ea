// Runs the real binary. A preloaded script picks the moment for a signal or a second run, so nothing depends on timing.

import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, run, runBinary } from '../../../support/command.js';
import { conflicting, errorItem, errorsOf, example, returning, shaped } from '../../../support/contracts.js';
import { harOf } from '../../../support/exchanges.js';
import { folder } from '../../../support/folder.js';
import { CONTRACT_FILES, PROJECT, renamed } from '../../../support/renames.js';

/** Runs `code` in the command's process, just before the `nth` call of `fs[method]` on a path that matches. */
function before(method, pattern, nth, code) {
  const script = `import fs from 'node:fs'; import { spawnSync } from 'node:child_process';
    const original = fs.${method};
    let calls = 0;
    fs.${method} = (...args) => {
      if (${pattern}.test(String(args[0])) && ++calls === ${nth}) { ${code} }
      return original(...args);
    };`;
  return { nodeOptions: ['--import', `data:text/javascript,${encodeURIComponent(script)}`] };
}

const send = (signal) => `process.kill(process.pid, '${signal}')`;
const TEMPORARY = /\.tmp$/;
const leftoversIn = (where) =>
  fs.readdirSync(where.root, { recursive: true }).filter((name) => /\.(?:tmp|lock)$/.test(name));

describe('several runs of "traffic --fix"', () => {
  const STATUSES = [401, 403, 429, 503];
  const recording = (status) =>
    harOf([{ method: 'GET', url: 'http://localhost/books', status, body: example(status) }]);
  const project = () =>
    folder({
      'api.json': returning({}),
      ...Object.fromEntries(STATUSES.map((status) => [`${status}.har`, recording(status)])),
    });
  const fix = (status) => ['traffic', `${status}.har`, '--contract', 'api.json', '--fix'];
  const statusesIn = (where) => Object.keys(JSON.parse(where.read('api.json')).paths['/books'].get.responses);

  test('keep every change when they start at once', async () => {
    const where = project();
    const results = await Promise.all(STATUSES.map((status) => runBinary(where, fix(status))));
    for (const { stdout, stderr } of results) expect(stdout, stderr).toContain('Added 1 status');
    expect(statusesIn(where)).toEqual(['200', '401', '403', '429', '500', '503']);
    expect(leftoversIn(where)).toEqual([]);
  });

  test('keep both changes, whichever read of the contract the other run comes before', async () => {
    // Once this run has the lock, the other could only wait for it.
    const other = `if (!fs.existsSync('.api.json.lock')) {
      fs.writeFileSync('started', '');
      spawnSync(process.execPath, ${JSON.stringify([BIN, ...fix(403)])});
    }`;
    let nth = 1;
    for (; ; nth++) {
      const where = project();
      const { stdout } = await runBinary(where, fix(401), before('readFileSync', /api\.json$/, nth, other));
      expect(stdout).toContain('Added 1 status');
      if (!fs.existsSync(where.path('started'))) break;
      expect(statusesIn(where)).toEqual(['200', '401', '403', '500']);
    }
    expect(nth).toBeGreaterThan(2);
  }, 60_000);
});

test.each([1, 2, 3])('--fix does not apply an outdated fix if the file is saved before read %i', async (nth) => {
  const contract = (required) => shaped(errorsOf(errorItem({}, required)));
  const where = folder({ 'api.json': contract(['code', 'reason']) });
  const saved = JSON.stringify(contract(['message', 'code', 'reason']));
  const { stdout } = await runBinary(
    where,
    'api.json --fix',
    before('readFileSync', /api\.json$/, nth, `fs.writeFileSync('api.json', ${JSON.stringify(saved)})`),
  );
  expect(where.read('api.json')).toBe(saved);
  expect(stdout).not.toContain('Fixed');
});

describe('Ctrl-C during "init --baseline"', () => {
  const INIT = 'init api.json --baseline baseline.json';
  const duringLint = `if (fs.existsSync('guardia-oas-lint.yaml')) ${send('SIGINT')}; else calls--`;

  test.each([
    ['while it writes the copy', before('openSync', TEMPORARY, 6, send('SIGINT'))],
    ['between two renames', before('renameSync', TEMPORARY, 2, send('SIGINT'))],
    ['during the lint', before('readFileSync', /api\.json$/, 1, duringLint)],
    ['while it writes the baseline', before('renameSync', /baseline.*\.tmp$/, 1, send('SIGINT'))],
  ])('%s leaves a working setup, which a second run completes', async (_, options) => {
    const where = folder({ 'api.json': conflicting() });
    expect((await runBinary(where, INIT, options)).status).toBe(null);
    expect(leftoversIn(where)).toEqual([]);
    const lint = await run(where, '');
    expect([lint.status, lint.stderr]).toEqual([1, '']);
    expect((await run(where, INIT)).status).toBe(0);
    expect(await run(where, '')).toMatchObject({ status: 0, stdout: expect.stringContaining('baseline.json covers') });
  });
});

describe('after "registry rename" is killed', () => {
  const RENAME = 'registry rename NO_INVOICE GONE';
  const killed = async (method, pattern, nth) => {
    const where = folder(PROJECT);
    expect((await runBinary(where, RENAME, before(method, pattern, nth, send('SIGKILL')))).status).toBe(null);
    expect(leftoversIn(where)).not.toEqual([]);
    return where;
  };
  const expectRenamed = (where) => {
    for (const file of CONTRACT_FILES) expect(where.read(file)).toBe(renamed(file, 'GONE'));
    expect(where.read('errors.yaml')).toContain('replacedBy: GONE');
    expect(leftoversIn(where)).toEqual([]);
  };

  test.each([
    ['between two files', 'renameSync', TEMPORARY, 2, /stopped while it wrote .* Finished its changes to .*api\.yaml/],
    ['before the last file', 'renameSync', TEMPORARY, 4, /stopped while it wrote .* Finished its changes to/],
    ['before the first file', 'openSync', TEMPORARY, 3, /stopped before it wrote .* Removed its temporary files/],
    ['after the last file', 'rmSync', /\.lock$/, 2, /stopped while it wrote .* Removed its temporary files/],
  ])('%s, the next run says so, finishes and cleans up', async (_, method, pattern, nth, message) => {
    const where = await killed(method, pattern, nth);
    const { status, stderr } = await runBinary(where, RENAME);
    expect([status, stderr]).toEqual([0, expect.stringMatching(message)]);
    expect(stderr).not.toContain('waiting');
    expectRenamed(where);
  });

  test('several next runs agree', async () => {
    const where = await killed('renameSync', TEMPORARY, 2);
    const results = await Promise.all([1, 2, 3].map(() => runBinary(where, RENAME)));
    expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
    expectRenamed(where);
  });

  test('an edit that was made since is kept', async () => {
    const where = await killed('renameSync', TEMPORARY, 2);
    where.write({ 'api.yaml': `${PROJECT['api.yaml']}# edited\n` });
    expect((await runBinary(where, RENAME)).stderr).toContain('Dropped its changes to api.yaml');
    expect(where.read('api.yaml')).toBe(`${renamed('api.yaml', 'GONE')}# edited\n`);
    expect(leftoversIn(where)).toEqual([]);
  });
});

test('in a CRLF checkout, --update-baseline leaves an unchanged file alone, and keeps CRLF in a changed one', async () => {
  const where = folder({ 'a.json': conflicting(), 'b.json': conflicting() });
  const update = (contract) => runBinary(where, `${contract} --baseline baseline.json --update-baseline`);
  await update('a.json');
  const checkedOut = where.read('baseline.json').replaceAll('\n', '\r\n');
  where.write({ 'baseline.json': checkedOut });
  const { ino } = fs.statSync(where.path('baseline.json'));
  expect((await update('a.json')).status).toBe(0);
  expect([where.read('baseline.json'), fs.statSync(where.path('baseline.json')).ino]).toEqual([checkedOut, ino]);
  await update('b.json');
  expect(where.read('baseline.json')).toContain('"b.json"');
  expect(where.read('baseline.json')).not.toMatch(/(?<!\r)\n/);
});
