import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectUserError, git, run, runJson } from '../../support/command.js';
import { bare, conflicting, failure, returning, TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const MISSING = 'errors-documented';

describe('named files', () => {
  test.each(['api (v2).yaml', 'api [draft].yaml', 'a{b,c}.yaml', '!api.yaml', 'API.YML', 'contract', 'my api.Json'])(
    '%s is a file, not a pattern',
    async (name) => {
      expect((await runJson(folder({ [name]: TINY }), [name])).places).toEqual([`${name}:6 ${MISSING}`]);
    },
  );

  test.each([
    ['a mistyped path', 'api.yaml apo.yaml', /apo\.yaml.*no such file/],
    ['a glob with no match', 'api.yaml *.json', /\*\.json.*no file matches/],
    ['a file that is no contract', 'other/ci.yaml', /ci\.yaml is not an OpenAPI contract/],
    ['an empty file', 'empty.yaml', /empty\.yaml.*it is empty/],
    ['a folder with no contract', 'api.yaml other', /other: no OpenAPI contract/],
    ['a version that is not known', 'next.yaml', /next\.yaml.*4\.0\.0.*not supported/],
    ['a URL', 'http://127.0.0.1/api.yaml', /takes no URL/],
    ['an empty argument', [''], /an argument is empty/],
    ['nothing at all', '', /name a contract/],
  ])('%s is refused', async (_name, args, pattern) => {
    const files = { 'api.yaml': TINY, 'other/ci.yaml': 'jobs: {}', 'empty.yaml': '', 'next.yaml': 'openapi: 4.0.0' };
    await expectUserError(folder(files), args, pattern);
  });

  test('a pipe is not opened', async () => {
    const where = folder({ 'api.yaml': returning({ 404: { $ref: './pipe.yaml' } }) });
    execFileSync('mkfifo', [where.path('pipe.yaml')]);
    await expectUserError(where, 'pipe.yaml', /not a regular file/);
    expect((await runJson(where, 'api.yaml')).findings).toMatchObject([
      { code: 'invalid-ref', message: expect.stringContaining('not a regular file') },
    ]);
  });

  test('--ignore-unknown-format skips a file that is no contract', async () => {
    const { places } = await runJson(
      folder({ 'api.yaml': TINY, 'ci.yaml': 'jobs: {}' }),
      'api.yaml ci.yaml --ignore-unknown-format',
    );
    expect(places).toEqual([`api.yaml:6 ${MISSING}`]);
  });
});

describe('folders and globs', () => {
  test('skip and count what is no contract', async () => {
    const where = folder({
      'a/api.yaml': returning(),
      'ci.yaml': 'jobs: {}',
      'chart.yaml': 'a: {{ .Values }}\n b',
      'part.json': { type: 'object' },
    });
    const { status, stdout } = await run(where, '.');
    expect(status).toBe(0);
    expect(stdout).toContain('Skipped 3 files that are not contracts.');
  });

  test('-v names each skipped file, and why', async () => {
    const files = { 'api.yaml': returning(), 'ci.yaml': 'jobs: {}', 'old.yaml': TINY, 'out.yaml': TINY };
    const { stderr } = await run(folder({ ...files, '.gitignore': 'out.*' }), '. !old.yaml -v');
    expect(stderr.match(/skipped .*/g)).toEqual([
      'skipped ci.yaml: it has no "openapi" or "swagger" version at its root.',
      'skipped old.yaml: a "!pattern" leaves it out.',
      'skipped out.yaml: git ignores it.',
    ]);
  });

  test('a contract with no operations is said, in any format', async () => {
    const { status, stderr } = await run(folder({ 'api.yaml': 'openapi: 3.1.0\npaths: {}' }), '. -f json');
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringContaining('no operations were found in api.yaml'),
    });
  });

  test.each(['.', '*'])('%s reports a contract that does not parse', async (argument) => {
    const where = folder({
      'a.yaml': returning(),
      'b.yaml': 'openapi: 3.0.3\npaths: [',
      'c.json': '{"swagger": "2.0",',
    });
    const { status, findings } = await runJson(where, argument);
    expect(status).toBe(1);
    expect(findings.map(({ code, source }) => `${path.basename(source)} ${code}`)).toEqual([
      'b.yaml parser',
      'c.json parser',
    ]);
  });

  test.each([true, false])('skip node_modules and what git ignores (in a repository: %s)', async (isRepository) => {
    const where = folder({
      'api.yaml': TINY,
      'node_modules/x/api.yaml': TINY,
      'out/api.yaml': TINY,
      'a/old.yaml': TINY,
      '.gitignore': 'out/\n',
      'a/.gitignore': 'old.*\n',
    });
    if (isRepository) git(where, 'init');
    expect((await runJson(where, '.')).places).toEqual([`api.yaml:6 ${MISSING}`]);
    expect((await runJson(where, 'out')).places).toEqual([`out/api.yaml:6 ${MISSING}`]);
  });

  test('!pattern takes files out', async () => {
    const where = folder({ 'api.yaml': TINY, 'old/api.yaml': TINY });
    expect((await runJson(where, '**/*.yaml !old')).places).toEqual([`api.yaml:6 ${MISSING}`]);
  });

  test('a link back to a parent ends', async () => {
    const where = folder({ 'a/api.yaml': TINY });
    fs.symlinkSync('..', where.path('a/up'));
    expect((await runJson(where, '.')).places).toEqual([`a/api.yaml:6 ${MISSING}`]);
  });

  test('a shared finding is reported once, and a batch equals its parts in any order', async () => {
    const shared = { 404: { $ref: './shared.yaml#/Gone' } };
    const where = folder({
      'a.yaml': returning(shared),
      'b.yaml': returning({ ...shared, 409: failure(409) }),
      'shared.yaml': { Gone: bare },
    });
    const [a, b, both, reversed] = await Promise.all(
      ['a.yaml', 'b.yaml', '.', 'b.yaml a.yaml b.yaml'].map((args) => runJson(where, args)),
    );
    expect(a.places).toEqual(['shared.yaml:2 error-body']);
    expect(both.rules).toEqual(['status-method', 'error-body']);
    expect(both.findings).toEqual(b.findings);
    expect(reversed.stdout).toBe(both.stdout);
  });
});

describe('standard input', () => {
  test.each(['-', ''])('is read with the argument "%s"', async (args) => {
    expect((await runJson(folder(), args, { input: TINY })).rules).toEqual([MISSING]);
  });

  test('--stdin-filepath names it, and anchors its references', async () => {
    const where = folder({ 'specs/api.yaml': 'stale', 'specs/gone.yaml': bare });
    const input = JSON.stringify(returning({ 404: { $ref: './gone.yaml' }, 409: failure(409) }));
    const { places } = await runJson(where, '- --stdin-filepath specs/api.yaml', { input });
    expect(places).toEqual(['specs/api.yaml:1 status-method', 'specs/gone.yaml:1 error-body']);
  });

  test('is an error when it is empty', async () => {
    await expectUserError(folder(), '-', /it is empty/);
  });
});

test('a glob that starts above the working folder takes in that folder too', async () => {
  const where = folder({ 'a/api.yaml': conflicting(), 'b/api.yaml': conflicting() });
  expect((await runJson({ root: where.path('a') }, '../**/*.yaml')).findings).toHaveLength(2);
});
