import { printable } from '../../functions/text/wording.ts';

/** Like `JSON.stringify`, but also escapes C1 control characters and direction marks, which a terminal would act on. */
export function toJson(value: unknown, indent?: string): string {
  const text = JSON.stringify(value, null, indent);
  return indent ? text.replace(/[^\n\t]+/g, printable) : printable(text);
}

/** Streams a JSON array with one item per line. */
export function* jsonArray<T>(items: Iterable<T>, shape: (item: T) => unknown): Iterable<string> {
  let separator = '[\n';
  for (const item of items) {
    yield separator + toJson(shape(item));
    separator = ',\n';
  }
  yield separator === '[\n' ? '[]' : '\n]';
}
