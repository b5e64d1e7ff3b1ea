const LONGEST_NAME = 120;
const NEIGHBOURS = 20;

/** The candidate that `name` most likely stands for: a slip of a few letters, else the one with the most words in common. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const bound = Math.max(2, Math.floor(name.length / 5));
  const words = new Set(name.split(/[_-]/));
  let best: { candidate: string; score: number } | undefined;
  for (const candidate of candidates) {
    const edits = distance(name, candidate, bound);
    const others = candidate.split(/[_-]/);
    const overlap = (2 * others.filter((word) => words.has(word)).length) / (words.size + others.length);
    const score = edits <= bound ? 2 + bound - edits : overlap;
    if (score <= 0.5) continue;
    if (!best || score > best.score || (score === best.score && candidate < best.candidate))
      best = { candidate, score };
  }
  return best?.candidate;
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

/** Levenshtein distance; past `bound` it stops, and the result is only some larger number. */
function distance(left: string, right: string, bound: number): number {
  if (Math.abs(left.length - right.length) > bound) return bound + 1;
  const row = new Uint16Array(right.length + 1);
  for (let column = 0; column <= right.length; column++) row[column] = column;
  for (let line = 1; line <= left.length; line++) {
    let diagonal = line - 1;
    let before = line;
    let least = line;
    for (let column = 1; column <= right.length; column++) {
      const above = row[column] as number;
      const change = left.charCodeAt(line - 1) === right.charCodeAt(column - 1) ? 0 : 1;
      before = Math.min(above + 1, before + 1, diagonal + change);
      row[column] = before;
      diagonal = above;
      if (before < least) least = before;
    }
    if (least > bound) return bound + 1;
  }
  return row[right.length] as number;
}

/** ` Did you mean X?`, or nothing. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const found = nearest(name, candidates);
  return found === undefined ? '' : ` Did you mean ${found}?`;
}
