import { describe, expect, test } from 'vitest';
import { commitAll, expectUserError, git, run, runJson } from '../../../support/command.js';
import { api, failure, operation, registry } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const CODE = 'ERR404_NOT_FOUND';
const message = 'There is no such book.';
const errors = (book, more = {}, code = {}) =>
  registry({
    [CODE]: {
      ...code,
      reasons: { ...(book && { NO_BOOK: { message, ...book } }), NO_SHELF: { message, retry: 'never' }, ...more },
    },
  });
const using = (reason) => ({ get: operation({ 404: failure(404, { reason }) }) });
const contract = (paths) => api(paths, { 'x-known-errors': undefined });
const API = contract({ '/books': using('NO_BOOK'), '/shelves': using('NO_SHELF') });
const SETTINGS = { 'guardia-oas-lint.yaml': 'registry: [errors.json]\n' };
const brief = ({ breaking, message, operations }) => [breaking, message, operations.map(({ path }) => path)];

function repository(files) {
  const where = folder(files);
  git(where, 'init');
  commitAll(where);
  return where;
}

async function diff(where, args = '') {
  const { status, stdout, stderr } = await run(where, `registry diff --fail-on-breaking -f json ${args}`);
  expect(stderr).toBe('');
  const { changes } = JSON.parse(stdout);
  expect(status).toBe(changes.some(({ breaking }) => breaking) ? 1 : 0);
  return changes.map(brief);
}

describe('registry diff and review report the same change', () => {
  const NAME = `NO_BOOK under ${CODE}`;
  test.each([
    [errors({ retry: 'backoff' }), true, `Retry of ${NAME} changed from after-fix to backoff`],
    [errors({}, {}, { retry: 'backoff' }), true, `Retry of ${CODE} changed from after-fix to backoff`],
    [errors({ replacedBy: 'NO_SHELF' }), false, `Reason NO_BOOK of ${CODE} deprecated and replaced by NO_SHELF`],
    [errors({ deprecated: 'Gone.' }), false, `Reason NO_BOOK of ${CODE} deprecated: "Gone."`],
    [errors({ message: 'No\nbook.' }), false, `Message of ${NAME} changed to "No\\u000abook."`],
    [errors({ message: { en: message, pt: 'Não há.' } }), false, `Message of ${NAME} in pt set to "Não há."`],
    [errors({ owner: 'books' }), false, `Owner of ${NAME} set to "books"`],
    [errors(undefined), true, `Reason NO_BOOK of ${CODE} removed from the registry while still in use`],
  ])('%#: $2', async (after, breaking, text) => {
    const where = repository({ ...SETTINGS, 'api.json': API, 'errors.json': errors({}) });
    where.write({ 'errors.json': after });
    const expected = [[breaking, text, ['/books']]];
    expect(await diff(where)).toEqual(expected);
    expect((await runJson(where, 'review')).changes.map(brief)).toEqual(expected);
  });
});

describe('a removal', () => {
  const removed = `Reason NO_BOOK of ${CODE} removed from the registry`;
  const files = (book) => ({
    ...SETTINGS,
    'errors.json': errors(book),
    'api.json': contract({ '/shelves': using('NO_SHELF') }),
  });

  test('is breaking if the entry was not deprecated, though not for review', async () => {
    const where = repository(files({})).write({ 'errors.json': errors(undefined) });
    expect(await diff(where)).toEqual([[true, removed, []]]);
    expect((await runJson(where, 'review')).changes.map(brief)).toEqual([[false, removed, []]]);
  });

  test('of a deprecated entry is breaking only while a contract uses it', async () => {
    const where = repository(files({ deprecated: true })).write({ 'errors.json': errors(undefined) });
    expect(await diff(where)).toEqual([[false, removed, []]]);
    where.write({ 'late.json': API });
    const { status, stdout } = await run(where, 'registry diff --fail-on-breaking');
    expect(status).toBe(1);
    expect(stdout).toContain(`- GET /books 404 (late.json): ${removed} while still in use`);
  });
});

test.each([
  ['{ status: 503 }', '{ status: [503, 429] }', true, 'Status of busy changed from 503 to 429 or 503'],
  ['{}', '{ status: 503 }', false, 'Status of busy changed from any to 503'],
  ['{ retry: backoff }', '{}', true, 'Retry of busy removed (it was backoff)'],
  ['{}', '{ retry: backoff }', false, 'Retry of busy set to backoff'],
  ['{ deprecated: true }', '{}', false, 'Code busy is no longer deprecated'],
  ['{ x-tier: [1] }', '{ x-tier: [2] }', false, 'x-tier of busy changed to "[2]"'],
])('--from compares %s with %s, without git or settings', async (before, after, breaking, text) => {
  const where = folder({ 'old.yaml': `codes: { busy: ${before} }`, 'known-errors.yaml': `codes: { busy: ${after} }` });
  expect(await diff(where, '--preset problem --registry known-errors.yaml --from old.yaml')).toEqual([
    [breaking, text, []],
  ]);
});

test("reads the files that the base's settings named", async () => {
  const where = repository({ ...SETTINGS, 'errors.json': errors({}) });
  where.write({ 'errors.json': null, 'new.json': errors(undefined), 'guardia-oas-lint.yaml': 'registry: new.json\n' });
  expect(await diff(where)).toEqual([[true, expect.stringContaining('NO_BOOK'), []]]);
});

test('finds the registry that a contract links', async () => {
  const where = repository({
    'api.json': { ...API, 'x-known-errors': { $ref: 'errors.json' } },
    'errors.json': errors({}),
  });
  where.write({ 'errors.json': errors(undefined) });
  expect(await diff(where, 'api.json')).toEqual([[true, expect.stringContaining('still in use'), ['/books']]]);
});

test('says so if the base has no registry', async () => {
  const where = repository({}).write({ 'known-errors.yaml': errors({}) });
  const { status, stdout } = await run(where, 'registry diff --fail-on-breaking');
  expect(status).toBe(0);
  expect(stdout).toContain('which has no known-errors.yaml');
});

test("Markdown keeps the registry's text as text", async () => {
  const where = folder({ 'old.json': errors({}), 'known-errors.yaml': errors({ message: '<b>a|b</b>' }) });
  const { stdout } = await run(where, 'registry diff --from old.json -f markdown');
  expect(stdout).toMatch(/^## ✅ Registry: No breaking changes and 1 other change\./);
  expect(stdout).not.toMatch(/<b>|a\|b/);
});

test('what cannot be compared is an error, not a pass', async () => {
  const files = { ...SETTINGS, 'errors.json': errors({}) };
  await expectUserError(folder(), 'registry diff', /name a registry with --registry/);
  await expectUserError(folder(files), 'registry diff', /registry diff needs a git repository.*--from/);
  await expectUserError(folder(files), 'registry diff --from missing.yaml', /missing\.yaml/);
  await expectUserError(repository(files), 'registry diff missing.json', /missing\.json/);
  await expectUserError(repository({ ...files, '.gitignore': 'errors.json' }), 'registry diff', /earlier version/);
  await expectUserError(
    repository({ ...files, 'errors.json': { codes: 1 } }).write(files),
    'registry diff',
    /cannot read the registry of/,
  );
});
