// Generates TypeScript: the declarations that depend on the registry and the preset, and then the fixed runtime.
import { EACH } from '../../../functions/error-paths.ts';
import type { FieldType } from '../../../functions/preset.ts';
import { RETRIES } from '../../../functions/registry/definition.ts';
import { groupBy } from '../../../functions/remember.ts';
import { HEADER, HEADER_ADVICE } from './generator.ts';
import { identifiersOf } from './identifiers.ts';
import type { BodyField, BodyModel, EntryModel, GenerationModel } from './model.ts';
import { fillRegions } from './regions.ts';
import runtime from './runtime/errors.ts?raw';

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
    ...bodyTypes(model.body),
    ...presetConstants(model),
    entryTable(model),
  ];
  return fillRegions(runtime, { declarations: sections.join('\n\n') });
}

/** Declares an object of constants, and the union of their values. A reason that several codes share appears once. */
function constants(type: 'Code' | 'Reason', entries: readonly EntryModel[], language: string): string {
  const byValue = groupBy(entries, (entry) => entry.reason ?? entry.code);
  const spell = (words: string[]) => words.join('_').replace(/^(?=\d)/, `${type.toUpperCase()}_`);
  const identifiers = identifiersOf(byValue.keys(), spell);
  const members = [...byValue].flatMap(([value, sharers]) => {
    const entry = sharers.find(({ isDeprecated }) => !isDeprecated) ?? (sharers[0] as EntryModel);
    return [docComment(entry, language), `  ${identifiers.get(value)}: ${quote(value)},`];
  });
  return [
    `/** The registered ${type.toLowerCase()}s. */`,
    `export const ${type} = ${block(members)} as const;`,
    `export type ${type} = (typeof ${type})[keyof typeof ${type}];`,
  ].join('\n');
}

function docComment({ entry, messages, isDeprecated, replacement }: EntryModel, language: string): string {
  const texts = [messages[language] ?? Object.values(messages)[0], entry.description, entry.treatment];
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

function bodyTypes({ errorPath, otherFields, code, reason, message, status }: BodyModel): string[] {
  const member = (field: BodyField | undefined, mark = '') => {
    const [name, ...rest] = field?.path ?? [];
    if (typeof name !== 'string' || rest.length > 0) return [];
    return `  ${key(name)}${mark}: ${field?.isNumber ? 'number' : 'string'};`;
  };
  const members = new Set([member(code), member(reason, '?'), member(message), member(status)].flat());
  const others = Object.entries(otherFields).map(([name, type]) => `  ${key(name)}: ${TYPES[type]};`);
  const body = errorPath.reduceRight<string>(
    (inner, step) => (step === EACH ? `[${inner}]` : `{ ${key(step)}: ${inner} }`),
    'ErrorObject',
  );
  return [
    `/** The members of an error that do not come from the registry. */
export interface ErrorFields ${block([...others, '  [name: string]: unknown;'])}`,
    `export interface ErrorObject extends ErrorFields ${block([...members])}`,
    `export type ErrorBody = ${body};`,
  ];
}

function presetConstants({ preset, body, language, attempts, retryAfterStatuses }: GenerationModel): string[] {
  const pathOf = ({ path }: Pick<BodyField, 'path'>) => list(path.map((step) => (step === EACH ? '0' : quote(step))));
  const field = (value?: BodyField) =>
    value ? `{ path: ${pathOf(value)}, isNumber: ${value.isNumber} }` : 'undefined';
  const pause = `/** How long a client pauses after its last attempt has failed, in seconds. */
export const PAUSE_SECONDS = ${preset.retries?.pauseSeconds};`;
  return [
    `/** How many times a client may send a request, including the first. */
export const MAX_ATTEMPTS = ${attempts};`,
    ...(preset.retries ? [pause] : []),
    `const DEFAULT_LANGUAGE = ${quote(language)};
const MEDIA_TYPE = ${quote(body.mediaType)};
const RETRY_AFTER_STATUSES: readonly number[] = ${list(retryAfterStatuses)};
const REQUIRED_FIELDS: readonly string[] = ${list(Object.keys(body.otherFields).map(quote))};
const ERROR_PATH: Path = ${pathOf({ path: body.errorPath })};
const CODE_FIELD: Field = ${field(body.code)};
const REASON_FIELD: Field | undefined = ${field(body.reason)};
const MESSAGE_FIELD: Field | undefined = ${field(body.message)};
const STATUS_FIELD: Field | undefined = ${field(body.status)};`,
  ];
}

function entryTable({ codes, errors }: GenerationModel): string {
  const returnable = new Set(errors);
  const row = (entry: EntryModel) => {
    const messages = Object.entries(entry.messages).map(([tag, text]) => `${key(tag)}: ${quote(text)}`);
    const members = [
      returnable.has(entry) && `name: ${quote(entry.name)}`,
      `code: ${quote(entry.code)}`,
      entry.reason !== undefined && `reason: ${quote(entry.reason)}`,
      `statuses: ${list(entry.statuses)}`,
      entry.retry && `retry: ${quote(entry.retry)}`,
      `messages: { ${messages.join(', ')} }`,
    ];
    return `  defineEntry({\n${members.map((member) => (member ? `    ${member},\n` : '')).join('')}  }),\n`;
  };
  const rows = codes.flatMap((code) => [code, ...code.reasons]).map(row);
  return `/** Gives every row one type. The compiler gives up on a list of thousands of distinct literal types. */
const defineEntry = (entry: Entry): Entry => entry;

const ENTRIES: readonly Entry[] = [\n${rows.join('')}];`;
}

const list = (items: readonly (string | number)[]) => `[${items.join(', ')}]`;
const block = (lines: readonly string[]) => (lines.length > 0 ? `{\n${lines.join('\n')}\n}` : '{}');
const key = (name: string) => (/^[A-Za-z]\w*$/.test(name) ? name : quote(name));

/** Control characters, invisible ones such as bidirectional marks, lone surrogates and line separators. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

function quote(text: string): string {
  const escaped = text
    .replace(/[\\']/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return `'${escaped}'`;
}

/** Makes one line that cannot end its comment, nor start a JSDoc tag or a compiler directive. */
function commentText(text: string): string {
  return text.replace(UNPRINTABLE, ' ').replace(/\s+/g, ' ').replaceAll('*/', '*\\/').replaceAll('@', '&#64;').trim();
}
