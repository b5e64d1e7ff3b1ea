import path from 'node:path';
import { expect, test } from 'vitest';
import { commitAll, expectUserError, git, run, runJson } from '../../support/command.js';
import { errorsOf, example, jsonResponse, returning } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const NAME = 'guardia-oas-lint.yaml';
const unlinked = ({ 'x-known-errors': _, ...contract }) => contract;
const NOT_FOUND = jsonResponse({ schema: errorsOf(), example: example(404, { reason: 'BOOK_NOT_FOUND' }) });
const BOOKS = unlinked(returning({ 404: NOT_FOUND }));
const SHELVES = { ...BOOKS, info: { title: 'Shelves' }, paths: { '/shelves': Object.values(BOOKS.paths)[0] } };
const REGISTRY = withNotFound({ BOOK_NOT_FOUND: { message: 'Gone.' } });
const FILES = {
  [NAME]: 'contracts: [books.json, shelves.json]\nregistry: errors.json',
  'books.json': BOOKS,
  'shelves.json': SHELVES,
  'errors.json': REGISTRY,
};

function withNotFound(reasons) {
  const registry = returning()['x-known-errors'];
  return { ...registry, codes: { ...registry.codes, ERR404_NOT_FOUND: { reasons } } };
}

function committed(files) {
  const where = folder(files);
  git(where, 'init');
  commitAll(where);
  return where;
}

async function review(where, args) {
  const { status, changes, rules, stdout } = await runJson(where, `review --fail-on-breaking ${args}`);
  return {
    status,
    changes: changes.map(({ kind, action }) => `${kind} ${action}`),
    rules: [...new Set(rules)],
    uncompared: JSON.parse(stdout).uncompared.map(({ file }) => path.relative(where.root, file)),
  };
}

const PASS = { status: 0, changes: [], rules: [], uncompared: [] };
const ONE_LEFT = 'contracts: [books.json]\nregistry: errors.json';
const MOVED = { [NAME]: 'contracts: [books.json, shelves.json]\nregistry: api/known.json', 'errors.json': null };

test.each([
  [
    'a contract is deleted with its entry',
    { [NAME]: ONE_LEFT, 'shelves.json': null },
    { status: 1, changes: ['contract removed', 'operation removed'] },
  ],
  ['a contract only loses its entry', { [NAME]: ONE_LEFT }, { uncompared: ['shelves.json'] }],
  [
    'a contract is excluded',
    { [NAME]: 'contracts: [., "!shelves.json"]\nregistry: errors.json' },
    { uncompared: ['shelves.json'] },
  ],
  ['a glob takes the place of the names', { [NAME]: 'contracts: ["*.json"]\nregistry: errors.json' }, {}],
  ['the registry moves', { ...MOVED, 'api/known.json': REGISTRY }, {}],
  [
    'the registry moves, and a retry condition changes',
    { ...MOVED, 'api/known.json': withNotFound({ BOOK_NOT_FOUND: { message: 'Gone.', retry: 'never' } }) },
    { status: 1, changes: ['retry changed'] },
  ],
  [
    'the registry moves, and loses a reason that is in use',
    { ...MOVED, 'api/known.json': withNotFound({}) },
    { status: 1, changes: ['registry removed'], rules: ['error-reason-known'] },
  ],
])('%s', async (_, change, outcome) => {
  const where = committed(FILES).write(change);
  expect(await review(where, '--base HEAD')).toEqual({ ...PASS, ...outcome });
  expect(await review(where, `--base-dir ${folder(FILES).root}`)).toEqual({ ...PASS, ...outcome });
});

test('a contract that is named is the only one compared', async () => {
  const where = committed(FILES).write({ [NAME]: ONE_LEFT, 'shelves.json': null });
  expect(await review(where, '--base HEAD books.json')).toEqual(PASS);
});

test('settings that are broken in the base are named, and do not block their repair', async () => {
  const where = committed({ ...FILES, [NAME]: 'contract: [books.json]' }).write(FILES);
  expect(await review(where, '--base HEAD')).toEqual({ ...PASS, uncompared: [NAME] });
});

test("with no arguments, the base is the default branch, and the remote's comes first", async () => {
  const origin = committed(FILES);
  git(origin, 'switch', '--create', 'trunk');
  expect((await run(origin, 'review')).stdout).toContain('the merge base with main.');
  const clone = folder();
  git(clone, 'clone', origin.root, '.');
  commitAll(clone.write({ 'books.json': unlinked(returning()) }));
  expect(await run(clone, 'review --fail-on-breaking')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('the merge base with origin/trunk.'),
  });
  git(origin, 'branch', '--delete', 'main');
  await expectUserError(origin, 'review', /needs --base <ref>.*no default branch/);
});

test("in a service's folder, a whole checkout is rejected as the base, with the folder to name", async () => {
  const where = committed(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`shop/${name}`, text])));
  const base = folder();
  git(where, 'worktree', 'add', '--detach', base.root);
  const service = { root: where.write({ [`shop/${NAME}`]: ONE_LEFT, 'shop/shelves.json': null }).path('shop') };
  const { status, stderr } = await run(service, `review --base-dir ${base.root}`);
  expect(status).toBe(2);
  expect((await review(service, /Use (--base-dir .*)/.exec(stderr)[1])).changes).toContain('contract removed');
});
