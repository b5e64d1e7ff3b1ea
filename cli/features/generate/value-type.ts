// The type of a field or parameter, in a form that every generated language can express.
import { isMapping, type Mapping } from '../../../functions/document/node.ts';

export type Scalar = string | number | boolean;
export type ScalarKind = 'string' | 'integer' | 'number' | 'boolean';

export type ValueType =
  | { readonly kind: ScalarKind }
  /** Any JSON value, such as an element of an array without `items`. */
  | { readonly kind: 'any' }
  | { readonly kind: 'enum'; readonly base: ScalarKind; readonly values: readonly Scalar[] }
  /** `value` is any JSON value, and `base` is the type that it has. */
  | { readonly kind: 'const'; readonly base: ValueType; readonly value: unknown }
  | { readonly kind: 'array'; readonly items: ValueType }
  /** An object with known members. It may have others too. */
  | { readonly kind: 'object'; readonly properties: readonly PropertyModel[] }
  /** An object with any keys. */
  | { readonly kind: 'map'; readonly values: ValueType }
  /** `type` is never `nullable` or `any`. */
  | { readonly kind: 'nullable'; readonly type: ValueType };

export interface PropertyModel {
  readonly name: string;
  readonly type: ValueType;
  readonly isOptional: boolean;
  readonly description: string | undefined;
}

const ANY: ValueType = { kind: 'any' };
const SCALAR_KINDS: readonly unknown[] = ['string', 'integer', 'number', 'boolean'];
const isScalarKind = (type: unknown): type is ScalarKind => SCALAR_KINDS.includes(type);

export function propertyModel(name: string, schema: unknown, isOptional: boolean): PropertyModel {
  const description = isMapping(schema) && typeof schema.description === 'string' ? schema.description : undefined;
  return { name, type: valueTypeOf(schema), isOptional, description };
}

export function valueTypeOf(schema: unknown): ValueType {
  if (!isMapping(schema)) return ANY;
  const listed: unknown[] | undefined = Array.isArray(schema.enum) ? schema.enum : undefined;
  const declared = [schema.type ?? []].flat();
  const names = declared.filter((name) => name !== 'null');
  const name = names.length > 1 ? 'any' : names[0];
  if (schema.const !== undefined) {
    const base = name === undefined ? typeOfValues([schema.const]) : typeNamed(name, schema);
    return { kind: 'const', base, value: schema.const };
  }
  const values = [...new Set(listed)].filter((value) => value !== null);
  const base = name === undefined && listed ? typeOfValues(values) : typeNamed(name, schema);
  const type: ValueType =
    values.length > 0 && isScalarKind(base.kind) ? { kind: 'enum', base: base.kind, values: values as Scalar[] } : base;
  const isNullable = schema.nullable === true || declared.includes('null') || listed?.includes(null);
  return isNullable && type.kind !== 'any' ? { kind: 'nullable', type } : type;
}

function typeNamed(name: unknown, { items, properties, required, additionalProperties }: Mapping): ValueType {
  if (isScalarKind(name)) return { kind: name };
  if (name === 'array' || (name === undefined && items)) return { kind: 'array', items: valueTypeOf(items) };
  if (name !== 'object' && !(name === undefined && (properties || additionalProperties))) return ANY;
  const members = Object.entries(isMapping(properties) ? properties : {});
  if (members.length === 0) return { kind: 'map', values: valueTypeOf(additionalProperties) };
  const isRequired = (key: string) => Array.isArray(required) && required.includes(key);
  return { kind: 'object', properties: members.map(([key, schema]) => propertyModel(key, schema, !isRequired(key))) };
}

/** The scalar type that all of the values have, if there is one. */
function typeOfValues(values: readonly unknown[]): ValueType {
  const [kind, ...others] = new Set(values.map((value) => typeof value));
  if (others.length > 0 || !isScalarKind(kind)) return ANY;
  return { kind: values.every(Number.isInteger) ? 'integer' : kind };
}
