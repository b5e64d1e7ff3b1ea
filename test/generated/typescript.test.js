import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { registryOf, STANDARDS } from '../support/standards.js';
import { load, rejected } from '../support/typescript.js';

describe('under the guardia preset', () => {
  const message = 'It went wrong.';
  const registry = {
    extends: 'guardia',
    codes: {
      ERR404_NOT_FOUND: {
        reasons: {
          NO_INVOICE: { message: { en: 'None.', pt: 'Nenhuma.', 'es-MX': 'Ninguna.' }, retry: 'never' },
          NO_BILL: { message, deprecated: 'Bills are invoices now.', replacedBy: 'NO_INVOICE' },
        },
      },
      ERR429_RATE_LIMITED: { reasons: { QUOTA_EXCEEDED: { message } } },
      ERR500_INTERNAL_ERROR: { reasons: { UNEXPECTED_FAILURE: { message } } },
    },
  };
  const use = `
errors.errorResponse(errors.Reason.NO_INVOICE).body.errors[0].code.length;
errors.errorResponse('QUOTA_EXCEEDED', { retryAfter: 1, language: undefined });
export const thrown: errors.ApiError = new errors.ApiError('NO_INVOICE');
export interface Logged extends errors.KnownError { at: number }
export const read: errors.KnownError = { name: 'NO_BILL', code: 'ERR404_NOT_FOUND', reason: 'NO_BILL', message: '', retry: 'never' };
export const any = (name: errors.ErrorName) => errors.errorResponse(name, { retryAfter: 1 });
${rejected(
  "errors.errorResponse('NO_INVOICES')",
  "errors.errorResponse('NO_INVOICE' as string)",
  "errors.errorResponse('ERR404_NOT_FOUND')",
  "errors.errorResponse('QUOTA_EXCEEDED')",
  "errors.errorResponse('QUOTA_EXCEEDED', { retryAfter: undefined })",
  "new errors.ApiError('NO_INVOICES')",
  "new errors.ApiError('QUOTA_EXCEEDED', {})",
  "errors.knownErrors({})[0]?.reason === 'NO_INVOICES'",
)}`;
  const bodyOf = (...pairs) => ({ errors: pairs.map(([code, reason]) => ({ code, reason })) });
  let errors;
  beforeAll(async () => {
    const where = new Folder();
    errors = await load(registry, { use, where });
    return () => where.remove();
  });

  test('builds the whole response', () => {
    expect(errors.errorResponse('NO_INVOICE', { language: 'pt' })).toEqual({
      status: 404,
      headers: { 'Content-Type': 'application/json', 'Content-Language': 'pt', Vary: 'Accept-Language' },
      body: { errors: [{ code: 'ERR404_NOT_FOUND', reason: 'NO_INVOICE', message: 'Nenhuma.' }] },
    });
    const options = {
      retryAfter: 1.2,
      message: 'Wait.',
      fields: { id: 7 },
      headers: { 'content-type': 'a/b', A: 'b' },
    };
    expect(errors.errorResponse('QUOTA_EXCEEDED', options)).toEqual({
      status: 429,
      headers: { 'Content-Type': 'a/b', 'Retry-After': '2', A: 'b' },
      body: { errors: [{ code: 'ERR429_RATE_LIMITED', reason: 'QUOTA_EXCEEDED', message: 'Wait.', id: 7 }] },
    });
  });

  test.each([
    ['constructor', {}, /not a registered error/],
    ['QUOTA_EXCEEDED', {}, /needs the retryAfter/],
    ['QUOTA_EXCEEDED', { retryAfter: -1 }, /not negative/],
    ['QUOTA_EXCEEDED', { retryAfter: Number.NaN }, /finite/],
    ['NO_INVOICE', { status: 500 }, /cannot have the status 500/],
  ])('rejects %s with %o', (name, options, problem) => {
    expect(() => errors.errorResponse(name, options)).toThrow(problem);
    expect(() => new errors.ApiError(name, options)).toThrow(problem);
  });

  test('reads only the registered errors', () => {
    const body = bodyOf(['ERR404_NOT_FOUND', 'NEWER'], ['ERR404_NOT_FOUND', 'NO_INVOICE'], ['constructor', 'name']);
    expect(errors.knownErrors(body)).toEqual([
      { name: 'NO_INVOICE', code: 'ERR404_NOT_FOUND', reason: 'NO_INVOICE', message: 'None.', retry: 'never' },
    ]);
    const malformed = [undefined, null, '<html>', [], { errors: 1 }, { errors: [null, { code: {} }] }];
    expect(malformed.flatMap(errors.knownErrors)).toEqual([]);
  });

  test('decides on a retry', () => {
    const failed = errors.errorResponse('UNEXPECTED_FAILURE');
    expect([1, 2, 3, 4].map((attempt) => errors.retryDelay(failed, attempt))).toEqual([1000, 2000, 4000, undefined]);
    expect(errors.retryDelay(failed, 4, { attempts: 5, firstDelay: 10 })).toBe(80);
    expect(errors.retryDelay(failed, 1, { jitter: true })).toSatisfy((delay) => delay > 1000 && delay <= 1250);
    const delayOf = (status, body, headers) => errors.retryDelay({ status, body, headers }, 1);
    expect([200, 404, 501, 503].map((status) => delayOf(status))).toEqual([undefined, undefined, undefined, 1000]);
    expect(delayOf(500, bodyOf(['ERR400_INVALID_PAYLOAD', 'NEWER']))).toBeUndefined();
    const mixed = bodyOf(['ERR500_INTERNAL_ERROR', 'UNEXPECTED_FAILURE'], ['ERR404_NOT_FOUND', 'NO_INVOICE']);
    expect(delayOf(500, mixed, { 'Retry-After': '1' })).toBeUndefined();
    expect(delayOf(409, '', new Headers({ 'Retry-After': '3' }))).toBe(3000);
  });

  test.each([
    ['7', 7000],
    ['Sun, 06 Nov 1994 08:49:37 GMT', 0],
    ['Sunday, 06-Nov-94 08:49:37 GMT', 0],
    ['Sun Nov  6 08:49:37 1994', 0],
    ['-1', 1000],
    ['1.5', 1000],
    ['soon', 1000],
  ])('reads Retry-After: %s', (value, delay) => {
    expect(errors.retryDelay({ status: 503, headers: { 'RETRY-after': value } }, 1)).toBe(delay);
  });

  test('counts a Retry-After date from now', () => {
    const headers = { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' };
    expect(errors.retryDelay({ status: 503, headers }, 1) + Date.now()).toBeCloseTo(Date.UTC(2100, 0), -4);
  });

  test('marks a deprecated reason', () => {
    expect(errors.source).toMatch(/@deprecated Bills are invoices now\. Use NO_INVOICE instead\.\s+\*\/\s+NO_BILL:/);
  });
});

test.each([
  ['nested', 'errors.ts', { error: { code: 'resource_missing', message: 'No such job.' } }],
  ['integer', 'errors.mts', { errors: [{ code: 20404, title: 'No such job.' }] }],
  ['problem', 'errors.cts', { type: STANDARDS.problem.codes[0], title: 'No such job.', status: 404 }],
  ['details', 'errors.ts', { error: { status: 'NOT_FOUND', message: 'No such job.' } }],
])('follows the %s standard in %s', async (name, output, body) => {
  const standard = STANDARDS[name];
  const errors = await load(registryOf(standard), { preset: standard.preset, output });
  const code = String(standard.codes[0]);
  const response = errors.errorResponse(code);
  expect(response.body).toEqual(body);
  expect(response.headers['Content-Type']).toBe(standard.mediaType ?? 'application/json');
  expect(errors.knownErrors(body)).toMatchObject([{ name: code, code }]);
  expect(errors.knownErrors(standard.body(standard.codes[2]))).toEqual([]);
  if (!standard.reasons) return;
  const withReason = errors.errorResponse('JOB_GONE', { fields: { details: [{ id: 1 }, { id: 2 }] } }).body;
  expect(withReason.error.details).toEqual([{ id: 1, reason: 'JOB_GONE' }, { id: 2 }]);
  expect(errors.knownErrors(withReason)).toMatchObject([{ name: 'JOB_GONE', code }]);
});

test('compiles a registry that has no reasons yet', async () => {
  const errors = await load({ codes: { ERR404_NOT_FOUND: { retry: 'never' } } });
  expect(errors.Reason).toEqual({});
  expect(errors.retryDelay({ status: 500, body: { errors: [{ code: 'ERR404_NOT_FOUND' }] } }, 1)).toBeUndefined();
});

test("requires a status that the code lacks, and the preset's other fields", async () => {
  const preset = { extends: 'http', body: { fields: { code: 'string', 'trace-id': 'string' }, code: 'code' } };
  const use = `errors.errorResponse('odd', { status: 400, fields: { 'trace-id': 'a' } });\n${rejected(
    "errors.errorResponse('odd', { status: 400 })",
    "errors.errorResponse('odd', { status: 400, fields: { 'trace-id': 1 } })",
    "errors.errorResponse('odd', { fields: { 'trace-id': 'a' } })",
  )}`;
  const { errorResponse } = await load({ codes: { odd: { message: 'Odd.' } } }, { preset, use });
  expect(() => errorResponse('odd')).toThrow(/needs the status/);
  expect(() => errorResponse('odd', { status: 200 })).toThrow(/cannot have the status/);
  expect(() => errorResponse('odd', { status: 400 })).toThrow(/needs "trace-id"/);
});

test('gives colliding names and keywords distinct constants', async () => {
  const names = ['a-b', 'a_b', 'A_B', 'class', 'constructor', 'toString', '404', 'CODE_404', '日本'];
  const entry = { status: 400, message: 'Bad.', reasons: { SHARED: { message: 'Shared.' } } };
  const codes = Object.fromEntries(names.map((name) => [name, structuredClone(entry)]));
  const errors = await load({ codes }, { preset: STANDARDS.details.preset });
  expect(Object.values(errors.Code).sort()).toEqual(names.sort());
  expect(errors.Code).toMatchObject({ A_B: 'A_B', CLASS: 'class' });
  expect(errors.knownErrors(errors.errorResponse('class.SHARED').body)).toMatchObject([
    { name: 'class.SHARED', code: 'class', reason: 'SHARED' },
  ]);
});

test.each([
  ['without values', () => ({ message: 'Gone.' }), ''],
  [
    'with values',
    (index) => ({
      message: { en: 'Gone: {id}.', pt: 'Foi: {id}.' },
      fields: { id: 'string', [`n${index}`]: { type: 'integer', optional: true } },
    }),
    `errors.errorResponse('R_7', { values: { id: 'a', n7: 1 } });
export const thrown: errors.ApiError = new errors.ApiError('R_7', { values: { id: 'a' } });
export const read = errors.knownErrors({}).map((error): number | undefined => (error.name === 'R_7' ? error.values.n7 : 0));\n`,
  ],
])('compiles 5,000 entries %s', async (_, entryAt, use) => {
  const reasons = Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`R_${index}`, entryAt(index)]));
  const registry = { codes: { ERR404_NOT_FOUND: { retry: 'never', reasons } } };
  const errors = await load(registry, { use: use + rejected("errors.errorResponse('R_5000')") });
  expect(errors.errorResponse('R_4999', { values: { id: 'a' } }).status).toBe(404);
});

test('keeps any text as text', async () => {
  const pieces = [...'\'"`\\/*\n\r\0\u2028\u202e\ud800é😀', '*/', '/*', '$&', '$', '{', '\\u', '@ts-nocheck'];
  const piece = fc.constantFrom(...pieces, '\n// @ts-expect-error\n', '@deprecated', '*/ throw 1; /*');
  const text = fc.array(piece, { minLength: 1, maxLength: 8 }).map((parts) => parts.join(''));
  // The registry rejects a name with a line break or an invisible character.
  const oneLine = text.map((name) => name.replace(/[\p{C}\u2028]/gu, ''));
  const samples = fc
    .sample(fc.tuple(oneLine, text, text), { seed: 23, numRuns: 300 })
    .map(([name, message, why], index) => ({ name: `n${name}-${index}`, message: `M${message}.`, why: `W${why}.` }));
  const codes = samples.map(({ name, message, why }) => [name, { status: 400, message, deprecated: why }]);
  const errors = await load({ codes: Object.fromEntries(codes) }, { preset: STANDARDS.nested.preset });
  for (const { name, message } of samples) {
    expect(errors.errorResponse(name).body).toEqual({ error: { code: name, message } });
  }
  expect(Object.values(errors.Code).sort()).toEqual(samples.map(({ name }) => name).sort());
  expect(errors.source).not.toMatch(/[\0\r\u2028\u202e\ufffd]/);
  const tags = errors.source.match(/^ {2,}\/?\*.*/gm).flatMap((line) => line.match(/@[\w-]*/g) ?? []);
  expect(tags).toEqual(samples.map(() => '@deprecated'));
});
