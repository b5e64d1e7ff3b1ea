import path from 'node:path';
import { absolute, joinPath, shown } from '../../files/paths.ts';
import { describeFailure, UserError } from '../../files/user-error.ts';
import type { Configuration } from '../../project/configuration.ts';
import { namedStandard } from '../../project/in-force.ts';
import type { PresetChoice } from '../../project/preset.ts';
import { contractsOf, loadSettings, type ProjectSettings, SETTINGS_NAME } from '../../project/settings.ts';
import type { Base } from './base/base.ts';
import type { Gap } from './earlier-files.ts';
import { deletedFiles } from './moved-files.ts';
import { namedInBase } from './scope.ts';

/**
 * What the base's settings file named. With the current settings alone, a review would miss a contract or registry that
 * the change removed from the settings.
 */
export interface EarlierSettings {
  readonly files: readonly string[];
  /** The registry files that the base named, or else the current ones. */
  readonly registryFiles: readonly string[];
  /** Whether an option, the base's settings or the ruleset named those files. */
  readonly namesRegistry: boolean;
  readonly preset: PresetChoice | undefined;
  readonly hasSettings: boolean;
  readonly gaps: readonly Gap[];
}

/**
 * If the base lacks the settings file, this returns the one that it was probably moved from. Otherwise a moved registry
 * would pass as a first one. If the change deleted the settings, it returns those that applied in the base.
 */
export function movedSettings(base: Base, { settingsFile: today, options }: Configuration): string | undefined {
  if (options.config === false || (today && base.locate(today.file).kind !== 'absent')) return undefined;
  if (!today) return nearestSettings(base, absolute('.'));
  const names = [SETTINGS_NAME, path.basename(today.file)];
  const gone = deletedFiles(base, (file) => names.includes(path.basename(file)));
  const folderName = (file: string) => path.basename(path.dirname(file));
  const alike = gone.length > 1 ? gone.filter((file) => folderName(file) === folderName(today.file)) : gone;
  if (gone.length > 1 && alike.length !== 1)
    throw new UserError(`cannot tell which of the base's settings ${shown(today.file)} replaces. Use --from <file>.`);
  return alike[0];
}

function nearestSettings(base: Base, folder: string): string | undefined {
  const file = joinPath(folder, SETTINGS_NAME);
  if (base.locate(file).kind === 'file') return file;
  return folder === path.dirname(folder) ? undefined : nearestSettings(base, path.dirname(folder));
}

export function earlierSettings(base: Base, configuration: Configuration, movedFrom?: string): EarlierSettings {
  const { settingsFile: today, options, team, presetOrigin, registryOrigin } = configuration;
  // Contracts, presets and registries that the command line names apply to the base too.
  const under = (settingsFile: ProjectSettings | undefined): EarlierSettings => {
    const { presetChoice, registryFiles } = namedStandard({ options, settingsFile, team });
    const hasOtherContracts = !options.contracts?.length && `${settingsFile?.contracts}` !== `${today?.contracts}`;
    return {
      files: settingsFile && hasOtherContracts ? namedInBase(contractsOf(settingsFile), base) : [],
      registryFiles: registryFiles.length > 0 ? registryFiles : configuration.registryFiles,
      namesRegistry: registryFiles.length > 0,
      preset: presetChoice,
      hasSettings: settingsFile !== undefined,
      gaps: [],
    };
  };
  const file = movedFrom ?? today?.file;
  if (!file) return under(undefined);
  const earlier = base.locate(file);
  if (earlier.kind === 'absent' && !base.absenceReason) return under(undefined);
  const isAllNamed = options.contracts?.length && presetOrigin === 'option' && registryOrigin === 'option';
  if (earlier.kind !== 'file' || isAllNamed) return under(today);
  try {
    return under(loadSettings(file, () => earlier.read()));
  } catch (error) {
    const reason = `the base's settings cannot be read, so the current ones are used instead: ${describeFailure(error)}`;
    return { ...under(today), gaps: [{ file, reason }] };
  }
}
