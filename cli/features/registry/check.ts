import fs from 'node:fs';
import { isPlaceholder } from '../../../functions/registry/placeholder.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import { count, series } from '../../../functions/text/wording.ts';
import { knownErrors } from '../../../ruleset/known-errors.ts';
import { standardOf } from '../../../ruleset/standard.ts';
import { runJob } from '../../engine/run.ts';
import { discover } from '../../files/discover.ts';
import { absolute, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk } from '../../files/workspace.ts';
import { GENERATED_NAME, readGenerated } from '../../project/generated-ruleset.ts';
import { inspectRegistry, type LoadedRegistry, STARTER_REGISTRY } from '../../project/registry.ts';
import { contractsOf, settingsFor } from '../../project/settings.ts';
import type { Reply } from '../reply.ts';

export async function check(
  arguments_: readonly string[],
  options: { registry?: string[]; config?: string; failSeverity: string },
): Promise<Reply> {
  const names = [...arguments_, ...(options.registry ?? [])];
  if (names.length === 0) names.push(...(await registryOfSettings(options.config)));
  if (names.length === 0 && fs.existsSync(GENERATED_NAME))
    names.push(...readGenerated(absolute(GENERATED_NAME)).registryFiles);
  if (names.length === 0 && !fs.existsSync(STARTER_REGISTRY))
    throw new UserError(`name a registry to check; there is no ${STARTER_REGISTRY} here.`);
  const files = (names.length > 0 ? names : [STARTER_REGISTRY]).map(absolute);
  const loaded = await inspectRegistry(files, disk);
  const { notes, problems } = loaded;
  if (problems.length > 0) return { notes: [...notes, ...problems], exitCode: 2 };

  const registry = new Registry(flatten(loaded.definition, knownErrors));
  const warnings = warningsOf(loaded, registry);
  const reasons = [...registry.owners.values()].flat().length;
  const size = `${count(registry.codes.size, 'code')} and ${count(reasons, 'reason')}${loaded.definition.extends ? ', with the built-in ones' : ''}`;
  const result = `${series(files.map(shown))} ${files.length > 1 ? 'merge into a valid registry' : 'is a valid registry'}: ${size}.`;
  const exitCode = warnings.length > 0 && options.failSeverity === 'warn' ? 1 : 0;
  return { lines: [...warnings, result], notes, exitCode };
}

/** Where the settings name no registry, the files that their contracts link. */
async function registryOfSettings(config: string | undefined): Promise<readonly string[]> {
  const settings = settingsFor(config);
  if (!settings || settings.registry.length > 0) return settings?.registry ?? [];
  const { targets } = await discover(contractsOf(settings));
  const job = { targets, settings: { standard: standardOf(), overviews: true }, workspace: disk, team: undefined };
  const linked = new Set((await runJob(job)).contracts.flatMap(({ overview }) => overview?.registryFile ?? []));
  if (linked.size > 1)
    throw new UserError(`the contracts link different registries. Name one: ${series([...linked].map(shown), 'or')}.`);
  return [...linked];
}

function warningsOf({ files }: LoadedRegistry, registry: Registry): string[] {
  const warnings = new Map<string, string>();
  for (const { definition, placeOf } of files) {
    for (const [code, { reasons = {} }] of Object.entries(definition.codes ?? {})) {
      if (!knownErrors.codes?.[code] && !registry.codes.get(code)?.description) {
        warnings.set(
          code,
          `${placeOf(['codes', code])}: warning: ${code} is a new code with no description. Say what business context justifies it.`,
        );
      }
      for (const [reason, { message }] of Object.entries(reasons)) {
        const owners = registry.owners.get(reason) ?? [];
        const place = placeOf(['codes', code, 'reasons', reason]);
        if (owners.length > 1)
          warnings.set(
            reason,
            `${place}: warning: ${reason} is under ${series(owners)}. Give each cause its own reason.`,
          );
        if (isPlaceholder(message))
          warnings.set(
            `${code} ${reason}`,
            `${placeOf(['codes', code, 'reasons', reason, 'message'])}: warning: the message of ${reason} is a placeholder. Write what a client should see.`,
          );
      }
    }
  }
  return [...warnings.values()];
}
