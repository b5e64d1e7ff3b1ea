// biome-ignore-all lint/style/useTemplate: A change would make every generated file stale.
// region declarations
// The fixed part of a generated TypeScript file. It needs only the ES2020 library. ../typescript.ts replaces this region,
// whose sample declarations let the compiler check the rest.
export type Code = 'NOT_FOUND' | 'RATE_LIMITED';
export type Reason = 'NO_INVOICE';
export type ErrorName = Code | Reason;
type NeedsRetryAfter = 'RATE_LIMITED';
type NeedsStatus = never;
export type Retry = 'never' | 'after-fix' | 'backoff' | 'after-delay';
export type ErrorFields = Record<string, unknown>;
export type ErrorBody = { code: string };
export const MAX_ATTEMPTS = 4;
const DEFAULT_LANGUAGE = 'en';
const MEDIA_TYPE = 'application/json';
const RETRY_AFTER_STATUSES: readonly number[] = [429];
const REQUIRED_FIELDS: readonly string[] = [];
const ERROR_PATH: Path = [];
const CODE_FIELD: Field = { path: ['code'], isNumber: false };
const REASON_FIELD: Field | undefined = undefined;
const MESSAGE_FIELD: Field | undefined = undefined;
const STATUS_FIELD: Field | undefined = undefined;
const ENTRIES: readonly Entry[] = [];
// endregion

export interface ResponseOptions {
  /** The request's Accept-Language header. */
  readonly language?: string | null | undefined;
  /** Replaces the registry's message. */
  readonly message?: string | undefined;
  /** The Retry-After header, in seconds. */
  readonly retryAfter?: number | undefined;
  /** One of the code's statuses. The default is the first. */
  readonly status?: number | undefined;
  /** More members of the error. */
  readonly fields?: Readonly<ErrorFields> | undefined;
  /** More response headers. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
}

/** The options of an error, with those that it cannot do without marked as required. */
export type OptionsOf<Name extends string> = ResponseOptions &
  ([Extract<Name, NeedsRetryAfter>] extends [never] ? unknown : { readonly retryAfter: number }) &
  ([Extract<Name, NeedsStatus>] extends [never] ? unknown : { readonly status: number }) &
  (Record<never, never> extends ErrorFields ? unknown : { readonly fields: Readonly<ErrorFields> });

/** With this in place of a constraint, the compiler reports a misspelt name rather than missing options. */
type NameArgument<Name extends string> = Name extends ErrorName ? Name : ErrorName;

type OptionsArgument<Name extends string> =
  ResponseOptions extends OptionsOf<Name> ? [options?: OptionsOf<Name>] : [options: OptionsOf<Name>];

export interface ErrorResponse {
  status: number;
  headers: Record<string, string>;
  body: ErrorBody;
}

export interface KnownError {
  name: ErrorName;
  code: Code;
  reason: Reason | undefined;
  /** The message in the body, or else the registry's. */
  message: string;
  retry: Retry | undefined;
}

export interface ReceivedResponse {
  readonly status: number;
  /** A plain object, or the Headers of a fetch response. */
  readonly headers?: { get(name: string): unknown } | Readonly<Record<string, unknown>> | undefined;
  /** The parsed body, not its JSON text. */
  readonly body?: unknown;
}

export interface RetryOptions {
  /** The delay after the first attempt, in milliseconds. The default is 1000. */
  readonly firstDelay?: number | undefined;
  /** The default is MAX_ATTEMPTS. */
  readonly attempts?: number | undefined;
  /** Adds up to 25% to each delay, at random. */
  readonly jitter?: boolean | undefined;
}

/** Builds an error's response. Throws a RangeError if the name or an option is invalid. */
export function errorResponse<Name extends string>(
  name: NameArgument<Name>,
  ...[options]: OptionsArgument<Name>
): ErrorResponse {
  return buildResponse(name, options ?? {});
}

/** A registered error that a route can throw, for an error handler to turn into a response. */
export class ApiError<Name extends string = ErrorName> extends Error {
  readonly errorName: ErrorName;
  readonly options: ResponseOptions;

  constructor(name: NameArgument<Name>, ...[given]: OptionsArgument<Name>) {
    const options: ResponseOptions = given ?? {};
    const { entry } = resolve(name, options);
    super(options.message ?? translate(entry, options.language).text);
    this.name = 'ApiError';
    this.errorName = name;
    this.options = options;
  }

  /** Builds the response for a request with this Accept-Language header. */
  response(language?: string | null): ErrorResponse {
    return buildResponse(this.errorName, { ...this.options, language: language ?? this.options.language });
  }
}

/** Returns the registered errors in a parsed body. It skips unknown ones, because the server may be newer. */
export function knownErrors(body: unknown): KnownError[] {
  return entriesIn(body).flatMap(({ entry, message }) => {
    const { name, code, reason, retry } = entry;
    return name === undefined ? [] : [{ name, code, reason, message: message ?? translate(entry).text, retry }];
  });
}

/**
 * Returns how many milliseconds to wait before the next attempt, or undefined if there must be none.
 *
 * @param attempt The number of the attempt that has just failed, from 1.
 */
// biome-ignore format: A change would make every generated file stale.
export function retryDelay(response: ReceivedResponse, attempt: number, options: RetryOptions = {}): number | undefined {
  const { firstDelay = 1000, attempts = MAX_ATTEMPTS, jitter = false } = options;
  if (response.status < 400 || attempt >= attempts) return undefined;
  const conditions = entriesIn(response.body).flatMap(({ entry }) => entry.retry ?? []);
  if (conditions.includes('never') || conditions.includes('after-fix')) return undefined;
  const retryAfter = retryAfterOf(response.headers);
  const isTransient = [408, 429, 500, 502, 503, 504].includes(response.status);
  if (conditions.length === 0 && retryAfter === undefined && !isTransient) return undefined;
  const delay = retryAfter ?? firstDelay * 2 ** (attempt - 1);
  return jitter ? delay * (1 + Math.random() / 4) : delay;
}

interface Entry {
  /** A code that is returned only with a reason has no name. */
  readonly name?: ErrorName;
  readonly code: Code;
  readonly reason?: Reason;
  readonly statuses: readonly number[];
  readonly retry?: Retry;
  readonly messages: Readonly<Record<string, string>>;
}

/** A string is a key, and 0 stands for the elements of a list. */
type Path = readonly (string | 0)[];

interface Field {
  readonly path: Path;
  readonly isNumber: boolean;
}

const keyOf = (code: string, reason?: string): string => JSON.stringify([code, reason]);
const BY_KEY = new Map(ENTRIES.map((entry) => [keyOf(entry.code, entry.reason), entry]));
const BY_NAME = new Map(ENTRIES.flatMap((entry) => (entry.name === undefined ? [] : [[entry.name, entry] as const])));

/** Finds an error's entry and status, and checks its options. */
function resolve(name: ErrorName, options: ResponseOptions): { entry: Entry; status: number } {
  const invalid = (problem: string) => new RangeError(JSON.stringify(name) + ' ' + problem);
  const entry = BY_NAME.get(name);
  if (!entry) throw invalid('is not a registered error.');
  const { status = entry.statuses[0], retryAfter, fields } = options;
  if (status === undefined) throw invalid('needs the status option.');
  const isErrorStatus = Number.isInteger(status) && status >= 400 && status <= 599;
  if (entry.statuses.length > 0 ? !entry.statuses.includes(status) : !isErrorStatus) {
    throw invalid('cannot have the status ' + status + '.');
  }
  if (retryAfter === undefined) {
    const isNeeded = entry.retry === 'after-delay' || RETRY_AFTER_STATUSES.includes(status);
    if (isNeeded) throw invalid('needs the retryAfter option.');
  } else if (!Number.isFinite(retryAfter) || retryAfter < 0) {
    throw invalid('needs a retryAfter that is finite and not negative.');
  }
  const missing = REQUIRED_FIELDS.find((field) => memberOf(fields, field) === undefined);
  if (missing !== undefined) throw invalid('needs ' + JSON.stringify(missing) + ' in the fields option.');
  return { entry, status };
}

function buildResponse(name: ErrorName, options: ResponseOptions): ErrorResponse {
  const { entry, status } = resolve(name, options);
  const { language, text } = translate(entry, options.language);

  let error: unknown = { ...options.fields };
  const set = (field: Field | undefined, value: string | undefined) => {
    if (!field || value === undefined) return;
    error = withValueAt(error, field.path, field.isNumber && Number.isFinite(Number(value)) ? Number(value) : value);
  };
  set(CODE_FIELD, entry.code);
  set(REASON_FIELD, entry.reason);
  set(MESSAGE_FIELD, options.message ?? text);
  set(STATUS_FIELD, String(status));

  const headers: Record<string, string> = { 'Content-Type': MEDIA_TYPE };
  if (options.message === undefined) headers['Content-Language'] = language;
  // biome-ignore lint/complexity/useLiteralKeys: A user may compile with noPropertyAccessFromIndexSignature.
  if (Object.keys(entry.messages).length > 1) headers['Vary'] = 'Accept-Language';
  if (options.retryAfter !== undefined) headers['Retry-After'] = BigInt(Math.ceil(options.retryAfter)).toString();
  for (const [header, value] of Object.entries(options.headers ?? {})) {
    headers[findIgnoringCase(Object.keys(headers), header) ?? header] = value;
  }
  return { status, headers, body: withValueAt(undefined, ERROR_PATH, error) as ErrorBody };
}

/** Picks the message that best suits an Accept-Language header. */
function translate({ messages }: Entry, acceptLanguage?: string | null): { language: string; text: string } {
  const ranges = (acceptLanguage ?? '').split(',').map((part) => {
    const [tag = '', ...parameters] = part.split(';').map((word) => word.trim().toLowerCase());
    return { tag, weight: Number(parameters.find((word) => word.startsWith('q='))?.slice(2) ?? 1) };
  });
  const isRefused = (language: string) =>
    ranges.find(({ tag }) => tag === language.toLowerCase())?.weight === 0 ||
    (ranges.every(({ tag }) => tag !== language.toLowerCase()) &&
      ranges.some(({ tag, weight }) => weight === 0 && tag === primaryOf(language)));
  const languages = Object.keys(messages);
  const allowed = languages.filter((language) => !isRefused(language));
  const accepted = ranges.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  const matches = accepted.map(({ tag }) =>
    tag === '*' ? (closest(allowed, DEFAULT_LANGUAGE) ?? allowed[0]) : closest(allowed, tag),
  );
  const language = matches.find(Boolean) ?? closest(languages, DEFAULT_LANGUAGE) ?? languages[0] ?? DEFAULT_LANGUAGE;
  return { language, text: messages[language] ?? '' };
}

/** For pt-BR, this prefers pt-BR, then pt, and then another variant such as pt-PT. */
function closest(languages: readonly string[], tag: string): string | undefined {
  return (
    findIgnoringCase(languages, tag) ??
    findIgnoringCase(languages, primaryOf(tag)) ??
    languages.find((language) => primaryOf(language) === primaryOf(tag))
  );
}

function primaryOf(tag: string): string {
  return tag.toLowerCase().split('-')[0] ?? '';
}

function findIgnoringCase(names: readonly string[], wanted: string): string | undefined {
  return names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** Returns the entry of each reason in a body. If a reason is absent or unknown, its code's entry stands in. */
function entriesIn(body: unknown): { entry: Entry; message: string | undefined }[] {
  return valuesAt(body, ERROR_PATH).flatMap((error) => {
    const [message] = textsOf(error, MESSAGE_FIELD);
    const reasons = textsOf(error, REASON_FIELD);
    return textsOf(error, CODE_FIELD).flatMap((code) => {
      const entries = reasons.flatMap((reason) => BY_KEY.get(keyOf(code, reason)) ?? []);
      const codeEntry = BY_KEY.get(keyOf(code));
      if (entries.length === 0 && codeEntry) entries.push(codeEntry);
      return entries.map((entry) => ({ entry, message }));
    });
  });
}

/** Returns Retry-After in milliseconds from now, if it is a number of seconds or an HTTP date. */
function retryAfterOf(headers: ReceivedResponse['headers'] = {}): number | undefined {
  const value: unknown =
    typeof headers.get === 'function'
      ? headers.get('retry-after')
      : memberOf(headers, findIgnoringCase(Object.keys(headers), 'retry-after') ?? '');
  const text = String(value).trim();
  if (/^\d+$/.test(text)) return Number(text) * 1000;
  // Date.parse alone would accept text such as "-1". The obsolete asctime form names no zone, but is in GMT too.
  if (!/^[a-z]{3,9},? .+ \d\d:\d\d:\d\d (?:GMT|\d{4})$/i.test(text)) return undefined;
  const time = Date.parse(text.replace(/\d$/, '$& GMT'));
  return Number.isNaN(time) ? undefined : Math.max(0, time - Date.now());
}

function memberOf(holder: unknown, key: string): unknown {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: Object.hasOwn is not in ES2020.
  const isOwn = typeof holder === 'object' && holder !== null && Object.prototype.hasOwnProperty.call(holder, key);
  return isOwn ? (holder as Record<string, unknown>)[key] : undefined;
}

function elementsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function valuesAt(value: unknown, [step, ...rest]: Path): unknown[] {
  if (step === undefined) return [value];
  return (step === 0 ? elementsOf(value) : [memberOf(value, step)]).flatMap((inner) => valuesAt(inner, rest));
}

function textsOf(error: unknown, field: Field | undefined): string[] {
  const values = field ? valuesAt(error, field.path) : [];
  return values.filter((value) => typeof value === 'string' || typeof value === 'number').map(String);
}

function withValueAt(holder: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined) return value;
  if (step !== 0) return { ...(holder as object), [step]: withValueAt(memberOf(holder, step), rest, value) };
  const [first, ...others] = elementsOf(holder);
  return [withValueAt(first, rest, value), ...others];
}
