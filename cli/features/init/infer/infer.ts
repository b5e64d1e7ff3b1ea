// Works out which error shape most of a team's error responses have.
import type { Body, Contract } from '../../../../functions/contract/model.ts';
import { essenceOf } from '../../../../functions/document/media-type.ts';
import { EACH, formatPath, type PathStep } from '../../../../functions/error-paths.ts';
import type { BodyStandard, FieldType } from '../../../../functions/preset.ts';
import { isProse } from '../../../../functions/registry/names.ts';
import { remember } from '../../../../functions/remember.ts';
import { covers } from '../../../../functions/status.ts';
import { type BodyField, fieldsOf } from './fields.ts';

// Field names in lower case without separators. In each list, the likelier name comes first.
const SURE_CODE_NAMES = ['errorcode', 'errcode', 'code', 'errorkey', 'errorid', 'errornumber', 'errno'];
/** These names also have other uses, so such a field is a code only if the contract shows codes in it. */
const POSSIBLE_CODE_NAMES = `errortype errorname error type reason reasoncode name key label slug id status statuscode
  resultcode responsecode messagecode messageid`.split(/\s+/);
const REASON_NAMES = ['reason', 'subcode', 'errorsubcode', 'issue', 'reasoncode'];
const MESSAGE_NAMES = `message errormessage title msg detail errordescription description usermessage developermessage
  text error reason`.split(/\s+/);
const STATUS_NAMES = ['status', 'statuscode', 'httpstatus', 'httpstatuscode', 'httpcode', 'code'];
const PROBLEM_TYPE = 'application/problem+json';

/** An error response with a JSON body. `weight` is the number of operations and statuses that use it. */
interface ErrorResponse {
  readonly weight: number;
  readonly statuses: readonly string[];
  readonly mediaTypes: readonly string[];
  readonly fields: ReadonlyMap<string, BodyField>;
}

/** One path, and the responses that have a field there. */
interface Candidate {
  readonly steps: readonly PathStep[];
  readonly name: string;
  readonly found: { readonly response: ErrorResponse; readonly field: BodyField }[];
}

export interface Inference {
  /** The number of error responses with a JSON body, and of those without one. */
  readonly withBody: number;
  readonly withoutBody: number;
  /** Undefined if no code is common to most of them. */
  readonly shape?: { readonly base: 'http' | 'problem'; readonly body: BodyStandard; readonly agreeing: number };
}

/** Collects error responses one contract at a time, so that only one contract's model is in memory. */
export class ShapeInference {
  private readonly responses: ErrorResponse[] = [];
  private withoutBody = 0;

  add({ errorResponses }: Contract): void {
    for (const response of errorResponses) {
      const { errorUsages } = response;
      const bodies = inOneFormat(response.bodies);
      const fields = fieldsOf(bodies);
      if (fields.size === 0) this.withoutBody += errorUsages.length;
      else {
        const statuses = [...new Set(errorUsages.map(({ status }) => status))];
        const mediaTypes = bodies.map(({ mediaType }) => essenceOf(mediaType));
        this.responses.push({ weight: errorUsages.length, statuses, mediaTypes, fields });
      }
    }
  }

  result(): Inference {
    const { responses, withoutBody } = this;
    const withBody = weightOf(responses);
    const candidates = candidatesIn(responses);
    const common = candidates.filter((candidate) => 2 * supportOf(candidate) > withBody);
    // Some APIs give most errors the same shape, but a code to only some of them.
    const occasional = candidates.filter(
      (one) =>
        SURE_CODE_NAMES.includes(one.name) && showsCodes(one) && 2 * weightOf(withShapeOf(one, candidates)) > withBody,
    );
    const code = chooseCode(common) ?? chooseCode(occasional);
    const problems = weightOf(responses.filter(({ mediaTypes }) => mediaTypes.includes(PROBLEM_TYPE)));
    const isProblem = 2 * problems > withBody;
    if (
      isProblem &&
      (!code || formatPath(code.steps) === 'type' || !showsCodes(code)) &&
      common.some(({ steps }) => formatPath(steps) === 'type')
    )
      return { withBody, withoutBody, shape: { base: 'problem', body: { fields: {} }, agreeing: problems } };
    if (!code) return { withBody, withoutBody };
    const agreeing = common.includes(code) ? code.found.map(({ response }) => response) : withShapeOf(code, candidates);
    return {
      withBody,
      withoutBody,
      shape: { base: 'http', body: bodyAround(code, agreeing), agreeing: weightOf(agreeing) },
    };
  }
}

/** A response may offer an older format too, usually as `application/json`. The most specific media type wins. */
function inOneFormat(bodies: readonly Body[]): readonly Body[] {
  const types = bodies.map(({ mediaType }) => essenceOf(mediaType));
  const chosen = types.includes(PROBLEM_TYPE) ? PROBLEM_TYPE : types.find((type) => /^[^*]+\+json$/.test(type));
  return chosen === undefined ? bodies : bodies.filter((_body, index) => types[index] === chosen);
}

const weightOf = (responses: readonly ErrorResponse[]) => responses.reduce((sum, { weight }) => sum + weight, 0);
const supportOf = ({ found }: Candidate, test: (field: BodyField) => boolean = () => true) =>
  weightOf(found.filter(({ field }) => test(field)).map(({ response }) => response));
const valuesOf = ({ found }: Candidate) =>
  [...new Set(found.flatMap(({ field }) => [...field.values]))].filter((value) => !isFiller(value));

function candidatesIn(responses: readonly ErrorResponse[]): Candidate[] {
  const candidates = new Map<string, Candidate>();
  for (const response of responses) {
    for (const [path, field] of response.fields) {
      const name = String(field.steps.at(-1))
        .toLowerCase()
        .replace(/[^a-z]/g, '');
      remember(candidates, path, () => ({ steps: field.steps, name, found: [] })).found.push({ response, field });
    }
  }
  return [...candidates.values()].sort((left, right) => left.steps.length - right.steps.length);
}

/** Returns the responses that have this code, or the message that stands next to it wherever it appears. */
function withShapeOf(code: Candidate, candidates: readonly Candidate[]): ErrorResponse[] {
  const holder = formatPath(code.steps.slice(0, -1));
  const messages = candidates.filter(
    ({ name, steps }) =>
      MESSAGE_NAMES.includes(name) &&
      formatPath(steps.slice(0, -1)) === holder &&
      code.found.every(({ response }) => response.fields.has(formatPath(steps))),
  );
  return [...new Set([code, ...messages].flatMap(({ found }) => found.map(({ response }) => response)))];
}

/** Whether a value is what a generator writes when it has no real example. */
function isFiller(value: string | number): boolean {
  return /^(?:string|0|)$/.test(String(value).trim());
}

/** Whether a field's values are HTTP statuses, and none contradicts the only status that its response has. */
function repeatsStatus(candidate: Candidate): boolean {
  const values = valuesOf(candidate);
  return values.length > 0 && values.every((value) => /^[1-5]\d\d$/.test(String(value))) && agreesWithStatus(candidate);
}

function agreesWithStatus(candidate: Candidate): boolean {
  const matches = candidate.found.filter(({ response, field }) =>
    [...field.values].some((value) => response.statuses.some((key) => covers(key, String(value)))),
  );
  return matches.length > 0;
}

/** Whether the contract shows values that a program could switch on, as opposed to sentences, statuses or ids. */
function showsCodes(candidate: Candidate): boolean {
  const isSure = SURE_CODE_NAMES.includes(candidate.name);
  const values = valuesOf(candidate).map(String);
  const isCode = (text: string) =>
    (!/\s/.test(text) || (isSure && /^[a-z]+(?: [a-z]+){1,3}$/.test(text))) &&
    !/^[\da-f]{8}-|^[\da-f]{16}/i.test(text) &&
    (isSure || !/^(?:\d+|error|fail(?:ed|ure)?|success|ok)$/i.test(text));
  const codes = values.filter(isCode);
  return (
    !repeatsStatus(candidate) &&
    2 * codes.length > values.length &&
    (isSure || codes.length > 1 || /^https?:|_/.test(codes[0] ?? ''))
  );
}

function chooseCode(common: readonly Candidate[]): Candidate | undefined {
  const named = (names: readonly string[]) =>
    names.flatMap((name) => common.filter((candidate) => candidate.name === name));
  // A field deep inside a body usually describes one invalid input, so the shallowest one wins.
  const shallowest = (candidates: Candidate[]) =>
    candidates.toSorted((left, right) => keysIn(left) - keysIn(right) || supportOf(right) - supportOf(left))[0];
  const sure = named(SURE_CODE_NAMES);
  return (
    shallowest(sure.filter(showsCodes)) ??
    shallowest(named(POSSIBLE_CODE_NAMES).filter(showsCodes)) ??
    shallowest(sure.filter((candidate) => valuesOf(candidate).length === 0))
  );
}

const keysIn = ({ steps }: Candidate) => steps.filter((step) => step !== EACH).length;

/** Describes the object that holds the code, from the responses that agree on it. */
function bodyAround(code: Candidate, agreeing: readonly ErrorResponse[]): BodyStandard {
  const total = weightOf(agreeing);
  const errorSteps = code.steps.slice(0, -1);
  const inError = candidatesIn(agreeing).filter(({ steps }) =>
    errorSteps.every((step, index) => steps[index] === step),
  );
  const pathOf = ({ steps }: Candidate) => formatPath(steps.slice(errorSteps.length));
  const taken = new Set([pathOf(code)]);
  const choose = (names: readonly string[], test: (candidate: Candidate) => boolean) => {
    const chosen = names.flatMap((name) =>
      inError.filter((one) => one.name === name && !taken.has(pathOf(one)) && test(one)),
    )[0];
    if (chosen) taken.add(pathOf(chosen));
    return chosen;
  };
  const isCommonSibling = (one: Candidate) => one.steps.length === code.steps.length && 2 * supportOf(one) > total;
  const isNumber = (one: Candidate) => 2 * supportOf(one, (field) => field.isNumber) > supportOf(one);
  const roles = {
    code,
    reason: choose(
      REASON_NAMES,
      (one) => showsCodes(one) && 2 * supportOf(one) > total && !valuesOf(one).map(String).some(isProse),
    ),
    message: choose(MESSAGE_NAMES, (one) => isCommonSibling(one) && !isNumber(one)),
    status: choose(STATUS_NAMES, (one) => isCommonSibling(one) && repeatsStatus(one)),
  };

  const fields: Record<string, FieldType> = {};
  const optionalFields: Record<string, FieldType> = {};
  const paths: Record<string, string> = {};
  for (const [role, one] of Object.entries(roles)) {
    if (!one) continue;
    const type = isNumber(one) ? 'integer' : 'string';
    // The preset requires only what nearly every response requires already, so that it starts with few findings.
    const isRequired =
      one.steps.length === code.steps.length && supportOf(one, (field) => field.isRequired) >= 0.9 * total;
    paths[role] = isRequired ? String(one.steps.at(-1)) : pathOf(one);
    if (isRequired) fields[paths[role]] = type;
    else if (type !== (role === 'status' ? 'integer' : 'string')) optionalFields[paths[role]] = type;
  }
  const hasMixedStatuses = errorSteps.at(-1) === EACH && roles.status?.found.some(({ field }) => field.variesInList);
  const mediaType = agreeing[0]?.mediaTypes.find(
    (type) => type.endsWith('+json') && agreeing.every(({ mediaTypes }) => mediaTypes.includes(type)),
  );
  return {
    mediaType,
    error: errorSteps.length > 0 ? formatPath(errorSteps) : undefined,
    fields,
    optionalFields: Object.keys(optionalFields).length > 0 ? optionalFields : undefined,
    ...paths,
    ...(hasMixedStatuses && { mixedStatuses: true }),
  };
}
