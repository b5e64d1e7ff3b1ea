import { namingOf, toUpperSnake } from '../../registry/names.ts';
import type { CodeSource } from '../../registry/registry.ts';
import { leaksIn } from '../../text/leaks.ts';
import { shorten } from '../../text/wording.ts';

const LONGEST_NAME = 80;
/** Matches a word such as `LEDGER`, and the usual forms of words with digits: `2FA`, `B2B`, `V2`, `SHA256`. */
const WORD = /^(?:[A-Z]{1,18}|\d[A-Z]{1,2}|[A-Z]\d[A-Z]|[A-Z]{1,5}\d{1,3})$/;
const SHORT_NUMBER = /^[A-Za-z]{0,5}[_-]?\d{1,6}$/;
const URI = /^https?:\/\//;

/**
 * Returns a recorded code or reason if it is safe to print. A service might build one from an id or a key, so it must
 * either be registered, or be well formed and look like a short number, ordinary words, or a URL of such words.
 * `recordedName` also knows the request, and so can decide on more names.
 */
export function shownName(text: string, source: CodeSource): string | undefined {
  const { registry, preset } = source;
  if (registry?.codes.has(text) || registry?.owners.has(text)) return shorten(text);
  if (!isPlainName(text, source) || leaksIn(text).length > 0) return undefined;
  if (SHORT_NUMBER.test(text)) return text;
  const naming = namingOf(preset);
  const all = toUpperSnake(text.replace(URI, '').replace(/[:/#]/g, '_')).split('_');
  const words = all.slice(naming.prefix !== undefined && naming.statusIn(text) ? 1 : 0);
  const numbered = words.filter((word) => /\d/.test(word));
  // A URL may point at a section of a standard, such as `rfc9110#section-15.5.5`.
  const isSection = /\/rfc\d{4}(?:\.html)?(?:#[\w.-]{1,30})?$/.test(text);
  const readsLikeWords =
    words.every((word) => WORD.test(word) || (isSection && /\d/.test(word))) && (isSection || numbered.length < 2);
  return readsLikeWords && isSpeakable(words.join('_')) ? text : undefined;
}

/** Whether a name is well formed, short, and free of unusual characters. It may still hold an id. */
export function isPlainName(text: string, { preset }: CodeSource): boolean {
  const naming = namingOf(preset);
  if (text.length > LONGEST_NAME * (URI.test(text) ? 2 : 1) || !/^[\w:/#.-]+$/.test(text)) return false;
  return naming.code.accepts(text) || (preset.body.reason !== undefined && naming.reason.accepts(text));
}

/** Random letters soon have a long run of consonants. The words must be joined with underscores. */
export function isSpeakable(words: string): boolean {
  return !/[^AEIOUY\d_]{6}/i.test(words);
}
