import { type CollectionEdit, keptRange, type Member } from './collection.ts';
import type { Layout } from './layout.ts';
import { flowMembers } from './render.ts';
import { deletion, insertion, joined, type Splice, spliced } from './splice.ts';

/** Matches the colon, anchor or tag of an empty value, which the outline's span does not include. */
const EMPTY_VALUE = /:|[&!][^\s,\]}]*/y;
const REST_OF_LINE = /[ \t]*(?:#[^\r\n]*)?(?=[\r\n])/y;

interface FlowExtent {
  readonly start: number;
  readonly end: number;
  /** The offset after the member's comma, or `end` if it has none. */
  readonly after: number;
}

/** Edits a flow collection: one written as `{…}` or `[…]`, as all JSON collections are. */
export function editFlow(layout: Layout, edit: CollectionEdit): Splice[] {
  const { span, members, style, removed, rewritten, appended } = edit;
  if (removed.size + rewritten.size + appended.size === 0) return [];
  const extents = extentsOf(layout, edit);
  const extent = (index: number) => extents[index] as FlowExtent;
  const isOneLine = layout.line(span.start) === layout.line(span.end);
  const margin = isOneLine ? undefined : layout.marginOf((members[0] as Member).span);
  const comma = margin === undefined ? `,${style.space}` : `,${style.newline}${margin}`;
  const textOf = (items: readonly object[]) => items.map((item) => flowMembers(item, style, margin)).join(comma);

  const [, last] = keptRange(edit);
  const removals = runsOf(layout, edit, extents).map((run) => removal(layout, run, run.index > last));
  if (last < 0) return emptied(layout, edit, removals);
  const final = extent(members.length - 1);
  const losesComma = last < members.length - 1 && final.after === final.end;
  return [
    ...[...rewritten].flatMap(([index, items]) => [
      { start: extent(index).start, end: extent(index).end, text: textOf(items) },
      ...(removed.has(index) ? commentsOf(layout, extent(index)) : []),
    ]),
    ...[...appended].map(([index, items]) => insertion(extent(index).end, comma + textOf(items))),
    ...(losesComma ? [deletion(extent(last).after - 1, extent(last).after)] : []),
    ...removals,
  ];
}

function extentsOf(layout: Layout, { span, members }: CollectionEdit): FlowExtent[] {
  let after = span.start + 1;
  return members.map((member) => {
    const start = layout.nextToken(after);
    let end = Math.max(start, member.span.end);
    let next = layout.nextToken(end);
    while (layout.past(EMPTY_VALUE, next) > next) {
      end = layout.past(EMPTY_VALUE, next);
      next = layout.nextToken(end);
    }
    after = layout.text[next] === ',' ? next + 1 : end;
    return { start, end, after };
  });
}

/** Returns the ranges to delete. Adjacent members on one line are merged into one range. */
function runsOf(layout: Layout, { removed, rewritten }: CollectionEdit, extents: readonly FlowExtent[]) {
  const runs: (FlowExtent & { index: number })[] = [];
  for (const index of removed) {
    if (rewritten.has(index)) continue;
    const extent = extents[index] as FlowExtent;
    const previous = runs.at(-1);
    const continues = previous && layout.pastSpaces(previous.after) === extent.start;
    if (continues) runs.pop();
    runs.push({ ...extent, start: continues ? previous.start : extent.start, index });
  }
  return runs;
}

function endsLine(layout: Layout, offset: number): boolean {
  return /[\r\n#]/.test(layout.text[layout.pastSpaces(offset)] ?? '');
}

function removal(layout: Layout, { start, after }: FlowExtent, isTrailing: boolean): Splice {
  if (!layout.startsLine(start)) {
    return isTrailing || endsLine(layout, after)
      ? deletion(layout.back(start, /[ \t]/), after)
      : deletion(start, layout.pastSpaces(after));
  }
  return endsLine(layout, after)
    ? layout.deleteLines(layout.commentsAbove(layout.line(start)), layout.line(after))
    : deletion(layout.opening(layout.commentsAbove(layout.line(start))), layout.pastSpaces(after));
}

/** Deletes the comments above and beside a member, if the member starts its line. */
function commentsOf(layout: Layout, { start, after }: FlowExtent): Splice[] {
  if (!layout.startsLine(start)) return [];
  const top = layout.commentsAbove(layout.line(start));
  return [deletion(layout.opening(top), start), deletion(after, layout.past(REST_OF_LINE, after))];
}

/** Removes all members and closes the brackets up to `{}` or `[]`, unless an unrelated comment remains between them. */
function emptied(layout: Layout, { span }: CollectionEdit, removals: Splice[]): Splice[] {
  const from = span.start + 1;
  const inside = joined(removals).map(({ start, end }) => deletion(start - from, end - from));
  return spliced(layout.text.slice(from, span.end - 1), inside).trim() ? removals : [deletion(from, span.end - 1)];
}
