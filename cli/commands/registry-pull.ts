import { pull } from '../features/registry/pull.ts';
import type { Reply } from '../features/reply.ts';
import { UserError } from '../files/user-error.ts';
import { loadPreset, type PresetOptions } from '../project/preset.ts';
import { SETTINGS_NAME, settingsFor } from '../project/settings.ts';

const MAX_SECONDS = 3600;

/** Loads only the settings and the preset, because the registry may be missing or invalid until it has been pulled. */
export function registryPull(flags: PresetOptions & { check?: boolean; timeout: string }): Promise<Reply> {
  const seconds = Number(flags.timeout);
  if (!Number.isInteger(seconds) || seconds < 1 || seconds > MAX_SECONDS)
    throw new UserError(`--timeout takes a whole number of seconds, from 1 to ${MAX_SECONDS}.`);
  const settings = settingsFor(flags.config);
  if (!settings?.pulled.length)
    throw new UserError(
      `there is nothing to pull. Add "{ file: <copy>, from: <source> }" to "registry" in ${SETTINGS_NAME}.`,
    );
  return pull(settings, loadPreset(flags.preset ?? settings.preset), { check: flags.check ?? false, seconds });
}
