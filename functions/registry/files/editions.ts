import { definitionAt, definitionsIn, entryPath, type RegistryDefinition } from '../definition.ts';
import { keysWith } from '../keys.ts';
import { languageOf } from '../languages.ts';
import type { RegistryFile } from './text.ts';

/** Whether two files are one registry in two languages. They are if they describe the same error, each in its own. */
export function areEditions({ definition: left }: RegistryFile, { definition: right }: RegistryFile): boolean {
  if (languageOf(left) === languageOf(right)) return false;
  return [...definitionsIn(left)].some(
    ([entry, code, reason]) => entry.message !== undefined && definitionAt(right, code, reason)?.message !== undefined,
  );
}

/**
 * Returns what editions disagree on that merging them does not show: a missing entry, or a value that only one of them
 * has. Each message starts with its file and line.
 */
export function editionProblems(files: readonly RegistryFile[]): string[] {
  const problems = new Set<string>();
  const retryOf = (definition: RegistryDefinition, code: string, reason?: string) =>
    definitionAt(definition, code, reason)?.retry ?? definitionAt(definition, code)?.retry;
  for (const file of files) {
    for (const other of files.filter((one) => areEditions(file, one))) {
      const edition = `the ${languageOf(other.definition)} edition`;
      for (const [entry, code, reason] of definitionsIn(file.definition)) {
        const path = entryPath(code, reason);
        const twin = definitionAt(other.definition, code, reason);
        const report = (problem: string, advice: string) =>
          problems.add(
            `${file.formatLocation(path)}: ${reason ?? code} ${problem} ${edition} (${other.formatLocation(path)}). ${advice}`,
          );
        if (!twin) {
          if (reason === undefined || definitionAt(other.definition, code))
            report('is missing from', 'Translate it, or remove it here.');
          continue;
        }
        const keys = keysWith('ownerOnly').filter((key) => key !== 'retry' && entry[key] && !twin[key]);
        const inherited = twin.retry ? undefined : retryOf(other.definition, code, reason);
        for (const key of [...keys, ...(entry.retry && inherited && inherited !== entry.retry ? ['retry'] : [])])
          report(`has another "${key}" than in`, 'Make them equal.');
      }
    }
  }
  return [...problems];
}
