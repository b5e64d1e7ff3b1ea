import { expect, test } from 'vitest';
import { offering, routerOf } from '../../support/routing.js';

const patterned = (name, pattern) => ({
  parameters: [{ name, in: 'path', schema: { pattern } }],
  get: { responses: {} },
});
const keys = [
  '/docs/**',
  '/docs/index',
  '/files/{*rest}',
  '/g/{name=shelves/*}',
  '/g/{name=ops/**}',
  '/g/{name=ops/**}:wait',
  '/a/**/b/**/c',
  '/Über',
];
const contract = offering(
  keys.map((key) => `GET ${key}`),
  { servers: [{ url: '/Api' }] },
);
Object.assign(contract.paths, {
  '/v1/{name}': patterned('name', 'shelves/[^/]+/books/[^/]+'),
  '/v1/{name_1}': patterned('name_1', '^(shelves\\/[^/]+|users/[^/]+)$'),
  '/v1/{parent}/books': patterned('parent', 'shelves/[^/]+'),
  '/blobs/{path}/meta': patterned('path', '.+'),
  '/keys/{id}': patterned('id', '^[A-Za-z0-9+/]+$'),
  '/tags/{id}': patterned('id', '[^/]+'),
  '/tables/{arn}': patterned('arn', 'arn:.+:table/\\w+'),
});

test.each([
  ['/docs', '/docs/**'],
  ['/docs/a/b', '/docs/**'],
  ['/docs/index', '/docs/index'],
  ['/files', '/files/{*rest}'],
  ['/g/shelves/1', '/g/{name=shelves/*}'],
  ['/g/shelves', undefined],
  ['/g/ops/1/2', '/g/{name=ops/**}'],
  ['/g/ops/1:wait', '/g/{name=ops/**}:wait'],
  ['/g/ops/1/2:wait', '/g/{name=ops/**}:wait'],
  ['/a/b/1/b/c', '/a/**/b/**/c'],
  ['/a/1/c', undefined],
  ['/v1/shelves/1/books/2', '/v1/{name}'],
  ['/v1/shelves/1', '/v1/{name_1}'],
  ['/v1/users/1', '/v1/{name_1}'],
  ['/v1/shelves/1/books', '/v1/{parent}/books'],
  ['/v1/shelves/1/owners/2', undefined],
  ['/v1/shelves', undefined],
  ['/blobs/a/b/meta', '/blobs/{path}/meta'],
  ['/blobs/meta', undefined],
  ['/keys/a/b', undefined],
  ['/tags/a/b', undefined],
  ['/tables/arn:a:table%2fb', '/tables/{arn}'],
  ['/%C3%9Cber', '/Über'],
])('%s matches %s, and in upper case only if case is ignored', (path, key) => {
  expect(routerOf(contract)(`GET /Api${path}`).operation?.path).toBe(key);
  expect(routerOf(contract)(`GET /API${path.toUpperCase()}`).operation).toBeUndefined();
  expect(routerOf(contract, [], true)(`GET /API${path.toUpperCase()}`).operation?.path).toBe(key);
});

test("a value that the service rejects as invalid is still the parameter's", () => {
  expect(routerOf(contract)('GET /Api/tables/7', { status: 400 }).operation.path).toBe('/tables/{arn}');
});

test('where case is ignored, the same spelling breaks a tie', () => {
  const route = routerOf(offering(['GET /Books', 'GET /books', 'GET /Über']), [], true);
  expect(['/books', '/Books', '/über'].map((path) => route(`GET ${path}`).operation.path)).toEqual([
    '/books',
    '/Books',
    '/Über',
  ]);
});
