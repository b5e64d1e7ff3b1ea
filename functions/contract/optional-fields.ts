import { member, type Node } from '../document/node.ts';
import type { FieldType } from '../preset.ts';
import { ANY, declaredTypes, impliedTypes, TYPES } from './json-types.ts';
import type { Keywords, Shape } from './shape.ts';

/**
 * Returns the schemas that give an optional field a type other than `wanted`. The field may have no type, or be
 * nullable, which is how FastAPI and ASP.NET describe one that can be left out.
 */
export function mistypedSchemas(field: Shape, wanted: FieldType): Node[] {
  // RFC 9457 calls `status` a number, and so does a schema that is generated from a TypeScript type.
  const isNumeric = wanted === 'integer' || wanted === 'number';
  const allowed = TYPES.null | (isNumeric ? TYPES.number : TYPES[wanted]);
  if (field.is(allowed)) return [];
  const tolerated = isNumeric && isAlsoReadFromString(field) ? allowed | TYPES.string : allowed;
  return field.allParts.filter((part) => (typesNamedBy(part) & ~tolerated) !== 0).map(({ node }) => node);
}

/**
 * ASP.NET 10 describes every integer as "an integer, or a string with a pattern of digits", because it can read both.
 * It writes an integer.
 */
function isAlsoReadFromString({ allParts }: Shape): boolean {
  return (
    allParts.some(({ node }) => member(node.value, 'pattern') !== undefined) &&
    allParts.some((part) => (typesNamedBy(part) & TYPES.integer) !== 0)
  );
}

/** Returns the types that one Schema Object names or implies, or 0 if it says nothing about the type. */
function typesNamedBy({ node, values }: Keywords): number {
  const declared = declaredTypes(
    node.value,
    values?.map(({ value }) => value),
  );
  const types = declared === ANY ? impliedTypes(node.value) : declared;
  return types === ANY ? 0 : types;
}
