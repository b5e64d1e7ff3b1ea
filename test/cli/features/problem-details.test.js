// The schemas here have the types and example values that each framework publishes for RFC 9457.
import { describe, expect, test } from 'vitest';
import { git, run } from '../../support/command.js';
import { lintBoth, rulesOf } from '../../support/engines.js';
import { fixInMemory } from '../../support/fixes.js';
import { folder } from '../../support/folder.js';
import { contractOf, projectOf, registryOf, responseOf, STANDARDS, withExample } from '../../support/standards.js';

const { problem } = STANDARDS;
const MEDIA_TYPE = problem.mediaType;
const [NO_JOB, , MADE_UP] = problem.codes;
const text = { type: 'string' };
const registered = { preset: 'problem', registry: registryOf(problem) };
const withCodes = (codes) => ({ preset: 'problem', registry: { codes } });

const response = (properties, media) => ({
  description: 'An error.',
  content: { [MEDIA_TYPE]: { schema: { type: 'object', properties }, ...media } },
});
const sharing = (properties, statuses) =>
  contractOf(problem, Object.fromEntries(statuses.map((status) => [status, response(properties)])), {
    openapi: '3.1.0',
  });
const rulesFor = async (contract, options = registered) => rulesOf(await lintBoth(contract, options));

describe('the type of a standard member', () => {
  const digits = '^-?(?:0|[1-9]\\d*)$';

  test.each([
    ['FastAPI', { detail: { anyOf: [text, { type: 'null' }] } }],
    ['Swashbuckle', { status: { type: 'integer', nullable: true } }],
    ['ASP.NET 10 in OpenAPI 3.1', { status: { type: ['null', 'integer', 'string'], pattern: digits } }],
    ['ASP.NET 10 in OpenAPI 3.0', { status: { pattern: digits, format: 'int32' } }],
    ['a TypeScript type', { status: { type: 'number' } }],
    ['an allOf that narrows it', { status: { allOf: [{ type: ['string', 'integer'] }, { type: 'integer' }] } }],
  ])('passes as written by %s', async (_name, properties) => {
    expect(await rulesFor(sharing(properties, [400]))).toEqual([]);
  });

  test.each([
    ['status', text],
    ['status', { ...text, pattern: digits }],
    ['status', { type: ['integer', 'string'] }],
    ['status', { enum: ['400'] }],
    ['detail', { anyOf: [{ type: 'array' }, { type: 'null' }] }],
    ['instance', { properties: { id: text } }],
  ])('fails for %s as %j', async (name, schema) => {
    expect(await lintBoth(sharing({ [name]: schema }, [400]), registered)).toMatchObject([
      { rule: 'error-fields', message: expect.stringContaining(`"${name}"`) },
    ]);
  });

  test('is checked in a branch, although another branch lacks the member', async () => {
    const schema = { type: 'object', oneOf: [{ properties: { title: text } }, { properties: { status: text } }] };
    expect(await lintBoth(contractOf(problem, { 400: response({}, { schema }) }), registered)).toMatchObject([
      { rule: 'error-fields', at: expect.stringMatching(/oneOf\/1\/properties\/status$/) },
    ]);
  });
});

describe('a response that lists no type', () => {
  const members = { type: text, title: text, status: { type: 'integer' } };
  const withCode = (entry) => withCodes({ ...registered.registry.codes, '/errors/no-invoice': entry });

  test.each([
    ['has another status', 400, { status: 409 }, []],
    ['is deprecated', 400, { status: 400, deprecated: true }, []],
    ['has its status', 400, { status: 400 }, ['error-listed']],
    ['has no status', 400, {}, ['error-listed']],
  ])('when a registered code %s', async (_name, status, entry, rules) => {
    expect(await rulesFor(sharing(members, [status]), withCode({ message: 'No invoice.', ...entry }))).toEqual(rules);
  });

  test('is fixed with about:blank if no registered code suits the operation', async () => {
    const files = { 'api.json': JSON.stringify(sharing(members, [400])) };
    const { rules, data } = await fixInMemory(files, withCode({ status: 400, message: 'No invoice.' }));
    const { examples } = data['api.json'].paths['/jobs/{id}'].delete.responses[400].content[MEDIA_TYPE];
    expect(rules).toEqual([]);
    expect(Object.values(examples)).toMatchObject([
      { value: { type: 'about:blank', title: 'Bad Request', status: 400 } },
    ]);
  });

  test('gets advice to register a code, if the preset has no reasons and no default code', async () => {
    const project = folder(projectOf(STANDARDS.nested, { 400: responseOf(STANDARDS.nested) }));
    const { stdout } = await run(project, ['--fix', '--unsafe-fixes']);
    expect(stdout).toContain('register a general code for the status.');
    expect(stdout).not.toContain('reason');
  });

  test('passes after init and the fix that it suggests', async () => {
    const project = folder({ 'api.json': contractOf(problem, { 404: undefined, 500: undefined }) });
    git(project, 'init');
    expect((await run(project, ['init', 'api.json', '--preset', 'problem'])).stdout).toContain('--unsafe-fixes');
    expect((await run(project, ['--fix', '--unsafe-fixes'])).status).toBe(0);
  });
});

describe("an example on a shared schema's property", () => {
  const huma = {
    type: { ...text, default: 'about:blank', examples: ['https://example.com/errors/example'] },
    title: { ...text, examples: ['Bad Request'] },
    status: { type: 'integer', examples: [400] },
  };
  const quarkus = {
    type: { ...text, examples: ['https://example.com/errors/not-found'] },
    status: { type: 'integer', examples: [404] },
  };
  const zalando = {
    type: { ...text, default: 'about:blank', example: 'https://zalando.github.io/problem/constraint-violation' },
    status: { type: 'integer', example: 503 },
  };

  describe.each(Object.entries({ huma, quarkus, zalando }))('as in %s', (_name, properties) => {
    test.each([[[400, 422]], [[422, 'default']], [['default']]])('passes under %j', async (statuses) => {
      expect(await rulesFor(sharing(properties, statuses))).toEqual([]);
    });
  });

  test('is checked if only one status uses the schema', async () => {
    expect(await rulesFor(sharing(quarkus, [400]))).toEqual(['error-code-known', 'error-code-status']);
  });

  test.each([{ enum: [MADE_UP] }, { const: MADE_UP }, { default: MADE_UP }])('does not excuse %j', async (keywords) => {
    expect(await rulesFor(sharing({ type: { ...huma.type, ...keywords } }, [400, 422]))).toContain('error-code-known');
  });

  test('is still reported if it shows a deprecated code', async () => {
    const options = withCodes({ ...registered.registry.codes, [MADE_UP]: { status: 409, deprecated: true } });
    const contract = sharing({ type: { ...text, example: MADE_UP } }, [400, 422]);
    expect(await rulesFor(contract, options)).toContain('error-deprecated');
  });

  test.each([
    ['order-not-found', 'order-not-foudn', ['error-code-known']],
    ['1001', '1000', []],
  ])('is reported only as a typo of a word: beside %s, %s gives %j', async (code, example, rules) => {
    const contract = sharing({ type: { ...text, example: `/${example}` } }, [400, 422]);
    const options = withCodes({ ...registered.registry.codes, [`/${code}`]: { status: 409 } });
    expect([...new Set(await rulesFor(contract, options))]).toEqual(rules);
  });

  test('is not registered', async () => {
    const responses = { 400: response(huma), 500: response(huma), 404: withExample(problem, NO_JOB) };
    const project = folder({
      'api.json': contractOf(problem, responses),
      'errors.yaml': 'codes: {}\n',
      'guardia-oas-lint.yaml': { contracts: ['api.json'], registry: ['errors.yaml'], preset: 'problem' },
    });
    await run(project, ['registry', 'add']);
    expect(project.read('errors.yaml')).toContain(NO_JOB);
    expect(project.read('errors.yaml')).not.toContain('errors/example');
  });
});
