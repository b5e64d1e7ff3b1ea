// The real parsers refuse a whole file for one fault, and the text at a cursor usually has one.
import { isMapping, type Mapping } from '../../../../functions/document/node.ts';
import { isReason } from '../../../../functions/registry/names.ts';
import { CARET, type Scalar, Scanner } from './scanner.ts';

/** Stands in a draft's data for the key or the value at the cursor. */
export const CURSOR_VALUE = `${CARET}here`;

/** The scalar at the cursor, which may be empty. */
export interface CursorToken extends Scalar {
  readonly inFlow: boolean;
  readonly inJson: boolean;
  /** It is a key, or a value on a line of its own, as a first key is until its colon is typed. */
  readonly mayBeKey: boolean;
  readonly hasColon: boolean;
  /** It touches the colon or the dash before it. */
  readonly lacksSpace: boolean;
  /** The end of the member before it, if no comma follows that. */
  readonly lacksCommaAt: number | undefined;
  readonly lacksCommaAfter: boolean;
}

/** A best guess at what a text says. Every scalar is a string. A block away from the cursor is read at its first use. */
export interface PartialDocument {
  readonly data: unknown;
  readonly token: CursorToken | undefined;
  /** Where the keys that may be codes and reasons stand. */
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
    return { data, token: this.token, names: this.names };
  }

  /** What follows a colon or a dash in the column `indent`. It stops at the next thing to read, as all block readers do. */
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
      return this.scalarLines(indent, isFirst);
    });
  }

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

  /** A first key may still lack its colon. Then the key below it tells. */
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
      const read = () => this.flowValue(indent);
      if (!hasColon || !this.findsFlowValue(indent)) this.set(mapping, name, key, null);
      else if (!this.skipsBrackets(mapping, name, key, read)) this.set(mapping, name, key, read());
    });
    return mapping;
  }

  /** Moves to the value after a colon, unless it is missing and the next key stands there. */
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
      // The other bracket belongs to a collection further out.
      if (next !== closer && (next === ']' || next === '}')) return;
      scanner.skipBlanks();
      const { at } = scanner;
      if (next !== ',' && next !== closer) read(lacksCommaAt);
      lacksCommaAt = scanner.at > at ? scanner.at : undefined;
      if (scanner.at === at) scanner.at++;
      if (next === closer) return;
    }
  }

  /** The next character in a flow collection; none where the enclosing block goes on, as after an unclosed bracket. */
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

  /** In indented JSON, a collection closes in the column of its key. */
  private skipsBrackets(mapping: Mapping, name: string, key: Scalar, read: () => unknown): boolean {
    const { scanner } = this;
    if (!scanner.isJson || !scanner.sees(OPENER)) return false;
    const indent = scanner.column - (scanner.at - key.start);
    const last = scanner.endOfBlock(Math.max(0, indent));
    const isAligned = scanner.sees(CLOSER, last) && CLOSER.lastIndex === last + indent + 1;
    return isAligned && this.deferValue(mapping, name, CLOSER.lastIndex, read);
  }

  /** Moves past a member's value, and leaves a getter for it. A request needs little of a large contract. */
  private deferValue(mapping: Mapping, name: string, end: number, read: () => unknown): boolean {
    const { scanner, cursor } = this;
    const start = scanner.at;
    if ((start <= cursor && cursor <= end) || name in mapping || name === '<<' || isReason(name)) return false;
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
    // A pasted key may repeat another for a moment. The one around the cursor counts.
    if (!this.token || key.start <= this.cursor || !Object.hasOwn(mapping, name) || this.merged.has(mapping))
      mapping[name] = value;
    if (isReason(name)) {
      const start = key.start + key.quote.length - Number(key.start > this.cursor);
      this.names.set(mapping, (this.names.get(mapping) ?? new Map()).set(name, start));
    }
  }
}
