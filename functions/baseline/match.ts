import { remember } from '../remember.ts';
import { type Counted, counted, isAmong, keyOf } from './entry.ts';
import type { Baseline } from './read.ts';

/** The result of matching one contract's findings against a baseline. A finding in neither collection is new. */
export interface BaselineMatch<T> {
  /** The baselined findings. If several findings are equal, the first ones are covered, up to the entry's count. */
  readonly covered: Set<T>;
  /** The findings that have an entry, with the usages that the entry does not list. */
  readonly newUsages: Map<T, string[]>;
  /** Whether a finding that has usages matched an entry that lists none. Such an entry would also hide new usages. */
  readonly isLoose: boolean;
}

export type BaselineMatcher = <T>(
  contract: string,
  findings: readonly T[],
  entryOf: (finding: T) => Counted,
) => BaselineMatch<T>;

/** Returns a function that says which of a contract's findings the baseline covers. */
export function baselineMatcher(baseline: Baseline): BaselineMatcher {
  const byContract = new Map([...baseline].map(([contract, entries]) => [contract, counted(entries)]));
  // An entry without usages applies to every contract that shares the file, whichever one it was recorded for.
  const shared = new Map<string, Counted>();
  for (const entries of byContract.values()) {
    for (const [key, entry] of entries) {
      if (!entry.usages && entry.count > (shared.get(key)?.count ?? 0)) shared.set(key, entry);
    }
  }

  return <T>(contract: string, findings: readonly T[], entryOf: (finding: T) => Counted) => {
    const covered = new Set<T>();
    const newUsages = new Map<T, string[]>();
    const used = new Map<string, number>();
    const tests = new Map<string, (usage: string) => boolean>();
    let isLoose = false;
    for (const finding of findings) {
      const found = entryOf(finding);
      const key = keyOf(found);
      const own = byContract.get(contract)?.get(key);
      const entry = own?.usages ? own : shared.get(key);
      if (!entry) continue;
      const { usages } = entry;
      const isListed = usages && remember(tests, key, () => isAmong(usages));
      const unlisted = (isListed && found.usages?.filter((usage) => !isListed(usage))) || [];
      const timesUsed = (used.get(key) ?? 0) + 1;
      if (unlisted.length > 0) newUsages.set(finding, unlisted);
      else if (timesUsed <= entry.count) {
        used.set(key, timesUsed);
        covered.add(finding);
        isLoose ||= !usages && found.usages !== undefined;
      }
    }
    return { covered, newUsages, isLoose };
  };
}
