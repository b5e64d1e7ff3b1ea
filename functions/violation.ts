import type { Contract, Usage } from './contract/model.ts';
import { addressOf, type Node } from './document/node.ts';
import { printable } from './text/wording.ts';

/** What a rule reports. */
export interface Violation {
  readonly at: Node;
  /** What tells it from another fault of the rule at the same place. Baselines store it, so it never changes with the wording. */
  readonly subject: string;
  /** One line: what is wrong, then what to do. */
  readonly message: string;
  /** The operations or statuses that it concerns; none for a fault of the set-up. */
  readonly usages?: readonly Usage[];
  /** What would mend it. The fixer decides whether it can, and whether that is safe. */
  readonly fixRequest?: FixRequest | undefined;
  /** What the author may have meant to write there. It is a guess, so only a person applies it. */
  readonly suggestion?: { readonly value: string } | { readonly key: string } | undefined;
}

export type FixRequest =
  | { readonly kind: 'add-status'; readonly status: string }
  | { readonly kind: 'remove-status' }
  | { readonly kind: 'add-body' }
  | { readonly kind: 'list-errors' }
  | { readonly kind: 'require'; readonly name: string }
  | { readonly kind: 'add-header'; readonly name: string }
  | { readonly kind: 'recommend-header'; readonly name: string }
  | { readonly kind: 'respell'; readonly text: string };

/** A rule: a pure function of the reading. It may report one fault many times. */
export type Check = (contract: Contract) => Iterable<Violation>;

export interface Verdict {
  readonly violation: Violation;
  readonly message: string;
  /** The uses of each time it was reported. */
  readonly usageGroups: (readonly Usage[])[];
  waived: boolean;
}

/** Runs a rule, and gives each fault once, however many operations reach it. */
export function runRule(contract: Contract, rule: string, check: Check): Verdict[] {
  const verdicts = new Map<string, Verdict>();
  let last: Node | undefined;
  let address = '';
  for (const violation of check(contract)) {
    if (violation.at !== last) address = addressOf(violation.at);
    last = violation.at;
    const key = `${address}\n${violation.subject}`;
    let verdict = verdicts.get(key);
    if (!verdict) {
      verdict = { violation, message: printable(violation.message), usageGroups: [], waived: false };
      verdicts.set(key, verdict);
    }
    if (violation.usages) verdict.usageGroups.push(violation.usages);
  }
  for (const verdict of verdicts.values()) verdict.waived = contract.waivers.waive(rule, verdict.usageGroups);
  return [...verdicts.values()];
}
