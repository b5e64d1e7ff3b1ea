// How each language names the constant of an entry. `registry diff` uses this too, to tell when a name would change.
import type { EntryName, Registry } from '../../../functions/registry/registry.ts';
import { entryIdentifiers } from './identifiers.ts';

export interface NamedEntry extends EntryName {
  /**
   * The reason or else the code. If that is not unique, a reason's name is `CODE.REASON`. Generated functions take this
   * name.
   */
  readonly name: string;
  /** The entry's `name` key. If it is set, it decides the identifiers of the entry's constants and types. */
  readonly constantName: string | undefined;
}

export function namedEntry(registry: Registry, code: string, reason?: string): NamedEntry {
  const isAmbiguous = reason !== undefined && (registry.codes.has(reason) || registry.owners.get(reason)?.length !== 1);
  const name = isAmbiguous ? `${code}.${reason}` : (reason ?? code);
  return { code, reason, name, constantName: registry.entryOf(code, reason)?.name };
}

/** Takes either all codes or all reasons, and returns the identifier of each one's constant. */
export type Constants = <T extends NamedEntry>(entries: readonly T[]) => Map<T, string>;

const groupOf = ([first]: readonly NamedEntry[]) => (first?.reason === undefined ? 'Code' : 'Reason');

export const pascalCase = (words: readonly string[]) =>
  words.map((word) => word.charAt(0) + word.slice(1).toLowerCase()).join('');

/** A constant holds the reason alone, so a reason that several codes share has one identifier, unless `name` is set. */
export const typeScriptConstants: Constants = (entries) =>
  entryIdentifiers(
    entries,
    (words) => words.join('_').replace(/^(?=\d)/, `${groupOf(entries).toUpperCase()}_`),
    ({ code, reason }) => reason ?? code,
  );

/** Python's keywords all have a lower-case letter, so none of these identifiers is one. */
export const pythonConstants: Constants = (entries) =>
  entryIdentifiers(entries, (words) => words.join('_').replace(/^(?![A-Z])|^(?=[IO]$)/, 'ERROR_'));

/** The spelling without initialisms, which every release declares. */
export const goConstants: Constants = (entries) =>
  entryIdentifiers(entries, (words) => groupOf(entries) + pascalCase(words));
