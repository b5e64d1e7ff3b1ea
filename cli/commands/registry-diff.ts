import type { ConsumerOptions } from '../features/registry/consumers.ts';
import type { Reply } from '../features/reply.ts';
import { mergeBase } from '../features/review/base/merge-base.ts';
import { registryInBase, registryInFiles } from '../features/review/earlier-registry.ts';
import { diffRegistry, type RegistryDiffOptions } from '../features/review/registry-diff.ts';
import { type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';
import { readOverviews } from '../project/read-overviews.ts';

interface RegistryDiffFlags extends ConfigurationOptions, ConsumerOptions, RegistryDiffOptions {
  readonly base?: string;
  readonly from?: string[];
}

/** Runs the `registry diff` command. */
export async function registryDiff(contracts: readonly string[], flags: RegistryDiffFlags): Promise<Reply> {
  const configuration = await resolveConfiguration({ ...flags, contracts }, { needs: 'files' });
  const { overviews, notes } = await readOverviews(configuration.contracts, configuration);
  const earlier = flags.from
    ? await registryInFiles(flags.from, configuration)
    : await registryInBase(
        mergeBase(flags.base, { name: 'registry diff', otherOption: '--from <file>' }),
        configuration,
        overviews,
      );
  // The consumers have not seen this change yet, so their contracts follow the earlier preset.
  const consumers =
    flags.consumers && configuration.settingsFile?.consumers.length
      ? await (await import('../features/registry/consumers.ts')).readConsumers(
          configuration,
          overviews,
          earlier.preset,
          flags,
        )
      : { overviews: [], notes: [] };
  return {
    ...diffRegistry(earlier, configuration, overviews, consumers.overviews, flags),
    notes: [...configuration.notes, ...notes, ...consumers.notes],
  };
}
