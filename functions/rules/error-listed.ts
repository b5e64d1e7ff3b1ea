import { isEnveloped } from '../contract/envelope.ts';
import { lists } from '../contract/listed.ts';
import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';
import { series } from '../text/wording.ts';

export function* errorListed({ errorResponses, preset }: Contract): Iterable<Fault> {
  const fields = [preset.body.code, preset.body.reason].filter((field) => field !== undefined);
  for (const response of errorResponses) {
    const { node, bodies, errorAnswers, hasHiddenBody, hasHiddenListing } = response;
    if (hasHiddenBody || hasHiddenListing || bodies.length === 0 || !bodies.every(isEnveloped)) continue;
    const uses = errorAnswers.filter((use) => use.status !== 'default' && !fields.every((field) => lists(use, field)));
    if (uses.length === 0) continue;
    const missing = fields.filter((field) => !uses.every((use) => lists(use, field)));
    const unread = response.unread.size > 0 ? ` (${series([...response.unread], 'or')} is not read)` : '';
    const message = `This error response lists no ${missing.join(' and no ')}${unread}. Add an example of each error to its media type, or give its schema enums of this status's own errors.`;
    yield { at: node, subject: '', message, uses, remedy: { kind: 'list-errors' } };
  }
}
