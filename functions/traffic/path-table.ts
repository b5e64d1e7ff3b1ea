import { addRoute, createRouter, findRoute } from 'rou3';
import { ANY_SEGMENTS, GREEDY, PARAMETER, rankOf } from './segments.ts';
import { canonical } from './url.ts';

/** The table uses this method if a path does not have the requested one. */
export const EVERY_METHOD = '';
const NO_PARAMS = { params: false } as const;

interface Entry<T> {
  readonly data: T;
  readonly rank: string;
}

/** A route with a wildcard before its end. It has a test for each segment, and undefined for a wildcard. */
interface Glob<T> extends Entry<T> {
  readonly method: string;
  readonly tests: readonly (RegExp | undefined)[];
}

/** Maps routes to values. Paths must be encoded with `canonical`, so that the router sees no special characters. */
export class PathTable<T> {
  readonly #router = createRouter<Entry<T>>();
  readonly #globs: Glob<T>[] = [];
  readonly #ignoreCase: boolean;

  constructor(ignoreCase: boolean) {
    this.#ignoreCase = ignoreCase;
  }

  /** Returns the route's pattern for rou3, which is equal for routes that match the same paths. */
  patternOf(segments: readonly string[]): string {
    const patterns = segments.map((segment, index) => {
      if (segment === ANY_SEGMENTS) return '**';
      if (GREEDY.test(segment)) return '**:rest';
      // The router would resolve or reject `.` and `..`. No client sends them, so they can match nothing.
      if (/^\.\.?$/.test(canonical(segment))) return '%00';
      // The backslash ends the parameter's name.
      const after = (text: string, place: number) => `:p${index}_${place}${text.replace(/^\w/, '\\$&')}`;
      return this.#textsOf(segment)
        .map((text, place) => (place === 0 ? text : after(text, place)))
        .join('');
    });
    return `/${patterns.join('/')}`;
  }

  add(method: string, segments: readonly string[], data: T): void {
    const rank = segments.map(rankOf).join('');
    if (!rank.slice(0, -1).includes('0')) {
      addRoute(this.#router, method, this.patternOf(segments), { data, rank });
      return;
    }
    const tests = segments.flatMap((segment) => {
      if (segment === ANY_SEGMENTS) return [undefined];
      if (GREEDY.test(segment)) return [/./, undefined];
      return [new RegExp(`^${this.#textsOf(segment).join('\0').replaceAll('.', '\\.').replaceAll('\0', '.+')}$`)];
    });
    // Without its `**`, the route `/**/{name}:cancel` ranks above `/{name}`.
    this.#globs.push({
      method,
      tests,
      data,
      rank: segments
        .filter((one) => one !== ANY_SEGMENTS)
        .map(rankOf)
        .join(''),
    });
  }

  /** Returns the value of the most literal matching route that has this method. */
  find(method: string, recorded: string): T | undefined {
    const path = this.#ignoreCase ? lowerCase(recorded) : recorded;
    let best = findRoute(this.#router, method, path, NO_PARAMS)?.data;
    if (this.#globs.length === 0) return best?.data;
    const segments = path.replace(/\/$/, '').split('/').slice(1);
    for (const glob of this.#globs) {
      const isCandidate = glob.method === method || glob.method === EVERY_METHOD;
      if (!isCandidate || (best && glob.rank < best.rank)) continue;
      if ((glob.rank !== best?.rank || isBetterTie(glob, best)) && matches(glob.tests, segments)) best = glob;
    }
    return best?.data;
  }

  #textsOf(segment: string): string[] {
    const texts = segment.split(PARAMETER).map(canonical);
    return this.#ignoreCase ? texts.map(lowerCase) : texts;
  }
}

/** Between equally literal routes, one with the request's own method wins over one for every method. */
function isBetterTie<T>(glob: Glob<T>, best: Entry<T> | Glob<T>): boolean {
  return glob.method !== EVERY_METHOD && 'method' in best && best.method === EVERY_METHOD;
}

/** It backtracks only to the latest wildcard, so several wildcards do not make it slow. */
function matches(tests: Glob<unknown>['tests'], segments: readonly string[]): boolean {
  let [test, at, wildcard, resume] = [0, 0, -1, 0];
  while (at < segments.length) {
    if (test < tests.length && !tests[test]) [wildcard, resume] = [test++, at];
    else if (tests[test]?.test(segments[at] as string)) [test, at] = [test + 1, at + 1];
    else if (wildcard < 0) return false;
    else [test, at] = [wildcard + 1, ++resume];
  }
  return tests.slice(test).every((rest) => !rest);
}

/** Converts a canonical path to lower case, including its percent-encoded letters. */
function lowerCase(path: string): string {
  if (!path.includes('%')) return path.toLowerCase();
  const decoded = path.replace(/(?:%[89A-F][\dA-F])+/g, (bytes) => {
    try {
      return decodeURIComponent(bytes);
    } catch {
      return bytes;
    }
  });
  return canonical(decoded.toLowerCase());
}
