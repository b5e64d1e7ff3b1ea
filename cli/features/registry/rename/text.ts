// Replaces names in the text of a file. A patch cannot do that for a key or for a part of a string without rewriting it.
import { child, isMapping, member, type Node, pathOf, rootOf, textOf } from '../../../../functions/document/node.ts';
import { remember } from '../../../../functions/remember.ts';
import { parsesAs } from '../../../files/edit/literal.ts';
import { scalarLike } from '../../../files/edit/render.ts';
import { type Splice, spliced } from '../../../files/edit/splice.ts';
import { styleOf } from '../../../files/edit/style.ts';
import { decode, encode } from '../../../files/encoding.ts';
import { ParsedFile, parse } from '../../../files/parse.ts';
import type { Use } from './uses.ts';

export function offsetsOf(name: string, text: string): number[] {
  const offsets = [];
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) offsets.push(at);
  return offsets;
}

/** Returns where the name starts in the file's text, or undefined if it is written with escapes or on several lines. */
export function offsetOf({ at, part }: Use, name: string, { outline, decoded }: ParsedFile): number | undefined {
  const span = outline.closest(pathOf(at));
  const [start, end] = part === 'key' ? [span.keyStart, span.keyEnd] : [span.start, span.end];
  const value = part === 'key' ? name : textOf(at.value);
  const inValue = offsetsOf(name, value);
  const inText = offsetsOf(name, decoded.text.slice(start, end));
  const offset = inText[inValue.indexOf(typeof part === 'number' ? part : 0)];
  return offset === undefined || inText.length !== inValue.length ? undefined : start + offset;
}

/** Returns the file with these uses renamed, or undefined if it would not parse to exactly the intended data. */
export function withRenamed(file: ParsedFile, uses: readonly Use[], old: string, name: string): ParsedFile | undefined {
  if (uses.length === 0) return file;
  const { decoded, source, outline } = file;
  const intended = renamedData(file, uses, old, name);
  const splicesOf = (mayQuote: boolean) =>
    uses.map((use): Splice => {
      const { at, part } = use;
      const span = outline.closest(pathOf(at));
      const [start, end] = part === 'key' ? [span.keyStart, span.keyEnd] : [span.start, span.end];
      const offset = offsetOf(use, old, file);
      if (typeof part === 'number' || (offset !== undefined && !mayQuote))
        return { start: offset as number, end: (offset as number) + old.length, text: name };
      const isNumber = part === 'value' && typeof renamedValue(at.value, name) === 'number';
      return {
        start,
        end,
        text: isNumber ? name : scalarLike(decoded.text[start] as string, name, styleOf(file), true),
      };
    });
  for (const mayQuote of [false, true]) {
    const splices = [...new Map(splicesOf(mayQuote).map((splice) => [splice.start, splice])).values()];
    const text = spliced(
      decoded.text,
      splices.sort((left, right) => left.start - right.start),
    );
    const reread = parse(source.uri, decode(encode(text, decoded), decoded.charset));
    if (reread instanceof ParsedFile && parsesAs(reread.source.data, intended)) return reread;
  }
  return undefined;
}

function renamedValue(old: unknown, name: string): string | number {
  return typeof old === 'number' && String(Number(name)) === name ? Number(name) : name;
}

/** Builds the data that the file should have afterwards. A YAML alias changes along with its anchor. */
function renamedData({ source, outline }: ParsedFile, uses: readonly Use[], old: string, name: string): unknown {
  const byEntry = new Map<number, Set<Use['part']>>();
  const entryOf = (node: Node) => outline.closest(pathOf(node)).entry;
  for (const { at, part } of uses) remember(byEntry, entryOf(at), () => new Set()).add(part);
  const holders = new Set<unknown>();
  for (const { at } of uses) {
    let holder = source.data;
    for (const key of pathOf(at)) {
      holders.add(holder);
      holder = member(holder, key);
    }
  }
  const copies = new Map<unknown, unknown>();
  const copy = (node: Node): unknown => {
    const { value } = node;
    // Without aliases, only the collections on the way to a use can change.
    if (typeof value === 'object' && !source.borrowed && !holders.has(value)) return value;
    if (Array.isArray(value))
      return remember(copies, value, () => value.map((_, index) => copy(child(node, index) as Node)));
    if (isMapping(value))
      return remember(copies, value, () => Object.fromEntries(Object.keys(value).map((key) => copyMember(node, key))));
    const parts = textOf(value).includes(old) ? [...(byEntry.get(entryOf(node)) ?? [])] : [];
    if (parts.includes('value')) return renamedValue(value, name);
    const offsets = parts.filter((part) => typeof part === 'number').sort((left, right) => left - right);
    const splices = offsets.map((start) => ({ start, end: start + old.length, text: name }));
    return splices.length > 0 ? spliced(value as string, splices) : value;
  };
  const copyMember = (parent: Node, key: string) => {
    const node = child(parent, key) as Node;
    const isRenamed =
      key === old && [node, { ...node, parent, key }].some((at) => byEntry.get(entryOf(at))?.has('key'));
    return [isRenamed ? name : key, copy(node)];
  };
  return copy(rootOf(source));
}
