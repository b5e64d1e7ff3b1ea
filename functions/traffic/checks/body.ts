import { type ListedError, listedErrors } from '../../contract/declared-errors.ts';
import { declaredFieldTest } from '../../contract/entry-values.ts';
import { missingErrorsPhrase, outlineOf, withArticle } from '../../contract/envelope.ts';
import {
  declaredValuesIn,
  errorsIn,
  lackedFields,
  lackedNames,
  mistypedFields,
  valueFields,
} from '../../contract/examples.ts';
import { type DebugPolicy, type Exposed, exposedIn, isJsonPointer } from '../../contract/exposed-text.ts';
import { ownStatusOf } from '../../contract/mixed-statuses.ts';
import type { Contract, DeclaredValue, Example } from '../../contract/model.ts';
import { declarationOf } from '../../contract/read-declared-errors.ts';
import { isMapping, type Node, rootOf } from '../../document/node.ts';
import { describesBody, EACH, errorPath, formatPath } from '../../error-paths.ts';
import type { FieldType } from '../../preset.ts';
import { groupBy, remember } from '../../remember.ts';
import { revealingFields } from '../../rules/auth-no-enumeration.ts';
import { accountHintIn } from '../../text/account-enumeration.ts';
import { FILE_PATH } from '../../text/leak-patterns/internals.ts';
import { leakSubject, leaksExceptPaths, leaksIn } from '../../text/leaks.ts';
import { quote, series } from '../../text/wording.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import type { Exchange } from '../exchange.ts';
import type { ExchangeResult } from '../exchange-result.ts';
import { BoundedCache } from './bounded-cache.ts';
import {
  debugPolicyOf,
  isOwnPath,
  type OwnUrl,
  ownOriginsOf,
  ownPathOf,
  unaskedDebugDetail,
  withoutOrigins,
} from './disclosure.ts';
import { entryViolations } from './entry.ts';
import { type ParsedBody, parseBody } from './parse-body.ts';
import { responseViolation } from './response-violation.ts';
import { ValueChecker } from './values.ts';

/** The result of checking an error body with a given status. It does not depend on the operation. */
export interface BodyResult extends Pick<ParsedBody, 'kind' | 'isWhole'>, Pick<ExchangeResult, 'returned'> {
  readonly violations: readonly Violation<InTraffic>[];
  /** The codes and reasons exactly as the service returned them. They may hold secrets, so never print them. */
  readonly errors: readonly ListedError[];
  /** The errors that have no violation, other than a difference from their entry. It is empty if the envelope is wrong. */
  readonly validErrors: readonly ListedError[];
}

type ViolationAtNode = readonly [at: Node, violation: Violation<InTraffic>];

const TYPE_WORDS: Record<FieldType, string> = {
  string: 'text that is not empty',
  integer: 'an integer',
  number: 'a number',
  boolean: 'a boolean',
  array: 'an array',
  object: 'an object',
};

/** Reads an error body as if it were an example in a contract, and runs the same checks on it. */
export class BodyChecker {
  private readonly bodies = new BoundedCache<BodyResult>();
  /** Leaks are cached by text, because bodies that differ only in an id still have the same messages. */
  private readonly leaks = new BoundedCache<string[]>();
  private readonly values: ValueChecker;
  private readonly fields: readonly string[];

  constructor(private readonly contract: Contract) {
    this.values = new ValueChecker(contract);
    this.fields = valueFields(contract.preset.body);
  }

  of(text: string, exchange: Exchange): BodyResult {
    const status = String(exchange.status);
    const debug = debugPolicyOf(exchange, this.contract.preset);
    const result = this.cached(text, status, debug, { origins: [], path: '' });
    // The URL matters only to a body that seems to leak, so all other results are shared between URLs.
    const leaks = result.violations.filter(({ rule }) => rule === 'guardia-error-no-leak');
    if (leaks.length === 0) return result;
    const path = leaks.some(({ subject }) => subject.includes(FILE_PATH)) ? ownPathOf(exchange) : '';
    return this.cached(text, status, debug, { origins: ownOriginsOf(exchange), path });
  }

  private cached(text: string, status: string, debug: DebugPolicy, own: OwnUrl): BodyResult {
    const prefix = `${status} ${debug} ${own.path} ${own.origins.join(' ')}\n`;
    const key = `${prefix}${text}`;
    // Parse a slice of the key, because `text` may be a slice that keeps a large part of the recording in memory.
    return this.bodies.of(key, () => this.check(parseBody(key.slice(prefix.length)), status, debug, own));
  }

  private check({ kind, data, isWhole }: ParsedBody, status: string, debug: DebugPolicy, own: OwnUrl): BodyResult {
    const { preset } = this.contract;
    const node = rootOf({ uri: '', data });
    const example: Example = { node, data: node };
    const declaredValues = declaredValuesIn(example, preset.body, this.fields);
    const errors = errorsIn(example, preset.body);
    const envelope = kind === 'json' ? this.envelopeViolation(data, errors, status) : undefined;
    const found: ViolationAtNode[] = [
      ...(envelope ? [[node, envelope] as const] : []),
      ...(kind === 'json' && !envelope ? errors.flatMap((error) => this.fieldViolations(error, status)) : []),
      ...declaredValues.flatMap((declared) => this.valueViolations(declared, status)),
      ...exposedIn(example, 'text', debug, declaredFieldTest(example, this.contract)).flatMap((exposed) =>
        this.leakViolations(exposed, status, own),
      ),
    ].filter(([, { rule }]) => !preset.off.includes(rule));

    const invalid = new Set(
      found.flatMap(([at, { rule }]) => (rule === 'guardia-error-deprecated' ? [] : valuesAround(at))),
    );
    const violations = new Map<string, Violation<InTraffic>>();
    for (const [, violation] of found) remember(violations, `${violation.rule} ${violation.subject}`, () => violation);
    // An error that differs from its entry still has a valid code and reason, which its response must list.
    for (const error of kind === 'json' && !envelope ? errors : []) {
      for (const violation of entryViolations(error, status, isWhole, this.contract))
        violations.set(`${violation.rule} ${violation.subject}`, violation);
    }
    const validValues = envelope ? [] : declaredValues.filter(({ error }) => !invalid.has(error?.value));
    const pairs = this.pairs(declaredValues);
    return {
      kind,
      isWhole,
      violations: [...violations.values()],
      errors: pairs,
      validErrors: found.length === 0 ? pairs : this.pairs(validValues),
      returned: isWhole ? this.returnedErrors(errors, declaredValues, pairs) : [],
    };
  }

  /** Gives each error its message. Most bodies have one error, whose pairs are `all` and need no second search. */
  private returnedErrors(errors: readonly Node[], declaredValues: readonly DeclaredValue[], all: ListedError[]) {
    const byError = groupBy(declaredValues, (declared) => declared.error?.value);
    return errors.flatMap((node) => {
      const own = byError.get(node.value) ?? [];
      const pairs = errors.length === 1 ? all : this.pairs(own);
      const ownStatus = ownStatusOf(own[0]?.error, this.contract.preset.body);
      return pairs.map(({ code, reason }) => ({ code, reason, message: own[0]?.message, node, ownStatus }));
    });
  }

  private pairs(declaredValues: readonly DeclaredValue[]): ListedError[] {
    return listedErrors([declarationOf(declaredValues, false)], this.contract);
  }

  private envelopeViolation(data: unknown, errors: readonly Node[], status: string): Violation<InTraffic> | undefined {
    const { body } = this.contract.preset;
    if (!describesBody(body) || (errors.length > 0 && errors.every(({ value }) => isMapping(value)))) return undefined;
    const steps = errorPath(body);
    let problem = missingErrorsPhrase(body);
    if (steps[0] !== EACH && !isMapping(data)) problem = 'a body that is not an object';
    else if (errors.length > 0 && steps.at(-1) === EACH)
      problem = `an item of ${steps.length > 1 ? `"${formatPath(steps.slice(0, -1))}"` : 'the body'} that is not an object`;
    return responseViolation(
      'guardia-error-envelope',
      status,
      '',
      ` with ${problem}. Make the service return ${outlineOf(body)}.`,
    );
  }

  private fieldViolations(error: Node, status: string): ViolationAtNode[] {
    const { body } = this.contract.preset;
    const wanted = { ...body.fields, ...body.statusFields?.[status] };
    const details = [
      ...lackedFields(error, wanted).map(
        (name) =>
          [
            name,
            ` with an error that lacks ${quote(name)} as ${TYPE_WORDS[wanted[name] as FieldType]}. Make the service fill it in.`,
          ] as const,
      ),
      ...lackedNames(error, body).map(
        (name) => [name, ` with an error that has no value for ${quote(name)}. Make the service fill it in.`] as const,
      ),
      ...mistypedFields(error, body).map(
        ([name, type]) =>
          [
            name,
            ` with an error whose ${quote(name)} is not ${withArticle(type)}. Make the service correct it, or leave it out.`,
          ] as const,
      ),
    ];
    return details.map(([name, detail]) => [error, responseViolation('guardia-error-fields', status, name, detail)]);
  }

  private valueViolations(declared: DeclaredValue, status: string): ViolationAtNode[] {
    const { field, text, at } = declared;
    const violations = [...this.values.violationsOf(declared, status)];
    const hint = status === '401' && revealingFields(this.contract.preset.body).includes(field) && accountHintIn(text);
    if (hint) {
      const detail = `, and its ${field} reveals that ${hint}, which lets anyone probe for accounts. Make the service say only that the credentials are invalid.`;
      violations.push(responseViolation('guardia-auth-no-enumeration', status, field, detail));
    }
    return violations.map((violation) => [at, violation]);
  }

  private leakViolations({ at, name, text }: Exposed, status: string, own: OwnUrl): ViolationAtNode[] {
    if (text === undefined && name === 'debug')
      return [[at, responseViolation('guardia-error-no-leak', status, name, unaskedDebugDetail(this.contract.preset))]];
    if (text === undefined) {
      const detail =
        ' with a field for a stack, an exception or SQL, which shows internals to clients. Remove the field in the service, and log that detail instead.';
      return [[at, responseViolation('guardia-error-no-leak', status, '', detail)]];
    }
    const searched = withoutOrigins(text, own.origins);
    const all = this.leaks.of(searched, () => leaksIn(searched));
    const isNotFile = (path: string) => isJsonPointer(name, text) || isOwnPath(path, own);
    const kinds = all.includes(FILE_PATH) ? leaksExceptPaths(searched, isNotFile) : all;
    if (kinds.length === 0) return [];
    const detail = `, and its ${this.fields.includes(name) ? name : 'body'} holds ${series(kinds)}. Take it out in the service, and keep such detail in its logs.`;
    return [[at, responseViolation('guardia-error-no-leak', status, leakSubject(kinds), detail)]];
  }
}

/** Returns a node's value, followed by each array and object that contains it. */
function valuesAround(at: Node): unknown[] {
  const values: unknown[] = [];
  for (let node: Node | undefined = at; node; node = node.parent) values.push(node.value);
  return values;
}
