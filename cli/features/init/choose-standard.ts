import fs from 'node:fs';
import path from 'node:path';
import { isRemote } from '../../../functions/document/uri.ts';
import type { Preset } from '../../../functions/preset.ts';
import type { PulledCopy } from '../../../functions/settings.ts';
import { series } from '../../../functions/text/wording.ts';
import { starterRegistry } from '../../../ruleset/guardia/starter-registry.ts';
import type { ContractResult } from '../../engine/job.ts';
import { absolute, relativeTo, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk, overlaid } from '../../files/workspace.ts';
import { GENERATED_NAME, readGenerated } from '../../project/generated-ruleset.ts';
import { findRuleset } from '../../project/load-ruleset.ts';
import { loadRegistry, STARTER_REGISTRY } from '../../project/registry.ts';
import { type FilePlan, pathExists, textOf } from './file-plan.ts';

const OUR_RULESET =
  /\.spectral\.guardia\.mjs|guardia-oas-lint(?:\/dist)?\/(guardia|flat)\b|(?<![\w.-])guardia-oas-lint(?![\w./-])/;

/** The preset and the registry files to write in the settings. */
export interface StandardChoice {
  /** The name of a built-in preset, or the absolute path of a preset file. */
  readonly preset?: string | undefined;
  readonly registry: readonly string[];
  /** The sources of those files that are pulled copies. */
  readonly pulled?: readonly PulledCopy[];
}

/** A setup from release 0.1.0, in which the Spectral ruleset chooses the preset and the registry. */
export interface LegacySetup extends StandardChoice {
  readonly ruleset: string;
  readonly generated: string | undefined;
}

export function legacySetup(): LegacySetup | undefined {
  const ruleset = findRuleset();
  if (!ruleset) return undefined;
  const text = textOf(ruleset).replace(/(?:^|\s)(?:#|\/\/).*/g, '');
  if (text.includes('.guardia-oas-lint/ruleset.mjs')) return undefined;
  const match = OUR_RULESET.exec(text);
  // The ruleset may reach the generated file through another one.
  if (fs.existsSync(GENERATED_NAME)) {
    const { preset, registryFiles, file } = readGenerated(absolute(GENERATED_NAME));
    return { ruleset, generated: file, preset, registry: registryFiles };
  }
  return match ? { ruleset, generated: undefined, preset: match[1], registry: [] } : undefined;
}

/** Returns the registry files for the settings to name. It plans a starter registry if one is needed and missing. */
export async function planRegistry(
  plan: FilePlan,
  preset: Preset,
  named: readonly string[],
  contracts: readonly ContractResult[],
  copy: string,
): Promise<readonly string[]> {
  if (preset.body.code === undefined) {
    if (named.length > 0) throw new UserError(`the ${preset.name} preset has no codes, so it takes no --registry.`);
    return [];
  }
  const linking = contracts.filter(({ registryOrigin }) => registryOrigin === 'contract');
  if (named.length === 0 && linking.length > 0) return sharedLink(plan, linking, contracts);

  const files = named.length > 0 ? named : [absolute(STARTER_REGISTRY)];
  const starters = new Map<string, Buffer>();
  const [first] = files as [string];
  if (files.length === 1 && /\.ya?ml$/i.test(first) && !pathExists(first)) {
    const schema = relativeTo(path.dirname(first), `${copy}/known-errors.schema.json`);
    starters.set(first, Buffer.from((preset.builtInRegistry ? starterRegistry : emptyRegistry)(schema)));
  }
  try {
    await loadRegistry(files, overlaid(starters, disk), preset);
  } catch (error) {
    if (named.length > 0 || !(error instanceof UserError)) throw error;
    plan.advice.push(`The settings name no registry, as this one is not valid: ${error.message}`);
    return [];
  }
  for (const [file, content] of starters) plan.add(file, content);
  adviseOnLinks(plan, contracts);
  return files;
}

/** Says which contracts' `x-known-errors` a registry in the settings overrides. */
export function adviseOnLinks(plan: FilePlan, contracts: readonly ContractResult[]): void {
  const linking = contracts.filter(({ registryOrigin }) => registryOrigin === 'contract');
  if (linking.length > 0)
    plan.advice.push(`The registry in the settings takes the place of x-known-errors in ${namesOf(linking)}.`);
}

function emptyRegistry(schema: string): string {
  return `# yaml-language-server: $schema=${schema}
# This team's Known Errors. "registry add" adds the codes that the contracts show.
# A code can have a status, a message and a retry condition: never, after-fix, backoff or after-delay.
codes: {}
`;
}

/**
 * Chooses a registry when some contracts link one in `x-known-errors`. A registry in the settings overrides every link,
 * so one is named only if all links lead to the same file.
 */
function sharedLink(
  plan: FilePlan,
  linking: readonly ContractResult[],
  contracts: readonly ContractResult[],
): string[] {
  const others = contracts.filter((contract) => contract.operations > 0 && !linking.includes(contract));
  if (others.length === 0) return [];
  const [file, ...more] = new Set(linking.map(({ overview }) => overview?.registry && overview.registryFile));
  if (file && more.length === 0 && !isRemote(file)) return [file];
  plan.advice.push(
    `The settings name no registry, as it would replace x-known-errors in ${namesOf(linking)}. Link one in ${namesOf(others)} too; until then only the built-in errors are known there.`,
  );
  return [];
}

function namesOf(contracts: readonly ContractResult[]): string {
  return series(contracts.map(({ file }) => shown(file)));
}
