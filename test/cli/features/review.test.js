import fs from 'node:fs';
import path from 'node:path';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { commitAll, expectUserError, git, run, runJson } from '../../support/command.js';
import {
  api,
  bare,
  conflicting,
  errorItem,
  errorsOf,
  example,
  failure,
  jsonResponse,
  narrowed,
  operation,
  registry,
  returning,
  success,
  swagger,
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
      { 'api.yaml': returning({ 409: failure(409), 206: success() }) },
      { 'api.yaml': stringify(returning({ 409: failure(409), 201: success() })) },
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
      'api.yaml': returning({ 404: { $ref: 'gone.json' } }),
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
  const traced = returning({ 200: withHeaders(success(), 'X-Trace') });
  test.each([
    ['operation books', returning(), api({ '/books': { get: operation(), put: operation() } }), ['operation books']],
    ['a status', returning(), returning({ 404: failure(404) }), ['status 404']],
    ['a header', returning(), traced, ['header X-Trace']],
    [
      'a reason',
      returning({ 400: failure(400) }),
      returning({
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

  test('an edit to a shared component is reported once, with the operations that it affects', async () => {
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
      returning(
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
        'api.yaml': returning({}, flag ? {} : { 'x-known-errors': { $ref: 'errors.json' } }),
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

  test('an operation under x-ms-paths is no component, and a broken reference does not remove it', async () => {
    const contract = (item) => returning({}, { 'x-ms-paths': { '/books?op=find': item } });
    const before = contract({ get: operation({ 200: withHeaders(success(), 'X-A') }) });
    const { changes, summary } = await between(before, contract({ get: operation() }));
    expect([summary, changes[0].component]).toEqual([['! header X-A removed'], undefined]);
    expect((await between(before, contract({ $ref: 'gone.yaml' }))).changes).toEqual([]);
  });

  test('a new waiver is shown', async () => {
    const { summary } = await between(
      conflicting(),
      conflicting({ 'x-guardia-ignore': { 'guardia-status-method': 'Legacy.' } }),
    );
    expect(summary).toEqual(['waiver guardia-status-method added']);
  });
});

const GATE = `${REVIEW} --fail-on-breaking`;
const messagesOf = ({ changes }) => changes.map(({ breaking, message }) => `${breaking ? '! ' : ''}${message}`);

/** The gate reports exactly these changes, and fails if one of them is marked as breaking with "!". */
async function expectChanges(before, after, expected) {
  const result = await between(before, after, GATE);
  expect([messagesOf(result), result.rules]).toEqual([expected, []]);
  expect(result.status).toBe(expected.some((message) => message.startsWith('!')) ? 1 : 0);
}

describe('reasons and the registry', () => {
  const owning = (...reasons) => ({
    retry: 'after-fix',
    reasons: Object.fromEntries(reasons.map((name) => [name, { message: 'No.' }])),
  });
  const codes = (first, second) => registry({ ERR400_A: owning(...first), ERR400_B: owning(...second) });
  const declaring = (pairs, known) => {
    const examples = pairs.map((pair) => {
      const [letter, reason] = pair.split(' ');
      return [letter + reason, { value: example(400, { code: `ERR400_${letter}`, reason }) }];
    });
    const response = jsonResponse({ schema: errorsOf(), examples: Object.fromEntries(examples) });
    return returning({ 400: response }, { 'x-known-errors': known });
  };

  test.each([
    [['A X'], ['B X'], '! Reason X moved from ERR400_A to ERR400_B'],
    [['A X', 'B X'], ['B X'], '! Reason X removed from ERR400_A'],
    [['A X'], ['A X', 'B X'], 'Reason X added to ERR400_B'],
  ])('a response goes from %j to %j', async (before, after, expected) => {
    const contract = (pairs) => declaring(['A ONE', 'B TWO', ...pairs], codes(['ONE', 'X'], ['TWO', 'X']));
    await expectChanges(contract(before), contract(after), [expected]);
  });

  test('a move in the registry breaks, even if no response declares the reason', async () => {
    await expectChanges(
      declaring(['A ONE'], codes(['ONE', 'X'], ['TWO'])),
      declaring(['A ONE'], codes(['ONE'], ['TWO', 'X'])),
      ['! Reason X moved from ERR400_A to ERR400_B in the registry'],
    );
  });

  test.each(['', '--registry errors.json'])('a removed entry breaks only if it is in use %s', async (flag) => {
    const link = flag ? undefined : { $ref: 'errors.json' };
    // The waiver keeps a new finding from failing the review, so only the breaking change can fail it.
    const waiver = { 'x-guardia-ignore': { 'guardia-error-code-known': 'Legacy.' } };
    const where = repository(
      {
        'api.yaml': { ...declaring(['A ONE'], link), ...waiver },
        'other.yaml': returning({}, { 'x-known-errors': link }),
        'errors.json': codes(['ONE'], ['TWO']),
      },
      { 'errors.json': registry() },
    );
    const result = await review(where, `${GATE} ${flag}`);
    expect([result.status, result.findings]).toEqual([1, []]);
    expect(messagesOf(result)).toEqual([
      '! Code ERR400_A removed from the registry while still in use',
      '! Reason ONE of ERR400_A removed from the registry while still in use',
      'Code ERR400_B removed from the registry',
      'Reason TWO of ERR400_B removed from the registry',
    ]);
    expect(result.changes[1].operations).toMatchObject([{ method: 'GET', path: '/books', status: '400' }]);
  });

  test('an entry that only a shared enum names is in use', async () => {
    const Errors = errorsOf(errorItem({ reason: { type: 'string', enum: ['CRASHED', 'SORT_INVALID', 'X'] } }));
    const contract = (known) => returning({ 400: failure(400) }, { schemas: { Errors }, 'x-known-errors': known });
    const result = await between(contract(codes(['ONE', 'X'], ['TWO'])), contract(codes(['ONE'], ['TWO'])), GATE);
    expect(messagesOf(result)).toEqual(['! Reason X of ERR400_A removed from the registry while still in use']);
  });
});

describe('base paths', () => {
  const servers = (...urls) => urls.map((url) => (typeof url === 'string' ? { url } : url));
  const at = (path, ...urls) => api({ [path]: { get: operation() } }, { servers: servers(...urls) });
  const versioned = (version) => at('/a', { url: 'https://a.test/{version}', variables: { version } });
  const toV2 = ['! Base path changed from /v1 to /v2'];

  test.each([
    ['a new base path', at('/a', 'https://a.test/v1'), at('/a', 'https://a.test/v2'), toV2],
    ['a new host and base path', at('/a', 'https://a.test/v1'), at('/a', 'https://b.test/v2'), toV2],
    ['a dropped base path', at('/a', '/v1'), at('/a'), ['! Base path changed from /v1 to /']],
    ['a second base path', at('/a', '/v1'), at('/a', '/v2', '/v1'), ['Base path /v2 added']],
    ['one host of two', at('/a', '//a.test/v1', '//b.test/v1'), at('/a', '//a.test/v2', '//b.test/v1'), toV2],
    ["a variable's default", versioned({ default: 'v1' }), versioned({ default: 'v2' }), toV2],
    [
      "a variable's enum",
      versioned({ default: 'v2', enum: ['v1', 'v2'] }),
      versioned({ default: 'v2' }),
      ['! Base path /v1 removed'],
    ],
    [
      "an operation's servers",
      at('/a', '/v1'),
      api({ '/a': { get: operation({}, { servers: servers('/v2') }) } }, { servers: servers('/v1') }),
      toV2,
    ],
    [
      "a path item's servers",
      at('/a', '/v1'),
      api({ '/a': { get: operation(), servers: servers('/v2') } }, { servers: servers('/v1') }),
      toV2,
    ],
    ['basePath', swagger({}, {}, { basePath: '/v1' }), swagger({}, {}, { basePath: '/v2' }), toV2],
    ['a new host and a trailing slash', at('/a', 'http://a.test/v1'), at('/a', 'https://b.test/v1/'), []],
    ['a literal that becomes a variable', at('/a', 'https://a.test/v1'), versioned({ default: 'v1' }), []],
    ['a prefix that moves into servers', at('/v1/a'), at('/a', 'https://a.test/v1'), []],
    ['a prefix that moves out of servers', at('/a', '/api/v1'), at('/v1/a', '/api'), []],
    ['Swagger to OpenAPI 3', swagger({}, {}, { basePath: '/v1' }), at('/books', '/v1'), []],
  ])('%s', (_name, before, after, expected) => expectChanges(before, after, expected));

  test('a moved prefix keeps old findings old, and does not hide another change', async () => {
    const before = api({ '/v1/a': { get: operation({ 400: failure(400), 409: failure(409) }) } });
    const after = api({ '/a': { get: operation({ 409: failure(409) }) } }, { servers: servers('/v1') });
    expect(await between(before, after)).toMatchObject({ findings: [], summary: ['! status 400 removed'] });
  });
});

describe('headers', () => {
  const sending = (header, root) => returning({ 200: { ...success(), headers: { 'X-Left': header } } }, root);
  const typed = (type, more) => ({ schema: { type, ...more } });
  const integer = typed('integer');
  const list = (type) => typed('array', { items: { type } });
  const retyped = (from, to) => `Header X-Left changed type from ${from} to ${to}`;

  test.each([
    [{ ...integer, required: true }, integer, ['! Header X-Left became optional']],
    [integer, { ...integer, required: true }, ['Header X-Left became required']],
    [integer, { ...integer, required: false }, []],
    [integer, typed('string'), [`! ${retyped('integer', 'string')}`]],
    [integer, typed('number'), [`! ${retyped('integer', 'number')}`]],
    [typed('number'), integer, [retyped('number', 'integer')]],
    [integer, { schema: {} }, [`! ${retyped('integer', 'any')}`]],
    [
      integer,
      { schema: { oneOf: [integer.schema, { type: 'string' }] } },
      [`! ${retyped('integer', 'integer or string')}`],
    ],
    [list('integer'), list('string'), [`! ${retyped('array of integer', 'array of string')}`]],
    [integer, { content: { 'text/plain': typed('string') } }, [`! ${retyped('integer', 'string')}`]],
    [integer, { schema: { allOf: [integer.schema] } }, []],
  ])('%j becomes %j', (before, after, expected) => expectChanges(sending(before), sending(after), expected));

  test('a Swagger header has its type on itself', async () => {
    const contract = (type) =>
      swagger({ 200: { ...bare, schema: { type: 'object' }, headers: { 'X-Left': { type } } } });
    await expectChanges(contract('integer'), contract('string'), [`! ${retyped('integer', 'string')}`]);
  });

  test('an edit to a shared header or schema names that component', async () => {
    const contract = (required, type) =>
      sending(to('headers/Left'), {
        schemas: { Count: { type } },
        components: { headers: { Left: { required, schema: to('schemas/Count') } } },
      });
    const { changes } = await between(contract(true, 'integer'), contract(false, 'string'));
    expect(changes.map(({ component }) => component)).toEqual([
      'api.yaml#/components/headers/Left',
      'api.yaml#/components/schemas/Count',
    ]);
  });

  test('a broken reference says nothing about the header', async () => {
    const { changes, rules } = await between(sending({ ...integer, required: true }), sending(to('headers/Gone')));
    expect([changes, rules]).toEqual([[], ['invalid-ref']]);
  });
});

describe('a breaking change that does not fail the review', () => {
  const moved = () =>
    repository(
      { 'api.yaml': returning({}, { servers: [{ url: '/v1' }] }) },
      { 'api.yaml': returning({}, { servers: [{ url: '/v2' }] }) },
    );

  test.each([
    ['codeframe', /^⚠ No new findings and 1 breaking change/m],
    ['github-actions', /^⚠ No new findings and 1 breaking change/m],
    ['markdown', /^## ⚠️ API review passed/],
    ['html', /<b>⚠ Passed<\/b>/],
  ])('has no check mark in %s', async (format, verdict) => {
    const { status, stdout } = await run(moved(), `${REVIEW} -f ${format}`);
    expect(status).toBe(0);
    expect(stdout).toMatch(verdict);
    expect(stdout).toContain('Base path changed from /v1 to /v2');
  });

  test.each(['junit', 'sarif', 'stylish'])('is named on stderr beside %s', async (format) => {
    const { stderr } = await run(moved(), `${REVIEW} -f ${format}`);
    expect(stderr).toContain('Breaking change: Base path changed from /v1 to /v2 (GET /books)');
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
  test('starts with the result, keeps markup as text, and fits a GitHub comment', async () => {
    const paths = Object.fromEntries(
      Array.from({ length: 1500 }, (_, index) => [`/<b>|${index}`, { get: { responses: { 200: success() } } }]),
    );
    const { stdout } = await run(
      repository({ 'api.yaml': returning() }, { 'api.yaml': api(paths) }),
      `${REVIEW} -f markdown`,
    );
    expect(stdout).toMatch(
      /^## ❌ API review failed: 1,500 new findings.*more did not fit.*Breaking changes \(1\).*GET \/books/s,
    );
    expect(Buffer.byteLength(stdout)).toBeLessThan(65_536);
    expect(marked.parse(stdout)).not.toContain('<b>');
  });
});

describe('is rejected', () => {
  test('outside a repository', async () => {
    await expectUserError(folder({ 'api.yaml': TINY }), REVIEW, /needs a git repository/);
  });

  test.each(['nope', '--output=written', '-h'])('with the ref %s', async (ref) => {
    const where = repository({ 'api.yaml': TINY });
    await expectUserError(where, ['review', `--base=${ref}`, '.'], /is not a branch, tag or commit.*fetch/);
    expect(fs.readdirSync(where.root)).toEqual(['.git', 'api.yaml']);
  });

  test('in a shallow clone', async () => {
    const origin = repository({ 'api.yaml': TINY });
    commitAll(origin.write({ more: '' }));
    const clone = folder();
    git(clone, 'clone', '--depth=1', '--no-single-branch', `file://${origin.root}`, '.');
    await expectUserError(clone, 'review --base origin/main .', /shallow.*fetch-depth: 0/);
  });

  test('for a path that neither side has', async () => {
    await expectUserError(repository({ 'api.yaml': TINY }), 'review --base main apo.yaml', /apo\.yaml.*no such file/);
  });
});
