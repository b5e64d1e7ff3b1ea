// The `registry` subcommands. Each one resolves its flags and passes the result to `features/registry/`.

import { add, declaredEntries, type FoundEntries } from '../features/registry/add.ts';
import { check } from '../features/registry/check.ts';
import { contractsAmong } from '../features/registry/contracts-among.ts';
import { convert } from '../features/registry/convert.ts';
import { type ListOptions, list } from '../features/registry/list.ts';
import type { RenderOutputs } from '../features/registry/rename/outputs.ts';
import { rename } from '../features/registry/rename/rename.ts';
import type { RetryChoice } from '../features/registry/retry-choice.ts';
import type { Reply } from '../features/reply.ts';
import { checkOutputs } from '../files/write/replaceable.ts';
import { save } from '../files/write/save.ts';
import { type Configuration, type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { type StandardOptions, standardForRegistry } from '../project/in-force.ts';
import { requireCopies } from '../project/pulled-copies.ts';
import { settingsFor } from '../project/settings.ts';
import { printNotes } from './reply.ts';
import { updateComponents } from './update-components.ts';

export async function registryCheck(
  files: readonly string[],
  flags: StandardOptions & { registry?: string[]; failSeverity: 'error' | 'warn' },
): Promise<Reply> {
  const registry = [...files, ...(flags.registry ?? [])];
  const inForce = await standardForRegistry({ ...flags, registry }, 'files');
  requireCopies(inForce);
  printNotes(inForce.notes);
  return check(inForce.registryFiles, inForce.preset, flags.failSeverity === 'warn');
}

export async function registryList(
  contracts: readonly string[],
  flags: ConfigurationOptions & ListOptions,
): Promise<Reply> {
  return list(await resolveConfiguration({ ...flags, contracts }), flags);
}

export async function registryConvert(
  input: string,
  output: string | undefined,
  flags: StandardOptions & { output?: string; to?: string },
): Promise<Reply> {
  const target = output ?? flags.output;
  const { preset, pulledFiles, notes } = await standardForRegistry(flags);
  printNotes(notes);
  checkOutputs([target], [], pulledFiles);
  return convert(input, target, flags.to, preset);
}

export async function registryRename(
  old: string,
  name: string,
  contracts: readonly string[],
  flags: ConfigurationOptions & { code?: string; dryRun?: boolean },
): Promise<Reply> {
  const needs = contracts.length > 0 || settingsFor(flags.config) ? undefined : 'own';
  const render: RenderOutputs = async (...input) =>
    (await import('../features/generate/outputs.ts')).renderOutputs(...input);
  return rename(await resolveConfiguration({ ...flags, contracts }, { needs }), old, name, flags, render);
}

export async function registryAdd(
  contracts: readonly string[],
  flags: ConfigurationOptions & { retry?: RetryChoice; from?: string[]; contract?: string[] },
): Promise<Reply> {
  const afterFrom = contractsAmong(flags.from ?? []);
  const contract = [...contracts, ...afterFrom, ...(flags.contract ?? [])];
  if (flags.from) {
    const recordings = flags.from.filter((file) => !afterFrom.includes(file));
    const { configuration, found } = await (await import('./traffic.ts')).recordedEntries(recordings, {
      ...flags,
      contract,
    });
    return addAndGenerate(configuration, found, flags.retry);
  }
  const configuration = await resolveConfiguration({ ...flags, contracts: contract });
  return addAndGenerate(configuration, await declaredEntries(configuration), flags.retry);
}

async function addAndGenerate(
  configuration: Configuration,
  found: FoundEntries,
  retry: RetryChoice | undefined,
): Promise<Reply> {
  let hasAdded = false;
  const added = await add(configuration, found, retry, async (changes) => {
    await save(changes);
    hasAdded = true;
  });
  return hasAdded ? updateComponents(added, configuration.settingsFile) : added;
}
