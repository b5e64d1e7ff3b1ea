// Compares values with the JSON Schema that a registry entry gives to its fields.
import { child, elements, isMapping, keysOf, member, type Node } from '../document/node.ts';
import { EACH, type PathStep } from '../error-paths.ts';
import { remember } from '../remember.ts';
import { series, shorten } from '../text/wording.ts';
import { propertiesOf, requiredOf } from './entry-expectations.ts';
import { withArticle } from './envelope.ts';
import { ANY, declaredTypes, impliedTypes, TYPES, typeOfValue } from './json-types.ts';

/** The keywords of a field's schema that we compare. Limits such as `minimum` and `pattern` are not among them. */
export interface FieldSchema {
  /** A bit set of `TYPES`. */
  readonly types: number;
  /** The values of its `enum` or `const`. */
  readonly values: readonly unknown[] | undefined;
  readonly properties: ReadonlyMap<string, FieldSchema>;
  readonly required: readonly string[];
  readonly items: FieldSchema | undefined;
  readonly additional: FieldSchema | undefined;
}

/** A field that is missing or has the wrong type. Its steps come from the registry alone, so they are safe to print. */
export interface FieldMismatch {
  readonly at: Node;
  readonly steps: readonly PathStep[];
  readonly kind: 'absent' | 'optional' | 'write-only' | 'type' | 'value';
  readonly wanted: FieldSchema | undefined;
}

/** The step to any value of a map. It stands in for the key, which may be an id or a secret. */
export const ANY_KEY = '*';

const known = new WeakMap<object, FieldSchema>();

export function readFieldSchema(schema: object): FieldSchema {
  return remember(known, schema, () => {
    const constant = member(schema, 'const');
    const listed = constant === undefined ? member(schema, 'enum') : [constant];
    const values = Array.isArray(listed) ? listed : undefined;
    const declared = declaredTypes(schema, values);
    const below = (inner: unknown) => (isMapping(inner) ? readFieldSchema(inner) : undefined);
    return {
      types: declared === ANY ? impliedTypes(schema) : declared,
      values,
      properties: new Map(propertiesOf(schema).map(([name, inner]) => [name, below(inner) ?? readFieldSchema({})])),
      required: requiredOf(schema),
      items: below(member(schema, 'items')),
      additional: below(member(schema, 'additionalProperties')),
    };
  });
}

/** Whether a value passes the schema's `enum` or `const`. A nullable schema need not list null. */
export function isListed(value: unknown, { values }: FieldSchema): boolean {
  return !values || value === null || values.some((listed) => isEqual(listed, value));
}

function isEqual(left: unknown, right: unknown): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return left === right;
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length && keys.every((key) => isEqual(member(left, key), member(right, key)))
  );
}

function kindOfMismatch(value: unknown, schema: FieldSchema): 'type' | 'value' | undefined {
  if ((typeOfValue(value) & ~schema.types) !== 0) return 'type';
  return isListed(value, schema) ? undefined : 'value';
}

/** A quick test that allocates little, because nearly every recorded error passes it. */
export function fits(value: unknown, schema: FieldSchema): boolean {
  if (kindOfMismatch(value, schema)) return false;
  const { items, properties, required, additional } = schema;
  if (Array.isArray(value)) return !items || value.every((item) => fits(item, items));
  if (!isMapping(value)) return true;
  for (const name of required) if (!Object.hasOwn(value, name)) return false;
  for (const key in value) {
    const inner = properties.get(key) ?? additional;
    if (inner && !fits(value[key], inner)) return false;
  }
  return true;
}

export function valueMismatches(at: Node, schema: FieldSchema, steps: readonly PathStep[] = []): FieldMismatch[] {
  if (fits(at.value, schema)) return [];
  const kind = kindOfMismatch(at.value, schema);
  if (kind) return [{ at, steps, kind, wanted: schema }];
  const { items, properties, additional } = schema;
  if (Array.isArray(at.value))
    return items ? elements(at).flatMap((item) => valueMismatches(item, items, [...steps, EACH])) : [];
  return [
    ...absentFields(at, schema, steps, (name) => member(at.value, name) === undefined),
    ...keysOf(at).flatMap((key) => {
      const [inner, node] = [properties.get(key) ?? additional, child(at, key)];
      return inner && node ? valueMismatches(node, inner, [...steps, properties.has(key) ? key : ANY_KEY]) : [];
    }),
  ];
}

export function absentFields(
  at: Node,
  { required, properties }: FieldSchema,
  steps: readonly PathStep[] = [],
  isAbsent: (name: string) => boolean = () => true,
): FieldMismatch[] {
  return required
    .filter(isAbsent)
    .map((name) => ({ at, steps: [...steps, name], kind: 'absent', wanted: properties.get(name) }));
}

/** Says what a schema allows, such as `an integer or null` or `"EUR" or "USD"`. */
export function describeField(schema: FieldSchema | undefined): string {
  if (schema?.values)
    return series(
      schema.values.map((value) => shorten(JSON.stringify(value))),
      'or',
    );
  if (!schema || schema.types === ANY) return 'any value';
  const has = (types: number) => (schema.types & types) === types;
  const names = Object.entries(TYPES)
    .filter(([name, types]) => name !== 'null' && has(types) && !(name === 'integer' && has(TYPES.number)))
    .map(([name]) => withArticle(name));
  return series([...names, ...(has(TYPES.null) ? ['null'] : [])], 'or');
}
