import type { Ruleset } from '@stoplight/spectral-core';
import { isRemote } from '../../functions/document/uri.ts';
import { type PresetName, presets } from '../../ruleset/presets/index.ts';
import type { RulesetOptions } from '../../ruleset/standard.ts';
import type { ContractFiles } from '../engine/files.ts';
import type { Finding } from '../engine/finding.ts';

/** A team's Spectral ruleset. */
export interface TeamRuleset {
  readonly file: string;
  /** The preset and registry of the copy of our ruleset that it extends. */
  readonly options: RulesetOptions;
  /** The file from `init` that it extends, if it does. */
  readonly generated: string | undefined;
  /** With the overrides for one contract applied. It has every rule of ours, whether the team's file extends them or not. */
  readonly rulesetFor: (contract: string) => Ruleset;
  readonly runOtherRules?: (files: ContractFiles) => Promise<{ findings: Finding[]; rules: string[] }>;
}

/** The preset that an entry of `extends` or an import names, if it names a ruleset of this package. */
export function presetNamedBy(specifier: string): PresetName | undefined {
  const match = /(?:^|\/)guardia-oas-lint(?:\/(\w+)|\/dist\/(\w+)\.[cm]js)?$/.exec(specifier);
  const name = match && (match[1] ?? match[2] ?? 'guardia');
  return name && !isRemote(specifier) && Object.hasOwn(presets, name) ? (name as PresetName) : undefined;
}
