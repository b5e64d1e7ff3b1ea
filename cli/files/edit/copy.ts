import { child, isMapping, type Node, pathOf } from '../../../functions/document/node.ts';
import type { ParsedFile } from '../parse.ts';
import { literalText, numberLiteral } from './literal.ts';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/**
 * Returns a node of `file` as a value for a patch, with each number as it is written. Returns undefined if a copy would
 * differ from the original: if it holds a YAML tag, or if it goes to a JSON file and holds a number such as `.inf`.
 */
export function exactCopy(node: Node, file: ParsedFile, syntax = file.syntax): unknown {
  const { value } = node;
  const path = pathOf(node);
  const entry = file.outline.trail(path)[path.length];
  if (entry === undefined || hasTag(file, entry) || literalText(value) !== undefined) return undefined;
  if (typeof value === 'number') {
    const { start, end } = file.outline.span(entry);
    const text = file.decoded.text.slice(start, end);
    if (text === JSON.stringify(value)) return value;
    return syntax === 'yaml' || JSON_NUMBER.test(text) ? numberLiteral(text) : undefined;
  }
  if (typeof value !== 'object' || value === null) return value;
  const members = Object.keys(value).map((key) => {
    const item = child(node, isMapping(value) ? key : Number(key));
    return [key, item && exactCopy(item, file, syntax)] as const;
  });
  if (members.some(([, item]) => item === undefined)) return undefined;
  return isMapping(value) ? Object.fromEntries(members) : members.map(([, item]) => item);
}

/** The outline starts a value after its tag, so the tag is in the gap before the value. `!!str` changes nothing. */
function hasTag({ syntax, outline, decoded: { text } }: ParsedFile, entry: number): boolean {
  if (syntax === 'json') return false;
  const { keyEnd, start, end } = outline.span(entry);
  const previous = entry > 0 ? outline.span(entry - 1) : { start: 0, end: 0 };
  const from = keyEnd >= 0 ? keyEnd : previous.end > start ? previous.start : previous.end;
  // An empty value has no text, so its tag comes after the offset in the outline.
  const gap = start === end ? (/^[\s:,-]*\S*/.exec(text.slice(from, from + 200))?.[0] ?? '') : text.slice(from, start);
  return /(?:^|[\s[,])!(?!!str\s)/.test(gap.replace(/(?:^|\s)#.*/g, ''));
}
