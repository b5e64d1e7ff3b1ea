import fs from 'node:fs';
import path from 'node:path';
import { editableRegistry } from '../features/registry/edit.ts';
import { importLists } from '../features/registry/import/import.ts';
import type { RetryChoice } from '../features/registry/retry-choice.ts';
import type { Reply } from '../features/reply.ts';
import { commandName } from '../files/installation.ts';
import { absolute, relativeTo, shown } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { type StandardInForce, type StandardOptions, standardInForce } from '../project/in-force.ts';
import { requireCopies } from '../project/pulled-copies.ts';
import { requireCodes, STARTER_REGISTRY } from '../project/registry.ts';
import { SETTINGS_NAME } from '../project/settings.ts';
import { printNotes } from './reply.ts';
import { updateComponents } from './update-components.ts';

type Flags = StandardOptions & { column?: string[]; where?: string[]; retry?: RetryChoice; dryRun?: boolean };

export async function registryImport(lists: readonly string[], flags: Flags, args: readonly string[]): Promise<Reply> {
  const inForce = await registryToImportInto(flags);
  const { preset, registryFiles, settingsFile, team } = inForce;
  requireCodes(preset);
  requireCopies(inForce);
  const file = editableRegistry(registryFiles, { ...inForce, generatedContracts: [] });
  const isNew = !fs.existsSync(file);
  const { hasWritten, ...reply } = await importLists({
    lists,
    file,
    registryFiles,
    preset,
    columns: flags.column ?? [],
    filters: flags.where ?? [],
    retries: flags.retry,
    dryRun: flags.dryRun ?? false,
    arguments: args,
  });
  if (!hasWritten) return reply;
  printNotes(inForce.notes);
  const settings = settingsFile?.file ?? absolute(SETTINGS_NAME);
  const isListed = settingsFile?.registry?.includes(file);
  const lines = [
    ...(reply.lines ?? []),
    ...(isNew && !isListed
      ? [`To lint against it, add "registry: [${relativeTo(path.dirname(settings), file)}]" to ${shown(settings)}.`]
      : []),
    ...(team?.generated ? [`Run "${commandName()} init --refresh" to update the editor's ruleset.`] : []),
  ];
  return updateComponents({ ...reply, lines }, settingsFile);
}

/** If the project has no registry yet, the import starts one beside the settings. */
async function registryToImportInto(flags: Flags): Promise<StandardInForce> {
  const inForce = await standardInForce(flags, { needs: 'any' });
  if (inForce.registryFiles.length > 0) return inForce;
  const [whyNone] = inForce.notes;
  if (whyNone) throw new UserError(whyNone);
  const folder = path.dirname(inForce.settingsFile?.file ?? SETTINGS_NAME);
  return { ...inForce, registryFiles: [absolute(path.join(folder, STARTER_REGISTRY))] };
}
