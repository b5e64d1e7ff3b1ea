// A parameter's or field's schema in the form that pages show: a type in words, other keywords, and nested properties.
import { isMapping, isText, type Mapping } from '../document/node.ts';
import type { ValueDefinitions } from './value-schema.ts';
import { type EntryValue, valuesIn } from './values.ts';

export interface ValueOutline {
  readonly name: string;
  /** Such as `integer` or `array of object`. It is `any` if the schema does not name exactly one type. */
  readonly type: string;
  readonly isOptional: boolean;
  readonly description: string | undefined;
  /** The keywords that the other members do not express. */
  readonly keywords: Mapping;
  /** The properties of the object, or of the objects in the array. */
  readonly properties: readonly ValueOutline[];
}

const ANY = 'any';
const ARRAY_OF = 'array of ';
const TYPES = ['string', 'integer', 'number', 'boolean', 'array', 'object'];

/** The source of a regular expression that matches an outline's `type`. */
export const TYPE_IN_WORDS = `(?:${ARRAY_OF})*(?:${[...TYPES, ANY].join('|')})`;

/** Returns the outline of a value. `schemaFrom` turns it back into the same schema. */
function outlineOf({ name, schema, isOptional }: Omit<EntryValue, 'isField'>): ValueOutline {
  const { description, ...others } = schema;
  return isText(description)
    ? { name, isOptional, description, ...split(others) }
    : { name, isOptional, description: undefined, ...split(schema) };
}

export function outlinesOf(definitions: ValueDefinitions): ValueOutline[] {
  return valuesIn({ fields: definitions }).map(outlineOf);
}

type Parts = Pick<ValueOutline, 'type' | 'keywords' | 'properties'>;

function split(schema: Mapping): Parts {
  const { type, ...keywords } = schema;
  if (typeof type !== 'string' || !TYPES.includes(type)) return { type: ANY, keywords: schema, properties: [] };
  const { items, ...besideItems } = keywords;
  const item = type === 'array' && isMapping(items) ? split(items) : undefined;
  if (item && item.type !== ANY) {
    const rest = Object.keys(item.keywords).length > 0 && { items: item.keywords };
    return { ...item, type: ARRAY_OF + item.type, keywords: { ...besideItems, ...rest } };
  }
  const { properties: written, required, ...besideProperties } = keywords;
  const members = type === 'object' && isMapping(written) ? Object.entries(written) : [];
  if (members.length === 0 || !members.every(([, own]) => isMapping(own))) return { type, keywords, properties: [] };
  const properties = members.map(([name, own]) =>
    outlineOf({ name, schema: own as Mapping, isOptional: !(Array.isArray(required) && required.includes(name)) }),
  );
  const isImplied = JSON.stringify(required) === JSON.stringify(requiredAmong(properties));
  return { type, properties, keywords: { ...besideProperties, ...(!isImplied && { required }) } };
}

function requiredAmong(properties: readonly ValueOutline[]): string[] | undefined {
  const names = properties.filter(({ isOptional }) => !isOptional).map(({ name }) => name);
  return names.length > 0 ? names : undefined;
}

export function schemaFrom({ description, ...parts }: ValueOutline): Mapping {
  return { ...joined(parts), ...(description !== undefined && { description }) };
}

function joined({ type, keywords, properties }: Parts): Mapping {
  if (type.startsWith(ARRAY_OF)) {
    const { items, ...others } = keywords;
    const item = { type: type.slice(ARRAY_OF.length), keywords: isMapping(items) ? items : {}, properties };
    return { type: 'array', items: joined(item), ...others };
  }
  const required = requiredAmong(properties);
  return {
    ...(type !== ANY && { type }),
    ...(required && { required }),
    ...(properties.length > 0 && {
      properties: Object.fromEntries(properties.map((one) => [one.name, schemaFrom(one)])),
    }),
    ...keywords,
  };
}

/** Returns what follows a value's name in brackets, such as `array of string, optional`. */
export function typeLabelOf({ type, isOptional }: ValueOutline): string {
  return isOptional ? `${type}, optional` : type;
}

/** Returns the values in force as an entry would write them, for showing a reason with those of its code. */
export function definitionsOf(values: readonly EntryValue[]): Record<'params' | 'fields', ValueDefinitions> {
  const written = (areFields: boolean) =>
    Object.fromEntries(
      values
        .filter(({ isField }) => isField === areFields)
        .map(({ name, schema, isOptional }) => [name, { ...schema, optional: isOptional }]),
    );
  return { params: written(false), fields: written(true) };
}
