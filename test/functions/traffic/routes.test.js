import { describe, expect, test } from 'vitest';
import { skipReason } from '../../../functions/traffic/routes.ts';
import { offering, routerOf } from '../../support/routing.js';

const NAMES = [
  'GET /',
  'GET /ledgers',
  'GET /ledgers/{id}',
  'DELETE /ledgers/{id}',
  'HEAD /ledgers/{id}',
  'GET /ledgers/archive',
  'GET /ledgers/archive/latest',
  'GET /ledgers/{ledger-id}/entries',
  'POST /jobs/{id}',
  'POST /jobs/{id}:cancel',
  'POST /jobs:batch',
  'GET /report.{format}',
  'GET /report.json',
  'GET /files/{name}',
  'GET /files/{name}.{type}',
  'GET /files/{name}.tar.gz',
  'GET /files/{a}/{b}',
  'GET /size/{w}x{h}',
  'GET /relatórios',
  'GET /caf%C3%A9 bar',
  'GET /odd/:a/*/(b)+',
  "GET /Users('{id}')/$value",
  'GET /slash/',
  'GET /both',
  'GET /both/',
  'GET /bucket',
  'GET /bucket?acl',
  'GET /bucket?type={type}&a=1',
  'POST /#Action=Run',
  'POST /#Action=Stop',
  'POST /#X-Amz-Target=Jobs.List',
  'GET /proxy/{proxy+}',
  'QUERY /ledgers',
];
const route = routerOf(offering(NAMES));

test.each([
  ['GET /', 'GET /'],
  ['GET https://example.com?a', 'GET /'],
  ['GET /ledgers/archive', 'GET /ledgers/archive'],
  ['GET /ledgers/%61rchive', 'GET /ledgers/archive'],
  ['GET /ledgers/archive/entries', 'GET /ledgers/{ledger-id}/entries'],
  ['DELETE /ledgers/archive', 'DELETE /ledgers/{id}'],
  ['HEAD /ledgers', 'GET /ledgers'],
  ['HEAD /ledgers/7', 'HEAD /ledgers/{id}'],
  ['HEAD /ledgers/archive', 'GET /ledgers/archive'],
  ['GET /ledgers/', 'GET /ledgers'],
  ['GET /ledgers;jsessionid=A1', 'GET /ledgers'],
  ['GET /ledgers/a%2fentries', 'GET /ledgers/{id}'],
  ['GET /ledgers/%E0%', 'GET /ledgers/{id}'],
  ['GET /ledgers/\ud800', 'GET /ledgers/{id}'],
  ['GET /ledgers/__proto__', 'GET /ledgers/{id}'],
  ['GET /ledgers//entries', undefined],
  ['GET /Ledgers', undefined],
  ['GET /constructor', undefined],
  ['constructor /ledgers', undefined],
  ['POST /jobs/7', 'POST /jobs/{id}'],
  ['POST /jobs/7:cancel', 'POST /jobs/{id}:cancel'],
  ['POST /jobs/urn:a:7%3acancel', 'POST /jobs/{id}:cancel'],
  ['POST /jobs:batch', 'POST /jobs:batch'],
  ['POST /jobsx', undefined],
  ['GET /report.csv', 'GET /report.{format}'],
  ['GET /report.json', 'GET /report.json'],
  ['GET /report.', undefined],
  ['GET /files/a', 'GET /files/{name}'],
  ['GET /files/a.b', 'GET /files/{name}.{type}'],
  ['GET /files/a.tar.gz', 'GET /files/{name}.tar.gz'],
  ['GET /size/3x4', 'GET /size/{w}x{h}'],
  ['GET /relat%c3%b3rios', 'GET /relatórios'],
  ['GET /café%20bar', 'GET /caf%C3%A9 bar'],
  ['GET /odd/:a/*/(b)+', 'GET /odd/:a/*/(b)+'],
  ['GET /odd/1/2/b', undefined],
  ['GET /Users(%277%27)/%24value', "GET /Users('{id}')/$value"],
  ['GET /slash', 'GET /slash/'],
  ['GET /both', 'GET /both'],
  ['GET /both/', 'GET /both/'],
  ['GET /bucket?a=1', 'GET /bucket'],
  ['GET /bucket?acl', 'GET /bucket?acl'],
  ['GET /bucket?a=1&type=b', 'GET /bucket?type={type}&a=1'],
  ['POST /?Action=Stop', 'POST /#Action=Stop'],
  ['GET /proxy/a/b', 'GET /proxy/{proxy+}'],
  ['QUERY /ledgers', 'QUERY /ledgers'],
])('%s is %s, in either order of the paths', (request, name) => {
  expect(route(request).operation?.name).toBe(name);
  expect(routerOf(offering(NAMES.toReversed()))(request).operation?.name).toBe(name);
});

test("a key's fragment may name a header", () => {
  const requestHeader = (name) => ({ 'x-amz-target': 'Jobs.List' })[name];
  expect(route('POST /', { requestHeader }).operation.path).toBe('/#X-Amz-Target=Jobs.List');
});

test("a 405 from a literal path is not the template's", () => {
  expect(route('DELETE /ledgers/archive', { status: 405 }).operation).toBeUndefined();
  expect(route('DELETE /ledgers/7', { status: 405 }).operation.name).toBe('DELETE /ledgers/{id}');
});

test('additional operations match, and webhooks do not', () => {
  const item = { additionalOperations: { PURGE: { responses: {} } } };
  const other = routerOf({ openapi: '3.2.0', paths: { '/a': item }, webhooks: { '/b': item } });
  expect(other('PURGE /a').operation.name).toBe('PURGE /a');
  expect(other('PURGE /b').operation).toBeUndefined();
});

test.each(['', 'a', '//a', '/a//b', '/{', '/}{', '/{}', '/{a}{b}', '/{a}/{a}', '/../a', '/{a}/..', '/\\', '/%'])(
  'the key %j breaks nothing',
  (key) => {
    const odd = routerOf(offering([`GET ${key}`, 'GET /z/z/z']));
    expect(odd('GET /z/z/z').operation.path).toBe('/z/z/z');
    expect(odd('PUT /z/z/z/7').maskedPath()).toBe('/z/z/z/{id}');
  },
);

test.each([
  ['PUT /ledgers/mine', '/ledgers/{id}'],
  ['GET /ledgers/mine/owners/7?key=1', '/ledgers/{id}/owners/{id}'],
  ['GET /ledgers/archive/oldest', '/ledgers/archive/oldest'],
  ['GET /users/ana@example.com', '/users/{id}'],
])('%s, which matches nothing, is shown as %s', (request, path) => {
  expect(route(request).maskedPath()).toBe(path);
});

describe.each([
  ['one order', (list) => list],
  ['the other', (list) => list.toReversed()],
])('several contracts in %s', (_, arrange) => {
  const named = (title, url, names) => offering(names, { info: { title }, servers: [{ url }] });
  const among = routerOf(
    arrange([
      named('a', 'https://example.com', ['GET /{kind}/{id}', 'GET /health']),
      named('b', 'https://example.com/users', ['GET /{id}']),
      named('c', 'https://example.com', ['GET /users/me', 'GET /health']),
      named('d', 'http://localhost:4000', ['GET /health']),
      named('e', 'https://{tenant}.example.org', ['GET /health']),
      named('f', 'https://pay.example.org', ['GET /health']),
    ]),
  );

  test.each([
    ['GET https://example.com/books/7', 'a'],
    ['GET https://example.com/users/7', 'b'],
    ['GET https://example.com/users/me', 'c'],
    ['GET https://example.com/health', 'a'],
    ['GET http://localhost:4000/health', 'd'],
    ['GET http://localhost:5000/users/7', 'b'],
    ['GET https://pay.example.org/health', 'f'],
    ['PUT https://example.com/users/me', 'c'],
    ['GET https://example.com/users/7/keys/8', 'b'],
  ])('%s is of %s', (request, title) => {
    expect(among(request).contract.root.value.info.title).toBe(title);
  });
});

test.each([
  ['GET', 0, undefined, 'failed'],
  ['GET', -1, undefined, 'failed'],
  ['OPTIONS', 204, 'POST', 'preflight'],
  ['OPTIONS', 204, undefined, undefined],
  ['GET', 200, 'POST', undefined],
])('%s with %i that asks for %s is skipped as %s', (method, status, asked, reason) => {
  const requestHeader = (name) => ({ 'access-control-request-method': asked })[name];
  expect(skipReason({ method, status, requestHeader })).toBe(reason);
});
