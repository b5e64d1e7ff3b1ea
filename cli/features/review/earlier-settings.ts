import { describeFailure } from '../../files/user-error.ts';
import type { Configuration } from '../../project/configuration.ts';
import type { PresetChoice } from '../../project/preset.ts';
import { contractsOf, loadSettings, type ProjectSettings } from '../../project/settings.ts';
import type { Base } from './base/base.ts';
import type { Gap } from './earlier-files.ts';
import { namedInBase } from './scope.ts';

/**
 * The contracts and registry files that the base's settings file named. With the current settings alone, a review would
 * miss a contract or registry that the change removed from the settings.
 */
export interface EarlierSettings {
  readonly files: readonly string[];
  readonly registry: readonly string[];
  /** How the base chose its preset. It is undefined if the default applied. */
  readonly preset: PresetChoice | undefined;
  readonly gaps: readonly Gap[];
}

export function earlierSettings(base: Base, configuration: Configuration): EarlierSettings {
  const { settingsFile: today, explicit, presetChoice, team } = configuration;
  const unchanged: EarlierSettings = { files: [], registry: [], preset: presetChoice, gaps: [] };
  // Contracts, presets and registries that the command line names apply to the base too.
  if (!today || (explicit.contracts && explicit.registry && explicit.preset)) return unchanged;
  const earlier = base.locate(today.file);
  const presetWith = (own: string | undefined) =>
    explicit.preset || own === today.preset ? presetChoice : (own ?? team?.options.preset);
  if (earlier.kind !== 'file')
    return earlier.kind === 'absent' && !base.absenceReason
      ? { ...unchanged, preset: presetWith(undefined) }
      : unchanged;
  let settings: ProjectSettings;
  try {
    settings = loadSettings(today.file, () => earlier.read());
  } catch (error) {
    const reason = `the base's settings cannot be read, so the current ones are used instead: ${describeFailure(error)}`;
    return { ...unchanged, gaps: [{ file: today.file, reason }] };
  }
  const hasOtherContracts = !explicit.contracts && `${settings.contracts}` !== `${today.contracts}`;
  return {
    files: hasOtherContracts ? namedInBase(contractsOf(settings), base) : [],
    registry: explicit.registry ? [] : settings.registry,
    preset: presetWith(settings.preset),
    gaps: [],
  };
}
