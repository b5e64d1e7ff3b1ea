// Decodes and decompresses a body that is stored in a HAR.
import { isUtf8 } from 'node:buffer';
import zlib from 'node:zlib';
import { decode } from '../../../files/encoding.ts';
import { LIMITS, overLimit } from './limits.ts';
import { Unreadable } from './recording.ts';
import { isGzip } from './stream.ts';

type Unpack = (bytes: Buffer, options: zlib.ZlibOptions) => Buffer;
type Missing = { readonly missing: 'cut' | 'not-recorded' };

const inflate: Unpack = (bytes, options) =>
  // Servers send `deflate` both with and without zlib's header.
  (bytes.readUInt16BE() % 31 === 0 && bytes.readUInt8() % 16 === 8 ? zlib.inflateSync : zlib.inflateRawSync)(
    bytes,
    options,
  );

const UNPACKERS = new Map<string, Unpack | undefined>([
  ['gzip', zlib.gunzipSync],
  ['x-gzip', zlib.gunzipSync],
  ['deflate', inflate],
  ['br', zlib.brotliDecompressSync],
  // Since Node 22.15.
  ['zstd', (zlib as { zstdDecompressSync?: Unpack }).zstdDecompressSync],
]);

const ALPHABETS = { base64: /^[\w+/=\s-]*$/, hex: /^[\da-f]*$/i };
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells compressed bytes from text.
const CONTROL = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;

/**
 * Decodes base64 or hex, which Polly.js writes as a JSON list of chunks. Text that is not really encoded is unchanged.
 */
export function decodeChunks(text: string, encoding: 'base64' | 'hex'): Buffer | string {
  const chunks = /^\[\s*["\]]/.test(text) ? text.split('"').filter((_, index) => index % 2 === 1) : [text];
  if (!chunks.every((chunk) => ALPHABETS[encoding].test(chunk))) return text;
  return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk, encoding)));
}

/**
 * Decompresses a body if its bytes are compressed. `Content-Encoding` alone does not say so, because most tools store
 * the decompressed body and keep the header.
 */
export function unpackBody(stored: Buffer | string, contentEncoding = ''): Buffer | string | Missing {
  const codings: string[] =
    contentEncoding
      .toLowerCase()
      .match(/[\w-]+/g)
      ?.filter((name) => name !== 'identity') ?? [];
  if (typeof stored === 'string') {
    if (codings.length === 0 || !CONTROL.test(stored.slice(0, 64))) return stored;
    // Compressed bytes that were written as text survive only as Latin-1.
    const bytes = Buffer.from(stored, 'latin1');
    if (bytes.toString('latin1') !== stored) return stored.includes('\ufffd') ? { missing: 'not-recorded' } : stored;
    const unpacked = unpackBody(bytes, contentEncoding);
    return unpacked === bytes || !(Buffer.isBuffer(unpacked) || isGzip(bytes)) ? stored : unpacked;
  }
  if (codings.length === 0 && isGzip(stored)) codings.push('gzip');
  let bytes = stored;
  for (const coding of codings.slice(-3).reverse()) {
    if (coding.endsWith('gzip') ? !isGzip(bytes) : isUtf8(bytes) && isText(bytes)) break;
    const unpack = UNPACKERS.get(coding);
    const unpacked = unpack && attempt(unpack, bytes);
    if (!unpacked) return isText(bytes) ? bytes : { missing: unpack ? 'cut' : 'not-recorded' };
    bytes = unpacked;
  }
  return bytes;
}

/** Decompresses up to the size limit. Returns undefined if the bytes are not valid for this method. */
export function attempt(unpack: Unpack, bytes: Buffer): Buffer | undefined {
  try {
    return unpack(bytes, { maxOutputLength: LIMITS.body });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw new Unreadable(overLimit('its body, unpacked,', LIMITS.body));
  }
}

function isText(bytes: Buffer): boolean {
  return !CONTROL.test(decode(bytes.subarray(0, 512)).text);
}

/**
 * Decodes text. Valid UTF-8 overrides the declared charset, because some tools convert a body but keep its media type.
 */
export function textOfBytes(bytes: Buffer, mediaType: string): string {
  const { text, charset } = decode(bytes);
  const declared = /charset\s*=\s*"?([\w-]+)/i.exec(mediaType)?.[1];
  if (charset !== 'windows-1252' || !declared || /^(?:utf-?8|iso-8859-1|latin1|windows-1252)$/i.test(declared))
    return text;
  try {
    return new TextDecoder(declared).decode(bytes);
  } catch {
    return text;
  }
}
