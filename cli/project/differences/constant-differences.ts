// Finds the entries that generated code would call by another name, which stops the programs that use it from compiling.
import { nameOf, type RegistryDifference } from '../../../functions/registry/differences.ts';
import type { EntryName, Registry } from '../../../functions/registry/registry.ts';
import { groupBy } from '../../../functions/remember.ts';
import { series } from '../../../functions/text/wording.ts';
import {
  goConstants,
  type NamedEntry,
  namedEntry,
  pythonConstants,
  typeScriptConstants,
} from '../generated-code/constants.ts';
import { wordsOf } from '../generated-code/identifiers.ts';

const LANGUAGES = [
  ['TypeScript', typeScriptConstants],
  ['Python', pythonConstants],
  ['Go', goConstants],
] as const;

interface Constant extends NamedEntry {
  /** In the order of `LANGUAGES`. */
  readonly identifiers: readonly (string | undefined)[];
}

export function* constantDifferences(old: Registry, now: Registry): Iterable<RegistryDifference> {
  const [before, after] = [constantsOf(old), constantsOf(now)];
  const added = [...after].flatMap(([key, constant]) => (before.has(key) ? [] : constant));
  for (const [key, to] of after) {
    const from = before.get(key);
    const words = from && changeOf(from, to, added);
    if (!words) continue;
    const { code, reason } = to;
    yield {
      kind: 'registry',
      action: 'changed',
      breaking: true,
      subject: reason ?? code,
      message: `The generated name of ${nameOf(code, reason)} would change ${words}`,
      entry: { code, reason },
      ...(reason === undefined && { unaffected: new Set(old.reasonsOf(code)) }),
    };
  }
}

/** Says how an entry's name changes and how to keep it. Returns undefined if it does not change. */
function changeOf(from: Constant, to: Constant, added: readonly Constant[]): string | undefined {
  // Generated functions take this name as a string, and the "name" key has no effect on it.
  if (from.name !== to.name) {
    const why =
      to.name === to.reason
        ? 'no other entry is spelled like it any more. To keep the name, deprecate the other entry instead'
        : 'another entry is now spelled like it. To keep the name, spell that entry differently; setting "name" keeps only the constant';
    return `from ${from.name} to ${to.name}, because ${why}`;
  }
  const renames = LANGUAGES.flatMap(([language], index) => {
    const [old, now] = [from.identifiers[index], to.identifiers[index]];
    return old === now ? [] : { language, words: `from ${old} to ${now}` };
  });
  if (renames.length === 0) return undefined;
  const changes = [...groupBy(renames, ({ words }) => words)].map(
    ([words, same]) => `${words} in ${series(same.map(({ language }) => language))}`,
  );
  return `${changes.join(', and ')}. To keep it, ${adviceFor(from, to, added)}`;
}

function adviceFor(from: Constant, to: Constant, added: readonly Constant[]): string {
  const spellingOf = ({ constantName, code, reason }: Constant) => wordsOf(constantName ?? reason ?? code).join('');
  const rivals = added.filter((one) => !one.reason === !to.reason && spellingOf(one) === spellingOf(to));
  if (from.constantName === to.constantName && rivals.length > 0)
    return `set another "name" on ${series(rivals.map(({ code, reason }) => nameOf(code, reason)))}`;
  if (from.constantName === to.constantName) {
    // If the two differ, a language has added a prefix, which is no part of the name.
    const [inTypeScript, inPython] = from.identifiers;
    return inTypeScript === inPython ? `set its "name" to ${inTypeScript}` : 'set its "name"';
  }
  return from.constantName === undefined ? 'remove its "name"' : `set its "name" back to ${from.constantName}`;
}

const keyOf = ({ code, reason }: EntryName) => JSON.stringify([code, reason]);

function constantsOf(registry: Registry): Map<string, Constant> {
  const codes = [...registry.codes.keys()].map((code) => namedEntry(registry, code));
  const reasons = codes.flatMap(({ code }) => registry.reasonsOf(code).map((one) => namedEntry(registry, code, one)));
  return new Map(
    [codes, reasons].flatMap((entries) => {
      const languages = LANGUAGES.map(([, constants]) => constants(entries));
      return entries.map((entry) => [keyOf(entry), { ...entry, identifiers: languages.map((one) => one.get(entry)) }]);
    }),
  );
}
