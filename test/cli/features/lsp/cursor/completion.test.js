import { expect, test } from 'vitest';
import { parse } from 'yaml';
import {
  HEAD,
  indented,
  REGISTRY,
  startAsking,
  withError,
  withMedia,
  withResponses,
} from '../../../../support/cursor.js';

const CODES = ['ERR404_NO_INVOICE', 'ERR404_NOT_FOUND'];
const [CODE] = CODES;
const OWN_REASONS = ['INVOICE_GONE', 'INVOICE_DRAFT'];
const REASONS = [...OWN_REASONS, 'LEDGER_NOT_FOUND'];

const envelope = (lines) => `properties:\n  errors:\n    items:\n      properties:\n${indented(lines, 8)}`;
const withFields = (lines) => withMedia(`schema:\n${indented(envelope(lines), 2)}`);
const json = (responses) =>
  `{"openapi": "3.0.3", "info": {}, "x-known-errors": {"$ref": "errors.yaml"},\n"paths": {"/a": {"get": {"responses": {${responses}}}}}}`;
const jsonError = (members) =>
  json(`"404": {"content": {"application/json": {"example": {"errors": [{${members}}]}}}}`);

test('accepting a code gives text that parses, wherever it is asked for', async () => {
  const { labels, accept } = await startAsking();
  for (const [wrap, typed, wanted] of [
    [withError, 'code: ‸', `code: ${CODE}`],
    [withError, 'code:‸\nreason: X', `code: ${CODE}\nreason: X`],
    [withError, 'code: ERR4‸04_NO # why', `code: ${CODE} # why`],
    [withError, 'code: ‸ # why', `code: ${CODE} # why`],
    [withError, 'code:\n  ‸\nreason: X', `code:\n  ${CODE}\nreason: X`],
    [withError, 'message: 😀 a\ncode: "‸"', `message: 😀 a\ncode: "${CODE}"`],
    [withError, "code: 'ER‸\nreason: 'X'", `code: '${CODE}'\nreason: 'X'`],
    [withError, '{ code: ‸ }', `{ code: ${CODE} }`],
    [withError, '{code:‸, reason: X}', `{code: ${CODE}, reason: X}`],
    [(lines) => withError(lines).replaceAll('\n', '\r\n'), 'code: ‸\nreason: X', `code: ${CODE}\nreason: X`],
    [withMedia, 'example:\n  errors:\n  - code: ‸', `example:\n  errors:\n  - code: ${CODE}`],
    [withFields, 'code:\n  enum:\n    - ‸', `code:\n  enum:\n    - ${CODE}`],
    [withFields, 'code:\n  enum:\n  - A\n  -‸', `code:\n  enum:\n  - A\n  - ${CODE}`],
    [withFields, 'code: { enum: [‸] }', `code: { enum: [${CODE}] }`],
    [withFields, 'code: { enum: ["A" ‸] }', `code: { enum: ["A", ${CODE}] }`],
    [withFields, 'code:\n  const: ‸', `code:\n  const: ${CODE}`],
    [withFields, 'code:\n  oneOf:\n    - const: ‸', `code:\n  oneOf:\n    - const: ${CODE}`],
    [jsonError, '"code": ‸', `"code": "${CODE}"`],
    [jsonError, '"code":‸', `"code":"${CODE}"`],
    [jsonError, '"code": ‸\n"reason": "X"', `"code": "${CODE}",\n"reason": "X"`],
    [jsonError, '"code": "‸" "reason": "X"', `"code": "${CODE}", "reason": "X"`],
    [jsonError, '"code": "ERR‸, "reason": "X"', `"code": "${CODE}", "reason": "X"`],
    [jsonError, '"code": "ERR‸', `"code": "${CODE}"`],
  ]) {
    expect(await labels(wrap(typed)), typed).toEqual(CODES);
    expect(await accept(wrap(typed), CODE), typed).toBe(wrap(wanted));
    expect(() => parse(wrap(wanted))).not.toThrow();
  }
});

test('syntax errors elsewhere, and the style of an example, do not change the suggested codes', async () => {
  const { labels } = await startAsking();
  const error = '{ errors: [{ code: ‸ }] }';
  for (const text of [
    withError('{ code: ‸'),
    withError('message: "open\ncode: ‸'),
    withError('mess\ncode: ‸'),
    withError('code: ‸').replace('description: D', 'description: [a, b'),
    `%YAML 1.2\n---\n# code: x\n${withError('code: ‸')}`,
    jsonError('"reason": \n"code": ‸'),
    jsonError('// why\n"code": ‸').split('}]')[0],
    withMedia(`examples: { one: { value: ${error} } }`),
    withMedia(`examples: { one: { dataValue: ${error} } }`).replace('3.1.0', '3.2.0'),
    withMedia(`schema: { examples: [${error}] }`),
    withResponses(`404: { examples: { application/json: ${error} } }`).replace('openapi: 3.1.0', 'swagger: "2.0"'),
    withResponses(`404:\n  schema:\n${indented(envelope('code: { example: ‸ }'), 4)}`).replace(
      'openapi: 3.1.0',
      'swagger: "2.0"',
    ),
    withMedia('example: { <<: *gone }').replace('paths:', `x-parts:\n  - &gone\n    ${error}\npaths:`),
  ])
    expect(await labels(text), text).toEqual(CODES);
});

test('nothing is offered elsewhere', async () => {
  const { labels } = await startAsking();
  for (const text of [
    withError('code: ‸', '"200"'),
    withError('detail:\n  code: ‸'),
    withError('co‸de: X'),
    withError('code: X # ‸'),
    withError('message: |\n  code: ‸'),
    withError('code: ‸').replace('application/json', 'text/plain'),
    withError('code: ‸').replace('paths:\n  /a', 'webhooks:\n  a'),
    withFields('code:\n  description: ‸'),
    withResponses('"200":\n  ‸'),
    withResponses('"200":\n  description: ‸'),
    withResponses('‸# none yet'),
    withMedia('example:\n  responses:\n    ‸'),
    `${HEAD}paths:\n  /a:\n    get:\n      responses: ‸`,
    `${HEAD}components:\n  responses:\n    ‸`,
    `${HEAD}components:\n  schemas:\n    Country:\n      properties:\n        code: { enum: [‸] }`,
  ])
    expect(await labels(text), text).toEqual([]);
  expect(await labels('errors:\n  - code: ‸\n', 'other.yaml')).toEqual([]);
  expect(await labels('get:\n  responses:\n    ‸', 'other.yaml')).toEqual([]);
});

test('a shared response or schema takes the codes of the statuses that reach it', async () => {
  const { labels } = await startAsking();
  const statusesOf = async (text) =>
    [...new Set((await labels(text)).map((code) => code.slice(3, 6)))].sort().join(' ');
  const shared = (...statuses) =>
    `${withResponses(statuses.map((status) => `${status}: { $ref: '#/components/responses/E' }`).join('\n'))}components:
  responses:
    E: { content: { application/json: { schema: { $ref: '#/components/schemas/E' } } } }
  schemas:
    E:
${indented(envelope("code: { $ref: '#/components/schemas/Code' }"), 6)}
    Code:
      enum: [‸]`;
  const all = '400 401 402 403 404 405 408 409 422 429 500 501 503 504';
  expect(await statusesOf(shared(200, 401, 404))).toBe('401 404');
  expect(await statusesOf(shared('5XX'))).toBe('500 501 503 504');
  expect(await statusesOf(shared('default'))).toBe(all);
  expect(await statusesOf(shared())).toBe(all);
  expect(await statusesOf(shared(200))).toBe('');
  const unused = `${HEAD}components:
  schemas:
    Error: { properties: { code: {}, reason: {}, message: {} } }
    Gone:
      allOf:
        - $ref: '#/components/schemas/Error'
        - properties: { code: { const: ‸ } }`;
  expect(await statusesOf(unused)).toBe(all);
  expect(await statusesOf(shared().replace(/ {2}responses:\n {4}E: .*\n/, ''))).toBe(all);
});

test('reasons are those of the code beside them, or else of the status', async () => {
  const { labels } = await startAsking();
  for (const [text, wanted] of [
    [withError(`code: ${CODE}\nreason: ‸`), OWN_REASONS],
    [withError('reason: ‸\ncode: ERR404_NOT_FOUND'), ['LEDGER_NOT_FOUND']],
    [withError('reason: ‸'), REASONS],
    [withError('code: ERR404\nreason: ‸'), REASONS],
    [withError('code: ERR401_UNAUTHORIZED\nreason: ‸', '401'), []],
    [jsonError(`"reason": ‸\n"code": "${CODE}"`), OWN_REASONS],
    [withFields(`code: { const: ${CODE} }\nreason:\n  enum:\n    - INVOICE_GONE\n    - ‸`), ['INVOICE_DRAFT']],
    [withFields(`code: { enum: [${CODE}, ERR402_INSUFFICIENT_FUNDS] }\nreason: { const: ‸ }`), OWN_REASONS],
    [withFields(`code: { example: ${CODE} }\nreason: { example: ‸ }`), OWN_REASONS],
  ])
    expect(await labels(text), text).toEqual(wanted);
});

test('a completion item has documentation, and a message is quoted where needed', async () => {
  const { ask, accept } = await startAsking();
  expect((await ask('completion', withError('code: "‸"')))[0]).toMatchObject({
    detail: 'No such invoice.',
    documentation: expect.stringContaining('Retry: never'),
    filterText: `"${CODE}"`,
  });
  const message = "It's gone: for good, #1.";
  for (const typed of ['‸', "'‸'", '"‸"']) {
    const { responses } = parse(await accept(withError(`reason: INVOICE_GONE\nmessage: ${typed}`), message)).paths['/a']
      .get;
    expect(responses[404].content['application/json'].example.errors[0].message).toBe(message);
  }
});

test('the summary appears once, in the row of the item, if the client supports that', async () => {
  const capabilities = { textDocument: { completion: { completionItem: { labelDetailsSupport: true } } } };
  const { ask } = await startAsking({}, { capabilities });
  const { labelDetails, detail } = (await ask('completion', withResponses('‸'))).find(({ label }) => label === '404');
  expect({ labelDetails, detail }).toEqual({ labelDetails: { description: 'Not Found' }, detail: undefined });
});

test('suggests the statuses that the method may return and does not have yet', async () => {
  const { labels, type } = await startAsking();
  const common = '307 400 401 402 403 404 405 408';
  const offered = async (text) => (await labels(text)).join(' ');
  expect(await offered(withResponses('200: {}\n‸\n500: {}'))).toBe(`301 304 ${common} 429 501 502 503 504`);
  expect(await offered(withResponses('‸', 'post'))).toBe(`200 201 202 ${common} 409 422 429 500 501 502 503 504`);
  const azure = withResponses('‸', 'post').replace('paths:', 'x-ms-paths:');
  expect(await offered(azure)).toBe(`200 201 202 ${common} 409 422 429 500 501 502 503 504`);
  const any = withResponses('‸', 'x-amazon-apigateway-any-method');
  expect(await offered(any)).toBe(`200 201 202 204 301 304 ${common} 409 422 429 500 501 502 503 504`);
  const query = withResponses('‸', 'query').replace('3.1.0', '3.2.0');
  expect(await offered(query)).toBe(`200 301 304 ${common} 422 429 500 501 502 503 504`);
  await type('errors.yaml', 'codes: { ERR410_GONE: { retry: never } }');
  expect(await offered(withResponses('‸', 'delete'))).toBe(
    '204 307 400 401 402 403 404 408 410 429 500 501 502 503 504',
  );
});

test('a status is quoted like the others in the file', async () => {
  const { accept } = await startAsking();
  const flow = (members) => `${HEAD}paths: { /a: { get: { responses: {${members}} } } }`;
  const added = '"404": { "description": "Not Found" }';
  for (const [wrap, typed, wanted] of [
    [withResponses, '‸', "'404':"],
    [withResponses, '200: {}\n4‸', '200: {}\n404:'],
    [withResponses, '40‸\n"500":\n  description: D', '"404":\n"500":\n  description: D'],
    [withResponses, "'200':\n  description: |\n    D\n‸", "'200':\n  description: |\n    D\n'404':"],
    [withResponses, '"4‸\n"500": {}', '"404":\n"500": {}'],
    [withResponses, '"4‸09":\n  description: D', '"404":\n  description: D'],
    [flow, '200: {}, ‸', '200: {}, 404: { description: Not Found }'],
    [json, '‸', added],
    [json, '"200": {}\n"4‸"\n"500": {}', `"200": {},\n${added},\n"500": {}`],
    [json, '"‸": {}', '"404": {}'],
  ]) {
    expect(await accept(wrap(typed), '404'), typed).toBe(wrap(wanted));
    expect(() => parse(wrap(wanted))).not.toThrow();
  }
});

test.each(['api.yaml', 'paths/a.yaml'])(
  'a fragment is read by what refers to it, also while %s does not parse',
  async (broken) => {
    const files = {
      'api.yaml': `${HEAD}paths:\n  /a: { $ref: ./paths/a.yaml }\n`,
      'paths/a.yaml': 'delete:\n  responses:\n    404: { $ref: ../gone.json }\n',
      'gone.json': {},
    };
    const { labels, type, editor } = await startAsking(files);
    const gone = '{"content": {"application/json": {"example": {"errors": [{"code": ‸';
    expect(await labels(gone, 'gone.json')).toEqual(CODES);
    await editor.settled();
    for (const typed of ['  b: [', '  b: [1']) {
      await type(broken, files[broken] + typed);
      await editor.settled();
      expect(await labels(gone, 'gone.json')).toEqual(CODES);
    }
    expect((await labels('delete:\n  responses:\n    ‸', 'paths/a.yaml')).slice(0, 2)).toEqual(['204', '307']);
  },
);

test('a file that the contract no longer refers to gets no completion', async () => {
  const { labels, type, editor } = await startAsking({
    'api.yaml': `${HEAD}paths:\n  /a: { $ref: ./a.yaml }\n`,
    'a.yaml': 'get: {}\n',
  });
  const typed = `components:\n  pathItems:\n    a:\n      get:\n        responses:\n          ‸`;
  expect(await labels(typed, 'a.yaml')).toContain('404');
  await type('api.yaml', `${HEAD}paths: {}\n`);
  await editor.settled();
  expect(await labels(typed, 'a.yaml')).toEqual([]);
});

test('completion works in a contract that has never parsed', async () => {
  const { labels } = await startAsking();
  expect(await labels(jsonError('"code": ‸'), 'new.json')).toEqual(CODES);
});

test.each([
  ['x-known-errors', {}],
  ['the settings', { 'guardia-oas-lint.yaml': 'registry: errors.yaml\n' }],
])('unsaved and half-typed edits count in the registry of %s', async (_, files) => {
  const { labels, type, editor } = await startAsking(files);
  await type('errors.yaml', `${REGISTRY}      INVOICE_VOID:\n        message: "Voi\n  ERR4`);
  const text = withError(`code: ${CODE}\nreason: ‸`);
  expect(await labels(text)).toEqual([...OWN_REASONS, 'INVOICE_VOID']);
  await editor.settled();
  expect(await labels(text)).toEqual([...OWN_REASONS, 'INVOICE_VOID']);
});

test('the flat preset has its statuses and titles, and no codes', async () => {
  const { labels } = await startAsking({ 'guardia-oas-lint.yaml': 'preset: flat\n' });
  expect((await labels(withResponses('‸'))).join(' ')).toBe('200 400 401 403 404 405 409 422 429 500 502 503');
  expect(await labels(withMedia('example:\n  error: ‸'))).toEqual(['Not found']);
  expect(await labels(withMedia('example: { conflictType: ‸ }', '409'))).toContain('duplicate');
  expect(await labels(withError('code: ‸'))).toEqual([]);
});

test('a message is offered only if each of its values has an example', async () => {
  const entry = (reason, schema) => `      ${reason}: { message: "No invoice {id}.", params: { id: ${schema} } }\n`;
  const { labels } = await startAsking({
    'errors.yaml': REGISTRY + entry('SHOWN', '{ type: integer, example: 7 }') + entry('BARE', 'integer'),
  });
  expect(await labels(withError('reason: SHOWN\nmessage: ‸'))).toEqual(['No invoice 7.']);
  expect(await labels(withError('reason: BARE\nmessage: ‸'))).toEqual([]);
});
