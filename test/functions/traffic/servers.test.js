import { describe, expect, test } from 'vitest';
import { serverProblem } from '../../../functions/traffic/servers.ts';
import { offering, routerOf } from '../../support/routing.js';

const at = (...servers) => ({ servers: servers.map((url) => (typeof url === 'string' ? { url } : url)) });
const open = (url, defaults) =>
  at({
    url,
    variables: Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, { default: value }])),
  });
const closed = (url, values) => at({ url, variables: { v: { default: values[0], enum: values } } });

/** `yes`, `if-confirmed` or `no`, with `?` after it if it belongs and has no operation. */
function belongingOf(root, url, servers) {
  const { belongs, operation } = routerOf(offering(['GET /a'], root), servers)(`GET ${url}`);
  return operation || belongs === 'no' ? belongs : `${belongs}?`;
}

const API = at('https://api.example.com/v1');

test.each([
  [API, 'https://api.example.com/v1/a?b=/c#d', 'yes'],
  [API, 'HTTPS://API.Example.com.:443/v1/a', 'yes'],
  [API, 'https://ana:secret@api.example.com/v1/a', 'yes'],
  [API, 'https://api.example.com/v1//a', 'yes'],
  [API, 'https://api.example.com/v1', 'yes?'],
  [API, 'https://api.example.com/v10/a', 'no'],
  [API, 'https://api.example.com/V1/a', 'no'],
  [API, 'https://api.example.com?/v1/a', 'no'],
  [API, 'https://api.example.com.evil.org/v1/a', 'no'],
  [API, 'https://api.example.com@evil.org/v1/a', 'no'],
  [API, 'https://apixexample.com/v1/a', 'no'],
  [API, 'https://api.example.com:8443/v1/a', 'no'],
  [API, 'http://api.example.com/v1/a', 'no'],
  [API, '/v1/a?next=https://example.org', 'yes'],
  [API, '/v1/b', 'yes?'],
  [API, '/a', 'no'],
  [API, '*', 'no'],
  [API, 'http://localhost:3000/a', 'no'],
  [API, 'http://localhost:3000/v1/b', 'if-confirmed?'],
  [API, 'ws://localhost:3000/v1/a', 'no'],
  [API, 'http://localhost.evil.org/v1/a', 'no'],
  [API, 'http://127.0.0.1.evil.org/v1/a', 'no'],
  [at('HTTPS://API.example.com:443/v1/'), 'https://api.example.com/v1/a', 'yes'],
  [at('https://bücher.example/é'), 'https://xn--bcher-kva.example/%c3%a9/a', 'yes'],
  [at('http://[0:0:0:0:0:0:0:1]:81'), 'http://[::1]:81/a', 'yes'],
  [at('//api.example.com/v1'), 'http://api.example.com/v1/a', 'yes'],
  [at('//api.example.com/v1'), 'https://example.org/v1/a', 'no'],
  [at('api.example.com/v1'), 'https://api.example.com/v1/a', 'yes'],
  [at('localhost:8080'), 'http://localhost:8080/a', 'yes'],
  [at('/v1'), 'https://example.org/v1/a', 'if-confirmed'],
  [at('./v1.0'), 'https://example.org/v1.0/a', 'if-confirmed'],
  [at('/v1'), 'https://example.org/a', 'no'],
  [at('/v1', 'https://api.example.com'), 'https://example.org/v1/a', 'no'],
  [at('/v1', 'https://api.example.com'), 'http://localhost/v1/a', 'if-confirmed'],
  [{}, 'https://example.org/a', 'if-confirmed'],
  [{}, '/a', 'if-confirmed'],
  [{}, 'data:text/plain,/a', 'no'],
  [{ servers: [] }, 'https://example.org/a', 'if-confirmed'],
  [{ servers: [null, 7, { url: {} }] }, 'https://example.org/a', 'if-confirmed'],
  [open('https://{t}.example.com', { t: 'acme' }), 'https://eu.other.example.com/a', 'yes'],
  [open('https://{t}.example.com', { t: 'acme' }), 'https://evil.org/x.example.com/a', 'no'],
  [open('https://{t}.example.com', { t: 'acme' }), 'https://x.example.com.evil.org/a', 'no'],
  [at('https://{undeclared}.example.com'), 'https://x.example.com/a', 'yes'],
  [open('{s}://example.com:{p}/{v}', { s: 'https', p: 8443, v: 'v1' }), 'http://example.com/v2/a', 'yes'],
  [open('https://example.com/{v}', { v: 'v1' }), 'https://example.com/v1/b/a', 'yes?'],
  [open('https://example.com/v{n}', { n: '1' }), 'https://example.com/v22/a', 'yes'],
  [open('https://example.com{base}', { base: '/api/v1' }), 'https://example.com/rest/v2/a', 'yes'],
  [open('https://example.com{base}', { base: '' }), 'https://example.com/v2/a', 'yes'],
  [open('https://example.com{base}', { base: '' }), 'https://example.com.evil.org/a', 'no'],
  [open('https://{host}/v1', { host: 'example.com' }), 'https://example.org:8443/v1/b', 'yes?'],
  [open('https://{host}', { host: 'example.com' }), 'https://example.com/b', 'yes?'],
  [open('https://{host}', { host: 'example.com' }), 'https://cdn.example.org/b', 'if-confirmed?'],
  [open('{url}/v1', { url: 'https://example.com' }), 'http://example.org/v1/a', 'yes'],
  [at('{url}/v1'), 'http://example.org/v1/a', 'if-confirmed'],
  [closed('https://{v}.example.com', ['eu', 'us']), 'https://us.example.com/a', 'yes'],
  [closed('https://{v}.example.com', ['eu', 'us']), 'https://cdn.example.com/a', 'no'],
  [closed('{v}://example.com', ['https', 'http']), 'http://example.com/a', 'yes'],
  [closed('https://example.com:{v}', [8443, 443]), 'https://example.com/a', 'yes'],
  [closed('https://example.com:{v}', [8443, 443]), 'https://example.com:444/a', 'no'],
  [closed('https://example.com/{v}', ['v1', 'api/v2']), 'https://example.com/api/v2/a', 'yes'],
  [closed('https://example.com/{v}', ['v1', 'api/v2']), 'https://example.com/v3/a', 'no'],
  [{ swagger: '2.0', host: 'example.com', basePath: '/v1' }, 'http://example.com/v1/a', 'yes'],
  [{ swagger: '2.0', host: 'example.com:81', schemes: ['https'] }, 'https://example.com:81/a', 'yes'],
  [{ swagger: '2.0', host: 'example.com', schemes: ['https'] }, 'http://example.com/a', 'no'],
  [{ swagger: '2.0', basePath: '/v1' }, 'http://example.org/v1/a', 'if-confirmed'],
])('with %j, %s is %s', (root, url, expected) => {
  expect(belongingOf(root, url)).toBe(expected);
});

test.each([
  'localhost',
  'LOCALHOST.:1',
  'app.localhost:3000',
  '127.0.0.1:8080',
  '127.8.9.10',
  '127.1',
  '2130706433',
  '0.0.0.0:80',
  '[::1]:80',
  '[0:0:0:0:0:0:0:1]',
  '[::]',
  '[::ffff:127.0.0.1]',
])('%s is loopback', (host) => {
  expect(belongingOf(API, `http://${host}/v1/a`)).toBe('if-confirmed');
});

test("a path item's and an operation's servers count, and an operation wins at its own", () => {
  const get = { responses: {} };
  const route = routerOf({
    openapi: '3.0.3',
    ...API,
    paths: {
      '/a': { get },
      '/{file}': { ...at('https://files.example.com'), get, put: { ...get, ...at('https://up.example.com/u') } },
    },
  });
  expect(route('GET https://files.example.com/a').operation.name).toBe('GET /{file}');
  expect(route('GET https://api.example.com/v1/a').operation.name).toBe('GET /a');
  expect(route('PUT https://up.example.com/u/a').operation.name).toBe('PUT /{file}');
  expect(route('PUT https://api.example.com/v1/b').operation.name).toBe('PUT /{file}');
});

test("a Swagger operation's schemes count", () => {
  const paths = { '/a': { get: { schemes: ['http'], responses: {} } } };
  const route = routerOf({ swagger: '2.0', host: 'example.com', schemes: ['https'], paths });
  expect(route('GET http://example.com/a').belongs).toBe('yes');
});

describe('--server', () => {
  test.each([
    ['http://localhost:8080', 'http://localhost:8080/a', 'yes'],
    ['http://localhost:8080', 'http://127.0.0.1:8080/a', 'if-confirmed'],
    ['https://test.example.org/', 'https://test.example.org/v1/a', 'yes'],
    ['https://test.example.org/api', 'https://test.example.org/api/a', 'yes'],
    ['https://test.example.org/api', 'https://test.example.org/v1/a', 'no'],
    ['https://test.example.org', 'https://api.example.com/v1/a', 'yes'],
    ['https://pr-{n}.example.org:{port}', 'https://pr-7.example.org:81/a', 'yes'],
    ['/', '/a', 'if-confirmed'],
    ['/api', '/api/a', 'yes'],
  ])('%s makes %s %s', (server, url, expected) => {
    expect(serverProblem(server)).toBeUndefined();
    expect(belongingOf(API, url, [server])).toBe(expected);
  });

  test.each([
    ['', 'starts with'],
    ['localhost:8080', 'starts with'],
    ['ftp://example.com', 'starts with'],
    ['http://', 'starts with'],
    ['http://example.com:99999', 'not a valid URL'],
    ['http://a b', 'not a valid URL'],
    ['http://{a.example.com', 'not a valid URL'],
    ['https://*.example.com', 'Write a variable'],
    ['https://example.com/?key=1', 'no query'],
  ])('%j is rejected', (server, problem) => {
    expect(serverProblem(server)).toContain(problem);
  });
});

test.each([
  ['https://ana:p%40ss@Example.org:443/a', 'https://example.org'],
  ['https://ana:p@ss@example.org:8443?a', 'https://example.org:8443'],
  ['https://ana:se/cret@example.org/a', '(invalid URL)'],
  ['data:text/plain,secret', 'data:'],
  ['blob:https://example.org/secret', 'blob:'],
  ['/a', ''],
])('the origin of %s is shown as %j', (url, origin) => {
  expect(routerOf(offering([], API))(`GET ${url}`).origin).toBe(origin);
});
