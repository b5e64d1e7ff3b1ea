import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

/** Each `x-guardia-ignore` entry must name a rule and give a reason. */
export function* ignoreValid(contract: Contract): Iterable<Violation> {
  for (const { at, message, near } of contract.waivers.problems)
    yield { at, subject: '', message, suggestion: near ? { key: near } : undefined };
}
