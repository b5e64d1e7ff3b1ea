// Finds an error body under a 2xx status. Most exchanges are successes, so the cheap tests come first.
import { errorsIn, lackedFields, mistypedFields, valueFields } from '../../contract/examples.ts';
import type { Contract } from '../../contract/model.ts';
import { isDefaultCode } from '../../default-code.ts';
import { essenceOf } from '../../document/media-type.ts';
import { isMapping, type Node, rootOf } from '../../document/node.ts';
import { EACH, errorPath, fieldPath, valuesOfField } from '../../error-paths.ts';
import { statusesOfCode, suitsStatus } from '../../registry/registry.ts';
import type { RuleId } from '../../rule-id.ts';
import { series } from '../../text/wording.ts';
import type { InTraffic, Violation } from '../../violation.ts';
import type { Exchange } from '../exchange.ts';
import { parseBody } from './parse-body.ts';
import { responseViolation } from './response-violation.ts';
import { shownName } from './shown-name.ts';

/** A larger success body is not read. This limit is documented in docs/rules/error-code-status.md. */
const LARGEST_BODY = 8192;
/** A 207 Multi-Status exists to report the errors of single items. */
const MULTI_STATUS = 207;
const MAY_BE_JSON = /json|^text\/(?:plain|html)|^$/i;
const ERROR_STATUS = /^[45]\d\d$/;
/** A registry that was filled from a shared enum may hold the code that means success. */
const SUCCESS_CODE = /^(?:0+|2\d\d|ok|success(?:ful)?|succeeded|none|no[_ -]?error)$/i;
/** Keys that describe a response or an error. Any other key with a value is taken to be the result of a success. */
const METADATA =
  /^(?:\$schema|debug|meta|jsonapi|message|details?|path|instance|timestamp|(?:trace|request|correlation)[_-]?id)$/i;
/** An envelope may repeat the HTTP status, or say `"status": "error"`. Another value is the state of a resource. */
const STATUS_KEY = /^(?:status|code|status_?code)$/i;
const STATUS_VALUE = /^(?:[245]\d\d|error|fail)$/;

/** Reports a 2xx response whose body is one of the standard's errors, and holds no result beside it. */
export class ErrorAsSuccessChecker {
  /** The keys that the body of an error may have at its top level. */
  private readonly ownKeys: ReadonlySet<unknown>;
  /** JSON text with none of these keys is not an error. There are none if the standard gives no way to recognise one. */
  private readonly markers: readonly string[];

  constructor(private readonly contract: Contract) {
    const { body } = contract.preset;
    const [envelope] = errorPath(body);
    this.ownKeys = new Set(
      envelope === undefined ? valueFields(body).map((field) => fieldPath(body, field)[0]) : [envelope],
    );
    const field = body.code ?? Object.values(body.titles ?? {}).flatMap(Object.keys)[0];
    const key = field && [...errorPath(body), ...fieldPath(body, field)].find((step) => step !== EACH);
    // An error with the default code has no code field, so only its status field shows that it is one.
    const statusKey = body.defaultCode !== undefined && body.status && fieldPath(body, body.status)[0];
    this.markers = [key, statusKey].flatMap((name) => (name ? `"${String(name)}"` : []));
  }

  violationsOf(exchange: Exchange): Violation<InTraffic>[] {
    const text = this.candidateText(exchange);
    if (text === undefined) return [];
    const { body } = this.contract.preset;
    const { data } = parseBody(text);
    const isProblem = essenceOf(exchange.responseHeader?.('content-type') ?? '') === 'application/problem+json';
    if (!isProblem && this.hasResult(data)) return [];
    const node = rootOf({ uri: '', data });
    const errors = errorsIn({ node, data: node }, body);
    // A list as the whole body may have a result for each item of a batch.
    if (Array.isArray(data) && errors.some((error) => !this.violationOf(error, exchange, isProblem))) return [];
    return errors.flatMap((error) => this.violationOf(error, exchange, isProblem) ?? []).slice(0, 1);
  }

  private candidateText(exchange: Exchange): string | undefined {
    const { status, method } = exchange;
    if (this.markers.length === 0 || status < 200 || status > 299 || status === MULTI_STATUS || method === 'HEAD')
      return undefined;
    if (exchange.mayContain?.(this.markers, LARGEST_BODY) === false) return undefined;
    if (!MAY_BE_JSON.test(exchange.responseHeader?.('content-type') ?? '')) return undefined;
    const recorded = exchange.body();
    if ('missing' in recorded) return undefined;
    const { text } = recorded;
    return text.length <= LARGEST_BODY && this.markers.some((marker) => text.includes(marker)) && /^\s*[[{]/.test(text)
      ? text
      : undefined;
  }

  /** Whether the body has a result too, as a partial success or a resource with its own `code` does. */
  private hasResult(data: unknown): boolean {
    const isResult = ([key, value]: [string, unknown]) => {
      if (this.ownKeys.has(key) || METADATA.test(key)) return false;
      if (STATUS_KEY.test(key) && typeof value !== 'object' && STATUS_VALUE.test(String(value))) return false;
      return typeof value === 'object' && value !== null
        ? Object.keys(value).length > 0
        : value !== null && value !== false;
    };
    return isMapping(data) && Object.entries(data).some(isResult);
  }

  private violationOf(error: Node, exchange: Exchange, isProblem: boolean): Violation<InTraffic> | undefined {
    const { contract } = this;
    const { body } = contract.preset;
    const status = String(exchange.status);
    const textOf = (field: string | undefined) => valuesOfField(error, body, field)[0]?.text;
    const report = (rule: RuleId, name: string | undefined, statuses: readonly string[]) => {
      const wanted = statuses.length > 0 ? series(statuses, 'or') : 'a 4xx or 5xx status';
      const detail = ` with ${name ? `the error ${name}` : 'an error body'}, which clients take for a success. Make the service return ${wanted}.`;
      return responseViolation(rule, status, name ?? '', detail);
    };
    if (body.code === undefined) {
      // Without codes, an error is recognised by a title that the standard gives to an error status.
      const statuses = Object.entries(body.titles ?? {}).flatMap(([key, fields]) =>
        Object.entries(fields).some(([field, titles]) => titles.includes(textOf(field) ?? '')) ? key : [],
      );
      const isError = statuses.length > 0 && lackedFields(error, body.fields).length === 0;
      return isError ? report('guardia-error-body', undefined, statuses) : undefined;
    }
    // A field of another type, such as `"status": "done"`, shows that this is a resource of the API.
    if (!isProblem && mistypedFields(error, body).length > 0) return undefined;
    const code = textOf(body.code);
    if (code !== undefined && this.isErrorCode(code, status))
      return report('guardia-error-code-status', shownName(code, contract), statusesOfCode(code, contract));
    const saysError = isProblem && ERROR_STATUS.test(textOf(body.status) ?? '');
    return saysError ? report('guardia-error-code-status', undefined, []) : undefined;
  }

  private isErrorCode(code: string, status: string): boolean {
    const { contract } = this;
    if (isDefaultCode(code, contract.preset.body) || SUCCESS_CODE.test(code)) return false;
    if (statusesOfCode(code, contract).length > 0) return !suitsStatus(code, status, contract);
    return contract.registry?.codes.has(code) ?? false;
  }
}
