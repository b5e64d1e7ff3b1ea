import { joined, type Splice } from '../../../files/edit/splice.ts';

/**
 * The cost of a diff is quadratic in the changed lines. Above this many, one splice covers the whole changed region.
 */
const MAX_CHANGED_LINES = 4000;

/** Small splices that turn one text into the other, so that an editor keeps its cursor, folds and marks. */
export async function splicesBetween(before: string, after: string): Promise<Splice[]> {
  const { diffArrays } = await import('diff');
  const parts = diffArrays(linesOf(before), linesOf(after), { maxEditLength: MAX_CHANGED_LINES });
  const splices: Splice[] = parts ? [] : [{ start: 0, end: before.length, text: after }];
  let start = 0;
  for (const { added, removed, value } of parts ?? []) {
    const text = value.join('');
    const end = added ? start : start + text.length;
    if (added || removed) splices.push({ start, end, text: added ? text : '' });
    start = end;
  }
  return joined(splices).map((splice) => trimmed(splice, before));
}

function linesOf(text: string): string[] {
  return text.split(/(?<=\n|\r(?!\n))/);
}

/** Shrinks a splice by dropping its unchanged start and end, without splitting a CRLF or a surrogate pair. */
function trimmed({ start, end, text }: Splice, before: string): Splice {
  const isInside = (at: number) => /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(before.slice(at - 1, at + 1));
  const most = Math.min(end - start, text.length);
  let [head, tail] = [0, 0];
  while (head < most && before[start + head] === text[head]) head++;
  if (head > 0 && isInside(start + head)) head--;
  while (head + tail < most && before[end - 1 - tail] === text.at(-1 - tail)) tail++;
  if (tail > 0 && isInside(end - tail)) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
