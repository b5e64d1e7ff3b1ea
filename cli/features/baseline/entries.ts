import { type Counted, counted, isAmong, keyOf } from '../../../functions/baseline/entry.ts';
import { groupBy } from '../../../functions/remember.ts';

/**
 * Splits one contract's entries into what its findings still match and what they do not. An entry is in both if only
 * some of its usages, or a part of its count, are stale. `found` has one entry for each finding.
 */
export function splitStale(
  entries: readonly Counted[],
  found: readonly Counted[],
): { matching: Counted[]; stale: Counted[] } {
  const byKey = groupBy(found, keyOf);
  const matching: Counted[] = [];
  const stale: Counted[] = [];
  for (const [key, entry] of counted(entries)) {
    const isListed = entry.usages && isAmong(entry.usages);
    const findings = (byKey.get(key) ?? []).filter(({ usages }) => !isListed || !usages || usages.some(isListed));
    const isFound = isAmong(findings.flatMap(({ usages = entry.usages ?? [] }) => usages));
    const count = Math.min(entry.count, findings.length);
    const gone = entry.usages?.filter((usage) => !isFound(usage)) ?? [];
    if (count > 0) matching.push({ ...entry, count, usages: entry.usages?.filter(isFound) });
    if (count < entry.count || gone.length > 0) stale.push({ ...entry, usages: count > 0 ? gone : undefined });
  }
  return { matching, stale };
}

/** Returns entries that cover both the current findings and everything that `kept` covered. */
export function extend(kept: readonly Counted[], found: readonly Counted[]): Counted[] {
  const entries = counted(kept);
  for (const [key, entry] of counted(found)) {
    const old = entries.get(key) ?? entry;
    entries.set(key, {
      ...entry,
      count: Math.max(old.count, entry.count),
      usages: old.usages && [...new Set([...old.usages, ...(entry.usages ?? [])])],
    });
  }
  return [...entries.values()];
}
