/** The least that V8 allocates for each of these, in bytes. A real contract takes several times their sum. */
const MEMBER = 16;
const COLLECTION = 56;
const OPERATION = 1024;

const KEY = /^(?:- )?["']?([^\s#"']+)["']?:(?: +(\S).*)?$/;
const METHOD = /^(?:get|put|post|patch|delete)$/;
const OPENS_TEXT = /(?:^|\s)[|>][\d+-]*(?:\s+#.*)?$/;

/**
 * Returns a lower bound on the heap that a YAML contract needs, by counting the keys of its block mappings. It stops
 * counting at `enough`. Returns 0 for any other text.
 */
export function leastHeapFor(text: string, enough: number): number {
  if (!/^["']?(?:openapi|swagger)["']?:/m.test(text)) return 0;
  let least = 0;
  let inPaths = false;
  let step = 0;
  /** Lines that are indented further belong to a value. */
  let valueAbove = Number.POSITIVE_INFINITY;
  let opener = { indent: Number.POSITIVE_INFINITY, cost: 0 };
  for (const [, { length: indent }, line] of text.matchAll(/^( *)(\S.*)/gm) as Iterable<[string, string, string]>) {
    if (least > enough) break;
    if (indent > valueAbove) continue;
    const [, key, value] = KEY.exec(line) ?? [];
    const isValue = key === undefined ? OPENS_TEXT.test(line) || /^(?:- )?["']/.test(line) : value !== undefined;
    valueAbove = isValue ? indent : Number.POSITIVE_INFINITY;
    if (key === undefined) continue;
    if (indent === 0) inPaths = key === 'paths';
    least += MEMBER + (indent > opener.indent ? opener.cost : 0);
    if (indent > 0) step ||= indent;
    const isOperation = inPaths && indent === 2 * step && METHOD.test(key);
    opener = { indent, cost: COLLECTION + (isOperation ? OPERATION : 0) };
  }
  return least;
}
