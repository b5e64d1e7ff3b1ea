import { member, textOf } from '../document/node.ts';

/** JSON types as bit sets, so that `&` intersects them. `number` includes the bit of `integer`. */
export const TYPES = { null: 1, boolean: 2, integer: 4, number: 12, string: 16, array: 32, object: 64 } as const;
export const ANY = 127;

export function typeOfValue(value: unknown): number {
  if (value === null) return TYPES.null;
  if (Number.isInteger(value)) return TYPES.integer;
  return Array.isArray(value) ? TYPES.array : TYPES[typeof value as keyof typeof TYPES];
}

export function isNullable(schema: unknown): boolean {
  return member(schema, 'nullable') === true || member(schema, 'x-nullable') === true;
}

/** Returns the types that a schema's `type` allows or, if it has none, the types of its `enum` or `const` values. */
export function declaredTypes(schema: unknown, values: readonly unknown[] | undefined): number {
  if (schema === false) return 0;
  const type = member(schema, 'type');
  let types = ANY;
  if (type !== undefined) {
    types = [type]
      .flat()
      .reduce<number>((all, name) => all | ((member(TYPES, textOf(name)) as number | undefined) ?? 0), 0);
  } else if (values) types = values.reduce<number>((all, value) => all | typeOfValue(value), 0);
  return isNullable(schema) ? types | TYPES.null : types;
}

/** Returns the type that a schema's keywords imply: an object for `properties`, and an array for `items`. */
export function impliedTypes(schema: unknown): number {
  if (member(schema, 'properties') !== undefined) return TYPES.object;
  return (member(schema, 'items') ?? member(schema, 'prefixItems')) !== undefined ? TYPES.array : ANY;
}
