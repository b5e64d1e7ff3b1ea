// Writes Python literals.

/** mypy crashes on half of a surrogate pair in a `Literal` type or a deprecation message. */
export const LONE_SURROGATE = /\p{Cs}/gu;

/** Writes any JSON value. Undefined is written as None. */
export function literal(value: unknown): string {
  if (value === undefined || value === null) return 'None';
  if (typeof value === 'string') return `"${escaped(value)}"`;
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : `float("${value}")`;
  if (Array.isArray(value)) return list(value.map(literal));
  const members = Object.entries(value).map(([key, member]) => `${literal(key)}: ${literal(member)}`);
  return `{${members.join(', ')}}`;
}

/** The type that has only these strings. */
export function nameType(names: readonly string[]): string {
  return names.length === 0 ? 'NoReturn' : block('Literal[', [...new Set(names)].map(literal), ']');
}

export function tuple(items: readonly string[]): string {
  return `(${items.join(', ')}${items.length === 1 ? ',' : ''})`;
}

export function list(items: readonly (string | number)[]): string {
  return `[${items.join(', ')}]`;
}

/** Puts each item on its own lines between two brackets. */
export function block(open: string, items: readonly string[], close: string): string {
  const lines = items.map((item) => `\n    ${item.replaceAll('\n', '\n    ')},`);
  return `${open}${lines.join('')}${items.length > 0 ? '\n' : ''}${close}`;
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\t': '\\t' };

/** Escapes what would end a string literal or its line, and what a reader could not see. */
export function escaped(text: string): string {
  return text.replace(/(?! )["\\\p{Cc}\p{Cf}\p{Cs}\p{Co}\p{Z}]/gu, (character) => {
    const hex = (character.codePointAt(0) as number).toString(16);
    return SHORT_ESCAPES[character] ?? (hex.length > 4 ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`);
  });
}
