import { expect, test } from 'vitest';
import { expectUserError, run, runJson } from '../../../support/command.js';
import { example, failure, returning } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';
import { entry, har, logLine, served } from '../../../support/recorded.js';

const ARGS = 'traffic run.har --contract api.json';
const contract = returning({ 404: failure(404) }, served);
const recorded = (entries, files) => folder({ 'api.json': contract, 'run.har': har(entries), ...files });
const failedAt = (at) => entry('GET /books', 500, example(500), { at });

test('a loopback origin is checked whole once it has an operation, and another is not', async () => {
  const urls = ['localhost:1/users/ana%40example.com', 'localhost:2/app.js', 'localhost:1/books'];
  const { findings } = await runJson(recorded(urls.map((url) => entry(`GET http://${url}`, 200, {}))), ARGS);
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining('GET /users/{id}')]);
});

test('an error shows no password, of a recording or of --server', async () => {
  const where = recorded([entry('GET https://ana:hunter2@example.org/books', 200, {})]);
  await expectUserError(where, ARGS, /^(?!.*hunter2).*https:\/\/example\.org/);
  await expectUserError(where, `${ARGS} --server ana:hunter2@example.org`, /^(?!.*hunter2).*--server: A server starts/);
  expect((await runJson(where, `${ARGS} --server https://example.org`)).findings).toEqual([]);
});

test('retries are timed across zones and to the microsecond', async () => {
  const lastAt = (second) =>
    ['01T00:00:00.000001Z', '01T03:00:01.000100+03:00', '01T05:30:02+05:30', `01T00:00:${second}-00:00`].map(
      (time) => ({
        ...failedAt(0),
        startedDateTime: `2030-01-${time}`,
      }),
    );
  expect((await runJson(recorded(lastAt('03.900000')), `${ARGS} --retries`)).rules).toEqual(['traffic-retry']);
  expect((await runJson(recorded(lastAt('04.100000')), `${ARGS} --retries`)).rules).toEqual([]);
});

test('each recording is of its own client, and one with no times is reported as unchecked', async () => {
  const files = { 'next.har': har([2, 3].map(failedAt)), 'a.log': logLine('GET /books', 500) };
  const { stdout, stderr } = await run(recorded([0, 1].map(failedAt), files), `${ARGS} next.har a.log --retries`);
  expect(stdout).not.toContain('traffic-retry');
  expect(stdout + stderr).toMatch(/retries.*time|time.*retries/i);
});

test('an OPTIONS that no operation has is a preflight in a log, but not where headers show that it is none', async () => {
  const lines = logLine('OPTIONS /books', 204) + logLine('GET /books', 200);
  const logged = await runJson(recorded([], { 'run.har': lines }), ARGS);
  expect(logged.rules).toEqual([]);
  expect(logged.stderr).toContain('Skipped 1 CORS preflight.');
  expect((await runJson(recorded([entry('OPTIONS /books', 204)]), ARGS)).rules).toEqual(['traffic-operation']);
});

test('an OPTIONS in a log is checked if the contract has it', async () => {
  const api = { ...contract, paths: { '/books': { options: contract.paths['/books'].get } } };
  const where = recorded([], { 'api.json': api, 'run.har': logLine('OPTIONS /books', 502) });
  expect((await runJson(where, ARGS)).rules).toEqual(['traffic-status']);
});

test('the wrong Content-Type does not hide that an error is unlisted', async () => {
  const unlisted = { errors: [{ code: 'ERR400_INVALID_PARAMETER', reason: 'ORDER_BY_INVALID', message: 'No.' }] };
  const files = { 'api.json': returning({ 400: failure(400) }, served) };
  const rulesFor = async (body) => (await runJson(recorded([entry('GET /books', 400, body)], files), ARGS)).rules;
  expect(await rulesFor(unlisted)).toEqual(['traffic-error']);
  expect(await rulesFor(JSON.stringify(unlisted))).toEqual(['error-body', 'traffic-error']);
});

test('case is ignored by the flag or the setting, and the flag wins', async () => {
  const where = recorded([entry('GET /BOOKS', 200, {})]);
  expect((await runJson(where, ARGS)).rules).toEqual(['traffic-operation']);
  expect((await runJson(where, `${ARGS} --ignore-case`)).rules).toEqual([]);
  where.write({ 'guardia-oas-lint.yaml': { ignoreCase: true } });
  expect((await runJson(where, ARGS)).rules).toEqual([]);
  expect((await runJson(where, `${ARGS} --no-ignore-case`)).rules).toEqual(['traffic-operation']);
});

test('pages and assets are counted and skipped, but operations and errors that look like them are not', async () => {
  const typed = (request, type, body = '<html>', status = 200, sent = {}) =>
    entry(request, status, body, { headers: { 'Content-Type': type }, sent });
  const pages = [
    typed('GET /', 'text/html'),
    typed('GET /a/app.js?v=1', 'text/javascript'),
    typed('GET /logo.png', 'image/png'),
  ];
  const others = [
    typed('GET /books/cover.png', 'image/png'),
    typed('GET /books/report', 'text/html'),
    typed('GET /health', 'text/html', 'ok'),
    typed('GET /users', 'text/html', '<html>', 500),
    typed('POST /orders', 'text/html'),
    typed('GET /carts', 'text/html', '<html>', 200, { Accept: 'application/json' }),
    entry('GET /packages/chart.js', 200, {}),
  ];
  const { findings, stderr } = await runJson(recorded([...pages, ...others]), ARGS);
  expect(findings.map(({ code }) => code)).toEqual(others.map(() => 'guardia-traffic-operation'));
  expect(stderr).toContain('Skipped 3 pages or assets.');
});
