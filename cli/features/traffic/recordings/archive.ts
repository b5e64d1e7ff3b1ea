// A zip that holds a HAR and its bodies, as Playwright writes it.
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import { confined } from './attachments.ts';
import { attempt } from './body-bytes.ts';
import { LIMITS, overCount, overLimit } from './limits.ts';
import { type Attachments, type Chunks, Unreadable } from './recording.ts';

/** The position and size of a file in the zip. */
interface ZipMember {
  readonly offset: number;
  readonly packed: number;
  readonly size: number;
  readonly method: number;
}

const STORED = 0;
const LOCAL_HEADER = 30;
const OPTIONS = { lazyEntries: true, autoClose: false, decodeStrings: false };

export class Archive {
  readonly #zip: yauzl.ZipFile;
  /** A file descriptor, or the whole zip. */
  readonly #source: number | Buffer;
  readonly #members = new Map<string, ZipMember>();
  readonly #hars: yauzl.Entry[] = [];

  private constructor(zip: yauzl.ZipFile, source: number | Buffer) {
    this.#zip = zip;
    this.#source = source;
  }

  /** Opens a zip from a file name or a stream, runs `callback`, and closes the zip. */
  static async with<T>(from: string | Chunks, callback: (archive: Archive) => Promise<T> | T): Promise<T> {
    const source = typeof from === 'string' ? fs.openSync(from, 'r') : await readAll(from);
    const opening =
      typeof source === 'number' ? yauzl.fromFdPromise(source, OPTIONS) : yauzl.fromBufferPromise(source, OPTIONS);
    const zip = await opening.catch(() => {
      if (typeof source === 'number') fs.closeSync(source);
      throw damaged();
    });
    try {
      const archive = new Archive(zip, source);
      await archive.#index();
      return await callback(archive);
    } finally {
      zip.close();
    }
  }

  get hasHar(): boolean {
    return this.#hars.length > 0;
  }

  /** Opens the zip's only HAR. The counts passed to `onBytes` are scaled so that they add up to the zip's size. */
  har(onBytes?: (count: number) => void): { chunks: Chunks; attachments: Attachments } {
    const [har, other] = this.#hars;
    if (!har) throw new Unreadable('this zip holds no .har file');
    if (other) throw new Unreadable('this zip holds more than one .har file. Unpack it, and name the folder');
    if (har.isEncrypted()) throw new Unreadable('this zip is encrypted');
    const folder = path.posix.dirname(nameOf(har));
    return {
      chunks: this.#stream(har, onBytes),
      attachments: (name) => this.#read(path.posix.join(folder, confined(name))),
    };
  }

  #index(): Promise<void> {
    const zip = this.#zip;
    if (zip.entryCount > LIMITS.archivedFiles)
      throw new Unreadable(overCount('this zip', LIMITS.archivedFiles, 'files'));
    return new Promise((resolve, reject) => {
      zip.on('error', () => reject(damaged())).on('end', resolve);
      zip.on('entry', (entry: yauzl.Entry) => {
        this.#add(entry);
        zip.readEntry();
      });
      zip.readEntry();
    });
  }

  #add(entry: yauzl.Entry): void {
    const name = nameOf(entry);
    const isLink = ((entry.externalFileAttributes >>> 16) & fs.constants.S_IFMT) === fs.constants.S_IFLNK;
    if (isLink || name.startsWith('__MACOSX/')) return;
    if (/\.har(?:\.gz)?$/i.test(name) && this.#hars.length < 2) this.#hars.push(entry);
    this.#members.set(name, {
      offset: entry.relativeOffsetOfLocalHeader,
      packed: entry.compressedSize,
      size: entry.uncompressedSize,
      method: entry.compressionMethod,
    });
  }

  async *#stream(entry: yauzl.Entry, onBytes?: (count: number) => void): Chunks {
    try {
      for await (const chunk of await this.#zip.openReadStreamPromise(entry)) {
        onBytes?.((chunk.length / entry.uncompressedSize) * this.#zip.fileSize);
        yield chunk;
      }
    } catch {
      throw damaged();
    }
  }

  /** Reads one file without yauzl, which only streams. The rules ask for a body synchronously. */
  #read(name: string): Buffer | undefined {
    const member = this.#members.get(name);
    if (!member) return undefined;
    if (Math.max(member.size, member.packed) > LIMITS.body)
      throw new Unreadable(overLimit('its body, unpacked,', LIMITS.body));
    const header = this.#bytesAt(member.offset, LOCAL_HEADER);
    const start = member.offset + LOCAL_HEADER + header.readUInt16LE(26) + header.readUInt16LE(28);
    const packed = this.#bytesAt(start, member.packed);
    const bytes = member.method === STORED ? packed : attempt(zlib.inflateRawSync, packed);
    if (bytes?.length !== member.size) throw damaged();
    return bytes;
  }

  #bytesAt(start: number, length: number): Buffer {
    if (start + length > this.#zip.fileSize) throw damaged();
    if (typeof this.#source !== 'number') return this.#source.subarray(start, start + length);
    const bytes = Buffer.alloc(length);
    fs.readSync(this.#source, bytes, 0, length, start);
    return bytes;
  }
}

function nameOf(entry: yauzl.Entry): string {
  return path.posix.normalize(entry.fileName.toString().replaceAll('\\', '/'));
}

async function readAll(chunks: Chunks): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LIMITS.heldArchive)
      throw new Unreadable(`${overLimit('a piped or gzipped zip', LIMITS.heldArchive)}. Name the zip file itself`);
    all.push(Buffer.from(chunk));
  }
  return Buffer.concat(all);
}

/** Replaces yauzl's errors, whose messages may quote a file name from the zip. */
const damaged = () => new Unreadable('this zip is cut short or damaged');
