import { pull } from '../features/registry/pull.ts';
import type { Reply } from '../features/reply.ts';
import { UserError } from '../files/user-error.ts';
import { type StandardOptions, standardForRegistry } from '../project/in-force.ts';
import { SETTINGS_NAME } from '../project/settings.ts';
import { printNotes } from './reply.ts';
import { updateComponents } from './update-components.ts';

const MAX_SECONDS = 3600;

/** Does not load the registry, because it may be missing or invalid until it has been pulled. */
export async function registryPull(flags: StandardOptions & { check?: boolean; timeout: string }): Promise<Reply> {
  const seconds = Number(flags.timeout);
  if (!Number.isInteger(seconds) || seconds < 1 || seconds > MAX_SECONDS)
    throw new UserError(`--timeout takes a whole number of seconds, from 1 to ${MAX_SECONDS}.`);
  const { settingsFile: settings, preset, presetFiles: files, notes } = await standardForRegistry(flags);
  if (!settings?.pulled.length)
    throw new UserError(
      `there is nothing to pull. Add "{ file: <copy>, from: <source> }" to "registry" in ${SETTINGS_NAME}.`,
    );
  printNotes(notes);
  const { hasWritten, ...reply } = await pull(settings, { preset, files }, { check: flags.check ?? false, seconds });
  return hasWritten ? updateComponents(reply, settings) : reply;
}
