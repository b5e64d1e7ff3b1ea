// The part `traffic` of `npm run bench`: recordings of the clean fixture's API, as a browser would write them.
import fs from 'node:fs';
import path from 'node:path';
import { WORK } from './install.js';
import { cost, head, medians, ours, row } from './measure.js';

const CONTRACT = path.resolve(import.meta.dirname, '../fixtures/clean/api.yaml');
export const SERVER = 'https://api.example.com';
const START = Date.UTC(2026, 0, 1);

export const uuid = (index) => `${index.toString(16).padStart(8, '0')}-7d1c-4b6e-9a52-3f0c8e1d2b47`;
const invoice = (index) => ({ id: uuid(index), customer: `c-${index % 997}`, amount: index, due_date: '2030-01-31' });
const error = (code, reason, message) => ({ errors: [{ code, reason, message }] });
const NOT_FOUND = error('ERR404_NOT_FOUND', 'INVOICE_NOT_FOUND', 'No invoice has this id.');
const FAILED = error('ERR500_INTERNAL_ERROR', 'UNEXPECTED_FAILURE', 'The request failed on our side.');

/** A tenth are errors, and one in a thousand is an undocumented 502. */
function ordinary(index) {
  const one = `/invoices/${uuid(index)}`;
  if (index % 1000 === 999) return ['GET', one, 502, FAILED];
  if (index % 20 === 9) return ['GET', one, 404, NOT_FOUND];
  if (index % 20 === 19) return ['GET', one, 500, FAILED];
  if (index % 10 === 0) return ['POST', '/invoices', 201, invoice(index)];
  if (index % 10 < 4) return ['GET', '/invoices?page_size=2', 200, [invoice(index), invoice(index + 1)]];
  return ['GET', one, 200, invoice(index)];
}

/** Every exchange has a different path. Half are failures that may be retried, and half match no operation. */
function scattered(index) {
  const word = index.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  return index % 2 ? ['GET', `/invoices/${uuid(index)}`, 500, FAILED] : ['GET', `/reports/${word}`, 200, {}];
}

function entry(index, [method, route, status, body]) {
  const text = JSON.stringify(body);
  const time = new Date(START + index * 10);
  const pairs = (map) => Object.entries(map).map(([name, value]) => ({ name, value: String(value) }));
  const common = { httpVersion: 'HTTP/1.1', cookies: [], headersSize: -1 };
  const type = 'application/json';
  return JSON.stringify({
    startedDateTime: time.toISOString(),
    time: 5,
    request: {
      method,
      url: SERVER + route,
      ...common,
      headers: pairs({ Accept: type, Authorization: `Bearer ${uuid(0)}`, 'User-Agent': 'bench/1.0' }),
      queryString: [],
      bodySize: method === 'POST' ? text.length : 0,
      ...(method === 'POST' && { postData: { mimeType: type, text } }),
    },
    response: {
      status,
      statusText: '',
      ...common,
      headers: pairs({
        'Content-Type': type,
        'Content-Length': text.length,
        Date: time.toUTCString(),
        ETag: `"${index}"`,
        'RateLimit-Remaining': 99,
        'X-Request-Id': uuid(index),
      }),
      content: { size: text.length, mimeType: type, text },
      redirectURL: '',
      bodySize: text.length,
    },
    cache: {},
    timings: { send: 0, wait: 5, receive: 0 },
  });
}

function line(index, [method, route, status]) {
  return `203.0.113.${index % 256} - - [01/Jan/2026:00:00:00 +0000] "${method} ${route} HTTP/1.1" ${status} 120 "-" "bench/1.0"\n`;
}

const timeOf = (index) => new Date(START + index * 10).toISOString();
const JSON_TYPE = { 'Content-Type': 'application/json' };
const jsonLine = (record) => `${JSON.stringify(record)}\n`;

function execution(index, [method, route, code, body]) {
  const url = { protocol: 'https', host: ['api', 'example', 'com'], path: route.slice(1).split('/') };
  const header = [{ key: 'Content-Type', value: 'application/json' }];
  const response = { code, header, stream: Buffer.from(JSON.stringify(body)) };
  return JSON.stringify({ cursor: { position: index }, request: { url, method, header: [] }, response });
}

/** How to write each format, by the extension of its file. A document has text before, between and after its entries. */
const FORMATS = {
  har: {
    write: entry,
    before: '{"log":{"version":"1.2","creator":{"name":"bench","version":"1"},"entries":[',
    between: ',',
    after: ']}}',
  },
  newman: { write: execution, before: '{"collection":{},"run":{"executions":[', between: ',', after: ']}}' },
  log: { write: line },
  jsonl: {
    write: (index, [method, url, status, body]) =>
      jsonLine({ time: timeOf(index), method, url, status, headers: JSON_TYPE, body }),
  },
  nginx: {
    write: (index, [method, route, status]) =>
      jsonLine({ time_iso8601: timeOf(index), request_method: method, request_uri: route, status: String(status) }),
  },
  envoy: {
    write: (index, [method, route, status]) =>
      `[${timeOf(index)}] "${method} ${route} HTTP/1.1" ${status} - 0 120 5 4 "-" "bench/1.0" "${uuid(index)}" "api.example.com" "10.0.0.1:80"\n`,
  },
  aws: {
    write: (index, [method, route, status]) =>
      `https ${timeOf(index)} app/lb/1 203.0.113.9:2817 10.0.0.1:80 0.000 0.005 0.000 ${status} ${status} 34 120 "${method} ${SERVER}:443${route} HTTP/1.1" "bench/1.0" - -\n`,
  },
  docker: {
    write: (index, exchange) =>
      [`Handling request ${uuid(index)}\n`, line(index, exchange)]
        .map((log) => jsonLine({ log, stream: 'stdout', time: timeOf(index) }))
        .join(''),
  },
};

function record(name, count, exchangeAt) {
  const { write, before = '', between = '', after = '' } = FORMATS[path.extname(name).slice(1)];
  const file = fs.openSync(path.join(WORK, name), 'w');
  let text = before;
  for (let index = 0; index < count; index++) {
    text += (index > 0 ? between : '') + write(index, exchangeAt(index));
    if (text.length < 2 ** 20) continue;
    fs.writeSync(file, text);
    text = '';
  }
  fs.writeSync(file, text + after);
  fs.closeSync(file);
}

/** Writes a recording, measures the commands on it, and deletes it, because a long one takes a gigabyte. */
export function measure(name, count, exchangeAt, commands, runs) {
  console.error(`Measuring ${name}...`);
  record(name, count, exchangeAt);
  try {
    return {
      size: `${Math.round(fs.statSync(path.join(WORK, name)).size / 1e6)} MB`,
      ...medians(commands(name), runs),
    };
  } finally {
    fs.rmSync(path.join(WORK, name));
  }
}

const audit = (name, ...flags) => ours('traffic', name, '--contract', CONTRACT, '--server', SERVER, ...flags);

export function traffic(runs) {
  const peers = (name) => ({
    own: audit(name),
    redocly: [
      'node_modules/@redocly/cli/bin/cli.js',
      'drift',
      name,
      '--api',
      CONTRACT,
      '--server',
      SERVER,
      '--format',
      'json',
    ],
  });
  const { size, own, redocly } = measure('ordinary.har', 100_000, ordinary, peers, runs);
  head('Recorded traffic', 'Recording', 'Ours', '`redocly drift`', 'Time ratio');
  row(`HAR of 100,000 (${size})`, cost(own), cost(redocly), (own.seconds / redocly.seconds).toFixed(2));

  head('A million exchanges', 'Recording', 'Ours', 'With `--retries`');
  const both = (name) => ({ plain: audit(name), ...(name.endsWith('.har') && { retries: audit(name, '--retries') }) });
  for (const [title, name, exchangeAt] of [
    ['HAR', 'long.har', ordinary],
    ['HAR, every path different', 'scattered.har', scattered],
    ['Access log, every path different', 'scattered.log', scattered],
  ]) {
    const { size, plain, retries } = measure(name, 1_000_000, exchangeAt, both, Math.min(runs, 3));
    row(`${title} (${size})`, cost(plain), retries ? cost(retries) : '');
  }
  otherFormats();
}

function otherFormats() {
  head('A million exchanges in the other formats, every path different', 'Recording', 'Ours');
  for (const [title, extension] of [
    ['JSON Lines', 'jsonl'],
    ['newman report', 'newman'],
    ['JSON access log', 'nginx'],
    ['Envoy log', 'envoy'],
    ['AWS load balancer log', 'aws'],
    ["Docker's json-file, with as many other lines", 'docker'],
  ]) {
    const { size, own } = measure(`scattered.${extension}`, 1_000_000, scattered, (name) => ({ own: audit(name) }), 1);
    row(`${title} (${size})`, cost(own));
  }
}
