import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { starterRegistry } from '../../../../ruleset/guardia/starter-registry.ts';
import {
  api,
  bare,
  errorItem,
  errorsOf,
  example,
  failure,
  jsonResponse,
  listing,
  operation,
  registry,
  returning,
  single,
  string,
  success,
  swagger,
  TINY,
  to,
} from '../../../support/contracts.js';
import { fixInMemory } from '../../../support/fixes.js';

const starter = parse(starterRegistry(''));
const only200 = { responses: { 200: success() } };
const head = { openapi: '3.0.3', info: { title: 'Books', version: '1' } };

async function fixed(contract, options) {
  const result = await fixInMemory({ 'api.yaml': contract }, options);
  const data = result.data['api.yaml'];
  return {
    ...result,
    data,
    text: result.texts['api.yaml'],
    responses: Object.values(data.paths['/books'] ?? {})[0]?.responses,
  };
}

const media = (response) => response.content['application/json'];
const reasonsOf = (response) => Object.keys(media(response).examples ?? {});
const withReasons = (code, reasons, more) => ({
  'x-known-errors': registry({
    [code]: {
      ...more,
      reasons: Object.fromEntries(Object.entries(reasons).map(([reason, message]) => [reason, { message }])),
    },
  }),
});

const general404 = withReasons('ERR404_NOT_FOUND', { RESOURCE_NOT_FOUND: 'Nothing is there.' });

test('a contract with no error responses gets an envelope and a shared response, appended to its text', async () => {
  const { rules, text, found } = await fixed(TINY, { registry: starter });
  expect(rules).toEqual([]);
  expect(found[0].fix).toMatchObject({ title: 'Add a 500 response that lists UNEXPECTED_FAILURE', unsafe: true });
  expect(text.startsWith(TINY)).toBe(true);
  expect(text.slice(TINY.length)).toMatchInlineSnapshot(`
    "        '500':
              $ref: '#/components/responses/InternalServerError'
    components:
      schemas:
        ErrorResponse:
          type: object
          required:
            - errors
          properties:
            errors:
              type: array
              items:
                type: object
                required:
                  - code
                  - reason
                  - message
                properties:
                  code:
                    type: string
                  reason:
                    type: string
                  message:
                    type: string
      responses:
        InternalServerError:
          description: Internal Server Error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
              examples:
                UNEXPECTED_FAILURE:
                  value:
                    errors:
                      - code: ERR500_INTERNAL_ERROR
                        reason: UNEXPECTED_FAILURE
                        message: The request failed on our side. Try again later.
    "
  `);
});

test('a new status is quoted beside a range, as Spectral refuses a number for a key', async () => {
  const { text } = await fixed(TINY.replace("'200'", '2XX'), { registry: starter });
  expect(text).toContain("'500':");
});

test('the starter registry has a reason for each error status of the table', async () => {
  const statuses = [400, 401, 402, 403, 404, 405, 408, 409, 422, 429, 500, 501, 502, 503, 504];
  const responses = Object.fromEntries(statuses.map((status) => [status, { ...bare }]));
  const { rules } = await fixed(single('post', operation(responses)), { registry: starter });
  expect(rules).toEqual([]);
});

describe('a missing status', () => {
  const lacking = (root) => single('get', only200, root);

  test("reuses the team's envelope, and a response that no operation uses yet", async () => {
    expect(media((await fixed(lacking())).data.components.responses.InternalServerError).schema).toEqual(
      to('schemas/Errors'),
    );
    const contract = lacking({ responses: { Missing: failure(404), Oops: failure(500) } });
    const { responses, data } = await fixed(contract);
    expect([responses[500], data.components]).toEqual([to('responses/Oops'), contract.components]);
  });

  test('picks an unused component name, and leaves the component with the usual name unchanged', async () => {
    const schemas = { Errors: string, ErrorResponse: string, ErrorEnvelope: string };
    const { rules, data, responses } = await fixed(lacking({ schemas, responses: { InternalServerError: bare } }));
    expect([rules, responses[500]]).toEqual([[], to('responses/InternalServerErrorResponse')]);
    expect(data.components.schemas).toEqual({ ...schemas, ErrorEnvelope_2: errorsOf() });
    expect(data.components.responses.InternalServerError).toEqual(bare);
  });

  test('does not reuse a schema that declares the error of another status', async () => {
    const schemas = { Errors: { ...errorsOf(), example: example(404) } };
    const contract = single(
      'get',
      { responses: { 200: success(), 404: jsonResponse({ schema: to('schemas/Errors') }) } },
      { schemas },
    );
    const { rules, responses } = await fixed(contract);
    expect([rules, responses[404]]).toEqual([[], contract.paths['/books'].get.responses[404]]);
  });

  test('of HEAD has its headers and no body', async () => {
    const ok = { ...bare, headers: { 'RateLimit-Limit': { schema: string } } };
    const { rules, responses } = await fixed(single('head', { responses: { 200: ok } }));
    expect(rules).toEqual([]);
    expect(responses[429]).toEqual({
      description: 'Too Many Requests',
      headers: { 'Retry-After': { schema: { type: 'integer' } } },
    });
  });

  test('under the flat preset has its fields and headers, and no example', async () => {
    const ok = { ...success(), headers: { 'RateLimit-Limit': { schema: string } } };
    const { rules, text, data } = await fixed(
      single('post', { security: [{ key: [] }], responses: { 200: ok, 405: bare, 409: bare } }),
      { preset: 'flat' },
    );
    expect(rules).toEqual([]);
    expect(Object.keys(data.components.responses.Unauthorized.headers)).toEqual(['WWW-Authenticate']);
    expect(text).not.toContain('example');
  });

  test('in Swagger 2 goes to definitions and responses, and is produced as JSON', async () => {
    const contract = swagger({}, { responses: { 200: { ...bare, schema: string } } }, { produces: ['text/csv'] });
    const { rules, data } = await fixed(contract);
    expect([rules, data.produces, data.definitions]).toEqual([
      [],
      ['text/csv', 'application/json'],
      { ErrorResponse: errorsOf() },
    ]);
    expect(data.responses.InternalServerError.examples).toEqual({
      'application/json': example(500, { message: 'It failed.' }),
    });
  });
});

describe('the errors that a fix adds', () => {
  const listed = async (schema, root) => {
    const { rules, responses } = await fixed(listing(schema, root));
    return { rules, reasons: reasonsOf(responses[404]), examples: media(responses[404]).examples };
  };
  const books = withReasons('ERR404_NOT_FOUND', { NO_BOOK: 'No such book.', BOOK_MISSING: 'The book is missing.' });

  test("are the team's own, or else the built-in ones", async () => {
    expect(await listed(errorsOf(), books)).toMatchObject({ rules: [], reasons: ['NO_BOOK', 'BOOK_MISSING'] });
    const { responses } = await fixed(returning({ 400: bare }));
    expect(reasonsOf(responses[400])).toEqual(['INVALID_PARAMETER_FORMAT']);
  });

  test.each([
    ['an enum', { reason: { enum: ['BOOK_MISSING'] } }],
    ['a pattern', { reason: { ...string, pattern: 'MISSING$' } }],
  ])('are those that %s admits', async (_name, fields) => {
    expect(await listed(errorsOf(errorItem(fields)), books)).toMatchObject({ rules: [], reasons: ['BOOK_MISSING'] });
  });

  test('are none if the schema admits none', async () => {
    const schema = errorsOf(errorItem({ message: { ...string, maxLength: 3 } }));
    expect(await listed(schema, books)).toMatchObject({ rules: ['error-listed'], reasons: [] });
  });

  test('have no message that a rule would report', async () => {
    const root = withReasons('ERR401_UNAUTHORIZED', {
      BAD_KEY: 'The user does not exist.',
      BAD_TOKEN: 'bad_token',
      BAD_SESSION: 'Host 10.0.0.8 is down.',
      NO_TOKEN: 'Sign in.',
      NO_KEY: 'TODO: say what went wrong.',
    });
    const { rules, responses } = await fixed(returning({ 401: bare }, root));
    expect([rules, reasonsOf(responses[401])]).toEqual([[], ['NO_TOKEN']]);
  });

  test('include the other properties that the schema requires', async () => {
    const more = {
      link: { ...string, format: 'uri', example: 'https://example.com/' },
      status: { type: 'integer', example: 404 },
    };
    const schema = { allOf: [errorsOf(), { required: ['link', 'status'], properties: more }] };
    expect((await listed(schema, books)).examples.NO_BOOK.value).toMatchObject({
      link: 'https://example.com/',
      status: 404,
    });
  });
});

describe('a response with no body', () => {
  test('keeps its description and its other media types', async () => {
    const text = { description: 'Gone.', content: { 'text/plain': { schema: string } } };
    const { rules, responses } = await fixed(returning({ 404: text }, general404));
    expect(rules).toEqual([]);
    expect(responses[404]).toMatchObject(text);
  });

  test('that several statuses share is copied for each', async () => {
    const failed = { description: 'Failed.', headers: { 'X-Trace': { schema: string } } };
    const contract = single(
      'put',
      operation({ 204: to('responses/Any'), 404: to('responses/Any'), 429: to('responses/Any') }),
      { responses: { Any: failed }, ...general404 },
    );
    const { rules, responses, data } = await fixed(contract);
    expect(rules).toEqual([]);
    expect(responses).toMatchObject({
      204: to('responses/Any'),
      404: to('responses/Any404'),
      429: to('responses/Any429'),
    });
    expect(data.components.responses).toMatchObject({ Any404: failed, Any429: failed });
    expect(data.components.responses.Any).toEqual(failed);
  });
});

describe('a status that the method must not return', () => {
  const at409 = '#/paths/~1books/get/responses/409';

  test('is removed, and nothing is added to what it referred to', async () => {
    const root = { responses: { Conflict: bare } };
    expect((await fixed(returning({ 409: to('responses/Conflict') }, root))).data).toEqual(returning({}, root));
  });

  test('is removed only if another response remains', async () => {
    const { responses, found } = await fixed(single('get', { responses: { 409: failure(409) } }));
    expect(found.find(({ code }) => code === 'guardia-status-method').fix).toBeUndefined();
    expect(Object.keys(responses)).toEqual(['500']);
  });

  test('stays if another contract refers to it, while the others are removed', async () => {
    const books = api({
      '/books': { get: operation({ 409: failure(409) }) },
      '/other': { get: operation({ 409: failure(409) }) },
    });
    const files = { 'a.yaml': books, 'b.yaml': single('post', operation({ 409: to(`./a.yaml${at409}`) })) };
    const { rules, data } = await fixInMemory(files, { contracts: ['a.yaml', 'b.yaml'] });
    expect([rules, data['a.yaml'].paths['/other'].get.responses[409]]).toEqual([['status-method'], undefined]);
  });

  const conflict = failure(409);
  test.each([
    ['a $ref leads to it', { get: operation({ 409: failure(409) }), post: operation({ 409: to(at409) }) }],
    [
      'a POST has the same map',
      { get: operation({ 409: failure(409) }), post: { responses: to('#/paths/~1books/get/responses') } },
    ],
    ['an alias needs its anchor', { get: operation({ 409: conflict }), post: operation({ 409: conflict }) }],
    ['it is a success', { get: operation({ 201: success() }) }],
  ])('stays if %s', async (_name, item) => {
    expect(await fixed(stringify(api({ '/books': item })))).toMatchObject({ rules: ['status-method'], changed: [] });
  });
});

test.each([
  [
    'another envelope',
    returning({ 404: jsonResponse({ schema: { properties: { error: string } } }) }),
    ['error-envelope'],
  ],
  [
    'an optional list that an example lacks',
    returning({ 404: jsonResponse({ schema: { ...errorsOf(), required: [] }, example: { status: 404 } }) }),
    ['error-envelope'],
  ],
  ['an example of another envelope', returning({ 404: jsonResponse({ example: { error: 'gone' } }) }), ['error-body']],
  [
    'what is waived',
    returning({
      404: { ...bare, 'x-guardia-ignore': { 'guardia-error-body': 'A proxy answers.' } },
      409: { ...failure(409), 'x-guardia-ignore': { 'guardia-status-method': 'Old clients.' } },
    }),
    [],
  ],
])('leaves alone %s', async (_name, contract, rules) => {
  expect(await fixed(contract)).toMatchObject({ rules, changed: [] });
});

describe('across files', () => {
  const options = { registry: starter };

  test("an operation in its own file refers to the root's new components", async () => {
    const files = {
      'api.yaml': { ...head, paths: { '/a/{id}': { get: { $ref: 'my paths/get.json' } } } },
      'my paths/get.json': only200,
    };
    const { rules, data } = await fixInMemory(files, options);
    expect([rules, data['my paths/get.json'].responses[404]]).toEqual([
      [],
      to('../api.yaml#/components/responses/NotFound'),
    ]);
  });

  test('an operation in its own file takes the one shared response, wherever that is', async () => {
    const paths = { '/a': { get: { $ref: 'get.yaml' }, put: operation({ 500: { $ref: 'failed.yaml' } }) } };
    const failed = jsonResponse({ schema: errorsOf(), example: example(500) });
    const { rules, data, changed } = await fixInMemory({
      'api.yaml': api(paths),
      'get.yaml': only200,
      'failed.yaml': failed,
    });
    expect([rules, changed, data['get.yaml'].responses[500]]).toEqual([[], ['get.yaml'], { $ref: './failed.yaml' }]);
  });

  test('new components go into the file where the root keeps its components', async () => {
    const components = { schemas: { $ref: './schemas.yaml' }, responses: { $ref: './responses.yaml' } };
    const files = {
      'api.yaml': { ...head, paths: { '/a': { get: only200 } }, components },
      'schemas.yaml': { Id: string },
      'responses.yaml': { Ok: bare },
    };
    const { rules, data } = await fixInMemory(files, options);
    expect([rules, data['api.yaml'].components]).toEqual([[], components]);
    expect(media(data['responses.yaml'].InternalServerError).schema).toEqual(to('./schemas.yaml#/ErrorResponse'));
  });

  test('a copy of a response file still refers to its schema', async () => {
    const root =
      'paths:\n  /a:\n    head:\n      responses: {200: {description: Ok.}}\n    delete:\n      responses:\n        204: {description: Ok.}\n        404:\n          $ref: parts/error.yaml\n        500:\n          $ref: parts/error.yaml\n';
    const files = {
      'api.yaml': stringify(head) + root,
      'parts/error.yaml': jsonResponse({ schema: { $ref: 'errors.yaml' } }),
      'parts/errors.yaml': errorsOf(),
    };
    const { rules, data } = await fixInMemory(files, options);
    expect([rules, media(data['api.yaml'].components.responses.Error404).schema]).toEqual([
      [],
      { $ref: './parts/errors.yaml' },
    ]);
  });

  test('a fragment that two contracts share gets no reference to either', async () => {
    const root = { ...head, paths: { '/a': { get: only200 }, '/b/{id}': { $ref: './b.yaml' } } };
    const files = {
      'one.yaml': root,
      'two.yaml': root,
      'b.yaml': { get: { responses: { 200: success(), 400: bare } } },
    };
    const { rules, texts } = await fixInMemory(files, { ...options, contracts: ['one.yaml', 'two.yaml'] });
    expect(rules).toEqual([]);
    expect(texts['b.yaml']).not.toMatch(/one\.yaml|two\.yaml/);
  });

  test('two contracts with their own registries do not mix one component', async () => {
    const root = (reason) => ({
      ...head,
      ...withReasons('ERR500_INTERNAL_ERROR', { [reason]: 'It failed.' }),
      paths: { '/a': { get: only200 } },
      components: { $ref: './shared.yaml' },
    });
    const files = {
      'one.yaml': root('CRASHED'),
      'two.yaml': root('OVERLOADED'),
      'shared.yaml': { schemas: { Id: string } },
    };
    const { rules, data } = await fixInMemory(files, { contracts: ['one.yaml', 'two.yaml'] });
    expect([rules, Object.values(data['shared.yaml'].responses).map(reasonsOf)]).toEqual([
      [],
      [['CRASHED'], ['OVERLOADED']],
    ]);
  });
});
