import type { Contract } from '../contract/model.ts';
import { isRange } from '../status.ts';
import type { Violation } from '../violation.ts';

/** An operation should document individual statuses, and not a range such as 4XX. */
export function* statusExplicit(contract: Contract): Iterable<Violation> {
  for (const { responses } of contract.operations) {
    for (const usage of responses) {
      const { at, status, operation } = usage;
      if (!isRange(status)) continue;
      const message = `${operation.name} documents the range ${status}, which does not tell a client what to handle. List each status instead.`;
      yield { at, subject: status, message, usages: [usage] };
    }
  }
}
