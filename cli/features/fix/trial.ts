import { isEnveloped } from '../../../functions/contract/envelope.ts';
import { readListings } from '../../../functions/contract/listings.ts';
import type { Answer, Operation } from '../../../functions/contract/model.ts';
import { readResponses } from '../../../functions/contract/responses.ts';
import type { Node } from '../../../functions/document/node.ts';
import { rules } from '../../../ruleset/rules.ts';
import type { Context } from './context.ts';

/** Whether a response would have no finding under a status. No operation need use it yet. */
export function passesAs({ contract, envelopes }: Context, node: Node, status: string): boolean {
  const { root, version, references, preset, registry } = contract;
  const answers: Answer[] = [];
  // With an empty `produces`, a Swagger body is read as JSON.
  const operation = {
    ...(contract.operations[0] as Operation),
    method: 'POST',
    node: { ...node, value: { produces: [] } },
    answers,
  };
  answers.push({ operation, status, layers: references.layers(node), map: node, at: node });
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
  const listings = readListings(responses, preset.body, registry);
  const alone = { ...contract, allOperations: [], operations: [], responses, errorResponses: responses, listings };
  return rules.every(({ id, check }) => preset.off.includes(id) || ![...check(alone)].some(({ uses }) => uses?.length));
}
