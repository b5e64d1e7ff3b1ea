import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { commitAll, expectUserError, git, node, run, runBinary, runJson } from '../../support/command.js';
import { api, bare, conflicting, failure, operation, returning, TINY, to } from '../../support/contracts.js';
import { folder, ROOT } from '../../support/folder.js';
import { startEditor } from '../../support/lsp.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const SPECTRAL = path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js');
const WAIVER = { 'x-guardia-ignore': { 'guardia-error-body': 'A proxy sends it.' } };

/** A GET whose 404 is the shared response with no body. */
const using = (more, ref = 'responses/Empty') => ({ get: operation({ 404: to(ref) }, more) });
const sharing = (paths) => api(paths, { responses: { Empty: bare } });
const OLD = sharing({ '/old/{id}': using() });
const GROWN = sharing({ '/old/{id}': using(), '/fresh': using() });
const namesFresh = [{ message: expect.stringMatching(/ This finding is new for GET \/fresh 404\.$/) }];

async function recorded(files, settings = {}) {
  const where = folder({ ...files, [SETTINGS]: { baseline: 'baseline.json', ...settings } });
  expect((await run(where, '--update-baseline')).status).toBe(0);
  return where;
}

const entriesIn = (where) => JSON.parse(where.read('baseline.json')).contracts;

describe('a new usage of a baselined finding', () => {
  test('is named by the command, the language server and spectral lint', async () => {
    const where = await recorded({ 'api.json': OLD });
    where.write({ 'api.json': GROWN, '.spectral.json': { extends: [path.join(ROOT, 'dist/project.mjs')] } });
    expect(await runJson(where, '')).toMatchObject({ status: 1, findings: namesFresh });
    const stock = await node([SPECTRAL, 'lint', 'api.json', '-f', 'json', '-q'], { cwd: where.root });
    expect(JSON.parse(stock.stdout)).toMatchObject(namesFresh);
    const editor = await startEditor(where);
    expect(await editor.diagnostics('api.json')).toMatchObject([{ ...namesFresh[0], severity: 1 }]);
  });

  test('may be another status of the same operation', async () => {
    const where = await recorded({ 'api.json': OLD });
    const get = operation({ 404: to('responses/Empty'), 500: to('responses/Empty') });
    const { findings } = await runJson(where.write({ 'api.json': sharing({ '/old/{id}': { get } }) }), '');
    expect(findings).toMatchObject([{ message: expect.stringContaining('new for GET /old/{id} 500.') }]);
  });

  test('may be an operation of the same name in another contract', async () => {
    const contract = api({ '/health': using({}, 'shared.json#/Empty') });
    const where = await recorded({ 'a.json': contract, 'shared.json': { Empty: bare } });
    expect((await runJson(where.write({ 'b.json': contract }), '')).rules).toEqual(['error-body']);
  });

  test('passes an entry of an earlier release, until an update tightens it', async () => {
    const entry = { at: '/components/responses/Empty', rule: 'guardia-error-body' };
    const where = await recorded({ 'api.json': OLD });
    where.write({ 'baseline.json': { version: 1, contracts: { 'api.json': [entry] } }, 'api.json': GROWN });
    expect(await run(where, '')).toMatchObject({ status: 0, stdout: expect.stringContaining('to tighten them') });
    await run(where.write({ 'api.json': OLD }), '--update-baseline');
    expect((await run(where, '')).stdout).not.toContain('tighten');
    expect((await run(where.write({ 'api.json': GROWN }), '')).status).toBe(1);
  });
});

describe.each(['', 'review --base main'])('the gate "%s"', (command) => {
  const waived = sharing({ '/old/{id}': using(), '/fresh': using(WAIVER) });
  async function findings(before, after) {
    const where = await recorded({ 'api.json': before });
    git(where, 'init');
    commitAll(where);
    return (await runJson(where.write({ 'api.json': after }), command)).findings;
  }

  test.each([
    ['a new operation', OLD, GROWN, namesFresh],
    ["an operation that takes another's place", OLD, sharing({ '/fresh': using() }), namesFresh],
    ['a waiver that is removed', waived, GROWN, namesFresh],
    ['a new operation with a waiver', OLD, waived, []],
    ['a new order and a renamed parameter', GROWN, sharing({ '/fresh': using(), '/old/{key}': using() }), []],
  ])('on %s', async (_name, before, after, expected) => {
    expect(await findings(before, after)).toMatchObject(expected);
  });
});

test('review sees a new usage of a response that moved into components, and not the move', async () => {
  const where = folder({ 'api.json': api({ '/old/{id}': { get: operation({ 404: bare }) } }) });
  git(where, 'init');
  commitAll(where);
  const review = async (contract) => runJson(where.write({ 'api.json': contract }), 'review --base main api.json');
  expect((await review(OLD)).findings).toEqual([]);
  expect((await review(GROWN)).findings).toMatchObject(namesFresh);
});

describe('--prune-baseline', () => {
  test('removes a fixed usage, which then cannot come back', async () => {
    const where = await recorded({ 'api.json': GROWN });
    expect((await run(where.write({ 'api.json': OLD }), '')).stdout).toMatch(/--prune-baseline.*for GET \/fresh 404/s);
    expect(await run(where, '--prune-baseline')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Pruned 1/),
    });
    expect(entriesIn(where)['api.json']).toMatchObject([{ usages: ['GET /old/{id} 404'] }]);
    expect((await runJson(where.write({ 'api.json': GROWN }), '')).findings).toMatchObject(namesFresh);
  });

  test('accepts no new usage, and removes an entry that has none left', async () => {
    const where = await recorded({ 'api.json': OLD });
    where.write({ 'api.json': sharing({ '/fresh': using() }) });
    expect(await runJson(where, '--prune-baseline')).toMatchObject({ status: 1, rules: ['error-body'] });
    expect(entriesIn(where)).toEqual({});
  });

  test('does not create a baseline', async () => {
    const where = folder({ 'api.json': OLD });
    await expectUserError(where, 'api.json --baseline b.json --prune-baseline', /no such baseline/);
    await expectUserError(where, 'api.json --prune-baseline', /needs --baseline/);
  });
});

test('--fail-on-stale and its setting report a stale entry at its line, until it is pruned', async () => {
  const where = await recorded({ 'api.json': conflicting() });
  const failed = { status: 1, places: ['baseline.json:5 stale-baseline'] };
  expect(await runJson(where.write({ 'api.json': returning() }), '--fail-on-stale')).toMatchObject(failed);
  where.write({ [SETTINGS]: { baseline: 'baseline.json', failOnStale: true } });
  expect(await runJson(where, '')).toMatchObject(failed);
  for (const args of ['--no-fail-on-stale', '--prune-baseline', '']) expect((await run(where, args)).status).toBe(0);
  await expectUserError(where.write({ [SETTINGS]: { failOnStale: 'yes' } }), '', /must be true or false/);
});

test.each(['--prune-baseline', '--update-baseline', '--fail-on-stale'])(
  '%s keeps the entries of a contract that is not built or does not parse',
  async (flag) => {
    const where = await recorded({ 'api.yaml': TINY, 'built.json': OLD });
    const before = where.read('baseline.json');
    fs.rmSync(where.path('built.json'));
    const { rules, stderr } = await runJson(where.write({ 'api.yaml': `${TINY}a: [` }), `api.yaml ${flag}`);
    expect(rules).toEqual(['parser']);
    expect(stderr).toContain('keeps the entries of built.json');
    expect(where.read('baseline.json')).toBe(before);
  },
);

test("parallel runs keep each other's changes", async () => {
  const names = ['a.json', 'b.json', 'c.json', 'd.json'];
  const all = (contract) => Object.fromEntries(names.map((name) => [name, contract]));
  const where = folder(all(conflicting()));
  const inParallel = (flag) =>
    Promise.all(names.map((name) => runBinary(where, `${name} --baseline baseline.json ${flag}`)));
  await inParallel('--update-baseline');
  expect(Object.keys(entriesIn(where))).toEqual(names);
  where.write(all(returning({ 404: failure(404) })));
  await inParallel('--prune-baseline');
  expect(entriesIn(where)).toEqual({});
});

test('a baseline that is a dangling link is written through the link', async () => {
  const where = folder({ 'api.json': OLD });
  fs.symlinkSync('target.json', where.path('baseline.json'));
  await run(where, 'api.json --baseline baseline.json --update-baseline');
  expect(fs.readlinkSync(where.path('baseline.json'))).toBe('target.json');
  expect(where.read('target.json')).toContain('guardia-error-body');
});
