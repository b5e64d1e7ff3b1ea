const LONGEST_NAME = 120;
const NEIGHBOURS = 20;
const MAX_TYPOS = 3;
const NONE = Number.POSITIVE_INFINITY;

const wordsOf = (name: string) => name.toUpperCase().split(/[_/:.#-]/);

/**
 * Returns the candidate that `name` is most likely a typo of. Sharing words is not enough, because many names end in
 * NOT_FOUND or the like.
 */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const words = wordsOf(name);
  let best: { candidate: string; typos: number } | undefined;
  for (const candidate of candidates) {
    const typos = typosBetween(words, wordsOf(candidate));
    if (typos > MAX_TYPOS) continue;
    if (!best || typos < best.typos || (typos === best.typos && candidate < best.candidate))
      best = { candidate, typos };
  }
  return best?.candidate;
}

/**
 * Counts the typos between two names. Only the words that differ are compared, so a long shared prefix does not make
 * different names look close.
 */
function typosBetween(left: string[], right: string[]): number {
  const fewest = Math.min(left.length, right.length);
  let [start, end] = [0, 0];
  while (start < fewest && left[start] === right[start]) start++;
  while (start + end < fewest && left[left.length - 1 - end] === right[right.length - 1 - end]) end++;
  const [ours, theirs] = [left.slice(start, left.length - end), right.slice(start, right.length - end)];

  if (ours.length + theirs.length === 1) {
    // An extra or missing word counts as a typo only in a long name, and never if it is NO, NOT or NON.
    return fewest >= 4 && !/^NO[TN]?$/.test(ours[0] ?? theirs[0] ?? '') ? MAX_TYPOS : NONE;
  }
  if (ours.length !== theirs.length) return 1 + typosInWord(ours.join(''), theirs.join(''));
  const isReordered =
    ours.length > 1 && ours.every((word) => theirs.includes(word)) && theirs.every((word) => ours.includes(word));
  if (isReordered) return 2;
  // A misplaced separator, as in NOTF_OUND, is one typo.
  if (ours.length > 1 && ours.join('') === theirs.join('')) return 1;
  return ours.reduce((sum, word, index) => sum + typosInWord(word, theirs[index] as string), 0);
}

function typosInWord(left: string, right: string): number {
  if (left === right) return 0;
  const longest = Math.max(left.length, right.length);
  // The limits are strict, because ID and IP, INTERNAL and EXTERNAL, or ACTIVE and INACTIVE are different words.
  if (longest < 3) return left === [...right].reverse().join('') ? 1 : NONE;
  const bound = longest >= 8 && left[0] === right[0] ? 2 : 1;
  const edits = distance(left, right, bound);
  return edits <= bound ? edits : NONE;
}

/**
 * `nearest` for many names. In a long list it tries only those that start or end most like the name, since comparing
 * every pair would take the product of the two counts.
 */
export function nearestAmong(candidates: readonly string[]): (name: string) => string | undefined {
  if (candidates.length <= 4 * NEIGHBOURS) return (name) => nearest(name, candidates);
  const backwards = (text: string) => [...text].reverse().join('');
  const [byStart, byEnd] = [[...candidates].sort(), candidates.map(backwards).sort()];
  return (name) => nearest(name, [...neighbours(byStart, name), ...neighbours(byEnd, backwards(name)).map(backwards)]);
}

function neighbours(sorted: readonly string[], name: string): string[] {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as string) < name) low = middle + 1;
    else high = middle;
  }
  return sorted.slice(Math.max(0, low - NEIGHBOURS), low + NEIGHBOURS);
}

/**
 * Returns the edit distance: letters added, dropped, changed or swapped. Above `bound`, it returns some larger number
 * instead of the exact one.
 */
function distance(left: string, right: string, bound: number): number {
  if (Math.abs(left.length - right.length) > bound) return bound + 1;
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  if (same === left.length || same === right.length) return Math.abs(left.length - right.length);
  if (bound === 0) return 1;
  const after = (ours: number, theirs: number) =>
    distance(left.slice(same + ours), right.slice(same + theirs), bound - 1);
  const isSwap = left[same] === right[same + 1] && left[same + 1] === right[same];
  return 1 + Math.min(after(1, 1), after(1, 0), after(0, 1), isSwap ? after(2, 2) : NONE);
}

/** ` Did you mean X?`, or nothing. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  return didYouMean(nearest(name, candidates));
}

export function didYouMean(found: string | undefined): string {
  return found === undefined ? '' : ` Did you mean ${found}?`;
}
