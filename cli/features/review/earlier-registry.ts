import type { Preset } from '../../../functions/preset.ts';
import { type Codes, flatten } from '../../../functions/registry/registry.ts';
import { printable, series } from '../../../functions/text/wording.ts';
import { standardWith } from '../../../ruleset/standard.ts';
import { Linter } from '../../engine/linter.ts';
import type { Overview } from '../../engine/overview.ts';
import { absolute, shown } from '../../files/paths.ts';
import { describeFailure, UserError } from '../../files/user-error.ts';
import { disk } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import { loadPreset } from '../../project/preset.ts';
import { codesInForce, loadRegistry } from '../../project/registry.ts';
import type { Base } from './base/base.ts';
import { EarlierFiles, userErrorOf } from './earlier-files.ts';
import { earlierSettings, movedSettings } from './earlier-settings.ts';
import { formerPreset, formerRegistryFiles } from './moved-files.ts';

/** The version of the registry that `registry diff` compares the current one with. */
export interface EarlierRegistry {
  readonly codes: Codes;
  /** The earlier preset, or the current one if there is none to compare with. */
  readonly preset: Preset;
  /** A sentence that says where it comes from. */
  readonly basis: string;
}

export async function registryInFiles(
  names: readonly string[],
  { standard: { preset } }: Configuration,
): Promise<EarlierRegistry> {
  const files = names.map(absolute);
  const { definition } = await loadRegistry(files, disk, preset);
  return { codes: flatten(definition, preset), preset, basis: `Compared with ${series(files.map(shown))}.` };
}

/**
 * Reads the registry as the base had it, from the files and under the preset that the base's settings named. Any part
 * that cannot be read is a user error, because it could hide a breaking change.
 */
export async function registryInBase(
  base: Base,
  configuration: Configuration,
  contracts: readonly Overview[],
): Promise<EarlierRegistry> {
  const formerly = earlierSettings(base, configuration, movedSettings(base, configuration));
  const earlier = new EarlierFiles(base);
  const requireComplete = () => {
    const [gap] = [...formerly.gaps, ...earlier.allGaps];
    if (gap) throw userErrorOf(gap);
  };
  const { preset: current, registry } = configuration.standard;
  const read = async (preset: Preset) => {
    const linked = formerly.namesRegistry ? undefined : await linkedInBase(base, contracts, preset, configuration);
    if (linked?.inline) return { preset, codes: linked.inline, files: [linked.contract] };
    const files = await formerRegistryFiles(base, linked?.files ?? formerly.registryFiles, preset, configuration);
    const loaded = files.length > 0 ? await loadRegistry(files, earlier.workspace, preset) : undefined;
    return { preset, codes: codesInForce({ preset, registry: loaded?.definition }), files };
  };
  const choice = configuration.presetOrigin === 'option' ? formerPreset(base, formerly.preset) : formerly.preset;
  let found: Awaited<ReturnType<typeof read>>;
  try {
    // A preset from outside the repository, such as one in node_modules, is read as it is today.
    const isNew = choice === undefined && formerly.preset !== undefined;
    const preset = isNew ? current : loadPreset(choice, new EarlierFiles(base).workspace).preset;
    if (formerly.hasSettings || choice !== undefined) found = await read(preset);
    else {
      // Without settings, the base may have chosen today's preset with a flag.
      const byDefault = await read(preset).catch(() => undefined);
      const isUsable = byDefault && byDefault.files.length > 0 && Object.keys(byDefault.codes).length > 0;
      found = isUsable ? byDefault : await read(current);
    }
  } catch (error) {
    requireComplete();
    const advice = describeFailure(error).includes('--from')
      ? ''
      : ' To compare with another version, use --from <file>.';
    throw new UserError(`cannot read the registry of ${printable(base.title)}: ${describeFailure(error)}${advice}`);
  }
  requireComplete();

  const { preset, codes, files } = found;
  const named = formerly.registryFiles;
  if (files.length > 0) {
    const isMoved = files.some((file) => !configuration.registryFiles.includes(file));
    const where = isMoved ? `, where the registry is in ${series(files.map(shown))}` : '';
    return { preset, codes, basis: `Compared with ${base.title}${where}.` };
  }
  const basis = `Compared with ${base.title}, which has no ${series(named.map(shown), 'or')}.`;
  if (formerly.hasSettings && Object.keys(codes).length > 0) return { preset, codes, basis };
  // This is the first registry, so nothing can break. The built-in entries that it extends are not listed as new.
  return { preset: current, codes: flatten({ extends: registry?.extends }, current), basis };
}

/** Returns the registry that the contracts' `x-known-errors` gave in the base, unless that is today's file. */
async function linkedInBase(
  base: Base,
  contracts: readonly Overview[],
  preset: Preset,
  { registryFiles, registryOrigin }: Configuration,
): Promise<{ contract: string; files: string[]; inline: Codes | undefined } | undefined> {
  if (registryOrigin !== 'link' && registryFiles.every((file) => base.locate(file).kind !== 'absent')) return undefined;
  const earlier = new EarlierFiles(base);
  const linter = new Linter({
    settings: { standard: standardWith(preset, undefined), overviews: true, onlyRules: [] },
    workspace: earlier.workspace,
    realOf: earlier.realOf,
    team: undefined,
  });
  const linking: Overview[] = [];
  for (const { file } of contracts) {
    const { result } = await earlier.contract(file, linter);
    if (result?.registryOrigin === 'contract' && result.overview) linking.push(result.overview);
  }
  const files = [...new Set(linking.flatMap(({ registryFile }) => registryFile ?? []))];
  const [first] = linking;
  if (!first || files.some((file) => registryFiles.includes(file))) return undefined;
  if (files.length > 0) return { contract: first.file, files, inline: undefined };
  return first.registry && { contract: first.file, files, inline: first.registry };
}
