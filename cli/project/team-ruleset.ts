import type { Ruleset } from '@stoplight/spectral-core';
import { isRemote } from '../../functions/document/uri.ts';
import { type PresetName, presets } from '../../ruleset/presets/index.ts';
import type { RulesetOptions } from '../../ruleset/standard.ts';
import type { TeamRules } from '../engine/team.ts';
import type { Workspace } from '../files/workspace.ts';

/** A team's Spectral ruleset. */
export interface TeamRuleset extends TeamRules {
  /** With no override applied. */
  readonly ruleset: Ruleset;
  /** The preset and registry of the copy of our ruleset that it extends. */
  readonly options: RulesetOptions;
  /** The file from `init` that it extends, if it does. */
  readonly generated: string | undefined;
  /** Those that only its overrides extend. */
  readonly generatedForOverrides?: readonly string[];
}

/** Where a ruleset's parts come from. */
export interface RulesetSources {
  /** For those in YAML and JSON. Modules come from the disk. */
  readonly workspace: Workspace;
  readonly onModule?: (id: string) => void;
  /** In place of the network. */
  readonly fetch?: (url: string) => Promise<Response>;
}

export type LoadedRuleset = Omit<TeamRuleset, 'file' | 'pinned'>;

/** The preset that an entry of `extends` or an import names, if it names a ruleset of this package. */
export function presetNamedBy(specifier: string): PresetName | undefined {
  const match = /(?:^|\/)guardia-oas-lint(?:\/(\w+)|\/dist\/(\w+)\.[cm]js)?$/.exec(specifier);
  const name = match && (match[1] ?? match[2] ?? 'guardia');
  return name && !isRemote(specifier) && Object.hasOwn(presets, name) ? (name as PresetName) : undefined;
}

/** Whether it names the ruleset that follows the settings file, in this package or in a repository's copy of it. */
export function namesProjectRuleset(specifier: string): boolean {
  const pattern = /(?:^|\/)(?:guardia-oas-lint\/dist\/project|\.guardia-oas-lint\/ruleset)\.mjs$/;
  return !isRemote(specifier) && pattern.test(specifier);
}
