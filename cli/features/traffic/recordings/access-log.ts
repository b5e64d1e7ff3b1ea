import type { Exchange, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { LIMITS, overLimit } from './limits.ts';
import { type Chunks, NO_RESPONSE, type OnExchange, Unreadable } from './recording.ts';

/** Matches `[time] "request" status size`, which all supported formats share. Any fields may come before or after. */
const LINE = / \[\d[^\][]{9,40}\] "([^"\\]*(?:\\.[^"\\]*)*)" (\d{3}|-) (?:\d+|-)(?=\s|$)/;
const REQUEST = /^([A-Za-z][\w-]*) +((?:\/|https?:\/\/).*?)(?: HTTP\/[\d.]+)?$/i;
/** nginx logs these statuses when it or the client closed the connection without a response. */
const NO_RESPONSE_STATUSES = new Set(['444', '499', '-']);
const ESCAPES: Record<string, string> = { b: '\b', n: '\n', r: '\r', t: '\t', v: '\v' };

const NOT_RECORDED: RecordedBody = { missing: 'not-recorded' };
const body = () => NOT_RECORDED;

export function hasLogLine(text: string): boolean {
  return text.split('\n', 20).some((line) => /^[^\s"{#]/.test(line) && LINE.test(line));
}

/** Reads an access log in the common or combined format, and calls `onExchange` for each line. */
export async function readAccessLog(chunks: Chunks, onExchange: OnExchange): Promise<void> {
  let number = 1;
  let blank = 0;
  let hasBegun = false;

  const takeLine = (line: string, isEnded: boolean) => {
    if (line.trim() !== '') {
      const fields = LINE.exec(line);
      if (!isEnded && (fields ? endsInQuotes(line) : hasBegun)) throw new Unreadable('the recording is cut short');
      if (!fields)
        throw new Unreadable(
          `it is ${hasBegun ? 'not a line of' : 'neither a HAR nor'} an access log in the common or combined format`,
        );
      onExchange(exchangeOf(fields[1] as string, fields[2] as string), number);
      hasBegun = true;
      blank = 0;
    } else blank += line.length + 1;
    if (blank > LIMITS.line) throw new Unreadable(overLimit('a run of blank lines', LIMITS.line));
    number++;
  };
  // Each line is decoded separately, so that a slice of it does not keep a whole chunk in memory.
  const takeLines = (bytes: Buffer, start: number, end: number, isEnded: boolean) => {
    if (end - start > LIMITS.line) throw new Unreadable(overLimit('it', LIMITS.line));
    const text = bytes.toString('utf8', start, bytes[end - 1] === 0x0d && end > start ? end - 1 : end);
    if (text.includes('\r')) for (const line of text.split('\r')) takeLine(line, isEnded);
    else takeLine(text, isEnded);
  };

  try {
    let rest: Buffer = Buffer.alloc(0);
    for await (const chunk of chunks) {
      const bytes = Buffer.concat([rest, chunk]);
      let start = 0;
      for (let end = bytes.indexOf(0x0a, rest.length); end >= 0; end = bytes.indexOf(0x0a, start)) {
        takeLines(bytes, start, end, true);
        start = end + 1;
      }
      rest = bytes.subarray(start);
      if (rest.length > LIMITS.line) throw new Unreadable(overLimit('it', LIMITS.line));
    }
    takeLines(rest, 0, rest.length, false);
  } catch (error) {
    if (error instanceof Unreadable) error.place ??= `line ${number}`;
    throw error;
  }
}

function endsInQuotes(line: string): boolean {
  return line.replace(/\\./g, '').split('"').length % 2 === 0;
}

function exchangeOf(request: string, status: string): Exchange {
  const [, method, target] = REQUEST.exec(request) ?? [];
  // This is not a request for a path: for example, a TLS handshake on a plain port, or `OPTIONS *`.
  if (method === undefined || target === undefined) return { method: '', url: '/', status: NO_RESPONSE, body };
  return {
    method: method.toUpperCase(),
    url: target.includes('\\') ? target.replace(/\\(?:x([\da-f]{2})|([ -~]))/gi, percentEncoded) : target,
    status: NO_RESPONSE_STATUSES.has(status) ? NO_RESPONSE : Number(status),
    body,
  };
}

function percentEncoded(_: string, hex: string | undefined, character: string): string {
  return hex ? `%${hex.toUpperCase()}` : encodeURIComponent(ESCAPES[character] ?? character);
}
