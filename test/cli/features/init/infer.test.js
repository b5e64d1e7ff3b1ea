import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const ok = { description: 'Fine', content: { 'application/json': { schema: { type: 'object' } } } };
const schemaOf = (value) => {
  if (Array.isArray(value)) return { type: 'array', items: schemaOf(value[0]) };
  if (typeof value !== 'object') return { type: typeof value === 'number' ? 'integer' : 'string' };
  const properties = Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, schemaOf(inner)]));
  return { type: 'object', required: Object.keys(value), properties };
};
const contractWith = (bodies, type = 'application/json') => {
  const errors = Object.entries(bodies).map(([status, example]) => [
    status,
    { description: 'Failed', content: { [type]: { schema: schemaOf(example), example } } },
  ]);
  const responses = { 200: ok, ...Object.fromEntries(errors) };
  return JSON.stringify({
    openapi: '3.0.3',
    info: { title: 'Jobs', version: '1' },
    paths: { '/jobs/{id}': { get: { responses } } },
  });
};
const read = (where, file) => parse(where.read(file));
const message = 'It went wrong.';

test.each([
  [
    'a nested object',
    (code) => ({ error: { code, message } }),
    ['no_job', 'failure'],
    { error: 'error', code: 'code', message: 'message' },
  ],
  [
    'integers',
    (code) => ({ errors: [{ code, title: message }] }),
    [20404, 20500],
    { error: 'errors[]', fields: { code: 'integer' } },
  ],
  [
    'a list as the body',
    (errorCode) => [{ errorCode, message }],
    ['NO_JOB', 'FAILURE'],
    { error: '[]', code: 'errorCode' },
  ],
  ['a key with a dot', (code) => ({ 'odata.error': { code } }), ['NoJob', 'Failure'], { error: '["odata.error"]' }],
  [
    'a "code" that is the status',
    (status, code) => ({ error: { code, status, message, details: [{ reason: `${status}_AGAIN` }] } }),
    ['NOT_FOUND', 'INTERNAL'],
    { code: 'status', status: 'code', reason: 'details[].reason' },
  ],
])('infers %s, and the gate then catches a misspelt code', async (_name, bodyOf, [missing, failed], body) => {
  const where = folder({ 'api.json': contractWith({ 404: bodyOf(missing, 404), 500: bodyOf(failed, 500) }) });
  expect((await run(where, ['api.json'])).stdout).toContain('init --preset infer');
  expect((await run(where, ['init', '--preset', 'infer'])).stdout).toContain('2 of the 2 error responses');
  expect(read(where, 'team.preset.yaml')).toMatchObject({ extends: 'http', body });
  expect((await run(where, ['registry', 'add'])).status).toBe(0);
  expect(read(where, 'known-errors.yaml').codes[missing].status).toBe(404);
  expect((await run(where, [])).status).toBe(0);

  const typo = typeof missing === 'number' ? missing + 1 : `${missing}X`;
  where.write({ 'api.json': contractWith({ 404: bodyOf(typo, 404), 500: bodyOf(failed, 500) }) });
  expect(await run(where, [])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('guardia-error-code-known'),
  });
});

test('infers RFC 9457 from its media type', async () => {
  const problem = (status) => ({ type: `https://example.com/errors/e${status}`, title: message, status });
  const where = folder({
    'api.json': contractWith({ 404: problem(404), 500: problem(500) }, 'application/problem+json'),
  });
  await run(where, ['init', '--preset', 'infer']);
  expect(read(where, 'team.preset.yaml')).toEqual({ name: 'team', extends: 'problem' });
});

test.each([
  ['no code', { 404: { message }, 500: { message } }],
  ['a code that only repeats the status', { 404: { code: 404, message }, 500: { code: 500, message } }],
  ['no common shape', { 404: { code: 'no_job' }, 500: { fault: { code: 'failure' } } }],
])('falls back on http with %s', async (_name, bodies) => {
  const where = folder({ 'api.json': contractWith(bodies) });
  expect((await run(where, ['init', '--preset', 'infer'])).stdout).toContain('The preset is therefore http');
  expect(read(where, 'guardia-oas-lint.yaml').preset).toBe('http');
  expect(() => where.read('team.preset.yaml')).toThrow('ENOENT');
});
