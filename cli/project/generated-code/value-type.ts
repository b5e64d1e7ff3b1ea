// The type of a field or parameter, in a form that every generated language can express.
import { isMapping, type Mapping } from '../../../functions/document/node.ts';
import type { Registry } from '../../../functions/registry/registry.ts';

export type Scalar = string | number | boolean;
export type ScalarKind = 'string' | 'integer' | 'number' | 'boolean';

export type ValueType =
  | { readonly kind: ScalarKind }
  /** Any JSON value, such as a member of an object whose schema describes none. */
  | { readonly kind: 'any' }
  | { readonly kind: 'enum'; readonly base: ScalarKind; readonly values: readonly Scalar[] }
  /** `base` is the type of `value`. */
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

/** A field or a parameter. The generator fills in one whose type is `const`. */
export interface ValueModel extends PropertyModel {
  /** True if it is sent in the error. A parameter only fills the message. */
  readonly isField: boolean;
  readonly schema: Mapping;
}

const ANY: ValueType = { kind: 'any' };
const SCALAR_KINDS: readonly unknown[] = ['string', 'integer', 'number', 'boolean'];
const isScalarKind = (type: unknown): type is ScalarKind => SCALAR_KINDS.includes(type);

export function valueModelsOf(registry: Registry, code: string, reason?: string): ValueModel[] {
  return registry
    .valuesOf(code, reason)
    .map(({ name, schema, isOptional, isField }) => ({ ...propertyModel(name, schema, isOptional), isField, schema }));
}

function propertyModel(name: string, schema: unknown, isOptional: boolean): PropertyModel {
  const description = isMapping(schema) && typeof schema.description === 'string' ? schema.description : undefined;
  return { name, type: valueTypeOf(schema), isOptional, description };
}

/** Takes a schema that `schemaOf` returned, which has one `type` at every level. */
export function valueTypeOf(schema: unknown): ValueType {
  if (!isMapping(schema)) return ANY;
  const base = plainTypeOf(schema);
  if ('const' in schema) return { kind: 'const', base, value: schema.const };
  const values = [...new Set(schema.enum as (Scalar | null)[] | undefined)].filter((value) => value !== null);
  const type: ValueType =
    values.length > 0 && isScalarKind(base.kind) ? { kind: 'enum', base: base.kind, values } : base;
  return schema.nullable === true ? { kind: 'nullable', type } : type;
}

function plainTypeOf({ type, items, properties, required, additionalProperties }: Mapping): ValueType {
  if (isScalarKind(type)) return { kind: type };
  if (type === 'array') return { kind: 'array', items: valueTypeOf(items) };
  const members = Object.entries(isMapping(properties) ? properties : {});
  if (members.length === 0) return { kind: 'map', values: valueTypeOf(additionalProperties) };
  const isRequired = (key: string) => Array.isArray(required) && required.includes(key);
  return { kind: 'object', properties: members.map(([key, schema]) => propertyModel(key, schema, !isRequired(key))) };
}
