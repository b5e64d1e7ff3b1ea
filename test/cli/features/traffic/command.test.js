import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { formats } from '../../../../cli/output/formats/index.ts';
import { expectUserError, ON_A_TERMINAL, run, runJson } from '../../../support/command.js';
import { api, conflicting, example, failure, operation, returning, to } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';
import { entry, har, logLine, served } from '../../../support/recorded.js';

const ARGS = 'traffic run.har --contract api.json';
const books = (root) => returning({ 404: failure(404) }, { ...served, ...root });
const recorded = (entries, files) => folder({ 'api.json': books(), 'run.har': har(entries), ...files });
const fine = entry('GET /books', 200, {});
const undocumented = entry('GET /books', 400, example(400));
const everyFormat = Object.keys(formats)
  .map((name) => `-f ${name} -o.${name} out/${name}`)
  .join(' ');

describe('a finding', () => {
  test('is reported once on its operation, with its count and its first occurrence', async () => {
    const where = recorded([fine, undocumented, undocumented], { 'z.log': logLine('GET /books', 400) });
    const { status, findings } = await runJson(where, `${ARGS} z.log`);
    expect(status).toBe(1);
    expect(findings).toEqual([
      {
        code: 'guardia-traffic-status',
        path: ['paths', '/books', 'get'],
        message: expect.stringMatching(/400.* Seen 3 times, first in run\.har, entry 2\.$/),
        severity: 0,
        range: expect.any(Object),
        source: where.path('api.json'),
        count: 3,
        firstSeen: { recording: 'run.har', entry: 2 },
      },
    ]);
  });

  test('is reported separately for each status, and on paths if there is no operation', async () => {
    const where = recorded([entry('GET /books', 500, 'a'), entry('GET /books', 404, 'a'), entry('GET /x', 200)]);
    expect((await runJson(where, ARGS)).findings.map(({ code, path }) => `${code} ${path}`)).toEqual([
      'guardia-traffic-operation paths',
      'guardia-error-body paths,/books,get',
      'guardia-error-body paths,/books,get',
    ]);
  });

  test('says so in every format', async () => {
    const where = recorded([fine, undocumented]);
    await run(where, `${ARGS} ${everyFormat}`);
    for (const name of Object.keys(formats))
      expect(where.read(`out/${name}`).replace(/\\|\u200b/g, ''), name).toContain('Seen once, in run.har, entry 2');
  });

  test('is not lost where two paths share a path item', async () => {
    const item = { $ref: 'item.json' };
    const where = recorded([undocumented, entry('GET /tomes', 400, example(400))], {
      'api.json': api({ '/books': item, '/tomes': item }, served),
      'item.json': { get: { responses: { 200: { description: 'Books.' } } } },
    });
    expect((await runJson(where, ARGS)).places).toEqual(['item.json:2 traffic-status', 'item.json:2 traffic-status']);
  });

  test('past the limit still fails the run, and cannot be baselined', async () => {
    const names = Array.from({ length: 1005 }, (_, index) => [...`${index}`].map((digit) => 'abcdefghij'[digit]));
    const where = recorded(names.map((name) => entry(`GET /${name.join('/')}`, 200)));
    const { status, findings } = await runJson(where, `${ARGS} --baseline b.json --update-baseline`);
    expect({ status, findings }).toMatchObject({
      status: 1,
      findings: [{ count: 5, message: expect.stringContaining('more findings of this rule') }],
    });
  });
});

describe('the contracts', () => {
  test('come from the settings, and each has its own exchanges', async () => {
    const where = recorded([undocumented, entry('GET https://b.example.com/books', 500, 'Oops')], {
      'b.json': books({ servers: [{ url: 'https://b.example.com' }] }),
      'guardia-oas-lint.yaml': { contracts: ['api.json', 'b.json'] },
    });
    expect((await runJson(where, 'traffic run.har')).places.join()).toMatch(
      /^api\.json:\d+ traffic-status,b\.json:\d+ error-body$/,
    );
  });

  test('keep their own findings to themselves', async () => {
    expect((await run(recorded([fine], { 'api.json': conflicting(served) }), ARGS)).status).toBe(0);
  });

  test.each([
    ['parser', 'openapi: 3.0.3\npaths: {'],
    ['invalid-ref', returning({ 404: to('responses/Gone') }, served)],
  ])('fail the run with %s', async (rule, contract) => {
    expect(await runJson(recorded([fine], { 'api.json': contract }), ARGS)).toMatchObject({ status: 1, rules: [rule] });
  });

  test('are rejected with an invalid registry', () =>
    expectUserError(
      recorded([fine], { 'api.json': books({ 'x-known-errors': { codes: { bad: {} } } }) }),
      ARGS,
      /api\.json:\d+:\d+: the registry is invalid/,
    ));

  test('may waive a rule', async () => {
    const contract = books({ 'x-guardia-ignore': { 'guardia-traffic-status': 'The gateway answers it.' } });
    const { status, stdout } = await run(recorded([undocumented, undocumented], { 'api.json': contract }), ARGS);
    expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining('1 finding waived') });
  });
});

describe("the team's ruleset", () => {
  const severities = async (ruleset, flags = '') => {
    const where = recorded([undocumented], { '.spectral.json': { extends: ['guardia-oas-lint'], ...ruleset } });
    const { status, findings } = await runJson(where, `${ARGS} ${flags}`);
    return [status, ...findings.map(({ severity }) => severity)];
  };
  const set = (severity) => ({ rules: { 'guardia-traffic-status': severity } });

  test.each([
    [set('warn'), '', [0, 1]],
    [set('warn'), '-F warn', [1, 1]],
    [set('warn'), '-D', [0]],
    [set('off'), '', [0]],
    [{ overrides: [{ files: ['api.json'], ...set('info') }] }, '', [0, 2]],
    [{ overrides: [{ files: ['api.json#/paths/~1books'], ...set('off') }] }, '', [0]],
    [{ overrides: [{ files: ['other.json'], ...set('off') }] }, '', [1, 0]],
  ])('%j %s', async (ruleset, flags, expected) => expect(await severities(ruleset, flags)).toEqual(expected));

  test('fetches nothing, and nor does a $ref', async () => {
    let requests = 0;
    const server = http.createServer((_, response) => response.end(`{"rules":{}, "n":${++requests}}`));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close());
    const url = `http://127.0.0.1:${server.address().port}/base.json`;
    const where = recorded([undocumented], {
      'api.json': returning({ 404: { $ref: `${url}#/Gone` } }, served),
      '.spectral.json': { extends: ['guardia-oas-lint', url], ...set('warn') },
    });
    const { rules, findings, stderr } = await runJson(where, ARGS);
    expect(rules).toEqual(['traffic-status', 'invalid-ref']);
    expect(findings[0].severity).toBe(1);
    expect(findings[1].message).not.toContain('--allow-remote-refs');
    expect(stderr).toContain('was read without');
    await expectUserError(where, `${ARGS} -r ${url}`, /opens no connection/);
    expect(requests).toBe(0);
  });
});

describe('the summary', () => {
  const entries = [
    fine,
    entry('GET /books', 404, example(404)),
    entry('GET /books', 500, example(500), { content: { text: undefined } }),
    entry('GET https://cdn.example.org/app.js', 404),
    entry('GET /books', 0),
    entry('OPTIONS /books', 204, '', { sent: { 'Access-Control-Request-Method': 'GET' } }),
  ];
  const lines = [
    'Checked 3 of 6 exchanges in run.har against 1 contract (preset: guardia; registry: x-known-errors).',
    'Skipped 1 exchange outside the API (https://cdn.example.org), 1 CORS preflight and 1 failed request.',
    '1 error body was not recorded, and so not checked.',
    'Saw 3 of 3 documented statuses (100%) and 1 of 2 listed errors.',
  ];

  test('accounts for every exchange', async () => {
    expect(await run(recorded(entries), ARGS)).toEqual({
      status: 0,
      stdout: `✔ No findings.\n${lines.join('\n')}\n`,
      stderr: '',
    });
  });

  test('goes to stderr with a format that has none, unless the run is quiet', async () => {
    const where = recorded(entries);
    expect((await runJson(where, ARGS)).stderr).toBe(lines.map((line) => `guardia-oas-lint: ${line}\n`).join(''));
    expect((await runJson(where, `${ARGS} -q`)).stderr).toBe('');
  });

  test('follows a line of progress on a terminal', async () => {
    const clock = 'data:text/javascript,let now = 0; Date.now = () => (now += 1000)';
    const nodeOptions = [...ON_A_TERMINAL.nodeOptions, '--import', clock];
    const { stderr } = await run(recorded(Array(3000).fill(fine)), ARGS, { ...ON_A_TERMINAL, nodeOptions });
    expect(stderr).toMatch(/Read [\d,]+ exchanges/);
    expect(stderr.endsWith('\r\x1b[K')).toBe(true);
  });
});

describe('--min-coverage', () => {
  test.each([
    ['33', 0],
    ['33.3%', 0],
    ['33.4', 1],
    ['100', 1],
  ])('%s of one status in three exits %i', async (percent, status) => {
    expect((await run(recorded([fine]), `${ARGS} --min-coverage ${percent}`)).status).toBe(status);
  });

  test('counts neither a range nor an undocumented status', async () => {
    const where = recorded([fine, undocumented], { 'api.json': returning({ '4XX': failure(400) }, served) });
    expect((await run(where, ARGS)).stdout).toContain('Saw 1 of 2 documented statuses (50%)');
  });

  test.each(Object.keys(formats))('is explained with %s, even in a quiet run', async (name) => {
    const { status, stdout, stderr } = await run(recorded([fine]), `${ARGS} --min-coverage 50 -q -f ${name}`);
    const isList = ['codeframe', 'json', 'text', 'gitlab', 'code-climate'].includes(name);
    expect(status).toBe(1);
    expect(isList ? stderr : stdout).toMatch(/33%(?:25)?, below --min-coverage 50/);
  });

  test.each(['101', 'most', '-1', '1e1'])('rejects %s', (percent) =>
    expectUserError(recorded([fine]), `${ARGS} --min-coverage ${percent}`, /a percentage from 0 to 100/),
  );
});

describe('an origin that only its exchanges can confirm', () => {
  const stray = entry('GET http://localhost:3000/shelves', 200);
  const known = entry('GET http://localhost:3000/books', 200);

  test('gives the same result in any order', async () => {
    const site = entry('GET http://localhost:5173/', 200);
    for (const entries of [
      [stray, site, stray, known],
      [known, stray, stray, site],
    ]) {
      const { findings, stderr } = await runJson(recorded(entries), ARGS);
      expect(findings).toMatchObject([{ count: 2, firstSeen: { entry: entries.indexOf(stray) + 1 } }]);
      expect(stderr).toMatch(/Checked 3 of 4 .*localhost:5173/s);
    }
  });

  test('is confirmed by another recording too', async () => {
    const { rules } = await runJson(recorded([stray], { 'z.har': har([known]) }), `${ARGS} z.har`);
    expect(rules).toEqual(['traffic-operation']);
  });

  test('is never skipped silently when a limit is reached', async () => {
    const others = Array.from({ length: 5000 }, (_, port) => entry(`GET http://localhost:${10_000 + port}/`, 200));
    await expectUserError(recorded([...others, stray, known]), ARGS, /too many origins.*--server/);
    const { rules } = await runJson(recorded([known, ...others, stray]), ARGS);
    expect(rules).toEqual(['traffic-operation']);
  });
});

test.each([
  ['nothing of the API', [entry('GET https://b.example.org/books', 200)], ARGS, /https:\/\/b\.example\.org.*--server/],
  ['only failed requests', [entry('GET /books', 0)], ARGS, /1 failed request/],
  ['no exchange', [], ARGS, /no exchange in run\.har/],
  ['no recording', [], 'traffic --contract api.json', /name a recording/],
  ['no contract', [fine], 'traffic run.har', /--contract/],
  ['a contract on standard input', [fine], 'traffic run.har --contract -', /standard input/],
  ['an output over the recording', [fine], `${ARGS} -o run.har`, /run\.har is an input/],
  ['an output over a link to it', [fine], `${ARGS} -o link.har`, /link\.har is an input/],
  ['an output over the contract', [fine], `${ARGS} -o api.json`, /api\.json is an input/],
  ['a baseline over the recording', [fine], `${ARGS} --baseline run.har --update-baseline`, /not a baseline/],
])('rejects %s', async (_, entries, args, pattern) => {
  const where = recorded(entries);
  fs.symlinkSync('run.har', where.path('link.har'));
  await expectUserError(where, args, pattern);
  expect(where.read('run.har')).toBe(har(entries));
});

test('no format, note or baseline holds a secret', async () => {
  const secret = 'canary7Qx9Zk2Lm4Pw8';
  const options = {
    sent: { Authorization: `Bearer ${secret}`, Cookie: `session=${secret}` },
    headers: { 'Set-Cookie': `session=${secret}`, 'Retry-After': secret, Location: `/${secret}` },
    postData: { mimeType: 'text/plain', text: secret },
  };
  const bodies = [
    secret,
    { [secret]: secret },
    { errors: [{ [secret]: secret }] },
    example(500, { message: `postgres://app:${secret}@db/books refused` }),
    example(401, { message: `No user ${secret}@example.com exists.` }),
    example(500, { code: secret, reason: secret }),
    example(500, { reason: secret.toUpperCase() }),
    example(500, { code: `ERR500_${secret.toUpperCase()}` }),
  ];
  const targets = [
    `/books/${secret}?key=${secret}#${secret}`,
    `/users/${secret}/keys;id=${secret}?${secret}`,
    `/users/${secret}@example.com`,
    `https://ana:${secret}@api.example.com/books/1`,
    `https://ana:${secret}@cdn.example.org/${secret}?${secret}`,
    `data:text/plain,${secret}`,
  ];
  const entries = targets.flatMap((target) =>
    [200, 401, 429, 500].flatMap((status) => bodies.map((body) => entry(`GET ${target}`, status, body, options))),
  );
  const where = recorded(entries, {
    'api.json': api({ '/books/{id}': { get: operation() } }, served),
    'other.json': returning({}, { servers: [{ url: 'https://b.example.com' }] }),
    'z.log': logLine(`GET /books/${secret}?key=${secret}`, 502) + logLine(`GET /reset/${secret}`, 200),
  });
  const results = [
    await run(where, `${ARGS} z.log --retries --all ${everyFormat}`),
    await run(where, `${ARGS} z.log --retries --baseline out/baseline --update-baseline`),
    await run(where, 'traffic run.har --contract other.json'),
  ];
  expect(
    results.map(({ status }) => status),
    results[0].stderr,
  ).toEqual([1, 0, 2]);
  expect(new Set(JSON.parse(where.read('out/json')).map(({ code }) => code)).size).toBeGreaterThan(8);
  for (const name of fs.readdirSync(where.path('out'))) expect(where.read(`out/${name}`), name).not.toMatch(/canary/i);
  expect(JSON.stringify(results)).not.toMatch(/canary/i);
});
