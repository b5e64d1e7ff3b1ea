// The types of value that a registry key can have. Each has a JSON Schema and a reader that accept the same values.
import { child, isText, keysOf, type Mapping, type Node, slot, textOf } from '../document/node.ts';
import { isTagged, TAG_PROBLEM } from '../document/tags.ts';
import { quote, series } from '../text/wording.ts';
import { readValueDefinitions, VALUES_SCHEMA } from './value-schema.ts';

export const RETRIES = ['never', 'after-fix', 'backoff', 'after-delay'] as const;
export type Retry = (typeof RETRIES)[number];

/** Returns the value at a node, or reports what is wrong with it. `owner` is the entry's name, for messages. */
type Reader<T> = (at: Node, owner: string, report: (at: Node, message: string) => undefined) => T | undefined;

const valueType = <T>(schema: Mapping, read: Reader<T>) => ({ schema, read });
export type ValueType<T> = ReturnType<typeof valueType<T>>;

const LANGUAGE_TAG = /^[a-z]{2,3}(-[A-Za-z0-9]{2,8})*$/;
const HTTP_URL = /^[hH][tT][tT][pP][sS]?:\/\/[^\s<>"]+$/;
const IDENTIFIER = /^[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*$/;
const STATUS = { type: ['integer', 'string'], minimum: 400, maximum: 599, pattern: '^[45][0-9]{2}$' };
const hasTag = (at: Node) => isTagged(child(at.parent, at.key) ?? at);

export function isLanguageTag(text: unknown): text is string {
  return typeof text === 'string' && LANGUAGE_TAG.test(text);
}

export function isIdentifier(text: unknown): text is string {
  return typeof text === 'string' && IDENTIFIER.test(text);
}

const text = valueType<string>({ type: 'string', pattern: '\\S' }, (at, owner, report) => {
  if (hasTag(at)) return report(at, TAG_PROBLEM);
  return isText(at.value) ? at.value : report(at, `The ${at.key} of ${owner} must be text that is not empty.`);
});

export const VALUE_TYPES = {
  text,
  /** A text whose lines a page shows as a list. */
  steps: text,
  url: valueType<string>({ type: 'string', pattern: HTTP_URL.source }, (at, owner, report) => {
    const url = text.read(at, owner, report);
    if (url && !HTTP_URL.test(url)) report(at, `The ${at.key} of ${owner} must be an http or https URL.`);
    return url;
  }),
  language: valueType<string>({ type: 'string', pattern: LANGUAGE_TAG.source }, (at, _owner, report) =>
    isLanguageTag(at.value) ? at.value : report(at, `The ${at.key} must be a language tag, such as en or pt-BR.`),
  ),
  identifier: valueType<string>({ type: 'string', pattern: IDENTIFIER.source }, (at, owner, report) => {
    if (hasTag(at)) return report(at, TAG_PROBLEM);
    if (isIdentifier(at.value)) return at.value;
    return report(
      at,
      `The ${at.key} of ${owner} must be an ASCII letter followed by letters and digits, such as OutOfCredit or OUT_OF_CREDIT.`,
    );
  }),
  values: valueType(VALUES_SCHEMA, readValueDefinitions),
  statuses: valueType({ anyOf: [STATUS, { type: 'array', minItems: 1, items: STATUS }] }, (at, owner, report) => {
    const statuses = [at.value].flat();
    if (statuses.length === 0 || !statuses.every((one) => /^[45]\d\d$/.test(textOf(one))))
      return report(at, `The ${at.key} of ${owner} must be a status of 400-599, or a list of them.`);
    return Array.isArray(at.value) ? statuses.map(Number) : Number(at.value);
  }),
  retry: valueType({ enum: RETRIES }, (at, owner, report) => {
    if (hasTag(at)) return report(at, TAG_PROBLEM);
    if (RETRIES.includes(at.value as Retry)) return at.value as Retry;
    const shown = typeof at.value === 'string' ? quote(at.value) : 'no retry condition';
    return report(at, `The ${at.key} of ${owner} is ${shown}. Use ${series(RETRIES, 'or')}.`);
  }),
  deprecation: valueType({ ...text.schema, type: ['boolean', 'string'] }, (at, owner, report) => {
    if (at.value === false && child(at.parent, 'replacedBy'))
      report(at, `${owner} has a replacement, so it is deprecated. Remove "deprecated: false".`);
    return typeof at.value === 'boolean' ? at.value : text.read(at, owner, report);
  }),
  replacement: valueType({ ...text.schema, type: ['string', 'integer'] }, (at, owner, report) =>
    typeof at.value === 'number' ? at.value : text.read(at, owner, report),
  ),
};

/** The TypeScript type of each type of value. */
export type Values = {
  [T in keyof typeof VALUE_TYPES]: (typeof VALUE_TYPES)[T] extends ValueType<infer V> ? V : never;
};

/** Returns a type that also accepts a mapping from language tags to values. */
export function translated({ schema, read }: ValueType<unknown>): ValueType<unknown> {
  const byLanguage = { minProperties: 1, propertyNames: VALUE_TYPES.language.schema, additionalProperties: schema };
  return valueType({ anyOf: [schema, { type: 'object', ...byLanguage }] }, (at, owner, report) => {
    if (keysOf(at).length === 0) return read(at, owner, report);
    const versions: Mapping = {};
    for (const tag of keysOf(at)) {
      const version = isLanguageTag(tag)
        ? read(slot(at, tag), `the ${at.key} of ${owner}`, report)
        : report(
            slot(at, tag),
            `The ${at.key} of ${owner} has the key ${quote(tag)}, which is not a language tag such as pt or pt-BR. If it is a part of the text, put the text in quotes.`,
          );
      if (version !== undefined) versions[tag] = version;
    }
    return Object.keys(versions).length > 0 ? versions : undefined;
  });
}
