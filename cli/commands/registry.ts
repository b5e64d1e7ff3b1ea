// The `registry` subcommands. Each one resolves its flags and passes the result to `features/registry/`.

import type { Retry } from '../../functions/registry/definition.ts';
import { add, declaredEntries } from '../features/registry/add.ts';
import { check } from '../features/registry/check.ts';
import { convert } from '../features/registry/convert.ts';
import { list } from '../features/registry/list.ts';
import { rename } from '../features/registry/rename/rename.ts';
import type { Reply } from '../features/reply.ts';
import { type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { findRegistryFiles } from '../project/find-registry.ts';
import { type PresetOptions, presetFor } from '../project/preset.ts';
import { protectCopy, pulledFilesOf } from '../project/pulled-copies.ts';
import { settingsFor } from '../project/settings.ts';

export async function registryCheck(
  files: readonly string[],
  flags: PresetOptions & { registry?: string[]; failSeverity: 'error' | 'warn' },
): Promise<Reply> {
  const names = await findRegistryFiles([...files, ...(flags.registry ?? [])], flags.config);
  return check(names, presetFor(flags), flags.failSeverity === 'warn');
}

export async function registryList(
  contracts: readonly string[],
  flags: ConfigurationOptions & { format: 'text' | 'json'; all?: boolean },
): Promise<Reply> {
  return list(await resolveConfiguration({ ...flags, contracts }), flags.format, flags.all ?? false);
}

export function registryConvert(
  input: string,
  output: string | undefined,
  flags: PresetOptions & { output?: string; to?: string },
): Promise<Reply> {
  const target = output ?? flags.output;
  if (target !== undefined) protectCopy(target, pulledFilesOf(settingsFor(flags.config)));
  return convert(input, target, flags.to, presetFor(flags));
}

export async function registryRename(
  old: string,
  name: string,
  contracts: readonly string[],
  flags: ConfigurationOptions & { config?: string; code?: string; dryRun?: boolean },
): Promise<Reply> {
  const configuration = await resolveConfiguration({ ...flags, contracts });
  if (configuration.contracts.length > 0 || configuration.standard.registry)
    return rename(configuration, old, name, flags);
  const registry = await findRegistryFiles([], flags.config);
  return rename(await resolveConfiguration({ ...flags, registry }), old, name, flags);
}

export async function registryAdd(
  contracts: readonly string[],
  flags: ConfigurationOptions & { retry?: Retry; from?: string[]; contract?: string[] },
): Promise<Reply> {
  const contract = [...contracts, ...(flags.contract ?? [])];
  if (flags.from) {
    const { configuration, found } = await (await import('./traffic.ts')).recordedEntries(flags.from, {
      ...flags,
      contract,
    });
    return add(configuration, found, flags.retry);
  }
  const configuration = await resolveConfiguration({ ...flags, contracts: contract });
  return add(configuration, await declaredEntries(configuration), flags.retry);
}
