import type { Path } from '../../../functions/document/node.ts';
import { describeLocation, describeProblem, type Problem } from '../../../functions/document/problem.ts';
import type { Preset } from '../../../functions/preset.ts';
import { definitionsIn, entryPath } from '../../../functions/registry/definition.ts';
import { editionProblems } from '../../../functions/registry/files/editions.ts';
import { keysWith } from '../../../functions/registry/keys.ts';
import { versionsOf } from '../../../functions/registry/languages.ts';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import { count, series } from '../../../functions/text/wording.ts';
import { shown } from '../../files/paths.ts';
import { disk } from '../../files/workspace.ts';
import { inspectRegistry, type LoadedRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import { type RegistryWarning, valueWarnings } from './value-warnings.ts';

/** Validates the registry that these files merge into. An invalid registry gives exit code 2. */
export async function check(files: readonly string[], preset: Preset, failOnWarning: boolean): Promise<Reply> {
  const loaded = await inspectRegistry(files, disk, preset);
  const { notes } = loaded;
  const problems = [...loaded.problems, ...editionProblems(loaded.files)];
  if (problems.length > 0) return { notes: [...notes, ...problems.map(describeProblem)], exitCode: 2 };

  const registry = new Registry(flatten(loaded.definition, preset));
  const found = warningsOf(loaded, registry, preset);
  const warnings = found.map(({ at, message }) => `${describeLocation(at)}: warning: ${message}`);
  const reasons = [...registry.owners.values()].flat().length;
  const size = `${sizeOf(registry.codes.size, reasons, preset)}${loaded.definition.extends ? ', with the built-in ones' : ''}`;
  const result = `${series(files.map(shown))} ${files.length > 1 ? 'merge into a valid registry' : 'is a valid registry'}: ${size}.`;
  const exitCode = failOnWarning && found.some(({ isAdvice }) => !isAdvice) ? 1 : 0;
  return { lines: [...warnings, result], notes, exitCode };
}

/** Returns a phrase such as "3 codes and 5 reasons". */
export function sizeOf(codes: number, reasons: number, { body }: Preset): string {
  const hasOneLevel = body.code !== undefined && body.reason === undefined && reasons === 0;
  return `${count(codes, 'code')}${hasOneLevel ? '' : ` and ${count(reasons, 'reason')}`}`;
}

/** Returns the warnings on a valid registry. */
export function warningsOf(
  { files, ineffective }: LoadedRegistry,
  registry: Registry,
  { builtInRegistry }: Preset,
): RegistryWarning[] {
  const warnings = new Map<string, Problem>();
  for (const { definition, locate } of files) {
    const warn = (key: string, path: Path, text: string) => warnings.set(key, { at: locate(path), message: text });
    for (const [entry, code, reason] of definitionsIn(definition)) {
      const path = entryPath(code, reason);
      // The next two warnings come from the standard that has the built-in registry.
      if (builtInRegistry && reason !== undefined) {
        const owners = (registry.owners.get(reason) ?? []).filter((owner) => !registry.isDeprecated(owner, reason));
        if (owners.length > 1)
          warn(reason, path, `${reason} is under ${series(owners)}. Give each cause its own reason.`);
      } else if (builtInRegistry && !builtInRegistry.codes?.[code] && !registry.codes.get(code)?.description)
        warn(code, path, `${code} is a new code with no description. Say what business context justifies it.`);
      for (const key of keysWith('translated', 'message')) {
        const text = `the ${key} of ${reason ?? code} is a placeholder. Write what a client should see.`;
        if (Object.values(versionsOf(entry[key] ?? '', '')).some(isPlaceholder))
          warn(`${path} ${key}`, [...path, key], text);
      }
    }
  }
  return [...ineffective, ...warnings.values(), ...valueWarnings(files, registry)];
}
