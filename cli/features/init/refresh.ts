import { presets } from '../../../ruleset/presets/index.ts';
import { absolute } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk } from '../../files/workspace.ts';
import { readOutput } from '../../files/write/replaceable.ts';
import { save } from '../../files/write/save.ts';
import { GENERATED_NAME, generate, readGenerated } from '../../project/generated-ruleset.ts';
import { loadRegistry } from '../../project/registry.ts';
import type { Reply } from '../reply.ts';
import { refreshCopy } from './copy.ts';
import { pathExists } from './file-plan.ts';
import { missingFromClone } from './missing-from-clone.ts';
import { InitRepository } from './repository.ts';

/** Upgrades the repository's copy, and the ruleset that release 0.1.0 generated from a registry. */
export async function refresh(): Promise<Reply> {
  const repository = new InitRepository();
  const { copy } = repository;
  const generated = pathExists(GENERATED_NAME) ? await refreshGenerated(absolute(GENERATED_NAME)) : undefined;
  if (!generated && !pathExists(copy))
    throw new UserError('this repository has no copy of the command to refresh. "init" writes one.');
  return {
    notes: generated?.notes ?? [],
    lines: [
      ...(generated?.lines ?? []),
      ...(pathExists(copy) ? [await refreshCopy(copy), ...missingFromClone(repository, [copy]).advice] : []),
    ],
  };
}

async function refreshGenerated(file: string): Promise<Reply> {
  const generated = readGenerated(file);
  const { definition: registry, notes } = await loadRegistry(generated.registryFiles, disk, presets[generated.preset]);
  const isFresh = generated.isFresh(registry);
  if (!isFresh) await save([{ file, content: generate(file, generated, registry), before: await readOutput(file) }]);
  return { notes, lines: [`${GENERATED_NAME} ${isFresh ? 'is up to date' : 'is refreshed; commit it'}.`] };
}
