import type { Contract, Use } from './contract/model.ts';
import { addressOf, type Node } from './document/node.ts';
import { printable } from './text/wording.ts';

/** What a rule reports. */
export interface Fault {
  readonly at: Node;
  /** What tells it from another fault of the rule at the same place. Baselines store it, so it never changes with the wording. */
  readonly subject: string;
  /** One line: what is wrong, then what to do. */
  readonly message: string;
  /** The operations or statuses that it concerns; none for a fault of the set-up. */
  readonly uses?: readonly Use[];
  /** What would mend it. The fixer decides whether it can, and whether that is safe. */
  readonly remedy?: Remedy | undefined;
  /** What the author may have meant to write there. It is a guess, so only a person applies it. */
  readonly meant?: { readonly value: string } | { readonly key: string } | undefined;
}

export type Remedy =
  | { readonly kind: 'add-status'; readonly status: string }
  | { readonly kind: 'remove-status' }
  | { readonly kind: 'add-body' }
  | { readonly kind: 'list-errors' }
  | { readonly kind: 'require'; readonly name: string }
  | { readonly kind: 'add-header'; readonly name: string }
  | { readonly kind: 'recommend-header'; readonly name: string }
  | { readonly kind: 'respell'; readonly text: string };

/** A rule: a pure function of the reading. It may report one fault many times. */
export type Check = (contract: Contract) => Iterable<Fault>;

export interface Verdict {
  readonly fault: Fault;
  readonly message: string;
  /** The uses of each time it was reported. */
  readonly uses: (readonly Use[])[];
  waived: boolean;
}

/** Runs a rule, and gives each fault once, however many operations reach it. */
export function judge(contract: Contract, rule: string, check: Check): Verdict[] {
  const verdicts = new Map<string, Verdict>();
  let last: Node | undefined;
  let address = '';
  for (const fault of check(contract)) {
    if (fault.at !== last) address = addressOf(fault.at);
    last = fault.at;
    const key = `${address}\n${fault.subject}`;
    let verdict = verdicts.get(key);
    if (!verdict) {
      verdict = { fault, message: printable(fault.message), uses: [], waived: false };
      verdicts.set(key, verdict);
    }
    if (fault.uses) verdict.uses.push(fault.uses);
  }
  for (const verdict of verdicts.values()) verdict.waived = contract.waivers.waive(rule, verdict.uses);
  return [...verdicts.values()];
}
