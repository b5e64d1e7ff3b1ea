import { describeFailure } from '../../files/user-error.ts';
import type { Configuration } from '../../project/configuration.ts';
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
  readonly gaps: readonly Gap[];
}

const NONE: EarlierSettings = { files: [], registry: [], gaps: [] };

export function earlierSettings(base: Base, { settingsFile: today, explicit }: Configuration): EarlierSettings {
  // Contracts and registries that the command line names apply to the base too.
  if (!today || (explicit.contracts && explicit.registry)) return NONE;
  const earlier = base.locate(today.file);
  if (earlier.kind !== 'file') return NONE;
  let settings: ProjectSettings;
  try {
    settings = loadSettings(today.file, () => earlier.read());
  } catch (error) {
    const reason = `the base's settings cannot be read, so the current ones are used instead: ${describeFailure(error)}`;
    return { ...NONE, gaps: [{ file: today.file, reason }] };
  }
  const hasOtherContracts = !explicit.contracts && `${settings.contracts}` !== `${today.contracts}`;
  return {
    files: hasOtherContracts ? namedInBase(contractsOf(settings), base) : [],
    registry: explicit.registry ? [] : settings.registry,
    gaps: [],
  };
}
