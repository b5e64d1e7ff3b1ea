import type { Contract } from '../contract/model.ts';
import { hasSuccess, mustDocumentStatuses, responsesKey } from '../contract/operations.ts';
import type { Violation } from '../violation.ts';

/** An operation must document at least one success status. */
export function* successDocumented(contract: Contract): Iterable<Violation> {
  for (const operation of contract.allOperations) {
    if (!mustDocumentStatuses(operation) || hasSuccess(operation)) continue;
    const message = `${operation.name} documents no success status. Add the 2xx or 3xx response that it returns.`;
    yield { at: responsesKey(operation), subject: '', message, usages: [{ operation }] };
  }
}
