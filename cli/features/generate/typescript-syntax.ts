// Writes text and data as TypeScript source.
import { isMapping } from '../../../functions/document/node.ts';

export const list = (items: readonly (string | number)[]) => `[${items.join(', ')}]`;
export const block = (lines: readonly string[]) => (lines.length > 0 ? `{\n${lines.join('\n')}\n}` : '{}');
export const key = (name: string) => (/^[A-Za-z]\w*$/.test(name) ? name : quote(name));

/** Control characters, invisible ones such as bidirectional marks, lone surrogates and line separators. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

export function quote(text: string): string {
  const escaped = text
    .replace(/[\\']/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return `'${escaped}'`;
}

/** Makes one line that cannot end its comment, nor start a JSDoc tag or a compiler directive. */
export function commentText(text: string): string {
  return text.replace(UNPRINTABLE, ' ').replace(/\s+/g, ' ').replaceAll('*/', '*\\/').replaceAll('@', '&#64;').trim();
}

/** Writes a JSON value on one line, without the members that are undefined. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return list(value.map(literal));
  if (!isMapping(value)) return String(value);
  const members = membersOf(value);
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}

/** Writes an object with one member on each line, as an element of a table. */
export const row = (value: object) =>
  `{\n${membersOf(value)
    .map((member) => `    ${member},\n`)
    .join('')}  }`;

/** In an object literal, `__proto__` sets the prototype unless it is a computed key. */
export const literalKey = (name: string) => (name === '__proto__' ? `[${quote(name)}]` : key(name));

const membersOf = (value: object) =>
  Object.entries(value).flatMap(([name, member]) =>
    member === undefined ? [] : `${literalKey(name)}: ${literal(member)}`,
  );
