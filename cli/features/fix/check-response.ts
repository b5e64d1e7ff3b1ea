import { isEnveloped } from '../../../functions/contract/envelope.ts';
import type { Operation, ResponseUsage } from '../../../functions/contract/model.ts';
import { readDeclaredErrors } from '../../../functions/contract/read-declared-errors.ts';
import { readResponses } from '../../../functions/contract/responses.ts';
import type { Node } from '../../../functions/document/node.ts';
import { rules } from '../../../ruleset/rules.ts';
import type { FixContext } from './context.ts';

/**
 * Whether a response component would pass every rule if an operation returned it with this status. The component may be
 * unused, so we run the rules on a temporary contract in which one made-up operation refers to it.
 */
export function passesRulesUnder({ contract, envelopes }: FixContext, node: Node, status: string): boolean {
  const { root, version, references, preset } = contract;
  const usages: ResponseUsage[] = [];
  const operation = {
    ...(contract.operations[0] as Operation),
    method: 'POST',
    node: { ...node, value: { produces: [preset.body.mediaType ?? 'application/json'] } },
    responses: usages,
  };
  usages.push({ operation, status, layers: references.layers(node), map: node, at: node });
  const responses = readResponses([operation], {
    root,
    version,
    references,
    readSchema: (schema) => envelopes.read(schema),
  });
  if (
    responses.length === 0 ||
    responses.some(({ bodies, hasHiddenBody }) => hasHiddenBody || !bodies.some(isEnveloped))
  )
    return false;
  const declarations = readDeclaredErrors(responses, contract);
  const alone = { ...contract, allOperations: [], operations: [], responses, errorResponses: responses, declarations };
  return rules.every(
    ({ id, check }) => preset.off.includes(id) || ![...check(alone)].some(({ usages }) => usages?.length),
  );
}
