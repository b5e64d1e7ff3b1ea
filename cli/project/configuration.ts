import path from 'node:path';
import type { Standard } from '../../functions/contract/read.ts';
import { describeProblem } from '../../functions/document/problem.ts';
import { presets } from '../../ruleset/presets/index.ts';
import { standardWith } from '../../ruleset/standard.ts';
import type { Finding } from '../engine/finding.ts';
import type { Job } from '../engine/job.ts';
import type { Target } from '../files/discover.ts';
import type { Charset } from '../files/encoding.ts';
import { relativeTo } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk, type Workspace } from '../files/workspace.ts';
import { type GeneratedPattern, generatedPatternsOf } from '../files/write/generated-contracts.ts';
import { type BaselineConfiguration, type BaselineOptions, resolveBaseline } from './baseline.ts';
import { readGenerated, staleFinding } from './generated-ruleset.ts';
import { type Resolving, type StandardInForce, type StandardOptions, standardInForce } from './in-force.ts';
import { requireCopies } from './pulled-copies.ts';
import { type LoadedRegistry, loadRegistry } from './registry.ts';
import { contractsOf, nearerSettings, SETTINGS_NAME } from './settings.ts';

/** What the user asked for, through flags or the API. */
export interface ConfigurationOptions extends StandardOptions, BaselineOptions {
  readonly encoding?: Charset | undefined;
  readonly ignoreUnknownFormat?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
}

/** The options, the settings file and the team's ruleset, merged. Commands, the API and the server all run on this. */
export interface Configuration extends StandardInForce {
  /** The files, folders and globs to check, relative to the working folder. It is empty if nothing names any. */
  readonly contracts: readonly string[];
  /** The contracts that a framework writes, which no command edits. */
  readonly generatedContracts: readonly GeneratedPattern[];
  /** The preset and the registry that contracts are checked against. */
  readonly standard: Standard;
  /** What each registry file holds, and where. It is undefined if there are none. */
  readonly loadedRegistry: LoadedRegistry | undefined;
  readonly baseline: BaselineConfiguration | undefined;
  /** The encoding of files that have no byte-order mark. If it is undefined, the encoding is detected. */
  readonly charset: Charset | undefined;
  readonly allowRemoteRefs: boolean;
  /** Whether to skip a named file that is not a contract. Otherwise such a file is a user error. */
  readonly ignoreUnknownFormat: boolean;
  /** Whether recorded paths match the contract's in any letter case. */
  readonly ignoreCase: boolean;
  /** Problems in the configuration that fail a run but do not stop it. */
  readonly findings: readonly Finding[];
}

/** Loads the registry in force, and merges the remaining options with the settings. An option wins over a setting. */
export async function resolveConfiguration(
  options: ConfigurationOptions,
  resolving: Resolving = {},
): Promise<Configuration> {
  const { workspace = disk } = resolving;
  const { contracts = [] } = options;
  const inForce = await standardInForce(options, resolving);
  const { settingsFile, team, preset, registryFiles, registryData } = inForce;
  requireCopies(inForce, workspace);
  const loaded = registryFiles.length > 0 ? await loadRegistry(registryFiles, workspace, preset) : undefined;
  return {
    ...inForce,
    contracts: settingsFile && contracts.length === 0 ? contractsOf(settingsFile) : contracts,
    generatedContracts: await generatedPatternsOf(
      settingsFile?.generatedContracts.length
        ? contractsOf({ ...settingsFile, contracts: settingsFile.generatedContracts })
        : [],
    ),
    standard: standardWith(preset, registryData ?? loaded?.definition),
    loadedRegistry: loaded,
    charset: options.encoding,
    allowRemoteRefs: options.allowRemoteRefs ?? false,
    ignoreUnknownFormat: options.ignoreUnknownFormat ?? false,
    ignoreCase: options.ignoreCase ?? settingsFile?.ignoreCase ?? false,
    findings: await staleAmong([team?.generated ?? [], team?.generatedForOverrides ?? []].flat(), workspace),
    notes: [...inForce.notes, ...(loaded ? [...loaded.notes, ...loaded.ineffective.map(describeProblem)] : [])],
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
export function namesContracts({ options, settingsFile }: Configuration): boolean {
  return Boolean(options.contracts?.length) || settingsFile?.contracts.length !== 0;
}

/**
 * Groups the contracts that have settings of their own, by settings file. Editing them under this run's settings could
 * write another standard's errors into them. The exception is a contract that a service's settings name from outside
 * its folder.
 */
export function withOwnSettings<T extends { readonly file: string }>(
  { contracts }: { readonly contracts: readonly T[] },
  { options, settingsFile }: Configuration,
): [string, T[]][] {
  const isAbove = (file: string) =>
    !options.contracts?.length && settingsFile && !relativeTo(path.dirname(file), settingsFile.file).startsWith('../');
  return options.config ? [] : [...nearerSettings(contracts, settingsFile)].filter(([file]) => !isAbove(file));
}

/** Builds the engine's job that lints these targets on the disk. `overviews` asks it to describe each operation too. */
export function jobOf(configuration: Configuration, targets: readonly Target[], { overviews = false } = {}): Job {
  const { standard, team, charset, allowRemoteRefs, ignoreUnknownFormat, pulledFiles, generatedContracts } =
    configuration;
  return {
    targets: ignoreUnknownFormat ? targets.map((target) => ({ ...target, optional: true })) : targets,
    settings: {
      standard,
      charset,
      allowRemoteRefs,
      pulledFiles,
      generatedContracts,
      overviews,
      omitsUsages: !configuration.baseline,
    },
    workspace: disk,
    team,
  };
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
