import { requiredHeaders } from '../contract/headers.ts';
import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

/** A response must declare the headers that its status or its errors require. */
export function* headersRequired(contract: Contract): Iterable<Violation> {
  for (const response of contract.responses) {
    for (const { name, why, usages } of requiredHeaders(response, contract)) {
      const message = `This response lacks the ${name} header, which ${why} must have. Declare it under "headers".`;
      yield { at: response.node, subject: name, message, usages, fixRequest: { kind: 'add-header', name } };
    }
  }
}
