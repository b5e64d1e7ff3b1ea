import { coverOf } from '../baseline/cover.ts';
import { entryAt } from '../baseline/entry.ts';
import { readBaseline } from '../baseline/read.ts';
import { usagesIn, withNewUsages } from '../baseline/usages.ts';
import type { Contract } from '../contract/model.ts';
import { pathOf } from '../document/node.ts';
import type { SetupFile } from '../document/setup-file.ts';
import { isRemote, relativePath } from '../document/uri.ts';
import type { Verdict } from '../violation.ts';

/** Leaves out those of one rule's verdicts that a baseline covers, and names the new usages of the others. */
export type Baselined = (contract: Contract, rule: string, verdicts: readonly Verdict[]) => Verdict[];

export function baselinedBy(baseline: SetupFile): Baselined {
  const cover = coverOf(readBaseline(baseline));
  const nameOf = (uri: string) => (isRemote(uri) ? uri : relativePath(baseline.source.uri, uri).replace(/^\.\//, ''));
  return (contract, rule, verdicts) => {
    const usagesOf = usagesIn(contract);
    const { covered, newUsages } = cover(nameOf(contract.root.source.uri), verdicts, (verdict) => {
      const { at, subject } = verdict.violation;
      const { names } = usagesOf(rule, verdict);
      const usages = names.length > 0 ? names : undefined;
      return { ...entryAt(nameOf(at.source.uri), pathOf(at), rule, subject), count: 1, usages };
    });
    return verdicts
      .filter((verdict) => !covered.has(verdict))
      .map((verdict) => {
        const usages = newUsages.get(verdict);
        return usages ? { ...verdict, message: withNewUsages(verdict.message, usages) } : verdict;
      });
  };
}
