import fs from 'node:fs';
import path from 'node:path';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { commitAll, expectRefusal, git, run, runJson } from '../../support/command.js';
import {
  answering,
  api,
  bare,
  conflicting,
  errorsOf,
  example,
  failure,
  jsonResponse,
  narrowed,
  operation,
  registry,
  success,
  TINY,
  to,
  withHeaders,
} from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const REVIEW = 'review --base main .';

/** A repository whose `main` has `base`, with `edits` in the working tree of a branch. */
function repository(base, edits = {}) {
  const where = folder(base);
  git(where, 'init');
  commitAll(where);
  git(where, 'switch', '--create', 'topic');
  return where.write(edits);
}

async function review(where, args = REVIEW) {
  const result = await runJson(where, args);
  return {
    ...result,
    summary: result.changes.map(
      ({ kind, action, subject, breaking }) => `${breaking ? '! ' : ''}${kind} ${path.basename(subject)} ${action}`,
    ),
  };
}

const between = (before, after, args) => review(repository({ 'api.yaml': before }, { 'api.yaml': after }), args);

describe('findings', () => {
  test('new ones fail, old ones stay out though their lines move, and fixed ones are counted', async () => {
    const where = repository(
      { 'api.yaml': answering({ 409: failure(409), 206: success() }) },
      { 'api.yaml': stringify(answering({ 409: failure(409), 201: success() })) },
    );
    const { status, findings } = await review(where);
    expect([status, findings.map(({ path }) => path.at(-1))]).toEqual([1, ['201']]);
    expect((await run(where, REVIEW)).stdout).toMatch(
      /✖ 1 new finding \(1 error\), 1 breaking change, 1 other change and 1 finding fixed\./,
    );
    expect((await run(where, `${REVIEW} -f github-actions`)).stdout).toMatch(
      /^::error .*::api\.yaml:\d+:\d+ guardia-.*201.*\nBreaking change: .*206.*\n(?:[^:].*\n)+✖ 1 new finding \(1 error\), 1 breaking change.*\n$/,
    );
  });

  test("the base is the merge base, with that commit's referenced files, and the tree is not touched", async () => {
    const where = repository({
      'api.yaml': answering({ 404: { $ref: 'gone.json' } }),
      'gone.json': jsonResponse({ schema: errorsOf(), example: example(404) }),
    });
    git(where, 'switch', 'main');
    commitAll(where.write({ 'gone.json': bare }));
    git(where, 'switch', 'topic');
    const before = git(where.write({ 'gone.json': bare }), 'status', '--porcelain');
    expect((await review(where)).places).toEqual(['gone.json:1 error-body']);
    expect(git(where, 'status', '--porcelain')).toBe(before);
  });

  test('a contract that stops parsing fails, and has lost nothing', async () => {
    expect(await between(TINY, `${TINY}a: [`)).toMatchObject({ status: 1, rules: ['parser'], changes: [] });
  });
});

describe('changes', () => {
  const traced = answering({ 200: withHeaders(success(), 'X-Trace') });
  test.each([
    ['operation books', answering(), api({ '/books': { get: operation(), put: operation() } }), ['operation books']],
    ['a status', answering(), answering({ 404: failure(404) }), ['status 404']],
    ['a header', answering(), traced, ['header X-Trace']],
    [
      'a reason',
      answering({ 400: failure(400) }),
      answering({
        400: jsonResponse({
          schema: narrowed({ reason: { enum: ['SORT_INVALID', 'ORDER_BY_INVALID'] } }),
          example: example(400),
        }),
      }),
      ['reason ORDER_BY_INVALID'],
    ],
  ])('%s may come, and breaks when it goes', async (_name, less, more, [what]) => {
    expect(await between(less, more, `${REVIEW} --fail-on-breaking`)).toMatchObject({
      status: 0,
      summary: [`${what} added`],
    });
    expect(await between(more, less)).toMatchObject({ status: 0, summary: [`! ${what} removed`] });
    expect((await between(more, less, `${REVIEW} --fail-on-breaking`)).status).toBe(1);
  });

  test('a renamed parameter, text moved into components, letter case and reformatting are none', async () => {
    const faulty = failure(404, { reason: 'NOPE' });
    const before = api({ '/a/{id}': { get: operation({ 404: withHeaders(faulty, 'X-A'), 409: failure(409) }) } });
    const after = api(
      { '/a/{key}': { get: operation({ 404: to('responses/Gone'), 409: failure(409) }) } },
      { responses: { Gone: withHeaders(faulty, 'x-a') } },
    );
    expect(await between(before, stringify(after))).toMatchObject({ status: 0, findings: [], changes: [] });
  });

  test('an edit to a shared component stands once, with what it reaches', async () => {
    const shared = operation({ 404: to('responses/Gone') });
    const contract = (Gone) => api({ '/a': { get: shared, put: shared } }, { responses: { Gone } });
    const { changes } = await between(contract(withHeaders(failure(404), 'X-A')), contract(failure(404)));
    expect(changes).toMatchObject([
      {
        kind: 'header',
        breaking: true,
        component: 'api.yaml#/components/responses/Gone',
        operations: [{ method: 'GET' }, { method: 'PUT' }],
      },
    ]);
  });

  test('pointing at another component is an edit to the operation', async () => {
    const contract = (name) =>
      answering(
        { 404: to(`responses/${name}`) },
        { responses: { A: withHeaders(failure(404), 'X-A'), B: failure(404) } },
      );
    const { changes, summary } = await between(contract('A'), contract('B'));
    expect([summary, changes[0].component]).toEqual([['! header X-A removed'], undefined]);
  });

  test.each(['', '--registry errors.json'])('registry entries and retry conditions are compared %s', async (flag) => {
    const own = (retry, reason) => registry({ ERR410_GONE: { retry, reasons: { [reason]: { message: 'Gone.' } } } });
    const where = repository(
      {
        'api.yaml': answering({}, flag ? {} : { 'x-known-errors': { $ref: 'errors.json' } }),
        'errors.json': own('never', 'SOLD'),
      },
      { 'errors.json': own('backoff', 'LOST') },
    );
    expect((await review(where, `${REVIEW} ${flag}`)).summary).toEqual([
      '! retry ERR410_GONE changed',
      'registry LOST added',
      'registry SOLD removed',
    ]);
  });

  test('a waiver above a shared callback adds and removes no operation', async () => {
    const host = (more) => operation({}, { callbacks: { done: to('callbacks/Done') }, ...more });
    const components = { callbacks: { Done: { '{$url}': { post: { responses: { 200: bare } } } } } };
    const contract = (more) => api({ '/a': { get: host(more), put: host() } }, { components });
    const waived = contract({ 'x-guardia-ignore': { 'guardia-status-method': 'Legacy.' } });
    expect((await between(waived, contract())).summary).toEqual([]);
    expect((await between(contract(), waived)).summary).toEqual(['waiver guardia-status-method added']);
  });

  test('a new waiver is shown', async () => {
    const { summary } = await between(
      conflicting(),
      conflicting({ 'x-guardia-ignore': { 'guardia-status-method': 'Legacy.' } }),
    );
    expect(summary).toEqual(['waiver guardia-status-method added']);
  });
});

describe('contracts', () => {
  test('a new one has only new findings', async () => {
    expect(await review(repository({ keep: '' }, { 'api.yaml': TINY }))).toMatchObject({
      status: 1,
      rules: ['errors-documented'],
      summary: ['contract api.yaml added', 'operation books added'],
    });
  });

  test.each(['.', 'api.yaml', '*.yaml'])('a deleted one breaks, named as %s', async (argument) => {
    const { summary } = await review(
      repository({ 'api.yaml': TINY }, { 'api.yaml': null }),
      `review --base main ${argument}`,
    );
    expect(summary).toEqual(['! contract api.yaml removed', '! operation books removed']);
  });

  test.each(['.', 'v1/new.yaml'])('a renamed one keeps its old findings out, named as %s', async (argument) => {
    const where = repository({ 'api.yaml': TINY }, { 'api.yaml': null, 'v1/new.yaml': TINY });
    expect(await review(where, `review --base main ${argument}`)).toMatchObject({
      status: 0,
      summary: ['contract new.yaml changed'],
    });
  });
});

describe('markdown', () => {
  test('leads with the verdict, keeps markup as text, and fits a GitHub comment', async () => {
    const paths = Object.fromEntries(
      Array.from({ length: 1500 }, (_, index) => [`/<b>|${index}`, { get: { responses: { 200: success() } } }]),
    );
    const { stdout } = await run(
      repository({ 'api.yaml': answering() }, { 'api.yaml': api(paths) }),
      `${REVIEW} -f markdown`,
    );
    expect(stdout).toMatch(
      /^## ❌ API review failed: 1,500 new findings.*more did not fit.*Breaking changes \(1\).*GET \/books/s,
    );
    expect(Buffer.byteLength(stdout)).toBeLessThan(65_536);
    expect(marked.parse(stdout)).not.toContain('<b>');
  });
});

describe('is refused', () => {
  test('outside a repository', async () => {
    await expectRefusal(folder({ 'api.yaml': TINY }), REVIEW, /needs a git repository/);
  });

  test.each(['nope', '--output=written', '-h'])('with the ref %s', async (ref) => {
    const where = repository({ 'api.yaml': TINY });
    await expectRefusal(where, ['review', `--base=${ref}`, '.'], /is not a branch, tag or commit.*fetch/);
    expect(fs.readdirSync(where.root)).toEqual(['.git', 'api.yaml']);
  });

  test('in a shallow clone', async () => {
    const origin = repository({ 'api.yaml': TINY });
    commitAll(origin.write({ more: '' }));
    const clone = folder();
    git(clone, 'clone', '--depth=1', '--no-single-branch', `file://${origin.root}`, '.');
    await expectRefusal(clone, 'review --base origin/main .', /shallow.*fetch-depth: 0/);
  });

  test('for a path that neither side has', async () => {
    await expectRefusal(repository({ 'api.yaml': TINY }), 'review --base main apo.yaml', /apo\.yaml.*no such file/);
  });
});
