import { type Key, member as memberOf, type Path } from '../../../functions/document/node.ts';
import type { Span } from '../../../functions/document/outline.ts';
import { remember } from '../../../functions/remember.ts';
import type { ParsedFile } from '../parse.ts';
import { BlockEditor, fillBlock } from './block.ts';
import type { MemberChanges, ValueChange } from './change.ts';
import { type CollectionEdit, type Member, predecessor } from './collection.ts';
import { editFlow } from './flow.ts';
import { Layout } from './layout.ts';
import { blockText, flowText, hasItems, scalarLike } from './render.ts';
import { insertion, joined, type Splice } from './splice.ts';
import { type Style, styleOf, styleUnder } from './style.ts';
import { pathToCopy, wrapSplice } from './wrap.ts';

/** Turns a change to a file's data into splices of its text, matching the style of the surrounding text. */
export class TextEditor {
  private readonly layout: Layout;
  private readonly style: Style;
  private readonly made: Splice[][] = [];

  /**
   * Blank lines after a block scalar such as `|+` can be part of its value. With `isTight`, the editor avoids adding or
   * leaving blank lines that would change such a value.
   */
  constructor(
    private readonly file: ParsedFile,
    private readonly isTight: boolean,
  ) {
    this.layout = new Layout(file);
    this.style = styleOf(file);
  }

  splices(change: ValueChange): Splice[] {
    const { layout, style } = this;
    const { text } = layout;
    if (!this.value([], this.file.outline.span(0), change, false)) {
      const lines = blockText(change.value as object, style, '') + style.newline;
      return [insertion(text.length, /[^\r\n]$/.test(text) ? lines : lines.slice(style.newline.length))];
    }
    const splices = joined(this.made.flat());
    const last = splices.at(-1);
    // A block scalar that now ends the file needs its line break.
    return this.isTight && last?.end === text.length && last.text === ''
      ? joined([...splices, insertion(text.length, style.newline)])
      : splices;
  }

  /**
   * Records the splices for one value. Returns false if it cannot be edited in place, so that the caller must rewrite
   * the whole member.
   */
  private value(path: Path, span: Span, { value, members }: ValueChange, inFlow: boolean): boolean {
    const { layout, style } = this;
    const { text } = layout;
    // Aliases and their anchors are never edited. The result then fails the check in `splicesFor`, and is discarded.
    // The exception is an alias that a whole collection replaces, which affects no other value.
    if (this.file.outline.shared.has(span.entry)) return !(text[span.start] === '*' && !members && hasItems(value));
    const isBracketed = span.end > span.start && /[{[]/.test(text[span.start] as string);
    const hasMembers = this.file.outline.hasMembers(span.entry);
    if (hasMembers && members && (isBracketed || !inFlow)) {
      const edit = this.collection(path, span, members, isBracketed);
      this.made.push(isBracketed ? editFlow(layout, edit) : new BlockEditor(layout, edit, this.isTight).splices());
      return true;
    }
    const inside =
      hasMembers && span.keyStart >= 0 && pathToCopy(value, path.reduce<unknown>(memberOf, this.file.source.data));
    if (inside && (isBracketed || !inFlow)) {
      this.made.push([wrapSplice(layout, span, value, inside, style, inFlow)]);
      return true;
    }
    const isBlockScalar = /[\r\n]/.test(text[span.start - 1] ?? '') && !isBracketed;
    if (isBlockScalar || (hasMembers && !isBracketed && !inFlow)) return false;
    if (hasItems(value) && span.keyStart >= 0 && !inFlow) {
      this.made.push(fillBlock(layout, span, value, style));
      return true;
    }
    if (span.end === span.start) return false;
    const written =
      typeof value === 'string'
        ? scalarLike(text[span.start] as string, value, style, inFlow)
        : flowText(value, style, inFlow || path.length === 0 ? layout.marginOf(span) : undefined);
    this.made.push([{ start: span.start, end: span.end, text: written }]);
    return true;
  }

  /**
   * Edits the members' values, and returns the edits left for the collection itself. The members go first so that, when
   * both insert text at the same offset, the more deeply nested text comes first.
   */
  private collection(path: Path, span: Span, changes: MemberChanges, isFlow: boolean): CollectionEdit {
    const members = this.file.outline.members(span.entry);
    const removed = new Set<number>();
    const rewritten = new Map<number, readonly object[]>();
    const kept = new Map<Member, number>();
    members.forEach((member, index) => {
      const { key } = member;
      const change = changes.changed.get(String(key));
      if (changes.removed.has(String(key))) removed.add(index);
      else kept.set(member, index);
      if (change && !this.value([...path, key], member.span, change, isFlow))
        rewritten.set(index, [single(key, change.value)]);
    });

    const appended = new Map<number, object[]>();
    const candidates = [...kept.keys()];
    // A member that a merge key brings in has no text here. Replacing it writes a key that overrides it.
    const written = new Set(members.map(({ key }) => String(key)));
    const overrides = [...changes.changed].filter(([key, change]) => !written.has(key) && !change.members);
    const added = [...changes.added, ...overrides.map(([key, { value }]) => ({ [key]: value }))];
    if (kept.size === 0 && added.length > 0) rewritten.set(0, added);
    for (const addition of kept.size > 0 ? added : []) {
      const before = predecessor(candidates, Object.keys(addition)[0] as string) as Member;
      remember(appended, kept.get(before) as number, () => []).push(addition);
    }
    const { keyStart: firstKey } = (members[0] as Member).span;
    const style = styleUnder(this.style, firstKey < 0 ? '' : this.layout.text.slice(firstKey, firstKey + 3));
    return { path, span, members, style, removed, rewritten, appended };
  }
}

function single(key: Key, value: unknown): object {
  return typeof key === 'number' ? [value] : { [key]: value };
}
