import { ParseError } from './limits.ts';

/** A copy of a text, of the same length, in which each quoted string and flow collection is on one line. */
export interface Joined {
  readonly text: string;
  /** The error for the first quote or bracket that is not closed properly. Nothing after it is joined. */
  readonly syntaxError: ParseError | undefined;
}

const INDENT = / */y;
const BLANKS = /[ \t]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const INDICATOR = /[-?:](?![^ \t\r\n])/y;
const PROPERTIES = /(?:[&!][^ \t\r\n]*[ \t]*)*/y;
const COLON = /[ \t]*:(?![^ \t\r\n])/y;
const LINE_END = /[ \t]*(?![^\r\n])|[ \t]+#/y;
const MARKER = /(?:---|\.\.\.)(?![^ \t\r\n])/y;
const PLAIN_END = /:(?![^ \t\r\n])|[ \t]#|[\r\n]|$/g;
const FLOW_PLAIN_END = /:(?![^ \t\r\n,[\]{}])|[ \t]#|[\r\n,[\]{}]|$/g;
const ENTRY_END = /\s*[,\]}#]/y;
const FLOW_PROPERTY = /[&!][^ \t\r\n,[\]{}]*/y;

/** Matches a key that opens a block. Prose has similar lines ("Example:"), but those start with a capital. */
const BLOCK_KEY =
  /(?:- +)*["']{0,2}(?:[/a-z$<][^\s"']*|[1-5][\dXx]{2}|[A-Z][A-Z\d]*_\w+|[A-Z]\w*-[\w-]+)["']{0,2}:[ \t]*(?:[\r\n#{&*!]|$)/y;
/** A key whose value a rule may read. */
const KNOWN_KEY =
  /(?:- +)*(?:\$ref|type|required|enum|const|name|in|deprecated|security|operationId|summary|description|example|code|reason|message|retry|x-[\w-]+): /y;

/**
 * Makes under-indented multi-line values acceptable to js-yaml. YAML requires the continuation lines of a quoted string
 * or a flow collection to be indented more than its key. Spectral and most other tools do not enforce that, and js-yaml
 * has no option to relax it. So we replace the line breaks in such values with spaces, which keeps every offset the
 * same.
 */
export function joinMultilineValues(text: string): Joined {
  return new Joiner(text).join();
}

/**
 * Scans YAML line by line, tracking just enough of its structure to know where quoted strings and brackets start and
 * end.
 */
class Joiner {
  private readonly pieces: string[] = [];
  private copied = 0;
  private at = 0;
  /** The indent of the line that was joined last. */
  private column = 0;
  /** The columns of the keys and dashes that enclose the current line. */
  private readonly blocks: { column: number; isList: boolean }[] = [];
  /** Lines that are indented more than this belong to a plain or a block scalar. */
  private scalarIndent = Number.POSITIVE_INFINITY;

  constructor(private readonly text: string) {}

  join(): Joined {
    let syntaxError: ParseError | undefined;
    let checkpoint = { pieces: 0, copied: 0 };
    try {
      for (; this.at < this.text.length; this.at++) {
        checkpoint = { pieces: this.pieces.length, copied: this.copied };
        this.line();
        this.consume(REST_OF_LINE);
      }
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      syntaxError = error;
      this.pieces.length = checkpoint.pieces;
      this.copied = checkpoint.copied;
    }
    return { text: this.pieces.join('') + this.text.slice(this.copied), syntaxError };
  }

  private get margin(): number {
    return this.blocks.at(-1)?.column ?? -1;
  }

  private line(): void {
    const start = this.at;
    this.consume(INDENT);
    const indent = this.at - start;
    if (indent > this.scalarIndent || this.isAt(LINE_END) || this.text[this.at] === '#') return;
    this.scalarIndent = Number.POSITIVE_INFINITY;
    while (this.margin > indent) this.blocks.pop();
    if (indent === 0 && this.consume(MARKER)) this.blocks.length = 0;
    this.consume(BLANKS);
    for (;;) {
      const column = this.at - start;
      const isList = this.consume(INDICATOR);
      if (!isList && !this.key()) return;
      if (this.margin === column) this.blocks.pop();
      this.blocks.push({ column, isList });
      const gap = this.at;
      // js-yaml takes a tab before a bracket for indentation.
      if (this.consume(BLANKS) && /[[{]/.test(this.text.charAt(this.at))) this.blank(gap, this.at);
    }
  }

  /**
   * Consumes a key and its colon, and returns true. If there is a value here instead, consumes it and returns false.
   */
  private key(): boolean {
    this.consume(PROPERTIES);
    const start = this.at;
    const char = this.text.charAt(start);
    if (char === '#' || this.isAt(LINE_END)) return false;
    if (!`"'[{`.includes(char)) {
      this.skipTo(PLAIN_END);
      if (this.consume(COLON)) return true;
      this.scalarIndent = this.margin;
      return false;
    }
    const joined = this.pieces.length;
    if (char === '[' || char === '{') this.flow();
    else this.quoted();
    const isOneLine = joined === this.pieces.length;
    if (isOneLine && this.consume(COLON)) return true;
    if (!isOneLine && !this.isAt(LINE_END)) throw this.unclosed(start);
    return false;
  }

  private quoted(): void {
    const { text } = this;
    const start = this.at++;
    const quote = text[start];
    while (this.at < text.length) {
      const char = text[this.at];
      if (char === '\n' || char === '\r') {
        if (this.lineBreak(start) && this.isAtBlockEntry()) throw this.unclosed(start);
        continue;
      }
      const next = text[++this.at];
      if (quote === '"' ? char === '\\' && (next === '"' || next === '\\') : char === "'" && next === "'") this.at++;
      else if (char === quote) return;
    }
    throw this.unclosed(start);
  }

  private flow(): void {
    const { text } = this;
    const open: number[] = [];
    let inPlain = false;
    do {
      const start = this.at;
      const char = text[start];
      const innermost = open.at(-1) as number;
      if (char === undefined) throw this.unclosed(innermost);
      if (char === '\n' || char === '\r') {
        const isOutdented = this.lineBreak(innermost);
        const runsOn = inPlain && !this.isAt(ENTRY_END);
        if (isOutdented && (runsOn || (text[innermost] === '[' && this.isAtBlockEntry())))
          throw this.unclosed(innermost);
      } else if (char === ' ') this.at++;
      else if (char === '\t') this.blank(start, ++this.at);
      else if (char === '#' && /\s/.test(text.charAt(start - 1))) {
        this.consume(REST_OF_LINE);
        // Blank out the comment, which would otherwise swallow the rest of the joined line.
        this.blank(start, this.at);
        if (inPlain && !this.isAt(ENTRY_END)) throw this.unclosed(innermost);
      } else inPlain = this.flowToken(open, inPlain);
    } while (open.length > 0);
  }

  /** Consumes one token. Returns true if it is an unquoted string, which may continue on the next line. */
  private flowToken(open: number[], inPlain: boolean): boolean {
    const char = this.text.charAt(this.at);
    if (char === '[' || char === '{') open.push(this.at++);
    else if (char === ']' || char === '}') {
      const start = open.pop() as number;
      if (this.text[start] !== (char === ']' ? '[' : '{')) throw this.unclosed(start);
      this.at++;
    } else if (char === ',' || char === ':') this.at++;
    else if (!inPlain && (char === '"' || char === "'")) this.quoted();
    else if (inPlain || !(this.consume(FLOW_PROPERTY) || (char === '?' && this.consume(INDICATOR)))) {
      this.at++;
      this.skipTo(FLOW_PLAIN_END);
      return true;
    }
    return false;
  }

  /** Joins the next non-blank line to this one. Returns true if that line is indented less than YAML requires. */
  private lineBreak(opener: number): boolean {
    const start = this.at;
    let lineStart = start;
    for (; /[ \t\r\n]/.test(this.text.charAt(this.at)); this.at++) {
      if (this.text[this.at] === '\n' || this.text[this.at] === '\r') lineStart = this.at + 1;
    }
    this.column = this.at - lineStart;
    if (this.column === 0 && this.isAt(MARKER)) throw this.unclosed(opener);
    this.blank(start, this.at);
    return this.column <= this.margin;
  }

  /**
   * Whether this line looks like the next key or element of an enclosing block. If so, the open quote or bracket was
   * probably never closed, and must not swallow the line.
   */
  private isAtBlockEntry(): boolean {
    const block = this.blocks.find(({ column }) => column === this.column);
    if (!block) return false;
    return this.isAt(BLOCK_KEY) || this.isAt(KNOWN_KEY) || (block.isList && this.isAt(/- /y));
  }

  private unclosed(start: number): ParseError {
    const char = this.text.charAt(start);
    const message = '[{'.includes(char)
      ? `this "${char}" is not closed, or a comma is missing after it. Close it with "${char === '[' ? ']' : '}'}"; if it starts a text, quote the text`
      : 'this quote is not closed. Close it; if the text spans several lines, indent its other lines more than its key';
    return new ParseError(`This is not valid YAML: ${message}.`, start);
  }

  private blank(start: number, end: number): void {
    this.pieces.push(this.text.slice(this.copied, start), ' '.repeat(end - start));
    this.copied = end;
  }

  private isAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private consume(pattern: RegExp): boolean {
    const isThere = this.isAt(pattern);
    if (isThere) this.at = pattern.lastIndex;
    return isThere;
  }

  private skipTo(pattern: RegExp): void {
    pattern.lastIndex = this.at;
    this.at = (pattern.exec(this.text) as RegExpExecArray).index;
  }
}
