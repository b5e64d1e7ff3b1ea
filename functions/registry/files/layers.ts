// Keeps one registry file from changing the entries of another. A team's file may add to a company's codes, but what the
// company's entries mean stays as the company wrote it.

import { describeLocation, type Problem } from '../../document/problem.ts';
import type { Preset } from '../../preset.ts';
import { type CodeDefinition, definitionAt, definitionsIn, entryPath, type RegistryDefinition } from '../definition.ts';
import { keysWith } from '../keys.ts';
import { areEditions } from './editions.ts';
import type { RegistryFile } from './text.ts';

/**
 * Returns the files without the values that would change another file's entry, and a note for each value that then has
 * no effect. A code's `retry` still applies to the reasons in its own file. Two files that both set a key are left
 * for the merge to report.
 */
export function separateLayers(
  files: readonly RegistryFile[],
  preset: Preset,
): { layers: RegistryFile[]; notes: Problem[] } {
  if (files.length < 2) return { layers: [...files], notes: [] };
  const notes: Problem[] = [];
  const inheritedRetry = ({ definition }: RegistryFile, code: string, reason: string | undefined) =>
    (reason === undefined ? undefined : definitionAt(definition, code)?.retry) ??
    (definition.extends && definitionAt(preset.builtInRegistry, code)?.retry);

  const layers = files.map((file, index) => {
    const definition = JSON.parse(JSON.stringify(file.definition)) as RegistryDefinition;
    const others = files.filter((other) => other !== file && !areEditions(file, other));
    for (const [entry, code, reason] of definitionsIn(definition)) {
      const holders = others.filter((other) => definitionAt(other.definition, code, reason));
      const isSetElsewhere = (key: keyof CodeDefinition) =>
        holders.some((other) => definitionAt(other.definition, code, reason)?.[key] !== undefined);
      const ownerOf = (key: keyof CodeDefinition) =>
        holders.find((other) => {
          const isEarlier = files.indexOf(other) < index;
          if (key !== 'retry') return isEarlier;
          const inherited = inheritedRetry(other, code, reason);
          // If a retry condition is required and the other file has none, it relies on this one.
          if (!inherited) return isEarlier && !preset.registryRequires?.includes('retry');
          // A file that extends the built-in registry may change that, and a later file then builds on the result.
          return inherited !== entry.retry && (isEarlier || (reason === undefined && !definition.extends));
        });
      for (const key of keysWith('ownerOnly', 'retry')) {
        const owner = entry[key] && !isSetElsewhere(key) ? ownerOf(key) : undefined;
        if (!owner) continue;
        const heirs = key === 'retry' ? Object.values(entry.reasons ?? {}).filter(({ retry }) => !retry) : [];
        for (const heir of heirs) heir.retry = entry.retry;
        delete entry[key];
        const path = entryPath(code, reason);
        if (heirs.length === 0)
          notes.push({
            at: file.locate([...path, key]),
            message: `"${key}" has no effect, because ${reason ?? code} belongs to ${describeLocation(owner.locate(path))}. Change it there.`,
          });
      }
    }
    return { ...file, definition };
  });
  return { layers, notes };
}
