import { keyOf } from '../../../functions/baseline/entry.ts';
import { withNewUsages } from '../../../functions/baseline/usages.ts';
import { groupBy, remember } from '../../../functions/remember.ts';
import { entryOf } from '../../engine/baseline-entry.ts';
import { type Finding, isBlocking } from '../../engine/finding.ts';
import type { ContractResult } from '../../engine/job.ts';
import { mergeFindings } from '../../engine/run.ts';
import { type ContractPair, operationKeys } from './pairs.ts';

/** Returns the findings that the base did not have, and the number of the base's findings that are gone. */
export function compareFindings(
  pairs: readonly ContractPair[],
  current: readonly Finding[],
): { fresh: Finding[]; fixed: number } {
  const old = mergeFindings(pairs.flatMap(({ base }) => base ?? []));
  const oldNames = new Map(
    pairs.flatMap(({ base, head }) => (base ? [[base.file, head?.file ?? base.file] as const] : [])),
  );
  const keys = operationKeys(pairs);
  const oldUsagesOf = usageKeys(
    pairs.map(({ base }) => base),
    keys,
    oldNames,
  );
  const newUsagesOf = usageKeys(
    pairs.map(({ head }) => head),
    keys,
    new Map(),
  );
  const matched = new Set<Finding>();

  const byLocation = groupBy(old, (finding) => keyOf(entryOf(finding, oldNames.get(finding.source) ?? finding.source)));
  const oldUnmatched = new Map(old.map((finding) => [finding, oldUsagesOf(finding)]));
  const compared = current.map((finding) => {
    const unmatched = newUsagesOf(finding);
    const total = unmatched.size;
    const same = byLocation.get(keyOf(entryOf(finding, finding.source)))?.pop();
    if (same) {
      matched.add(same);
      if (!finding.cells?.length) unmatched.clear();
      const before = oldUnmatched.get(same);
      if (!same.cells?.length) before?.clear();
      for (const usageKey of unmatched.keys()) if (before?.delete(usageKey)) unmatched.delete(usageKey);
    }
    return { finding, unmatched, total, hasSameLocation: same !== undefined };
  });

  // Text that was moved, say into `components`, has a new location. Its finding is still the same one if it applies to
  // the same operation and status.
  const byUsage = new Map<string, Finding[]>();
  for (const [finding, unmatched] of oldUnmatched) {
    for (const usageKey of unmatched.keys()) remember(byUsage, usageKey, () => []).push(finding);
  }
  const fresh = compared.flatMap(({ finding, unmatched, total, hasSameLocation }) => {
    for (const usageKey of unmatched.keys()) {
      const same = byUsage.get(usageKey)?.pop();
      if (!same) continue;
      matched.add(same);
      unmatched.delete(usageKey);
    }
    if (isBlocking(finding) || (!hasSameLocation && unmatched.size === total)) return [finding];
    if (unmatched.size === 0) return [];
    return [{ ...finding, message: withNewUsages(finding.message, [...unmatched.values()]) }];
  });

  // If a contract no longer parses, its old findings are hidden, so they do not count as fixed.
  const unread = new Set(
    pairs.filter(({ head }) => head?.findings.some(isBlocking)).flatMap(({ base }) => base?.files ?? []),
  );
  return { fresh, fixed: old.filter((finding) => !matched.has(finding) && !unread.has(finding.source)).length };
}

/**
 * Returns a function that lists a finding's usages: the operations and statuses that it applies to. Each has a key that
 * is the same in the base and the working tree, mapped to a name such as `GET /ledgers 404`.
 */
function usageKeys(
  contracts: readonly (ContractResult | undefined)[],
  keys: ReadonlyMap<ContractResult, readonly string[]>,
  names: ReadonlyMap<string, string>,
): (finding: Finding) => Map<string, string> {
  const operations = new Map(
    contracts.map((contract) => [
      contract?.file,
      contract?.overview?.operations.map(({ name }, index) => ({ key: keys.get(contract)?.[index], name })),
    ]),
  );
  return (finding) => {
    const { code, subject, cells: usages = [] } = finding;
    if (usages.length === 0) return new Map([[keyOf(entryOf(finding, '')), '']]);
    return new Map(
      usages.map(({ contract, operation, status }) => {
        const { key, name = '' } = operations.get(contract)?.[operation] ?? {};
        const usageKey = [code, subject, names.get(contract) ?? contract, key, status].join('\n');
        return [usageKey, status === undefined ? name : `${name} ${status}`];
      }),
    );
  };
}
