import type { Contract } from '../contract/model.ts';
import { hasSuccess, owesStatuses, responsesKey } from '../contract/operations.ts';
import type { Fault } from '../finding.ts';

export function* successDocumented(contract: Contract): Iterable<Fault> {
  for (const operation of contract.allOperations) {
    if (!owesStatuses(operation) || hasSuccess(operation)) continue;
    const message = `${operation.name} documents no success status. Add the 2xx or 3xx response that it answers with.`;
    yield { at: responsesKey(operation), subject: '', message, uses: [{ operation }] };
  }
}
