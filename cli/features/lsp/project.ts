import { ProblemError, problemOf } from '../../../functions/document/problem.ts';
import { SetupError } from '../../../functions/document/setup-file.ts';
import type { Finding } from '../../engine/finding.ts';
import { ParsedFile, parseNamed } from '../../files/parse.ts';
import { describeFailure, fileOf } from '../../files/user-error.ts';
import { type Configuration, resolveConfiguration } from '../../project/configuration.ts';
import { type StandardInForce, standardInForce } from '../../project/in-force.ts';
import { InvalidRegistry } from '../../project/registry.ts';
import { loadSettings, type ProjectSettings } from '../../project/settings.ts';
import type { BaselineFile } from '../baseline/baseline-file.ts';
import { openBaseline } from '../baseline/open.ts';
import type { Documents } from './documents.ts';
import { type EditorRuleset, loadEditorRuleset } from './editor-ruleset.ts';
import { blockingFinding, findingAt, findingOnContract, messageOn } from './error-findings.ts';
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
  const findingFor = (error: unknown) => {
    const problem = problemOf(error);
    const fallback = (settings && root.ruleset) ?? root.config ?? (root.ruleset as string);
    return (
      (problem && inputs.filesAndWatched.includes(problem.at.file) ? findingAt(problem, workspace) : undefined) ??
      (settings && findingOnSettingsEntry(settings, error, inputs)) ??
      findingOnContract('invalid-settings', fallback, messageOn(fallback, error), workspace)
    );
  };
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
      return { root, inputs, settings, findings: [{ ...findingFor(error), range: error.file.rangeOf(error.path) }] };
    }
    const loadRuleset = async () => team?.ruleset;
    const registry = await standardInForce(options, { workspace, loadRuleset }).catch(() => undefined);
    const errors =
      error instanceof InvalidRegistry ? error.problems.map((problem) => new ProblemError(problem)) : [error];
    return { root, inputs, settings, registry, findings: errors.map(findingFor) };
  }
}

/** Reports a registry or baseline that cannot be read on the settings entry that names it. */
function findingOnSettingsEntry(settings: ProjectSettings, error: unknown, { workspace }: Inputs): Finding | undefined {
  const file = fileOf(error);
  if (file === undefined) return undefined;
  const index = settings.registry.indexOf(file);
  const key = (['baseline', 'preset'] as const).find((name) => settings[name] === file);
  const at = key ? [key] : index >= 0 ? ['registry', index] : undefined;
  if (!at) return undefined;
  const range = parseNamed(workspace, settings.file).rangeOf(at);
  return blockingFinding('invalid-settings', settings.file, range, describeFailure(error));
}
