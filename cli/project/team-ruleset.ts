import type { Ruleset } from '@stoplight/spectral-core';
import { isRemote } from '../../functions/document/uri.ts';
import { DEFAULT_PRESET, type PresetName, presets } from '../../ruleset/presets/index.ts';
import type { RulesetOptions } from '../../ruleset/standard.ts';
import type { TeamRules } from '../engine/team.ts';
import type { Workspace } from '../files/workspace.ts';

/** A team's Spectral ruleset. */
export interface TeamRuleset extends TeamRules {
  /** The ruleset before any override is applied. */
  readonly ruleset: Ruleset;
  /** The preset and registry of our ruleset, as the team's ruleset extends it. */
  readonly options: RulesetOptions;
  /** The generated ruleset from release 0.1.0 that it extends, if any. */
  readonly generated: string | undefined;
  /** The generated rulesets that only its overrides extend. */
  readonly generatedForOverrides?: readonly string[];
}

/** Where a ruleset's parts come from. */
export interface RulesetSources {
  /** Supplies YAML and JSON files. JavaScript modules always come from the disk. */
  readonly workspace: Workspace;
  readonly onModule?: (id: string) => void;
  /** Replaces the network, for rulesets that are extended by URL. */
  readonly fetch?: (url: string) => Promise<Response>;
}

export type LoadedRuleset = Omit<TeamRuleset, 'file' | 'pinned'>;

/** The preset that an entry of `extends` or an import names, if it names a ruleset of this package. */
export function presetNamedBy(specifier: string): PresetName | undefined {
  const match = /(?:^|\/)guardia-oas-lint(?:\/(\w+)|\/dist\/(\w+)\.[cm]js)?$/.exec(specifier);
  const name = match && (match[1] ?? match[2] ?? DEFAULT_PRESET);
  return name && !isRemote(specifier) && Object.hasOwn(presets, name) ? (name as PresetName) : undefined;
}

/**
 * Whether a specifier names the project ruleset, which follows the settings file. It may be in this package or in a
 * repository's copy.
 */
export function namesProjectRuleset(specifier: string): boolean {
  const pattern = /(?:^|\/)(?:guardia-oas-lint\/dist\/project|\.guardia-oas-lint\/ruleset)\.mjs$/;
  return !isRemote(specifier) && pattern.test(specifier);
}
