import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { expectUserError, run } from '../../../support/command.js';
import {
  api,
  bare,
  errorItem,
  errorsOf,
  example,
  failure,
  jsonResponse,
  operation,
  registry,
  returning,
  swagger,
  to,
} from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';
import { entry, har, logLine, served } from '../../../support/recorded.js';
import { projectOf, STANDARDS } from '../../../support/standards.js';

const root = { ...served, 'x-known-errors': undefined };
const REASONS = {
  NO_BOOK: { message: 'No such book.' },
  NO_SHELF: { message: 'No such shelf.' },
  OLD: { message: 'It is gone.', deprecated: true },
  UNWRITTEN: { message: 'TODO: write it.' },
};
const missing = (reason = 'NO_BOOK', message = 'No book for ana@example.com.') => example(404, { reason, message });
const project = (contract, ...entries) =>
  folder({
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], registry: ['errors.yaml'] },
    'api.yaml': contract,
    'errors.yaml': registry({ ERR404_NOT_FOUND: { reasons: REASONS } }),
    'run.har': har(entries),
  });
const responsesOf = (where, path = '/books') => parse(where.read('api.yaml')).paths[path].get.responses;
const examplesOf = (response) => response.content['application/json'].examples;
const FIX = 'traffic run.har --fix';

/** Fixes, and checks that the traffic and the contract then pass, and that a second run changes nothing. */
async function expectFixed(where, command = FIX) {
  const { status, stdout, stderr } = await run(where, command);
  expect(status, stdout + stderr).toBe(0);
  const text = where.read('api.yaml');
  expect(text).not.toContain('ana@');
  expect((await run(where, command)).stdout).toContain('Added nothing');
  expect(where.read('api.yaml')).toBe(text);
  const linted = await run(where, []);
  expect(linted.status, linted.stdout).toBe(0);
  return stdout;
}

async function expectUnchanged(where, text) {
  const before = where.read('api.yaml');
  const { status, stdout } = await run(where, FIX);
  expect([status, where.read('api.yaml')]).toEqual([1, before]);
  expect(stdout).toContain(text);
}

describe('traffic --fix', () => {
  test("adds a status with its headers and only the errors seen, with the registry's messages", async () => {
    const limited = entry('GET /books', 429, example(429), { headers: { 'Retry-After': '7' } });
    const where = project(returning({}, root), entry('GET /books', 404, missing()), limited);
    const dry = await run(where, 'traffic run.har --fix-dry-run');
    expect([dry.status, responsesOf(where)[404]]).toEqual([1, undefined]);
    expect(dry.stdout).toMatch(/^\+.*NO_BOOK/m);

    expect(await expectFixed(where)).toContain('Added 2 statuses and 2 errors to api.yaml.');
    expect(examplesOf(responsesOf(where)[404])).toEqual({ NO_BOOK: { value: missing('NO_BOOK', 'No such book.') } });
    expect(responsesOf(where)[429].headers).toHaveProperty('Retry-After');
  });

  const twoPaths = (response, more) =>
    api({ '/b': { get: operation({ 404: response }) }, '/books': { get: operation({ 404: response }) } }, more);
  test.each([
    ['a $ref', twoPaths(to('responses/Missing'), { ...root, responses: { Missing: failure(404) } })],
    ['a YAML alias', stringify(twoPaths(failure(404), root))],
  ])('leaves alone the other operation that shares the response through %s', async (_, contract) => {
    const where = project(contract, entry('GET /books', 404, missing()));
    const other = responsesOf(where, '/b');
    await expectFixed(where);
    expect(responsesOf(where, '/b')).toEqual(other);
    expect(Object.keys(examplesOf(responsesOf(where)[404]))).toEqual(['default', 'NO_BOOK']);
    expect(
      (await run(where.write({ 'run.har': har([entry('GET /b', 404, missing())]) }), 'traffic run.har')).status,
    ).toBe(1);
  });

  test('copies a response from another file, with its references and the waiver beside it', async () => {
    const waiver = { 'x-guardia-ignore': { 'guardia-error-title': 'Agreed with the clients.' } };
    const where = project(
      returning({ 404: { $ref: 'parts/missing.yaml', ...waiver } }, root),
      entry('GET /books', 404, missing()),
    ).write({
      'parts/missing.yaml': jsonResponse({ schema: { $ref: 'errors.yaml' }, example: example(404) }),
      'parts/errors.yaml': errorsOf(),
    });
    const part = where.read('parts/missing.yaml');
    await expectFixed(where);
    expect(where.read('parts/missing.yaml')).toBe(part);
    expect(responsesOf(where)[404]).toMatchObject(waiver);
  });

  test.each([
    ['Swagger 2', swagger({}, {}, { 'x-known-errors': undefined, host: 'api.example.com' })],
    [
      'the only example of Swagger 2',
      swagger(
        { 404: { ...bare, schema: errorsOf(), examples: { 'application/json': example(404) } } },
        {},
        { 'x-known-errors': undefined, host: 'api.example.com' },
      ),
    ],
    ['a response with no body', returning({ 404: bare }, root)],
    [
      'an example with a comment',
      stringify(returning({ 404: failure(404) }, root)).replace('LEDGER_NOT_FOUND', '$& # the usual one'),
    ],
  ])('adds two errors to %s', async (_, contract) => {
    const where = project(contract, entry('GET /books', 404, missing()), entry('GET /books', 404, missing('NO_SHELF')));
    const comments = where.read('api.yaml').match(/ # .*/g);
    await expectFixed(where);
    expect(where.read('api.yaml').match(/NO_BOOK|NO_SHELF/g)).toContain('NO_SHELF');
    expect(where.read('api.yaml').match(/ # .*/g)).toEqual(comments);
  });

  test.each([
    ['a status that the method may not return', entry('GET /books', 409, example(409)), 'status-method'],
    ['a code under the wrong status', entry('GET /books', 404, example(500)), 'error-code-status'],
    ['a malformed body', entry('GET /books', 404, { detail: 'No.' }), 'error-envelope'],
    [
      'a status outside the standard',
      entry('GET /books', 418, '', { content: { text: undefined, size: 9 } }),
      'status table',
    ],
  ])('never documents %s', (_, exchange, text) => expectUnchanged(project(returning({}, root), exchange), text));

  test.each([
    ['OLD', 'because it is deprecated'],
    ['UNWRITTEN', 'because the registry has no message for it yet'],
    ['UNREGISTERED', 'registry add --from'],
  ])('says why it does not add %s', (reason, text) =>
    expectUnchanged(project(returning({ 404: failure(404) }, root), entry('GET /books', 404, missing(reason))), text),
  );

  test('does not add an error that the schema rejects, or to responses that two operations share', async () => {
    const schema = errorsOf(errorItem({ reason: { type: 'string', enum: ['LEDGER_NOT_FOUND'] } }));
    const seen = entry('GET /books', 404, missing());
    await expectUnchanged(
      project(returning({ 404: jsonResponse({ schema }) }, root), seen),
      'schema does not allow it',
    );
    const sharing = api({ '/books': { get: operation() }, '/b': { $ref: '#/paths/~1books' } }, root);
    await expectUnchanged(project(sharing, seen), 'other operations share its responses');
  });

  test('shows a problem with no type as about:blank', async () => {
    const headers = { 'Content-Type': 'application/problem+json' };
    const where = folder({
      ...projectOf(STANDARDS.problem, { 404: undefined }),
      'run.har': har([entry('DELETE /jobs/7', 404, { title: 'Not Found' }, { headers })]),
    });
    expect((await run(where, FIX)).stdout).toContain('Added 1 status and 1 error');
    expect(where.read('api.json')).toContain('about:blank');
    expect((await run(where, [])).status).toBe(0);
  });

  test('adds a status but no reason from a log on standard input', async () => {
    const where = project(returning({}, root));
    const { status } = await run(where, 'traffic - --fix', { input: logLine('GET /books', 404) });
    expect(status).toBe(0);
    expect(responsesOf(where)[404].content['application/json']).toEqual({ schema: to('schemas/Errors') });
  });
});

describe('registry add --from', () => {
  const ADD = 'registry add --from run.har';
  const reasonsOf = (where) => parse(where.read('errors.yaml')).codes.ERR404_NOT_FOUND.reasons;

  test('keeps a message only if it is constant and not private', async () => {
    const seen = [
      ['SAME', 'The book is lent.'],
      ['SAME', 'The book is lent.'],
      ['VARIES', 'It is late.'],
      ['VARIES', 'It is early.'],
      ['PRIVATE', 'No book for ana@example.com.'],
    ];
    const where = project(returning({}, root), ...seen.map((error) => entry('GET /books', 404, missing(...error))));
    expect(await run(where, ADD)).toMatchObject({ status: 0, stdout: expect.stringContaining('Added 3 entries') });
    const placeholder = { message: expect.stringMatching(/^TODO:/) };
    expect(reasonsOf(where)).toEqual({
      ...REASONS,
      SAME: { message: 'The book is lent.' },
      VARIES: placeholder,
      PRIVATE: placeholder,
    });
  });

  test('leaves out names that hold an id, faulty responses and other hosts', async () => {
    const where = project(
      returning({}, root),
      entry('GET /books', 404, missing('NO_BOOK_8F3A9C21D7')),
      entry('GET /books', 500, missing('WRONG_STATUS')),
      entry('GET https://other.example.org/books', 404, missing('FOREIGN')),
    );
    const { status, stdout, stderr } = await run(where, ADD);
    expect([status, reasonsOf(where)]).toEqual([1, REASONS]);
    expect(stdout).toContain('Left out 1 error whose name may hold an id');
    expect(stderr).toContain('Skipped 1 error response that breaks the standard');
    expect(stdout + stderr).not.toContain('8F3A');
  });

  test('asks for the retry condition of a new code', async () => {
    const body = { errors: [{ code: 'ERR404_GONE_AWAY', reason: 'MOVED', message: 'It has moved.' }] };
    const where = project(returning({}, root), entry('GET /books', 404, body));
    await expectUserError(where, ADD, 'a recording does not say when a client may retry');
    expect((await run(where, `${ADD} --retry never`)).status).toBe(0);
    await expectFixed(where);
  });

  test.each(Object.entries(STANDARDS))('and then traffic --fix work under %s', async (_, standard) => {
    const { body, codes, mediaType = 'application/json' } = standard;
    const where = folder({
      ...projectOf(standard, { 404: undefined }),
      'errors.yaml': 'codes: {}\n',
      'run.har': har([
        entry('DELETE /jobs/7', 404, body(codes[0], 'JOB_GONE'), { headers: { 'Content-Type': mediaType } }),
      ]),
    });
    expect((await run(where, ADD)).stdout).toContain(String(codes[0]));
    expect((await run(where, FIX)).stdout).toContain('Added 1 status and 1 error');
    expect((await run(where, 'traffic run.har -F warn')).status).toBe(0);
  });
});

test('a message that differs in a response that breaks the standard is not registered', async () => {
  const where = project(
    returning({}, root),
    entry('GET /books', 400, missing('LENT', 'The book of bob is lent.')),
    entry('GET /books', 404, missing('LENT', 'The book of ana is lent.')),
  );
  await run(where, 'registry add --from run.har');
  expect(parse(where.read('errors.yaml')).codes.ERR404_NOT_FOUND.reasons.LENT.message).toMatch(/^TODO:/);
});
