import { isPresetFile, presetChoices } from '../../functions/settings.ts';
import { printable, quote } from '../../functions/text/wording.ts';
import { type PresetFromFile, readPresetFile } from '../../ruleset/custom-preset.ts';
import { DEFAULT_PRESET, PRESET_NAMES, type PresetName } from '../../ruleset/presets/index.ts';
import { type CustomPreset, presetOf } from '../../ruleset/standard.ts';
import { parseNamed } from '../files/parse.ts';
import { absolute } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk, type Workspace } from '../files/workspace.ts';

/** The name of a built-in preset, the path of a preset file, or a preset's data. */
export type PresetChoice = string | CustomPreset;

export function loadPreset(choice: PresetChoice = DEFAULT_PRESET, workspace: Workspace = disk): PresetFromFile {
  if (typeof choice !== 'string' || PRESET_NAMES.includes(choice as PresetName))
    return { preset: presetOf(choice as PresetName | CustomPreset), files: [] };
  if (choice === 'infer') throw new UserError('only "init" can infer a preset. Run "init --preset infer".');
  if (choice.includes('://')) throw new UserError('a preset cannot be a URL. Keep a local copy.');
  if (!isPresetFile(choice))
    throw new UserError(printable(`Unknown preset ${quote(choice)}. Use ${presetChoices(choice, PRESET_NAMES)}`));
  return readPresetFile(absolute(choice), (file) => parseNamed(workspace, file));
}
