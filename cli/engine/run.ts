import { remember } from '../../functions/remember.ts';
import { printable } from '../../functions/text/wording.ts';
import type { Discovery } from '../files/discover.ts';
import { tellSupervisor } from '../files/heap.ts';
import { compare } from '../files/paths.ts';
import { UserError } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import { byPosition, type Finding, type Fix, identityOf } from './finding.ts';
import type { ContractResult, Job, Run } from './job.ts';
import { Linter } from './linter.ts';
import { whySkipped } from './root.ts';
import { withoutFixesThatHarmOthers } from './shared-fixes.ts';

/** Lints all targets and merges their findings. This is the entry point of the engine. */
export async function runJob(job: Job): Promise<Run> {
  const results = (await inThreads(job)) ?? (await inThisThread(job));
  const contracts = results.filter((result) => result !== undefined);
  const read = new Set(contracts.flatMap((contract) => contract.files));
  const skipped = job.targets
    .filter(({ file }) => !read.has(file))
    .map((target) => ({ file: target.file, reason: () => whySkipped(target, job.workspace, job.settings.charset) }));
  return withoutFixesThatHarmOthers(runOf(contracts, skipped), job);
}

export function runOf(contracts: readonly ContractResult[], skipped: Run['skipped'] = []): Run {
  const findings = mergeFindings(contracts);
  const waived = new Set(contracts.flatMap((contract) => contract.waived));
  // A finding in a shared file does not count as waived if another contract still reports it.
  if (waived.size > 0 && contracts.length > 1) for (const finding of findings) waived.delete(identityOf(finding));
  return { contracts, findings, waived: waived.size, skipped };
}

/** Throws if a folder or glob has no contract in it, since that is most likely a mistyped path. */
export function requireContracts({ searches }: Discovery, { contracts }: Run): void {
  const linted = new Set(contracts.map(({ file }) => file));
  for (const [argument, files] of searches) {
    if (!files.some((file) => linted.has(file)))
      throw new UserError(`${printable(argument)}: no OpenAPI contract is among its files.`);
  }
}

async function inThreads(job: Job): Promise<(ContractResult | undefined)[] | undefined> {
  // Worker threads can only read from the disk, and each would fetch the remote files again.
  if (job.targets.length < 2 || job.workspace !== disk || job.settings.allowRemoteRefs) return undefined;
  const { lintInThreads } = await import('./threads.ts');
  return lintInThreads(job);
}

async function inThisThread(job: Job): Promise<(ContractResult | undefined)[]> {
  const { targets, onProgress } = job;
  const linter = new Linter(job);
  const results: (ContractResult | undefined)[] = [];
  for (const target of targets) {
    tellSupervisor(['starts', target.file]);
    results.push(await linter.lint(target));
    tellSupervisor(['ends', target.file]);
    onProgress?.(results.length, targets.length);
  }
  return results;
}

/** Sorts the findings by file and position, and removes duplicates in files that several contracts share. */
export function mergeFindings(contracts: readonly Pick<ContractResult, 'files' | 'findings'>[]): Finding[] {
  const readers = new Map<string, number>();
  const byFile = new Map<string, Finding[]>();
  for (const { files, findings } of contracts) {
    for (const file of files) readers.set(file, (readers.get(file) ?? 0) + 1);
    for (const finding of findings) remember(byFile, finding.source, () => []).push(finding);
  }
  return [...byFile]
    .sort(([left], [right]) => compare(left, right))
    .flatMap(([file, findings]) => (readers.get(file) === 1 ? findings : withoutDuplicates(findings)).sort(byPosition));
}

function withoutDuplicates(findings: readonly Finding[]): Finding[] {
  const unique = new Map<string, Finding>();
  for (const finding of findings) {
    const identity = identityOf(finding);
    const other = unique.get(identity);
    const kept = other && other.severity <= finding.severity ? other : finding;
    const fix = other && agreed(other.fix, finding.fix);
    unique.set(identity, other ? { ...kept, fix, cells: other.cells?.concat(finding.cells ?? []) } : finding);
  }
  return [...unique.values()];
}

/**
 * Picks the fix for a finding that two contracts share, or none if they disagree. A fix that edits a copy always wins.
 * Two unsafe fixes with the same title agree, because they only differ in where they put new components.
 */
export function agreed(left: Fix | undefined, right: Fix | undefined): Fix | undefined {
  const copying = [left, right].find((fix) => fix?.copies);
  if (copying || !left || !right) return copying;
  if (left.unsafe && right.unsafe) return left.title === right.title ? left : undefined;
  return JSON.stringify(left) === JSON.stringify(right) ? left : undefined;
}
