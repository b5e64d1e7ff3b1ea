import { printable } from '../../functions/text/wording.ts';

/** JSON leaves C1 controls and direction marks as they are; a terminal would act on them. */
export function toJson(value: unknown, indent?: string): string {
  const text = JSON.stringify(value, null, indent);
  return indent ? text.replace(/[^\n\t]+/g, printable) : printable(text);
}

/** A JSON array, an item a line, without ever holding it whole. */
export function* jsonArray<T>(items: Iterable<T>, shape: (item: T) => unknown): Iterable<string> {
  let separator = '[\n';
  for (const item of items) {
    yield separator + toJson(shape(item));
    separator = ',\n';
  }
  yield separator === '[\n' ? '[]' : '\n]';
}
