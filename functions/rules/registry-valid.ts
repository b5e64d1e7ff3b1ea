import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

/** The registry that a contract embeds or links to must be valid. */
export function* registryValid(contract: Contract): Iterable<Violation> {
  for (const { at, missing, message, near } of contract.registryProblems)
    yield { at, subject: missing, message, suggestion: near ? { key: near } : undefined };
}
