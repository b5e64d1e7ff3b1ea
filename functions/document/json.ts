import { LIMITS, ParseError, tooDeep } from './limits.ts';
import type { Key, Mapping, Source } from './node.ts';
import { Outline, type Span } from './outline.ts';

const [QUOTE, COMMA, COLON, BACKSLASH, SPACE, BRACE, END_BRACE, BRACKET, END_BRACKET] = [...'",:\\ {}[]'].map((char) =>
  char.charCodeAt(0),
) as [number, number, number, number, number, number, number, number, number];

/** Few contracts have shorter values than this on average, so the outline seldom has to grow. */
const CHARACTERS_PER_VALUE = 20;

interface Options {
  /** Finds the position and the cause of a syntax error. */
  readonly errorIn?: (text: string) => ParseError;
  /** Accept duplicate keys and keep the last value, instead of reporting an error. */
  readonly lastKeyWins?: boolean;
}

/** Returns undefined if the text is not JSON. The error of `JSON.parse` is dropped, because it quotes the text. */
export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function parseJson(
  text: string,
  uri: string,
  { errorIn, lastKeyWins }: Options = {},
): { source: Source; outline: Outline } {
  // Scan first, so that excessive nesting is rejected before JSON.parse builds it.
  const outline = scan(text, uri);
  const data = tryParseJson(text);
  if (data === undefined) throw errorIn?.(text) ?? new ParseError('This is not valid JSON.', 0);
  // JSON.parse silently drops duplicate keys. We detect them because the text then has more values than the data.
  if (!lastKeyWins && countValues(data) !== outline.size) throw duplicateIn(outline);
  return { source: { uri, data }, outline };
}

/** Records the position of each value. For invalid JSON the result is meaningless, but the scan still terminates. */
function scan(text: string, uri: string): Outline {
  const keyOf = ({ keyStart, keyEnd }: Span) => {
    const key = text.slice(keyStart + 1, keyEnd - 1);
    return key.includes('\\') ? JSON.parse(`"${key}"`) : key;
  };
  const outline = new Outline(keyOf, Math.floor(text.length / CHARACTERS_PER_VALUE));
  const open: number[] = [];
  let keyStart = -1;
  let keyEnd = -1;
  for (let at = 0; at < text.length; ) {
    const start = at++;
    const char = text.charCodeAt(start);
    if (char <= SPACE || char === COMMA || char === COLON) continue;
    if (char === END_BRACE || char === END_BRACKET) {
      outline.close(open.pop() ?? 0, at);
      continue;
    }
    if (char === BRACE || char === BRACKET) {
      if (open.push(outline.open(keyStart, keyEnd, start)) > LIMITS.nesting) throw tooDeep(uri);
    } else if (char === QUOTE) {
      at = endOfString(text, at);
      let next = at;
      while (text.charCodeAt(next) <= SPACE) next++;
      if (text.charCodeAt(next) === COLON) {
        keyStart = start;
        keyEnd = at;
        at = next + 1;
        continue;
      }
      outline.close(outline.open(keyStart, keyEnd, start), at);
    } else {
      for (
        let next = text.charCodeAt(at);
        next > SPACE && next !== COMMA && next !== END_BRACE && next !== END_BRACKET;
      )
        next = text.charCodeAt(++at);
      outline.close(outline.open(keyStart, keyEnd, start), at);
    }
    keyStart = keyEnd = -1;
  }
  return outline;
}

function endOfString(text: string, from: number): number {
  for (let quote = text.indexOf('"', from); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
  return text.length;
}

function countValues(value: unknown): number {
  let count = 1;
  if (Array.isArray(value)) for (const element of value) count += countValues(element);
  else if (typeof value === 'object') for (const key in value) count += countValues((value as Mapping)[key]);
  return count;
}

function duplicateIn(outline: Outline): ParseError {
  for (let entry = 0; ; entry++) {
    const seen = new Map<Key, Span>();
    for (const { key, span } of outline.members(entry)) {
      const first = seen.get(key);
      if (first) return new ParseError('Duplicate key.', span.keyStart, first.keyStart);
      seen.set(key, span);
    }
  }
}
