import type { Contract } from '../contract/model.ts';
import { unregisteredReasons } from '../contract/unregistered.ts';
import type { Violation } from '../violation.ts';

/** Reports an unregistered reason whose code has no reasons in the registry yet. */
export function* errorReasonPending(contract: Contract): Iterable<Violation> {
  for (const { declared, declaration, pendingCode, problem } of unregisteredReasons(contract)) {
    if (!pendingCode) continue;
    const which = declared.codes.length === 1 ? ', which' : `; ${pendingCode}`;
    const message = `${problem}${which} has no reasons yet. Add it to your Known Errors registry.`;
    yield { at: declared.at, subject: declared.text, message, usages: declaration.usages };
  }
}
