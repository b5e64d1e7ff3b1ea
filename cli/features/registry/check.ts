import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import { count, series } from '../../../functions/text/wording.ts';
import { knownErrors } from '../../../ruleset/known-errors.ts';
import { shown } from '../../files/paths.ts';
import { disk } from '../../files/workspace.ts';
import { inspectRegistry, type LoadedRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';

/** Validates the registry that these files merge into. An invalid registry gives exit code 2. */
export async function check(files: readonly string[], failOnWarning: boolean): Promise<Reply> {
  const loaded = await inspectRegistry(files, disk);
  const { notes, problems } = loaded;
  if (problems.length > 0) return { notes: [...notes, ...problems], exitCode: 2 };

  const registry = new Registry(flatten(loaded.definition, knownErrors));
  const warnings = warningsOf(loaded, registry);
  const reasons = [...registry.owners.values()].flat().length;
  const size = `${count(registry.codes.size, 'code')} and ${count(reasons, 'reason')}${loaded.definition.extends ? ', with the built-in ones' : ''}`;
  const result = `${series(files.map(shown))} ${files.length > 1 ? 'merge into a valid registry' : 'is a valid registry'}: ${size}.`;
  const exitCode = warnings.length > 0 && failOnWarning ? 1 : 0;
  return { lines: [...warnings, result], notes, exitCode };
}

function warningsOf({ files }: LoadedRegistry, registry: Registry): string[] {
  const warnings = new Map<string, string>();
  for (const { definition, formatLocation } of files) {
    for (const [code, { reasons = {} }] of Object.entries(definition.codes ?? {})) {
      if (!knownErrors.codes?.[code] && !registry.codes.get(code)?.description) {
        warnings.set(
          code,
          `${formatLocation(['codes', code])}: warning: ${code} is a new code with no description. Say what business context justifies it.`,
        );
      }
      for (const [reason, { message }] of Object.entries(reasons)) {
        const owners = registry.owners.get(reason) ?? [];
        const place = formatLocation(['codes', code, 'reasons', reason]);
        if (owners.length > 1)
          warnings.set(
            reason,
            `${place}: warning: ${reason} is under ${series(owners)}. Give each cause its own reason.`,
          );
        if (isPlaceholder(message))
          warnings.set(
            `${code} ${reason}`,
            `${formatLocation(['codes', code, 'reasons', reason, 'message'])}: warning: the message of ${reason} is a placeholder. Write what a client should see.`,
          );
      }
    }
  }
  return [...warnings.values()];
}
