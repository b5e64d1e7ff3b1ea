import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commitAll, expectUserError, git, run, runJson } from '../../support/command.js';
import { bare, returning, TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const missingIn = (...files) => files.map((file) => `${file}:6 errors-documented`);

describe.each([true, false])('in a repository: %s', (isRepository) => {
  function linked(files, links) {
    const where = folder(files);
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, where.path(link));
    if (isRepository) git(where, 'init');
    return where;
  }

  test.each(['a', 'a/**/*.yaml'])('%s follows links to files and folders', async (argument) => {
    const files = { 'a/own.yaml': TINY, 'b/one.yaml': TINY, 'c/two.yaml': TINY };
    const where = linked(files, { 'a/one.yaml': '../b/one.yaml', 'a/c': '../c', 'c/back': '../a', 'a/self': '.' });
    expect((await runJson(where, argument)).places).toEqual(missingIn('a/c/two.yaml', 'a/one.yaml', 'a/own.yaml'));
  });

  test.each(['.', '**/*.yaml', 'latest v1'])('%s lints a contract once, by its real name', async (args) => {
    const where = linked({ 'v1/api.yaml': TINY }, { 'api.yaml': 'v1/api.yaml', latest: 'v1' });
    expect((await runJson(where, args)).places).toEqual(missingIn('v1/api.yaml'));
  });

  test('an ignored link is not followed, and a link into an ignored folder is', async () => {
    const files = { 'build/a/api.yaml': TINY, 'build/b/api.yaml': TINY, '.gitignore': '/build\n/out\n' };
    expect((await runJson(linked(files, { specs: 'build/a', out: 'build/b' }), '.')).places).toEqual(
      missingIn('specs/api.yaml'),
    );
  });

  test('references are found beside the link, or else beside the real file', async () => {
    const api = returning({ 404: { $ref: './gone.yaml' } });
    const where = linked({ 'v1/api.yaml': api, 'v1/gone.yaml': bare }, { 'api.yaml': 'v1/api.yaml' });
    expect((await runJson(where, 'api.yaml')).places).toEqual(['v1/gone.yaml:1 error-body']);
    expect((await runJson(where.write({ 'gone.yaml': bare }), 'api.yaml')).places).toEqual(['gone.yaml:1 error-body']);
  });

  test.each(['.', '*.yaml', 'b.yaml'])('%s rejects a contract that is a dangling link', async (argument) => {
    const where = linked({ 'a.yaml': TINY }, { 'b.yaml': 'gone.yaml' });
    await expectUserError(where, argument, /b\.yaml: it is a symbolic link to gone\.yaml/);
  });

  test('other dangling links are said, unless a pattern leaves them out', async () => {
    const where = linked({ 'a.yaml': returning() }, { 'b.yaml': 'b.yaml', specs: 'gone', '.#a.yaml': 'lock' });
    const { status, stderr } = await run(where, '. !b.yaml');
    expect(status).toBe(0);
    expect(stderr).toMatch(/^[^\n]*skipped specs: it is a symbolic link to gone[^\n]*\n$/);
  });
});

test('a review compares the files beside the real contract', async () => {
  const where = folder({ 'v1/api.yaml': returning({ 404: { $ref: './gone.yaml' } }), 'v1/gone.yaml': bare });
  fs.symlinkSync('v1/api.yaml', where.path('api.yaml'));
  git(where, 'init');
  commitAll(where);
  const { status, stdout } = await run(where, 'review --base main api.yaml');
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.not.stringContaining('Not compared') });
});
