import type { Contract } from '../contract/model.ts';
import type { Fault } from '../finding.ts';

export function* emptyBody(contract: Contract): Iterable<Fault> {
  for (const { content, answers } of contract.responses) {
    const uses = answers.filter(({ status }) => forbidsBody(status));
    if (!content || !uses[0]) continue;
    const message = `A ${uses[0].status} response has no body, but this one declares one. Remove "${content.key}", or answer 200.`;
    yield { at: content, subject: '', message, uses };
  }
}

export function forbidsBody(status: string): boolean {
  return status === '204' || status === '304';
}
