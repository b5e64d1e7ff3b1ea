import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectUserError, run, runJson } from '../../support/command.js';
import { folder, ROOT } from '../../support/folder.js';

const PROBLEM = 'application/problem+json';
const text = { type: 'string' };
const object = (properties) => ({ type: 'object', properties });
const problemSchema = object({ type: text, title: text, status: { type: 'integer' } });
const api = (responses) => ({
  openapi: '3.0.3',
  info: { title: 'Jobs', version: '1' },
  paths: { '/jobs': { get: { responses: { 200: { description: 'OK' }, ...responses } } } },
});
const under400 = (content) => api({ 400: { description: 'Bad', content } });
const project = (preset, contract, codes = {}, files = {}) =>
  folder({
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], preset: 'acme.yaml', registry: 'errors.yaml' },
    'acme.yaml': { ...preset, off: ['guardia-errors-documented', 'guardia-success-body', 'guardia-error-listed'] },
    'errors.yaml': Object.keys(codes).length > 0 ? { codes } : 'codes: {}\n',
    'api.yaml': contract,
    ...files,
  });
const recording = (body, type) => ({
  'run.jsonl': `${JSON.stringify({ method: 'GET', url: '/jobs', status: 400, headers: { 'content-type': type }, body: JSON.stringify(body) })}\n`,
});
const rulesOf = async (where, args = []) => [...new Set((await runJson(where, args)).rules)];
const inTraffic = (where) => rulesOf(where, 'traffic run.jsonl');

describe("ASP.NET Core's default types", () => {
  const withType = (type) => {
    const example = { type, title: 'Bad Request', status: 400 };
    const contract = under400({ [PROBLEM]: { schema: problemSchema, example } });
    return project({ extends: 'problem' }, contract, {}, recording(example, PROBLEM));
  };

  test.each(['rfc9110#section-15.5.1', 'rfc7231#section-6.5.1'])('%s needs no entry, and gets none', async (link) => {
    const where = withType(`https://tools.ietf.org/html/${link}`);
    expect(await rulesOf(where)).toEqual([]);
    expect(await inTraffic(where)).toEqual([]);
    expect((await run(where, 'registry add')).status).toBe(0);
    await run(where, 'registry add --from run.jsonl');
    expect(where.read('errors.yaml')).not.toContain('ietf');
  });

  test('a link to another section is a type like any other', async () => {
    const where = withType('https://tools.ietf.org/html/rfc9110#section-9.2.2');
    expect(await rulesOf(where)).toEqual(['error-code-known']);
    expect(await inTraffic(where)).toEqual(['error-code-known']);
  });
});

describe('the fix for the media type', () => {
  const FIX = '--fix --unsafe-fixes';

  test.each([
    ['application/json', PROBLEM],
    ["'*/*'", `'${PROBLEM}'`],
  ])('renames %s, and keeps all other text', async (before, after) => {
    const contract = (key) => `openapi: 3.0.3
info: { title: Jobs, version: "1" }
paths:
  /jobs:
    get:
      responses:
        "200": { description: OK }
        "400":
          description: Bad
          content:
            ${key}: # From the generator.
              # The usual members.
              schema: ${JSON.stringify(problemSchema)}
`;
    const where = project({ extends: 'problem' }, contract(before));
    await run(where, '--fix');
    expect(where.read('api.yaml')).toBe(contract(before));
    expect((await run(where, FIX)).status).toBe(0);
    expect(where.read('api.yaml')).toBe(contract(after));
  });

  const json = (schema) => ({ description: 'Bad', content: { 'application/json': { schema } } });
  const pointer = '#/paths/~1jobs/get/responses/400';
  test.each([
    ['another format', api({ 400: json(object({ error: text })) })],
    ['a response that a success shares', api({ 201: { $ref: pointer }, 400: json(problemSchema) })],
    [
      'content that a $ref points into',
      api({ 201: json({ $ref: `${pointer}/content/application~1json/schema` }), 400: json(problemSchema) }),
    ],
  ])('leaves %s alone', async (_name, contract) => {
    const where = project({ extends: 'problem' }, contract);
    expect(await rulesOf(where, FIX)).toContain('error-body');
    expect(JSON.parse(where.read('api.yaml'))).toEqual(contract);
  });

  test('adds to "produces" in Swagger 2', async () => {
    const { openapi: _, ...rest } = api({ 400: { description: 'Bad', schema: problemSchema } });
    const where = project({ extends: 'problem' }, { swagger: '2.0', produces: ['application/json'], ...rest });
    expect(await rulesOf(where, FIX)).toEqual([]);
    expect(JSON.parse(where.read('api.yaml')).produces).toEqual(['application/json', PROBLEM]);
  });
});

describe('mixedStatuses', () => {
  const body = { error: 'errors[]', code: 'code', message: 'title', status: 'status' };
  const codes = { 'no-job': { status: 404 }, 'bad-title': { status: 422 }, down: { status: 503 } };
  const schema = object({ errors: { type: 'array', items: object({ code: text, title: text, status: text }) } });
  const withErrors = (pairs, mixedStatuses = true, registered = codes) => {
    const example = { errors: pairs.map(([code, status]) => ({ code, title: 'It went wrong.', status })) };
    const contract = under400({ 'application/json': { schema, example } });
    const preset = { extends: 'http', body: { ...body, mixedStatuses } };
    return project(preset, contract, registered, recording(example, 'application/json'));
  };
  const NO_JOB = ['no-job', '404'];
  const MIXED = [NO_JOB, ['bad-title', '422']];
  const DOWN = ['down', '503'];

  test.each([
    ['errors with their own statuses', MIXED, true, []],
    ['errors without a status field', [['no-job'], ['bad-title']], true, []],
    ['a preset without it', MIXED, false, ['error-code-status']],
    ["a code against its error's status", [NO_JOB, ['bad-title', '409']], true, ['error-code-status']],
    ['a success status', [NO_JOB, ['bad-title', '200']], true, ['error-code-status']],
    ['a single error', [NO_JOB], true, ['error-code-status']],
    ['only errors of another class', [DOWN, DOWN], true, ['error-code-status']],
  ])('%s', async (_name, pairs, isMixed, rules) => {
    const where = withErrors(pairs, isMixed);
    expect(await rulesOf(where)).toEqual(rules);
    expect(await inTraffic(where)).toEqual(rules);
  });

  test.each(['registry add', 'registry add --from run.jsonl'])('%s gives each code its own status', async (command) => {
    const where = withErrors(MIXED, true, {});
    await run(where, command);
    expect(where.read('errors.yaml')).toMatch(/bad-title.*422.*no-job.*404/s);
    expect(await rulesOf(where)).toEqual([]);
  });

  test('is inferred from an example', async () => {
    const errors = [...MIXED, ['bad-input', '400']].map(([code, status]) => ({ code, status }));
    const where = folder({ 'api.yaml': under400({ 'application/json': { schema, example: { errors } } }) });
    await run(where, 'init api.yaml --preset infer');
    expect(where.read('team.preset.yaml')).toContain('mixedStatuses: true');
  });

  test('the stored preset still gives the same findings', async () => {
    const { places } = await runJson({ root: path.join(ROOT, 'test/stored/preset-mixed-statuses') }, '');
    expect(places).toEqual(['api.yaml:19 error-code-status']);
  });

  test('needs a list', async () => {
    const where = project({ extends: 'http', body: { code: 'code', mixedStatuses: true } }, api({}));
    await expectUserError(where, [], /mixedStatuses.*needs a list/);
  });
});

describe("an older format beside the preset's", () => {
  const contract = (example) =>
    under400({
      'application/json': { schema: object({ errorCode: text, type: text }), example },
      [PROBLEM]: { schema: problemSchema, example: { title: 'Bad Request' } },
    });
  const withOlder = (example) =>
    project({ extends: 'problem' }, contract(example), {}, recording(example, 'application/json'));

  test('is neither checked nor registered', async () => {
    const where = withOlder({ type: 'old_failure', status: 'failed' });
    expect(await rulesOf(where)).toEqual([]);
    expect(await inTraffic(where)).toEqual([]);
    await run(where, 'registry add --from run.jsonl');
    expect(where.read('errors.yaml')).not.toContain('old_failure');
  });

  test('must not leak', async () => {
    const where = withOlder({ stack: 'at run (/srv/app/jobs.js:10:5)' });
    expect(await rulesOf(where)).toEqual(['error-no-leak']);
    expect(await inTraffic(where)).toEqual(['error-no-leak']);
  });

  test('is left out of inference', async () => {
    const where = folder({ 'api.yaml': contract({ errorCode: 'NO_JOB' }) });
    await run(where, 'init api.yaml --preset infer');
    expect(where.read('team.preset.yaml')).toContain('extends: problem');
  });
});
