import type { HeaderLookup } from '../../../../functions/traffic/exchange.ts';

/** An object of a HAR. Tools leave out any field, or write null or another type. */
export type Fields = Readonly<Record<string, unknown>>;

const NONE: Fields = {};

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : NONE;
}

export function stringOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

export function numberOf(value: unknown): number {
  return typeof value === 'number' ? value : Number.parseFloat(stringOf(value));
}

/** Reads a size or a duration. Returns undefined if it is unknown, which HAR writes as -1. */
export function amount(value: unknown): number | undefined {
  const number = numberOf(value);
  return number >= 0 ? number : undefined;
}

/** Takes a list of names and values, or an object of them. */
export function headerLookup(headers: unknown): HeaderLookup | undefined {
  if (!isFields(headers)) return undefined;
  const list = Array.isArray(headers) ? headers : Object.entries(headers).map(([name, value]) => ({ name, value }));
  return (wanted) => {
    let joined: string | undefined;
    for (const header of list) {
      const name = header?.name;
      if (typeof name !== 'string' || name.length !== wanted.length || name.toLowerCase() !== wanted) continue;
      joined = joined === undefined ? textOf(header.value) : `${joined}, ${textOf(header.value)}`;
    }
    return joined;
  };
}

function textOf(value: unknown): string {
  // Chrome's protocol joins repeated headers with line breaks.
  if (typeof value === 'string') return (value.includes('\n') ? value.trim().replaceAll('\n', ', ') : value).trim();
  if (Array.isArray(value)) return value.flatMap((item) => (isFields(item) ? [] : textOf(item))).join(', ');
  return typeof value === 'number' ? String(value) : '';
}
