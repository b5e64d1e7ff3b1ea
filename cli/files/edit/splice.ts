import type { Key, Mapping, Path } from '../../../functions/document/node.ts';
import type { Span } from '../../../functions/document/outline.ts';
import type { ParsedFile } from '../parse.ts';
import { blockText, flowText, type Style, styleOf } from './render.ts';

/** At `path`: more members for a mapping, more elements for a list, or new text for a string. */
export interface Patch {
  readonly path: Path;
  readonly value: unknown;
}

export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

type Member = { key: Key; span: Span };

const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });

/** The changes to a file's text that make one patch, in the manner of the text around it. */
export function splicesFor(file: ParsedFile, { path, value }: Patch): Splice[] {
  const {
    outline,
    decoded: { text },
  } = file;
  const trail = outline.trail(path);
  const span = outline.span(trail.at(-1) as number);
  if (typeof value === 'string') {
    const quote = /["']/.test(text[span.start] as string) ? 1 : 0;
    return [{ start: span.start + quote, end: span.end - quote, text: value }];
  }

  const members = outline.members(span.entry);
  const style = styleOf(file, members[0]?.span);
  const isFlow = ({ start }: Span) => /[{[]/.test(text[start] ?? '');
  if (members.length === 0) {
    const parent = outline.span(trail.at(-2) ?? 0);
    return span.keyStart >= 0 && !isFlow(parent)
      ? fillBlock(file, span, value, style)
      : fillFlow(file, span, value, style);
  }
  const additions = Array.isArray(value)
    ? value.map((element) => [element])
    : Object.entries(value as Mapping).map(([key, item]) => ({ [key]: item }));
  return additions.map((addition) => {
    const before = predecessor(members, Object.keys(addition)[0] as string);
    return isFlow(span)
      ? addToFlow(file, span, members, before, addition, style)
      : addToBlock(file, span, members, before, addition, style);
  });
}

/** A status goes in its order, and `headers` or `required` where people write them. Anything else goes last. */
function predecessor(members: readonly Member[], key: string): Span {
  const anchor = key === 'headers' ? 'description' : key === 'required' ? 'type' : undefined;
  const isStatus = (name: Key) => typeof name === 'string' && /^\d{3}$/.test(name);
  const fitting = members.filter(
    (other) => other.key === anchor || (isStatus(key) && isStatus(other.key) && other.key < key),
  );
  return ((fitting.at(-1) ?? members.at(-1)) as Member).span;
}

function column({ lines }: ParsedFile, offset: number): number {
  return lines.position(offset).character;
}

/** The end of the line on which a value's last character stands, so that a comment there stays with it. */
function endOfLine(file: ParsedFile, { end }: Span): number {
  let last = end - 1;
  while (/\s/.test(file.decoded.text[last] as string)) last--;
  return file.lines.end(file.lines.position(last).line);
}

function addToBlock(
  file: ParsedFile,
  span: Span,
  members: readonly Member[],
  before: Span,
  addition: object,
  style: Style,
): Splice {
  const { keyStart } = (members[0] as Member).span;
  const margin = ' '.repeat(column(file, keyStart < 0 ? span.start : keyStart));
  return insertion(endOfLine(file, before), blockText(addition, style, margin));
}

/** `headers:` or `headers: {}` in a block becomes a block. */
function fillBlock(file: ParsedFile, span: Span, value: unknown, style: Style): Splice[] {
  const margin = ' '.repeat(column(file, span.keyStart)) + style.indent;
  const lines = insertion(endOfLine(file, span), blockText(value as object, style, margin));
  return span.end > span.start
    ? [{ start: file.decoded.text.indexOf(':', span.keyEnd) + 1, end: span.end, text: '' }, lines]
    : [lines];
}

/** The white space before a member, if it starts its line. */
function marginOf(file: ParsedFile, { keyStart, start }: Span): string | undefined {
  const from = keyStart < 0 ? start : keyStart;
  const width = column(file, from);
  const margin = width > 400 ? undefined : file.decoded.text.slice(from - width, from);
  return margin?.trim() === '' ? margin : undefined;
}

function addToFlow(
  file: ParsedFile,
  span: Span,
  members: readonly Member[],
  before: Span,
  addition: object,
  style: Style,
): Splice {
  const margin =
    file.lines.position(span.start).line === file.lines.position(span.end).line
      ? undefined
      : marginOf(file, (members[0] as Member).span);
  // The addition is written as a collection of one, and its brackets are taken off.
  if (margin === undefined)
    return insertion(before.end, `,${style.space}${flowText(addition, style).slice(1, -1).trim()}`);
  const inner = flowText(addition, style, '')
    .slice(1, -1)
    .trim()
    .replaceAll(style.newline + style.indent, style.newline + margin);
  return insertion(before.end, `,${style.newline}${margin}${inner}`);
}

function fillFlow(file: ParsedFile, span: Span, value: unknown, style: Style): Splice[] {
  const margin = marginOf(file, span);
  return [{ start: span.start, end: span.end, text: flowText(value, style, margin) }];
}
