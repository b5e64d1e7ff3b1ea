// Moves a value's text inside a new value that contains it, so that its comments and layout stay.
import type { Path } from '../../../functions/document/node.ts';
import type { Span } from '../../../functions/document/outline.ts';
import type { Layout } from './layout.ts';
import { parsesAs } from './literal.ts';
import { blockText, flowText, hasItems } from './render.ts';
import type { Splice } from './splice.ts';
import type { Style } from './style.ts';

const MARK = 'TheOldValueGoesHere';
const MAX_DEPTH = 2;

/** Returns the path to a copy of the collection `old` inside `value`, if there is one near the top. */
export function pathToCopy(value: unknown, old: unknown, depth = MAX_DEPTH): Path | undefined {
  if (!hasItems(value) || !hasItems(old) || depth === 0) return undefined;
  for (const [key, item] of Object.entries(value)) {
    const rest = parsesAs(old, item) ? [] : pathToCopy(item, old, depth - 1);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

function withMark(value: unknown, [step, ...rest]: Path): unknown {
  if (step === undefined) return MARK;
  const entries = Object.entries(value as object).map(([key, item]) => [
    key,
    key === step ? withMark(item, rest) : item,
  ]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** Replaces the value at `span`, which has a key, with `value`. The old value's text goes to `path` inside it. */
export function wrapSplice(
  layout: Layout,
  span: Span,
  value: unknown,
  path: Path,
  style: Style,
  inFlow: boolean,
): Splice {
  const { text } = layout;
  const marked = withMark(value, path) as object;
  const keyColumn = layout.column(span.keyStart);
  const rendered = inFlow
    ? flowText(marked, style, layout.marginOf(span))
    : blockText(marked, style, ' '.repeat(keyColumn), true);
  const [before = '', after = ''] = rendered.split(style.json ? `"${MARK}"` : MARK);
  const lastLine = before.slice(before.lastIndexOf('\n') + 1);
  const margin = /^[ \t]*/.exec(lastLine)?.[0] ?? '';
  const end = inFlow ? span.end : layout.lineEnd(layout.line(layout.back(span.end) - 1));
  const old = (indent: string) => text.slice(span.start, end).replace(/\n(?=[^\r\n])/g, `\n${indent}`);
  if (inFlow)
    return { start: span.start, end, text: before + old(margin.slice(layout.marginOf(span)?.length)) + after };

  const start = layout.startsLine(span.start) ? layout.lineEnd(layout.line(span.start) - 1) : layout.back(span.start);
  if (/[{[]/.test(text[span.start] as string))
    return { start, end, text: before + old(margin.slice(keyColumn)) + after };
  const opening = /-\s+$/.test(lastLine) ? before : before.trimEnd() + style.newline + margin + style.indent;
  const shift = opening.length - opening.lastIndexOf('\n') - 1 - layout.column(span.start);
  return { start, end, text: opening + old(' '.repeat(Math.max(0, shift))) + after };
}
