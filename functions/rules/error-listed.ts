import { isEnveloped } from '../contract/envelope.ts';
import { lists } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';

export function* errorListed({ errorResponses, preset }: Contract): Iterable<Fault> {
  const fields = [preset.body.code, preset.body.reason].filter((field) => field !== undefined);
  for (const response of errorResponses) {
    const { node, bodies, errorAnswers, hasHiddenBody, hasHiddenListing } = response;
    if (hasHiddenBody || hasHiddenListing || bodies.length === 0 || !bodies.every(isEnveloped)) continue;
    const uses = errorAnswers.filter(({ status }) => status !== 'default');
    const missing = fields.filter((field) => !lists(response, field));
    if (uses.length === 0 || missing.length === 0) continue;
    const message = `This error response lists no ${missing.join(' and no ')}. Add an example of each error to its media type, or enums to a schema that no other status shares.`;
    yield { at: node, subject: '', message, uses };
  }
}
