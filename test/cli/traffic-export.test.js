import { once } from 'node:events';
import { createServer } from 'node:http';
import { createChecker } from 'guardia-oas-lint/traffic';
import nodeFetch from 'node-fetch';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run, runJson } from '../support/command.js';
import { example, failure, flat, returning, to } from '../support/contracts.js';
import { harOf } from '../support/exchanges.js';
import { folder } from '../support/folder.js';

const servers = [{ url: 'https://api.example.com/v1' }];
const CONTRACT = returning({ 400: failure(400), 404: failure(404) }, { servers });
const BOOKS = 'https://api.example.com/v1/books';
const get = (status, body, url = BOOKS) => ({ method: 'GET', url, status, body });
const stems = (findings) => findings.map(({ code }) => code.replace('guardia-', ''));
const checkerOf = (contract = CONTRACT, options = {}) =>
  createChecker(folder({ 'api.yaml': contract }).path('api.yaml'), options);

test("gives the command's findings, with the settings' contracts, severities and baseline", async () => {
  const exchanges = [
    get(502, 'at Cart.add(Cart.java:18)'),
    get(400, example(400, { reason: 'ORDER_BY_INVALID' })),
    get(200, {}, `${BOOKS}/7`),
    get(204, ''),
  ];
  const where = folder({
    'api.yaml': CONTRACT,
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], baseline: 'baseline.json' },
    '.spectral.yaml': { rules: { 'guardia-traffic-status': 'warn', 'guardia-error-body': 'off' } },
    'old.har': harOf([get(204, '')]),
    'new.har': harOf(exchanges),
  });
  expect((await run(where, 'traffic old.har --update-baseline')).status).toBe(0);
  const { findings, rules } = await runJson(where, 'traffic new.har');
  expect(rules.toSorted()).toEqual(['error-no-leak', 'traffic-error', 'traffic-operation', 'traffic-status']);

  const checker = await createChecker([], { config: where.path('guardia-oas-lint.yaml') });
  const unsighted = findings.map(({ count: _count, firstSeen: _first, ...finding }) => ({
    ...finding,
    message: finding.message.replace(/ Seen .*/, ''),
  }));
  expect(new Set(exchanges.flatMap(checker.check))).toEqual(new Set(unsighted));
  expect(stems(checker.check(get(204, '')))).toEqual([]);
});

test('takes a preset, and leaves out what is waived', async () => {
  expect(
    (await checkerOf(flat(), { preset: 'flat' })).check(get(500, { error: 'Oops', message: 'No.' }, '/books')),
  ).toMatchObject([{ code: 'guardia-error-title', severity: 1 }]);
  const waived = { ...CONTRACT, 'x-guardia-ignore': { 'guardia-traffic-status': 'Soon.' } };
  expect((await checkerOf(waived)).check(get(403, example(403)))).toEqual([]);
});

test.each([
  ['does not parse', 'openapi: [', /api\.yaml:1.*\(parser\)/],
  ['has a broken reference', returning({ 404: to('responses/Nope') }), /api\.yaml:\d+.*Nope.*\(invalid-ref\)/],
  ['has an invalid registry', returning({}, { 'x-known-errors': { codes: { E1: {} } } }), /registry is invalid/],
  ['is none', { name: 'books' }, /api\.yaml/],
])('rejects a contract that %s', async (_name, contract, message) => {
  await expect(checkerOf(contract)).rejects.toThrow(message);
});

test('rejects no contract, and a server that is no URL', async () => {
  await expect(createChecker([], { config: false })).rejects.toThrow('at least one');
  await expect(checkerOf(CONTRACT, { servers: 'localhost' })).rejects.toThrow('http://');
});

describe('a plain exchange', () => {
  test('may have any origin or none, and its body and headers in any usual form', async () => {
    const { check } = await checkerOf();
    const body = example(500);
    for (const url of [BOOKS, new URL('http://staging.test:81/v1/books?a=1'), '/v1/books'])
      for (const form of [body, JSON.stringify(body), Buffer.from(JSON.stringify(body))])
        expect(stems(check({ method: 'get', url, status: 404, body: form }))).toEqual(['error-code-status']);
    const json = { 'Content-Type': 'application/json' };
    for (const headers of [
      { ...json, 'Retry-After': 30 },
      { ...json, 'retry-after': ['30'] },
      new Headers({ ...json, 'Retry-After': '30' }),
    ])
      expect(stems(check({ ...get(429, example(429)), headers }))).toEqual(['traffic-status']);
    expect(stems(check(get(429, example(429))))).toContain('headers-required');
  });

  test.each([
    ['outside the base path', get(404, '', 'http://localhost/books'), 'base path'],
    ['unknown at an unknown origin', get(404, '', 'http://localhost/v1/nope'), 'no server names its origin'],
    ['an error with no body', get(404), 'needs its body'],
    ['too deep', get(404, `{"errors":${'['.repeat(600)}${']'.repeat(600)}}`), 'too large'],
    ['failed', get(0), 'not the status of a final response'],
    ['interim', get(100), 'not the status of a final response'],
    ['without a status', { method: 'GET', url: BOOKS }, 'status'],
    ['without a method', { url: BOOKS, status: 200 }, 'method'],
    ['without a URL', { method: 'GET', status: 200 }, 'url'],
    ['a Response', new Response(), 'checkResponse'],
    ['with an unread body', get(404, new Response('a').body), 'once it has been read'],
  ])('throws if it is %s', async (_name, exchange, message) => {
    const { check } = await checkerOf();
    expect(() => check(exchange)).toThrow(message);
  });

  test('is checked at a server of the options', async () => {
    const { check } = await checkerOf(CONTRACT, { servers: 'http://localhost' });
    expect(stems(check(get(404, '', 'http://localhost/books')))).toEqual(['error-body']);
    expect(check(get(404, '', 'http://localhost/nope'))).toEqual([]);
  });
});

describe('a Response', () => {
  async function serve(handle) {
    const server = createServer(handle).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    return `http://127.0.0.1:${server.address().port}/v1/books`;
  }

  test('of a test server is checked, and can still be read', async () => {
    const { checkResponse } = await checkerOf();
    const response = await fetch(await serve((_, usage) => usage.writeHead(404).end('Gone')));
    expect(stems(await checkResponse(response, 'GET'))).toEqual(['error-body']);
    expect(await response.text()).toBe('Gone');
    await expect(checkResponse(response, 'GET')).rejects.toThrow('has been read');
  });

  test.each([10, 2_000_000])('of node-fetch with %i more bytes is checked, and can still be read', async (size) => {
    const { checkResponse } = await checkerOf();
    const text = JSON.stringify(example(500)) + ' '.repeat(size);
    const response = await nodeFetch(
      await serve((_, usage) => usage.writeHead(404, { 'Content-Type': 'application/json' }).end(text)),
    );
    expect(stems(await checkResponse(response, 'GET'))).toEqual(['error-code-status']);
    expect(stems(await checkResponse(response, 'GET'))).toEqual(['error-code-status']);
    expect(await response.text()).toBe(text);
  });

  test.each([fetch, nodeFetch])('whose connection breaks is rejected (%#)', async (send) => {
    const { checkResponse } = await checkerOf();
    let open;
    const response = await send(
      await serve((_, usage) => {
        open = usage;
        usage.writeHead(404).write('{');
      }),
    );
    const checked = checkResponse(response, 'GET');
    open.destroy();
    await expect(checked).rejects.toThrow(/terminated|close|aborted/i);
  });

  test.each([fetch, nodeFetch])('that streams JSON for ever can still be read (%#)', async (send) => {
    const url = await serve((_, usage) => usage.writeHead(200, { 'Content-Type': 'application/json' }).write('{}'));
    const response = await send(url);
    expect(await (await checkerOf()).checkResponse(response, 'GET')).toEqual([]);
    const chunks = response.body[Symbol.asyncIterator]();
    expect(Buffer.from((await chunks.next()).value).toString()).toBe('{}');
    await chunks.return();
  });

  test('of an unknown client is rejected', async () => {
    await expect((await checkerOf()).checkResponse({ statusCode: 404 }, 'GET')).rejects.toThrow('to check');
  });

  test('that streams for ever is not waited for', async () => {
    const response = await fetch(await serve((_, usage) => usage.write('data: 1\n\n')));
    expect(await (await checkerOf()).checkResponse(response, 'GET')).toEqual([]);
  });

  test('after a redirect of a POST is rejected', async () => {
    const url = await serve(({ method, url }, usage) =>
      usage.writeHead(method === 'POST' ? 303 : 200, { location: url }).end(),
    );
    await expect((await checkerOf()).checkResponse(await fetch(url, { method: 'POST' }), 'POST')).rejects.toThrow(
      'manual',
    );
  });

  test("with no URL takes the Request's", async () => {
    const { checkResponse } = await checkerOf();
    const response = Response.json(example(403), { status: 403 });
    expect(stems(await checkResponse(response, new Request(BOOKS)))).toEqual(['traffic-status']);
    await expect(checkResponse(response, 'GET')).rejects.toThrow('no URL');
    await expect(checkResponse(response)).rejects.toThrow('no method');
    const preflight = new Request(BOOKS, { method: 'OPTIONS', headers: { 'Access-Control-Request-Method': 'GET' } });
    await expect(checkResponse(new Response(), preflight)).rejects.toThrow('preflight');
  });
});
