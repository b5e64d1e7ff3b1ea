// Decides which preset and registry apply. Every command and the language server ask `standardInForce`.

import fs from 'node:fs';
import path from 'node:path';
import { isRemote } from '../../functions/document/uri.ts';
import type { Preset } from '../../functions/preset.ts';
import type { RegistryDefinition } from '../../functions/registry/definition.ts';
import { series } from '../../functions/text/wording.ts';
import { standardWith } from '../../ruleset/standard.ts';
import type { Overview } from '../engine/overview.ts';
import { runJob } from '../engine/run.ts';
import type { Pinned } from '../engine/team.ts';
import { discover } from '../files/discover.ts';
import { absolute, relativeTo, shown } from '../files/paths.ts';
import { describeFailure, UserError } from '../files/user-error.ts';
import { disk, type Workspace } from '../files/workspace.ts';
import { GENERATED_NAME, readGenerated } from './generated-ruleset.ts';
import { findRuleset, loadTeamRuleset } from './load-ruleset.ts';
import { fetchNothing } from './offline-ruleset.ts';
import { loadPreset, type PresetChoice } from './preset.ts';
import { pulledFilesOf, requireCopy } from './pulled-copies.ts';
import { requireCodes, STARTER_REGISTRY } from './registry.ts';
import { contractsOf, type ProjectSettings, SETTINGS_NAME, settingsFor } from './settings.ts';
import type { TeamRuleset } from './team-ruleset.ts';

export interface StandardOptions {
  /** Files, folders and globs. If there are none, the contracts of the settings file are used. */
  readonly contracts?: readonly string[] | undefined;
  readonly preset?: PresetChoice | undefined;
  /** Registry files, or a registry's data. */
  readonly registry?: readonly string[] | RegistryDefinition | undefined;
  /** A Spectral ruleset file, or `false` for none. The default is the one in the working folder or beside the settings. */
  readonly ruleset?: string | false | undefined;
  /** The settings file, or `false` for none. The default is the nearest one at or above the working folder. */
  readonly config?: string | false | undefined;
  readonly allowRemoteRefs?: boolean | undefined;
}

/** What a command needs, and how it reads files. */
export interface Resolving {
  /**
   * By default, if nothing names a registry, each contract has its own. A command that works on one registry needs
   * `any` (the built-in one will do), `own` (the team's, as files or as data) or `files`.
   */
  readonly needs?: 'any' | 'own' | 'files' | undefined;
  readonly workspace?: Workspace;
  /** Replaces `loadTeamRuleset`, for a caller that must not run or fetch everything that a ruleset names. */
  readonly loadRuleset?: (file: string, pinned: Pinned) => Promise<TeamRuleset | undefined>;
}

/** The places that can name a preset or a registry, in order of priority. */
interface Sources {
  readonly options: StandardOptions;
  readonly settingsFile: ProjectSettings | undefined;
  readonly team: TeamRuleset | undefined;
}

type Origin = 'option' | 'settings' | 'ruleset' | 'default';

export interface StandardInForce extends Sources {
  readonly preset: Preset;
  /** The preset file and those that it extends. It is empty for a built-in preset. */
  readonly presetFiles: readonly string[];
  readonly presetChoice: PresetChoice | undefined;
  readonly presetOrigin: Origin;
  readonly registryFiles: readonly string[];
  /** The copies that only `registry pull` may write, even if an option names other registry files. */
  readonly pulledFiles: readonly string[];
  /** The registry, if an option or the ruleset gives its data instead of files. */
  readonly registryData: RegistryDefinition | undefined;
  /** `link` is the contracts' `x-known-errors`, and `fallback` is a file that nothing names. */
  readonly registryOrigin: Origin | 'link' | 'fallback';
  /** Remarks for the command to print, such as that `lint` uses another registry. */
  readonly notes: readonly string[];
}

/** Returns the preset, the registry and why they apply. It does not load the registry, which may be invalid. */
export async function standardInForce(
  options: StandardOptions,
  { needs, workspace = disk, loadRuleset = loadTeamRuleset }: Resolving = {},
): Promise<StandardInForce> {
  const settingsFile = settingsFor(options.config, workspace);
  const given = namedStandard({ options, settingsFile, team: undefined });
  const pinned: Pinned = (['preset', 'registry'] as const).filter((key) => given[`${key}Origin`] === 'option');
  const { ruleset = searchFolders(options, settingsFile).map(findRuleset).find(Boolean) } = options;
  const team = ruleset ? await loadRuleset(isRemote(ruleset) ? ruleset : absolute(ruleset), pinned) : undefined;
  const sources = { options, settingsFile, team };
  const named = namedStandard(sources);
  const pulledFiles = pulledFilesOf(settingsFile);
  const presetCopy = pulledFiles.find((file) => file === named.presetChoice);
  if (presetCopy) requireCopy(presetCopy, workspace);
  const { preset, files: presetFiles } = loadPreset(named.presetChoice, workspace);
  const inForce = { ...sources, ...named, preset, presetFiles, pulledFiles, notes: [] };
  if (!needs || named.registryFiles.length > 0 || (named.registryData && needs !== 'files')) return inForce;
  if (needs === 'any' && preset.body.code === undefined) return inForce;
  return { ...inForce, ...(await unnamedRegistry(inForce, needs)) };
}

/** Like `standardInForce`, for a command that lints nothing, and so works even if the team ruleset is broken. */
export async function standardForRegistry(options: StandardOptions, needs?: 'files'): Promise<StandardInForce> {
  const notes: string[] = [];
  const loadRuleset = (file: string, pinned: Pinned) =>
    loadTeamRuleset(file, pinned, { workspace: disk, fetch: fetchNothing(new Set()) }).catch((error) => {
      notes.push(`${shown(file)} was not used: ${describeFailure(error)}`);
      return undefined;
    });
  const inForce = await standardInForce(options, { needs, loadRuleset });
  return { ...inForce, notes: [...(inForce.presetOrigin === 'default' ? notes : []), ...inForce.notes] };
}

/** Takes the preset and the registry from the first source that names each. A review passes the base's settings. */
export function namedStandard({ options, settingsFile, team }: Sources) {
  const generated = team?.generated === undefined ? undefined : readGenerated(team.generated);
  const { registry } = options;
  const [files, data] = Array.isArray(registry) ? [registry.map(absolute)] : [[], registry as RegistryDefinition];
  const sources: { origin: Origin; preset?: PresetChoice; files?: readonly string[]; data?: RegistryDefinition }[] = [
    { origin: 'option', preset: options.preset, files, data },
    { origin: 'settings', preset: settingsFile?.preset, files: settingsFile?.registry },
    { origin: 'ruleset', preset: generated?.preset, files: generated?.registryFiles },
    { origin: 'ruleset', preset: team?.options.preset, data: team?.options.registry },
  ];
  const withPreset = sources.find(({ preset }) => preset !== undefined);
  const withRegistry = sources.find(({ files, data }) => files?.length || data);
  return {
    presetChoice: withPreset?.preset,
    presetOrigin: withPreset?.origin ?? 'default',
    registryFiles: withRegistry?.files ?? [],
    registryData: withRegistry?.data,
    registryOrigin: withRegistry?.origin ?? 'default',
  };
}

/** Where to look for a file that nothing names. With --config, the run behaves as if it had started in that folder. */
function searchFolders({ config }: StandardOptions, settings: ProjectSettings | undefined): string[] {
  if (!settings) return ['.'];
  return config ? [path.dirname(settings.file), '.'] : ['.', path.dirname(settings.file)];
}

/** Takes the file that the contracts link, or else a file that `init` wrote. It says so if `lint` would disagree. */
async function unnamedRegistry(inForce: StandardInForce, needs: Resolving['needs']): Promise<Partial<StandardInForce>> {
  const { options, settingsFile, registryData } = inForce;
  const linksOf = (overviews: Overview[]) => [...new Set(overviews.flatMap(({ registryFile }) => registryFile ?? []))];
  let overviews = await readLinks(options.contracts ?? [], inForce);
  if (settingsFile && linksOf(overviews).length === 0)
    overviews = [...overviews, ...(await readLinks(contractsOf(settingsFile), inForce))];
  const linked = linksOf(overviews);
  const problem =
    (linked.length > 1 &&
      `the contracts link different registries. Name one with --registry: ${series(linked.map(shown), 'or')}.`) ||
    (linked.some(isRemote) && 'the contracts link a remote registry. Name a copy with --registry.');
  if (problem && needs !== 'any') throw new UserError(problem);

  const isLinked = linked.length > 0 && !problem;
  const registryFiles = isLinked ? linked : fallbackFiles(searchFolders(options, settingsFile));
  if (registryFiles.length === 0) {
    if (needs === 'any') return { notes: problem ? [problem] : [] };
    requireCodes(inForce.preset);
    throw new UserError(`name a registry with --registry; there is no ${STARTER_REGISTRY} here.`);
  }

  const unlinked = overviews.filter((one) => one.operations.length > 0 && one.registryFile !== registryFiles[0]);
  const names = series([...new Set(unlinked.map(({ file }) => shown(file)))], 'and', 3);
  const difference =
    (registryData && "uses the ruleset's registry instead") ||
    (names ? `ignores it for ${names}` : !isLinked && 'ignores it unless a contract links it');
  const settings = settingsFile?.file ?? absolute(SETTINGS_NAME);
  const setting = `registry: [${registryFiles.map((file) => relativeTo(path.dirname(settings), file)).join(', ')}]`;
  const note = `this command uses ${series(registryFiles.map(shown))}, but "lint" ${difference}. To make them agree, add "${setting}" to ${shown(settings)}.`;
  const registryOrigin = isLinked ? 'link' : 'fallback';
  return { registryFiles, registryData: undefined, registryOrigin, notes: difference ? [note] : [] };
}

/** Reads contracts for their `x-known-errors`. A command that needs the contracts themselves reports a missing one. */
async function readLinks(contracts: readonly string[], { preset, options }: StandardInForce): Promise<Overview[]> {
  const { targets = [] } = (await discover(contracts).catch(() => undefined)) ?? {};
  const { allowRemoteRefs } = options;
  const run = await runJob({
    targets: targets.map((target) => ({ ...target, optional: true })),
    settings: { standard: standardWith(preset, undefined), allowRemoteRefs, overviews: true, onlyRules: [] },
    workspace: disk,
    team: undefined,
  });
  return run.contracts.flatMap(({ overview }) => overview ?? []);
}

function fallbackFiles(folders: readonly string[]): readonly string[] {
  const find = (name: string) => folders.map((folder) => absolute(path.join(folder, name))).find(fs.existsSync);
  const [generated, starter] = [find(GENERATED_NAME), find(STARTER_REGISTRY)];
  return generated ? readGenerated(generated).registryFiles : starter ? [starter] : [];
}
