import { expect, test } from 'vitest';
import { run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const CODE = 'ERR404_NOT_FOUND';
const BOOK = { code: CODE, reason: 'BOOK_NOT_FOUND', message: 'No such book.' };
const SHELF = { code: CODE, reason: 'SHELF_NOT_FOUND', message: 'No such shelf.' };
const DOWN = { code: 'ERR500_INTERNAL_ERROR', reason: 'STOCK_DOWN', message: 'The stock service failed.' };
const valuesOf = (field) => ({ enum: [...new Set([BOOK, SHELF, DOWN].map((error) => error[field]))] });

function project({ code, reason, list }) {
  const properties = {
    code: { type: 'string', ...code },
    reason: { type: 'string', ...reason },
    message: { type: 'string' },
  };
  const items = { type: 'object', required: Object.keys(properties), properties };
  const Errors = { type: 'object', required: ['errors'], properties: { errors: { type: 'array', items, ...list } } };
  const schema = { $ref: '#/components/schemas/Errors' };
  const failure = { description: 'Failed.', content: { 'application/json': { schema } } };
  const reasons = (...errors) => ({
    retry: 'never',
    reasons: Object.fromEntries(errors.map(({ reason, message }) => [reason, { message }])),
  });
  const exchange = (error) => JSON.stringify({ method: 'GET', url: '/books', status: 404, body: { errors: [error] } });
  return folder({
    'guardia-oas-lint.yaml': { contracts: ['api.json'], registry: ['errors.yaml'], generate: ['errors.openapi.yaml'] },
    'errors.yaml': {
      codes: {
        [CODE]: reasons(BOOK, SHELF),
        [DOWN.code]: { ...reasons(DOWN), fields: { node: { type: 'integer', example: 3 } } },
      },
    },
    'api.json': {
      openapi: '3.0.3',
      info: { title: 'Books', version: '1' },
      paths: { '/books': { get: { responses: { 204: { description: 'Done.' }, 404: failure, 500: failure } } } },
      components: { schemas: { Errors } },
    },
    'run.jsonl': [BOOK, SHELF].map(exchange).join('\n'),
  });
}

test.each([
  ['no values', {}],
  ['enums of every error', { code: valuesOf('code'), reason: valuesOf('reason') }],
  ['examples on its fields', { code: { example: CODE }, reason: { example: SHELF.reason } }],
  ['an example on its list', { list: { example: [SHELF] } }],
])('attaching beside a shared schema with %s lists only the attached error', async (_, schema) => {
  const where = project(schema);
  const findings = async (command) =>
    JSON.parse((await run(where, `${command} -f json`)).stdout).map(({ code, message }) => `${code} ${message}`);
  const [linted, recorded] = [await findings('api.json'), await findings('traffic run.jsonl')];
  expect(await run(where, `registry attach ${BOOK.reason} ${DOWN.reason} --to /books`)).toMatchObject({ status: 0 });
  expect(where.read('api.json')).toContain('anyOf');
  expect(linted).toEqual(expect.arrayContaining(await findings('api.json')));
  expect(await findings('traffic run.jsonl')).toEqual(recorded.filter((text) => !text.includes(BOOK.reason)));
});
