import { expect, test } from 'vitest';
import { run } from '../../../../support/command.js';
import { failure, returning } from '../../../../support/contracts.js';
import { folder } from '../../../../support/folder.js';
import { logLine, served } from '../../../../support/recorded.js';
import { LOG_LINE, read } from '../../../../support/recordings.js';

const TIME = '2026-01-01T10:00:00.123456Z';
const lines = (...all) => all.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join('');
const RECORD = { method: 'GET', url: '/a', status: 503 };
const COMBINED = LOG_LINE.replace(' 200 ', ' 503 ');
const LONG = JSON.stringify({ ...RECORD, body: 'x'.repeat(20_000) });

test.each(
  Object.entries({
    'JSON Lines': [RECORD],
    'JSON Lines with a long first line': [{ body: 'x'.repeat(2 ** 21), ...RECORD }],
    nginx: [{ request_method: 'GET', uri: '/index.php', request_uri: '/a', status: '503' }],
    'a request line in JSON': [{ request: 'GET /a HTTP/1.1', status: 503 }],
    'a level under "status"': [{ ...RECORD, status: 'error', status_code: 503 }],
    Caddy: [{ request: { method: 'GET', uri: '/a' }, status: 503 }],
    Traefik: [{ RequestMethod: 'GET', RequestPath: '/a', OriginStatus: 0, DownstreamStatus: 503 }],
    Elastic: [
      {
        log: { level: 'info' },
        'url.path': '/a',
        http: { request: { method: 'GET' }, response: { status_code: 503 } },
      },
    ],
    Envoy: [`[${TIME}] "GET /a HTTP/2" 503 UF,URX 0 19 0 - "-" "curl/8" "1" "api" "-"`],
    'an application load balancer': [
      `h2 ${TIME} app/lb/1 203.0.113.9:1 - -1 -1 -1 503 - 34 366 "GET /a HTTP/2.0" "curl/8" - -`,
    ],
    'a classic load balancer': [
      `${TIME} lb 203.0.113.9:1 10.0.0.1:80 0.00007 0.001 0.00005 503 200 0 29 "GET /a HTTP/1.1" "curl/8" - -`,
    ],
    Uvicorn: ['INFO:     127.0.0.1:5000 - "\x1b[1mGET /a HTTP/1.1\x1b[0m" \x1b[31m503 Service Unavailable\x1b[0m'],
    Compose: ['db-1   | ready', `\x1b[36mweb-1  | \x1b[0m${TIME} ${JSON.stringify(RECORD)}`],
    kubectl: [`[pod/web-1/app] ${TIME} ${JSON.stringify(RECORD)}`],
    "Docker's json-file": ['Starting\n', `${COMBINED}\n`].map((log) => ({ log, stream: 'stdout' })),
    'a line that Docker split': [LONG.slice(0, 16384), `${LONG.slice(16384)}\n`].map((log) => ({
      log,
      stream: 'stdout',
    })),
    'a line that Kubernetes split': [
      `${TIME} stdout P ${LONG.slice(0, 99)}`,
      `${TIME} stderr F hi`,
      `${TIME} stdout F ${LONG.slice(99)}`,
    ],
    'other output': [
      { level: 'info', msg: 'Listening on http://127.0.0.1:8080' },
      '2026/01/01 00:00:00 [error] 7#7: *1 connect() failed (111: refused), request: "GET /a HTTP/1.1"',
      '[GIN-debug] GET    /a --> main.get (3 handlers)',
      COMBINED,
    ],
  }),
)('reads %s', async (_, all) => {
  expect(await read(lines(...all))).toMatchObject([{ ...RECORD, number: all.length }]);
});

test.each([
  [undefined, { missing: 'not-recorded' }],
  [null, { text: '' }],
  ['<h1>', { text: '<h1>' }],
  [{ errors: [] }, { text: '{"errors":[]}' }],
])('reads the body %j of JSON Lines', async (body, expected) => {
  expect((await read(lines({ ...RECORD, body })))[0].body).toEqual(expected);
});

test.each([[{ 'Retry-After': 3 }], [[['Retry-After', '3']]]])('reads the headers %j', async (headers) => {
  expect((await read(lines({ ...RECORD, headers })))[0].exchange.responseHeader('retry-after')).toBe('3');
});

test.each([
  { method: 'GET', url: '/hunter2' },
  { url: '/hunter2', status: 503 },
  { ...RECORD, url: 'hunter2' },
  { ...RECORD, status: 'hunter2' },
  { ...RECORD, headers: 'hunter2' },
  { m: 'GET', p: '/hunter2', s: 503 },
  '{"time":"hunter2',
  'Started GET "/hunter2" for ::1 at 2026-01-01 10:00:00 +0000',
  'at=info method=GET path="/hunter2" status=503',
  '[GIN] 2026/01/01 - 10:00:00 | 503 | 1ms | ::1 | GET "/hunter2"',
  COMBINED.replace('GET /a', 'GET GET /hunter2/{id}'),
  COMBINED.slice(0, 40),
])('stops at %j, and does not quote it', async (line) => {
  await expect(read(lines(LOG_LINE, line, LOG_LINE))).rejects.toThrow(/run, line 2: (?!.*hunter2)/);
});

test.each([0, 2])('reads a newman report that is indented by %i', async (indent) => {
  const url = {
    protocol: 'http',
    host: ['localhost'],
    port: '80',
    path: ['a', ':id'],
    variable: [{ key: 'id', value: '7' }],
  };
  const response = { code: 404, header: [{ key: 'ETag', value: 'x' }], stream: Buffer.from('não') };
  const executions = [
    { request: { method: 'GET', url }, response },
    { request: {}, requestError: {} },
  ];
  const text = JSON.stringify({ collection: { item: [] }, run: { executions } }, null, indent);
  const [first, second] = await read(text);
  expect(first).toMatchObject({ url: 'http://localhost:80/a/7', status: 404, body: { text: 'não' } });
  expect(first.exchange.responseHeader('etag')).toBe('x');
  expect(second.status).toBe(0);
  await expect(read(text.slice(0, -40))).rejects.toThrow('cut short');
});

test('the command counts skipped lines, and names the logs that it does not recognise', async () => {
  const where = folder({
    'api.json': returning({ 404: failure(404) }, served),
    'logs/a.log': `${'Starting the server\n'.repeat(9000)}${logLine('GET /books', 200)}`,
    'logs/b.log': 'time=1 something else\n',
  });
  const { status, stdout, stderr } = await run(where, 'traffic logs --contract api.json');
  expect(status).toBe(0);
  expect(stdout).toContain('Skipped 9,000 lines that are not requests.');
  expect(stderr).toMatch(/Skipped logs.b\.log: no request/);
});
