import type { Contract } from '../contract/model.ts';
import { isRange } from '../contract/status.ts';
import type { Fault } from '../finding.ts';

export function* statusExplicit(contract: Contract): Iterable<Fault> {
  for (const answer of contract.operations.flatMap((operation) => operation.answers)) {
    const { at, status, operation } = answer;
    if (!isRange(status)) continue;
    const message = `${operation.name} documents the range ${status}, which does not tell a client what to handle. List each status instead.`;
    yield { at, subject: status, message, uses: [answer] };
  }
}
