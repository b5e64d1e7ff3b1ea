import type { Ruleset } from '@stoplight/spectral-core';
import type { ContractFiles } from './files.ts';
import type { Finding } from './finding.ts';

/** What a team's Spectral ruleset changes about a run. */
export interface TeamRules {
  readonly file: string;
  /** With the overrides for one contract applied. It has every rule of ours, whether the team's file extends them or not. */
  readonly rulesetFor: (contract: string) => Ruleset;
  readonly runOtherRules?: (files: ContractFiles) => Promise<{ findings: Finding[]; rules: string[] }>;
}
