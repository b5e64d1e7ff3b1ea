import type { Preset } from '../../../functions/preset.ts';
import { type Codes, flatten } from '../../../functions/registry/registry.ts';
import { printable, series } from '../../../functions/text/wording.ts';
import { absolute, shown } from '../../files/paths.ts';
import { describeFailure, UserError } from '../../files/user-error.ts';
import { disk } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import { loadPreset } from '../../project/preset.ts';
import { codesInForce, loadRegistry } from '../../project/registry.ts';
import type { Base } from './base/base.ts';
import { EarlierFiles, userErrorOf } from './earlier-files.ts';
import { earlierSettings, movedSettings } from './earlier-settings.ts';

/** The version of the registry that `registry diff` compares the current one with. */
export interface EarlierRegistry {
  readonly codes: Codes;
  /** A sentence that says where it comes from. */
  readonly basis: string;
}

export async function registryInFiles(
  names: readonly string[],
  { standard: { preset } }: Configuration,
): Promise<EarlierRegistry> {
  const files = names.map(absolute);
  const { definition } = await loadRegistry(files, disk, preset);
  return { codes: flatten(definition, preset), basis: `Compared with ${series(files.map(shown))}.` };
}

/**
 * Reads the registry as the base had it, from the files and under the preset that the base's settings named. Any part
 * that cannot be read is a user error, because it could hide a breaking change.
 */
export async function registryInBase(base: Base, configuration: Configuration): Promise<EarlierRegistry> {
  const formerly = earlierSettings(base, configuration, movedSettings(base, configuration));
  const earlier = new EarlierFiles(base);
  const named = formerly.registryFiles;
  const files = named.filter((file) => base.locate(file).kind !== 'absent');
  const requireComplete = () => {
    const [gap] = [...formerly.gaps, ...earlier.allGaps];
    if (gap) throw userErrorOf(gap);
  };
  const read = async (preset: Preset) => {
    const loaded = files.length > 0 ? await loadRegistry(files, earlier.workspace, preset) : undefined;
    return codesInForce({ preset, registry: loaded?.definition });
  };
  const { preset: current, registry } = configuration.standard;
  let codes: Codes;
  try {
    // A preset from outside the repository, such as one in node_modules, is read as it is today.
    const { preset } = loadPreset(formerly.preset, new EarlierFiles(base).workspace);
    if (formerly.hasSettings) codes = await read(preset);
    // Without settings, the base may have chosen today's preset with a flag.
    else if (files.length > 0) codes = await read(preset).catch(() => read(current));
    // This is the first registry, so nothing can break. The built-in entries that it extends are not listed as new.
    else codes = flatten({ extends: registry?.extends }, current);
  } catch (error) {
    requireComplete();
    throw new UserError(
      `cannot read the registry of ${printable(base.title)}: ${describeFailure(error)} To compare with another version, use --from <file>.`,
    );
  }
  requireComplete();
  const lacking = files.length === 0 ? `, which has no ${series(named.map(shown), 'or')}` : '';
  return { codes, basis: `Compared with ${base.title}${lacking}.` };
}
