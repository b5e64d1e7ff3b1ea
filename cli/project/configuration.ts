import path from 'node:path';
import type { Standard } from '../../functions/contract/read.ts';
import { isRemote } from '../../functions/document/uri.ts';
import type { RegistryDefinition } from '../../functions/registry/registry.ts';
import { type RulesetOptions, standardOf } from '../../ruleset/standard.ts';
import type { Finding } from '../engine/finding.ts';
import type { Pinned } from '../engine/team.ts';
import { absolute } from '../files/paths.ts';
import { disk, type Workspace } from '../files/workspace.ts';
import { readGenerated, staleFinding } from './generated-ruleset.ts';
import { findRuleset, loadTeamRuleset } from './load-ruleset.ts';
import { loadRegistry } from './registry.ts';
import { type ProjectSettings, settingsFor } from './settings.ts';
import type { TeamRuleset } from './team-ruleset.ts';

export interface ConfigurationOptions {
  readonly preset?: RulesetOptions['preset'];
  /** Registry files, or a registry's data. */
  readonly registry?: readonly string[] | RegistryDefinition | undefined;
  /** A Spectral ruleset's file; `false` for none. By default, the one in the working folder or beside the settings. */
  readonly ruleset?: string | false | undefined;
  /** The settings file; `false` for none. By default, the nearest at or above the working folder. */
  readonly config?: string | false | undefined;
  /** In place of `loadTeamRuleset`, for a caller that may not run or fetch all that a ruleset names. */
  readonly loadRuleset?: (file: string, pinned: Pinned) => Promise<TeamRuleset | undefined>;
}

/** What a run holds contracts to. */
export interface Configuration {
  readonly standard: Standard;
  readonly settingsFile: ProjectSettings | undefined;
  readonly team: TeamRuleset | undefined;
  readonly registryFiles: readonly string[];
  /** Faults of the set-up that fail a run but do not stop it. */
  readonly findings: readonly Finding[];
  readonly notes: readonly string[];
}

/** An option comes first, then the settings file, then what the team's ruleset was made with, then the default. */
export async function resolveConfiguration(
  options: ConfigurationOptions,
  workspace: Workspace = disk,
): Promise<Configuration> {
  const settingsFile = settingsFor(options.config, workspace);
  const flagged = Array.isArray(options.registry) ? options.registry.map(absolute) : [];
  const data = Array.isArray(options.registry) ? undefined : (options.registry as RegistryDefinition | undefined);
  const team = await teamOf(options, settingsFile, [
    ...(options.preset ? (['preset'] as const) : []),
    ...(data || flagged.length > 0 ? (['registry'] as const) : []),
  ]);
  const generated = team?.generated === undefined ? undefined : readGenerated(team.generated);

  const sources = data ? [] : [flagged, settingsFile?.registry, generated?.registryFiles];
  const registryFiles = sources.find((files) => files?.length) ?? [];
  const loaded = registryFiles.length > 0 ? await loadRegistry(registryFiles, workspace) : undefined;
  return {
    standard: standardOf({
      preset: options.preset ?? settingsFile?.preset ?? generated?.preset ?? team?.options.preset,
      registry: data ?? loaded?.definition ?? team?.options.registry,
    }),
    settingsFile,
    team,
    registryFiles,
    findings: await staleAmong([team?.generated ?? [], team?.generatedForOverrides ?? []].flat(), workspace),
    notes: loaded?.notes ?? [],
  };
}

async function teamOf(
  options: ConfigurationOptions,
  settings: ProjectSettings | undefined,
  pinned: Pinned,
): Promise<TeamRuleset | undefined> {
  const beside = settings && (() => findRuleset(path.dirname(settings.file)));
  // Settings that are named stand for a run in their own folder.
  const { ruleset = (options.config ? beside?.() : undefined) ?? findRuleset() ?? beside?.() } = options;
  const { loadRuleset = loadTeamRuleset } = options;
  return ruleset ? loadRuleset(isRemote(ruleset) ? ruleset : absolute(ruleset), pinned) : undefined;
}

async function staleAmong(files: readonly string[], workspace: Workspace): Promise<Finding[]> {
  const findings = [];
  for (const generated of files.map(readGenerated)) {
    const { definition } = await loadRegistry(generated.registryFiles, workspace);
    if (!generated.isFresh(definition)) findings.push(staleFinding(generated));
  }
  return findings;
}
