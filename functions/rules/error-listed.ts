import { lists } from '../contract/declared-errors.ts';
import { isEnveloped } from '../contract/envelope.ts';
import type { Contract } from '../contract/model.ts';
import { isRequired } from '../error-paths.ts';
import { series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An error response must declare which codes and reasons it can return. */
export function* errorListed({ errorResponses, preset }: Contract): Iterable<Violation> {
  const { code, reason } = preset.body;
  // If the reason is optional, an error may have none to list.
  const fields = [code, isRequired(preset.body, reason) ? reason : undefined].filter((field) => field !== undefined);
  for (const response of errorResponses) {
    const { node, bodies, errorUsages, hasHiddenBody, hasHiddenDeclaration } = response;
    if (hasHiddenBody || hasHiddenDeclaration || bodies.length === 0 || !bodies.every(isEnveloped)) continue;
    const usages = errorUsages.filter(
      (usage) => usage.status !== 'default' && !fields.every((field) => lists(usage, field)),
    );
    if (usages.length === 0) continue;
    const missing = fields.filter((field) => !usages.every((usage) => lists(usage, field)));
    const unread = response.unread.size > 0 ? ` (${series([...response.unread], 'or')} is not read)` : '';
    const message = `This error response lists no ${missing.join(' and no ')}${unread}. Add an example of each error to its media type, or give its schema enums of this status's own errors.`;
    yield { at: node, subject: '', message, usages, fixRequest: { kind: 'list-errors' } };
  }
}
