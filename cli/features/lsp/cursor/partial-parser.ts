// A forgiving YAML and JSON parser. The text at a cursor usually has a syntax error, for which the real parsers reject
// the whole file.
import { isMapping, type Mapping } from '../../../../functions/document/node.ts';
import { CARET, type Scalar, Scanner } from './scanner.ts';

/** Replaces the key or value at the cursor in the parsed data, so that `RoleFinder` can search for it. */
export const CURSOR_VALUE = `${CARET}here`;

/** The scalar at the cursor, which may be empty. */
export interface CursorToken extends Scalar {
  readonly inFlow: boolean;
  readonly inJson: boolean;
  /** True for a key, and for a value on a line of its own, which may be a key whose colon is not typed yet. */
  readonly mayBeKey: boolean;
  readonly hasColon: boolean;
  /** True if no space follows the preceding colon or dash. */
  readonly lacksSpace: boolean;
  /** The offset where a comma is missing after the previous member, if one is. */
  readonly lacksCommaAt: number | undefined;
  readonly lacksCommaAfter: boolean;
}

/** A best guess at a text's data. Every scalar is a string. Blocks away from the cursor are parsed on first access. */
export interface PartialDocument {
  readonly data: unknown;
  readonly token: CursorToken | undefined;
  /** For each mapping, the offsets of its keys. Go to definition uses them. */
  readonly names: ReadonlyMap<unknown, ReadonlyMap<string, number>>;
}

const MAX_DEPTH = 500;
const DASH = /-(?=\0?(?:\s|$))/y;
const COLON = /[ \t]*:(?=\0?(?:\s|$))/y;
const PROPERTY = /[&!][^\s,[\]{}]*[ \t]*/y;
const ALIAS = /\*[^\s,[\]{}]*/y;
const LINE_END = /[ \t]*\r?\n/y;
const OPENER = /[[{]\r?\n/y;
const CLOSER = /[ \t]*[\]}]/y;
const ANCHOR = /[\s[,]&[^\s&]/;
const PROLOGUE = /(?:%[^\r\n]*\s+)*---(?=\s)/y;

export function parsePartialDocument(text: string, cursor?: number): PartialDocument {
  const marked = cursor === undefined ? text : text.slice(0, cursor) + CARET + text.slice(cursor);
  const isJson = /^\s*(?:\{\s*"|\/[/*])/.test(text);
  return new PartialParser(new Scanner(marked, isJson), cursor ?? Number.POSITIVE_INFINITY).read();
}

class PartialParser {
  private readonly anchors = new Map<string, unknown>();
  private readonly names = new Map<unknown, Map<string, number>>();
  private readonly merged = new Set<Mapping>();
  private readonly hasAnchors: boolean;
  private token: CursorToken | undefined;
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly cursor: number,
  ) {
    this.hasAnchors = !scanner.isJson && ANCHOR.test(scanner.text);
  }

  read(): PartialDocument {
    this.scanner.skipBlanks();
    this.scanner.take(PROLOGUE);
    const data = this.scanner.isJson ? this.flowValue(-1) : this.blockValue(-1, false);
    // A file that has only the cursor's word is a mapping's first key. A `$ref` to a scalar would count as broken.
    return { data: data === CURSOR_VALUE ? { [CURSOR_VALUE]: null } : data, token: this.token, names: this.names };
  }

  /**
   * Reads the value after a key or dash that starts in column `indent`. Like every method that reads block style, it
   * leaves the scanner at the start of the next token.
   */
  private blockValue(indent: number, afterColon: boolean): unknown {
    const { scanner } = this;
    let isFirst = scanner.skipBlanks();
    const isOver = () =>
      scanner.char === '' || (isFirst && scanner.column <= indent - Number(afterColon && scanner.sees(DASH)));
    if (isOver()) return null;
    return this.anchored(() => {
      isFirst = scanner.skipBlanks() || isFirst;
      if (isOver()) return null;
      if (scanner.sees(DASH)) return this.sequence(scanner.column);
      if (/[|>]/.test(scanner.char)) return this.blockScalar(indent);
      if (/[[{*]/.test(scanner.char)) return this.endingItsLine(this.flowValue(indent));
      if ((isFirst || !afterColon) && this.seesMapping(indent)) return this.mapping(scanner.column);
      return this.scalarLines(indent, isFirst || indent < 0);
    });
  }

  /** Calls `read` after any anchor or tag, and remembers an anchored value for later aliases. */
  private anchored(read: () => unknown): unknown {
    const { scanner } = this;
    if (this.depth > MAX_DEPTH) scanner.at = scanner.text.length;
    let anchor: string | undefined;
    while (scanner.char === '&' || scanner.char === '!') {
      const property = scanner.take(PROPERTY);
      if (property[0] === '&') anchor = property.slice(1).trim();
    }
    this.depth++;
    const value = read();
    this.depth--;
    if (anchor) this.anchors.set(anchor, value);
    return value;
  }

  /** Whether a mapping starts here. Its first key may not have a colon yet, in which case the next line decides. */
  private seesMapping(indent: number): boolean {
    const { scanner } = this;
    const { at, column } = scanner;
    const seesKey = () => scanner.scalar(false, indent) && scanner.sees(COLON);
    const sees = seesKey() || (scanner.skipBlanks() && scanner.column >= column && seesKey());
    scanner.at = at;
    return sees;
  }

  private mapping(indent: number): Mapping {
    const { scanner } = this;
    const mapping: Mapping = Object.create(null);
    while (scanner.char !== '' && scanner.column >= indent) {
      if (scanner.column > indent) this.skipLine();
      else {
        const key = scanner.scalar(false, indent);
        const hasColon = scanner.take(COLON) !== '';
        const name = this.textAt(key, { mayBeKey: true, hasColon });
        this.recordKey(mapping, name, key);
        const read = () => (hasColon ? this.blockValue(indent, true) : this.endingItsLine(null));
        if (!hasColon || !this.skipsBlock(mapping, name, indent, read)) this.set(mapping, name, key, read());
      }
    }
    return mapping;
  }

  private sequence(indent: number): unknown[] {
    const { scanner } = this;
    const items: unknown[] = [];
    while (scanner.char !== '' && scanner.column >= indent) {
      if (scanner.column > indent) this.skipLine();
      else if (scanner.take(DASH)) items.push(this.blockValue(indent, false));
      else break;
    }
    return items;
  }

  private scalarLines(indent: number, isFirst: boolean): string {
    const { scanner } = this;
    const scalar = scanner.scalar(false, indent);
    this.skipLine();
    const more = this.linesBeyond(indent);
    return more.length > 0 ? [scalar.text, ...more].join(' ') : this.textAt(scalar, { mayBeKey: isFirst });
  }

  private blockScalar(indent: number): string {
    this.skipLine();
    return this.linesBeyond(indent).join(' ');
  }

  private linesBeyond(indent: number): string[] {
    const { scanner } = this;
    const lines: string[] = [];
    for (; scanner.char !== '' && scanner.column > indent; scanner.skipBlanks()) lines.push(scanner.restOfLine());
    return lines;
  }

  private skipLine(): void {
    this.scanner.restOfLine();
    this.scanner.skipBlanks();
  }

  private endingItsLine(value: unknown): unknown {
    this.skipLine();
    return value;
  }

  private flowValue(indent: number, lacksCommaAt?: number): unknown {
    const { scanner } = this;
    return this.anchored(() => {
      if (scanner.char === '{') return this.flowMapping(indent);
      if (scanner.char === '[') return this.flowSequence(indent);
      if (scanner.char === '*') return this.anchors.get(scanner.take(ALIAS).slice(1)) ?? null;
      return this.flowText(scanner.scalar(true, indent), indent, { lacksCommaAt });
    });
  }

  private flowMapping(indent: number): Mapping {
    const { scanner } = this;
    const mapping: Mapping = Object.create(null);
    this.eachMember('}', indent, (lacksCommaAt) => {
      if (scanner.char === '{' || scanner.char === '[') return void this.flowValue(indent);
      const key = scanner.scalar(true, indent);
      const hasColon = this.peek(indent) === ':';
      const name = this.flowText(key, indent, { mayBeKey: true, hasColon, lacksCommaAt });
      if (hasColon) {
        scanner.skipBlanks();
        scanner.at++;
      }
      this.recordKey(mapping, name, key);
      const read = () => this.flowValue(indent);
      if (!hasColon || !this.findsFlowValue(indent)) this.set(mapping, name, key, null);
      else if (!this.skipsBrackets(mapping, name, key, read)) this.set(mapping, name, key, read());
    });
    return mapping;
  }

  /** Moves to the value after a colon. Returns false if the value is missing, as in `{ a: b: 1 }`. */
  private findsFlowValue(indent: number): boolean {
    const { scanner } = this;
    const { at } = scanner;
    if (/^[,\]}]?$/.test(this.peek(indent))) return false;
    scanner.skipBlanks();
    const start = scanner.at;
    const isKey = scanner.scalar(true, indent).end > start && scanner.char === ':';
    scanner.at = isKey ? at : start;
    return !isKey;
  }

  private flowSequence(indent: number): unknown[] {
    const items: unknown[] = [];
    this.eachMember(']', indent, (lacksCommaAt) => void items.push(this.flowValue(indent, lacksCommaAt)));
    return items;
  }

  private eachMember(closer: string, indent: number, read: (lacksCommaAt: number | undefined) => void): void {
    const { scanner } = this;
    let lacksCommaAt: number | undefined;
    scanner.at++;
    for (let next = this.peek(indent); next !== ''; next = this.peek(indent)) {
      // A closing bracket of the other kind belongs to an outer collection.
      if (next !== closer && (next === ']' || next === '}')) return;
      scanner.skipBlanks();
      const { at } = scanner;
      if (next !== ',' && next !== closer) read(lacksCommaAt);
      lacksCommaAt = scanner.at > at ? scanner.at : undefined;
      if (scanner.at === at) scanner.at++;
      if (next === closer) return;
    }
  }

  /**
   * Returns the next character in a flow collection, or '' if the indentation shows that its bracket was never closed.
   */
  private peek(indent: number): string {
    const { scanner } = this;
    const { at } = scanner;
    const isOut = scanner.skipBlanks() && indent >= 0 && scanner.column <= indent && !/[\]}]/.test(scanner.char);
    const next = isOut ? '' : scanner.char;
    scanner.at = at;
    return next;
  }

  private skipsBlock(mapping: Mapping, name: string, indent: number, read: () => unknown): boolean {
    const { scanner } = this;
    if (!scanner.sees(LINE_END) || !this.deferValue(mapping, name, scanner.endOfBlock(indent), read)) return false;
    scanner.skipBlanks();
    return true;
  }

  /** Defers a JSON object or array. In indented JSON, its closing bracket is in the same column as its key. */
  private skipsBrackets(mapping: Mapping, name: string, key: Scalar, read: () => unknown): boolean {
    const { scanner } = this;
    if (!scanner.isJson || !scanner.sees(OPENER)) return false;
    const indent = scanner.column - (scanner.at - key.start);
    const last = scanner.endOfBlock(Math.max(0, indent));
    const isAligned = scanner.sees(CLOSER, last) && CLOSER.lastIndex === last + indent + 1;
    return isAligned && this.deferValue(mapping, name, CLOSER.lastIndex, read);
  }

  /**
   * Skips a member's value and installs a getter that parses it on demand, because a request needs only a small part of
   * a large contract. Returns false if the value must be parsed now, as when it holds the cursor or an anchor.
   */
  private deferValue(mapping: Mapping, name: string, end: number, read: () => unknown): boolean {
    const { scanner, cursor } = this;
    const start = scanner.at;
    if ((start <= cursor && cursor <= end) || name in mapping || name === '<<') return false;
    if (this.hasAnchors && ANCHOR.test(scanner.text.slice(start, end))) return false;
    const set = (value: unknown) => Object.defineProperty(mapping, name, { value, writable: true });
    const get = () => {
      const { at } = scanner;
      scanner.at = start;
      set(read());
      scanner.at = at;
      return mapping[name];
    };
    Object.defineProperty(mapping, name, { get, set, enumerable: true, configurable: true });
    scanner.at = end;
    return true;
  }

  private flowText(scalar: Scalar, indent: number, around: Partial<CursorToken>): string {
    if (!this.holdsCursor(scalar)) return scalar.text;
    return this.textAt(scalar, { ...around, inFlow: true, lacksCommaAfter: /[^,:\]}]/.test(this.peek(indent)) });
  }

  private holdsCursor({ start, end }: Scalar): boolean {
    return start <= this.cursor && this.cursor < end;
  }

  /** Returns a scalar's text. For the scalar at the cursor, it records the token and returns `CURSOR_VALUE` instead. */
  private textAt(scalar: Scalar, around: Partial<CursorToken>): string {
    if (!this.holdsCursor(scalar)) return scalar.text;
    const { text, isJson } = this.scanner;
    this.token = {
      ...scalar,
      end: scalar.end - CARET.length,
      text: scalar.text.replace(CARET, ''),
      inFlow: false,
      inJson: isJson,
      mayBeKey: false,
      hasColon: false,
      lacksSpace: !isJson && /[:-]/.test(text.charAt(scalar.start - 1)),
      lacksCommaAt: undefined,
      lacksCommaAfter: false,
      ...around,
    };
    return CURSOR_VALUE;
  }

  private set(mapping: Mapping, name: string, key: Scalar, value: unknown): void {
    if (name === '<<') {
      for (const merged of [value].flat().filter(isMapping)) Object.assign(mapping, { ...merged, ...mapping });
      this.merged.add(mapping);
      return;
    }
    // After a paste, a key may briefly appear twice. The one that contains the cursor wins.
    if (!this.token || key.start <= this.cursor || !Object.hasOwn(mapping, name) || this.merged.has(mapping))
      mapping[name] = value;
  }

  private recordKey(mapping: Mapping, name: string, key: Scalar): void {
    const start = key.start + key.quote.length - Number(key.start > this.cursor);
    this.names.set(mapping, (this.names.get(mapping) ?? new Map()).set(name, start));
  }
}
