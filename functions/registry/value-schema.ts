// The schema of a parameter or a field: the part of JSON Schema that OpenAPI 3.0 and 3.1 share, and that the generators
// can turn into a type.
import { child, isMapping, keysOf, type Mapping, type Node, slot } from '../document/node.ts';
import { isTagged, TAG_PROBLEM } from '../document/tags.ts';
import { didYouMean, nearest } from '../text/nearest.ts';
import { printable, quote, series } from '../text/wording.ts';

/** A type's name, which is short for `{ type: name }`, or a schema that may have `optional`. */
export type ValueDefinition = string | Mapping;
export type ValueDefinitions = Record<string, ValueDefinition>;

type Report = (at: Node, message: string) => undefined;

const SHORT_TYPES = ['string', 'integer', 'number', 'boolean', 'object'];
const TYPES = [...SHORT_TYPES, 'array'];
const NUMBERS = ['integer', 'number'];
const VALUE_NAME = /^(?!__proto__$)[^\s{}]+$/;
const DEEPEST = 10;

interface Keyword {
  /** Completes "must be …". */
  readonly form: string;
  readonly accepts: (value: unknown) => boolean;
  readonly schema: Mapping;
  /** The types that it applies to. The default is all. */
  readonly types?: readonly string[];
}

const SELF = { $ref: '#/definitions/valueSchema' };
const keyword = (form: string, accepts: Keyword['accepts'], schema: Mapping) => ({ form, accepts, schema });
const flag = keyword('true or false', (value) => typeof value === 'boolean', { type: 'boolean' });
const text = keyword('text', (value) => typeof value === 'string', { type: 'string' });
const number = { ...keyword('a number', Number.isFinite, { type: 'number' }), types: NUMBERS };
const size = keyword('a whole number', (value) => Number.isInteger(value) && Number(value) >= 0, {
  type: 'integer',
  minimum: 0,
});
const anything = keyword('', () => true, {});
const isNameList = (value: unknown) => Array.isArray(value) && value.every(text.accepts);

const KEYWORDS: Readonly<Record<string, Keyword>> = {
  type: keyword(series(TYPES, 'or', TYPES.length), (value) => TYPES.includes(value as string), { enum: TYPES }),
  optional: flag,
  nullable: flag,
  title: text,
  description: text,
  format: text,
  deprecated: flag,
  example: anything,
  default: anything,
  const: anything,
  enum: keyword('a list of values', (value) => Array.isArray(value) && value.length > 0, {
    type: 'array',
    minItems: 1,
  }),
  minimum: number,
  maximum: number,
  multipleOf: number,
  minLength: { ...size, types: ['string'] },
  maxLength: { ...size, types: ['string'] },
  pattern: { ...keyword('a regular expression', isPattern, text.schema), types: ['string'] },
  items: { ...anything, schema: SELF, types: ['array'] },
  minItems: { ...size, types: ['array'] },
  maxItems: { ...size, types: ['array'] },
  uniqueItems: { ...flag, types: ['array'] },
  properties: {
    ...keyword('a mapping of names to schemas', isMapping, { type: 'object', additionalProperties: SELF }),
    types: ['object'],
  },
  required: {
    ...keyword('a list of property names', isNameList, { type: 'array', items: text.schema }),
    types: ['object'],
  },
  additionalProperties: { ...anything, schema: { anyOf: [flag.schema, SELF] }, types: ['object'] },
  minProperties: { ...size, types: ['object'] },
  maxProperties: { ...size, types: ['object'] },
};

/** What to write instead of the keywords that people try most. */
const ADVICE = new Map([
  ...['oneOf', 'anyOf', 'allOf', 'not'].map((key) => [key, 'Give it one type.'] as const),
  ['$ref', 'Write the schema out, or share it with a YAML anchor.'],
  ['examples', 'Use "example".'],
  ['exclusiveMinimum', 'Use "minimum".'],
  ['exclusiveMaximum', 'Use "maximum".'],
]);

/** The JSON Schema of one definition. The registry's JSON Schema has it under `definitions.valueSchema`. */
export const VALUE_SCHEMA = {
  anyOf: [
    { enum: SHORT_TYPES },
    {
      type: 'object',
      additionalProperties: false,
      properties: Object.fromEntries(Object.entries(KEYWORDS).map(([key, { schema }]) => [key, schema])),
      patternProperties: { '^x-': true },
    },
  ],
};

/** The JSON Schema of `params` and `fields`. */
export const VALUES_SCHEMA = {
  type: 'object',
  propertyNames: { pattern: VALUE_NAME.source },
  additionalProperties: SELF,
};

function isPattern(value: unknown): boolean {
  try {
    return typeof value === 'string' && Boolean(new RegExp(value));
  } catch {
    return false;
  }
}

/** Returns a schema's type. Without `type`, it is that of the values in `const` or `enum`. */
function typeOf(schema: Mapping): string | undefined {
  if (schema.type !== undefined) return schema.type as string;
  const values = ('const' in schema ? [schema.const] : [schema.enum ?? []].flat()).filter((value) => value !== null);
  const fits = (type: string) => values.length > 0 && values.every((value) => hasType(value, type));
  return ['string', 'integer', 'number', 'boolean'].find(fits);
}

function hasType(value: unknown, type: unknown): boolean {
  if (type === 'integer') return Number.isSafeInteger(value);
  if (type === 'number') return Number.isFinite(value);
  if (type === 'array') return Array.isArray(value);
  return type === 'object' ? isMapping(value) : typeof value === type;
}

/** Returns a definition as plain JSON Schema, with a `type` at every level and without `optional`. */
export function schemaOf(definition: ValueDefinition): Mapping {
  if (typeof definition === 'string') return { type: definition };
  const { optional: _optional, ...rest } = definition;
  const schema: Mapping = { type: typeOf(definition), ...rest };
  for (const key of ['items', 'additionalProperties'])
    if (schema[key] && schema[key] !== true) schema[key] = schemaOf(schema[key] as ValueDefinition);
  if (schema.properties) {
    const properties = Object.entries(schema.properties as ValueDefinitions);
    schema.properties = Object.fromEntries(properties.map(([name, one]) => [name, schemaOf(one)]));
  }
  return schema;
}

/** Whether a value has the type that generated code gives a schema. Limits, such as `minimum`, are no part of that. */
export function fitsType(value: unknown, schema: Mapping): boolean {
  if (value === null) return schema.nullable === true;
  if (!hasType(value, schema.type)) return false;
  const allowed = 'const' in schema ? [schema.const] : (schema.enum as unknown[] | undefined);
  if (allowed && !allowed.some((one) => JSON.stringify(one) === JSON.stringify(value))) return false;
  if (Array.isArray(value)) return value.every((item) => fitsType(item, schema.items as Mapping));
  if (!isMapping(value)) return true;
  const { properties = {}, required = [], additionalProperties = true } = schema;
  const fitsMember = ([name, item]: [string, unknown]) => {
    const own = Object.hasOwn(properties as Mapping, name) ? (properties as Mapping)[name] : additionalProperties;
    return isMapping(own) ? fitsType(item, own) : own;
  };
  return (required as string[]).every((name) => Object.hasOwn(value, name)) && Object.entries(value).every(fitsMember);
}

/** Returns the valid definitions under `params` or `fields`, as they are written, and reports the others. */
export function readValueDefinitions(at: Node, owner: string, report: Report): ValueDefinitions | undefined {
  if (!isMapping(at.value))
    return report(at, `The ${at.key} of ${owner} must be a mapping of names to types, such as "balance: integer".`);
  const kind = at.key === 'params' ? 'parameter' : 'field';
  const definitions: ValueDefinitions = {};
  for (const name of keysOf(at)) {
    const node = slot(at, name);
    const problem =
      VALUE_NAME.test(name) && printable(name) === name
        ? schemaProblem(node, 0)
        : { at: node, rest: 'needs another name, without spaces or braces.' };
    if (problem?.rest === TAG_PROBLEM) report(problem.at, TAG_PROBLEM);
    else if (problem) report(problem.at, `The ${kind} ${quote(name)} of ${owner} ${problem.rest}`);
    else definitions[name] = node.value as ValueDefinition;
  }
  return definitions;
}

/** `rest` completes a sentence that starts with "The field … of …". */
type SchemaProblem = { readonly at: Node; readonly rest: string } | undefined;

function schemaProblem(at: Node, depth: number): SchemaProblem {
  const tagged = [at, ...keysOf(at).map((key) => slot(at, key))].find((one) =>
    isTagged(child(one.parent, one.key) ?? one),
  );
  if (tagged) return { at: tagged, rest: TAG_PROBLEM };
  if (depth > DEEPEST) return { at, rest: `is nested more than ${DEEPEST} levels deep.` };
  if (SHORT_TYPES.includes(at.value as string)) return undefined;
  const schema = at.value === 'array' ? { type: 'array' } : at.value;
  if (!isMapping(schema)) {
    const near = typeof schema === 'string' ? didYouMean(nearest(schema, TYPES)) : '';
    return { at, rest: `must have a schema, or one of the types ${series(SHORT_TYPES, 'or', TYPES.length)}.${near}` };
  }
  for (const key of keysOf(at)) {
    const rest = keywordProblem(key, schema, depth);
    if (rest) return { at: slot(at, key), rest };
  }
  const type = typeOf(schema);
  if (!type) return { at, rest: 'has no type, so no code can be generated for it. Add "type".' };
  if (type === 'array' && schema.items === undefined)
    return { at, rest: 'has an array without "items". Write it as { type: array, items: string }.' };
  const properties = slot(at, 'properties');
  const inner = [
    ...keysOf(properties).map((name) => slot(properties, name)),
    ...(type === 'array' ? [slot(at, 'items')] : []),
    ...(typeof (schema.additionalProperties ?? true) === 'boolean' ? [] : [slot(at, 'additionalProperties')]),
  ];
  for (const node of inner) {
    const problem = schemaProblem(node, depth + 1);
    if (problem) return problem;
  }
  return sampleProblem(at, schemaOf(schema));
}

function keywordProblem(key: string, schema: Mapping, depth: number): string | undefined {
  if (key.startsWith('x-')) return undefined;
  if (!Object.hasOwn(KEYWORDS, key)) {
    const advice = ADVICE.has(key) ? ` ${ADVICE.get(key)}` : didYouMean(nearest(key, Object.keys(KEYWORDS)));
    return `has ${quote(key)}, for which no code can be generated.${advice || ' Remove it.'}`;
  }
  const { form, accepts, types } = KEYWORDS[key] as Keyword;
  const value = schema[key];
  if (key === 'type' && Array.isArray(value))
    return 'has a list of types. Give it one, and add "nullable: true" if it can be null.';
  if (key === 'required' && typeof value === 'boolean')
    return `has "required: ${value}". A value is required unless it has "optional: true".`;
  if (key === 'optional' && depth > 0)
    return 'has "optional" in a nested schema. List the properties that an object must have under "required".';
  if (!accepts(value)) return `has an invalid "${key}". It must be ${form}.`;
  const type = typeOf(schema);
  if (types && type && TYPES.includes(type) && !types.includes(type))
    return `has "${key}", which does not apply to the type ${type}.`;
  return undefined;
}

/** Checks the values that a schema holds, because generated code and example errors use them. */
function sampleProblem(at: Node, schema: Mapping): SchemaProblem {
  const fixed = ['const', 'enum'].find((key) => key in schema);
  if (fixed && (schema.type === 'array' || schema.type === 'object'))
    return { at: slot(at, fixed), rest: `has "${fixed}" on an ${schema.type}, for which no code can be generated.` };
  for (const key of ['enum', 'const', 'example', 'default']) {
    const values = key === 'enum' ? (schema.enum as unknown[]) : [schema[key]];
    if (key in schema && !values.every((value) => fitsType(value, schema)))
      return { at: slot(at, key), rest: `has a value under "${key}" that its own schema does not allow.` };
  }
  return undefined;
}
