import { member } from '../../../functions/document/node.ts';
import type { Span } from '../../../functions/document/outline.ts';
import { type CollectionEdit, keptRange, type Member } from './collection.ts';
import type { Layout } from './layout.ts';
import { blockText } from './render.ts';
import { deletion, insertion, type Splice } from './splice.ts';
import type { Style } from './style.ts';

/** Matches a key's colon, and any anchor or tag that follows it. */
const COLON = /[ \t]*:(?:[ \t]+[&!]\S*)*/y;
/** Matches a `-` or `:` that continues a key's value although it is at the key's own indent. */
const CONTINUATION = /[-:](?!\S)/y;

/** Where a member's key or dash starts, and the line on which its value ends. */
interface BlockExtent {
  readonly start: number;
  readonly last: number;
}

/** Edits a YAML block mapping or list by whole lines. */
export class BlockEditor {
  private readonly isList: boolean;
  private readonly column: number;
  private readonly margin: string;
  private readonly extents: BlockExtent[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly edit: CollectionEdit,
    private readonly isTight: boolean,
  ) {
    const { span, members, removed, rewritten, appended } = edit;
    this.isList = (members[0] as Member).span.keyStart < 0;
    const first = this.startOf(span.start);
    this.column = layout.column(first);
    this.margin = ' '.repeat(this.column);
    for (const { span: own } of removed.size + rewritten.size + appended.size > 0 ? members : []) {
      const previous = this.extents.at(-1);
      const start = previous ? layout.nextToken(layout.lineEnd(previous.last)) : first;
      this.extents.push({ start, last: this.lastLine(start, own) });
    }
  }

  splices(): Splice[] {
    const { removed, rewritten, appended } = this.edit;
    const [first, last] = keptRange(this.edit);
    const isSpaced = this.isSpaced();
    const gone = [...removed].filter((index) => !rewritten.has(index));
    return [
      ...[...rewritten].flatMap(([index, items]) => this.rewrite(index, this.textOf(items, isSpaced).trimStart())),
      ...[...appended].map(([index, items]) => insertion(this.endFor(index), this.textOf(items, isSpaced))),
      ...(first < 0 ? this.empty() : gone.map((index) => this.remove(index, index < first, index > last))),
      ...(first > 0 ? this.closeUp(first) : []),
    ];
  }

  /** Returns where a key really starts. The outline's offset is after the key's anchor or tag. */
  private startOf(offset: number): number {
    const { text } = this.layout;
    if (this.isList) return offset;
    const before = text.slice(offset - this.layout.column(offset), offset);
    return offset - (/(?:[&!]\S*[ \t]+)+$/.exec(before)?.[0].length ?? 0);
  }

  /**
   * Returns the last line of a member's value. The outline's end offset excludes trailing empty list items (a bare
   * `-`), so the following lines are checked too.
   */
  private lastLine(start: number, { end }: Span): number {
    const { layout } = this;
    let last = layout.line(Math.max(start, (this.isTight ? end : layout.back(end)) - 1));
    for (;;) {
      const next = layout.nextToken(layout.lineEnd(last));
      const depth = layout.column(next) - this.column;
      const continues = depth > 0 || (depth === 0 && !this.isList && layout.past(CONTINUATION, next) > next);
      if (next === layout.text.length || !continues) return last;
      last = layout.line(next);
    }
  }

  private extent(index: number): BlockExtent {
    return this.extents[index] as BlockExtent;
  }

  /** The first line of a member, with the comments above it. */
  private top(index: number): number {
    const { start } = this.extent(index);
    const line = this.layout.line(start);
    if (!this.layout.startsLine(start)) return line;
    return Math.max(this.layout.commentsAbove(line), (this.extents[index - 1]?.last ?? -1) + 1);
  }

  /** The last line of a member, with the comments that are indented under it. */
  private bottom(index: number): number {
    const { layout } = this;
    let bottom = this.extent(index).last;
    for (let line = bottom + 1; layout.isBlank(line) || layout.isComment(line); line++) {
      if (layout.isBlank(line)) continue;
      if (layout.indentOf(line) <= this.column) break;
      bottom = line;
    }
    return bottom;
  }

  /**
   * Whether this is the root of a contract or registry, or a map of named items such as `components.schemas`. Only
   * these get blank lines between members.
   */
  private isSection(): boolean {
    const { path } = this.edit;
    const { data } = this.layout.file.source;
    return (
      path.length <= (path[0] === 'components' ? 2 : 1) &&
      ['openapi', 'swagger', 'components', 'codes'].some((key) => member(data, key) !== undefined)
    );
  }

  /** Whether the members are separated by blank lines: at least half of them, or the last one, have one before them. */
  private isSpaced(): boolean {
    if (this.isTight || !this.isSection()) return false;
    const gaps = this.extents.map((_, index) => this.layout.isBlank(this.top(index) - 1)).slice(1);
    return gaps.length > 0 && (gaps.at(-1) === true || gaps.filter(Boolean).length * 2 >= gaps.length);
  }

  private endFor(index: number): number {
    return this.layout.lineEnd(this.isSection() ? this.bottom(index) : this.extent(index).last);
  }

  private textOf(items: readonly object[], isSpaced: boolean): string {
    const { style } = this.edit;
    return items.map((item) => (isSpaced ? style.newline : '') + blockText(item, style, this.margin)).join('');
  }

  private rewrite(index: number, text: string): Splice[] {
    const { layout } = this;
    const { start, last } = this.extent(index);
    const { key, span } = this.edit.members[index] as Member;
    // A comment on a reference or an alias is about what it stands for, so it stays when that is written another way.
    const isUnwrapped = (key === 'anyOf' || key === 'oneOf') && text.startsWith('$ref:');
    const isExpanded = (key === '$ref' || layout.text[span.start] === '*') && text.includes(':');
    if ((isUnwrapped || isExpanded) && layout.startsLine(start)) {
      const end = layout.lineEnd(last);
      const comments = layout.text.slice(isUnwrapped ? start : span.end, end).match(/(?<=\s)#.*/g) ?? [];
      return [{ start, end, text: [...comments, text].join(this.edit.style.newline + this.margin) }];
    }
    if (!this.edit.removed.has(index)) return [{ start, end: layout.lineEnd(last), text }];
    const comments = deletion(layout.opening(this.top(index)), start);
    const own = { start, end: layout.lineEnd(this.bottom(index)), text };
    return layout.startsLine(start) ? [comments, own] : [own];
  }

  /** Deletes a member with the blank lines on one side of it, so that no double gap or gap at either end remains. */
  private remove(index: number, isLeading: boolean, isTrailing: boolean): Splice {
    const { layout, isTight } = this;
    const { start } = this.extent(index);
    const [top, bottom] = [this.top(index), this.bottom(index)];
    const takesGapAbove = !isTight && !isLeading && (isTrailing || layout.isBlank(bottom + 1));
    const lines = layout.deleteLines(
      takesGapAbove ? layout.acrossBlanks(top, -1) : top,
      isTight || isLeading ? layout.acrossBlanks(bottom, 1) : bottom,
    );
    return layout.startsLine(start) ? lines : deletion(start, lines.end);
  }

  /**
   * After the leading members are removed, moves the next one up if the block began after a dash (`- a: 1`) or at the
   * top of the file.
   */
  private closeUp(first: number): Splice[] {
    const { layout } = this;
    const { start } = this.extent(0);
    if (layout.startsLine(start) && this.top(0) > 0) return [];
    let index = 0;
    const after = () => layout.acrossBlanks(this.bottom(index), 1) + 1;
    while (index + 1 < first && this.top(index + 1) === after()) index++;
    const next = layout.startsLine(start) ? layout.file.lines.start(after()) : layout.opening(after());
    return [deletion(layout.lineEnd(after() - 1), next)];
  }

  /**
   * Removes all members. A YAML block cannot be empty, so `{}` or `[]` is written after its key, or in its place if it
   * has no key.
   */
  private empty(): Splice[] {
    const { layout } = this;
    const { keyStart, keyEnd } = this.edit.span;
    const brackets = this.isList ? '[]' : '{}';
    const colon = keyStart < 0 ? keyEnd : layout.past(COLON, keyEnd);
    const removals = this.extents.map((_, index) => this.remove(index, false, true));
    return colon > keyEnd
      ? [insertion(colon, ` ${brackets}`), ...removals]
      : [...this.rewrite(0, brackets), ...removals.slice(1)];
  }
}

/** Replaces an empty value, such as `headers:` or `headers: {}`, with an indented block that holds `value`. */
export function fillBlock(layout: Layout, span: Span, value: object, style: Style): Splice[] {
  const margin = ' '.repeat(layout.column(span.keyStart));
  const lines = insertion(layout.lineEnd(layout.line(span.end)), blockText(value, style, margin, true));
  if (span.end === span.start) return [lines];
  const before = layout.back(span.start);
  const isOwnLine = layout.startsLine(span.start);
  return [deletion(isOwnLine ? layout.lineEnd(layout.line(span.start) - 1) : before, span.end), lines];
}
