import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';

export function* ignoreValid(contract: Contract): Iterable<Fault> {
  for (const { at, message, near } of contract.waivers.problems)
    yield { at, subject: '', message, meant: near ? { key: near } : undefined };
}
