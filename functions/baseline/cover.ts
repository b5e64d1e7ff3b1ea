import { counted, type Entry, keyOf } from './entry.ts';
import type { Baseline } from './read.ts';

/** Of one contract's findings as the rules gave them, those that are frozen. Of equal ones, the first are. */
export type Cover = <T>(findings: readonly T[], entryOf: (finding: T) => Entry) => Set<T>;

export function coverOf(baseline: Baseline): Cover {
  // Text that several contracts share is one debt, whichever of them it was recorded for.
  const allowed = new Map<string, number>();
  for (const entries of baseline.values()) {
    for (const [key, entry] of counted(entries)) allowed.set(key, Math.max(entry.count, allowed.get(key) ?? 0));
  }
  return (findings, entryOf) => {
    const used = new Map<string, number>();
    return new Set(
      findings.filter((finding) => {
        const key = keyOf(entryOf(finding));
        const turn = (used.get(key) ?? 0) + 1;
        used.set(key, turn);
        return turn <= (allowed.get(key) ?? 0);
      }),
    );
  };
}
