import path from 'node:path';
import { SetupError } from '../../../functions/document/setup-file.ts';
import type { Finding } from '../../engine/finding.ts';
import { ParsedFile, parseNamed } from '../../files/parse.ts';
import { IS_WINDOWS, shown } from '../../files/paths.ts';
import { describeFailure } from '../../files/user-error.ts';
import type { Workspace } from '../../files/workspace.ts';
import { type Configuration, resolveConfiguration } from '../../project/configuration.ts';
import { type StandardInForce, standardInForce } from '../../project/in-force.ts';
import { inspectRegistry } from '../../project/registry.ts';
import { loadSettings, type ProjectSettings } from '../../project/settings.ts';
import type { BaselineFile } from '../baseline/baseline-file.ts';
import { openBaseline } from '../baseline/open.ts';
import type { Documents } from './documents.ts';
import { type EditorRuleset, loadEditorRuleset } from './editor-ruleset.ts';
import { blockingFinding, findingFromMessage, findingOnContract } from './error-findings.ts';
import { Inputs } from './inputs.ts';
import { registryFindings } from './project-registry.ts';

/** The folder in which the user would run the command, and the settings file and Spectral ruleset found there. */
export interface ProjectRoot {
  readonly folder: string;
  readonly config: string | undefined;
  readonly ruleset: string | undefined;
}

/** The loaded configuration that all contracts under one root are checked against. */
export interface Project {
  readonly root: ProjectRoot;
  readonly inputs: Inputs;
  readonly settings?: ProjectSettings | undefined;
  /** Undefined if the configuration is invalid. `findings` then says why. */
  readonly configuration?: Configuration;
  /** The registry's files and preset, which are known even while the registry has a mistake. */
  readonly registry?: StandardInForce | undefined;
  readonly baseline?: BaselineFile | undefined;
  /** The findings in the settings, registry, baseline and ruleset files. */
  readonly findings: readonly Finding[];
  /** A warning to show once, about parts of the ruleset that the editor could not load. */
  readonly notice?: string | undefined;
}

export async function loadProject(root: ProjectRoot, documents: Documents, trusted: boolean): Promise<Project> {
  const inputs = new Inputs(documents);
  const { workspace } = inputs;
  let settings: ProjectSettings | undefined;
  let team: EditorRuleset | undefined;
  const findingFor = (message: string) =>
    findingFromMessage(message, inputs.filesAndWatched, workspace) ?? fallbackFinding(message);
  const fallbackFinding = (message: string) =>
    (settings && findingOnSettingsEntry(settings, message, inputs)) ??
    findingOnContract(
      'invalid-settings',
      (settings && root.ruleset) ?? root.config ?? (root.ruleset as string),
      message,
      workspace,
    );
  const options = { config: root.config ?? false, ruleset: root.ruleset ?? false } as const;
  try {
    settings = root.config === undefined ? undefined : loadSettings(root.config, workspace);
    const configuration = await resolveConfiguration(options, {
      workspace,
      async loadRuleset(file, pinned) {
        team = await loadEditorRuleset(file, pinned, inputs, trusted);
        return team.ruleset;
      },
    });
    const baseline = await openBaseline(configuration, 'contracts', workspace);
    const { loadedRegistry, standard } = configuration;
    const findings = [
      ...configuration.findings,
      ...(loadedRegistry ? registryFindings(loadedRegistry, standard.preset, workspace) : []),
      ...(team?.failure ? [findingFor(team.failure)] : []),
    ];
    return { root, inputs, settings, configuration, registry: configuration, baseline, findings, notice: team?.notice };
  } catch (error) {
    if (error instanceof SetupError && error.file instanceof ParsedFile) {
      const { file, path: at } = error;
      const finding = findingFromMessage(error.message, [file.source.uri], workspace) as Finding;
      return { root, inputs, settings, findings: [{ ...finding, range: file.rangeOf(at) }] };
    }
    const loadRuleset = async () => team?.ruleset;
    const registry = await standardInForce(options, { workspace, loadRuleset }).catch(() => undefined);
    const messages = await allProblems(describeFailure(error), registry, workspace);
    return { root, inputs, settings, registry, findings: messages.map(findingFor) };
  }
}

/** Loading stops at a registry's first problem. If `message` is that problem, this returns all of them. */
async function allProblems(message: string, registry: StandardInForce | undefined, workspace: Workspace) {
  const inspected =
    registry && (await inspectRegistry(registry.registryFiles, workspace, registry.preset).catch(() => undefined));
  const [first] = inspected?.problems ?? [];
  return inspected && first !== undefined && message.startsWith(first) ? inspected.problems : [message];
}

/** Reports a registry or baseline that cannot be read on the settings entry that names it. */
function findingOnSettingsEntry(
  settings: ProjectSettings,
  message: string,
  { workspace }: Inputs,
): Finding | undefined {
  const isNamedInMessage = (file: string | undefined) => file !== undefined && message.startsWith(shown(file));
  const index = settings.registry.findIndex(isNamedInMessage);
  const key = (['baseline', 'preset'] as const).find((name) => isNamedInMessage(settings[name]));
  const at = key ? [key] : index >= 0 ? ['registry', index] : undefined;
  return (
    at && blockingFinding('invalid-settings', settings.file, parseNamed(workspace, settings.file).rangeOf(at), message)
  );
}

/**
 * Runs `work` with `folder` as the working directory. Paths in messages and globs in the settings are relative to it.
 */
export async function inFolder<T>(folder: string, work: () => Promise<T>): Promise<T> {
  enter(folder);
  try {
    return await work();
  } finally {
    // Windows cannot delete or rename a process's working folder.
    if (IS_WINDOWS) enter(path.parse(folder).root);
  }
}

/** Changes to the folder or its nearest existing parent, because the folder of an unsaved file may not exist. */
function enter(folder: string): void {
  try {
    process.chdir(folder);
  } catch {
    if (folder !== path.dirname(folder)) enter(path.dirname(folder));
  }
}
