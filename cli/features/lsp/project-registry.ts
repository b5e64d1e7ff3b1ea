// Shows what `registry check` says about a registry that is valid enough to lint with.
import { child } from '../../../functions/document/node.ts';
import type { Problem } from '../../../functions/document/problem.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import type { Preset } from '../../../functions/preset.ts';
import { editionProblems } from '../../../functions/registry/files/editions.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import type { Finding } from '../../engine/finding.ts';
import type { CheckedContract } from '../../engine/spectral.ts';
import type { Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import { inspectRegistry, type LoadedRegistry } from '../../project/registry.ts';
import { warningsOf } from '../registry/check.ts';
import { findingAt } from './error-findings.ts';

export function registryFindings(loaded: LoadedRegistry, preset: Preset, workspace: Workspace): Finding[] {
  const located = (problem: Problem, severity: Finding['severity']): Finding[] => {
    const finding = findingAt(problem, workspace);
    return finding ? [{ ...finding, code: 'registry-check', severity }] : [];
  };
  const warnings = warningsOf(loaded, new Registry(flatten(loaded.definition, preset)), preset);
  return [
    ...editionProblems(loaded.files).flatMap((problem) => located(problem, 0)),
    ...warnings.flatMap((warning) => located(warning, 1)),
  ];
}

/** Returns the findings in the file that a contract's `x-known-errors` links, if that is the registry in force. */
export async function linkedRegistryFindings(
  { contract: { root, references, preset } }: CheckedContract,
  { standard }: Configuration,
  workspace: Workspace,
): Promise<Finding[]> {
  const link = standard.registry ? undefined : child(root, 'x-known-errors');
  const target = link && references.follow(link);
  if (target?.value === undefined || target.parent || isRemote(target.source.uri)) return [];
  // A rule already reports a registry that is invalid or cannot be read.
  const loaded = await inspectRegistry([target.source.uri], workspace, preset).catch(() => undefined);
  return loaded?.problems.length === 0 ? registryFindings(loaded, preset, workspace) : [];
}
