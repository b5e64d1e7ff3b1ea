import type { Contract, DeclaredValue } from '../../contract/model.ts';
import { declarationOf } from '../../contract/read-declared-errors.ts';
import { type UnregisteredReason, unregisteredReasons } from '../../contract/unregistered.ts';
import { namingOf } from '../../registry/names.ts';
import { type Registry, statusesOfCode, suitsStatus } from '../../registry/registry.ts';
import { remember } from '../../remember.ts';
import type { RuleId } from '../../rule-id.ts';
import { registeredCodeAdvice, registeredSpelling } from '../../rules/error-code-format.ts';
import { codeAdviser, isUnknownCode } from '../../rules/error-code-known.ts';
import { deprecatedEntryOf, deprecationAdvice } from '../../rules/error-deprecated.ts';
import { reasonAdviser } from '../../rules/error-reason-known.ts';
import { expectedTitles } from '../../rules/error-title.ts';
import { quote, series, shorten } from '../../text/wording.ts';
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
  private readonly rulesOn = new Map<string, boolean>();

  /**
   * A body is checked once for all operations, so a format rule counts as on only if no override turns it off for any
   * operation or response. Otherwise the override would hide an unregistered value too.
   */
  private readonly isRuleOn = (rule: RuleId): boolean =>
    remember(this.rulesOn, rule, () => {
      const { isRuleOn, operations, responses } = this.contract;
      const locations = [
        ...operations.flatMap(({ at, node }) => [at, node]),
        ...responses.flatMap(({ node, usages }) => [node, ...usages.map(({ at }) => at)]),
      ];
      return isRuleOn(rule) && locations.every((at) => isRuleOn(rule, at));
    });

  constructor(private readonly contract: Contract) {
    const { registry } = contract;
    this.adviseOnCode = registry && codeAdviser(registry, contract.preset);
    this.adviseOnReason = registry && reasonAdviser(registry);
  }

  *violationsOf(declared: DeclaredValue, status: string): Iterable<Violation<InTraffic>> {
    const { body } = this.contract.preset;
    if (declared.field === body.code) yield* this.ofCode(declared.text, status);
    if (declared.field === body.reason) yield* this.ofReason(declared, status);
    if (declared.field === body.status && declared.text !== status) {
      const detail = ` with another status in ${quote(declared.field)}. Make the service repeat ${status} there.`;
      yield responseViolation('guardia-error-code-status', status, declared.field, detail);
    }
    const deprecated = deprecatedEntryOf(declared, this.contract);
    if (deprecated) {
      const { subject, phrase } = this.named(deprecated.reason === undefined ? 'code' : 'reason', declared.text);
      const advice = deprecationAdvice(deprecated.code, deprecated.reason, this.contract.registry as Registry);
      const detail = ` with ${phrase}, which is deprecated. ${advice || 'Make the service stop returning it.'}`;
      yield responseViolation('guardia-error-deprecated', status, subject, detail);
    }
    const titles = expectedTitles(body, status, declared);
    if (titles === undefined) return;
    const detail = ` with a value of ${quote(declared.field)} that is not a standard one. Make the service return ${titles}.`;
    yield responseViolation('guardia-error-title', status, declared.field, detail);
  }

  private *ofCode(code: string, status: string): Iterable<Violation<InTraffic>> {
    const { contract } = this;
    const { registry } = contract;
    const rule = namingOf(contract.preset).code;
    if (!rule.accepts(code)) {
      const subject = shorten(registeredSpelling(code, rule, registry, 'codes') ?? '');
      const advice = subject ? `Make the service spell it ${subject}.` : registeredCodeAdvice(status, registry);
      yield responseViolation(
        'guardia-error-code-format',
        status,
        subject,
        ` with a code that is not ${rule.form}. ${advice}`,
      );
    }
    if (!suitsStatus(code, status, contract)) {
      const own = series(statusesOfCode(code, contract), 'or');
      const { subject, phrase } = this.named('code', code);
      const detail = ` with ${phrase}, which is a ${own} code. Make the service return ${own}, or use a ${status} code.`;
      yield responseViolation('guardia-error-code-status', status, subject, detail);
    }
    if (isUnknownCode(code, { registry, preset: contract.preset, isRuleOn: this.isRuleOn })) {
      const { subject, phrase } = this.named('code', code);
      const detail = ` with ${phrase}, which is not in the Known Errors registry. ${this.adviseOnCode?.(shorten(code), status).sentence}`;
      yield responseViolation('guardia-error-code-known', status, subject, detail);
    }
  }

  private *ofReason(declared: DeclaredValue, status: string): Iterable<Violation<InTraffic>> {
    const { preset, registry } = this.contract;
    const rule = namingOf(preset).reason;
    if (!rule.accepts(declared.text)) {
      const subject = shorten(registeredSpelling(declared.text, rule, registry, 'owners') ?? '');
      const advice = subject
        ? `Make the service spell it ${subject}.`
        : 'Make the service return a registered reason, and keep prose for the message.';
      yield responseViolation(
        'guardia-error-reason-format',
        status,
        subject,
        ` with a reason that is not ${rule.form}. ${advice}`,
      );
    }
    for (const reason of unregisteredReasons({
      preset,
      registry,
      isRuleOn: this.isRuleOn,
      declarations: [declarationOf([declared], false)],
    }))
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
    const name = shownName(text, this.contract);
    if (name) return { subject: name, phrase: `the ${noun} ${name}` };
    return { subject: '', phrase: `a ${noun} (not shown, as it may hold an id or a secret)` };
  }
}
