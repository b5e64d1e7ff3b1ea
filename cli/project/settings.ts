import fs from 'node:fs';
import path from 'node:path';
import { shareOf } from '../../functions/document/uri.ts';
import { remember } from '../../functions/remember.ts';
import { readSettings, SETTINGS_NAME, type SettingsFile } from '../../functions/settings.ts';
import { PRESET_NAMES } from '../../ruleset/presets/index.ts';
import { isGlob } from '../files/discover.ts';
import { isDangling } from '../files/links.ts';
import { parseNamed } from '../files/parse.ts';
import { absolute, exists, IS_WINDOWS, joinPath, relativeTo, withGlobSlashes } from '../files/paths.ts';
import { fileError } from '../files/user-error.ts';
import { disk, type Workspace } from '../files/workspace.ts';

export { SETTINGS_NAME };
export type ProjectSettings = SettingsFile;

/**
 * Finds the nearest settings file at or above a folder. A broken symbolic link counts, so that it is reported and not
 * skipped.
 */
export function findSettings(folder: string): string | undefined {
  for (let at = absolute(folder); ; at = path.dirname(at)) {
    const file = absolute(path.join(at, SETTINGS_NAME));
    if (fs.existsSync(file) || isDangling(file)) return file;
    if (at === path.dirname(at)) return undefined;
  }
}

export function loadSettings(file: string, workspace: Workspace = disk): ProjectSettings {
  return readSettings(parseNamed(workspace, file), PRESET_NAMES);
}

/** Loads the settings file that `config` names, or else the nearest one. If `config` is `false`, it loads none. */
export function settingsFor(
  config: string | false | undefined,
  workspace: Workspace = disk,
): ProjectSettings | undefined {
  const file = config === undefined ? findSettings('.') : config && absolute(config);
  return file ? loadSettings(file, workspace) : undefined;
}

/**
 * Returns the settings' contracts as command-line arguments, relative to the working folder. The default is the folder
 * of the settings file.
 */
export function contractsOf({ file, contracts }: ProjectSettings): string[] {
  const folder = relativeTo('.', path.dirname(file));
  const asArgument = (entry: string): string => {
    // Windows sends the user's credentials to a share that is opened, and an editor reads untrusted settings too.
    const share = IS_WINDOWS ? shareOf(entry.replaceAll('\\', '/')) : undefined;
    if (share !== undefined && share !== shareOf(file))
      throw fileError(file, '"contracts" may not name another network share. Pass that path as an argument.');
    const literal = path.isAbsolute(entry) ? entry : joinPath(folder, entry.replaceAll(/\\(?=\w)/g, '/'));
    if (entry.startsWith('!') && !exists(literal)) return `!${asArgument(entry.slice(1))}`;
    if (path.isAbsolute(entry) || !isGlob(entry) || exists(literal)) return literal === '-' ? './-' : literal;
    // The settings are shared, so a glob that was written on Windows must work on other systems too.
    const glob = IS_WINDOWS || /\\[\w*{]/.test(entry) ? withGlobSlashes(entry) : entry;
    return folder === '.' ? glob : `${folder.replace(/[*?[\]{}()]|^!/g, '\\$&')}/${glob}`;
  };
  const named = contracts.map(asArgument);
  return contracts.every((entry) => entry.startsWith('!')) ? [asArgument('.'), ...named] : named;
}

/**
 * Groups contracts by their nearest settings file, if that is not the one in use. An editor would use that file, and
 * could disagree with this run.
 */
export function nearerSettings<T extends { readonly file: string }>(
  contracts: readonly T[],
  inForce: ProjectSettings | undefined,
): Map<string, T[]> {
  const nearest = new Map<string, string | undefined>();
  const groups = new Map<string, T[]>();
  for (const contract of contracts) {
    const folder = path.dirname(contract.file);
    const file = remember(nearest, folder, () => findSettings(folder));
    if (file !== undefined && file !== inForce?.file) remember(groups, file, () => []).push(contract);
  }
  return groups;
}
