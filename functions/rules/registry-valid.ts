import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';

export function* registryValid(contract: Contract): Iterable<Fault> {
  for (const { at, missing, message, near } of contract.registryProblems)
    yield { at, subject: missing, message, meant: near ? { key: near } : undefined };
}
