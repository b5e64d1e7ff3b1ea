import type { Contract } from '../contract/model.ts';
import type { Violation } from '../violation.ts';

/** A 204 or 304 response must not declare a body. */
export function* emptyBody(contract: Contract): Iterable<Violation> {
  for (const { content, usages: all } of contract.responses) {
    const usages = all.filter(({ status }) => forbidsBody(status));
    if (!content || !usages[0]) continue;
    const message = `A ${usages[0].status} response has no body, but this one declares one. Remove "${content.key}", or return 200.`;
    yield { at: content, subject: '', message, usages };
  }
}

export function forbidsBody(status: string): boolean {
  return status === '204' || status === '304';
}
