import type { Contract } from '../contract/model.ts';
import { isRange } from '../contract/status.ts';
import type { Fault } from '../finding.ts';
import { quote } from '../text/wording.ts';

export function* statusValid(contract: Contract): Iterable<Fault> {
  for (const answer of contract.allOperations.flatMap((operation) => operation.invalidKeys)) {
    const { at, status } = answer;
    const remedy = isRange(status.toUpperCase())
      ? `Write ${status.toUpperCase()}, or better the statuses themselves.`
      : 'Use 100-599, 1XX-5XX or default.';
    yield { at, subject: status, message: `${quote(status)} is not a status. ${remedy}`, uses: [answer] };
  }
}
