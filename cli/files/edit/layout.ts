import type { Span } from '../../../functions/document/outline.ts';
import type { ParsedFile } from '../parse.ts';
import { deletion, type Splice } from './splice.ts';

const INDENT = /[ \t]*/y;
const FILLER = /\s+|#[^\r\n]*/y;

/** Answers questions about a file's indents, blank lines and comments, which the outline does not record. */
export class Layout {
  readonly text: string;

  constructor(readonly file: ParsedFile) {
    this.text = file.decoded.text;
  }

  line(offset: number): number {
    return this.file.lines.position(offset).line;
  }

  column(offset: number): number {
    return this.file.lines.position(offset).character;
  }

  lineEnd(line: number): number {
    return this.file.lines.end(line);
  }

  /** Returns where a sticky pattern's match at `offset` ends, or `offset` if it does not match. */
  past(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    return pattern.test(this.text) ? pattern.lastIndex : offset;
  }

  pastSpaces(offset: number): number {
    return this.past(INDENT, offset);
  }

  /** The next character that is neither white space nor in a comment. */
  nextToken(offset: number): number {
    let at = offset;
    for (let next = this.past(FILLER, at); next > at; next = this.past(FILLER, at)) at = next;
    return at;
  }

  /** Moves back from `offset` over characters that match `space`, and returns the new offset. */
  back(offset: number, space = /[ \t\r\n]/): number {
    let at = offset;
    while (space.test(this.text[at - 1] ?? '')) at--;
    return at;
  }

  /** Where a line's text starts, after its indent. */
  opening(line: number): number {
    return this.pastSpaces(this.file.lines.start(line));
  }

  indentOf(line: number): number {
    return this.opening(line) - this.file.lines.start(line);
  }

  startsLine(offset: number): boolean {
    return this.opening(this.line(offset)) === offset;
  }

  /** The white space before a member, if it starts its line. */
  marginOf({ keyStart, start }: Span): string | undefined {
    const from = keyStart < 0 ? start : keyStart;
    return this.startsLine(from) ? this.text.slice(from - this.column(from), from) : undefined;
  }

  hasLine(line: number): boolean {
    return line >= 0 && this.file.lines.start(line) < this.text.length;
  }

  isBlank(line: number): boolean {
    return this.hasLine(line) && this.opening(line) === this.lineEnd(line);
  }

  isComment(line: number): boolean {
    return this.hasLine(line) && this.text[this.opening(line)] === '#';
  }

  /**
   * Returns the first of the comment lines directly above `line` at the same indent. Comments at the top of the file
   * belong to the file, so they are not included.
   */
  commentsAbove(line: number): number {
    let top = line;
    while (this.isComment(top - 1) && this.indentOf(top - 1) === this.indentOf(line)) top--;
    return top === 0 || this.line(this.nextToken(0)) === line ? line : top;
  }

  /** The last of the blank lines that follow `line` in the direction of `step`, or `line` itself. */
  acrossBlanks(line: number, step: 1 | -1): number {
    let last = line;
    while (this.isBlank(last + step)) last += step;
    return last;
  }

  /**
   * Deletes lines together with the line break before them. New lines are inserted there too, and the last line may
   * have no break after it.
   */
  deleteLines(top: number, bottom: number): Splice {
    return deletion(top > 0 ? this.lineEnd(top - 1) : 0, this.lineEnd(bottom));
  }
}
