// The forgiving parser reads every scalar as a string. A field's schema is valid only with its numbers and booleans.
import { tryParseJson } from '../../../../functions/document/json.ts';
import { isMapping, keysOf, type Mapping, member, type Node } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';

const NOT_TEXT = /^(?:optional|nullable|deprecated|uniqueItems|additionalProperties|multipleOf|(?:min|max)\w+)$/;

/** Restores, in place, the numbers and booleans in the schemas of a registry's parameters and fields. */
export function restoreSchemaScalars(registry: Node, references: References): void {
  const entriesAt = (holder: Node, key: string) => {
    const entries = references.get(holder, key);
    return keysOf(entries).flatMap((name) => references.get(entries, name) ?? []);
  };
  const codes = entriesAt(references.follow(registry), 'codes');
  const entries = [...codes, ...codes.flatMap((code) => entriesAt(code, 'reasons'))];
  // A set, because a YAML alias can repeat a schema, even inside itself.
  const schemas = new Set(
    entries.flatMap(({ value }) => [...valuesOf(member(value, 'params')), ...valuesOf(member(value, 'fields'))]),
  );
  for (const schema of schemas) {
    if (!isMapping(schema)) continue;
    for (const key of Object.keys(schema)) if (NOT_TEXT.test(key)) schema[key] = scalarOf(schema[key]);
    for (const key of ['example', 'default', 'const']) if (key in schema) schema[key] = typed(schema[key], schema);
    if (Array.isArray(schema.enum)) schema.enum = schema.enum.map((value) => typed(value, schema));
    for (const nested of [schema.items, schema.additionalProperties, ...valuesOf(schema.properties)])
      schemas.add(nested);
  }
}

const valuesOf = (mapping: unknown) => (isMapping(mapping) ? Object.values(mapping) : []);

function scalarOf(value: unknown): unknown {
  const parsed = typeof value === 'string' ? tryParseJson(value) : undefined;
  return parsed === null || typeof parsed === 'number' || typeof parsed === 'boolean' ? parsed : value;
}

/** Returns a value with the types that its schema gives to its scalars. No valid schema is as deep as the limit. */
function typed(value: unknown, schema: unknown, depth = 0): unknown {
  if (schema === undefined || depth > 12) return value;
  if (Array.isArray(value)) return value.map((item) => typed(item, member(schema, 'items'), depth + 1));
  if (isMapping(value)) {
    const schemaOf = (name: string) =>
      member(member(schema, 'properties'), name) ?? member(schema, 'additionalProperties');
    const members = Object.entries(value).map(([name, own]) => [name, typed(own, schemaOf(name), depth + 1)]);
    return Object.fromEntries(members) as Mapping;
  }
  const isNull = value === 'null' && scalarOf(member(schema, 'nullable')) === true;
  return (member(schema, 'type') ?? schema) === 'string' && !isNull ? value : scalarOf(value);
}
