import { isCode, isReason } from '../../registry/names.ts';
import type { Registry } from '../../registry/registry.ts';
import { leaksIn } from '../../text/leaks.ts';
import { shorten } from '../../text/wording.ts';

const LONGEST_NAME = 80;
/** Matches a word such as `LEDGER`, and the usual forms of words with digits: `2FA`, `B2B`, `V2`, `SHA256`. */
const WORD = /^(?:[A-Z]{1,18}|\d[A-Z]{1,2}|[A-Z]\d[A-Z]|[A-Z]{1,5}\d{1,3})$/;
const UNSPEAKABLE = /[^AEIOUY\d_]{6}/;

/**
 * Returns a recorded code or reason if it is safe to print. A service might build one from an id or a key, so it must
 * either be registered or look like ordinary words.
 */
export function shownName(text: string, registry: Registry | undefined): string | undefined {
  if (registry?.codes.has(text) || registry?.owners.has(text)) return shorten(text);
  if (text.length > LONGEST_NAME || !isReason(text)) return undefined;
  const words = text.split('_').slice(isCode(text) ? 1 : 0);
  const readsLikeWords = words.every((word) => WORD.test(word)) && words.filter((word) => /\d/.test(word)).length < 2;
  return readsLikeWords && !UNSPEAKABLE.test(text) && leaksIn(text).length === 0 ? text : undefined;
}
