// Writes new values as YAML or JSON in the style of the file being edited, so that a fix matches the text around it.
import { decode, encode } from '../encoding.ts';
import { toJson } from '../json-text.ts';
import { literalText } from './literal.ts';
import type { Style } from './style.ts';

/** YAML's limit for a key that has no `?` before it. */
const LONGEST_KEY = 1024;

export function hasItems(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0;
}

/**
 * Writes a double-quoted string on one line, so that a following comment or blank line cannot become part of it.
 * Characters that the file's encoding lacks are escaped.
 */
function doubleQuoted(text: string, { decoded }: Style): string {
  if (!/[^ !#-[\]-~]/.test(text)) return `"${text}"`;
  const fits = (char: string) =>
    decoded.charset === 'windows-1252'
      ? decode(encode(char, decoded), decoded.charset).text === char
      : char !== '\ufeff';
  return toJson(text).replace(/[\x80-\uffff]/g, (char) =>
    fits(char) ? char : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function quoted(text: string, quote: string, style: Style): string {
  const escaped = doubleQuoted(text, style);
  return style.json || quote === '"' || escaped !== `"${text}"` ? escaped : `'${text.replaceAll("'", "''")}'`;
}

function scalar(value: unknown, style: Style, inFlow: boolean): string {
  if (typeof value !== 'string') return JSON.stringify(value);
  const numberText = literalText(value);
  if (numberText !== undefined) return numberText;
  const isPlain =
    !style.json &&
    /^[\p{L}$][\p{L}\w .,;'()/+-]*$/u.test(value) &&
    !/ $|^(?:true|false|null|yes|no|on|off|y|n)$/i.test(value) &&
    !(inFlow && value.includes(',')) &&
    doubleQuoted(value, style) === `"${value}"`;
  return isPlain ? value : quoted(value, style.textQuote, style);
}

/** Writes a string with the same quotes as the value that it replaces, whose first character is `opening`. */
export function scalarLike(opening: string, text: string, style: Style, inFlow: boolean): string {
  return /["']/.test(opening) ? quoted(text, opening, style) : scalar(text, style, inFlow);
}

/** Writes a key. A status such as 404 gets the quotes that the file uses for statuses. */
function keyText(key: string, style: Style, inFlow: boolean): string {
  if (style.json || !/^[1-9]\d\d$/.test(key)) return scalar(key, style, inFlow);
  return style.statusQuote + key + style.statusQuote;
}

/**
 * Writes a value as block YAML, indented by `margin`. Each line starts with a line break, so the text can be inserted
 * at the end of a line. With `isNested`, it is indented as the value of a key at `margin`.
 */
export function blockText(value: object, style: Style, margin: string, isNested = false): string {
  const list = isNested ? value : Object.values(value)[0];
  // A lone list of strings, such as `required`, is always indented, to match what release 0.1.0 wrote.
  const isStringList = Array.isArray(list) && list.every((element) => typeof element === 'string');
  const blockStyle = isStringList ? { ...style, listIndent: style.indent } : style;
  const start = style.newline + margin + (isNested ? indentOf(value, blockStyle) : '');
  return blockMembers(value, blockStyle, start, start);
}

function indentOf(value: object, style: Style): string {
  return Array.isArray(value) ? style.listIndent : style.indent;
}

/** Writes a collection's members. `first` goes before the first line, and `rest` before each of the others. */
function blockMembers(value: object, style: Style, first: string, rest: string): string {
  const isList = Array.isArray(value);
  const members = Object.entries(value).map(([key, item], index) => {
    const start = index === 0 ? first : rest;
    if (isList) {
      if (!hasItems(item)) return `${start}- ${scalar(item, style, false)}`;
      return blockMembers(item, style, start + style.dash, rest + ' '.repeat(style.dash.length));
    }
    const name = keyText(key, style, false);
    const label = name.length < LONGEST_KEY ? `${start}${name}:` : `${start}? ${name}${rest}:`;
    if (!hasItems(item)) return `${label} ${scalar(item, style, false)}`;
    const inner = rest + indentOf(item, style);
    return label + blockMembers(item, style, inner, inner);
  });
  return members.join('');
}

/** Writes a value in brackets: on one line, or on several lines if a `margin` is given. */
export function flowText(value: unknown, style: Style, margin?: string): string {
  if (!hasItems(value)) return scalar(value, style, true);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  if (margin === undefined) return `${open}${flowMembers(value, style)}${close}`;
  const inner = margin + style.indent;
  return `${open}${style.newline}${inner}${flowMembers(value, style, inner)}${style.newline}${margin}${close}`;
}

/**
 * Writes a collection's members without the brackets. If `margin` is given, each goes on its own line at that indent.
 */
export function flowMembers(collection: object, style: Style, margin?: string): string {
  const label = (key: string) => (Array.isArray(collection) ? '' : `${keyText(key, style, true)}:${style.space}`);
  return Object.entries(collection)
    .map(([key, item]) => label(key) + flowText(item, style, margin))
    .join(margin === undefined ? `,${style.space}` : `,${style.newline}${margin}`);
}
