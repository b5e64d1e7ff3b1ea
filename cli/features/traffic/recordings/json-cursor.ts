import { isAscii, isUtf8 } from 'node:buffer';
import { tryParseJson } from '../../../../functions/document/json.ts';
import { decode } from '../../../files/encoding.ts';
import { LIMITS, overCount, overLimit } from './limits.ts';
import { type Chunks, cutShort, Unreadable } from './recording.ts';
import { CHUNK } from './stream.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

const isSpace = (byte: number | undefined) => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;

/** Streams a JSON text of any length. It only finds where each value ends, and leaves the parsing to `JSON.parse`. */
export class JsonCursor {
  readonly #chunks: Chunks;
  /** The unread bytes are those from `#at` to `#end`. The byte before `#at` is kept free for `#parseItems`. */
  #bytes = Buffer.allocUnsafe(4 * CHUNK);
  #at = 1;
  #end = 1;

  constructor(chunks: Chunks) {
    this.#chunks = chunks;
  }

  /** Returns the next character that is not white space without consuming it, or '' at the end. */
  async peek(): Promise<string> {
    for (let skipped = 0; this.#at < this.#end || (await this.#fill()); ) {
      for (; this.#at < this.#end; this.#at++, skipped++) {
        const byte = this.#bytes[this.#at] as number;
        if (!isSpace(byte)) return String.fromCharCode(byte);
      }
      if (skipped > LIMITS.entry) throw new Unreadable(overLimit('a run of white space', LIMITS.entry));
    }
    return '';
  }

  /** Yields the keys of an object. The caller must read the value after each key. */
  async *keys(): AsyncGenerator<string> {
    await this.#expect('{');
    if (await this.#accept('}')) return;
    do {
      const key = await this.value();
      if (typeof key !== 'string') throw invalid();
      await this.#expect(':');
      yield key;
    } while (await this.#accept(','));
    await this.#expect('}');
  }

  /**
   * Calls `onItem` for each item of an array. For speed, it guesses where the last complete item in the buffer ends,
   * and parses all the items up to there at once.
   */
  async items(onItem: (item: unknown) => void): Promise<void> {
    await this.#expect('[');
    if (await this.#accept(']')) return;
    // After a wrong guess, this many bytes are read one item at a time, so that we do not guess at them again.
    let doubted = 0;
    do {
      await this.peek();
      if (this.#end - this.#at < CHUNK / 2) await this.#fill();
      const guess = doubted > 0 ? this.#at : this.#guessItemsEnd();
      const batch = guess > this.#at ? this.#parseItems(guess) : undefined;
      if (batch) {
        for (const item of batch) onItem(item);
      } else {
        const length = await this.#measureValue();
        doubted = doubted > 0 ? doubted - length : Math.min(this.#end - this.#at, CHUNK) - length;
        onItem(this.#parseValue(length));
      }
    } while (await this.#accept(','));
    await this.#expect(']');
  }

  async value(): Promise<unknown> {
    return this.#parseValue(await this.#measureValue());
  }

  /**
   * Guesses where the last complete item ends. Items usually start with the same key, so it looks for the last
   * occurrence of the current item's opening text.
   */
  #guessItemsEnd(): number {
    const rest = this.#bytes.subarray(this.#at, this.#end);
    const opening = rest.subarray(0, rest.subarray(0, 200).indexOf(':') + 1);
    if (opening[0] !== OPEN_OBJECT) return this.#at;
    let end = rest.lastIndexOf(opening) - 1;
    while (isSpace(rest[end])) end--;
    return rest[end] === COMMA ? this.#at + end : this.#at;
  }

  /**
   * Parses the bytes up to `end` as an array. That succeeds only if `end` is the end of an item, which verifies the
   * guess.
   */
  #parseItems(end: number): unknown[] | undefined {
    const list = this.#bytes.subarray(this.#at - 1, end + 1);
    list[0] = OPEN_LIST;
    this.#bytes[end] = CLOSE_LIST;
    const text = isAscii(list) ? list.toString('latin1') : isUtf8(list) ? list.toString() : '';
    this.#bytes[end] = COMMA;
    const items = tryParseJson(text) as unknown[] | undefined;
    if (items) this.#at = end;
    return items;
  }

  #parseValue(length: number): unknown {
    const { text } = decode(this.#bytes.subarray(this.#at, this.#at + length), 'utf-8');
    this.#at += length;
    const value = tryParseJson(text);
    if (value === undefined) throw invalid();
    return value;
  }

  /** Reads until the next value is complete, and returns its length in bytes. */
  async #measureValue(): Promise<number> {
    await this.peek();
    const scan: Scan = { length: 0, depth: 0, objects: 0, inString: false };
    for (;;) {
      const isWhole = advance(scan, this.#bytes.subarray(this.#at, this.#end));
      if (scan.length > LIMITS.entry) throw new Unreadable(overLimit('it', LIMITS.entry));
      if (scan.objects > LIMITS.objects) throw new Unreadable(overCount('it', LIMITS.objects, 'objects and lists'));
      if (isWhole) return scan.length;
      if (!(await this.#fill())) throw cutShort();
    }
  }

  async #accept(character: string): Promise<boolean> {
    if ((await this.peek()) !== character) return false;
    this.#at++;
    return true;
  }

  async #expect(character: string): Promise<void> {
    if (!(await this.#accept(character))) throw (await this.peek()) === '' ? cutShort() : invalid();
  }

  async #fill(): Promise<boolean> {
    const { done, value } = await this.#chunks.next();
    if (done) return false;
    if (this.#end + value.length > this.#bytes.length) {
      const needed = 1 + this.#end - this.#at + value.length;
      const bytes = needed > this.#bytes.length ? Buffer.allocUnsafe(2 * needed) : this.#bytes;
      this.#end = 1 + this.#bytes.copy(bytes, 1, this.#at, this.#end);
      this.#at = 1;
      this.#bytes = bytes;
    }
    this.#end += value.copy(this.#bytes, this.#end);
    return true;
  }
}

interface Scan {
  length: number;
  depth: number;
  objects: number;
  inString: boolean;
}

/** Continues to scan the value at the start of `bytes`, and returns whether it has ended. */
function advance(scan: Scan, bytes: Buffer): boolean {
  let { length, depth, objects, inString } = scan;
  let isWhole = false;
  while (length < bytes.length && !isWhole) {
    const byte = bytes[length++];
    if (inString) {
      if (byte === BACKSLASH) length++;
      else if (byte === QUOTE) {
        inString = false;
        isWhole = depth === 0;
      }
    } else if (byte === QUOTE) inString = true;
    else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      depth++;
      objects++;
    } else if (depth > 0) isWhole = (byte === CLOSE_OBJECT || byte === CLOSE_LIST) && --depth === 0;
    else if (byte === COMMA || byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
      length--;
      isWhole = true;
    }
  }
  Object.assign(scan, { length, depth, objects, inString });
  return isWhole;
}

const invalid = () => new Unreadable('it is not valid JSON');
