import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { LOG_LINE, read } from '../../../../support/recordings.js';

const requesting = (request, status = 200) => LOG_LINE.replace('"GET /a HTTP/1.1" 200', `"${request}" ${status}`);

test.each([
  ['combined', LOG_LINE],
  ['common', LOG_LINE.replace(/11 .*/, '-')],
  ['a virtual host', `api.example.com:443 ${LOG_LINE}`],
  ['trailing fields', `${LOG_LINE} "10.0.0.1, 10.0.0.2" 0.003 [upstream] 502`],
  ['IPv6 and a user with a space', LOG_LINE.replace('203.0.113.9 - -', '::1 - a b')],
  ['an ISO time', LOG_LINE.replace(/\[.*\]/, '[2026-01-01T00:00:00+00:00]')],
  ['an escaped quote in the agent', LOG_LINE.replace('curl', '\\"curl')],
  ['no protocol', requesting('GET /a')],
])('reads a line with %s', async (_, line) => {
  expect(await read(line)).toMatchObject([
    { method: 'GET', url: '/a', status: 200, body: { missing: 'not-recorded' } },
  ]);
});

test.each([
  ['GET /raz\\xC3\\xa3o HTTP/2.0', '/raz%C3%A3o'],
  ['GET /a\\"b\\\\c HTTP/1.1', '/a%22b%5Cc'],
  ['GET http://api.example.com/a?b=c HTTP/1.1', 'http://api.example.com/a?b=c'],
  ['GET /a b HTTP/1.0', '/a b'],
])('reads the request %s', async (request, url) => {
  expect(await read(requesting(request))).toMatchObject([{ url, status: 200 }]);
});

test.each([
  ['-', 400],
  ['', 400],
  ['\\x16\\x03\\x01', 400],
  ['OPTIONS * HTTP/1.0', 200],
  ['CONNECT example.com:443 HTTP/1.1', 405],
  ['GET /a HTTP/1.1', 499],
  ['GET /a HTTP/1.1', 444],
  ['GET /a HTTP/1.1', '000'],
])('"%s" %s is a failed request', async (request, status) => {
  expect(await read(requesting(request, status))).toMatchObject([{ status: 0 }]);
});

test.each(['\n', '\r\n', '\r'])('counts lines that end in %j, blank ones too', async (end) => {
  const numbers = (await read(`\ufeff${[LOG_LINE, '', LOG_LINE, ''].join(end)}`)).map(({ number }) => number);
  expect(numbers).toEqual([1, 3]);
});

test('reads every line of gzipped logs that were joined', async () => {
  const part = zlib.gzipSync(`${LOG_LINE}\r\n`.repeat(3000));
  expect(await read(Buffer.concat([part, part]))).toHaveLength(6000);
});

test.each(
  [
    [`${LOG_LINE}\nGET /hunter2 503\n${LOG_LINE}\n`, /run, line 2: it looks like a request, but/],
    [`${LOG_LINE}\n${LOG_LINE.slice(0, 66)}`, /line 2: the recording is cut short/],
    [`${LOG_LINE}\n${LOG_LINE.slice(0, -3)}`, /line 2: the recording is cut short/],
    ['openapi: 3.1.0\n', /run: it is neither a HAR nor a newman report/],
    [`${LOG_LINE}\n${'a'.repeat(2 ** 21)}`, /line 2: it is over the limit of 1 MiB/],
    [`${LOG_LINE}${'\n'.repeat(2 ** 21)}`, /blank lines is over the limit of 1 MiB/],
  ].map(([content, message]) => ({ content, message })),
)('rejects with $message', async ({ content, message }) => {
  await expect(read(content)).rejects.toThrow(message);
});
