import type { Lines, Range } from './lines.ts';
import type { Key, Path } from './node.ts';

/** Offsets into a file's text. An element of a list has no key, so its `keyStart` and `keyEnd` are -1. */
export interface Span {
  readonly entry: number;
  readonly keyStart: number;
  readonly keyEnd: number;
  readonly start: number;
  readonly end: number;
}

const STRIDE = 5;

/**
 * Records the offsets of every key and value in a file. They are kept in one flat array in document order, which is
 * cheap to fill and is searched only when a finding needs a position. An entry is a value's index in that order.
 */
export class Outline {
  /** The entries of YAML aliases, and of the anchored values that they refer to. */
  readonly shared = new Set<number>();
  size = 0;
  private cells = new Int32Array(STRIDE * 1024);
  private readonly indexes = new Map<number, Map<Key, number>>();

  constructor(private readonly keyOf: (span: Span) => string) {}

  open(keyStart: number, keyEnd: number, start: number): number {
    const at = this.size * STRIDE;
    if (at === this.cells.length) {
      const grown = new Int32Array(at * 2);
      grown.set(this.cells);
      this.cells = grown;
    }
    this.cells[at] = keyStart;
    this.cells[at + 1] = keyEnd;
    this.cells[at + 2] = start;
    return this.size++;
  }

  close(entry: number, end: number): void {
    this.cells[entry * STRIDE + 3] = end;
    this.cells[entry * STRIDE + 4] = this.size;
  }

  span(entry: number): Span {
    const cell = (field: number) => this.cells[entry * STRIDE + field] as number;
    return { entry, keyStart: cell(0), keyEnd: cell(1), start: cell(2), end: cell(3) };
  }

  hasMembers(entry: number): boolean {
    return this.after(entry) > entry + 1;
  }

  members(entry: number): { key: Key; span: Span }[] {
    const members: { key: Key; span: Span }[] = [];
    for (let at = entry + 1; at < this.after(entry); at = this.after(at)) {
      const span = this.span(at);
      members.push({ key: span.keyStart < 0 ? members.length : this.keyOf(span), span });
    }
    return members;
  }

  /** Returns the entries from the root along `path`. It stops early at a key that the text does not have. */
  trail(path: Path): number[] {
    const trail = [0];
    let entry = 0;
    for (const key of path) {
      let index = this.indexes.get(entry);
      if (!index) {
        index = new Map();
        for (const member of this.members(entry)) index.set(member.key, member.span.entry);
        this.indexes.set(entry, index);
      }
      const next = index.get(key) ?? index.get(Number(key));
      if (next === undefined) break;
      trail.push(next);
      entry = next;
    }
    return trail;
  }

  closest(path: Path): Span {
    return this.span(this.trail(path).pop() as number);
  }

  /**
   * Returns the range to highlight for a path: the key, plus its value if that is a scalar on the same line. For a list
   * element, it is the element's first line.
   */
  rangeOf(path: Path, lines: Lines): Range {
    const { entry, keyStart, keyEnd, start, end } = this.closest(path);
    const from = keyStart < 0 ? start : keyStart;
    const first = lines.position(from);
    const lineEnd = lines.end(first.line);
    const keyOnly = keyStart >= 0 && (end > lineEnd || this.hasMembers(entry));
    return { start: first, end: lines.position(Math.max(from, keyOnly ? keyEnd : Math.min(end, lineEnd))) };
  }

  private after(entry: number): number {
    return this.cells[entry * STRIDE + 4] as number;
  }
}
