import fs from 'node:fs';
import picomatch from 'picomatch';
import type { Standard } from '../../../functions/contract/read.ts';
import { flatten } from '../../../functions/registry/registry.ts';
import { printable } from '../../../functions/text/wording.ts';
import type { Finding } from '../../engine/finding.ts';
import type { ContractResult, Run, Settings } from '../../engine/job.ts';
import { Linter } from '../../engine/linter.ts';
import { runJob } from '../../engine/run.ts';
import { discover, hasContractExtension, isExclusion, isGlob, type Target } from '../../files/discover.ts';
import { absolute, shown } from '../../files/paths.ts';
import { describeFailure, Refusal } from '../../files/refusal.ts';
import { disk } from '../../files/workspace.ts';
import { loadRegistry } from '../../project/registry/load.ts';
import type { Setup } from '../../project/setup.ts';
import { byImportance, type Change, compareContracts } from './changes.ts';
import { type Commit, mergeBase } from './commit.ts';
import { compareFindings } from './findings.ts';
import { pairContracts } from './pairs.ts';
import { compareRegistries } from './registry-changes.ts';

export interface Review {
  /** The ref as given, and its merge base. */
  readonly base: string;
  readonly commit: string;
  readonly changes: readonly Change[];
  readonly fixed: number;
}

interface Reviewed {
  readonly run: Run;
  readonly fresh: readonly Finding[];
  readonly review: Review;
  readonly remarks: string[];
}

export async function compareWithBase(
  arguments_: readonly string[],
  ref: string,
  setup: Setup,
  settings: Settings,
  optional: boolean,
): Promise<Reviewed> {
  const commit = mergeBase(ref);
  const remarks: string[] = [];
  const tracked = commit.files.filter((file) => hasContractExtension(file) && !file.includes('/node_modules/'));
  const exclusions = arguments_.filter(isExclusion);
  const excluded = new Set(exclusions.flatMap((pattern) => matching(pattern.slice(1), tracked)));

  // What an argument names may exist on either side only.
  const scopes = [];
  for (const argument of arguments_.filter((candidate) => !exclusions.includes(candidate))) {
    const inBase = matching(argument, tracked).filter((file) => !excluded.has(file));
    const found = await discover([argument, ...exclusions]).catch((error) => {
      if (inBase.length === 0) throw error;
    });
    const targets = (found?.targets ?? []).filter(({ file }) => inBase.length === 0 || fs.existsSync(file));
    scopes.push({ argument, inBase, targets });
  }
  const targets = new Map<string, Target>();
  for (const target of scopes.flatMap((scope) => scope.targets))
    if (!targets.get(target.file)?.named) targets.set(target.file, { ...target, optional });
  const run = await runJob({ targets: [...targets.values()], settings, workspace: disk, team: setup.team });

  const inScope = new Set([
    ...scopes.flatMap(({ inBase }) => inBase),
    ...run.contracts.map(({ file }) => file).filter((file) => commit.has(file)),
  ]);
  const hasNewFile = run.contracts.some(({ file }) => !inScope.has(file));
  // A new contract may be an old one renamed from a place that the arguments do not cover.
  const files = [...new Set([...inScope, ...(hasNewFile ? tracked.filter((file) => !fs.existsSync(file)) : [])])];
  commit.preload(files);
  const standard = await standardAt(commit, setup, remarks);
  const linter = new Linter({ settings: { ...settings, standard }, workspace: commit.read, team: setup.team });
  const bases: ContractResult[] = [];
  for (const file of files) {
    const result = await linter
      .lint({ file, named: true, optional: true })
      .catch((error) => void remarks.push(`In the base, ${describeFailure(error)}`));
    if (result) bases.push(result);
  }

  const pairs = pairContracts(bases, run.contracts).filter(
    ({ base, head }) => head || inScope.has(base?.file as string),
  );
  const contracts = new Set([...bases, ...run.contracts].map(({ file }) => file));
  for (const { argument, inBase, targets: found } of scopes) {
    const isEmpty =
      !found.some(({ file, named }) => named || contracts.has(file)) && !inBase.some((file) => contracts.has(file));
    if (isEmpty)
      throw new Refusal(`${printable(argument)}: no OpenAPI contract is there, in the working tree or in the base.`);
  }
  for (const { base } of pairs)
    if (base && !base.overview)
      remarks.push(`${shown(base.file)} does not parse in the base, so its changes are unknown.`);

  const given = ({ registry, builtIn }: Standard) => registry && flatten(registry, builtIn);
  const registries = pairs.map(({ base, head }) => [base?.overview?.registry, head?.overview?.registry] as const);
  const changes = [
    ...compareContracts(pairs),
    ...compareRegistries([...registries, [given(standard), given(setup.standard)]]),
  ].sort(byImportance);
  const { fresh, fixed } = compareFindings(pairs, run.findings);
  return { run, fresh, remarks, review: { base: ref, commit: commit.id, changes, fixed } };
}

function matching(argument: string, files: readonly string[]): string[] {
  const path = absolute(argument);
  const literal = files.filter((file) => file === path || file.startsWith(`${path.replace(/\/$/, '')}/`));
  if (literal.length > 0 || fs.existsSync(argument) || !isGlob(argument)) return literal;
  // The working folder's own name is no part of the pattern.
  const { base, glob } = picomatch.scan(argument, { unescape: true });
  const folder = `${absolute(base).replace(/\/$/, '')}/`;
  const matches = picomatch(glob || '*', { dot: true });
  return files.filter((file) => file.startsWith(folder) && matches(file.slice(folder.length)));
}

/** The same standard, with the registry files as the base had them. */
async function standardAt(commit: Commit, { standard, registryFiles }: Setup, remarks: string[]): Promise<Standard> {
  if (registryFiles.length === 0) return standard;
  const files = registryFiles.filter((file) => commit.has(file));
  try {
    return {
      ...standard,
      registry: files.length > 0 ? (await loadRegistry(files, commit.read)).definition : undefined,
    };
  } catch (error) {
    remarks.push(`The base's registry is not valid, so today's stands in for it: ${describeFailure(error)}`);
    return standard;
  }
}
