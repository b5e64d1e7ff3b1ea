import { isRemote } from '../../functions/document/uri.ts';
import { series } from '../../functions/text/wording.ts';
import type { Overview } from '../engine/overview.ts';
import { readOverviews } from '../features/registry/read-overviews.ts';
import type { Reply } from '../features/reply.ts';
import { mergeBase } from '../features/review/base/merge-base.ts';
import { registryInBase, registryInFiles } from '../features/review/earlier-registry.ts';
import { diffRegistry, type RegistryDiffOptions } from '../features/review/registry-diff.ts';
import { shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { type Configuration, type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { findRegistryFiles } from '../project/find-registry.ts';

interface RegistryDiffFlags extends ConfigurationOptions, RegistryDiffOptions {
  readonly config?: string;
  readonly base?: string;
  readonly from?: string[];
}

/** Runs the `registry diff` command. */
export async function registryDiff(contracts: readonly string[], flags: RegistryDiffFlags): Promise<Reply> {
  let configuration = await resolveConfiguration({ ...flags, contracts });
  const { overviews, notes } = await readOverviews(configuration.contracts, configuration);
  if (configuration.registryFiles.length === 0)
    configuration = await withUnnamedRegistry(configuration, overviews, flags);
  const earlier = flags.from
    ? await registryInFiles(flags.from, configuration)
    : await registryInBase(
        mergeBase(flags.base, { name: 'registry diff', otherOption: '--from <file>' }),
        configuration,
      );
  return { ...diffRegistry(earlier, configuration, overviews, flags), notes: [...configuration.notes, ...notes] };
}

/** Uses the registry that the contracts link, or else the one that `registry check` would find. */
async function withUnnamedRegistry(
  { explicit }: Configuration,
  overviews: readonly Overview[],
  flags: RegistryDiffFlags,
): Promise<Configuration> {
  const linked = [...new Set(overviews.flatMap(({ registryFile }) => registryFile ?? []))];
  if (linked.length > 1)
    throw new UserError(
      `the contracts link different registries. Name one with --registry: ${series(linked.map(shown), 'or')}.`,
    );
  if (linked.some(isRemote)) throw new UserError('the contracts link a remote registry. Name a copy with --registry.');
  const registry = await findRegistryFiles(linked, flags.config, 'with --registry');
  // The user did not name these files, so the base's settings may still name others.
  return { ...(await resolveConfiguration({ ...flags, registry })), explicit };
}
