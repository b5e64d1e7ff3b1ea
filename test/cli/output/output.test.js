import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, expectUserError, ON_A_TERMINAL, run, runJson } from '../../support/command.js';
import { api, failure, returning, success, TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const ESCAPE = '\x1b';
const many = (length) =>
  api(
    Object.fromEntries(
      Array.from({ length }, (_, index) => [`/p${index}`, { get: { responses: { 200: success() } } }]),
    ),
  );

describe('the default format', () => {
  test('shows each finding with its frame, then the counts', async () => {
    const { status, stdout } = await run(folder({ 'api.yaml': TINY }), 'api.yaml');
    expect(status).toBe(1);
    expect(stdout).toMatchInlineSnapshot(`
      "api.yaml

        api.yaml:6:7  error  guardia-errors-documented
        GET /books does not document 500, though any operation can fail. Add a 500 response.
          5 |     get:
          6 |       responses:
            |       ^^^^^^^^^
          7 |         '200':

        1  error    guardia-errors-documented

      ✖ 1 error.
      Checked 1 operation in 1 contract with 30 rules (preset: guardia; registry: built-in).
      1 finding is fixable with --fix --unsafe-fixes; --fix-dry-run shows the diff.
      Run "guardia-oas-lint explain <rule>" to read about a rule.
      "
    `);
  });

  test.each([
    ['clean/api.yaml', /✔ No findings\.\nChecked \d+ operations in 1 contract \(4 files\).*\n1 finding waived/],
    ['flat/api.yaml --preset flat', /✔ No findings\.\nChecked \d+ operations.*preset: flat/],
  ])('says what it checked in %s', async (args, pattern) => {
    expect(await run(folder().withFixtures(), args)).toEqual({
      status: 0,
      stdout: expect.stringMatching(pattern),
      stderr: '',
    });
  });

  test('shows the first few of each rule, and all with --all', async () => {
    const where = folder({ 'api.json': many(50) });
    const places = ({ stdout }) => stdout.match(/api\.json:\d+:\d+/g).length;
    const short = await run(where, 'api.json');
    expect(places(short)).toBe(3);
    expect(short.stdout).toContain('Pass --all to see the other 47 findings.');
    expect(places(await run(where, 'api.json --all'))).toBe(50);
  });

  test('has colour on a terminal only, and honours NO_COLOR', async () => {
    const where = folder({ 'api.yaml': TINY });
    expect((await run(where, 'api.yaml', ON_A_TERMINAL)).stdout).toContain(ESCAPE);
    expect(
      (await run(where, 'api.yaml', { ...ON_A_TERMINAL, env: { NO_COLOR: '1', TERM: 'xterm' } })).stdout,
    ).not.toContain(ESCAPE);
    expect((await run(where, 'api.yaml', { env: { CI: 'true' } })).stdout).not.toContain(ESCAPE);
  });

  test.each(['codeframe', 'html'])('%s keeps a leaked secret out of every frame', async (format) => {
    const where = folder({
      'api.yaml': returning({ 404: failure(404, { reason: 'NOPE', message: 'Card 4111 1111 1111 1111 failed.' }) }),
    });
    const { stdout } = await run(where, `api.yaml -f ${format}`);
    expect(stdout).toContain('guardia-error-no-leak');
    expect(stdout).not.toContain('4111 1111');
  });
});

describe('pipes', () => {
  test('get all of a large report', async () => {
    expect((await runJson(folder({ 'api.json': many(8000) }), 'api.json')).findings).toHaveLength(8000);
  });

  test('may close early', async () => {
    const child = spawn(process.execPath, [BIN, 'api.json', '--all'], { cwd: folder({ 'api.json': many(8000) }).root });
    let stderr = '';
    child.stderr.on('data', (chunk) => {
      stderr += chunk;
    });
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([await once(child, 'close'), stderr]).toEqual([[1, null], '']);
  });
});

describe('files', () => {
  test('take several formats in one run', async () => {
    const where = folder({ 'api.yaml': TINY });
    const { stdout } = await run(where, 'api.yaml -f text -f json -f junit -o.json out/a.json --output.junit=a.xml');
    expect(stdout).toMatch(/^\S+api\.yaml:6:7 error guardia-errors-documented ".*"\n$/);
    expect(JSON.parse(where.read('out/a.json'))).toHaveLength(1);
    expect(where.read('a.xml')).toContain('<testsuites');
  });

  test.each([
    ['-f json -f sarif', /json and sarif would both go to stdout/],
    ['-f json -o api.yaml', /api\.yaml is an input/],
    ['-f json -o api.yaml/a.json', /a\.json: cannot write it/],
    ['-f yaml', /unknown format/],
  ])('%s is refused, and nothing is touched', async (args, pattern) => {
    const where = folder({ 'api.yaml': TINY });
    await expectUserError(where, `api.yaml ${args}`, pattern);
    expect([fs.readdirSync(where.root), where.read('api.yaml')]).toEqual([['api.yaml'], TINY]);
  });
});
