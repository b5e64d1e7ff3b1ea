import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { run, runJson } from '../../../support/command.js';
import { success } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const FIX = '--fix --unsafe-fixes';
const string = { type: 'string' };
const error = {
  type: 'object',
  required: ['code', 'reason', 'message'],
  properties: { code: string, reason: string, message: string },
};
const envelope = (reference = string) => ({
  type: 'object',
  required: ['errors', 'reference'],
  properties: { errors: { type: 'array', items: error }, reference },
});
const OWN = { $ref: './common.yaml#/Errors' };
const failure = (schema = OWN) => ({ description: 'Failed.', content: { 'application/json': { schema } } });
const contract = (responses, path = '/books') =>
  stringify({
    openapi: '3.0.3',
    info: { title: 'Books', version: '1' },
    paths: { [path]: { get: { responses: { 200: success(), ...responses } } } },
  });
const codes = {
  ERR404_NOT_FOUND: {
    retry: 'never',
    reasons: { BOOK_NOT_FOUND: { message: 'No such book.' }, SHELF_NOT_FOUND: { message: 'No such shelf.' } },
  },
  ERR500_INTERNAL_ERROR: { retry: 'backoff', reasons: { INTERNAL_ERROR: { message: 'Something went wrong.' } } },
  ERR409_CONFLICT: { retry: 'never', reasons: { BOOK_CONFLICT: { message: 'The book has changed.' } } },
};
const project = (files, settings) =>
  folder({
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], registry: ['errors.yaml'], ...settings },
    'errors.yaml': { codes },
    'common.yaml': { Errors: envelope() },
    ...files,
  });
const responsesOf = (where) => parse(where.read('api.yaml')).paths['/books'].get.responses;
const schemaOf = (response) => response.content['application/json'].schema;
const fieldsOf = ({ allOf }) => allOf[1].properties.errors.items.properties;

describe('if the schema requires a field and shows no value for it', () => {
  test.each([
    ['without', {}],
    ['with', { generate: ['errors.openapi.yaml'] }],
  ])('the fix lists the errors in enums, %s a components file', async (_, settings) => {
    const api = contract({ 404: failure(), 409: failure(), 500: failure() }).replace('/Errors', '/Errors # Ours.');
    const where = project({ 'api.yaml': api }, settings);
    expect((await runJson(where, FIX)).rules).toEqual([]);
    const responses = responsesOf(where);
    expect(Object.keys(responses)).toEqual(['200', '404', '500']);
    expect(schemaOf(responses[404]).allOf[0]).toEqual(OWN);
    expect(fieldsOf(schemaOf(responses[404])).code).toEqual({ enum: ['ERR404_NOT_FOUND'] });
    expect(where.read('api.yaml')).toContain('# Ours.');
    expect(where.read('api.yaml')).not.toContain('example');
  });

  test('each status of a shared response gets its own enums', async () => {
    const shared = () => ({ $ref: './common.yaml#/responses/Error' });
    const where = project({
      'api.yaml': contract({ 404: shared(), 500: shared() }),
      'common.yaml': { Errors: envelope(), responses: { Error: failure({ $ref: '#/Errors' }) } },
    });
    expect((await runJson(where, FIX)).rules).toEqual([]);
  });

  test('two contracts that share a response and need different errors leave it alone', async () => {
    const responses = () => ({ 404: { $ref: './common.yaml#/responses/Missing' }, 500: failure() });
    const where = project(
      {
        'api.yaml': contract(responses()),
        'other.yaml': contract(responses(), '/shelves'),
        'common.yaml': { Errors: envelope(), responses: { Missing: failure({ $ref: '#/Errors' }) } },
      },
      { contracts: ['api.yaml', 'other.yaml'] },
    );
    expect((await runJson(where, FIX)).rules).toEqual(['error-listed']);
    expect(schemaOf(parse(where.read('common.yaml')).responses.Missing)).toEqual({ $ref: '#/Errors' });
  });

  test('a range is not narrowed to one error', async () => {
    const where = project({ 'api.yaml': contract({ '4XX': failure(), 500: failure() }) });
    await run(where, FIX);
    expect(schemaOf(responsesOf(where)['4XX'])).toEqual(OWN);
  });
});

test('a fix does not attach errors that would make a required field optional', async () => {
  const reference = { ...string, example: 'https://books.test/errors' };
  const where = project(
    { 'api.yaml': contract({ 404: failure(), 500: failure() }), 'common.yaml': { Errors: envelope(reference) } },
    { generate: ['errors.openapi.yaml'] },
  );
  expect((await runJson(where, FIX)).rules).toEqual([]);
  expect(schemaOf(responsesOf(where)[404])).toEqual(OWN);
});
