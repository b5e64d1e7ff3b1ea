import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { expectUserError, run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const string = { type: 'string' };
const gone = { $ref: '#/components/schemas/Gone' };
const withCode = (code) => ({ type: 'object', required: ['code'], properties: { code, message: string } });
const json = (schema, example) => ({
  description: 'A response.',
  content: { 'application/json': { schema, example } },
});
const noBook = json(withCode(string), { code: 'no_book', message: 'No such book.' });
const contract = (responses, paths, components) => ({
  openapi: '3.0.3',
  info: { title: 'Books', version: '1' },
  paths: { '/books': { get: { responses } }, ...paths },
  components,
});
const project = (api, files) =>
  folder({
    'api.json': api,
    'p.yaml': 'extends: http\nbody: { code: code, message: message }\n',
    'r.yaml': 'codes: {}\n',
    ...files,
  });
const ADD = 'registry add --preset p.yaml --registry r.yaml';
const codesIn = (where) => parse(where.read('r.yaml')).codes;

describe('a broken $ref', () => {
  test('that hides no error is only noted', async () => {
    const where = project(contract({ 200: json(gone), 404: noBook }, {}, { schemas: { Unused: gone } }));
    expect(await run(where, `${ADD} api.json`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Skipped 2 broken $refs'),
    });
    expect(Object.keys(codesIn(where))).toEqual(['no_book']);
  });

  test.each([
    [
      'a schema',
      contract(
        { 404: noBook, 500: json({ $ref: '#/components/schemas/A' }) },
        {},
        { schemas: { A: { allOf: [gone] } } },
      ),
    ],
    ['a response', contract({ 404: noBook, default: gone })],
    ['a path item', contract({ 404: noBook }, { '/more': gone })],
  ])('in %s that may hold an error stops the command', async (_name, api) => {
    await expectUserError(project(api), `${ADD} api.json`, /Gone/);
  });
});

test('a response that a 200 and a 503 share gives its code only the 503', async () => {
  const health = { $ref: '#/components/responses/Health' };
  const where = project(
    contract({ 200: health, 503: health }, {}, { responses: { Health: json(withCode(string), { code: 'down' }) } }),
  );
  expect((await run(where, `${ADD} api.json`)).status).toBe(0);
  expect(codesIn(where)).toEqual({ down: { status: 503 } });
});

test('a contract after the recordings of --from is read as a contract', async () => {
  const exchange = { method: 'GET', url: '/books', status: 404, body: { code: 'no_shelf', message: 'See openapi.' } };
  const where = project(contract({ 404: noBook }), { 'run.json': `${JSON.stringify(exchange)}\n` });
  expect((await run(where, `${ADD} --from run.json api.json`)).status).toBe(0);
  expect(Object.keys(codesIn(where))).toEqual(['no_shelf']);
});

describe('when no code is found', () => {
  const grpc = contract({ 200: json(string), default: json(withCode({ type: 'integer' })) });

  test.each([
    ['gRPC', grpc],
    ['No error response is documented', contract({ 200: json(string) })],
    ['has a JSON body', contract({ 404: { description: 'None.' } })],
    ['another format', contract({ 404: json({ type: 'object', properties: { error: string } }) })],
    ['No enum', contract({ 404: json(withCode(string)) })],
  ])('registry add gives the cause: %s', async (cause, api) => {
    const { stdout } = await run(project(api), `${ADD} api.json`);
    expect(stdout).toMatch(new RegExp(`No error code was found in api.json\\. .*${cause}`));
  });

  test('registry add --from says so', async () => {
    const where = project(grpc, { 'run.jsonl': '{"method":"GET","url":"/books","status":200}\n' });
    expect((await run(where, `${ADD} api.json --from run.jsonl`)).stdout).toContain('No error code was found');
  });

  test.each([
    ['gRPC', grpc],
    ['remote', contract({ 404: json({ $ref: 'https://schemas.invalid/problem.yaml' }) })],
  ])('init --preset infer gives the cause: %s', async (cause, api) => {
    const { stdout } = await run(folder({ 'api.json': api }), 'init api.json --preset infer');
    expect(stdout).toMatch(new RegExp(`No error code was found.*${cause}`));
  });
});
