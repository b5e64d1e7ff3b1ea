import { spectralRunner } from '../functions/spectral/runner.ts';
import { defineRuleset, type GuardiaRuleset } from './definition.ts';
import { type RulesetOptions, standardOf } from './standard.ts';

export type { BodyStandard, Preset } from '../functions/preset.ts';
export type { RegistryDefinition, Retry } from '../functions/registry/definition.ts';
export { type PresetName, presets } from './presets/index.ts';
export type { CustomPreset } from './standard.ts';
export type { GuardiaRuleset, RulesetOptions };

/** A Spectral ruleset for a preset and a registry. Throws if either is invalid. */
export function createRuleset(options?: RulesetOptions): GuardiaRuleset {
  const standard = standardOf(options);
  return defineRuleset(standard, spectralRunner(standard));
}
