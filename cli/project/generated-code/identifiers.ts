import { createHash } from 'node:crypto';
import { shortNameOf, toUpperSnake } from '../../../functions/registry/names.ts';
import { groupBy } from '../../../functions/remember.ts';

/** Splits a name into upper-case ASCII words. Of a URL, only the last segment counts. It may return no word at all. */
export function wordsOf(name: string): string[] {
  const ascii = shortNameOf(name).normalize('NFKD').replace(/\p{M}/gu, '');
  return toUpperSnake(ascii).match(/[A-Z\d]+/g) ?? [];
}

const hashOf = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 8).toUpperCase();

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
      identifiers.set(name, isPlain ? spelling : spell([...wordsOf(name), hashOf(name)]));
    }
  }
  return identifiers;
}

/**
 * Gives each entry an identifier: from its `name` key if it has one, and otherwise from `textOf`, as `identifiersOf`
 * does. An entry with a `name` keeps its identifier when one without collides with it. Entries that have the same text
 * and the same `name` share an identifier.
 */
export function entryIdentifiers<T extends { readonly name: string; readonly constantName: string | undefined }>(
  entries: readonly T[],
  spell: (words: string[]) => string,
  textOf: (entry: T) => string = ({ name }) => name,
): Map<T, string> {
  const spellingOf = ({ constantName = '' }: T) => spell(wordsOf(constantName));
  const named = groupBy(
    entries.filter(({ constantName }) => constantName !== undefined),
    spellingOf,
  );
  const derived = identifiersOf(entries.filter(({ constantName }) => constantName === undefined).map(textOf), spell);
  const identifierOf = (entry: T) => {
    const text = textOf(entry);
    const wanted = entry.constantName === undefined ? (derived.get(text) as string) : spellingOf(entry);
    const isTaken = named.get(wanted)?.some((other) => textOf(other) !== text);
    return isTaken ? spell([...wordsOf(entry.constantName ?? text), hashOf(text)]) : wanted;
  };
  return new Map(entries.map((entry) => [entry, identifierOf(entry)]));
}
