import { describeLocation, describeProblem, type Problem } from '../../document/problem.ts';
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
 * has.
 */
export function editionProblems(files: readonly RegistryFile[]): Problem[] {
  const problems = new Map<string, Problem>();
  const retryOf = (definition: RegistryDefinition, code: string, reason?: string) =>
    definitionAt(definition, code, reason)?.retry ?? definitionAt(definition, code)?.retry;
  for (const file of files) {
    for (const other of files.filter((one) => areEditions(file, one))) {
      const edition = `the ${languageOf(other.definition)} edition`;
      for (const [entry, code, reason] of definitionsIn(file.definition)) {
        const path = entryPath(code, reason);
        const twin = definitionAt(other.definition, code, reason);
        const report = (difference: string, advice: string) => {
          const message = `${reason ?? code} ${difference} ${edition} (${describeLocation(other.locate(path))}). ${advice}`;
          const problem = { at: file.locate(path), message };
          problems.set(describeProblem(problem), problem);
        };
        if (!twin) {
          if (reason === undefined || definitionAt(other.definition, code))
            report('is missing from', 'Translate it, or remove it here.');
          continue;
        }
        // A translation need not repeat the name and the values that an earlier edition gives the entry.
        const exempt = ['retry', ...(files.indexOf(file) < files.indexOf(other) ? ['name', 'params', 'fields'] : [])];
        const keys = keysWith('ownerOnly').filter((key) => !exempt.includes(key) && entry[key] && !twin[key]);
        const inherited = twin.retry ? undefined : retryOf(other.definition, code, reason);
        for (const key of [...keys, ...(entry.retry && inherited && inherited !== entry.retry ? ['retry'] : [])])
          report(`has another "${key}" than in`, 'Make them equal.');
      }
    }
  }
  return [...problems.values()];
}
