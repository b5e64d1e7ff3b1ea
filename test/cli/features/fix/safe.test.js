import { describe, expect, test } from 'vitest';
import {
  api,
  bare,
  errorItem,
  errorsOf,
  example,
  failure,
  jsonResponse,
  operation,
  returning,
  single,
  string,
  success,
  to,
} from '../../../support/contracts.js';
import { fixInMemory } from '../../../support/fixes.js';

const fixed = (contract) => fixInMemory({ 'api.json': contract }, { unsafe: false });
const body = (schema) => jsonResponse({ schema });
const loose = { ...errorsOf(), required: [] };

describe('a field is not made required', () => {
  const shared = to('schemas/Loose');
  const notFound = jsonResponse({ schema: shared, example: example(404) });
  const posting = (responses, more, root = {}) =>
    single('post', operation({ 404: notFound, ...responses }, more), {
      ...root,
      schemas: { Loose: loose, ...root.schemas },
    });
  const pet = { type: 'object', discriminator: { propertyName: 'kind' } };

  test.each([
    ['a 200', posting({ 200: body(shared) })],
    ['a field of a 200', posting({ 200: body({ properties: { results: { type: 'array', items: shared } } }) })],
    ['a request', posting({}, { requestBody: body(shared) })],
    ['a parameter', posting({}, { parameters: [{ name: 'q', in: 'query', schema: shared }] })],
    ['a callback', posting({}, { callbacks: { done: { '{$url}': { post: { responses: { 400: body(shared) } } } } } })],
    [
      'a subtype in a 200',
      posting(
        { 200: body(to('schemas/Pet')) },
        {},
        { schemas: { Pet: pet, Cat: { allOf: [to('schemas/Pet'), shared] } } },
      ),
    ],
  ])('in a schema that %s also uses', async (_name, contract) => {
    const { rules, changed } = await fixed(contract);
    expect([rules.includes('error-envelope'), changed]).toEqual([true, []]);
  });

  test('unless only errors and unused components use the schema', async () => {
    const { rules } = await fixed(posting({}, {}, { schemas: { Unused: { allOf: [shared] } } }));
    expect(rules).toEqual([]);
  });

  test("in a file that another contract's success uses", async () => {
    const schema = { $ref: './loose.json' };
    const files = {
      'a.json': returning({ 404: jsonResponse({ schema, example: example(404) }) }),
      'b.json': returning({ 200: body(schema) }),
      'loose.json': loose,
    };
    const fix = (...contracts) => fixInMemory(files, { unsafe: false, contracts });
    expect(await fix('a.json', 'b.json')).toMatchObject({ changed: [], found: [{ fix: undefined }] });
    expect((await fix('a.json')).changed).toEqual(['loose.json']);
  });
});

describe('a reason', () => {
  const old = 'ledgerNotFound';
  const item = (reason) => errorItem({ code: { enum: ['ERR404_NOT_FOUND'] }, reason });
  const contract = (items, responses = {}) =>
    returning(
      {
        404: jsonResponse({ schema: errorsOf(items), examples: { [old]: { value: example(404, { reason: old }) } } }),
        ...responses,
      },
      { schemas: { Reason: { ...string, enum: [old] }, Item: item(to('schemas/Reason')) } },
    );
  const discriminator = { propertyName: 'reason', mapping: { [old]: '#/components/schemas/Item' } };

  test('is respelled in its enum and its example together', async () => {
    expect((await fixed(contract(to('schemas/Item')))).rules).toEqual([]);
  });

  test.each([
    ["a discriminator's mapping has it", contract({ oneOf: [to('schemas/Item')], discriminator })],
    ['a 200 uses its enum', contract(to('schemas/Item'), { 200: body(to('schemas/Reason')) })],
    ['an extension names it', contract({ allOf: [to('schemas/Item')], 'x-labels': { [old]: 'Gone' } })],
    ['a pattern rejects the new spelling', contract(item({ ...string, pattern: '^[a-z]' }))],
  ])('keeps its spelling everywhere if %s', async (_name, given) => {
    const { rules, changed } = await fixed(given);
    expect([rules.includes('error-reason-format'), changed]).toEqual([true, []]);
  });
});

test('a status is not added to shared responses if one of the operations does not need it', async () => {
  const paths = {
    '/a/{id}': { get: operation() },
    '/a': { get: { responses: to('#/paths/~1a~1{id}/get/responses') } },
    '/b/{id}': { get: operation({ 404: to('responses/Gone') }) },
  };
  expect(await fixed(api(paths, { responses: { Gone: failure(404) } }))).toMatchObject({
    rules: ['errors-documented'],
    changed: [],
  });
});

test('a header of a redirect is an unsafe fix', async () => {
  const { found } = await fixed(returning({ 200: success(), 301: bare }));
  expect(found.find(({ code }) => code === 'guardia-headers-recommended').fix.unsafe).toBe(true);
});
