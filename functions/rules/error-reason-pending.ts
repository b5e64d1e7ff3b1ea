import type { Contract } from '../contract/model.ts';
import { unregisteredReasons } from '../contract/unregistered.ts';
import type { Fault } from '../finding.ts';

export function* errorReasonPending(contract: Contract): Iterable<Fault> {
  for (const { mention, listing, pendingCode, problem } of unregisteredReasons(contract)) {
    if (!pendingCode) continue;
    const which = mention.codes.length === 1 ? ', which' : `; ${pendingCode}`;
    const message = `${problem}${which} has no reasons yet. Add it to your Known Errors registry.`;
    yield { at: mention.at, subject: mention.text, message, uses: listing.answers };
  }
}
