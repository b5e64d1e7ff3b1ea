import zlib from 'node:zlib';
import { findRecordings } from '../../cli/features/traffic/recordings/find.ts';
import { readRecording } from '../../cli/features/traffic/recordings/read.ts';
import { bytesOf, folder } from './folder.js';

export const LOG_LINE = '203.0.113.9 - - [01/Jan/2026:00:00:00 +0000] "GET /a HTTP/1.1" 200 11 "-" "curl/8"';

export const pairs = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));

export function entry({ method = 'GET', url = 'https://api.example.com/a', headers = {}, ...response } = {}) {
  return { request: { method, url, headers: [] }, response: { status: 404, headers: pairs(headers), ...response } };
}

export const har = (...entries) => ({ log: { version: '1.2', creator: { name: 'test' }, entries } });

/** The exchanges of a file, each with its number and body, read as the command would. */
export async function readFile(file) {
  const [recording] = await findRecordings([file]);
  const read = [];
  await readRecording(recording, (exchange, number) => {
    const { method, url, status, hasBody } = exchange;
    read.push({ method, url, status, hasBody, number, body: exchange.body(), exchange });
  });
  return read;
}

export const read = (content, others) => readFile(folder({ run: content, ...others }).path('run'));

/** A zip of deflated files. `claimed` is the size that it gives for those that are no HAR. */
export function zip(files, claimed) {
  const [locals, directory] = [[], []];
  const numbers = (width, ...values) =>
    Buffer.concat(values.map((value) => Buffer.from(Uint32Array.of(value).buffer, 0, width)));
  for (const [name, content] of Object.entries(files)) {
    const bytes = bytesOf(content);
    const packed = zlib.deflateRawSync(bytes);
    const size = name.endsWith('.har') ? bytes.length : (claimed ?? bytes.length);
    const facts = [
      numbers(2, 20, 0, 8, 0, 0),
      numbers(4, zlib.crc32(bytes), packed.length, size),
      numbers(2, name.length, 0),
    ];
    const offset = Buffer.concat(locals).length;
    directory.push(bytesOf('PK\x01\x02\x14\0'), ...facts, numbers(2, 0, 0, 0), numbers(4, 0, offset), bytesOf(name));
    locals.push(bytesOf('PK\x03\x04'), ...facts, bytesOf(name), packed);
  }
  const [start, listing] = [locals, directory].map((part) => Buffer.concat(part));
  const count = Object.keys(files).length;
  const end = [bytesOf('PK\x05\x06'), numbers(2, 0, 0, count, count), numbers(4, listing.length, start.length, 0)];
  return Buffer.concat([start, listing, ...end]).subarray(0, -2);
}
