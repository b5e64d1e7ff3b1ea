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

const BODY = { error: 'error', fields: { code: 'string', text: 'string' }, code: 'code', message: 'text' };
const acme = (body = {}, more = {}) => ({ name: 'acme', extends: 'http', body: { ...BODY, ...body }, ...more });
const codes = (...names) => ({ codes: Object.fromEntries(names.map((name) => [name, {}])) });
const settings = (registry, preset = 'acme.json') => ({ 'guardia-oas-lint.yaml': { registry, preset } });
const breaks = async (where, args) => {
  const { status, stdout, stderr } = await run(where, `registry diff --fail-on-breaking -f json ${args ?? ''}`);
  expect(status, stderr).toBeLessThan(2);
  const found = JSON.parse(stdout).changes.flatMap(({ breaking, message }) => (breaking ? message : []));
  expect(status).toBe(found.length > 0 ? 1 : 0);
  return found;
};

describe('a change to the preset', () => {
  const files = { 'acme.json': acme(), 'errors.json': codes('one') };

  test.each([
    [{ error: 'fault' }, ['body.error from error to fault']],
    [{ code: 'id', fields: { ...BODY.fields, id: 'string' } }, ['body.code from code to id']],
    [{ mediaType: 'application/acme+json' }, ['body.mediaType set to application/acme+json']],
    [{ fields: { code: 'integer', text: 'string' } }, ['body.fields.code from string to integer']],
    [{ fields: { ...BODY.fields, id: 'string' }, mediaType: 'application/json' }, []],
  ])('%j', async (body, expected) => {
    const where = repository({ ...files, ...settings('errors.json') });
    where.write({
      'acme.json': acme(body),
      'errors.json': body.fields?.code === 'integer' ? codes('1') : codes('one'),
    });
    const found = (await breaks(where)).filter((text) => text.startsWith('Preset'));
    expect(found).toEqual(expected.map((text) => `Preset acme changed: ${text}`));
  });

  test('is breaking if it moves the detail, the link or the fields, or changes a constant', async () => {
    const body = (suffix) => ({
      detail: `d${suffix}`,
      docs: `l${suffix}`,
      fieldsAt: `f${suffix}`,
      constants: { domain: suffix },
    });
    const where = repository({ ...files, ...settings('errors.json'), 'acme.json': acme(body('1')) });
    const found = await breaks(where.write({ 'acme.json': acme(body('2')) }));
    const keys = found.map((text) => text.match(/body\.(\S+)/)[1]);
    expect(keys.sort()).toEqual(['constants.domain', 'detail', 'docs', 'fieldsAt']);
  });

  test('is listed, and passes, if only a rule is turned off', async () => {
    const where = repository({ ...files, ...settings('errors.json') });
    where.write({ 'acme.json': acme({}, { off: ['guardia-error-code-known'] }) });
    expect(await diff(where)).toContainEqual([false, expect.stringContaining('added to off'), []]);
  });

  test('is breaking when the settings name another one', async () => {
    const where = repository({ ...files, ...settings('errors.json') }).write(settings('errors.json', 'problem'));
    expect(await breaks(where)).toContain('Preset changed from acme to problem: body.code from code to type');
  });

  test('is seen when --preset names a renamed file', async () => {
    const where = repository(files).write({ 'acme.json': null, 'new.json': acme({ error: 'fault' }) });
    expect(await breaks(where, '--preset new.json --registry errors.json')).toHaveLength(1);
  });

  test.each([
    [settings('errors.json'), ''],
    [{}, '--preset acme.json --registry errors.json'],
  ])('breaks nothing together with the first registry: %#', async (more, args) => {
    expect(await breaks(repository({ 'README.md': 'Text.' }).write({ ...files, ...more }), args)).toEqual([]);
  });
});

describe('follows a move', () => {
  const [before, after] = [codes('one', 'gone'), codes('one')];
  const GONE = ['Code gone removed from the registry'];
  const linking = (link) => ({ 'api.json': api({}, { 'x-known-errors': link }) });
  const renamed = { 'old.json': null, 'new.json': after };

  test.each([
    ['--registry', { 'old.json': before }, renamed, '--registry new.json'],
    ['no entry kept', { 'old.json': codes('gone') }, renamed, '--registry new.json'],
    ['the default name', { 'old.json': before }, { 'old.json': null, 'known-errors.yaml': after }, ''],
    ['new settings', { 'old.json': before }, { ...renamed, ...settings('new.json', 'problem') }, ''],
    ['a page', { 'old.md': '## `one`\n\n## `gone`\n' }, { 'old.md': null, 'new.json': after }, '--registry new.json'],
    [
      'two files merged',
      { 'old.json': after, 'more.json': codes('two', 'gone') },
      { ...renamed, 'more.json': null, 'new.json': codes('one', 'two') },
      '--registry new.json',
    ],
    [
      'a folder among others',
      { 'a/pay/e.json': before, 'a/auth/e.json': codes('one', 'other') },
      { 'a/pay/e.json': null, 'a/auth/e.json': null, 'b/pay/e.json': after, 'b/auth/e.json': codes('one', 'other') },
      '--registry b/pay/e.json',
    ],
    [
      'x-known-errors',
      { 'old.json': before, ...linking({ $ref: 'old.json' }) },
      { ...renamed, ...linking({ $ref: 'new.json' }) },
      'api.json',
    ],
    [
      'x-known-errors, with the old file left behind',
      { 'old.json': before, ...linking({ $ref: 'old.json' }) },
      { 'new.json': after, ...linking({ $ref: 'new.json' }) },
      'api.json',
    ],
    ['out of the contract', linking(before), { 'new.json': after, ...linking({ $ref: 'new.json' }) }, 'api.json'],
  ])('%s', async (_name, files, change, args) => {
    expect(await breaks(repository(files).write(change), `--preset problem ${args}`)).toEqual(GONE);
  });

  test('made with git mv, staged or committed, and names the earlier file', async () => {
    const where = repository({ 'old.json': before });
    const args = '--base main --preset problem --registry new.json';
    git(where, 'checkout', '-b', 'change');
    git(where, 'mv', 'old.json', 'new.json');
    expect((await run(where, `registry diff ${args}`)).stdout).toMatch(/No changes.*registry is in old\.json/s);
    commitAll(where.write({ 'new.json': after }));
    expect(await breaks(where, args)).toEqual(GONE);
  });

  test('that deletes the settings', async () => {
    const where = repository({
      'known-errors.yaml': before,
      'more.json': codes('two'),
      ...settings(['known-errors.yaml', 'more.json'], 'problem'),
    });
    where.write({ 'guardia-oas-lint.yaml': null });
    expect(await breaks(where, '--preset problem')).toEqual(['Code two removed from the registry']);
  });

  test('or says that it cannot', async () => {
    const where = repository({ 'a.json': codes('a'), 'b.json': codes('b') });
    where.write({ 'a.json': null, 'b.json': null, 'new.json': after });
    await expectUserError(where, 'registry diff --preset problem --registry new.json', /replaces .\.json or .\.json/);
  });
});
