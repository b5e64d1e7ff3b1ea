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
const MAX_UNINDEXED_MEMBERS = 12;

/**
 * Records the offsets of every key and value in a file. They are kept in one flat array in document order, which is
 * cheap to fill and is searched only when a finding needs a position. An entry is a value's index in that order.
 */
export class Outline {
  /** The entries of YAML aliases, and of the anchored values that they refer to. */
  readonly shared = new Set<number>();
  size = 0;
  private cells: Int32Array;
  private readonly indexes = new Map<number, Map<Key, number>>();

  private last: { path: Path; trail: readonly number[] } = { path: [], trail: [0] };

  constructor(
    private readonly keyOf: (span: Span) => string,
    /** How many values to make room for at first. Room that stays unused takes no physical memory. */
    capacity = 0,
  ) {
    this.cells = new Int32Array(STRIDE * Math.max(capacity, 1024));
  }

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
    const { cells } = this;
    const at = entry * STRIDE;
    return { entry, keyStart: cells[at], keyEnd: cells[at + 1], start: cells[at + 2], end: cells[at + 3] } as Span;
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
  trail(path: Path): readonly number[] {
    // Consecutive findings are usually close together, so we resume where this path leaves the previous one.
    const { path: lastPath, trail: lastTrail } = this.last;
    let depth = 0;
    while (depth < path.length && depth < lastTrail.length - 1 && path[depth] === lastPath[depth]) depth++;
    const trail = lastTrail.slice(0, depth + 1);
    for (let entry = trail[depth] as number; depth < path.length; depth++) {
      const key = path[depth] as Key;
      const next = this.memberAt(entry, key) ?? this.memberAt(entry, Number(key));
      if (next === undefined) break;
      trail.push(next);
      entry = next;
    }
    this.last = { path, trail };
    return trail;
  }

  closest(path: Path): Span {
    return this.span(this.trail(path).at(-1) as number);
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

  /** The entry of a member, or of the last one if the key is repeated. Only large collections get an index. */
  private memberAt(entry: number, key: Key): number | undefined {
    const index = this.indexes.get(entry);
    if (index) return index.get(key);
    let found: number | undefined;
    for (let at = entry + 1, position = 0; at < this.after(entry); at = this.after(at), position++) {
      if (position === MAX_UNINDEXED_MEMBERS) {
        this.indexes.set(entry, new Map(this.members(entry).map((member) => [member.key, member.span.entry])));
        return this.memberAt(entry, key);
      }
      const span = this.span(at);
      if ((span.keyStart < 0 ? position : this.keyOf(span)) === key) found = at;
    }
    return found;
  }

  private after(entry: number): number {
    return this.cells[entry * STRIDE + 4] as number;
  }
}
