import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { JsonCursor } from '../../../../../cli/features/traffic/recordings/json-cursor.ts';
import { entry, har, pairs, read } from '../../../../support/recordings.js';

const URLS = ['https://api.example.com/razão', 'https://api.example.com/b'];
const ENTRIES = URLS.map((url) => entry({ url }));
const TEXT = JSON.stringify(har(...ENTRIES));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('the text of a HAR', () => {
  test.each(
    Object.entries({
      compact: TEXT,
      'tabs and CRLF': JSON.stringify(har(...ENTRIES), null, '\t').replaceAll('\n', '\r\n'),
      'a byte-order mark': `\ufeff${TEXT}`,
      'UTF-16': utf16(`\ufeff${TEXT}`),
      'UTF-16, big-endian and unmarked': utf16(TEXT).swap16(),
      'Latin-1': Buffer.from(TEXT, 'latin1'),
      gzipped: zlib.gzipSync(utf16(`\ufeff${TEXT}`)),
      'other keys all round': {
        entries: [1],
        log: { pages: [{ entries: [2] }], comment: '"entries":[', entries: ENTRIES, browser: null, _n: 1 },
        _after: true,
      },
    }),
  )('may be %s', async (_, content) => {
    expect((await read(content)).map(({ url }) => url)).toEqual(URLS);
  });

  test('is rejected wherever it is cut', async () => {
    for (let length = 1; length < TEXT.length; length += 7)
      await expect(read(TEXT.slice(0, length))).rejects.toThrow(/run, .*entry.*: the recording is cut short\.$/);
  });

  test.each([
    ['', /run: it is empty/],
    [TEXT.slice(0, -2), /run, after entry 2: the recording is cut short/],
    [TEXT.replace('"https://api.example.com/b"', 'hunter2'), /run, entry 2: it is not valid JSON\.$/],
    [TEXT + TEXT, /after entry 2: more text follows/],
    [{ openapi: '3.1.0' }, /not a HAR/],
    [{ log: { entries: null } }, /not a HAR/],
    [har(entry(), null), /entry 2: it has no request/],
    [har(entry({ url: null })), /entry 1: its request has no URL/],
    [har(entry({ status: 'hunter2' })), /entry 1: its status is not an HTTP status\.$/],
    [zlib.gzipSync(TEXT).subarray(0, -4), /the gzipped file is cut short/],
  ])('is rejected with its position (%#)', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test.each(
    [
      ['an entry', `"${'a'.repeat(65 * 2 ** 20)}`, /entry 1: it is over the limit of 64 MiB/],
      ['white space', ' '.repeat(65 * 2 ** 20), /white space is over the limit of 64 MiB/],
      ['objects', '['.repeat(2 ** 21), /entry 1: it is over the limit of 1,000,000 objects/],
    ].map(([name, text, message]) => ({ name, text, message })),
  )('has a limit on $name', async ({ text, message }) => {
    await expect(read(zlib.gzipSync(`{"log":{"entries":[${text}`, { level: 1 }))).rejects.toThrow(message);
  });
});

describe('the cursor', () => {
  async function* pieces(text, size, onPiece) {
    const bytes = Buffer.from(text);
    for (let at = 0; at < bytes.length; at += size) {
      onPiece?.(at);
      yield bytes.subarray(at, at + size);
    }
  }

  test('gives what JSON.parse gives, though items nest their own likes', async () => {
    const awkward = fc.constantFrom('},{"a":', '\\', '"', 'ã😀', [{ a: 1 }, { a: [{ a: 2 }, { a: 3 }] }]);
    const items = fc.array(fc.oneof(fc.record({ a: awkward, b: fc.jsonValue() }), fc.jsonValue()), { maxLength: 30 });
    const property = fc.asyncProperty(
      items,
      fc.integer({ min: 1, max: 400 }),
      fc.nat(2),
      async (list, size, indent) => {
        const text = JSON.stringify(list, null, indent);
        const taken = [];
        await new JsonCursor(pieces(text, size)).items((item) => taken.push(item));
        expect(taken).toEqual(JSON.parse(text));
      },
    );
    await fc.assert(property, { seed: 16, numRuns: 300 });
  });

  test('hands items over as it reads, and never runs far ahead', async () => {
    const item = JSON.stringify(entry());
    let [taken, lead] = [0, 0];
    const measure = (at) => {
      lead = Math.max(lead, at - taken * (Buffer.byteLength(item) + 1));
    };
    await new JsonCursor(pieces(`[${Array(30_000).fill(item)}]`, 65_536, measure)).items(() => taken++);
    expect(taken).toBe(30_000);
    expect(lead).toBeLessThan(200_000);
  });
});

describe('an entry', () => {
  test.each([
    [{ status: '404' }, 404],
    [{ status: '404 Not Found' }, 404],
    [{ status: -1 }, -1],
    [{ status: null }, 0],
    [{ status: 200, method: 'CONNECT' }, 0],
    [{ status: 307, headers: { 'Non-Authoritative-Reason': 'HSTS' } }, 0],
    [{ status: 307 }, 307],
  ])('%j has the status %d', async (fields, status) => {
    expect(await read(har(entry(fields)))).toMatchObject([{ status }]);
  });

  test('may lack its response and headers', async () => {
    const [{ exchange }] = await read(har({ request: { method: 'get', url: '/a', headers: null }, response: null }));
    expect(exchange).toMatchObject({ method: 'GET', status: 0, requestHeader: undefined, responseHeader: undefined });
  });

  test('joins repeated headers, in any case and form', async () => {
    const headers = [null, { name: 'B' }, ...pairs({ ':status': '404', A: '1', a: '2\n3', 'Retry-After': 5 })];
    const both = await read(
      har(...[headers, { A: ['1', '2'] }].map((headers) => ({ ...entry(), response: { headers } }))),
    );
    expect(['a', 'b', 'retry-after', 'status'].map(both[0].exchange.responseHeader)).toEqual([
      '1, 2, 3',
      '',
      '5',
      undefined,
    ]);
    expect(both[1].exchange.responseHeader('a')).toBe('1, 2');
  });

  test.each(['2026-01-01T00:00:00.250Z', '2025-12-31T21:00:00.250999-03:00', '2026-01-01T05:30:00.2500000+0530'])(
    'reads the time %s',
    async (startedDateTime) => {
      const [{ exchange }] = await read(har({ ...entry(), startedDateTime, time: 50 }));
      expect(exchange.times()).toEqual({ sent: Date.UTC(2026, 0, 1) + 250, ended: Date.UTC(2026, 0, 1) + 300 });
    },
  );

  test('takes two request bodies for the same only if they were recorded', async () => {
    const post = (fields) => ({ request: { method: 'POST', url: '/a', ...fields } });
    const kinds = [
      { postData: { text: 'a' } },
      { postData: { text: '', _file: 'b.json' } },
      { postData: { params: pairs({ c: 'd' }) } },
      { bodySize: 0 },
      { bodySize: 9 },
    ];
    const bodies = (await read(har(...[...kinds, ...kinds].map(post)))).map(({ exchange }) => exchange.requestBody());
    expect(bodies.map((body) => bodies.indexOf(body))).toEqual([0, 1, 2, 3, 4, 0, 1, 2, 3, 9]);
  });
});
