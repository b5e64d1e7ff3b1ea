import { isAscii, isUtf8 } from 'node:buffer';
import { shown } from './paths.ts';

export type Charset = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface Decoded {
  /** Without its byte-order mark. */
  readonly text: string;
  readonly charset: Charset;
  readonly mark: Buffer;
}

const MARKS: [Charset, Buffer][] = [
  ['utf-8', Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf-16le', Buffer.of(0xff, 0xfe)],
  ['utf-16be', Buffer.of(0xfe, 0xff)],
];

/** The characters of Windows-1252 at 0x80-0x9F. Node 20's decoder wrongly reads these bytes as Latin-1. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Decodes a file. The charset comes from its byte-order mark, else from `assumed`, else it is guessed from the bytes.
 */
export function decode(bytes: Buffer, assumed?: Charset): Decoded {
  const [marked, mark = Buffer.alloc(0)] =
    MARKS.find(([, start]) => bytes.subarray(0, start.length).equals(start)) ?? [];
  const body = bytes.subarray(mark.length);
  const charset = marked ?? assumed ?? unmarkedCharset(body);
  if (charset === 'utf-16le') return { text: body.toString('utf16le'), charset, mark };
  if (charset === 'utf-16be') {
    return {
      text: Buffer.from(body.subarray(0, body.length & ~1))
        .swap16()
        .toString('utf16le'),
      charset,
      mark,
    };
  }
  if (charset === 'utf-8' && isUtf8(body))
    return { text: body.toString(isAscii(body) ? 'latin1' : 'utf8'), charset, mark };
  const text = body.toString('latin1').replace(/[\x80-\x9f]/g, (char) => HIGH[char.charCodeAt(0) - 0x80] as string);
  return { text, charset: 'windows-1252', mark };
}

/** Decodes a file for comparison. Git may have checked it out with CRLF line endings. */
export function textWithLf(bytes: Buffer): string {
  return decode(bytes).text.replaceAll('\r\n', '\n');
}

/** YAML and JSON start with an ASCII character, so a zero in the first two bytes reveals UTF-16 and its byte order. */
function unmarkedCharset(bytes: Buffer): Charset {
  if (bytes[0] === 0 && bytes[1]) return 'utf-16be';
  return bytes[0] && bytes[1] === 0 ? 'utf-16le' : 'utf-8';
}

/** Encodes `text` with the charset and byte-order mark that the file had when it was read. */
export function encode(text: string, { charset, mark }: Decoded): Buffer {
  if (charset === 'windows-1252') {
    const latin1 = text.replace(/[\u0100-\uffff]/g, (char) =>
      HIGH.includes(char) ? String.fromCharCode(0x80 + HIGH.indexOf(char)) : '?',
    );
    return Buffer.concat([mark, Buffer.from(latin1, 'latin1')]);
  }
  const body = Buffer.from(text, charset === 'utf-8' ? 'utf8' : 'utf16le');
  return Buffer.concat([mark, charset === 'utf-16be' ? body.swap16() : body]);
}

/** Returns a warning if the file was read as Windows-1252, because that is only a guess. */
export function encodingNotes(file: string, { charset }: Decoded): string[] {
  return charset === 'windows-1252'
    ? [`${shown(file)} is not valid UTF-8, so it was read as Windows-1252. Save it as UTF-8.`]
    : [];
}
