import { printable } from '../../functions/text/wording.ts';

/** Like `JSON.stringify`, but also escapes C1 control characters and direction marks, which a terminal would act on. */
export function toJson(value: unknown, indent?: string): string {
  const text = JSON.stringify(value, null, indent);
  // `JSON.stringify` has escaped the ASCII controls in strings, and the line breaks of the layout must stay.
  return indent ? text.replace(/[\x7f-\uffff]+/g, printable) : printable(text);
}

/** Streams a JSON array with one item per line. */
export function jsonArray<T>(items: Iterable<T>, shape: (item: T) => unknown): Iterable<string> {
  return jsonArrayOf(items, (item) => toJson(shape(item)));
}

/** Like `jsonArray`, for a caller that writes the JSON of each item itself. */
export function* jsonArrayOf<T>(items: Iterable<T>, write: (item: T) => string): Iterable<string> {
  let separator = '[\n';
  for (const item of items) {
    yield separator + write(item);
    separator = ',\n';
  }
  yield separator === '[\n' ? '[]' : '\n]';
}

/** The same as `toJson`, but much faster for a string of plain ASCII, which needs no escapes. */
export function jsonString(text: string): string {
  return /[^ !#-[\]-~]/.test(text) ? toJson(text) : `"${text}"`;
}

/** Returns undefined for text that is not JSON. */
export function tryJson(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
