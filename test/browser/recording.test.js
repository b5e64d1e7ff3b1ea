import { once } from 'node:events';
import http from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { runJson } from '../support/command.js';
import { api, bare, example, failure, operation, withHeaders } from '../support/contracts.js';
import { folder } from '../support/folder.js';

const SECRET = 'hunter2x9canary';
const TRACE = 'TypeError: rows is not iterable\n    at list (/srv/app/books.js:14:9)';

const contract = api({
  '/books': { get: operation({ 400: failure(400), 429: withHeaders(failure(429), 'Retry-After') }) },
  '/books/{id}': {
    get: operation({ 404: failure(404) }),
    delete: { responses: { 204: bare, 404: failure(404), 500: failure(500) } },
  },
});

/** Each request, what the service answers, and the rule that this breaks. */
const ANSWERS = [
  ['GET /books', 200, []],
  ['GET /books?sort=x', 400, example(400)],
  ['GET /books/1', 404, example(404)],
  ['DELETE /books/2', 204, ''],
  ['GET /books?size=0', 400, example(400, { reason: 'PAGE_SIZE_TOO_LARGE' }), 'traffic-error'],
  ['GET /books?page=9', 429, example(429), 'headers-required'],
  ['GET /books?page=x', 500, example(500, { message: TRACE }), 'error-no-leak'],
  ['GET /books/3', 400, example(400), 'traffic-status'],
  ['GET /books/4', 500, 'Oops', 'error-body'],
  ['DELETE /books/5', 200, {}, 'status-method'],
  ['PUT /books/6', 200, {}, 'traffic-operation'],
];

async function serve(handler) {
  const server = http.createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

function service({ method, url }, response) {
  const headers = { 'Access-Control-Allow-Origin': '*', 'Access-Control-Allow-Methods': '*' };
  if (method === 'OPTIONS')
    return response.writeHead(204, { ...headers, 'Access-Control-Allow-Headers': 'authorization' }).end();
  const [, status, body] = ANSWERS.find(([request]) => request === `${method} ${url}`);
  const isText = typeof body === 'string';
  response.writeHead(status, { ...headers, 'Content-Type': isText ? 'text/plain' : 'application/json' });
  response.end(isText ? body : JSON.stringify(body));
}

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** A page from one server calls the service on another. */
async function record(file) {
  const origin = await serve(service);
  const site = await serve((_, response) => response.writeHead(200, { 'Content-Type': 'text/html' }).end('<p>Books'));
  const context = await browser.newContext({ recordHar: { path: file } });
  const page = await context.newPage();
  await page.goto(site);
  for (const [request] of ANSWERS) {
    const [method, path] = request.split(' ');
    const init = { method, headers: { Authorization: `Bearer ${SECRET}` } };
    await page.evaluate(async ([url, init]) => (await fetch(url, init)).text(), [origin + path, init]);
  }
  await context.close();
}

test.each(['run.har', 'run.zip'])("finds exactly the planted faults in Playwright's %s", async (name) => {
  const where = folder({ 'api.json': contract });
  await record(where.path(name));
  const { status, rules, findings, stdout, stderr } = await runJson(where, `traffic ${name} --contract api.json`);
  expect(rules.sort()).toEqual(ANSWERS.flatMap(([, , , rule]) => rule ?? []).sort());
  expect(findings.map(({ count }) => count)).toEqual(rules.map(() => 1));
  expect(stderr).toMatch(/Checked 11 of \d+ exchanges.*Skipped 1 page or asset.*Saw 7 of 10 documented statuses/s);
  expect(stdout + stderr).not.toContain(SECRET);
  expect(status).toBe(1);
});
