import { missingHeaders, requiredHeaders } from '../contract/headers.ts';
import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';

export function* headersRecommended(contract: Contract): Iterable<Fault> {
  for (const response of contract.responses) {
    for (const { name, why, uses } of missingHeaders(response, contract.preset.recommendedHeaders)) {
      if (requiredHeaders(response, contract).some((required) => required.name.toLowerCase() === name.toLowerCase()))
        continue;
      const message = `This response lacks the ${name} header, which ${why} should have. Declare it under "headers".`;
      yield { at: response.node, subject: name, message, uses, remedy: { kind: 'recommend-header', name } };
    }
  }
}
