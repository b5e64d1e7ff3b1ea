import type { Ruleset } from '@stoplight/spectral-core';
import type { Standard } from '../../functions/contract/read.ts';
import { type RulesetOptions, standardOf } from '../../ruleset/standard.ts';
import type { ContractFiles } from './files.ts';
import type { Finding } from './finding.ts';

/** The parts of the run's standard that were asked for by name, which no override replaces. */
export type Pinned = readonly ('preset' | 'registry')[];

/** What a team's Spectral ruleset changes about a run. */
export interface TeamRules {
  readonly file: string;
  readonly pinned: Pinned;
  /** With the overrides for one contract applied. It has every rule of ours, whether the team's file extends them or not. */
  readonly rulesetFor: (contract: string) => Ruleset;
  /** The preset and registry of the copy of our ruleset that an override extends for this contract, if one does. */
  readonly overridingOptions?: (contract: string) => RulesetOptions | undefined;
  readonly runOtherRules?: (files: ContractFiles) => Promise<{ findings: Finding[]; rules: string[] }>;
}

/** What one contract is held to. */
export function standardFor(contract: string, standard: Standard, team: TeamRules | undefined): Standard {
  const options = team?.overridingOptions?.(contract);
  if (!team || !options) return standard;
  return { ...standardOf(options), ...Object.fromEntries(team.pinned.map((key) => [key, standard[key]])) };
}
