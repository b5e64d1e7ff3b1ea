import { remember } from '../../../../functions/remember.ts';

/** Inserted into the text at the cursor, so that even an empty position is scanned as a scalar. */
export const CARET = '\0';

export interface Scalar {
  /** `start` and `end` include the quotes. */
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly quote: string;
}

const BLANKS = /(?:\s+|(?<=^|\s)#[^\r\n]*)*/y;
const BLANKS_IN_JSON = /(?:\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const PLAIN = /(?:[ \t]*[^\s:#]|(?<!\s)#|[ \t]*:(?!\0?(?:\s|$)))*/y;
const PLAIN_IN_FLOW = /(?:[ \t]*[^\s:#,[\]{}"]|(?<!\s)[#"]|:(?![\s,[\]{}"\0]|$))*/y;
const QUOTED: Record<string, RegExp> = { '"': /"[^"\\]*(?:\\[\s\S][^"\\]*)*"/y, "'": /'[^']*(?:''[^']*)*'/y };
/** What may follow a closing quote. Before anything else, the quote is taken to open the next scalar. */
const AFTER_QUOTE = /\0?(?:[ \t]*(?:[,:\]}\r\n]|$)|[ \t]+[#/\0]|[ \t]+["']\w)/y;
const UNCLOSED_IN_FLOW = /(?:[ \t]*[^\s,:\]}])*/y;
const BLOCK_ENDS = new Map<number, RegExp>();

/** Steps through YAML or JSON that need not be valid. */
export class Scanner {
  at = 0;

  constructor(
    readonly text: string,
    readonly isJson: boolean,
  ) {}

  get char(): string {
    return this.text.charAt(this.at);
  }

  get column(): number {
    let start = this.at;
    while (start > 0 && this.text[start - 1] !== '\n' && this.text[start - 1] !== '\r') start--;
    return this.at - start;
  }

  sees(pattern: RegExp, at = this.at): boolean {
    pattern.lastIndex = at;
    return pattern.test(this.text);
  }

  take(pattern: RegExp): string {
    const start = this.at;
    if (this.sees(pattern)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  /** Skips white space and comments, and tells whether that led to another line. */
  skipBlanks(): boolean {
    return /[\r\n]/.test(this.take(this.isJson ? BLANKS_IN_JSON : BLANKS));
  }

  restOfLine(): string {
    return this.take(REST_OF_LINE);
  }

  /**
   * Returns the start of the next line that is indented by at most `indent`. A list item at exactly that indentation
   * still belongs to the block, as YAML allows.
   */
  endOfBlock(indent: number): number {
    const pattern = remember(
      BLOCK_ENDS,
      indent,
      () => new RegExp(`\\n(?![ \\t]{${indent + 1}}|[ \\t]{${indent}}-[\\s${CARET}])(?=[ \\t]*[^\\s#])`, 'g'),
    );
    return this.sees(pattern) ? pattern.lastIndex : this.text.length;
  }

  /** Reads a scalar, even one with no closing quote. A quoted scalar continues only on lines deeper than `indent`. */
  scalar(inFlow: boolean, indent: number): Scalar {
    const start = this.at;
    const opening = this.char === CARET ? start + 1 : start;
    const quote = this.text.charAt(opening);
    const pattern = QUOTED[quote];
    if (!pattern) return { start, text: this.take(inFlow ? PLAIN_IN_FLOW : PLAIN), end: this.at, quote: '' };
    this.at = opening;
    const written = this.take(pattern);
    if (written && this.sees(AFTER_QUOTE) && this.maySpanLines(written, inFlow, indent)) {
      if (this.char === CARET) this.at++;
      return { start, end: this.at, text: unquote(written), quote };
    }
    this.at = opening + 1;
    return { start, text: this.take(inFlow ? UNCLOSED_IN_FLOW : PLAIN), end: this.at, quote };
  }

  private maySpanLines(quoted: string, inFlow: boolean, indent: number): boolean {
    if (!/[\r\n]/.test(quoted)) return true;
    const [first = '', ...others] = quoted.split(/[\r\n]+/);
    if (this.isJson || (inFlow && first.includes(CARET))) return false;
    return others.every((line) => line.trim() === '' || line.search(/\S/) > indent);
  }
}

function unquote(written: string): string {
  const inner = written.slice(1, -1);
  if (written[0] === "'") return inner.replaceAll("''", "'");
  if (!inner.includes('\\')) return inner;
  try {
    return JSON.parse(written);
  } catch {
    return inner;
  }
}
