import fs from 'node:fs';
import path from 'node:path';
import { Ruleset } from '@stoplight/spectral-core';
import { isMapping, type Mapping } from '../../functions/document/node.ts';
import { isRemote } from '../../functions/document/uri.ts';
import type { GuardiaRuleset } from '../../ruleset/definition.ts';
import { defineRuleset } from '../../ruleset/definition.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import { standardOf } from '../../ruleset/standard.ts';
import { SEVERITIES } from '../engine/finding.ts';
import type { Pinned } from '../engine/team.ts';
import { parseNamed } from '../files/parse.ts';
import { absolute } from '../files/paths.ts';
import { disk, readNamed, type Workspace } from '../files/workspace.ts';
import { isGenerated } from './generated-ruleset.ts';
import {
  type LoadedRuleset,
  namesProjectRuleset,
  presetNamedBy,
  type RulesetSources,
  type TeamRuleset,
} from './team-ruleset.ts';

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
  const plain = loadSimpleRuleset(file, sources.workspace);
  if (plain) return { file, pinned, ...plain };
  // Read the file first, so that an unreadable one gets our error message and not the bundler's.
  if (!isRemote(file)) readNamed(sources.workspace, file);
  const { loadWithSpectral } = await import('./spectral-loader.ts');
  return { file, pinned, ...(await loadWithSpectral(file, everyRule(), sources)) };
}

/** Whether only Spectral's own packages could load this ruleset. */
export function needsSpectral(file: string): boolean {
  try {
    return loadSimpleRuleset(file, disk) === undefined;
  } catch {
    return true;
  }
}

/**
 * Returns the rules of every preset at their default severities, for a team's ruleset to adjust. They are never run.
 */
export function everyRule(): GuardiaRuleset {
  return defineRuleset(standardOf({ preset: { extends: 'http', off: [] } }), () => undefined);
}

/**
 * Loads a ruleset that only extends ours and sets severities, and returns undefined for any other. This avoids
 * Spectral's bundler, which takes far longer to load than a lint takes.
 */
function loadSimpleRuleset(file: string, workspace: Workspace): LoadedRuleset | undefined {
  if (isRemote(file) || !/\.(?:ya?ml|json)$/i.test(file)) return undefined;
  const { data } = parseNamed(workspace, file).source;
  if (!isMapping(data)) return undefined;
  const { extends: bases, rules = {}, overrides, parserOptions: _options, description: _description, ...rest } = data;
  const [base, ...more] = [bases].flat();
  if (typeof base !== 'string' || more.length > 0 || Object.keys(rest).length > 0) return undefined;
  const preset = presetNamedBy(base);
  const generated = !isRemote(base) && isGenerated(base) ? absolute(path.resolve(path.dirname(file), base)) : undefined;
  if (!preset && !generated && !namesProjectRuleset(base)) return undefined;
  const isSimpleOverride = (override: unknown) =>
    isMapping(override) &&
    Object.keys(override).length === 2 &&
    Array.isArray(override.files) &&
    override.files.every((pattern) => typeof pattern === 'string') &&
    areSeverities(override.rules, false);
  if (
    !areSeverities(rules, true) ||
    (overrides !== undefined && !(Array.isArray(overrides) && overrides.every(isSimpleOverride)))
  )
    return undefined;
  const ruleset = new Ruleset({ extends: [everyRule()], rules, ...(overrides ? { overrides } : {}) }, { source: file });
  return { ruleset, options: { preset }, generated, rulesetFor: (contract) => ruleset.fromSource(contract) };
}

function areSeverities(rules: unknown, allowBooleans: boolean): rules is Mapping {
  const settings: unknown[] = [...SEVERITIES, 'off', ...(allowBooleans ? [true, false] : [])];
  return (
    isMapping(rules) &&
    Object.entries(rules).every(([id, setting]) => ruleIds.includes(id) && settings.includes(setting))
  );
}
