import { DATABASES } from './leak-patterns/databases.ts';
import { FILE_PATH, INTERNALS } from './leak-patterns/internals.ts';
import type { LeakPatterns } from './leak-patterns/pattern.ts';
import { RUNTIMES } from './leak-patterns/runtimes.ts';
import { SECRETS } from './leak-patterns/secrets.ts';
import { SERVICES } from './leak-patterns/services.ts';

/**
 * Baselines store the names of these kinds, in this order. Widening a pattern here would change stored subjects, so add
 * new patterns to `RAW_ERRORS` instead.
 */
const DETAILS: LeakPatterns = { ...SECRETS, ...INTERNALS };
const RAW_ERRORS: LeakPatterns = { ...RUNTIMES, ...DATABASES, ...SERVICES };

export const LEAK_PATTERNS: LeakPatterns = { ...DETAILS, ...RAW_ERRORS };

/**
 * Matches a URL, so that its path can be ignored. A documentation link may contain the name of the error that it
 * explains.
 */
const URL_PATH = /(https?:\/\/(?!management\.azure\.com)[^\s/"'<>]{1,260})\/[^\s"'<>]*/g;

function kindsIn(text: string, patterns: LeakPatterns): string[] {
  return Object.keys(patterns).filter((kind) => patterns[kind]?.some(([, , pattern]) => pattern.test(text)));
}

/** The kinds of internal or sensitive detail that a text holds. */
export function leaksIn(text: string): string[] {
  return [...kindsIn(text, DETAILS), ...kindsIn(text.replace(URL_PATH, '$1'), RAW_ERRORS)];
}

/** Matches a whole path from its first slash, without a query or the punctuation of the sentence around it. */
const PATH = /(?<![\w./~-])\/[^\s"'`<>?]{0,2000}[^\s"'`<>?.,:;)\]]/g;

/**
 * Like `leaksIn`, for a text with paths that may be known not to be files, such as the request's own. Such a path is
 * still searched for every other kind of leak.
 */
export function leaksExceptPaths(text: string, isNotFile: (path: string) => boolean): string[] {
  const kinds = leaksIn(text);
  if (!kinds.includes(FILE_PATH)) return kinds;
  const rest = text.replace(PATH, (path) => (isNotFile(path) ? '' : path));
  return kindsIn(rest, INTERNALS).includes(FILE_PATH) ? kinds : kinds.filter((kind) => kind !== FILE_PATH);
}

/**
 * Returns the subject that a baseline stores for these kinds of leak. To match existing baselines, raw errors are
 * included only if there is no kind from `DETAILS`.
 */
export function leakSubject(kinds: string[]): string {
  const details = kinds.filter((kind) => kind in DETAILS);
  return (details.length > 0 ? details : kinds).join(', ');
}
