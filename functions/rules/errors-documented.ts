import type { Contract, Operation, ResponseUsage } from '../contract/model.ts';
import { documents, documentsUnder, mustDocumentStatuses, responsesKey } from '../contract/operations.ts';
import { isMapping, member } from '../document/node.ts';
import type { Violation } from '../violation.ts';

const INPUTS = new Set(['query', 'querystring', 'header', 'cookie', 'formData', 'body']);

/** An operation must document the error statuses that follow from its definition, such as 401 if it has security. */
export function* errorsDocumented(contract: Contract): Iterable<Violation> {
  for (const operation of contract.operations) {
    if (!mustDocumentStatuses(operation)) continue;
    const at = responsesKey(operation);
    for (const [status, why] of evidentStatuses(operation, contract)) {
      if (documentsUnder(contract.preset, operation, status) || contract.preset.statuses[status] === undefined)
        continue;
      const standIn = [`${status[0]}XX`, 'default'].find((key) => documents(operation, key));
      const note = standIn ? `; ${standIn} does not stand in for it` : '';
      const message = `${operation.name} does not document ${status}, though ${why}. Add a ${status} response${note}.`;
      yield {
        at,
        subject: status,
        message,
        usages: [{ operation, status }],
        fixRequest: { kind: 'add-status', status },
      };
    }
  }
}

function* evidentStatuses(operation: Operation, contract: Contract): Iterable<[status: string, why: string]> {
  const input = operation.parameters.find((parameter) => INPUTS.has(parameter.in))?.in;
  if (input === 'body' || isMapping(member(operation.node.value, 'requestBody')))
    yield ['400', 'it takes a request body'];
  else if (input) yield ['400', `it takes a ${input === 'formData' ? 'form' : input} parameter`];

  const { references, root } = contract;
  const owner = Array.isArray(references.get(operation.node, 'security')?.value) ? operation.node : root;
  const alternatives = references
    .list(owner, 'security')
    .map(({ value }) => (isMapping(value) ? Object.values(value) : []));
  if (alternatives.length > 0 && alternatives.every((schemes) => schemes.length > 0)) {
    yield ['401', 'it requires authentication'];
    if (alternatives.flat().some((scopes) => Array.isArray(scopes) && scopes.length > 0))
      yield ['403', 'it requires scopes'];
  }

  // In `x-ms-paths` a query may follow the path, and a parameter there names no resource.
  const path = operation.path.replace(/\?(?![^{]*\}).*/s, '');
  if (/\{[^{}]+\}/.test(path) || operation.parameters.some((parameter) => parameter.in === 'path')) {
    yield ['404', 'it has a path parameter'];
  }
  if (operation.responses.some(hasRateLimitHeader)) yield ['429', 'it declares rate-limit headers'];
  yield ['500', 'any operation can fail'];
}

function hasRateLimitHeader({ response }: ResponseUsage): boolean {
  if (!response?.headers?.size) return false;
  return [...response.headers.keys()].some((name) => name.startsWith('ratelimit') || name.startsWith('x-ratelimit-'));
}
