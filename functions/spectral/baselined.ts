import { entryAt } from '../baseline/entry.ts';
import { baselineMatcher } from '../baseline/match.ts';
import { readBaseline } from '../baseline/read.ts';
import { usagesIn, withNewUsages } from '../baseline/usages.ts';
import type { Contract } from '../contract/model.ts';
import { pathOf } from '../document/node.ts';
import type { SetupFile } from '../document/setup-file.ts';
import { isRemote, relativePath } from '../document/uri.ts';
import type { RuleId } from '../rule-id.ts';
import type { Violation } from '../violation.ts';

/** Removes the violations of one rule that a baseline covers, and adds any new usages to the messages of the rest. */
export type Baselined = (contract: Contract, rule: RuleId, violations: readonly Violation[]) => Violation[];

export function baselinedBy(baseline: SetupFile): Baselined {
  const match = baselineMatcher(readBaseline(baseline));
  const nameOf = (uri: string) => (isRemote(uri) ? uri : relativePath(baseline.source.uri, uri).replace(/^\.\//, ''));
  return (contract, rule, violations) => {
    const usagesOf = usagesIn(contract);
    const { covered, newUsages } = match(nameOf(contract.root.source.uri), violations, (violation) => {
      const { at, subject } = violation;
      const { names } = usagesOf(rule, violation);
      const usages = names.length > 0 ? names : undefined;
      return { ...entryAt(nameOf(at.source.uri), pathOf(at), rule, subject), count: 1, usages };
    });
    return violations
      .filter((violation) => !covered.has(violation))
      .map((violation) => {
        const usages = newUsages.get(violation);
        return usages ? { ...violation, message: withNewUsages(violation.message, usages) } : violation;
      });
  };
}
