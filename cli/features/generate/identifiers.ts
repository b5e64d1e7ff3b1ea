import { createHash } from 'node:crypto';
import { shortNameOf, toUpperSnake } from '../../../functions/registry/names.ts';
import { groupBy } from '../../../functions/remember.ts';

/** Splits a name into upper-case ASCII words. Of a URL, only the last segment counts. It may return no word at all. */
export function wordsOf(name: string): string[] {
  const ascii = shortNameOf(name).normalize('NFKD').replace(/\p{M}/gu, '');
  return toUpperSnake(ascii).match(/[A-Z\d]+/g) ?? [];
}

/**
 * Gives each name a distinct identifier. `spell` joins words into a valid identifier of the language. If names collide,
 * each gets a hash of itself as a last word, so that the result does not depend on their order. A name that is its own
 * identifier keeps it.
 */
export function identifiersOf(names: Iterable<string>, spell: (words: string[]) => string): Map<string, string> {
  const bySpelling = groupBy(new Set(names), (name) => spell(wordsOf(name)));
  const identifiers = new Map<string, string>();
  for (const [spelling, sharers] of bySpelling) {
    for (const name of sharers) {
      const isPlain = name === spelling || (sharers.length === 1 && wordsOf(name).length > 0);
      const hash = () => createHash('sha256').update(name).digest('hex').slice(0, 8).toUpperCase();
      identifiers.set(name, isPlain ? spelling : spell([...wordsOf(name), hash()]));
    }
  }
  return identifiers;
}
