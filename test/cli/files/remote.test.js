import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { run, runBinary, runJson } from '../../support/command.js';
import { bare, returning } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

async function serve(routes) {
  const requests = [];
  const server = http.createServer((request, response) => {
    requests.push(request.url);
    const route = routes[request.url];
    if (typeof route === 'function') route(response);
    else response.writeHead(route ? 200 : 404).end(JSON.stringify(route));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

const gone = ($ref) => returning({ 404: { $ref } });

test('a remote $ref is not fetched unless asked for', async () => {
  const { url, requests } = await serve({ '/a.json': bare });
  const { findings } = await runJson(folder({ 'api.yaml': gone(`${url}/a.json`) }), 'api.yaml');
  expect(findings).toMatchObject([{ code: 'invalid-ref', message: expect.stringContaining('--allow-remote-refs') }]);
  expect(requests).toEqual([]);
});

test('each remote file is fetched once in a run, and its relative references follow it', async () => {
  const { url, requests } = await serve({ '/v1/a.json': { Gone: { $ref: 'b.json' } }, '/v1/b.json': bare });
  const contract = gone(`${url}/v1/a.json#/Gone`);
  const { findings } = await runJson(folder({ 'a.yaml': contract, 'b.yaml': contract }), '. --allow-remote-refs');
  expect(findings).toMatchObject([{ code: 'guardia-error-body', source: `${url}/v1/b.json` }]);
  expect(requests).toEqual(['/v1/a.json', '/v1/b.json']);
});

test.each(['3.0.3', '3.1.0'])('in OpenAPI %s, a relative reference starts where a redirect ended', async (openapi) => {
  const { url, requests } = await serve({
    '/a.json': (response) => response.writeHead(302, { location: '/v2/a.json' }).end(),
    '/v2/a.json': { Gone: { description: 'Gone', content: { 'application/json': { schema: { $ref: 'b.json' } } } } },
    '/v2/b.json': { type: 'object' },
  });
  const where = folder({ 'api.yaml': { ...gone(`${url}/a.json#/Gone`), openapi } });
  expect((await runJson(where, 'api.yaml --allow-remote-refs')).rules).not.toContain('invalid-ref');
  expect(requests).toEqual(['/a.json', '/v2/a.json', '/v2/b.json']);
});

test('plain HTTP goes through HTTP_PROXY', async () => {
  const site = await serve({});
  const proxy = await serve({ [`${site.url}/a.json`]: bare });
  const where = folder({ 'api.yaml': gone(`${site.url}/a.json`) });
  const { stdout } = await runBinary(where, 'api.yaml --allow-remote-refs', { env: { HTTP_PROXY: proxy.url } });
  expect(stdout).toContain('guardia-error-body');
  expect([proxy.requests, site.requests]).toEqual([[`${site.url}/a.json`], []]);
});

test('SARIF puts a finding in a remote file at its contract, because GitHub rejects a URL', async () => {
  const { url } = await serve({ '/a.json': bare });
  const { stdout } = await run(folder({ 'api.yaml': gone(`${url}/a.json`) }), 'api.yaml --allow-remote-refs -f sarif');
  const [{ locations, message }] = JSON.parse(stdout).runs[0].results;
  expect(locations[0].physicalLocation.artifactLocation.uri).toBe('api.yaml');
  expect(message.text).toContain(`In ${url}/a.json, line 1: `);
});

test('a failure, a flood and a stall are each an invalid-ref', async () => {
  const { url } = await serve({
    '/flood': (response) => response.end(Buffer.alloc(21 * 2 ** 20, ' ')),
    '/stall': (response) => response.write('{'),
  });
  const contract = returning({
    400: { $ref: `${url}/nope` },
    401: { $ref: `${url}/flood` },
    403: { $ref: `${url}/stall` },
  });
  const { findings, rules } = await runJson(folder({ 'api.yaml': contract }), 'api.yaml --allow-remote-refs');
  expect(rules).toEqual(['invalid-ref', 'invalid-ref', 'invalid-ref']);
  expect(findings.map(({ message }) => message).join('\n')).toMatch(/returned 404.*20 MiB.*within 10 seconds/s);
});

test('a remote file cannot name a local one', async () => {
  const where = folder({ 'local.yaml': bare });
  const { url } = await serve({ '/a.json': { $ref: `file://${where.path('local.yaml')}` } });
  const { rules } = await runJson(where.write({ 'api.yaml': gone(`${url}/a.json`) }), 'api.yaml --allow-remote-refs');
  expect(rules).toEqual(['invalid-ref']);
});
