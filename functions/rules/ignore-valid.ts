import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

export function* ignoreValid(contract: Contract): Iterable<Violation> {
  for (const { at, message, near } of contract.waivers.problems)
    yield { at, subject: '', message, suggestion: near ? { key: near } : undefined };
}
