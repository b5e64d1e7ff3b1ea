import type { Contract, DeclaredValue } from '../../contract/model.ts';
import { declarationOf } from '../../contract/read-declared-errors.ts';
import { type UnregisteredReason, unregisteredReasons } from '../../contract/unregistered.ts';
import { CODE_FORM, malformedCode, registeredCodeAdvice } from '../../rules/error-code-format.ts';
import { codeAdviser, isUnknownCode } from '../../rules/error-code-known.ts';
import { isUnderWrongStatus, ownStatusOf } from '../../rules/error-code-status.ts';
import { malformedReason } from '../../rules/error-reason-format.ts';
import { reasonAdviser } from '../../rules/error-reason-known.ts';
import { expectedTitles } from '../../rules/error-title.ts';
import { quote, shorten } from '../../text/wording.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import { responseViolation } from './response-violation.ts';
import { shownName } from './shown-name.ts';

/**
 * Checks the code, reason and titles of a recorded error with the same tests that the contract rules use. Its messages
 * quote a value only if that is safe to print.
 */
export class ValueChecker {
  private readonly adviseOnCode;
  private readonly adviseOnReason;

  constructor(private readonly contract: Contract) {
    const { registry } = contract;
    this.adviseOnCode = registry && codeAdviser(registry);
    this.adviseOnReason = registry && reasonAdviser(registry);
  }

  *violationsOf(declared: DeclaredValue, status: string): Iterable<Violation<InTraffic>> {
    const { body } = this.contract.preset;
    if (declared.field === body.code) yield* this.ofCode(declared.text, status);
    if (declared.field === body.reason) yield* this.ofReason(declared, status);
    const titles = expectedTitles(body, status, declared);
    if (titles === undefined) return;
    const detail = ` with a value of ${quote(declared.field)} that is not a standard one. Make the service return ${titles}.`;
    yield responseViolation('guardia-error-title', status, declared.field, detail);
  }

  private *ofCode(code: string, status: string): Iterable<Violation<InTraffic>> {
    const { registry } = this.contract;
    const malformed = malformedCode(code, registry);
    if (malformed) {
      const subject = malformed.isRegistered ? shorten(malformed.respelled) : '';
      const advice = subject ? `Make the service spell it ${subject}.` : registeredCodeAdvice(status, registry);
      yield responseViolation(
        'guardia-error-code-format',
        status,
        subject,
        ` with a code that is not ${CODE_FORM}. ${advice}`,
      );
    }
    const own = ownStatusOf(code);
    if (isUnderWrongStatus(status, own)) {
      const { subject, phrase } = this.named('code', code);
      const detail = ` with ${phrase}, which is a ${own} code. Make the service return ${own}, or use a ${status} code.`;
      yield responseViolation('guardia-error-code-status', status, subject, detail);
    }
    if (registry && isUnknownCode(code, registry)) {
      const { subject, phrase } = this.named('code', code);
      const detail = ` with ${phrase}, which is not in the Known Errors registry. ${this.adviseOnCode?.(shorten(code)).sentence}`;
      yield responseViolation('guardia-error-code-known', status, subject, detail);
    }
  }

  private *ofReason(declared: DeclaredValue, status: string): Iterable<Violation<InTraffic>> {
    const { preset, registry } = this.contract;
    const malformed = malformedReason(declared.text, registry);
    if (malformed) {
      const subject = malformed.isRegistered ? shorten(malformed.respelled) : '';
      const advice = subject
        ? `Make the service spell it ${subject}.`
        : 'Make the service return a registered reason, and keep prose for the message.';
      yield responseViolation(
        'guardia-error-reason-format',
        status,
        subject,
        ` with a reason that is not UPPER_SNAKE_CASE. ${advice}`,
      );
    }
    for (const reason of unregisteredReasons({ preset, registry, declarations: [declarationOf([declared], false)] }))
      yield this.ofUnregistered(reason, status);
  }

  private ofUnregistered(reason: UnregisteredReason, status: string): Violation<InTraffic> {
    const { subject, phrase } = this.named('reason', reason.declared.text);
    const problem = ` with ${phrase}, which ${reason.standing}.`;
    if (!reason.pendingCode)
      return responseViolation(
        'guardia-error-reason-known',
        status,
        subject,
        `${problem} ${this.adviseOnReason?.(reason).sentence}`,
      );
    const detail = `${problem} That code has no reasons yet. Add this one to your Known Errors registry.`;
    return responseViolation('guardia-error-reason-pending', status, subject, detail);
  }

  private named(noun: string, text: string): { subject: string; phrase: string } {
    const name = shownName(text, this.contract.registry);
    if (name) return { subject: name, phrase: `the ${noun} ${name}` };
    return { subject: '', phrase: `a ${noun} (not shown, as it may hold an id or a secret)` };
  }
}
