import { expect, test } from 'vitest';
import { run } from '../../../../support/command.js';
import { failure, returning } from '../../../../support/contracts.js';
import { folder } from '../../../../support/folder.js';
import { served } from '../../../../support/recorded.js';
import { read } from '../../../../support/recordings.js';

const lines = (all) => all.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join('');
const seen = async (...all) => (await read(lines(all))).map(({ method, url, status }) => `${method} ${url} ${status}`);
const incoming = (reqId, url, more) => ({ reqId, req: { method: 'GET', url }, msg: 'incoming request', ...more });
const completed = (reqId, statusCode, more) => ({ reqId, res: { statusCode }, responseTime: 1, ...more });
const GET = { method: 'GET', url: '/a' };

test.each([
  '127.0.0.1:50412 - "GET /a HTTP/1.1" 503',
  ' - "GET /a HTTP/1.1" 503',
  { requestId: '1', httpMethod: 'GET', resourcePath: '/a', status: '503' },
  { httpMethod: 'GET', resourcePath: '/{proxy+}', path: '/a', status: '503' },
  { method: 'GET', 'x-envoy-origin-path': '/a', response_code: 503, upstream_host: null },
])('reads %j', async (line) => {
  expect(await seen(line)).toEqual(['GET /a 503']);
});

test('a line that ends in a carriage return is not cut short', async () => {
  const message = '[2026-01-01 10:00:00 +0000] [7] [INFO] Booting worker';
  expect(await read(`${message}\r${message}\r - "GET /a HTTP/1.1" 503\r${message}\r`)).toMatchObject([{ number: 3 }]);
});

test("API Gateway's catch-all route stops the run, and a request for no resource does not", async () => {
  const record = { httpMethod: 'GET', status: '403' };
  await expect(seen({ ...record, resourcePath: '/{proxy+}' })).rejects.toThrow('$context.path');
  expect(await read(lines([{ ...record, resourcePath: '-' }]))).toMatchObject([{ status: 0 }]);
});

test.each([444, 460, 499])("%i means no response only in a proxy's log", async (status) => {
  const received = [
    { ...GET, status },
    { ...GET, statusCode: status },
    { ...GET, status, remote_addr: '::1', body: 'Closed' },
    { req: GET, res: { statusCode: status } },
    `::1:1 - "GET /a HTTP/1.1" ${status}`,
  ];
  expect(await seen(...received)).toEqual(received.map(() => `GET /a ${status}`));
  const proxied = [
    { ...GET, status, upstream_addr: '' },
    { request_method: 'GET', request_uri: '/a', status },
    { request: 'GET /a HTTP/1.1', status },
    { RequestMethod: 'GET', RequestPath: '/a', DownstreamStatus: status },
  ];
  expect(await seen(...proxied)).toEqual(proxied.map(() => 'GET /a 0'));
});

test.each([
  { ...GET, statusCode: 404, body: 'x' },
  { ...GET, status: 404, responseBody: 'x' },
  { ...GET, statusCode: 404, body: 'the request', responseBody: 'x' },
  { method: 'GET', path: '/a', status_code: 404, body: 'x' },
  { method: 'GET', path: '/a', status: 404, response_body: 'x' },
  { request: GET, response: { status: 404, body: 'x' } },
])('reads the body of %j', async (record) => {
  expect(await read(lines([record]))).toMatchObject([{ status: 404, body: { text: 'x' } }]);
});

test.each([
  { 'http.method': 'GET', 'url.path': '/a', 'http.status_code': 404, body: 'a log message' },
  { request_method: 'GET', request_uri: '/a', status: 404, resp_body: '' },
])('finds no body in %j', async (record) => {
  expect(await read(lines([record]))).toMatchObject([{ body: { missing: 'not-recorded' } }]);
});

test('pairs records by process and id, and reads each exchange once', async () => {
  const err = { message: 'GET /b failed with 500' };
  expect(
    await seen(
      incoming('req-1', '/a', { pid: 1 }),
      incoming('req-1', '/b', { pid: 2 }),
      { reqId: 'req-1', pid: 2, msg: err.message },
      incoming('req-1', '/b', { pid: 2, res: { statusCode: 500 }, err }),
      completed('req-1', 500, { pid: 2 }),
      completed('req-1', 200, { pid: 1 }),
      { req: { id: 7, ...GET }, msg: 'a message from a pino-http handler' },
      { req: { id: 7, ...GET }, res: { statusCode: 404 }, responseTime: 1 },
    ),
  ).toEqual(['GET /b 500', 'GET /a 200', 'GET /a 404']);
});

test('forgets the oldest unanswered requests, and stops if one is answered after all', async () => {
  const aborted = Array.from({ length: 36 }, (_, id) => incoming(id, `/${'a'.repeat(2 ** 20)}`));
  expect(await seen(...aborted, incoming('last', '/a'), completed('last', 200))).toEqual(['GET /a 200']);
  await expect(seen(...aborted, completed(0, 503))).rejects.toThrow('line 37: too many requests');
});

test("finds Fastify's log in a folder, and counts the records that have no partner", async () => {
  const where = folder({
    'api.json': returning({ 404: failure(404) }, served),
    'logs/api.log': lines([completed(1, 200), incoming(2, '/books'), incoming(3, '/books'), completed(2, 503)]),
  });
  const { status, stdout } = await run(where, 'traffic logs --contract api.json');
  expect(status).toBe(1);
  expect(stdout).toContain('Skipped 1 request with no recorded response.');
  expect(stdout).toContain('Skipped 1 response with no recorded request.');
});

const execution = (code, cursor) => ({
  cursor: { ref: 'one', ...cursor },
  request: { method: 'GET', url: 'http://localhost/a' },
  response: { code },
});
const report = (...executions) => read(JSON.stringify({ run: { executions } }));

test("reads each response of a newman item once, and stops if a script's replaced the item's own", async () => {
  const [own, scripted] = [execution(499), execution(200, { scriptId: 'script' })];
  expect(await report(own, scripted)).toMatchObject([{ status: 499 }, { status: 200 }]);
  expect(await report(own, own)).toMatchObject([{ status: 499 }]);
  await expect(report(scripted, scripted)).rejects.toThrow(/entry 2: .*pm\.sendRequest/);
});
