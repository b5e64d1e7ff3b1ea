import { describe, expect, test } from 'vitest';
import { lintBoth, lintStock } from '../../support/engines.js';

const OPERATION = '{ responses: { 200: { description: Done } } }';
const head = (version) => `openapi: ${version}\ninfo:\n  title: Ledgers\n`;
const contract = (text, version = '3.0.3') => head(version) + text.replace(/\bOP\b/g, OPERATION);
const get = (text) => `paths:\n  /a:\n    get:\n${text}`;
const withResponse = (text) => get(`      responses:\n        200:\n          description: Done\n${text}`);
const unread = async (input) => (await lintBoth(input)).filter(({ rule }) => rule === 'parser');

describe('a key that hides operations gives one finding, which says how to fix it', () => {
  test.each([
    ...['Paths', 'PATHS', 'path', 'pahts', 'paths ', 'endpoints'].map((key) => [
      `"${key}":\n  /a:\n    get: OP`,
      key,
      'Write "paths"',
    ]),
    ['  paths:\n    /a:\n      get: OP', 'info/paths', 'Move it to the top level'],
    ['components:\n  paths:\n    /a:\n      get: OP', 'components/paths', 'under "components"'],
    ['servers:\n- url: /\n  paths:\n    /a:\n      get: OP', 'servers/0/paths', 'an element of "servers"'],
    ['components:\n  schemas: {}\n  /a:\n    get: OP', 'components//a', 'one level under "paths"'],
    ['components:\n  schemas:\n    /a:\n      get: OP', 'components/schemas//a', 'one level under "paths"'],
    ['paths:\n/a:\n    get: OP', '/a', 'at the top level'],
    ['paths:\na:\n    get: OP', 'a', 'Start the path with "/"'],
    ['paths:\n  /a:\n    get: OP\n    /b:\n      get: OP', 'paths//a//b', 'under "/a"'],
    [withResponse('      /b:\n        get: OP'), 'paths//a/get//b', 'under "get"'],
    [withResponse('        /b:\n          get: OP'), 'paths//a/get/responses//b', 'under "responses"'],
    [withResponse('          /b:\n            get: OP'), 'paths//a/get/responses/200//b', 'under "200"'],
    ['paths:\n  /a:\n  get: OP', 'paths/get', 'one level under its path'],
    ['paths:\n  /a:\nget: OP', 'get', 'one level under its path'],
    [withResponse('      post: OP'), 'paths//a/get/post', 'one level under its path'],
    ['paths:\n  /a:\n    parameters:\n    - name: a\n      get: OP', 'paths//a/parameters/0/get', 'under its path'],
    ['paths:\n  /a:\n    GET: OP', 'paths//a/GET', 'Write "get"'],
    ['paths:\n  /a:\n    Post: OP', 'paths//a/Post', 'Write "post"'],
    ['paths:\n  /a:\n    delte: OP', 'paths//a/delte', 'Write "delete"'],
    ['paths:\n  /a:\n    purge: OP', 'paths//a/purge', 'additionalOperations'],
    ['paths:\n  /a:\n    query: OP', 'paths//a/query', 'from 3.2 on'],
    ['paths:\n  /a:\n    methods:\n      get: OP', 'paths//a/methods', 'right under its path'],
    ['webhooks:\n  made:\n    post: OP', 'webhooks', 'from 3.1 on'],
    ['paths:\n  a:\n    get: OP', 'paths/a', 'Write "/a"'],
    ['paths:\n  GET /a: OP', 'paths/GET /a', 'is not a path'],
    ['paths:\n- /a:\n    get: OP', 'paths', 'It is a list'],
    ['paths: ./paths.yaml', 'paths', '$ref'],
    ['paths:\n  /a:\n  - get: OP', 'paths//a', 'It is a list'],
    ['paths:\n  /a:\n    get: list them', 'paths//a/get', 'must be a mapping'],
    ['paths:\n\u00a0 /a:\n    get: OP', '\u00a0 /a', 'a no-break space (U+00A0)'],
    ['paths:\n  \u200b/a:\n    get: OP', 'paths/\u200b/a', 'U+200B'],
    ['paths:\n  /a:\n  \u3000get: OP', 'paths/\u3000get', 'U+3000'],
    ['paths\u00a0:\n  /a:\n    get: OP', 'paths\u00a0', 'U+00A0'],
    [get('    responses: { 200: {} }'), 'paths//a/responses', 'under its method'],
    [get('      Responses: { 200: {} }'), 'paths//a/get/Responses', 'Write "responses"'],
    [get('      response: { 200: {} }'), 'paths//a/get/response', 'Write "responses"'],
    [get('      responses:\n      - 200: {}'), 'paths//a/get/responses', 'It is a list'],
    [
      get('      requestBody:\n        responses: { 200: {} }'),
      'paths//a/get/requestBody/responses',
      'under its method',
    ],
    [withResponse('      404: {}'), 'paths//a/get/404', 'under "responses"'],
    [withResponse('          404: {}'), 'paths//a/get/responses/200/404', 'under "responses"'],
  ])('%j', async (text, at, says) => {
    const expected = { at: `api.yaml#/${at}`, message: expect.stringContaining(says), severity: 0 };
    expect(await unread(contract(text))).toMatchObject([expected]);
    expect(await lintStock(contract(text))).toContainEqual({ ...expected, rule: 'success-documented' });
  });

  test('in a referenced file', async () => {
    const files = { 'api.yaml': contract('paths:\n  /a: { $ref: a.yaml }'), 'a.yaml': `GET: ${OPERATION}` };
    expect(await unread({ files })).toMatchObject([{ at: 'a.yaml#/GET' }]);
  });
});

test.each([
  ['extensions', 'x-a:\n  paths:\n    /a: { get: OP }\npaths:\n  x-b: { get: OP }\n  /a:\n    x-any: OP'],
  ['only webhooks', 'webhooks:\n  delete: { post: OP }\n  /made: { post: OP }', '3.1.0'],
  [
    'only components',
    'components:\n  pathItems:\n    A: { get: OP }\n  callbacks:\n    B: { /b: { get: OP } }',
    '3.1.0',
  ],
  ['the methods of 3.2', 'paths:\n  /a:\n    query: OP\n    additionalOperations: { COPY: OP }', '3.2.0'],
  ['a callback', withResponse("      callbacks:\n        done:\n          '{$request.body#/url}': { post: OP }")],
  ['an example of a contract', 'components:\n  schemas:\n    A:\n      example: { /a: { get: OP } }'],
  ['names like keywords', 'components:\n  schemas:\n    paths: { properties: { get: { type: object } } }\n    get: {}'],
  ['shared responses named by status', 'components:\n  responses:\n    404: { description: Gone }'],
  ['what an alias brings to its place', 'shared:\n  get: &list OP\npaths:\n  /a: { get: *list }'],
  ['what a $ref brings to its place', "shared:\n  /a: { get: OP }\npaths:\n  /a: { $ref: '#/shared/~1a' }"],
  ['empty paths', 'paths:\n  /a:\n  /b: {}'],
])('%s: no finding', async (_name, text, version) => {
  expect(await unread(contract(text, version))).toEqual([]);
});
