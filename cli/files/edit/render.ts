import { isMapping } from '../../../functions/document/node.ts';
import type { Span } from '../../../functions/document/outline.ts';
import { toJson } from '../json-text.ts';
import type { ParsedFile } from '../parse.ts';

/** How a file is written, so that new text looks like the old. */
export interface Style {
  readonly json: boolean;
  readonly newline: string;
  readonly indent: string;
  /** After a comma or colon; none in minified JSON. */
  readonly space: string;
  readonly statusQuote: string;
  readonly textQuote: string;
}

/** `neighbour` is a member of the collection that is added to. */
export function styleOf({ decoded: { text }, syntax }: ParsedFile, neighbour: Span | undefined): Style {
  const head = text.slice(0, 20_000);
  const json = syntax === 'json';
  const opening = neighbour && neighbour.keyStart >= 0 ? (text[neighbour.keyStart] as string) : '';
  return {
    json,
    newline: /\r\n|\n|\r/.exec(head)?.[0] ?? '\n',
    indent: (json ? /^[ \t]+(?=")/m.exec(head)?.[0] : /^\w[\w-]*:[ \t]*\r?\n( +)[\w"'/]/m.exec(head)?.[1]) ?? '  ',
    space: !json || /":\s/.test(head.slice(0, 40)) ? ' ' : '',
    statusQuote: /\d/.test(opening) ? '' : opening === '"' ? '"' : "'",
    textQuote: /\$ref: "/.test(head) ? '"' : "'",
  };
}

function scalar(value: unknown, style: Style, inFlow: boolean): string {
  const text = String(value);
  const quoted = toJson(text);
  if (style.json) return quoted;
  if (/^\d{3}$/.test(text)) return style.statusQuote + text + style.statusQuote;
  const isPlain =
    /^[\p{L}$][\p{L}\w .,;'()/-]*$/u.test(text) &&
    !/ $|^(?:true|false|null|yes|no|on|off|y|n)$/i.test(text) &&
    !(inFlow && text.includes(','));
  if (isPlain) return text;
  return style.textQuote === '"' || quoted !== `"${text}"` ? quoted : `'${text.replaceAll("'", "''")}'`;
}

/** Each line after a line break, so that it can follow the end of another. */
export function blockText(value: object, style: Style, margin: string): string {
  return blockLines(value, style)
    .map((line) => style.newline + margin + line)
    .join('');
}

function blockLines(value: object, style: Style): string[] {
  if (Array.isArray(value)) return value.map((element) => `- ${scalar(element, style, false)}`);
  return Object.entries(value).flatMap(([key, item]) => {
    const name = scalar(key, style, false);
    if (typeof item !== 'object') return `${name}: ${scalar(item, style, false)}`;
    return [`${name}:`, ...blockLines(item, style).map((line) => style.indent + line)];
  });
}

/** On one line, or with a `margin` on several. */
export function flowText(value: unknown, style: Style, margin?: string): string {
  if (!isMapping(value) && !Array.isArray(value)) return scalar(value, style, true);
  const inner = margin === undefined ? undefined : margin + style.indent;
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const items = Object.entries(value).map(
    ([key, item]) =>
      (Array.isArray(value) ? '' : `${scalar(key, style, true)}:${style.space}`) + flowText(item, style, inner),
  );
  if (margin === undefined) return `${open}${items.join(`,${style.space}`)}${close}`;
  return `${open}${items.map((item) => style.newline + inner + item).join(',')}${style.newline}${margin}${close}`;
}
