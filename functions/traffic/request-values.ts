import { decodePercent } from '../document/uri.ts';
import type { RecordedRequest } from '../violation.ts';
import { originEnd } from './url.ts';

/** The decoded texts in a URL that the client chose, and that may therefore be private. */
export interface RequestValues {
  /** The path parameters and the values of the query. Without a template, every segment may be a parameter. */
  readonly parameters: string[];
  /** The segments before the documented path, which belong to the server's URL. */
  readonly base: string[];
}

export function requestValuesOf({ url, template }: RecordedRequest): RequestValues {
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/.exec(url.slice(originEnd(url))) ?? [];
  const segments = path.split('/').filter(Boolean);
  const documented = template?.split('/').filter(Boolean) ?? [];
  // A parameter such as `{proxy+}` spans several segments, so we cannot tell where the documented path starts.
  const start =
    template === undefined || /[+*]\}/.test(template) ? 0 : Math.max(0, segments.length - documented.length);
  const undocumented = (some: string[]) => some.filter((segment) => !documented.includes(segment));
  const ofQuery = query.split('&').map((pair) => pair.replace(/^[^=]*=/, '').replaceAll('+', ' '));
  return {
    parameters: [...undocumented(segments.slice(start)), ...ofQuery].filter(Boolean).map(decodePercent),
    base: undocumented(segments.slice(0, start)).map(decodePercent),
  };
}

/** Splits a text at punctuation and at the capitals of camel case, and returns its words in lower case. */
export function wordsOf(text: string): string[] {
  const spaced = text.normalize('NFKC').replace(/(\p{Ll})(?=\p{Lu})/gu, '$1 ');
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/**
 * Returns the forms in which a service may repeat a value, each as words with spaces between them: the whole value,
 * and its longer words, such as `jdoe` in `jdoe@example.com`.
 */
export function phrasesOf(value: string): string[] {
  const words = wordsOf(value);
  if (words.length === 0) return [];
  return [...new Set([words.join(' '), words.join(''), ...words.filter((word) => word.length >= 3)])];
}
