import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { run, runJson } from '../../../support/command.js';
import { bare, example, failure, returning } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';
import { served } from '../../../support/recorded.js';
import { har, pairs } from '../../../support/recordings.js';

const ORIGIN = 'http://localhost:8080';
const PROBLEM = { 'Content-Type': 'application/problem+json' };
const GONE = 'https://example.com/errors/gone';

/** For each standard: its preset and registry, a valid 404 body, and the headers that the body needs. */
const STANDARDS = {
  guardia: { preset: 'guardia', error: example(404) },
  flat: { preset: 'flat', error: { error: 'Not found', message: 'There is none.' } },
  http: { preset: 'http', error: { message: 'There is none.' } },
  problem: { preset: 'problem', codes: { [GONE]: { status: 404 } }, error: { type: GONE }, headers: PROBLEM },
  own: {
    preset: 'own.yaml',
    codes: { GONE: { status: 404 }, ANYWHERE: {}, OK: {} },
    error: { code: 'GONE', message: 'There is none.' },
  },
};
const OWN = {
  extends: 'http',
  body: { fields: { code: 'string' }, code: 'code', message: 'message' },
  debugHeader: { name: 'X-Trace', value: 'on' },
};

function entry(status, body, { method = 'GET', path = '/books', origin = ORIGIN, sent = {}, headers, content } = {}) {
  return {
    request: { method, url: `${origin}${path}`, headers: sent && pairs(sent) },
    response: { status, headers: pairs(headers ?? {}), content: content ?? { text: JSON.stringify(body) } },
  };
}

function project(name, entries) {
  const { preset, codes } = STANDARDS[name];
  return folder({
    'api.json': returning({ 207: bare, 404: failure(404) }, { ...served, servers: [{ url: '/' }] }),
    'run.har': har(...entries),
    'own.yaml': OWN,
    ...(codes && { 'errors.yaml': { codes } }),
    'guardia-oas-lint.yaml': { contracts: ['api.json'], preset, ...(codes && { registry: ['errors.yaml'] }) },
  });
}

/** Returns each finding as its rule, the first entry that has it, and its count. */
async function found(name, entries, only = '') {
  const { findings } = await runJson(project(name, entries), 'traffic run.har');
  return findings
    .filter(({ code }) => code.includes(only))
    .map(({ code, firstSeen, count }) => [code.replace('guardia-', ''), firstSeen.entry, count]);
}

describe.each(Object.keys(STANDARDS))('under %s', (name) => {
  const { error, headers } = STANDARDS[name];
  const failed = (more, options) => entry(404, { ...error, ...more }, { headers, ...options });

  test("a URL of the request's origin is no leak, and that of any other origin is", async () => {
    const link = (url, options) => failed({ $schema: url }, options);
    const innocent = [
      link(`${ORIGIN}/schemas/Error.json`),
      link('See HTTP://LOCALHOST:8080.'),
      link('http://10.0.0.3/a', { origin: 'http://10.0.0.3:80' }),
      link('http://[::1]:81/a', { origin: 'http://[::1]:81' }),
      link(`${ORIGIN}/a`, { origin: '', sent: { Host: 'localhost:8080' } }),
    ];
    const leaking = [
      link(`${ORIGIN}/schemas/Error.json`, { origin: 'http://localhost:9090' }),
      link(`${ORIGIN}1/a`),
      link(`${ORIGIN}/a failed at 10.0.0.3`),
      link('http://10.0.0.31/a', { origin: 'http://10.0.0.3' }),
    ];
    expect(await found(name, [...innocent, ...leaking], 'leak')).toEqual([['error-no-leak', 6, 4]]);
  });

  test("a debug object needs the preset's header", async () => {
    const entries = [{ 'x-grd-debug': 'True' }, { 'X-Trace': 'on' }, { 'X-Grd-Debug': 'false' }, {}].map((sent) =>
      failed({ debug: { took: 3 } }, { sent }),
    );
    const [first, count] = { guardia: [2, 3], own: [1, 3] }[name] ?? [1, 4];
    expect(await found(name, entries, 'leak')).toEqual([['error-no-leak', first, count]]);
  });

  test('a 405 on a documented path gets the body checks, and a 405 to HEAD is not one to GET', async () => {
    const page = { content: { text: 'Not allowed' } };
    const entries = [
      entry(200, {}),
      entry(405, undefined, { method: 'HEAD' }),
      entry(405, undefined, { method: 'PATCH', path: '/shelves', ...page }),
      entry(405, undefined, { method: 'PATCH', ...page }),
    ];
    expect(await found(name, entries)).toEqual(name === 'http' ? [] : [['error-body', 4, 1]]);
  });

  test('an error body under a 200 is a finding, and a success is not', async () => {
    const text = Buffer.from(JSON.stringify(error)).toString('base64');
    const entries = [
      entry(200, { ...error, data: [{ id: 1 }] }),
      entry(200, { ...error, imported: 0 }),
      entry(200, { ...error, status: 'done' }),
      entry(200, { errors: [], type: 'book', title: 'Emma', code: 'OK', error: null, message: 'Saved.' }),
      entry(200, { type: 'about:blank', title: 'Emma' }),
      entry(200, { code: 'BRL' }),
      entry(200, { ...error, detail: 'a'.repeat(9000) }),
      entry(207, error),
      entry(200, error),
      entry(200, { ...error, data: null, success: false, traceId: 'a1' }),
      entry(200, undefined, { content: { text, encoding: 'base64' } }),
    ];
    const rule = name === 'flat' ? 'error-body' : 'error-code-status';
    expect(await found(name, entries, '-error-')).toEqual(name === 'http' ? [] : [[rule, 9, 3]]);
  });
});

test('under a 200, a problem needs no type, and a registered code needs no status', async () => {
  const problem = { title: 'Not Found', status: 404, balance: 3 };
  const entries = [entry(200, problem), entry(200, problem, { headers: PROBLEM })];
  expect(await found('problem', entries)).toEqual([['error-code-status', 2, 1]]);
  const coded = ['OK', 'ANYWHERE'].map((code) => entry(200, { code }));
  expect(await found('own', coded)).toEqual([['error-code-status', 2, 1]]);
});

test('if the request headers were not recorded, only a leak in a debug object is reported', async () => {
  const entries = [{ took: 3 }, { host: '10.0.0.3' }].map((debug) =>
    entry(404, { ...example(404), debug }, { sent: null }),
  );
  expect(await found('guardia', entries)).toEqual([['error-no-leak', 2, 1]]);
});

test("a credential in a URL of the request's origin is still a leak", async () => {
  const body = { ...example(404), link: `${ORIGIN}/login?password=hunter2x9` };
  expect(await found('guardia', [entry(404, body)])).toEqual([['error-no-leak', 1, 1]]);
});

test('the error of a 405 can be registered, and neither 405 is added to the contract', async () => {
  const rejected = entry(405, { code: 'WRONG_METHOD', message: 'This method is not allowed.' }, { method: 'PATCH' });
  const where = project('own', [entry(200, {}), rejected, entry(405, undefined, { method: 'HEAD' })]);
  const contract = fs.readFileSync(where.path('api.json'), 'utf8');
  expect((await runJson(where, 'traffic run.har')).rules).toEqual(['error-code-known']);
  await run(where, 'registry add --from run.har');
  await run(where, 'traffic run.har --fix');
  expect((await runJson(where, 'traffic run.har')).rules).toEqual([]);
  expect(fs.readFileSync(where.path('api.json'), 'utf8')).toBe(contract);
});

test.each([
  [-1, ['traffic-retry']],
  [1500, []],
])('a retry that was blocked for %i ms is sent that much later', async (blocked, rules) => {
  const at = (second) => `2026-01-01T00:00:0${second}Z`;
  const entries = [
    {
      ...entry(404, {}, { headers: { 'Content-Type': 'application/json', 'Retry-After': '2' } }),
      startedDateTime: at(0),
      time: 5,
    },
    { ...entry(200, {}), startedDateTime: at(1), time: 1505, timings: { blocked } },
  ];
  expect((await runJson(project('http', entries), 'traffic run.har --retries')).rules).toEqual(rules);
});
