import { lists } from '../contract/declared-errors.ts';
import { isEnveloped } from '../contract/envelope.ts';
import type { Contract } from '../contract/model.ts';
import { isRequired } from '../error-paths.ts';
import { type CodeSource, suitsStatus } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { series } from '../text/wording.ts';
import type { Violation } from '../violation.ts';

/** An error response must declare which codes and reasons it can return. */
export function* errorListed(contract: Contract): Iterable<Violation> {
  const { errorResponses, preset } = contract;
  const known = new Map<string, boolean>();
  const mustList = (status: string) => remember(known, status, () => mustListErrors(status, contract));
  const { code, reason, defaultCode } = preset.body;
  const plain = defaultCode === undefined ? '' : ` If it returns no registered ${code}, show ${defaultCode}.`;
  // If the reason is optional, an error may have none to list.
  const fields = [code, isRequired(preset.body, reason) ? reason : undefined].filter((field) => field !== undefined);
  for (const response of errorResponses) {
    const { node, bodies, errorUsages, hasHiddenBody, hasHiddenDeclaration } = response;
    if (hasHiddenBody || hasHiddenDeclaration || bodies.length === 0 || !bodies.every(isEnveloped)) continue;
    const usages = errorUsages.filter(
      (usage) => mustList(usage.status) && !fields.every((field) => lists(usage, field)),
    );
    if (usages.length === 0) continue;
    const missing = fields.filter((field) => !usages.every((usage) => lists(usage, field)));
    const unread = response.unread.size > 0 ? ` (${series([...response.unread], 'or')} is not read)` : '';
    const message = `This error response lists no ${missing.join(' and no ')}${unread}. Add an example of each error to its media type, or give its schema enums of this status's own errors.${plain}`;
    yield { at: node, subject: '', message, usages, fixRequest: { kind: 'list-errors' } };
  }
}

/**
 * Whether a response under this key of `responses` must list its errors. If the preset has a default code, such as
 * `about:blank`, and no other registered code could have the status, then there is nothing to list.
 */
function mustListErrors(key: string, source: CodeSource): boolean {
  if (key === 'default') return false;
  const { defaultCode } = source.preset.body;
  if (defaultCode === undefined) return true;
  return source.registry?.currentCodes.some((code) => code !== defaultCode && suitsStatus(code, key, source)) ?? false;
}
