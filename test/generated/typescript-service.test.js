import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run, runJson } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { har, pairs } from '../support/recordings.js';
import { blockUnder } from '../support/shell.js';
import { compile } from '../support/typescript.js';

const message = 'It went wrong.';
const ERRORS = {
  404: ['ERR404_NOT_FOUND', 'NO_INVOICE'],
  429: ['ERR429_RATE_LIMITED', 'QUOTA_EXCEEDED'],
  500: ['ERR500_INTERNAL_ERROR', 'UNEXPECTED_FAILURE'],
};

const SERVICE = `import express from 'express';
import { ApiError } from './errors.js';
import { handleError } from './handler.js';

export const app: express.Express = express();
let isBusy = true;
app.get('/invoices/:id', async ({ params: { id } }, response) => {
  if (id === 'missing') throw new ApiError('NO_INVOICE');
  if (id === 'broken') throw new Error('The database is down.');
  if (isBusy) {
    isBusy = false;
    throw new ApiError('QUOTA_EXCEEDED', { retryAfter: 1 });
  }
  response.json({ id });
});
app.use(handleError);
`;

function contractFor(url) {
  const text = { type: 'string' };
  const object = (properties) => ({ type: 'object', required: Object.keys(properties), properties });
  const schema = object({ errors: { type: 'array', items: object({ code: text, reason: text, message: text }) } });
  const json = (media) => ({ description: 'A response.', content: { 'application/json': media } });
  const responses = { 200: json({ schema: { type: 'object' } }) };
  for (const [status, [code, reason]] of Object.entries(ERRORS)) {
    responses[status] = json({ schema, example: { errors: [{ code, reason, message }] } });
  }
  responses[429].headers = { 'Retry-After': { schema: text } };
  const info = { title: 'Invoices', version: '1' };
  return { openapi: '3.0.3', info, servers: [{ url }], paths: { '/invoices/{id}': { get: { responses } } } };
}

/** Returns a list that gets a HAR entry for each call of `fetch`. */
function recordFetch() {
  const entries = [];
  const send = fetch;
  vi.spyOn(globalThis, 'fetch').mockImplementation(async (url, init) => {
    const started = new Date();
    const response = await send(url, init);
    const content = { mimeType: response.headers.get('content-type'), text: await response.clone().text() };
    entries.push({
      startedDateTime: started.toISOString(),
      time: Date.now() - started,
      request: { method: 'GET', url: String(url), headers: [] },
      response: { status: response.status, headers: pairs(Object.fromEntries(response.headers)), content },
    });
    return response;
  });
  return entries;
}

test("the guide's Express handler and client follow the standard", async () => {
  const reasons = Object.values(ERRORS).map(([code, reason]) => [
    code,
    { reasons: { [reason]: { message: { en: message, pt: 'Deu errado.' } } } },
  ]);
  const where = folder({
    'guardia-oas-lint.yaml': { contracts: ['api.json'], registry: ['errors.yaml'], generate: ['errors.ts'] },
    'errors.yaml': { extends: 'guardia', codes: Object.fromEntries(reasons) },
    'api.json': contractFor('http://127.0.0.1'),
    'handler.ts': blockUnder('guides/generate.md', 'An error handler for Express'),
    'client.ts': blockUnder('guides/generate.md', 'A client that retries'),
    'service.ts': SERVICE,
  });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), where.path('node_modules'), 'junction');
  expect(await run(where, 'registry generate')).toMatchObject({ status: 0 });
  await compile(where, { lib: ['es2022'], types: ['node'], skipLibCheck: true });
  const { app } = await import(pathToFileURL(where.path('service.js')));
  const { createClient } = await import(pathToFileURL(where.path('client.js')));

  const server = app.listen(0, '127.0.0.1');
  onTestFinished(() => {
    vi.restoreAllMocks();
    server.close().closeAllConnections();
  });
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const entries = recordFetch();

  const request = createClient(url, { firstDelay: 200 });
  expect(await request('/invoices/missing', { headers: { 'Accept-Language': 'pt-BR' } })).toMatchObject({
    errors: [{ reason: 'NO_INVOICE', message: 'Deu errado.' }],
  });
  expect(await request('/invoices/7')).toEqual({ status: 200, body: { id: '7' }, errors: [] });
  expect(await request('/invoices/broken')).toMatchObject({ errors: [{ reason: 'UNEXPECTED_FAILURE', message }] });
  await expect(request('/invoices/7')).rejects.toMatchObject({ isBrokenCircuitError: true });
  expect(entries.map(({ response }) => response.status)).toEqual([404, 429, 200, 500, 500, 500, 500]);
  expect(logged).toHaveBeenCalledTimes(4);

  where.write({ 'api.json': contractFor(url), 'run.har': har(...entries) });
  expect(await runJson(where, 'traffic run.har --retries -F warn')).toMatchObject({ status: 0, findings: [] });

  // The same exchanges without the waits are reported, so the retries above were checked.
  const hasty = entries.map((entry, index) => ({ ...entry, time: 0, startedDateTime: new Date(index).toISOString() }));
  where.write({ 'run.har': har(...hasty) });
  expect((await runJson(where, 'traffic run.har --retries -F warn')).rules.join()).toMatch(/retry/);
});
