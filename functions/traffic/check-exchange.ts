import type { ListedError } from '../contract/declared-errors.ts';
import type { Contract, Operation, ResponseUsage, Usage } from '../contract/model.ts';
import { RETRIES, type Retry } from '../registry/definition.ts';
import { remember } from '../remember.ts';
import { forbidsBody } from '../rules/empty-body.ts';
import { printable, shorten } from '../text/wording.ts';
import type { InTraffic, Violation } from '../violation.ts';
import { BodyChecker, type BodyResult } from './checks/body.ts';
import {
  errorsListedBy,
  listsErrorsForRange,
  matchesDeclared,
  mayBeHidden,
  operationViolation,
  responseFor,
  statusViolation,
  unlistedViolations,
} from './checks/documented.ts';
import { ErrorAsSuccessChecker } from './checks/error-as-success.ts';
import { headerViolations } from './checks/headers.ts';
import { contentTypeViolation, isOtherMedia, mediaViolation } from './checks/media-type.ts';
import { responseViolation } from './checks/response-violation.ts';
import type { Exchange } from './exchange.ts';
import type { BodyOutcome, ExchangeResult } from './exchange-result.ts';
import { maskMethod } from './mask.ts';

const NOTHING: ExchangeResult = { violations: [], body: 'not-needed', returned: [], seen: [], retry: undefined };

/** Whether a violation is about leaked information. Those rules apply to any error body, in any media type. */
const discloses = ({ rule }: Violation<InTraffic>) =>
  rule === 'guardia-error-no-leak' || rule === 'guardia-auth-no-enumeration';

/** What the contract says about one status of one operation. */
interface Expected {
  readonly usage: ResponseUsage | undefined;
  readonly violations: readonly Violation<InTraffic>[];
}

const checkers = new WeakMap<Contract, ExchangeChecker>();

/**
 * Checks one response against the contract. `maskedPath` and `sibling` are used only if no operation matches. `sibling`
 * is an operation with the same path and another method, and the waivers of its path item then apply.
 */
export function checkExchange(
  contract: Contract,
  operation: Operation | undefined,
  exchange: Exchange,
  maskedPath: () => string,
  sibling?: Operation,
): ExchangeResult {
  if (!isFinalStatus(exchange.status)) return NOTHING;
  const checker = remember(checkers, contract, () => new ExchangeChecker(contract));
  return operation ? checker.matched(operation, exchange) : checker.unmatched(exchange, maskedPath, sibling);
}

/** Whether a status ends an exchange. A 1xx is followed by another response, except for 101 Switching Protocols. */
export function isFinalStatus(status: number): boolean {
  return status === 101 || (status >= 200 && status <= 999);
}

class ExchangeChecker {
  private readonly bodies: BodyChecker;
  private readonly successes: ErrorAsSuccessChecker;
  private readonly expected = new Map<Operation, Map<number, Expected>>();

  constructor(private readonly contract: Contract) {
    this.bodies = new BodyChecker(contract);
    this.successes = new ErrorAsSuccessChecker(contract);
  }

  matched(operation: Operation, exchange: Exchange): ExchangeResult {
    const { contract } = this;
    const status = String(exchange.status);
    const { usage, violations: ofStatus } = this.expectedOf(operation, exchange.status);
    const { outcome, body } = this.errorBodyOf(exchange, usage);
    const documented = usage?.status === status ? usage : undefined;
    const errors = body?.errors ?? [];
    const ofBody = body ? this.bodyViolations(body, exchange, usage) : [];
    const hasMediaViolation = ofBody.some(({ rule }) => rule === 'guardia-error-body');
    const ofType =
      outcome !== 'not-needed' && !hasMediaViolation && contentTypeViolation(exchange, body?.kind, usage, contract);
    const listing = documented ?? (body && usage && listsErrorsForRange(usage, contract) ? usage : undefined);
    const violations = [
      ...ofStatus,
      ...forbiddenBodyViolations(exchange),
      ...(exchange.responseHeader ? headerViolations(exchange.responseHeader, status, errors, contract) : []),
      ...(ofType ? [ofType] : []),
      ...ofBody,
      ...this.successes.violationsOf(exchange),
      ...(body && listing ? unlistedViolations(body.validErrors, listing, contract, status) : []),
    ];
    if (violations.length === 0 && outcome === 'not-needed') return NOTHING;
    const listed = documented && errors.length > 0 ? errorsListedBy(documented, contract) : [];
    return {
      violations: this.attribute(forRequest(violations, exchange, operation), operation.name, [
        [usage ?? { operation }],
      ]),
      body: outcome,
      returned: body?.returned ?? [],
      seen: listed.filter((entry) => errors.some((error) => matchesDeclared(entry, error))),
      retry: this.retryOf(errors),
    };
  }

  /**
   * Checks a request that matches no operation. A router or a proxy usually responds to it, in a format that no
   * contract describes, so its body is checked only for leaks. A 405 on a documented path is the exception: it comes
   * from the service's own framework, and clients expect the standard's error body from it.
   */
  unmatched(exchange: Exchange, maskedPath: () => string, sibling: Operation | undefined): ExchangeResult {
    const status = String(exchange.status);
    const { outcome, body } = this.errorBodyOf(exchange);
    const method = maskMethod(exchange.method);
    const path = maskedPath();
    const request = printable(`${method} ${shorten(path, 200)}`);
    const undocumented = mayBeHidden(path, this.contract) ? undefined : operationViolation(request, status);
    const isOwn = sibling !== undefined && exchange.status === 405;
    const ofBody = body && (isOwn ? this.bodyViolations(body, exchange, undefined) : body.violations.filter(discloses));
    const violations = [undocumented ?? [], ofBody ?? []].flat();
    // Use the waivers of the sibling's path item and of the root, but not those of the sibling itself.
    const above = sibling && {
      ...sibling,
      scopes: sibling.scopes.slice(0, -this.contract.references.layers(sibling.at).length),
    };
    return {
      violations: this.attribute(
        forRequest(violations, exchange, sibling),
        request,
        above ? [[{ operation: above }]] : [],
      ),
      body: outcome,
      returned: body?.returned ?? [],
      seen: [],
      retry: this.retryOf(body?.errors ?? []),
    };
  }

  private expectedOf(operation: Operation, status: number): Expected {
    const byStatus = remember(this.expected, operation, () => new Map<number, Expected>());
    // A real service returns few statuses. The limit stops an odd recording from filling the memory.
    if (byStatus.size > 50) byStatus.clear();
    return remember(byStatus, status, () => {
      const violation = statusViolation(operation, String(status), this.contract);
      return { usage: responseFor(operation, String(status)), violations: violation ? [violation] : [] };
    });
  }

  private errorBodyOf(exchange: Exchange, usage?: ResponseUsage): { outcome: BodyOutcome; body?: BodyResult } {
    const { status, method } = exchange;
    if (status < 400 || status > 599 || method === 'HEAD') return { outcome: 'not-needed' };
    const observed = exchange.body();
    if ('missing' in observed) return { outcome: observed.missing };
    const read = this.bodies.of(observed.text, exchange);
    // A body in another format holds none of the standard's errors, even if its fields have the same names.
    const isOther = isOtherMedia(exchange.responseHeader?.('content-type'), usage, this.contract);
    const body = isOther ? { ...read, errors: [], validErrors: [], returned: [] } : read;
    return { outcome: body.isWhole ? 'checked' : 'too-large', body };
  }

  private bodyViolations(
    { kind, violations }: BodyResult,
    exchange: Exchange,
    usage: ResponseUsage | undefined,
  ): readonly Violation<InTraffic>[] {
    const type = exchange.responseHeader?.('content-type');
    if (kind !== 'empty' && isOtherMedia(type, usage, this.contract)) return violations.filter(discloses);
    const violation = mediaViolation(kind, type, String(exchange.status), this.contract);
    return violation ? [violation, ...violations] : violations;
  }

  /** Returns the strictest retry condition that the registry gives to any of the errors. */
  private retryOf(errors: readonly ListedError[]): Retry | undefined {
    const retries = errors.map(({ code = '', reason }) => this.contract.registry?.retryOf(code, reason));
    return RETRIES.find((retry) => retries.includes(retry));
  }

  /** Starts each message with the request's name, drops the rules that the preset turns off, and applies waivers. */
  private attribute(
    violations: readonly Violation<InTraffic>[],
    request: string,
    usages: readonly (readonly Usage[])[],
  ): Violation<InTraffic>[] {
    const { preset, waivers } = this.contract;
    return violations.flatMap(({ rule, status, subject, formerSubject, message }) => {
      if (preset.off.includes(rule)) return [];
      const waived = waivers.waive(rule, usages);
      return { rule, status, subject, formerSubject, message: printable(`${request} ${message}`), waived };
    });
  }
}

/** Hides the names that repeat a value of this request. */
function forRequest(violations: readonly Violation<InTraffic>[], { url }: Exchange, operation: Operation | undefined) {
  return violations.map((violation) => violation.forRequest?.({ url, template: operation?.path }) ?? violation);
}

function forbiddenBodyViolations({ status, method, hasBody }: Exchange): Violation<InTraffic>[] {
  if (!hasBody || method === 'HEAD' || !forbidsBody(String(status))) return [];
  const detail = ` with a body, which a ${status} may not have. Make the service send none, or return 200.`;
  return [responseViolation('guardia-empty-body', String(status), '', detail)];
}
