// The schemas of errors, in the part of JSON Schema that means the same in OpenAPI 3.0 and 3.1.
import { isMapping, type Mapping } from '../../../functions/document/node.ts';
import {
  EACH,
  entryFieldPath,
  fieldPath,
  fieldValue,
  type PathStep,
  parsePath,
  typeOfField,
} from '../../../functions/error-paths.ts';
import type { BodyStandard, FieldType } from '../../../functions/preset.ts';
import type { EntryName, Registry } from '../../../functions/registry/registry.ts';
import { groupBy } from '../../../functions/remember.ts';

/** A value in an error. */
export interface Member {
  readonly path: readonly PathStep[];
  readonly schema: Mapping;
  readonly isRequired: boolean;
}

/** Returns the members of an error. One may appear twice, and its later schema is then the more exact one. */
export function membersOf(
  registry: Registry,
  body: BodyStandard,
  { code, reason }: EntryName,
  status: string | undefined,
): Member[] {
  const role = (field: string | undefined, isRequired: boolean, text?: string): Member[] => {
    if (field === undefined) return [];
    const type = typeOfField(body, field);
    const schema = text === undefined ? { type } : oneValue(fieldValue(body, field, text), type);
    return [{ path: fieldPath(body, field), schema, isRequired }];
  };
  const identity = [...role(body.code, true, code), ...(reason === undefined ? [] : role(body.reason, true, reason))];
  const statusRole = role(body.status, false, status);
  return [
    // These come first for the reader, and again below to replace the plain types that the preset gives them.
    ...identity,
    ...role(body.message, true),
    ...statusRole,
    ...role(body.detail, false),
    ...role(body.docs, false),
    ...typedMembers(body.optionalFields, false),
    ...typedMembers(body.fields, true),
    ...statusMembers(body, status),
    ...Object.entries(body.constants ?? {}).map(([path, value]) => ({
      path: parsePath(path) ?? [path],
      schema: oneValue(value),
      isRequired: false,
    })),
    ...identity,
    ...statusRole,
    ...registry
      .valuesOf(code, reason)
      .filter(({ isField }) => isField)
      .map(({ name, schema, isOptional }) => ({
        path: entryFieldPath(body, name),
        schema: portable(schema),
        isRequired: !isOptional,
      })),
  ];
}

/** Returns the members that the preset requires only under this status. */
export function statusMembers(body: BodyStandard, status: string | undefined): Member[] {
  return typedMembers(body.statusFields?.[status ?? ''], true);
}

function typedMembers(types: Readonly<Record<string, FieldType>> | undefined, isRequired: boolean): Member[] {
  return Object.entries(types ?? {}).map(([name, type]) => ({ path: [name], schema: portable({ type }), isRequired }));
}

function oneValue(value: unknown, declared?: FieldType): Mapping {
  if (value === null) return { enum: [null] };
  const own = Array.isArray(value) ? 'array' : Number.isInteger(value) ? 'integer' : typeof value;
  return portable({ type: typeof value === 'number' ? (declared ?? own) : own, enum: [value] });
}

/** Returns the schema of a value that has these members. What holds a required member is required too. */
export function schemaWith(members: readonly Member[], depth = 0): Mapping {
  const inner = members.filter(({ path }) => path.length > depth);
  if (inner.length === 0) return members.at(-1)?.schema ?? {};
  const isNeeded = (some: readonly Member[]) => some.some(({ isRequired }) => isRequired);
  if (inner[0]?.path[depth] === EACH)
    return { type: 'array', ...(isNeeded(inner) && { minItems: 1 }), items: schemaWith(inner, depth + 1) };
  const groups = [...groupBy(inner, ({ path }) => String(path[depth]))];
  const required = groups.filter(([, group]) => isNeeded(group)).map(([name]) => name);
  return {
    type: 'object',
    ...(required.length > 0 && { required }),
    properties: Object.fromEntries(groups.map(([name, group]) => [name, schemaWith(group, depth + 1)])),
  };
}

/** Returns the schema of a value that has `schema` at a path. */
export function schemaAround(path: readonly PathStep[], schema: Mapping): Mapping {
  return schemaWith([{ path, schema, isRequired: true }]);
}

/**
 * Rewrites a field's schema so that both versions read it alike. OpenAPI 3.0 has no `const` and no type `null`, and 3.1
 * has no `nullable`, but both have `enum`.
 */
function portable({ nullable, const: constant, ...rest }: Mapping): Mapping {
  const schema = { ...rest };
  if (constant !== undefined) schema.enum = [constant];
  if (schema.type === 'array') schema.items ??= {};
  if (Array.isArray(schema.required) && schema.required.length === 0) delete schema.required;
  for (const key of ['items', 'additionalProperties']) {
    const inner = schema[key];
    if (isMapping(inner)) schema[key] = portable(inner);
  }
  if (isMapping(schema.properties)) {
    const properties = Object.entries(schema.properties);
    schema.properties = Object.fromEntries(properties.map(([name, one]) => [name, portable(one as Mapping)]));
  }
  if (nullable !== true) return schema;

  const isAnnotation = (key: string) => /^(?:title|description|deprecated|example|default|x-.*)$/.test(key);
  const entries = Object.entries(schema);
  const annotations = Object.fromEntries(entries.filter(([key]) => isAnnotation(key)));
  const notNull = Object.fromEntries(entries.filter(([key]) => !isAnnotation(key)));
  const values = (notNull.enum as unknown[] | undefined)?.filter((value) => value !== null);
  const branches = values?.length === 0 ? [] : [{ ...notNull, ...(values && { enum: values }) }];
  return { ...annotations, anyOf: [...branches, { enum: [null] }] };
}
