import { describe, expect, test } from 'vitest';
import { runJson } from '../../support/command.js';
import { folder } from '../../support/folder.js';

const text = { type: 'string' };
const integer = { type: 'integer' };
const to = (name) => ({ $ref: `#/components/schemas/${name}` });
const list = (items) => ({ type: 'array', items });
const object = (required, optional = {}) => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
});
const error = (reasons, required, optional) => object({ reason: { enum: reasons }, ...required }, optional);
const envelope = (item) => object({ errors: list(item) });
const json = (schema, type = 'application/json') => ({ description: 'Failed.', content: { [type]: { schema } } });
const contract = (responses, schemas = {}) => ({
  openapi: '3.1.0',
  info: { title: 'Books', version: '1' },
  paths: { '/books': { get: { responses } } },
  components: { schemas },
});
const withError = (item, schemas) => contract({ 404: json(envelope(item)) }, schemas);

async function changesBetween(before, after) {
  const where = folder({
    ...after,
    ...Object.fromEntries(Object.entries(before).map(([name, data]) => [`old/${name}`, data])),
  });
  return (await runJson(where, 'review --base-dir old api.json')).changes;
}

async function breaking(before, after) {
  const changes = await changesBetween({ 'api.json': before }, { 'api.json': after });
  return changes.filter((change) => change.breaking).map(({ message }) => message);
}

describe('the fields of an error', () => {
  const id = object({ id: text });
  const [a, b] = [error(['A'], { id: text }), error(['B'], { limit: integer })];
  const kind = (name, fields) => object({ kind: { const: name }, ...fields });
  test.each([
    ['removed', id, object({}), ['Field errors[].id removed']],
    ['optional', id, object({}, { id: text }), ['Field errors[].id became optional']],
    ['nullable', id, object({ id: { anyOf: [text, { type: 'null' }] } }), ['Field errors[].id became nullable']],
    [
      'nested',
      object({ ids: list(id) }),
      object({ ids: list(object({ id: integer })) }),
      ['Field errors[].ids[].id changed type from string to integer'],
    ],
    ['removed from one alternative', { oneOf: [a, b] }, { oneOf: [error(['B']), a] }, ['Field errors[].limit removed']],
    [
      'lost in a merge',
      { oneOf: [a, error(['B'])] },
      error(['A', 'B'], {}, { id: text }),
      ['Field errors[].id became optional'],
    ],
    ['lost in a split', error(['A', 'B'], { id: text }), { oneOf: [a, b] }, ['Field errors[].id removed']],
    [
      'lost with an alternative',
      { oneOf: [kind('x', { id: text }), kind('y')] },
      kind('y'),
      ['Field errors[] lost an alternative'],
    ],
    ['added', id, object({ id: text, limit: integer }), []],
    ['split into allOf', object({ id: text, limit: integer }), { allOf: [id, object({ limit: integer })] }, []],
    ['split by error', error(['A', 'B'], {}, { id: text }), { oneOf: [a, b] }, []],
    ['beside a new error', a, { oneOf: [b, a] }, []],
    ['reordered', { oneOf: [id, object({ limit: integer })] }, { anyOf: [object({ limit: integer }), id] }, []],
    ['hidden by a broken reference', id, to('Missing'), []],
  ])('%s', async (_name, before, after, expected) => {
    expect(await breaking(withError(before), withError(after))).toEqual(expected);
  });

  test('a recursive schema in another file is reported once, with its responses', async () => {
    const shared = { $ref: 'error.json' };
    const files = (id) => ({
      'api.json': contract({ 404: json(envelope(shared)), 500: json(object({ error: shared })) }),
      'error.json': { allOf: [object({ id }, { causes: list({ $ref: '#' }) })] },
    });
    expect(await changesBetween(files(text), files(integer))).toMatchObject([
      { kind: 'field', breaking: true, component: 'error.json', operations: [{ status: '404' }, { status: '500' }] },
    ]);
  });
});

test.each([
  [json(text), json(text, 'text/plain'), ['Media type changed from application/json to text/plain']],
  [json(text), { description: 'Failed.' }, ['Body removed']],
  [json(text), json(undefined), ['Schema of the application/json body removed']],
  [json(text, '*/*'), json(text, 'application/json; charset=utf-8'), []],
])('the body as a whole %#', async (before, after, expected) => {
  expect(await breaking(contract({ 404: before }), contract({ 404: after }))).toEqual(expected);
});

describe('a shared enum of codes', () => {
  const codes = ['ERR404_NOT_FOUND', 'ERR500_INTERNAL_ERROR', 'ERR409_CONFLICT'];
  const sharing = (values, own = () => ({})) => {
    const response = (code) => json(envelope({ allOf: [to('Error'), own(code)] }));
    return contract(
      { 404: response(codes[0]), 500: response(codes[1]), 409: response(codes[2]) },
      { Error: object({ code: { enum: values } }) },
    );
  };

  test('loses a code once', async () => {
    const changes = await changesBetween({ 'api.json': sharing(codes) }, { 'api.json': sharing(codes.slice(0, 2)) });
    expect(changes).toMatchObject([
      { message: 'Code ERR409_CONFLICT removed', breaking: true, component: 'api.json#/components/schemas/Error' },
    ]);
    expect(changes[0].operations).toHaveLength(3);
  });

  test('loses a code that an example still shows', async () => {
    const union = (values) => {
      const schemas = { Error: { oneOf: values.map((code) => object({ code: { const: code } })) } };
      const example = { errors: [{ code: codes[2] }] };
      const response = {
        description: 'Failed.',
        content: { 'application/json': { schema: envelope(to('Error')), example } },
      };
      return contract({ 409: response, 500: json(envelope(to('Error'))) }, schemas);
    };
    expect(await breaking(union(codes), union(codes.slice(0, 2)))).toEqual(['Code ERR409_CONFLICT removed']);
  });

  test('can be narrowed to the code of each status', async () => {
    const narrowed = sharing(codes, (code) => object({ code: { const: code } }));
    expect(await breaking(sharing(codes), narrowed)).toEqual([]);
  });
});
