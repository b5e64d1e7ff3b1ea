// Myers' algorithm takes time in proportion to the square of the number of changed lines, and a fix can change
// thousands. So the texts are first cut at the lines that occur once in each, as in git's patience diff, and the
// library compares only the short pieces between them.
import type { StructuredPatchHunk } from 'diff';

const CONTEXT = 3;
/** A piece that differs in more lines than this is shown as replaced whole. */
const MOST_EDITS = 1000;

type Library = typeof import('diff');
type LinePair = readonly [oldIndex: number, newIndex: number];

/** A unified diff of one file, which `git apply` accepts. */
export async function unifiedDiff(name: string, before: string, after: string): Promise<string> {
  const library = await import('diff');
  const lines: string[] = [];
  compareLines(linesOf(before), linesOf(after), lines, library);
  const names = { oldFileName: `a/${name}`, newFileName: `b/${name}`, oldHeader: undefined, newHeader: undefined };
  return library.formatPatch({ ...names, hunks: hunksOf(lines) }, library.FILE_HEADERS_ONLY);
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Appends every line to `output`, prefixed with a space, a minus or a plus. */
function compareLines(before: string[], after: string[], output: string[], library: Library): void {
  const emit = (sign: string, lines: readonly string[]) => {
    for (const line of lines) output.push(sign + line);
  };
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const removed = before.slice(head, before.length - tail);
  const added = after.slice(head, after.length - tail);
  const isOneSided = removed.length === 0 || added.length === 0;
  const anchors = isOneSided ? [] : longestInOrder(uniquePairs(removed, added));

  emit(' ', before.slice(0, head));
  if (anchors.length > 0) {
    let [oldFrom, newFrom] = [0, 0];
    for (const [oldIndex, newIndex] of [...anchors, [removed.length, added.length] as const]) {
      if (oldIndex > oldFrom || newIndex > newFrom)
        compareLines(removed.slice(oldFrom, oldIndex), added.slice(newFrom, newIndex), output, library);
      emit(' ', removed.slice(oldIndex, oldIndex + 1));
      [oldFrom, newFrom] = [oldIndex + 1, newIndex + 1];
    }
  } else {
    const changes = isOneSided ? undefined : library.diffArrays(removed, added, { maxEditLength: MOST_EDITS });
    for (const change of changes ?? []) emit(change.added ? '+' : change.removed ? '-' : ' ', change.value);
    if (!changes) {
      emit('-', removed);
      emit('+', added);
    }
  }
  emit(' ', before.slice(before.length - tail));
}

/** The positions of the lines that occur exactly once in each text, in the order of the old one. */
function uniquePairs(before: readonly string[], after: readonly string[]): LinePair[] {
  const positions = (lines: readonly string[]) => {
    const found = new Map<string, number>();
    for (const [index, line] of lines.entries()) found.set(line, found.has(line) ? -1 : index);
    return found;
  };
  const inAfter = positions(after);
  return [...positions(before)]
    .map(([line, index]): LinePair => [index, inAfter.get(line) ?? -1])
    .filter((pair) => !pair.includes(-1));
}

/** Returns the longest subsequence of pairs whose order is the same in both texts. */
function longestInOrder(pairs: readonly LinePair[]): LinePair[] {
  type Chain = { readonly pair: LinePair; readonly previous: Chain | undefined };
  // For each length, the chain that ends earliest in the new text.
  const chains: Chain[] = [];
  for (const pair of pairs) {
    let [low, high] = [0, chains.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((chains[middle] as Chain).pair[1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    chains[low] = { pair, previous: chains[low - 1] };
  }
  const longest: LinePair[] = [];
  for (let chain = chains.at(-1); chain; chain = chain.previous) longest.push(chain.pair);
  return longest.reverse();
}

/** Groups the changed lines, with the unchanged lines around them. */
function hunksOf(lines: readonly string[]): StructuredPatchHunk[] {
  const isShown = new Uint8Array(lines.length);
  for (const [index, line] of lines.entries())
    if (line[0] !== ' ') isShown.fill(1, Math.max(0, index - CONTEXT), index + CONTEXT + 1);
  const hunks: StructuredPatchHunk[] = [];
  let [oldStart, newStart] = [1, 1];
  for (const [index, line] of lines.entries()) {
    const [inOld, inNew] = [Number(line[0] !== '+'), Number(line[0] !== '-')];
    if (isShown[index]) {
      if (!isShown[index - 1]) hunks.push({ oldStart, newStart, oldLines: 0, newLines: 0, lines: [] });
      const hunk = hunks.at(-1) as StructuredPatchHunk;
      hunk.oldLines += inOld;
      hunk.newLines += inNew;
      if (line.endsWith('\n')) hunk.lines.push(line.slice(0, -1));
      else hunk.lines.push(line, '\\ No newline at end of file');
    }
    oldStart += inOld;
    newStart += inNew;
  }
  return hunks;
}
