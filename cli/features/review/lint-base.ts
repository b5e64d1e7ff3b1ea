import fs from 'node:fs';
import type { Standard } from '../../../functions/contract/read.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import { printable } from '../../../functions/text/wording.ts';
import { isBlocking } from '../../engine/finding.ts';
import type { ContractResult, Run, Settings } from '../../engine/job.ts';
import { Linter } from '../../engine/linter.ts';
import { compare, isFile, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import type { Configuration } from '../../project/configuration.ts';
import type { Base } from './base/base.ts';
import type { Change } from './change.ts';
import { type BaseFiles, EarlierFiles, type Gap, type Uncompared, userErrorOf } from './earlier-files.ts';
import type { EarlierSettings } from './earlier-settings.ts';
import { type ContractPair, pairContracts } from './pairs.ts';
import { comparePresets } from './preset-changes.ts';
import { filesUnder, type Scope } from './scope.ts';

export interface LintedBase {
  readonly pairs: readonly ContractPair[];
  /** The current standard, with the base's registry. */
  readonly standard: Standard;
  readonly presetChanges: readonly Change[];
  readonly uncompared: readonly Uncompared[];
}

/**
 * Lints the base, and pairs its contracts with the current ones. Throws a `UserError` if the base has a needed file
 * that cannot be read here.
 */
export async function pairWithBase(
  base: Base,
  scopes: readonly Scope[],
  formerly: EarlierSettings,
  run: Run,
  configuration: Configuration,
  settings: Settings,
): Promise<LintedBase> {
  const heads = new Set(run.contracts.map(({ file }) => file));
  const deleted = formerly.files.filter((file) => !isFile(file));
  const inScope = new Set([...scopes.flatMap(({ inBase }) => inBase), ...heads, ...deleted]);
  const isPresent = (file: string) => heads.has(file) || isFile(file) || !base.leftOut?.(file);
  const present = [...inScope].filter(isPresent);
  const formerNames = formerNamesOf(base, heads).filter((file) => !inScope.has(file));
  base.preload?.([
    ...present,
    ...formerNames,
    ...run.contracts.flatMap(({ files }) => files.filter((file) => !isRemote(file))),
  ]);

  const earlier = new EarlierFiles(base);
  const { standard, gaps: inRegistry } = await earlier.standard({
    ...configuration,
    registryFiles: formerly.registryFiles,
  });
  const presetChanges = comparePresets(formerly.preset, configuration, earlier.workspace);
  const linter = new Linter({
    settings: { ...settings, standard },
    workspace: earlier.workspace,
    realOf: earlier.realOf,
    team: configuration.team,
  });
  const linted = new Map<string, BaseFiles>();
  for (const file of [...present, ...formerNames]) linted.set(file, await earlier.contract(file, linter));
  const bases = [...linted.values()].flatMap(({ result }) => result ?? []);
  const pairs = pairContracts(bases, run.contracts).filter(
    ({ base, head }) => head || inScope.has(base?.file as string),
  );

  const gapsOf = (file: string | undefined) => linted.get(file as string)?.gaps ?? [];
  const added = pairs.flatMap(({ base, head }) => (base ? [] : [(head as ContractResult).file]));
  const unlinted = present.filter((file) => !heads.has(file) && !linted.get(file)?.result);
  const needed = [
    ...inRegistry,
    ...pairs.flatMap(({ base, head }) => [...gapsOf(head?.file), ...gapsOf(base?.file)]),
    ...added
      .filter((file) => base.locate(file).kind === 'file')
      .map((file) => earlier.unreadable(file, 'it is not an OpenAPI contract in the base.')),
    ...unlinted.filter((file) => !fs.existsSync(file)).flatMap(gapsOf),
  ];
  const unavailable = needed.find(({ isUnavailable }) => isUnavailable);
  if (unavailable) throw userErrorOf(unavailable);
  const leftOut = [...inScope].filter((file) => !isPresent(file) && base.leftOut?.(file) === 'changed');
  const gaps = [
    ...needed,
    ...formerly.gaps,
    ...(await noLongerNamed(
      formerly.files.filter((file) => !inScope.has(file)),
      run,
      earlier,
      linter,
    )),
    // An unreadable base file may have been a contract, or the old name of a contract that looks new.
    ...[...unlinted, ...(added.length > 0 ? formerNames.filter((file) => !linted.get(file)?.result) : [])].flatMap(
      gapsOf,
    ),
    ...leftOut.map((file) => ({ file, reason: LEFT_OUT })),
    ...run.findings.filter(isBlocking).map(({ code, source }) => ({
      file: source,
      reason: code === 'parser' ? 'it does not parse.' : 'a reference in it is broken.',
    })),
  ];
  requireContracts(scopes, new Set([...heads, ...bases.map(({ file }) => file)]), gaps);
  requireCounterparts(base, scopes, added, pairs);
  return { pairs, standard, presetChanges, uncompared: uncomparedFiles(gaps) };
}

const LEFT_OUT =
  'it is not checked out, and may have changed. Run "git submodule update --init --recursive", or widen the sparse checkout.';

/** Reports contracts that still exist but were removed from the settings, so that nothing lints them any more. */
async function noLongerNamed(
  files: readonly string[],
  run: Run,
  earlier: EarlierFiles,
  linter: Linter,
): Promise<Gap[]> {
  const read = new Set(run.contracts.flatMap((contract) => contract.files));
  const gaps: Gap[] = [];
  for (const file of files.filter((file) => !read.has(file))) {
    if ((await earlier.contract(file, linter)).result)
      gaps.push({ file, reason: 'the settings no longer name it. Name it as an argument to have it compared.' });
  }
  return gaps;
}

/**
 * Returns the base's files that no longer exist, if any contract looks new. It may have been renamed from a path that
 * the arguments do not cover.
 */
function formerNamesOf(base: Base, heads: ReadonlySet<string>): string[] {
  if (![...heads].some((file) => base.locate(file).kind === 'absent')) return [];
  return filesUnder(base, base.root).filter((file) => !fs.existsSync(file) && !base.leftOut?.(file));
}

function requireContracts(scopes: readonly Scope[], contracts: ReadonlySet<string>, gaps: readonly Gap[]): void {
  for (const { argument, inBase, targets } of scopes) {
    if (targets.some(({ file, named }) => named || contracts.has(file)) || inBase.some((file) => contracts.has(file)))
      continue;
    const gap = gaps.find(({ file }) => inBase.includes(file));
    if (gap) throw new UserError(`${shown(gap.file)} cannot be compared: ${printable(gap.reason)}`);
    throw new UserError(`${printable(argument)}: no OpenAPI contract is there, in the working tree or in the base.`);
  }
}

/**
 * Guards against a wrong `--base-dir`. Throws if the folder lacks a contract that was named explicitly, or if every
 * contract looks new.
 */
function requireCounterparts(
  base: Base,
  scopes: readonly Scope[],
  added: readonly string[],
  pairs: readonly ContractPair[],
): void {
  const named = new Set(scopes.flatMap(({ targets }) => targets.filter(({ named }) => named).map(({ file }) => file)));
  const file = added.find((file) => added.length === pairs.length || named.has(file));
  if (file && base.absenceReason) throw userErrorOf({ file, reason: base.absenceReason });
}

/** Lists each file once, with the first reason that was found for it. */
function uncomparedFiles(gaps: readonly Gap[]): Uncompared[] {
  const reasons = new Map([...gaps].reverse().map(({ file, reason }) => [file, printable(reason)]));
  return [...reasons].map(([file, reason]) => ({ file, reason })).sort((left, right) => compare(left.file, right.file));
}
