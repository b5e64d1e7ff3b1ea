import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { compile, load, rejected } from '../support/typescript.js';
import { LANGUAGES, READINGS, RESPONSES, RETRIES, STANDARDS } from './cases.js';

const USE = `
interface Credit { balance: number; cost: number }
const values: Credit = { balance: 1, cost: 2 };
errors.errorResponse('out_of_credit', { values }).body.detail?.length;
errors.errorResponse('invalid', { values: { problems: [{ pointer: '/a' }], part: 'body', counts: undefined } });
export const thrown: errors.ApiError = new errors.ApiError('out_of_credit', { values, cause: 1 });
export const either = (name: 'out_of_credit' | 'busy') => errors.errorResponse(name, { values });
export const balances = errors.knownErrors({}).map((error): number | undefined => {
  return error.name === 'out_of_credit' ? error.values.balance : undefined;
});
export function mistakes(error: errors.KnownError, name: 'out_of_credit' | 'invalid'): void {
${rejected(
  "errors.errorResponse('out_of_credit')",
  "errors.errorResponse('out_of_credit', { values: { balance: 1 } })",
  "errors.errorResponse('out_of_credit', { values: { balance: '1', cost: 2 } })",
  "errors.errorResponse('out_of_credit', { values: { balance: 1, cost: 2, acounts: [] } })",
  "errors.errorResponse('invalid', { values: { problems: [{}] } })",
  "errors.errorResponse('invalid', { values: { problems: [], part: 'header' } })",
  "errors.errorResponse('rejected', { values: { text: '', amount: 1, flag: true, tags: [], unit: 'USD' } })",
  "errors.errorResponse('busy', { values })",
  'errors.errorResponse(name, { values })',
  "new errors.ApiError('out_of_credit', { cause: 1 })",
  "if (error.name === 'invalid') error.values.balance",
  "if (error.name === 'out_of_credit') error.values.cost",
  "if (error.name === 'out_of_credit') error.values.balance.toFixed()",
)}}`;

const where = new Folder();
const modules = {};
beforeAll(async () => {
  const { problem, google } = STANDARDS;
  const other = new Folder();
  modules.problem = await load(problem.registry, { preset: problem.preset, use: USE, where });
  modules.google = await load(google.registry, { preset: google.preset, where: other });
  other.remove();
  return () => where.remove();
});

describe('the cases of every language', () => {
  test.each(RESPONSES)('$about', ({ standard, name, options, status, headers, body }) => {
    const response = modules[standard].errorResponse(name, options);
    expect([response.status, response.body]).toStrictEqual([status, body]);
    for (const [header, value] of Object.entries(headers)) expect(response.headers[header] ?? null, header).toBe(value);
  });

  test.each(LANGUAGES)('answers $header in $language', ({ standard, name, header, language }) => {
    const { headers } = new modules[standard].ApiError(name).response(header);
    expect(headers['Content-Language']).toBe(language);
  });

  test.each(READINGS)('$about', ({ standard, body, errors }) => {
    const read = modules[standard].knownErrors(body);
    expect(read.map(({ name, message, values = {} }) => ({ name, message, values }))).toStrictEqual(errors);
  });

  test.each(RETRIES)('waits $delay after $response.status with $options', (given) => {
    const { standard, response, attempt, options, delay } = given;
    const maxDelay = options.maxDelay && options.maxDelay * 1000;
    const milliseconds = modules[standard].retryDelay(response, attempt, { ...options, maxDelay });
    expect(milliseconds).toBe(delay === null ? undefined : delay * 1000);
  });
});

test('an ApiError has a status, a filled message and a cause that is not sent', async () => {
  const { ApiError } = modules.problem;
  const cause = new Error('The ledger is locked.');
  const error = new ApiError('out_of_credit', { values: { balance: 1, cost: 2 }, cause });
  expect([error.status, error.message, error.cause]).toEqual([402, 'You have 1, but this costs 2.', cause]);
  expect(Object.keys(error.response('pt').body).sort()).toEqual([
    'balance',
    'code',
    'detail',
    'status',
    'title',
    'type',
  ]);
  expect('cause' in new ApiError('busy')).toBe(false);
  // From ES2022, Error declares a cause of its own.
  await compile(where, { target: 'es2022', lib: ['es2022'], noEmit: true });
});

test.each([
  [undefined, 'needs "balance" in the values option'],
  [{ balance: 1 }, 'needs "cost" in the values option'],
  [{ balance: 1.5, cost: 2 }, 'has the wrong type for "balance"'],
])('rejects the values %o', (values, problem) => {
  expect(() => modules.problem.errorResponse('out_of_credit', { values })).toThrow(problem);
});

test("a client's bundle has no translation, and falls back on the registry's language", async () => {
  const bundle = async (names) => {
    const stdin = { contents: `export { ${names} } from './errors.ts';`, resolveDir: where.root };
    const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false });
    return outputFiles[0].text;
  };
  expect(await bundle('errorResponse')).toContain('Sem saldo');
  const client = await bundle('knownErrors, retryDelay');
  expect(client).not.toMatch(/Sem saldo|Custa|Ocupad/);
  const { knownErrors } = await import(`data:text/javascript,${encodeURIComponent(client)}`);
  expect(knownErrors({ code: 'busy' })).toMatchObject([{ message: 'Busy' }]);
  expect(knownErrors({ code: 'too_far' })).toMatchObject([{ message: 'Outside {area}.' }]);
});

test('takes any name and any type for a value, and a name for the constant', async () => {
  const fields = {
    constructor: 'string',
    'retry-at': { type: 'string', nullable: true, description: 'Ends */ here. @deprecated' },
    length: { type: 'array', items: { type: 'array', items: { type: 'integer', enum: [-1, 2] } } },
    origin: { type: 'integer', const: 0 },
  };
  const codes = { 20404: { status: 404, name: 'JobGone', message: '{constructor}:{retry-at}:{length}', fields } };
  const errors = await load({ codes }, { preset: { extends: 'http', body: { code: 'code', message: 'message' } } });
  const values = { constructor: 'c', 'retry-at': null, length: [[-1], [2]] };
  const { body } = errors.errorResponse(errors.Code.JOB_GONE, { values });
  expect(body.message).toBe('c::-1, 2');
  expect(errors.knownErrors(body)[0].values).toEqual({ ...values, origin: 0 });
  expect(errors.knownErrors({ code: 20404, origin: 1 })[0].values).toEqual({});
});
