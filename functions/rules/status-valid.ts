import type { Contract } from '../contract/model.ts';
import { isRange } from '../status.ts';
import { quote } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** Each key under `responses` must be a status, a range or `default`. */
export function* statusValid(contract: Contract): Iterable<Violation> {
  for (const usage of contract.allOperations.flatMap((operation) => operation.invalidKeys)) {
    const { at, status } = usage;
    const advice = isRange(status.toUpperCase())
      ? `Write ${status.toUpperCase()}, or better the statuses themselves.`
      : 'Use 100-599, 1XX-5XX or default.';
    yield { at, subject: status, message: `${quote(status)} is not a status. ${advice}`, usages: [usage] };
  }
}
