import fs from 'node:fs';
import path from 'node:path';
import { Ruleset } from '@stoplight/spectral-core';
import { isRemote } from '../../functions/document/uri.ts';
import type { Pinned } from '../engine/team.ts';
import { absolute } from '../files/paths.ts';
import { disk, readNamed } from '../files/workspace.ts';
import { isPlainRuleset, loadRulesetAsData } from './data-ruleset.ts';
import type { RulesetSources, TeamRuleset } from './team-ruleset.ts';

/** Finds `.spectral.yaml` or the like in a folder. Like Spectral, it does not search the parent folders. */
export function findRuleset(folder = '.'): string | undefined {
  const name = fs.readdirSync(folder).sort().find(Ruleset.isDefaultRulesetFile);
  return name && absolute(path.join(folder, name));
}

/** Loads a team's Spectral ruleset. `pinned` lists the options that a flag gave, which its overrides may not change. */
export async function loadTeamRuleset(
  file: string,
  pinned: Pinned,
  sources: RulesetSources = { workspace: disk },
): Promise<TeamRuleset> {
  // Spectral's bundler takes far longer to load than a lint takes, and a repository's copy does not have it.
  const plain = isPlainRuleset(file, sources.workspace) && loadRulesetAsData(file, pinned, sources.workspace).ruleset;
  if (plain) return plain;
  // Read the file first, so that an unreadable one gets our error message and not the bundler's.
  if (!isRemote(file)) readNamed(sources.workspace, file);
  const { loadWithSpectral } = await import('./spectral-loader.ts');
  return { file, pinned, ...(await loadWithSpectral(file, sources)) };
}

/** Whether only Spectral's own packages could load this ruleset. */
export function needsSpectral(file: string): boolean {
  try {
    return !isPlainRuleset(file, disk);
  } catch {
    return true;
  }
}
