import { missingHeaders, requiredHeaders } from '../contract/headers.ts';
import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

/** A response should declare the headers that the preset recommends for its status. */
export function* headersRecommended(contract: Contract): Iterable<Violation> {
  for (const response of contract.responses) {
    for (const { name, why, usages } of missingHeaders(response, contract.preset.recommendedHeaders)) {
      if (requiredHeaders(response, contract).some((required) => required.name.toLowerCase() === name.toLowerCase()))
        continue;
      const message = `This response lacks the ${name} header, which ${why} should have. Declare it under "headers".`;
      yield { at: response.node, subject: name, message, usages, fixRequest: { kind: 'recommend-header', name } };
    }
  }
}
