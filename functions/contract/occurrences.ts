// What a contract shows of each error that the registry lacks, as plain data for `registry add`.

import { isMapping, isText, type Mapping, member, type Node, textOf } from '../document/node.ts';
import { EACH, fieldPath, fieldsPath, nameField, nodesAt, valuesOfField } from '../error-paths.ts';
import type { BodyStandard } from '../preset.ts';
import type { Occurrence, ShownField } from '../registry/occurrence.ts';
import { fitsType } from '../registry/value-schema.ts';
import { remember } from '../remember.ts';
import { declaredValuesOf } from './declared-errors.ts';
import { TYPES } from './json-types.ts';
import type { Contract } from './model.ts';
import { fieldOfPart, type Keywords, type Shape } from './shape.ts';

/** Nested unions multiply, so we stop after this many combinations of the branches of one schema. */
const MAX_VARIANTS = 5000;
/** Below this depth, which a recursive schema would reach, an object's members are left open. */
const MAX_DEPTH = 3;
const TYPE_NAMES = ['boolean', 'integer', 'number', 'string', 'array', 'object'] as const;

/** Returns the examples of the errors with these names, and the schemas that stand for one of them. */
export function occurrencesOf(contract: Contract, names: readonly string[]): Occurrence[] {
  const { body } = contract.preset;
  if (names.length === 0) return [];
  const wanted = new Set(names);
  const examples = new Map<unknown, Occurrence>();
  for (const [{ text, error }] of declaredValuesOf(contract, nameField(body)))
    if (error && wanted.has(text) && isMapping(error.value))
      remember(examples, error.value, () => ofExample(error, text, body));
  return [...examples.values(), ...ofSchemas(contract).filter(({ name }) => wanted.has(name))];
}

function ofExample(error: Node, name: string, body: BodyStandard): Occurrence {
  const textsAt = (field: string | undefined) => valuesOfField(error, body, field).map(({ text }) => text);
  // In a list such as Google's `details`, the fields may be in any of the elements.
  const holders = nodesAt(error, fieldsPath(body)).flatMap(({ value }) => (isMapping(value) ? [value] : []));
  return {
    name,
    code: textsAt(body.code)[0],
    titles: textsAt(body.message),
    details: textsAt(body.detail),
    links: textsAt(body.docs),
    values: Object.fromEntries(holders.flatMap(Object.entries)),
  };
}

function ofSchemas({ errorResponses, preset: { body } }: Contract): Occurrence[] {
  const items = new Set(errorResponses.flatMap(({ bodies }) => bodies.flatMap(({ schema }) => schema?.item ?? [])));
  const variants = [...items].flatMap(variantsOf).map((shape) => ({
    shape,
    name: soleValue(shape, body, nameField(body)),
    holder: shape.at(fieldsPath(body)),
  }));
  // A part that several errors share is their base, so its properties belong to no single entry.
  const users = new Map<Keywords, Set<string | undefined>>();
  for (const { name, shape, holder } of variants)
    for (const part of [...shape.parts, ...holder.parts]) remember(users, part, () => new Set()).add(name);
  return variants.flatMap(({ shape, name, holder }) => {
    if (name === undefined) return [];
    const ownParts = shape.parts.filter((part) => users.get(part)?.size === 1);
    const textsAt = (field: string | undefined) => {
      if (field === undefined) return [];
      const path = fieldPath(body, field);
      return [...(shape.at(path).values ?? ownParts.flatMap((part) => examplesOf(fieldOfPart(part, path))))];
    };
    const fields = propertyNames(holder).map((key): [string, ShownField] => {
      const property = holder.property(key);
      const isOwn = holder.parts.every((part) => !part.property(key) || users.get(part)?.size === 1);
      const isRequired = holder.requires(key) && isReached(shape, body);
      return [key, { schema: plainSchemaOf(property, 0), isRequired, isOwn, examples: examplesOf(property) }];
    });
    return {
      name,
      code: soleValue(shape, body, body.code),
      titles: textsAt(body.message).filter(isText),
      details: textsAt(body.detail).filter(isText),
      links: textsAt(body.docs).filter(isText),
      fields: new Map(fields),
    };
  });
}

/** Whether the schema requires every object on the way from an error to its fields. */
function isReached(error: Shape, body: BodyStandard): boolean {
  const steps = fieldsPath(body);
  return steps.every((step, index) => step === EACH || error.at(steps.slice(0, index)).requires(step));
}

/** Returns the schema once for each combination of the branches of its unions. */
function variantsOf(item: Shape): Shape[] {
  const shapes = [item];
  const variants: Shape[] = [];
  for (const shape of shapes) {
    const union = shape.choices.find(({ condition }) => !condition);
    if (!union) variants.push(shape);
    else if (shapes.length < MAX_VARIANTS) shapes.push(...union.branches.map((branch) => shape.taking(union, branch)));
  }
  return variants.filter(({ hidden }) => !hidden);
}

function soleValue(error: Shape, body: BodyStandard, field: string | undefined): string | undefined {
  const values = field === undefined ? undefined : error.at(fieldPath(body, field)).values;
  return values?.size === 1 ? textOf([...values][0]) : undefined;
}

function examplesOf(shape: Shape | undefined): unknown[] {
  return shape?.allParts.flatMap(({ examples }) => examples.map(({ value }) => value)) ?? [];
}

function propertyNames({ parts }: Shape): string[] {
  return [
    ...new Set(parts.flatMap(({ properties }) => (isMapping(properties?.value) ? Object.keys(properties.value) : []))),
  ];
}

/**
 * Writes a schema without references or composition. Returns undefined if its values have no single type, or if one of
 * its own examples contradicts it.
 */
function plainSchemaOf(shape: Shape, depth: number): Mapping | undefined {
  const schema = typeSchemaOf(shape, depth);
  return schema && examplesOf(shape).every((value) => value === null || fitsType(value, schema)) ? schema : undefined;
}

function typeSchemaOf(shape: Shape, depth: number): Mapping | undefined {
  const type = TYPE_NAMES.find((name) => TYPES[name] === (shape.types & ~TYPES.null));
  const isWriteOnly = shape.parts.some(({ node }) => member(node.value, 'writeOnly') === true);
  if (type === undefined || shape.isPartlyHidden || isWriteOnly) return undefined;
  const isNullable = (shape.types & TYPES.null) !== 0;
  const schema = { type, ...(isNullable && { nullable: true }) };
  if (type === 'array') {
    const items = depth > MAX_DEPTH ? undefined : plainSchemaOf(shape.items(), depth + 1);
    return items && { ...schema, items };
  }
  const values = [...(shape.values ?? [])];
  const isTextEnum = type === 'string' && !isNullable && values.length > 0 && values.every(isText);
  if (type !== 'object') return isTextEnum ? { ...schema, enum: values } : schema;
  const properties = (depth < MAX_DEPTH ? propertyNames(shape) : [])
    .map((name) => [name, plainSchemaOf(shape.property(name), depth + 1)] as const)
    .filter(([, member]) => member);
  const required = properties.map(([name]) => name).filter((name) => shape.requires(name));
  return {
    ...schema,
    ...(required.length > 0 && { required }),
    ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
  };
}
