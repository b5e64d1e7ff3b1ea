import { mayDifferFrom, ownStatusOf } from '../../contract/mixed-statuses.ts';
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
import type { InTraffic, RecordedRequest, Violation } from '../../violation.ts';
import { recordedName } from './recorded-name.ts';
import { responseViolation } from './response-violation.ts';
import { shownName } from './shown-name.ts';

type Noun = 'code' | 'reason';

/**
 * Checks the code, reason and titles of a recorded error with the same tests that the contract rules use. Its messages
 * quote a value only if that is safe to print.
 */
export class ValueChecker {
  private readonly adviseOnCode;
  private readonly adviseOnReason;
  private readonly errorRules = new Map<string, boolean>();

  /**
   * A body is checked once for all operations, so a format rule counts as an error only if no override or waiver
   * relaxes it for any operation or response. Otherwise that would hide an unregistered value too.
   */
  private readonly isError = (rule: RuleId): boolean =>
    remember(this.errorRules, rule, () => {
      const { isError, operations, responses, waivers } = this.contract;
      if (waivers.all.some((waiver) => waiver.rule === rule)) return false;
      const locations = [
        ...operations.flatMap(({ at, node }) => [at, node]),
        ...responses.flatMap(({ node, usages }) => [node, ...usages.map(({ at }) => at)]),
      ];
      return isError(rule) && locations.every((at) => isError(rule, at));
    });

  constructor(private readonly contract: Contract) {
    const { registry } = contract;
    this.adviseOnCode = registry && codeAdviser(registry, contract.preset);
    this.adviseOnReason = registry && reasonAdviser(registry);
  }

  *violationsOf(declared: DeclaredValue, status: string): Iterable<Violation<InTraffic>> {
    const { body } = this.contract.preset;
    const mayDiffer = mayDifferFrom(status, declared, this.contract);
    const errorStatus = mayDiffer ? ownStatusOf(declared.error, body) : status;
    if (declared.field === body.code) yield* this.ofCode(declared, status, errorStatus);
    if (declared.field === body.reason) yield* this.ofReason(declared, status);
    if (declared.field === body.status && declared.text !== status && !mayDiffer) {
      const detail = ` with another status in ${quote(declared.field)}. Make the service repeat ${status} there.`;
      yield responseViolation('guardia-error-code-status', status, declared.field, detail);
    }
    const deprecated = deprecatedEntryOf(declared, this.contract);
    if (deprecated) {
      const noun = deprecated.reason === undefined ? 'code' : 'reason';
      const advice = deprecationAdvice(deprecated.code, deprecated.reason, this.contract.registry as Registry);
      const rest = `is deprecated. ${advice || 'Make the service stop returning it.'}`;
      yield this.aboutName('guardia-error-deprecated', status, declared.text, which(noun, rest));
    }
    const titles = expectedTitles(body, status, declared);
    if (titles === undefined) return;
    const detail = ` with a value of ${quote(declared.field)} that is not a standard one. Make the service return ${titles}.`;
    yield responseViolation('guardia-error-title', status, declared.field, detail);
  }

  /** `errorStatus` is the status that the code must have. It is the response's, unless the preset mixes statuses. */
  private *ofCode(
    { text: code, at }: DeclaredValue,
    status: string,
    errorStatus: string | undefined,
  ): Iterable<Violation<InTraffic>> {
    const { contract } = this;
    const { registry, preset, waivers } = contract;
    const rule = namingOf(preset).code;
    if (!rule.accepts(code)) {
      const spelling = registeredSpelling(code, rule, registry, 'codes');
      yield this.ofMalformed('code', code, status, spelling, registeredCodeAdvice(status, registry));
    }
    if (errorStatus !== undefined && !suitsStatus(code, errorStatus, contract)) {
      const own = series(statusesOfCode(code, contract), 'or');
      const rest = `is a ${own} code. Make the service return ${own}, or use a ${errorStatus} code.`;
      yield this.aboutName('guardia-error-code-status', status, code, which('code', rest));
    }
    if (isUnknownCode(code, { registry, preset, waivers, isError: this.isError }, at)) {
      const rest = `is not in the Known Errors registry. ${this.adviseOnCode?.(shorten(code), status).sentence}`;
      yield this.aboutName('guardia-error-code-known', status, code, which('code', rest));
    }
  }

  private *ofReason(declared: DeclaredValue, status: string): Iterable<Violation<InTraffic>> {
    const { preset, registry, waivers } = this.contract;
    const rule = namingOf(preset).reason;
    if (!rule.accepts(declared.text)) {
      const spelling = registeredSpelling(declared.text, rule, registry, 'owners');
      const advice = 'Make the service return a registered reason, and keep prose for the message.';
      yield this.ofMalformed('reason', declared.text, status, spelling, advice);
    }
    const declarations = [declarationOf([declared], false)];
    for (const reason of unregisteredReasons({ preset, registry, waivers, isError: this.isError, declarations }))
      yield this.ofUnregistered(reason, status);
  }

  /** `spelling` is the registered name that this one is another spelling of. `advice` applies if there is none. */
  private ofMalformed(
    noun: Noun,
    text: string,
    status: string,
    spelling: string | undefined,
    advice: string,
  ): Violation<InTraffic> {
    const rule = `guardia-error-${noun}-format` as const;
    const problem = ` with a ${noun} that is not ${namingOf(this.contract.preset)[noun].form}.`;
    if (spelling === undefined) return this.aboutName(rule, status, text, () => `${problem} ${advice}`, '');
    const subject = shorten(spelling);
    return responseViolation(rule, status, subject, `${problem} Make the service spell it ${subject}.`);
  }

  private ofUnregistered(reason: UnregisteredReason, status: string): Violation<InTraffic> {
    const [rule, advice] = reason.pendingCode
      ? ([
          'guardia-error-reason-pending',
          'That code has no reasons yet. Add this one to your Known Errors registry.',
        ] as const)
      : (['guardia-error-reason-known', this.adviseOnReason?.(reason).sentence] as const);
    return this.aboutName(rule, status, reason.declared.text, which('reason', `${reason.standing}. ${advice}`));
  }

  /** Creates a violation about a recorded name. `detailOf` gets the name only if that is safe to print. */
  private aboutName(
    rule: RuleId,
    status: string,
    text: string,
    detailOf: (shown: string | undefined) => string,
    formerSubject = shownName(text, this.contract) ?? '',
  ): Violation<InTraffic> {
    const forRequest = (request: RecordedRequest): Violation<InTraffic> => {
      const { isShown, subject } = recordedName(text, this.contract, request);
      const violation = responseViolation(rule, status, subject, detailOf(isShown ? subject : undefined));
      return subject === formerSubject ? violation : { ...violation, formerSubject };
    };
    return { ...forRequest({ url: '', template: undefined }), forRequest };
  }
}

/** Returns a function that words the detail of a violation, such as " with the code X, which is deprecated." */
function which(noun: Noun, rest: string): (shown: string | undefined) => string {
  return (shown) =>
    ` with ${shown ? `the ${noun} ${shown}` : `a ${noun} (not shown, as it may hold an id or a secret)`}, which ${rest}`;
}
