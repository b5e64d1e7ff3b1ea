import type { Ruleset } from '@stoplight/spectral-core';
import type { Standard } from '../../functions/contract/read.ts';
import { type RulesetOptions, standardOf } from '../../ruleset/standard.ts';
import type { ContractFiles } from './files.ts';
import type { Finding } from './finding.ts';

/** The options that the user set explicitly, which an override in the team's ruleset cannot replace. */
export type Pinned = readonly ('preset' | 'registry')[];

/** What a team's Spectral ruleset changes about a run. */
export interface TeamRules {
  readonly file: string;
  readonly pinned: Pinned;
  /**
   * Returns the ruleset with a contract's overrides applied. It has all of our rules, even if the team's file does not
   * extend them.
   */
  readonly rulesetFor: (contract: string) => Ruleset;
  /** If an override for this contract extends its own copy of our ruleset, returns that copy's preset and registry. */
  readonly overridingOptions?: (contract: string) => RulesetOptions | undefined;
  readonly runOtherRules?: (files: ContractFiles) => Promise<{ findings: Finding[]; rules: string[] }>;
}

/** Returns the preset and registry that a contract is checked against, after the team's overrides. */
export function standardFor(contract: string, standard: Standard, team: TeamRules | undefined): Standard {
  const options = team?.overridingOptions?.(contract);
  if (!team || !options) return standard;
  return { ...standardOf(options), ...Object.fromEntries(team.pinned.map((key) => [key, standard[key]])) };
}
