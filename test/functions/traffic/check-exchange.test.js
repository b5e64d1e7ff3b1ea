import { describe, expect, test } from 'vitest';
import { checkExchange } from '../../../functions/traffic/check-exchange.ts';
import { errorsListedBy } from '../../../functions/traffic/checks/documented.ts';
import {
  api,
  bare,
  errorItem,
  errorsOf,
  example,
  failure,
  flat,
  flatFailure,
  jsonResponse,
  narrowed,
  operation,
  registry,
  returning,
  single,
  string,
  swagger,
  to,
  V32,
} from '../../support/contracts.js';
import { checkFirst, examine, exchangeWith, stemsOf } from '../../support/exchanges.js';

const checked = async (input, exchange, options) => checkFirst((await examine(input, options)).contract, exchange);
const rules = async (...args) => (await checked(...args)).rules;
const USUAL = returning({
  ...Object.fromEntries([400, 401, 404, 429, 503].map((status) => [status, failure(status)])),
  304: bare,
  307: bare,
});
const UNLISTED = example(400, { reason: 'ORDER_BY_INVALID' });
const [unlisted] = UNLISTED.errors;
const typed = (type) => ({ headers: { 'Content-Type': type } });
const waiting = (value) => exchangeWith(429, example(429), { headers: { 'Retry-After': value } });
const NODE_PAGE =
  '<!DOCTYPE html><pre>Error: no<br> &nbsp; &nbsp;at&nbsp;find (&#x2F;srv&#x2F;app&#x2F;books.js:18:7)</pre>';
const PLAIN_PAGE =
  '<html><style>a { color: red }</style><script>try { a() } catch { throw new TypeError("x") }</script><h1>Sorry</h1><hr>nginx/1.22.1';

test.each([
  ['a documented success', exchangeWith(200, { stack: 'SELECT id FROM books' }), []],
  ['a listed error', exchangeWith(404, example(404)), []],
  ['an undocumented status', exchangeWith(502), ['traffic-status']],
  ['a status past 599', exchangeWith(999, 'no'), ['traffic-status']],
  ['a forbidden pairing, which is not also undocumented', exchangeWith(204, ''), ['status-method']],
  ['an interim status', exchangeWith(103), []],
  ['a switch of protocols', exchangeWith(101), ['traffic-status']],
  ['a 304 with a body', exchangeWith(304, 'x'), ['empty-body']],
  ['a 304 with none', exchangeWith(304, ''), []],
  ['a 307 with no Location', exchangeWith(307, ''), ['headers-recommended']],
  ['a 503 with no Retry-After', exchangeWith(503, example(503)), ['headers-recommended']],
  ['a 429 with no Retry-After, once', exchangeWith(429, example(429)), ['headers-required']],
  ['a 429 whose headers were not recorded', exchangeWith(429, example(429), { headers: null }), []],
  ['a wait in seconds', waiting('30'), []],
  ['a wait that a proxy repeats', waiting('30, 30'), []],
  ['a wait as a date', waiting('Wed, 21 Oct 2026 07:28:00 GMT'), []],
  ['a wait as an obsolete date', waiting('Sun Nov  6 08:49:37 1994'), []],
  ['a date that a proxy repeats', waiting('Wed, 21 Oct 2026 07:28:00 GMT, Wed, 21 Oct 2026 07:28:00 GMT'), []],
  ['a date in another zone', waiting('Wed, 21 Oct 2026 07:28:00 GMT-0300'), ['headers-required']],
  ...[
    'soon',
    '',
    '-1',
    '1.5',
    '30s',
    'May 5',
    'Wed, 41 Oct 2026 07:28:00 GMT',
    'Tue, 31 Feb 2026 07:28:00 GMT',
    'Foo, 21 Oct 2026 07:28:00 GMT',
    'Wed, 21 October 2026 07:28:00 GMT',
    'Wed, 21 Oct 2026 24:00:00 GMT',
    'wed, 21 oct 2026 07:28:00 gmt',
    'Wed, 21 Oct 2026 07:28:00 GMT, soon',
  ].map((value) => [`the wait "${value}"`, waiting(value), ['headers-required']]),
  ['a body that was not recorded', exchangeWith(404), []],
  ['an empty body', exchangeWith(404, ''), ['error-body']],
  ['HEAD with no body', exchangeWith(404, '', { method: 'HEAD' }), []],
  ['a page', exchangeWith(404, PLAIN_PAGE), ['error-body']],
  ['a page with a stack trace', exchangeWith(500, NODE_PAGE), ['error-body', 'error-no-leak']],
  ['a type with parameters', exchangeWith(404, example(404), typed('Application/JSON; charset=utf-8')), []],
  ['a byte-order mark', exchangeWith(404, `\ufeff${JSON.stringify(example(404))}`), []],
  ['JSON under another type', exchangeWith(404, example(404), typed('text/html')), ['error-body']],
  ['a page under the type of JSON', exchangeWith(404, PLAIN_PAGE, typed('application/json')), ['error-body']],
  ...[null, [], { errors: [] }, { errors: {} }, { errors: ['x'] }].map((body) => [
    `the body ${JSON.stringify(body)}`,
    exchangeWith(404, body),
    ['error-envelope'],
  ]),
  ['a bad envelope, and no more', exchangeWith(400, { errors: [unlisted, {}, 1] }), ['error-envelope']],
  ['each missing field', exchangeWith(404, { errors: [{ code: 404, message: ' ' }] }), Array(3).fill('error-fields')],
  ['an unlisted error', exchangeWith(400, UNLISTED), ['traffic-error']],
  ['an unlisted error under an undocumented status', exchangeWith(403, example(403)), ['traffic-status']],
  [
    'an unlisted error that leaks',
    exchangeWith(400, { errors: [{ ...unlisted, details: [{ sql: '' }] }] }),
    ['error-no-leak'],
  ],
  [
    'an unlisted error with no message',
    exchangeWith(400, { errors: [{ ...unlisted, message: '' }] }),
    ['error-fields'],
  ],
  [
    'an unlisted error beside a faulty one',
    exchangeWith(400, { errors: [unlisted, ...example(404).errors] }),
    ['error-code-status', 'traffic-error'],
  ],
  [
    'a malformed code, whose reason is not looked up',
    exchangeWith(404, example(404, { code: 'nope', reason: 'GONE' })),
    ['error-code-format'],
  ],
  ['an unknown code', exchangeWith(404, example(404, { code: 'ERR404_GONE' })), ['error-code-known']],
  ['an unknown reason', exchangeWith(404, example(404, { reason: 'GONE' })), ['error-reason-known']],
  [
    'a pending reason',
    exchangeWith(400, example(400, { code: 'ERR400_INVALID_PAYLOAD', reason: 'BAD' })),
    ['error-reason-pending'],
  ],
  ['a telling 401', exchangeWith(401, example(401, { message: 'User not found.' })), ['auth-no-enumeration']],
])('%s', async (_name, exchange, expected) => {
  expect(await rules(USUAL, exchange)).toEqual(expected);
});

test.each(['4XX', 'default'])('%s does not document a status', async (key) => {
  const { violations } = await checked(returning({ [key]: failure(400) }), exchangeWith(400, example(400)));
  expect(violations).toMatchObject([{ rule: 'guardia-traffic-status', message: expect.stringContaining(`"${key}"`) }]);
});

test('an additional operation is not checked against the status table', async () => {
  const contract = api({ '/books': { additionalOperations: { COPY: operation() } } }, V32);
  expect(await rules(contract, exchangeWith(204, '', { method: 'COPY' }))).toEqual(['traffic-status']);
});

test('an error whose retry is after-delay needs Retry-After, and is not also advised to have it', async () => {
  const reasons = { DRAINING: { message: 'Soon.', retry: 'after-delay' } };
  const options = { registry: registry({ ERR503_SERVICE_UNAVAILABLE: { reasons } }) };
  expect(await checked(USUAL, exchangeWith(503, example(503)), options)).toMatchObject({
    rules: ['headers-required'],
    retry: 'after-delay',
  });
});

test('a media type that is documented beside JSON is checked for leaks only', async () => {
  const both = failure(404);
  both.content['text/html'] = {};
  const produces = { produces: ['application/json', 'text/html'] };
  for (const contract of [returning({ 404: both }), swagger({ 404: { ...bare, schema: errorsOf() } }, produces)]) {
    expect(await rules(contract, exchangeWith(404, PLAIN_PAGE, typed('text/html')))).toEqual([]);
    expect(await rules(contract, exchangeWith(404, NODE_PAGE, typed('text/html')))).toEqual(['error-no-leak']);
    expect(await rules(contract, exchangeWith(404, 'Gone', typed('text/plain')))).toEqual(['error-body']);
  }
});

describe('what a response lists', () => {
  const own = { code: { enum: [unlisted.code] }, reason: { enum: [unlisted.reason] } };
  const all = {
    code: { enum: [unlisted.code, 'ERR404_NOT_FOUND'] },
    reason: { enum: [unlisted.reason, 'LEDGER_NOT_FOUND'] },
  };
  const under400 = (schema, more) =>
    returning({ 400: jsonResponse({ schema }), ...more }, { schemas: { Own: narrowed(own) } });
  test.each([
    ['enums in line', under400(errorsOf(errorItem(own))), []],
    ['enums behind a reference', under400(to('schemas/Own')), []],
    ['a catalogue', under400(narrowed(all), { 404: jsonResponse({ schema: narrowed(all) }) }), ['traffic-error']],
    ['the code alone', under400(narrowed({ code: own.code })), ['traffic-error']],
    [
      'default, beside the status',
      returning({ 400: failure(400), default: failure(400, unlisted) }),
      ['traffic-error'],
    ],
    ['no body', returning({ 400: bare }), ['traffic-error']],
    ['a broken response', returning({ 400: to('responses/Nope') }), []],
    ['a broken schema', under400(to('schemas/Nope')), []],
    ['a broken reason', under400(narrowed({ reason: to('schemas/Nope') })), []],
    [
      'a broken example',
      returning({ 400: jsonResponse({ schema: errorsOf(), examples: { a: to('examples/Nope') } }) }),
      [],
    ],
    ['broken responses', single('get', { responses: to('nope/nope') }), []],
  ])('%s', async (_name, contract, expected) => {
    expect(await rules(contract, exchangeWith(400, UNLISTED))).toEqual(expected);
  });

  test('is seen when it is returned', async () => {
    const { contract } = await examine(USUAL);
    const listed = errorsListedBy(
      contract.operations[0].responses.find(({ status }) => status === '400'),
      contract,
    );
    expect(checkFirst(contract, exchangeWith(400, example(400))).seen).toEqual(listed);
    expect(listed).toEqual([{ code: 'ERR400_INVALID_PARAMETER', reason: 'SORT_INVALID' }]);
    expect(checkFirst(contract, exchangeWith(400, UNLISTED)).seen).toEqual([]);
  });
});

describe('an exchange that matches no operation', () => {
  const unmatched = async (input, exchange) => {
    const { contract } = await examine(input);
    return stemsOf(checkExchange(contract, undefined, exchange, () => '/books', contract.operations[0]).violations);
  };
  test.each([
    [exchangeWith(200, {}), ['traffic-operation']],
    [exchangeWith(404, PLAIN_PAGE), []],
    [exchangeWith(405, ''), ['error-body']],
    [exchangeWith(501), []],
    [exchangeWith(404, NODE_PAGE), ['error-no-leak']],
    [exchangeWith(500, NODE_PAGE), ['error-no-leak', 'traffic-operation']],
  ])('is checked for its status and its leaks: %#', async (exchange, expected) => {
    expect(await unmatched(USUAL, exchange)).toEqual(expected);
  });

  test('is not undocumented where a broken reference may hide it', async () => {
    const hiding = (path) => api({ '/other': { get: operation() }, [path]: to('pathItems/Nope') });
    expect(await unmatched(hiding('/books'), exchangeWith(200))).toEqual([]);
    expect(await unmatched(hiding('/{kind}'), exchangeWith(200))).toEqual([]);
    expect(await unmatched(api(to('nope/nope')), exchangeWith(200))).toEqual([]);
    expect(await unmatched(hiding('/shelves'), exchangeWith(200))).toEqual(['traffic-operation']);
  });

  test('is waived on the root or its path item, and not by another method', async () => {
    const waiver = { 'x-guardia-ignore': { 'guardia-traffic-operation': 'Internal.' } };
    expect(await unmatched(returning({}, waiver), exchangeWith(200))).toEqual([]);
    expect(await unmatched(api({ '/books': { get: operation(), ...waiver } }), exchangeWith(200))).toEqual([]);
    expect(await unmatched(single('get', operation({}, waiver)), exchangeWith(200))).toEqual(['traffic-operation']);
  });
});

test('a waiver applies to what lies below it', async () => {
  const waiver = { 'x-guardia-ignore': { 'guardia-error-body': 'The proxy.', 'guardia-traffic-status': 'The proxy.' } };
  for (const contract of [
    returning({}, waiver),
    single('get', operation({}, waiver)),
    returning({ default: { ...failure(500), ...waiver } }),
  ]) {
    expect((await examine(contract)).findings).toEqual([]);
    expect((await checked(contract, exchangeWith(502, ''))).violations.map(({ waived }) => waived)).toEqual([
      true,
      true,
    ]);
  }
  const onOne = returning({ 404: { ...failure(404), ...waiver } });
  expect(await rules(onOne, exchangeWith(404, ''))).toEqual([]);
  expect(await rules(onOne, exchangeWith(500, ''))).toEqual(['error-body']);
});

describe('the flat preset', () => {
  const contract = flat(
    { 201: bare, 404: flatFailure(), 405: flatFailure(), 409: flatFailure({ conflictType: string }) },
    'post',
  );
  const message = 'That did not work.';
  test.each([
    [exchangeWith(404, { error: 'Not found', message }), []],
    [exchangeWith(404, { error: 'Missing', message }), ['error-title']],
    [exchangeWith(404, example(404)), ['error-fields', 'error-fields']],
    [exchangeWith(404, []), ['error-envelope']],
    [exchangeWith(201, {}), ['headers-required']],
    [exchangeWith(405, { error: 'Method not allowed', message, allowedMethods: [] }, { headers: { Allow: '' } }), []],
    [
      exchangeWith(405, { error: 'Method not allowed', message, allowedMethods: 'GET' }),
      ['error-fields', 'headers-required'],
    ],
    [exchangeWith(409, { error: 'Conflict', message, conflictType: 'other' }), ['error-title']],
  ])('%#', async (exchange, expected) => {
    expect(await rules(contract, exchange, { preset: 'flat' })).toEqual(expected);
  });
});

describe('a body past the limits is checked as far as they go, and says so', () => {
  const [error] = example(404).errors;
  test.each([
    ['deep', () => `${'['.repeat(200_000)}${']'.repeat(200_000)}`, ['error-envelope']],
    [
      'deep in an error',
      () => JSON.stringify(example(404, { a: 0 })).replace('"a":0', `"a":${'{"a":'.repeat(900)}1${'}'.repeat(900)}`),
      [],
    ],
    ['wide', () => ({ errors: Array(30_000).fill(error) }), []],
    ['a long page', () => NODE_PAGE + 'a b '.repeat(3_000_000), ['error-body', 'error-no-leak']],
    ['long JSON', () => example(404, { message: 'a b '.repeat(3_000_000) }), []],
  ])('%s', async (_name, body, expected) => {
    expect(await checked(USUAL, exchangeWith(404, body()))).toMatchObject({ body: 'too-large', rules: expected });
  });
});
