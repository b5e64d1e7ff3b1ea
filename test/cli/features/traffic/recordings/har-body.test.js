import fs from 'node:fs';
import zlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { folder } from '../../../../support/folder.js';
import { entry, har, read, readFile, zip } from '../../../../support/recordings.js';

const MIB = 2 ** 20;
const text = '{"message":"razão"}';
const GZIPPED = zlib.gzipSync(text);
const TYPED = { 'Content-Type': 'application/json' };
const base64 = (bytes, size = -1) => ({ size, encoding: 'base64', text: bytes.toString('base64') });
const coded = (coding, content) => ({ headers: { 'Content-Encoding': coding }, content });
const chunks = (encoding) =>
  JSON.stringify([GZIPPED.subarray(0, 7), GZIPPED.subarray(7)].map((part) => part.toString(encoding)));

function bodies(title, expected, cases) {
  test.each(Object.entries(cases))(`a body is ${title}: %s`, async (_, response) => {
    expect((await read(har(entry(response))))[0].body).toEqual(expected);
  });
}

bodies(
  'whole',
  { text },
  {
    'size -1': { content: { size: -1, text } },
    'JSON that is shorter than its size': { content: { size: 500, text } },
    'a byte-order mark': { content: { text: `\ufeff${text}` } },
    base64: { content: base64(Buffer.from(text)) },
    'text that claims to be base64': { content: { encoding: 'base64', text } },
    'Latin-1': { headers: { 'Content-Type': 'a/b; charset=ISO-8859-1' }, content: base64(Buffer.from(text, 'latin1')) },
    'UTF-8 under another charset': {
      headers: { 'Content-Type': 'a/b; charset=latin1' },
      content: base64(Buffer.from(text)),
    },
    'UTF-16': { content: base64(Buffer.from(text, 'utf16le')) },
    'an encoding left on text': coded('gzip', { text }),
    'an encoding left on base64': coded('br', base64(Buffer.from(text))),
    'an encoding left on Latin-1': coded('br', base64(Buffer.from(text, 'latin1'))),
    gzip: coded('GZIP', base64(GZIPPED)),
    'gzip with no header': { content: base64(GZIPPED) },
    'gzip as Latin-1 text': coded('gzip', { text: GZIPPED.toString('latin1') }),
    deflate: coded('deflate', base64(zlib.deflateSync(text))),
    'raw deflate': coded('deflate', base64(zlib.deflateRawSync(text))),
    'two encodings': coded('gzip, br', base64(zlib.brotliCompressSync(GZIPPED))),
    "Polly's chunks": coded('gzip', { encoding: 'base64', text: chunks('base64') }),
    "Polly's chunks with no encoding": coded('gzip', { text: chunks('base64') }),
    "Polly's older chunks": coded('gzip', { _isBinary: true, text: chunks('hex') }),
  },
);

bodies(
  'a whole page',
  { text: '<p>No</p>' },
  {
    'its own size': { headers: { 'Content-Length': '9' }, content: { size: 9, text: '<p>No</p>' } },
    'without the mark that its size counts': { content: { size: 12, text: '<p>No</p>' } },
    'sizes as text': { ...coded('gzip', { size: '29', compression: '-20', text: '<p>No</p>' }), bodySize: '29' },
    'the size of its base64': { content: base64(Buffer.from('<p>No</p>'), 12) },
    'the larger size that it had compressed': {
      ...coded('gzip', { size: 29, compression: -20, text: '<p>No</p>' }),
      bodySize: 29,
    },
  },
);

bodies(
  'empty',
  { text: '' },
  {
    'no text and size 0': { content: { size: 0, text: '' }, headers: TYPED, bodySize: -1 },
    'Content-Length 0': {
      headers: { 'Content-Length': '0' },
      content: { size: -1, mimeType: 'x-unknown' },
      _failureText: 'aborted',
    },
    'size 0 and no type': { content: { size: 0, mimeType: 'x-unknown' }, bodySize: -1 },
    'both sizes 0': { headers: TYPED, content: { size: 0 }, bodySize: 0 },
    'only a last chunk': { headers: TYPED, content: { size: 0 }, bodySize: 5 },
    'only headers on the wire': { content: { size: 0, text: '' }, bodySize: 120, headersSize: 120 },
    'nothing, compressed': { ...coded('gzip', { size: 20, compression: -20, text: '' }), bodySize: 20 },
    HEAD: { method: 'HEAD', headers: { 'Content-Length': '172' }, content: { size: 172 } },
    'a 304 filled from the cache': { status: 304, content: { size: 20, text } },
  },
);

bodies(
  'not recorded',
  { missing: 'not-recorded' },
  {
    'no content': {},
    'a size and no text': { content: { size: 20 } },
    'a size and an empty text': { content: { size: 20, text: '' } },
    'size -1': { headers: TYPED, content: { size: -1, text: null }, bodySize: -1 },
    'size 0 against Content-Length': { headers: { 'Content-Length': '20' }, content: { size: 0, text: '' } },
    'size 0 against the wire': { content: { size: 0, text: '' }, bodySize: 200 },
    'size 0 against a type': { headers: TYPED, content: { size: 0 }, bodySize: -1 },
    'a failed load': { content: { size: 0 }, _error: 'net::ERR_ABORTED' },
    'a comment': { content: { size: 0, text: '', comment: 'Response bodies are not included.' } },
    'a placeholder': { content: { text: '[REDACTED]' } },
    'a file that is gone': { content: { size: 0, _file: 'gone.json' } },
    'gzip that was decoded as UTF-8': coded('gzip', { text: GZIPPED.toString() }),
    'an unknown encoding': coded('dcb', base64(Buffer.of(0xff, 1, 2, 3))),
  },
);

bodies(
  'cut',
  { missing: 'cut' },
  {
    'shorter than its size': { content: { size: 20, text: text.slice(0, -1) } },
    'shorter than Content-Length': {
      headers: { 'Content-Length': '20' },
      content: { size: 9, text: text.slice(0, 9) },
    },
    'at 1 MiB': { content: { size: MIB, text: '["'.padEnd(MIB, 'a') } },
    'by its comment': { content: { text: '{"a', comment: 'truncated' } },
    'within its gzip': coded('gzip', base64(GZIPPED.subarray(0, 20))),
  },
);

test('whether there was a body is known without reading it', async () => {
  const responses = [
    { content: { text } },
    { content: { size: 9 } },
    { status: 204 },
    { status: 304, content: { text } },
    {},
  ];
  expect((await read(har(...responses.map(entry)))).map(({ hasBody }) => hasBody)).toEqual([
    true,
    true,
    false,
    false,
    undefined,
  ]);
});

test("an empty text of unknown size is empty only in Playwright's minimal mode", async () => {
  const entries = [entry({ headers: TYPED, content: { size: -1, text: '' }, bodySize: -1 })];
  expect((await read({ log: { creator: { name: 'Playwright' }, entries } }))[0].body).toEqual({ text: '' });
  expect((await read(har(...entries)))[0].body).toEqual({ missing: 'not-recorded' });
});

test('a compressed body has a limit', async () => {
  const large = entry(coded('gzip', base64(zlib.gzipSync(Buffer.alloc(17 * MIB)))));
  await expect(read(har(entry(), large))).rejects.toThrow('entry 2: its body, unpacked, is over the limit of 16 MiB');
});

describe('a body in a file', () => {
  const pointing = (_file) => har(entry({ content: { size: -1, _file } }));

  test('is read from beside the HAR, or from its zip', async () => {
    const archive = zip({ 'in/har.har': pointing('b/a.json'), 'in/b/a.json': text });
    for (const content of [pointing('b\\a.json'), archive, zlib.gzipSync(archive)])
      expect(await read(content, Buffer.isBuffer(content) ? {} : { 'b/a.json': text })).toMatchObject([
        { body: { text } },
      ]);
  });

  test('is empty if the file is', async () => {
    expect((await read(pointing('a.dat'), { 'a.dat': '' }))[0].body).toEqual({ text: '' });
  });

  test.each(['../outside.json', 'a/../../outside.json', 'link.json', 'linked/outside.json', 'absolute'])(
    'is never outside the folder: %s',
    async (name) => {
      const where = folder({ 'outside.json': text });
      where.write({ 'in/run.har': pointing(name === 'absolute' ? where.path('outside.json') : name) });
      fs.symlinkSync('../outside.json', where.path('in/link.json'));
      fs.symlinkSync('..', where.path('in/linked'));
      await expect(readFile(where.path('in/run.har'))).rejects.toThrow(/entry 1: its "_file" leads out of/);
    },
  );

  test('is never beside a zip', async () => {
    expect((await read(zip({ 'a.har': pointing('a.json') }), { 'a.json': text }))[0].body).toEqual({
      missing: 'not-recorded',
    });
    await expect(read(zip({ 'a.har': pointing('../a.json') }))).rejects.toThrow('leads out of');
  });

  test('has a limit, whatever size a zip claims', async () => {
    const files = { 'har.har': pointing('a.dat'), 'a.dat': Buffer.alloc(17 * MIB) };
    for (const content of [files['har.har'], zip(files), zip(files, 10)])
      await expect(read(content, files)).rejects.toThrow(/entry 1: its body.* over the limit of 16 MiB/);
  });

  test('needs a whole zip with one HAR', async () => {
    await expect(read(zip({ 'a.har': har() }).subarray(0, -30))).rejects.toThrow(
      'run: this zip is cut short or damaged',
    );
    await expect(read(zip({ 'a.json': text }))).rejects.toThrow('holds no .har file');
    await expect(read(zip({ 'a.har': har(), 'b.har': har() }))).rejects.toThrow('more than one .har file');
  });
});
