import type { Standard } from '../functions/contract/read.ts';
import { pathOf, rootOf } from '../functions/document/node.ts';
import { References } from '../functions/document/references.ts';
import type { Preset } from '../functions/preset.ts';
import type { RegistryDefinition } from '../functions/registry/definition.ts';
import { readRegistry } from '../functions/registry/read.ts';
import { series } from '../functions/text/wording.ts';
import { extendPreset, withoutUnusableRegistry } from './custom-preset.ts';
import { presetProblem } from './preset-problem.ts';
import { DEFAULT_PRESET, PRESET_NAMES, type PresetName, presets } from './presets/index.ts';
import { ruleIds } from './rules.ts';

/** A team's own standard. Each key replaces that key of the preset that it extends, which is `guardia` unless named. */
export type CustomPreset = Partial<Preset> & { readonly extends?: PresetName };

export interface RulesetOptions {
  readonly preset?: PresetName | CustomPreset | undefined;
  /** Takes the place of the contract's `x-known-errors` and of the built-in registry. */
  readonly registry?: RegistryDefinition | undefined;
}

/** Thrown when the preset or registry passed as an option is invalid. */
export class OptionsError extends Error {
  override name = 'OptionsError';
}

/** Validates the options, and returns the standard to check against: a preset and a registry. */
export function standardOf(options: RulesetOptions = {}): Standard {
  const { preset = DEFAULT_PRESET, registry, ...unknown } = options;
  const [unknownKey] = Object.keys(unknown);
  if (unknownKey !== undefined)
    throw new OptionsError(`Unknown option "${unknownKey}". The options are preset and registry.`);
  return standardWith(presetOf(preset), registry);
}

/** Like `standardOf`, for a preset that is already complete and valid. */
export function standardWith(preset: Preset, registry: RegistryDefinition | undefined): Standard {
  return { preset, registry: registry === undefined ? undefined : validRegistry(registry, preset), ruleIds };
}

export function presetOf(choice: PresetName | CustomPreset): Preset {
  if (typeof choice !== 'object' || choice === null) {
    if (Object.hasOwn(presets, choice)) return presets[choice];
    throw new OptionsError(`Unknown preset "${choice}". Use ${series(PRESET_NAMES, 'or')}, or give a preset's data.`);
  }
  // A team's ruleset hands a built-in preset back as data, which is already complete and valid.
  if (Object.values<CustomPreset>(presets).includes(choice)) return choice as Preset;
  const { extends: base = DEFAULT_PRESET, ...own } = choice;
  const preset = extendPreset(presetOf(base), { name: 'custom', ...own });
  const problem = presetProblem(preset);
  if (problem) throw new OptionsError(`Invalid preset: ${problem.message}`);
  return withoutUnusableRegistry(preset);
}

function validRegistry(data: unknown, preset: Preset): RegistryDefinition {
  if (typeof data === 'string')
    throw new OptionsError(
      'The registry must be its data, not a file name. To read a file, name it in the settings file.',
    );
  const references = new References(() => ({}), false);
  const { definition, problems, incomplete } = readRegistry(rootOf({ uri: '', data }), references, preset);
  const [first] = problems;
  if (first)
    throw new OptionsError(`Invalid registry at ${['registry', ...pathOf(first.at)].join('.')}: ${first.message}`);
  if (incomplete) throw new OptionsError('Invalid registry: a $ref in it leads nowhere. Write the entries out.');
  return definition;
}
