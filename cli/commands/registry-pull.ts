import { pull } from '../features/registry/pull.ts';
import { timeoutSeconds } from '../features/registry/timeout.ts';
import type { Reply } from '../features/reply.ts';
import { presetChanges } from '../features/review/preset-changes.ts';
import { UserError } from '../files/user-error.ts';
import { type StandardOptions, standardForRegistry } from '../project/in-force.ts';
import { pulledFilesOf } from '../project/pulled-copies.ts';
import { SETTINGS_NAME, settingsFor } from '../project/settings.ts';
import { printNotes } from './reply.ts';
import { updateComponents } from './update-components.ts';

/** Does not load the registry or a pulled preset, because they may be missing or invalid until they have been pulled. */
export async function registryPull(flags: StandardOptions & { check?: boolean; timeout: string }): Promise<Reply> {
  const seconds = timeoutSeconds(flags.timeout);
  const settings = settingsFor(flags.config);
  if (!settings || pulledFilesOf(settings).length === 0)
    throw new UserError(
      `there is nothing to pull. Add "{ file: <copy>, from: <source> }" to "registry" in ${SETTINGS_NAME}, or run "init --from <source>" in a service that has no settings.`,
    );
  const inForce = settings.pulledPreset && flags.preset === undefined ? undefined : await standardForRegistry(flags);
  printNotes(inForce?.notes ?? []);
  const { hasWritten, ...reply } = await pull(settings, {
    check: flags.check ?? false,
    seconds,
    preset: inForce && { preset: inForce.preset, files: inForce.presetFiles },
    describePresetChanges: (earlier, preset) => presetChanges(earlier, preset).map(({ message }) => message),
  });
  return hasWritten ? updateComponents(reply, settings) : reply;
}
