import fs from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import zlib from 'node:zlib';
import { type Chunks, Unreadable } from './recording.ts';

/** The text of a larger chunk would be a "large object" to V8, which costs more to make and to collect. */
export const CHUNK = 96 * 1024;
const HEAD = 4096;

export interface PeekedStream {
  /** The first bytes, which `chunks` gives again. */
  readonly head: Buffer;
  readonly chunks: Chunks;
}

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function isZip(bytes: Buffer): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

/** Reads a file synchronously into one reused buffer. A read stream is slower, and leaves tens of MiB of garbage. */
export async function* chunksOf(file: string): Chunks {
  const descriptor = fs.openSync(file, 'r');
  const bytes = Buffer.allocUnsafe(CHUNK);
  try {
    for (let count = 1, length = fs.readSync(descriptor, bytes); length > 0; length = fs.readSync(descriptor, bytes)) {
      yield bytes.subarray(0, length);
      // Yield to the event loop now and then, so that garbage collection and writes to a pipe can finish.
      if (count++ % 16 === 0) await setImmediate();
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** Reads the first bytes of a stream without consuming them. */
export async function peek(source: Chunks): Promise<PeekedStream> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < HEAD) {
    const { done, value } = await source.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  async function* again() {
    try {
      yield head;
      yield* source;
    } finally {
      await source.return?.();
    }
  }
  return { head, chunks: again() };
}

/** Decompresses a stream if it is gzipped. */
export async function unpacked(opened: PeekedStream): Promise<PeekedStream> {
  return isGzip(opened.head) ? peek(gunzip(opened.chunks)) : opened;
}

async function* gunzip(chunks: Chunks): Chunks {
  try {
    const packed = Readable.from(copies(chunks), { objectMode: false });
    yield* pipeline(packed, zlib.createGunzip({ chunkSize: CHUNK }), () => {});
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!code.startsWith('Z_')) throw error;
    throw new Unreadable(code === 'Z_BUF_ERROR' ? 'the gzipped file is cut short' : 'the gzipped file is damaged');
  }
}

/** Converts a stream to UTF-8 without a byte-order mark. */
export async function asUtf8({ head, chunks }: PeekedStream): Promise<PeekedStream> {
  const [first, second, third] = head;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return peek(transcode(chunks, 'utf-16le'));
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return peek(transcode(chunks, 'utf-16be'));
  if (first === 0xef && second === 0xbb && third === 0xbf) return peek(withoutMark(chunks));
  return { head, chunks };
}

async function* transcode(chunks: Chunks, charset: string): Chunks {
  const decoder = new TextDecoder(charset);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

async function* withoutMark(chunks: Chunks): Chunks {
  let skip = 3;
  for await (const chunk of chunks) {
    yield chunk.subarray(skip);
    skip = 0;
  }
}
