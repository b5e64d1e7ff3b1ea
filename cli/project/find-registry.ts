import fs from 'node:fs';
import { series } from '../../functions/text/wording.ts';
import { standardOf } from '../../ruleset/standard.ts';
import { runJob } from '../engine/run.ts';
import { discover } from '../files/discover.ts';
import { absolute, shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { GENERATED_NAME, readGenerated } from './generated-ruleset.ts';
import { pulledFilesOf, requireCopies } from './pulled-copies.ts';
import { STARTER_REGISTRY } from './registry.ts';
import { contractsOf, settingsFor } from './settings.ts';

/**
 * Finds the files for `registry check` without loading them. That command cannot use `resolveConfiguration`, which
 * stops at the first problem in a registry. It takes the named files, or else those of the settings, or else those of
 * a generated ruleset, or else the starter registry. `how` completes "name a registry" if there is none.
 */
export async function findRegistryFiles(
  named: readonly string[],
  config: string | undefined,
  how = 'to check',
): Promise<string[]> {
  let names = named.length > 0 ? named : await registryOfSettings(config);
  if (names.length === 0 && fs.existsSync(GENERATED_NAME))
    names = readGenerated(absolute(GENERATED_NAME)).registryFiles;
  if (names.length === 0 && !fs.existsSync(STARTER_REGISTRY))
    throw new UserError(`name a registry ${how}; there is no ${STARTER_REGISTRY} here.`);
  return (names.length > 0 ? names : [STARTER_REGISTRY]).map(absolute);
}

/** Returns the registry files that the settings name. If they name none, it returns the file that their contracts link. */
async function registryOfSettings(config: string | undefined): Promise<readonly string[]> {
  const settings = settingsFor(config);
  requireCopies(settings?.registry ?? [], pulledFilesOf(settings));
  if (!settings || settings.registry.length > 0) return settings?.registry ?? [];
  const { targets } = await discover(contractsOf(settings));
  const job = { targets, settings: { standard: standardOf(), overviews: true }, workspace: disk, team: undefined };
  const linked = new Set((await runJob(job)).contracts.flatMap(({ overview }) => overview?.registryFile ?? []));
  if (linked.size > 1)
    throw new UserError(`the contracts link different registries. Name one: ${series([...linked].map(shown), 'or')}.`);
  return [...linked];
}
