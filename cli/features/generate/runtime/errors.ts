// region declarations
// The fixed part of a generated TypeScript file. It needs only the ES2020 library. ../typescript.ts replaces this region,
// whose sample declarations let the compiler check the rest.
export type Code = 'NOT_FOUND' | 'RATE_LIMITED';
export type Reason = 'NO_INVOICE';
export type ErrorName = Code | Reason;
type NeedsRetryAfter = 'RATE_LIMITED';
type NeedsStatus = never;
export type Retry = 'never' | 'after-fix' | 'backoff' | 'after-delay';
export interface ErrorValues {
  RATE_LIMITED: { readonly limit: number };
}
export type KnownError = KnownErrorOf<ErrorName>;
export type ErrorFields = Record<string, unknown>;
export type ErrorBody = { code: string };
export const MAX_ATTEMPTS = 4;
const DEFAULT_LANGUAGE = 'en';
const MEDIA_TYPE = 'application/json';
const RETRY_AFTER_STATUSES: readonly number[] = [429];
const REQUIRED_FIELDS: readonly string[] = [];
const FIELDS_BY_STATUS: Readonly<Record<number, readonly string[] | undefined>> = {};
const ERROR_PATH: Path = [];
const CODE_FIELD: Field = { path: ['code'], isNumber: false };
const REASON_FIELD: Field | undefined = undefined;
const MESSAGE_FIELD: Field | undefined = undefined;
const STATUS_FIELD: Field | undefined = undefined;
const DETAIL_FIELD: Field | undefined = undefined;
const DOCS_FIELD: Field | undefined = undefined;
const FIELDS_PATH: Path = [];
const CONSTANTS: readonly Constant[] = [];
const ENTRIES: readonly Entry[] = [];
const TEMPLATES: Readonly<Record<string, Template>> = {};
// endregion

export interface ResponseOptions {
  /** The request's Accept-Language header. */
  readonly language?: string | null | undefined;
  /** Replaces the registry's message. It is not filled with values. */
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
  ([Extract<Name, NameWithValues>] extends [never] ? unknown : Option<'values', ValuesOf<Name>>) &
  Option<'fields', Readonly<ErrorFields>>;

type NameWithValues = keyof ErrorValues;

/** The values of an error. If the name is a union, they are the values of all its members. */
type ValuesOf<Name> = (Name extends NameWithValues ? (values: ErrorValues[Name]) => void : never) extends (
  values: infer All,
) => void
  ? All
  : never;

/** An option that can be left out if none of its members is required. */
type Option<Key extends string, Members> =
  Partial<Members> extends Members
    ? Readonly<Partial<Record<Key, Members | undefined>>>
    : Readonly<Record<Key, Members>>;

type AnyOptions = ResponseOptions & { readonly values?: unknown };

/** With this in place of a constraint, the compiler reports a misspelt name rather than missing options. */
type NameArgument<Name extends string> = Name extends ErrorName ? Name : ErrorName;

type OptionsArgument<Options> = ResponseOptions extends Options ? [options?: Options] : [options: Options];

export interface ErrorResponse {
  status: number;
  headers: Record<string, string>;
  body: ErrorBody;
}

/** The reason is a parameter because its type is never in a registry without reasons. */
interface KnownErrorOf<Name, AnyReason = Reason> {
  name: Name;
  code: Code;
  reason: AnyReason | undefined;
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
  /** The request's method. A POST or PATCH is retried only if it is idempotent, or after a 408 or 429. */
  readonly method?: string | undefined;
  /** Says that a POST or PATCH is safe to repeat, for example because it has an Idempotency-Key. */
  readonly idempotent?: boolean | undefined;
  /** The longest delay, in milliseconds. If a longer one is needed, there is no retry. */
  readonly maxDelay?: number | undefined;
}

/** Builds an error's response. Throws a RangeError if the name or an option is invalid. */
export function errorResponse<Name extends string>(
  name: NameArgument<Name>,
  ...[options]: OptionsArgument<OptionsOf<Name>>
): ErrorResponse {
  return buildResponse(name, options ?? {});
}

/** A registered error that a route can throw, for an error handler to turn into a response. */
export class ApiError<Name extends string = string> extends Error {
  readonly errorName: ErrorName;
  readonly status: number;
  readonly options: AnyOptions;
  /** What led to this error. It is never sent. */
  declare cause?: unknown;

  constructor(name: NameArgument<Name>, ...[given]: OptionsArgument<OptionsOf<Name> & { readonly cause?: unknown }>) {
    const options: AnyOptions & { readonly cause?: unknown } = given ?? {};
    const { template, status, values } = resolve(name, options);
    super(options.message ?? fill(translate(template.details ?? template.messages, options.language).text, values));
    this.name = 'ApiError';
    this.errorName = name;
    this.status = status;
    this.options = options;
    // Before ES2022, the constructor of Error does not take a cause.
    if ('cause' in options) {
      Object.defineProperty(this, 'cause', { value: options.cause, writable: true, configurable: true });
    }
  }

  /** Builds the response for a request with this Accept-Language header. */
  response(language?: string | null): ErrorResponse {
    return buildResponse(this.errorName, { ...this.options, language: language ?? this.options.language });
  }
}

/** Returns the registered errors in a parsed body. It skips unknown ones, because the server may be newer. */
export function knownErrors(body: unknown): KnownError[] {
  return entriesIn(body).flatMap(({ entry, message, holders }) => {
    const { name, code, reason, retry, fields } = entry;
    if (name === undefined) return [];
    const values = readFields(fields ?? [], holders);
    const error = { name, code, reason, message: message ?? fill(entry.message, values), retry };
    // Going through unknown spares the compiler a comparison with each of thousands of errors.
    const known: unknown = fields ? { ...error, values: Object.fromEntries(values) } : error;
    return [known as KnownError];
  });
}

/**
 * Returns how many milliseconds to wait before the next attempt, or undefined if there must be none.
 *
 * @param attempt The number of the attempt that has just failed, from 1.
 */
export function retryDelay(
  response: ReceivedResponse,
  attempt: number,
  options: RetryOptions = {},
): number | undefined {
  const { firstDelay = 1000, attempts = MAX_ATTEMPTS, jitter = false, maxDelay = Infinity } = options;
  if (response.status < 400 || attempt >= attempts) return undefined;
  const isRepeatable = options.idempotent === true || !['POST', 'PATCH'].includes(options.method?.toUpperCase() ?? '');
  const wasNotProcessed = [408, 429].includes(response.status);
  if (!isRepeatable && !wasNotProcessed) return undefined;
  const conditions = entriesIn(response.body).flatMap(({ entry }) => entry.retry ?? []);
  if (conditions.includes('never') || conditions.includes('after-fix')) return undefined;
  const retryAfter = retryAfterOf(response.headers);
  const isTransient = [408, 429, 500, 502, 503, 504].includes(response.status);
  if (conditions.length === 0 && retryAfter === undefined && !isTransient) return undefined;
  const delay = retryAfter ?? firstDelay * 2 ** (attempt - 1);
  if (delay > maxDelay) return undefined;
  return jitter ? Math.min(delay * (1 + Math.random() / 4), maxDelay) : delay;
}

/** What both a client and a server need to know of an error. */
interface Entry {
  /** A code that is returned only with a reason has no name. */
  readonly name?: string;
  readonly code: Code;
  readonly reason?: Reason;
  readonly statuses: readonly number[];
  readonly retry?: Retry;
  /** The text at MESSAGE_FIELD, in the registry's language. */
  readonly message: Message;
  readonly fields?: readonly Value[];
}

/** What only a server needs. It is kept apart so that a bundler can leave it out of a client. */
interface Template {
  /** The text at MESSAGE_FIELD, if the entry's own is not the only one. */
  readonly messages?: Translations;
  /** True if the text at MESSAGE_FIELD is a title. The message then goes at DETAIL_FIELD. */
  readonly hasTitle?: boolean;
  readonly details?: Translations;
  readonly docs?: string;
  readonly params?: readonly Value[];
}

/** A plain text, or its literal parts and the values between them. */
type Message = string | readonly (string | { readonly name: string })[];
type Translations = Readonly<Record<string, Message>>;

interface Value {
  readonly name: string;
  readonly type: ValueType;
  readonly isOptional?: boolean;
}

type ValueType =
  | { readonly kind: 'string' | 'integer' | 'number' | 'boolean' | 'any' }
  | { readonly kind: 'const'; readonly value: unknown }
  | { readonly kind: 'enum'; readonly values: readonly unknown[] }
  | { readonly kind: 'array' | 'map' | 'nullable'; readonly of: ValueType }
  | { readonly kind: 'object'; readonly properties: readonly Value[] };

type Values = ReadonlyMap<string, unknown>;

interface Constant {
  readonly path: Path;
  readonly value: unknown;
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

interface Resolved {
  readonly entry: Entry;
  readonly template: Template & { readonly messages: Translations };
  readonly status: number;
  readonly values: Values;
}

/** Finds an error's entry, status and values, and checks its options. */
function resolve(name: ErrorName, options: AnyOptions): Resolved {
  const invalid = (problem: string) => new RangeError(`${JSON.stringify(name)} ${problem}`);
  const entry = BY_NAME.get(name);
  if (!entry) throw invalid('is not a registered error.');
  const { status = firstOf(entry.statuses), retryAfter, fields } = options;
  if (status === undefined) throw invalid('needs the status option.');
  const isErrorStatus = Number.isInteger(status) && status >= 400 && status <= 599;
  if (entry.statuses.length > 0 ? !entry.statuses.includes(status) : !isErrorStatus) {
    throw invalid(`cannot have the status ${String(status)}.`);
  }
  if (retryAfter === undefined) {
    const isNeeded = entry.retry === 'after-delay' || RETRY_AFTER_STATUSES.includes(status);
    if (isNeeded) throw invalid('needs the retryAfter option.');
  } else if (!Number.isFinite(retryAfter) || retryAfter < 0) {
    throw invalid('needs a retryAfter that is finite and not negative.');
  }

  const template = { messages: { [DEFAULT_LANGUAGE]: entry.message }, ...(memberOf(TEMPLATES, name) as Template) };
  const values = new Map<string, unknown>();
  for (const { name: key, type, isOptional } of [...(entry.fields ?? []), ...(template.params ?? [])]) {
    const value = type.kind === 'const' ? type.value : memberOf(options.values, key);
    if (value === undefined && !isOptional) throw invalid(`needs ${JSON.stringify(key)} in the values option.`);
    if (value !== undefined && !hasType(value, type)) throw invalid(`has the wrong type for ${JSON.stringify(key)}.`);
    values.set(key, value);
  }

  const resolved = { entry, template, status, values };
  const supplied = suppliedMembers(resolved, options);
  const required = [...REQUIRED_FIELDS, ...(FIELDS_BY_STATUS[status] ?? [])];
  const missing = required.find((field) => !supplied.includes(field) && memberOf(fields, field) === undefined);
  if (missing !== undefined) throw invalid(`needs ${JSON.stringify(missing)} in the fields option.`);
  return resolved;
}

/** Returns the members that an error has without the fields option. */
function suppliedMembers({ entry, template, values }: Resolved, options: AnyOptions): unknown[] {
  const hasDetail = template.hasTitle === true && (options.message ?? template.details) !== undefined;
  const sent = (entry.fields ?? []).filter(({ name }) => values.get(name) !== undefined);
  const pathIfSet = (field: Field | undefined, value: unknown) => (value === undefined ? undefined : pathOf(field));
  const paths = [
    ...[CODE_FIELD, MESSAGE_FIELD, STATUS_FIELD].map(pathOf),
    pathIfSet(REASON_FIELD, entry.reason),
    hasDetail ? pathOf(DETAIL_FIELD) : undefined,
    pathIfSet(DOCS_FIELD, template.docs),
    ...CONSTANTS.map(({ path }) => path),
    ...sent.map(({ name }) => [...FIELDS_PATH, name]),
  ];
  return paths.map((path) => path?.[0]);
}

function buildResponse(name: ErrorName, options: AnyOptions): ErrorResponse {
  const { entry, template, status, values } = resolve(name, options);
  const { messages, details, hasTitle = false } = template;

  let error: unknown = { ...options.fields };
  const set = (field: Field | undefined, value: string | undefined) => {
    if (!field || value === undefined) return;
    error = withValueAt(error, field.path, field.isNumber && Number.isFinite(Number(value)) ? Number(value) : value);
  };
  const textIn = (texts?: Translations) => texts && fill(translate(texts, options.language).text, values);
  for (const { path, value } of CONSTANTS) error = withValueAt(error, path, value);
  set(CODE_FIELD, entry.code);
  set(REASON_FIELD, entry.reason);
  set(MESSAGE_FIELD, hasTitle ? textIn(messages) : (options.message ?? textIn(messages)));
  set(STATUS_FIELD, String(status));
  if (hasTitle) set(DETAIL_FIELD, options.message ?? textIn(details));
  set(DOCS_FIELD, template.docs);
  for (const field of entry.fields ?? []) {
    const value = values.get(field.name);
    if (value !== undefined) error = withValueAt(error, [...FIELDS_PATH, field.name], value);
  }
  return {
    status,
    headers: headersOf(template, options),
    body: withValueAt(undefined, ERROR_PATH, error) as ErrorBody,
  };
}

function headersOf({ messages, details, hasTitle }: Resolved['template'], options: AnyOptions): Record<string, string> {
  const headers: Record<string, string> = { 'Content-Type': MEDIA_TYPE };
  const keyFor = (name: string) => findIgnoringCase(Object.keys(headers), name) ?? name;
  const set = (name: string, value: string) => {
    headers[keyFor(name)] = value;
  };
  const usesRegistry = options.message === undefined;
  if (usesRegistry) set('Content-Language', translate(details ?? messages, options.language).language);
  if (options.retryAfter !== undefined) set('Retry-After', BigInt(Math.ceil(options.retryAfter)).toString());
  const sent = usesRegistry ? [messages, details ?? {}] : hasTitle ? [messages] : [];
  const varies = sent.some((texts) => Object.keys(texts).length > 1);
  if (varies) set('Vary', 'Accept-Language');
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    set(name, varies && name.toLowerCase() === 'vary' ? withAcceptLanguage(value) : value);
  }
  return headers;
}

function withAcceptLanguage(vary: string): string {
  const names = vary.split(',').map((name) => name.trim().toLowerCase());
  if (names.includes('*') || names.includes('accept-language')) return vary;
  return vary.trim() === '' ? 'Accept-Language' : `${vary}, Accept-Language`;
}

/** Puts values into a message. A client may lack one, and its name then stays in braces. */
function fill(message: Message, values: Values): string {
  if (typeof message === 'string') return message;
  const textOf = (name: string) => (values.has(name) ? format(values.get(name)) : `{${name}}`);
  return message.map((part) => (typeof part === 'string' ? part : textOf(part.name))).join('');
}

function format(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'string') return value;
  return Array.isArray(value) ? value.map(format).join(', ') : JSON.stringify(value);
}

function hasType(value: unknown, type: ValueType): boolean {
  switch (type.kind) {
    case 'any':
      return true;
    case 'string':
    case 'boolean':
      return typeof value === type.kind;
    case 'integer':
      return Number.isInteger(value);
    case 'number':
      return Number.isFinite(value);
    case 'const':
      return value === type.value;
    case 'enum':
      return type.values.includes(value);
    case 'nullable':
      return value === null || hasType(value, type.of);
    case 'array':
      return Array.isArray(value) && value.every((item) => hasType(item, type.of));
    case 'map':
      return isObject(value) && Object.values(value).every((member) => hasType(member, type.of));
    case 'object':
      return isObject(value) && type.properties.every((property) => hasProperty(value, property));
  }
}

function hasProperty(holder: unknown, { name, type, isOptional = false }: Value): boolean {
  const value = memberOf(holder, name);
  return value === undefined ? isOptional : hasType(value, type);
}

/** Picks the text that best suits an Accept-Language header. */
function translate(texts: Translations, acceptLanguage?: string | null): { language: string; text: Message } {
  const ranges = (acceptLanguage ?? '').split(',').map((part) => {
    const [tag = '', ...parameters] = part.split(';').map((word) => word.trim().toLowerCase());
    return { tag, weight: Number(parameters.find((word) => word.startsWith('q='))?.slice(2) ?? 1) };
  });
  // The most specific range decides, so "pt;q=0, pt-BR" refuses pt-PT but not pt-BR.
  const isRefused = (language: string) =>
    prefixesOf(language).flatMap((prefix) => ranges.filter(({ tag }) => tag === prefix))[0]?.weight === 0;
  const languages = Object.keys(texts);
  const allowed = languages.filter((language) => !isRefused(language));
  const defaultOf = (choices: readonly string[]) => closest(choices, DEFAULT_LANGUAGE) ?? firstOf(choices);
  const accepted = ranges.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  const matches = accepted.map(({ tag }) => (tag === '*' ? defaultOf(allowed) : closest(allowed, tag)));
  const language = matches.find(Boolean) ?? defaultOf(allowed) ?? defaultOf(languages) ?? DEFAULT_LANGUAGE;
  return { language, text: texts[language] ?? '' };
}

/** For zh-Hant-TW, this prefers zh-Hant-TW, then zh-Hant, then zh, and then another variant such as zh-Hans. */
function closest(languages: readonly string[], tag: string): string | undefined {
  const matches = prefixesOf(tag).map((prefix) => findIgnoringCase(languages, prefix));
  return matches.find(Boolean) ?? languages.find((language) => primaryOf(language) === primaryOf(tag));
}

/** Returns a tag in lower case, and then each shorter form. The limit bounds the work for a very long header. */
function prefixesOf(tag: string): string[] {
  const subtags = tag.toLowerCase().split('-', 16);
  return subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'));
}

function primaryOf(tag: string): string {
  return tag.toLowerCase().split('-')[0] ?? '';
}

function findIgnoringCase(names: readonly string[], wanted: string): string | undefined {
  return names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

interface Occurrence {
  readonly entry: Entry;
  readonly message: string | undefined;
  /** The objects that may hold its fields. */
  readonly holders: readonly unknown[];
}

/** Returns the entry of each reason in a body. If a reason is absent or unknown, its code's entry stands in. */
function entriesIn(body: unknown): Occurrence[] {
  return valuesAt(body, ERROR_PATH).flatMap((error) => {
    const [message] = textsAt(error, pathOf(MESSAGE_FIELD));
    const reasons = reasonsIn(error, pathOf(REASON_FIELD));
    return textsAt(error, CODE_FIELD.path).flatMap((code) => {
      const found = reasons.flatMap(({ reason, holders }) => {
        const entry = BY_KEY.get(keyOf(code, reason));
        return entry ? [{ entry, message, holders }] : [];
      });
      const entry = BY_KEY.get(keyOf(code));
      return found.length === 0 && entry ? [{ entry, message, holders: valuesAt(error, FIELDS_PATH) }] : found;
    });
  });
}

/** With details[].reason and details[].metadata, a reason's fields are in the same element as the reason. */
function reasonsIn(error: unknown, path: Path | undefined): { reason: string; holders: unknown[] }[] {
  if (!path) return [];
  let shared = 0;
  while (shared < path.length && path[shared] === FIELDS_PATH[shared]) shared++;
  return valuesAt(error, path.slice(0, shared)).flatMap((part) => {
    const holders = valuesAt(part, FIELDS_PATH.slice(shared));
    return textsAt(part, path.slice(shared)).map((reason) => ({ reason, holders }));
  });
}

/** Returns the fields that are present with the right type. */
function readFields(fields: readonly Value[], holders: readonly unknown[]): Values {
  const values = new Map<string, unknown>();
  for (const { name, type } of fields) {
    const candidates = holders.map((holder) => memberOf(holder, name));
    const value = candidates.find((candidate) => candidate !== undefined && hasType(candidate, type));
    if (value !== undefined) values.set(name, value);
  }
  return values;
}

/** Returns Retry-After in milliseconds from now, if it is a number of seconds or an HTTP date. */
function retryAfterOf(headers: ReceivedResponse['headers'] = {}): number | undefined {
  const { get } = headers as { get?: unknown };
  const value: unknown =
    typeof get === 'function'
      ? get.call(headers, 'retry-after')
      : memberOf(headers, findIgnoringCase(Object.keys(headers), 'retry-after') ?? '');
  const text = String(value).trim();
  if (/^\d+$/.test(text)) return Number(text) * 1000;
  // Date.parse alone would accept text such as "-1". The obsolete asctime form names no zone, but is in GMT too.
  if (!/^[a-z]{3,9},? .+ \d\d:\d\d:\d\d (?:GMT|\d{4})$/i.test(text)) return undefined;
  const time = Date.parse(text.replace(/\d$/, '$& GMT'));
  return Number.isNaN(time) ? undefined : Math.max(0, time - Date.now());
}

function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function memberOf(holder: unknown, key: string): unknown {
  // biome-ignore lint/suspicious/noPrototypeBuiltins: Object.hasOwn is not in ES2020.
  return isObject(holder) && Object.prototype.hasOwnProperty.call(holder, key) ? holder[key] : undefined;
}

function elementsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function firstOf<Item>(items: readonly Item[]): Item | undefined {
  return items[0];
}

function valuesAt(value: unknown, path: Path): unknown[] {
  const [step, rest] = [firstOf(path), path.slice(1)];
  if (step === undefined) return [value];
  return (step === 0 ? elementsOf(value) : [memberOf(value, step)]).flatMap((inner) => valuesAt(inner, rest));
}

function pathOf(field: Field | undefined): Path | undefined {
  return field?.path;
}

function textsAt(holder: unknown, path: Path | undefined): string[] {
  const values = path ? valuesAt(holder, path) : [];
  return values.filter((value) => typeof value === 'string' || typeof value === 'number').map(String);
}

function withValueAt(holder: unknown, path: Path, value: unknown): unknown {
  const [step, rest] = [firstOf(path), path.slice(1)];
  if (step === undefined) return value;
  if (step !== 0) return { ...(holder as object), [step]: withValueAt(memberOf(holder, step), rest, value) };
  const [first, ...others] = elementsOf(holder);
  return [withValueAt(first, rest, value), ...others];
}
