import { tryParseJson } from '../../../../functions/document/json.ts';
import type { Exchange } from '../../../../functions/traffic/exchange.ts';
import { SplitLines, withoutPrefix } from './container-output.ts';
import type { Fields } from './har-fields.ts';
import { exchangeOfRecord } from './json-lines.ts';
import { readLines } from './lines.ts';
import { exchangeOfText } from './log-formats.ts';
import { PairedRecords } from './paired-records.ts';
import { type Chunks, cutShort, type OnExchange, type Recording, Unreadable } from './recording.ts';
import { looksLikeRequest } from './request-like.ts';

/** The keys under which a JSON logger or a log collector keeps a line of text. */
const MESSAGE_KEYS = ['log', 'message', 'msg', 'MESSAGE', 'textPayload'];
/** Docker splits a longer line into parts of this many bytes. */
const DOCKER_PART = 16 * 1024;
/** Matches the first characters of a line in one of the log formats. */
const LOG_START = /^(?:[\d[{]|[\da-f]*:[\da-f]*:|(?:https?|h2|grpcs|wss?) )/;

/** Streams a log whose lines may be in any of the formats, and returns what it could not check. */
export async function readLog(
  chunks: Chunks,
  onExchange: OnExchange,
): Promise<Pick<Recording, 'skippedLines' | 'incomplete'>> {
  const parser = new LogParser();
  let hasExchange = false;
  await readLines(chunks, (line, number, isEnded) => {
    const exchange = parser.parse(line, number, isEnded);
    if (!exchange) return;
    hasExchange = true;
    onExchange(exchange, number);
  });
  parser.end();
  const { loneRequests: requests, loneResponses: responses } = parser.pairs;
  if (!hasExchange && requests + responses > 0)
    throw new Unreadable('no request in it has a response with the same id');
  if (!hasExchange && parser.skipped > 0)
    throw new Unreadable(
      'it is neither a HAR nor a newman report, and no line of it is a request in a known log format',
    );
  return { skippedLines: parser.skipped, incomplete: { requests, responses } };
}

/** Converts the lines of one log to exchanges. */
export class LogParser {
  skipped = 0;
  readonly pairs = new PairedRecords();
  readonly #split = new SplitLines();

  /** Returns undefined for other output, and throws for a line that looks like a request but cannot be read. */
  parse(line: string, number: number, isEnded = true): Exchange | undefined {
    const { text, stream, isPartial } = withoutPrefix(line);
    const whole = stream ? this.#split.join(stream, text, isPartial) : text;
    return whole === undefined ? undefined : this.#parseText(whole.trim(), number, isEnded);
  }

  /** Call this after the last line. */
  end(): void {
    const rest = this.#split.rest();
    if (rest.some((text) => LOG_START.test(text) || looksLikeRequest(text))) throw cutShort();
    this.skipped += rest.length;
  }

  #parseText(text: string, number: number, isEnded: boolean): Exchange | undefined {
    if (/^\{\s*"/.test(text)) return this.#parseJson(text, number, isEnded);
    const exchange = exchangeOfText(text);
    if (!isEnded && (exchange ? endsInQuotes(text) : number > 1 && LOG_START.test(text))) throw cutShort();
    return exchange ?? this.#skip(text);
  }

  #parseJson(text: string, number: number, isEnded: boolean): Exchange | undefined {
    const record = tryParseJson(text) as Fields | undefined;
    if (!record) throw isEnded ? new Unreadable('it is not valid JSON') : cutShort();
    const { log, stream } = record;
    // Docker's json-file driver leaves the line break off all but the last part of a line.
    if (typeof log === 'string' && (stream === 'stdout' || stream === 'stderr')) {
      const whole = this.#split.join(stream, log, !log.endsWith('\n') && Buffer.byteLength(log) >= DOCKER_PART);
      return whole === undefined ? undefined : this.#parseText(withoutPrefix(whole).text.trim(), number, true);
    }
    const paired = this.pairs.take(record);
    if (paired === 'half') return undefined;
    const exchange = paired ?? exchangeOfRecord(record, number) ?? exchangeInMessage(record);
    if (exchange || !this.pairs.isDuringRequest(record)) return exchange ?? this.#skip(text);
    // A handler's message may mention its request, which is checked when its response is logged.
    this.skipped++;
    return undefined;
  }

  #skip(text: string): undefined {
    if (looksLikeRequest(text))
      throw new Unreadable(
        'it looks like a request, but its method, URL and status cannot be read in any known log format. Convert such lines to JSON Lines, or filter them out',
      );
    this.skipped++;
    return undefined;
  }
}

function exchangeInMessage(record: Fields): Exchange | undefined {
  const message = MESSAGE_KEYS.map((key) => record[key]).find((value) => typeof value === 'string');
  return message === undefined ? undefined : exchangeOfText(message);
}

function endsInQuotes(line: string): boolean {
  return line.replace(/\\./g, '').split('"').length % 2 === 0;
}
