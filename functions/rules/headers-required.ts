import { requiredHeaders } from '../contract/headers.ts';
import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';

export function* headersRequired(contract: Contract): Iterable<Fault> {
  for (const response of contract.responses) {
    for (const { name, why, uses } of requiredHeaders(response, contract)) {
      const message = `This response lacks the ${name} header, which ${why} must have. Declare it under "headers".`;
      yield { at: response.node, subject: name, message, uses, remedy: { kind: 'add-header', name } };
    }
  }
}
