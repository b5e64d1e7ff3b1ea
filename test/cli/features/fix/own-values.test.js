import { describe, expect, test } from 'vitest';
import { run } from '../../../support/command.js';
import { conflicting } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const string = { type: 'string' };
const problem = (trace, more) => ({
  type: 'object',
  required: ['type', 'title', ...(trace ? ['trace'] : [])],
  properties: { type: string, title: string, ...(trace && { trace }) },
  ...more,
});
const body = (schema, example) => ({
  description: 'Failed.',
  content: { 'application/problem+json': { schema, example } },
});
const FAILED = { type: 'https://books.test/failed', title: 'It failed.' };

/** Fixes a contract whose 404 has no body, and returns the contract and that body. */
async function fixed(responses, files) {
  const where = folder({
    'api.json': {
      openapi: '3.0.3',
      info: { title: 'Books', version: '1' },
      paths: {
        '/books': {
          get: { responses: { 204: { description: 'Done.' }, 404: { description: 'None.' }, ...responses } },
        },
      },
    },
    'r.json': {
      codes: {
        'https://books.test/none': { status: 404, message: 'No such book.' },
        [FAILED.type]: { status: 500, message: FAILED.title },
      },
    },
    ...files,
  });
  await run(where, 'api.json --preset problem --registry r.json --fix --unsafe-fixes');
  const data = JSON.parse(where.read('api.json'));
  return { data, media: data.paths['/books'].get.responses[404].content['application/problem+json'] };
}

describe('a required field that the registry does not have', () => {
  test.each([
    ['a plain string', problem(string), undefined],
    ['a format', problem({ ...string, format: 'uuid' }), undefined],
    ['a number', problem({ type: 'integer', minimum: 1 }), undefined],
    ["a generator's filler", problem({ ...string, example: 'string' }), undefined],
    ['a default', problem({ ...string, default: 'none' }), 'none'],
    ["the object's example", problem(string, { example: { ...FAILED, trace: 'a1' } }), 'a1'],
  ])('with %s gets only a value from the schema', async (_name, schema, trace) => {
    const { data, media } = await fixed(
      { 500: body({ $ref: './p.json' }, { ...FAILED, trace: 'b2' }) },
      { 'p.json': schema },
    );
    const own = { $ref: './p.json' };
    const listed = { type: 'object', properties: { type: { enum: ['https://books.test/none'] } } };
    expect([media.schema, data.components?.schemas]).toEqual([trace ? own : { allOf: [own, listed] }, undefined]);
    expect(media.examples && Object.values(media.examples)[0].value).toEqual(
      trace && { type: 'https://books.test/none', title: 'No such book.', trace },
    );
  });
});

describe('an error schema in another file is reused', () => {
  const $ref = './common.json#/Problem';
  const illustrated = problem(undefined, { example: FAILED });
  test.each([
    ['if only `default` uses it', { default: body({ $ref }) }, illustrated],
    ['from an allOf', { 500: body({ allOf: [{ $ref }, { description: 'Ours.' }] }, FAILED) }, problem()],
    [
      'if no response uses it yet',
      { 200: { description: 'A book.', content: { 'application/json': { schema: { $ref: './common.json#/Book' } } } } },
      problem(),
    ],
  ])('%s', async (_name, responses, Problem) => {
    const { data, media } = await fixed(responses, { 'common.json': { Problem, Book: { type: 'object' } } });
    expect([media.schema, data.components?.schemas]).toEqual([{ $ref }, undefined]);
  });
});

test.each([
  ['--fix-dry-run', 'Would remove'],
  ['--fix', 'Removed'],
])('%s names each response that it removes', async (flag, verb) => {
  const { stdout, stderr } = await run(folder({ 'api.json': conflicting() }), `api.json ${flag} --unsafe-fixes`);
  expect(stdout + stderr).toContain(`${verb} the 409 response of GET /books from api.json.`);
});
