import path from 'node:path';
import type { Standard } from '../../functions/contract/read.ts';
import { isRemote } from '../../functions/document/uri.ts';
import type { RegistryDefinition } from '../../functions/registry/definition.ts';
import { presets } from '../../ruleset/presets/index.ts';
import { standardWith } from '../../ruleset/standard.ts';
import type { Finding } from '../engine/finding.ts';
import type { Job } from '../engine/job.ts';
import type { Pinned } from '../engine/team.ts';
import type { Target } from '../files/discover.ts';
import type { Charset } from '../files/encoding.ts';
import { absolute } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk, type Workspace } from '../files/workspace.ts';
import { type BaselineConfiguration, type BaselineOptions, resolveBaseline } from './baseline.ts';
import { readGenerated, staleFinding } from './generated-ruleset.ts';
import { findRuleset, loadTeamRuleset } from './load-ruleset.ts';
import { loadPreset, type PresetChoice } from './preset.ts';
import { pulledFilesOf, requireCopies } from './pulled-copies.ts';
import { type LoadedRegistry, loadRegistry } from './registry.ts';
import { contractsOf, type ProjectSettings, SETTINGS_NAME, settingsFor } from './settings.ts';
import type { TeamRuleset } from './team-ruleset.ts';

/** What the user asked for, through flags or the API. Only `resolveConfiguration` reads these. */
export interface ConfigurationOptions extends BaselineOptions {
  /** Files, folders and globs. If there are none, the contracts of the settings file are used. */
  readonly contracts?: readonly string[] | undefined;
  readonly preset?: PresetChoice | undefined;
  /** Registry files, or a registry's data. */
  readonly registry?: readonly string[] | RegistryDefinition | undefined;
  /** A Spectral ruleset file, or `false` for none. The default is the one in the working folder or beside the settings. */
  readonly ruleset?: string | false | undefined;
  /** The settings file, or `false` for none. The default is the nearest one at or above the working folder. */
  readonly config?: string | false | undefined;
  readonly encoding?: Charset | undefined;
  readonly allowRemoteRefs?: boolean | undefined;
  readonly ignoreUnknownFormat?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
}

/** How `resolveConfiguration` reads files. The language server and `traffic` replace the defaults. */
interface Loaders {
  readonly workspace?: Workspace;
  /** Replaces `loadTeamRuleset`, for a caller that must not run or fetch everything that a ruleset names. */
  readonly loadRuleset?: (file: string, pinned: Pinned) => Promise<TeamRuleset | undefined>;
}

/** The options, the settings file and the team's ruleset, merged. Commands, the API and the server all run on this. */
export interface Configuration {
  /** The files, folders and globs to check, relative to the working folder. It is empty if nothing names any. */
  readonly contracts: readonly string[];
  /** The preset and the registry that contracts are checked against. */
  readonly standard: Standard;
  /** How the preset was chosen. It is undefined if nothing chose one, so that the default applies. */
  readonly presetChoice: PresetChoice | undefined;
  /** The preset file and those that it extends. It is empty for a built-in preset. */
  readonly presetFiles: readonly string[];
  readonly registryFiles: readonly string[];
  /** What each of those files holds, and where. It is undefined if there are none. */
  readonly loadedRegistry: LoadedRegistry | undefined;
  /** The copies that only `registry pull` may write, even if an option names other registry files. */
  readonly pulledFiles: readonly string[];
  readonly settingsFile: ProjectSettings | undefined;
  readonly team: TeamRuleset | undefined;
  readonly baseline: BaselineConfiguration | undefined;
  /** The encoding of files that have no byte-order mark. If it is undefined, the encoding is detected. */
  readonly charset: Charset | undefined;
  readonly allowRemoteRefs: boolean;
  /** Whether to skip a named file that is not a contract. Otherwise such a file is a user error. */
  readonly ignoreUnknownFormat: boolean;
  /** Whether recorded paths match the contract's in any letter case. */
  readonly ignoreCase: boolean;
  /** Which values an option gave. The others came from the settings file or from a default. */
  readonly explicit: Readonly<Record<'contracts' | 'preset' | 'registry' | 'settingsFile', boolean>>;
  /** Problems in the configuration that fail a run but do not stop it. */
  readonly findings: readonly Finding[];
  /** Remarks on how the configuration's files were read, for the command to print. */
  readonly notes: readonly string[];
}

/**
 * Loads the settings file, the team's ruleset and the registry, and merges them with the options. An option wins over
 * the settings file, which wins over the preset and registry that the ruleset extends, which win over the defaults.
 */
export async function resolveConfiguration(
  options: ConfigurationOptions,
  { workspace = disk, loadRuleset = loadTeamRuleset }: Loaders = {},
): Promise<Configuration> {
  const { contracts = [] } = options;
  const settingsFile = settingsFor(options.config, workspace);
  const namedFiles = Array.isArray(options.registry) ? options.registry.map(absolute) : [];
  const data = Array.isArray(options.registry) ? undefined : (options.registry as RegistryDefinition | undefined);
  const explicit = {
    contracts: contracts.length > 0,
    preset: Boolean(options.preset),
    registry: Boolean(data) || namedFiles.length > 0,
    settingsFile: Boolean(options.config),
  };

  const ruleset = rulesetFileOf(options, settingsFile);
  const pinned: Pinned = [
    ...(options.preset ? ['preset' as const] : []),
    ...(explicit.registry ? ['registry' as const] : []),
  ];
  const team = ruleset ? await loadRuleset(ruleset, pinned) : undefined;
  const generated = team?.generated === undefined ? undefined : readGenerated(team.generated);

  const presetChoice = options.preset ?? settingsFile?.preset ?? generated?.preset ?? team?.options.preset;
  const { preset, files: presetFiles } = loadPreset(presetChoice, workspace);
  const sources = data ? [] : [namedFiles, settingsFile?.registry, generated?.registryFiles];
  const registryFiles = sources.find((files) => files?.length) ?? [];
  const pulledFiles = pulledFilesOf(settingsFile);
  requireCopies(registryFiles, pulledFiles, workspace);
  const loaded = registryFiles.length > 0 ? await loadRegistry(registryFiles, workspace, preset) : undefined;
  return {
    contracts: settingsFile && !explicit.contracts ? contractsOf(settingsFile) : contracts,
    standard: standardWith(preset, data ?? loaded?.definition ?? team?.options.registry),
    presetChoice,
    presetFiles,
    registryFiles,
    loadedRegistry: loaded,
    pulledFiles,
    settingsFile,
    team,
    charset: options.encoding,
    allowRemoteRefs: options.allowRemoteRefs ?? false,
    ignoreUnknownFormat: options.ignoreUnknownFormat ?? false,
    ignoreCase: options.ignoreCase ?? settingsFile?.ignoreCase ?? false,
    explicit,
    findings: await staleAmong([team?.generated ?? [], team?.generatedForOverrides ?? []].flat(), workspace),
    notes: loaded ? [...loaded.notes, ...loaded.ineffective] : [],
    baseline: resolveBaseline(options, settingsFile),
  };
}

/** Returns the contracts to check, for a command that can do nothing without them. */
export function requiredContracts({ contracts }: Configuration): readonly string[] {
  if (contracts.length > 0) return contracts;
  throw new UserError(
    `name a contract, a folder or a glob. There is no ${SETTINGS_NAME} to name them; "init" writes one.`,
  );
}

/** Settings that name no contract stand for those in their folder, and a repository of only a registry has none. */
export function namesContracts({ explicit, settingsFile }: Configuration): boolean {
  return explicit.contracts || settingsFile?.contracts.length !== 0;
}

/** Builds the engine's job that lints these targets on the disk. `overviews` asks it to describe each operation too. */
export function jobOf(configuration: Configuration, targets: readonly Target[], { overviews = false } = {}): Job {
  const { standard, team, charset, allowRemoteRefs, ignoreUnknownFormat, pulledFiles } = configuration;
  return {
    targets: ignoreUnknownFormat ? targets.map((target) => ({ ...target, optional: true })) : targets,
    settings: { standard, charset, allowRemoteRefs, pulledFiles, overviews, omitsUsages: !configuration.baseline },
    workspace: disk,
    team,
  };
}

function rulesetFileOf(options: ConfigurationOptions, settings: ProjectSettings | undefined): string | undefined {
  const besideSettings = () => settings && findRuleset(path.dirname(settings.file));
  // With --config, the run behaves as if it had started in the folder of that file.
  const { ruleset = (options.config ? besideSettings() : undefined) ?? findRuleset() ?? besideSettings() } = options;
  if (!ruleset) return undefined;
  return isRemote(ruleset) ? ruleset : absolute(ruleset);
}

/** Returns a finding for each of these generated rulesets whose registry has changed since it was generated. */
async function staleAmong(files: readonly string[], workspace: Workspace): Promise<Finding[]> {
  const findings = [];
  for (const generated of files.map(readGenerated)) {
    const { definition } = await loadRegistry(generated.registryFiles, workspace, presets[generated.preset]);
    if (!generated.isFresh(definition)) findings.push(staleFinding(generated));
  }
  return findings;
}
