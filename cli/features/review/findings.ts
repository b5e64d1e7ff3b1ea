import { keyOf } from '../../../functions/baseline/entry.ts';
import { remember } from '../../../functions/remember.ts';
import { entryOf } from '../../engine/entry.ts';
import { type Finding, isBlocker } from '../../engine/finding.ts';
import type { ContractResult } from '../../engine/job.ts';
import { mergeFindings } from '../../engine/run.ts';
import { operationKey, type Pair } from './pairs.ts';

/** The findings that the base did not have, and how many of the base's are gone. */
export function compareFindings(
  pairs: readonly Pair[],
  current: readonly Finding[],
): { fresh: Finding[]; fixed: number } {
  const old = mergeFindings(pairs.flatMap(({ base }) => base ?? []));
  const oldNames = new Map(
    pairs.flatMap(({ base, head }) => (base ? [[base.file, head?.file ?? base.file] as const] : [])),
  );
  const oldConcerns = concerns(
    pairs.map(({ base }) => base),
    oldNames,
  );
  const newConcerns = concerns(
    pairs.map(({ head }) => head),
    new Map(),
  );
  const matched = new Set<Finding>();

  const atPlace = new Map<string, Finding[]>();
  for (const finding of old)
    remember(atPlace, keyOf(entryOf(finding, oldNames.get(finding.source) ?? finding.source)), () => []).push(finding);
  const moved = current.filter((finding) => {
    const same = atPlace.get(keyOf(entryOf(finding, finding.source)))?.pop();
    if (same) matched.add(same);
    return !same || isBlocker(finding);
  });

  // Text that moved, say into components, has a new place. It is the same fault if it concerns the same operation and status.
  const byConcern = new Map<string, Finding[]>();
  for (const finding of old.filter((candidate) => !matched.has(candidate))) {
    for (const concern of oldConcerns(finding)) remember(byConcern, concern, () => []).push(finding);
  }
  const fresh = moved.filter((finding) => {
    const same = newConcerns(finding).flatMap((concern) => byConcern.get(concern)?.pop() ?? []);
    for (const other of same) matched.add(other);
    return same.length === 0 || isBlocker(finding);
  });

  // The findings of a contract that no longer parses are out of sight, not fixed.
  const unread = new Set(
    pairs.filter(({ head }) => head?.findings.some(isBlocker)).flatMap(({ base }) => base?.files ?? []),
  );
  return { fresh, fixed: old.filter((finding) => !matched.has(finding) && !unread.has(finding.source)).length };
}

function concerns(
  contracts: readonly (ContractResult | undefined)[],
  names: ReadonlyMap<string, string>,
): (finding: Finding) => string[] {
  const operations = new Map(
    contracts.map((contract) => [contract?.file, contract?.overview?.operations.map(operationKey)]),
  );
  return (finding) => {
    const { code, subject, uses = [] } = finding;
    if (uses.length === 0) return [keyOf(entryOf(finding, ''))];
    return uses.map(({ contract, operation, status }) =>
      [code, subject, names.get(contract) ?? contract, operations.get(contract)?.[operation], status].join('\n'),
    );
  };
}
