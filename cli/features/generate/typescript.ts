// Generates TypeScript: the declarations that depend on the registry and the preset, and then the fixed runtime.
import { EACH } from '../../../functions/error-paths.ts';
import type { FieldType } from '../../../functions/preset.ts';
import { RETRIES } from '../../../functions/registry/definition.ts';
import { messageParts } from '../../../functions/registry/values.ts';
import { groupBy } from '../../../functions/remember.ts';
import { typeScriptConstants } from '../../project/generated-code/constants.ts';
import { HEADER, HEADER_ADVICE } from './generator.ts';
import type { BodyField, BodyModel, EntryModel, GenerationModel } from './model.ts';
import { inlineResponsesOf, withOpenObjects } from './openapi-responses.ts';
import { fillRegions } from './regions.ts';
import runtime from './runtime/errors.ts?raw';
import openapiRuntime from './runtime/openapi.ts?raw';
import { block, commentText, key, list, literal, literalKey, quote, row } from './typescript-syntax.ts';
import { valueTable, valueTypes } from './typescript-values.ts';

const TYPES: Record<FieldType, string> = {
  string: 'string',
  integer: 'number',
  number: 'number',
  boolean: 'boolean',
  array: 'readonly unknown[]',
  object: 'Readonly<Record<string, unknown>>',
};

export function generateTypeScript(model: GenerationModel): string {
  const reasons = model.codes.flatMap((code) => code.reasons);
  const sections = [
    `// ${HEADER}\n// ${HEADER_ADVICE}`,
    constants('Code', model.codes, model.language),
    constants('Reason', reasons, model.language),
    ...nameTypes(model),
    ...valueTypes(model.errors),
    ...bodyTypes(model),
    ...presetConstants(model),
    entryTable(model),
    templateTable(model),
  ];
  return [
    fillRegions(runtime, { declarations: sections.join('\n\n') }),
    fillRegions(openapiRuntime, { declarations: responseTable(model) }),
  ].join('\n');
}

/** Declares an object of constants, and the union of their values. A reason that several codes share appears once. */
function constants(type: 'Code' | 'Reason', entries: readonly EntryModel[], language: string): string {
  const identifiers = typeScriptConstants(entries);
  const members = [...groupBy(entries, (entry) => identifiers.get(entry))].flatMap(([identifier, sharers]) => {
    const entry = sharers.find(({ isDeprecated }) => !isDeprecated) ?? (sharers[0] as EntryModel);
    return [docComment(entry, language), `  ${identifier}: ${quote(entry.reason ?? entry.code)},`];
  });
  return [
    `/** The registered ${type.toLowerCase()}s. */`,
    `export const ${type} = ${block(members)} as const;`,
    `export type ${type} = (typeof ${type})[keyof typeof ${type}];`,
  ].join('\n');
}

function docComment({ entry, titles, messages, isDeprecated, replacement }: EntryModel, language: string): string {
  const texts = [textIn(titles ?? {}, language), textIn(messages, language), entry.description, entry.treatment];
  const paragraphs = [...new Set(texts.map((text) => commentText(text ?? '')))].filter(Boolean);
  if (isDeprecated) {
    const why = typeof entry.deprecated === 'string' ? entry.deprecated : '';
    const advice = replacement ? `Use ${replacement.reason ?? replacement.code} instead.` : '';
    paragraphs.push(`@deprecated ${commentText(`${why} ${advice}`)}`.trim());
  }
  if (paragraphs.length <= 1) return `  /** ${paragraphs.join('')} */`;
  return `  /**\n${paragraphs.map((text) => `   * ${text}\n`).join('   *\n')}   */`;
}

function nameTypes({ errors, retryAfterStatuses }: GenerationModel): string[] {
  const needsRetryAfter = ({ retry, statuses: [first] }: EntryModel) =>
    retry === 'after-delay' || (first !== undefined && retryAfterStatuses.includes(first));
  const union = (entries: readonly EntryModel[]) =>
    entries.map(({ name }) => `\n  | ${quote(name)}`).join('') || ' never';
  return [
    `/** The errors that a server can return. A reason that several codes share is named CODE.REASON. */
export type ErrorName =${union(errors)};`,
    `type NeedsRetryAfter =${union(errors.filter(needsRetryAfter))};`,
    `type NeedsStatus =${union(errors.filter((error) => error.statuses.length === 0))};`,
    `/** When a client may send the request again. */\nexport type Retry = ${RETRIES.map(quote).join(' | ')};`,
  ];
}

function bodyTypes(model: GenerationModel): string[] {
  const { errorPath, otherFields, code, reason, message, status, detail, docs } = model.body;
  const member = (field: BodyField | undefined, mark = '') => {
    const [name, ...rest] = field?.path ?? [];
    if (typeof name !== 'string' || rest.length > 0) return [];
    return `  ${key(name)}${mark}: ${field?.isNumber ? 'number' : 'string'};`;
  };
  const hasDetails = model.errors.some((error) => sendsTitle(error, model.body));
  const optional = [reason, hasDetails ? detail : undefined, docs].flatMap((field) => member(field, '?'));
  const required = new Set([code, message, status].flatMap((field) => member(field)));
  const members = new Set([...required, ...optional.filter((line) => !required.has(line.replace('?:', ':')))]);
  const others = Object.entries(otherFields).map(([name, type]) => `  ${key(name)}: ${TYPES[type]};`);
  const body = errorPath.reduceRight<string>(
    (inner, step) => (step === EACH ? `[${inner}]` : `{ ${key(step)}: ${inner} }`),
    'ErrorObject',
  );
  return [
    `/** The members of an error that do not come from the registry. */
export interface ErrorFields ${block([...others, '  [name: string]: unknown;'])}`,
    members.size > 0
      ? `export interface ErrorObject extends ErrorFields ${block([...members])}`
      : 'export type ErrorObject = ErrorFields;',
    `export type ErrorBody = ${body};`,
  ];
}

function presetConstants({ preset, body, language, attempts, retryAfterStatuses }: GenerationModel): string[] {
  const statusFields = Object.entries(body.statusFields).map(([status, fields]) => [status, Object.keys(fields)]);
  const pause = `/** How long a client pauses after its last attempt has failed, in seconds. */
export const PAUSE_SECONDS = ${preset.retries?.pauseSeconds};`;
  return [
    `/** How many times a client may send a request, including the first. */
export const MAX_ATTEMPTS = ${attempts};`,
    ...(preset.retries ? [pause] : []),
    `const DEFAULT_LANGUAGE = ${quote(language)};
const MEDIA_TYPE = ${quote(body.mediaType)};
const RETRY_AFTER_STATUSES: readonly number[] = ${list(retryAfterStatuses)};
const REQUIRED_FIELDS: readonly string[] = ${list(body.requiredFields.map(quote))};
const FIELDS_BY_STATUS: Readonly<Record<number, readonly string[] | undefined>> = ${literal(Object.fromEntries(statusFields))};
const ERROR_PATH: Path = ${literal(body.errorPath)};
const CODE_FIELD: Field = ${literal(body.code)};
const REASON_FIELD: Field | undefined = ${literal(body.reason)};
const MESSAGE_FIELD: Field | undefined = ${literal(body.message)};
const STATUS_FIELD: Field | undefined = ${literal(body.status)};
const DETAIL_FIELD: Field | undefined = ${literal(body.detail)};
const DOCS_FIELD: Field | undefined = ${literal(body.docs)};
const FIELDS_PATH: Path = ${literal(body.fieldsAt)};
const CONSTANTS: readonly Constant[] = ${literal(body.constants)};`,
  ];
}

function entryTable({ codes, errors, body, language }: GenerationModel): string {
  const returnable = new Set(errors);
  const rows = codes
    .flatMap((code) => [code, ...code.reasons])
    .map((entry) => {
      const { code, reason, statuses, retry } = entry;
      const name = returnable.has(entry) ? entry.name : undefined;
      const message = textIn(textsOf(entry, body).messages, language);
      const fields = valueTable(entry.values.filter(({ isField }) => isField));
      return `  defineEntry(${row({ name, code, reason, statuses, retry, message, fields })}),\n`;
    });
  return `/** Gives every row one type. The compiler gives up on a list of thousands of distinct literal types. */
const defineEntry = (entry: Entry): Entry => entry;

const ENTRIES: readonly Entry[] = [\n${rows.join('')}];`;
}

function templateTable({ errors, body, language }: GenerationModel): string {
  const rows = errors.flatMap((entry) => {
    const { messages, details } = textsOf(entry, body);
    const template = {
      messages: Object.keys(messages).join() === language ? undefined : messages,
      hasTitle: sendsTitle(entry, body) || undefined,
      details,
      docs: body.docs && entry.docs,
      params: valueTable(entry.values.filter(({ isField }) => !isField)),
    };
    return Object.values(template).some(Boolean) ? `  ${literalKey(entry.name)}: ${row(template)},` : [];
  });
  return `const TEMPLATES: Readonly<Record<string, Template>> = ${block(rows)};`;
}

function responseTable(model: GenerationModel): string {
  const { unionPath, rows } = inlineResponsesOf(model, withOpenObjects);
  const members = rows.map(([name, json]) => `  ${literalKey(name)}: ${quote(json)},`);
  return `/** The keys that lead from a response's schema to the schema of an error. */
const UNION_PATH: readonly string[] = ${literal(unionPath)};

/** Each error's responses by status, as JSON. A bundler leaves this out of a program that does not use it. */
const OPENAPI_RESPONSES: Readonly<Record<string, string>> = ${block(members)};`;
}

const sendsTitle = ({ titles }: EntryModel, { detail }: BodyModel) => titles !== undefined && detail !== undefined;

/** Returns the texts for the preset's `message` and `detail`, by language. A message with values is a list of parts. */
function textsOf(entry: EntryModel, body: BodyModel) {
  const split = (text: string) => {
    const parts = entry.hasMessage ? messageParts(text, entry.values) : [];
    return parts.some((part) => typeof part !== 'string') ? parts : text;
  };
  const messages = Object.fromEntries(Object.entries(entry.messages).map(([tag, text]) => [tag, split(text)]));
  if (!entry.titles || !sendsTitle(entry, body)) return { messages };
  return { messages: entry.titles, details: entry.hasMessage ? messages : undefined };
}

/** Picks the text that the runtime picks without an Accept-Language header. */
function textIn<T>(texts: Readonly<Record<string, T>>, language: string): T | undefined {
  const subtags = language.toLowerCase().split('-');
  const prefixes = subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'));
  const versions = Object.entries(texts).map(([tag, text]) => ({ tag: tag.toLowerCase(), text }));
  const [exact] = prefixes.flatMap((prefix) => versions.filter(({ tag }) => tag === prefix));
  return (exact ?? versions.find(({ tag }) => tag.split('-')[0] === subtags[0]) ?? versions[0])?.text;
}
