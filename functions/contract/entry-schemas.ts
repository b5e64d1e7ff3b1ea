// Finds the schemas that stand for one error, and compares them with that error's registry entry.
import { keysOf, member, type Node } from '../document/node.ts';
import { EACH, fieldPath, fieldText, type PathStep } from '../error-paths.ts';
import type { CodeSource, EntryName } from '../registry/registry.ts';
import { remember } from '../remember.ts';
import { type Expectation, expectationsOf } from './entry-expectations.ts';
import { type EntryMismatch, ofField, ofText } from './entry-values.ts';
import { ignoresNull } from './examples.ts';
import {
  ANY_KEY,
  absentFields,
  type FieldMismatch,
  type FieldSchema,
  isListed,
  readFieldSchema,
  valueMismatches,
} from './field-schema.ts';
import { ANY, TYPES } from './json-types.ts';
import { type Choice, Shape } from './shape.ts';

type Path = readonly PathStep[];

/** Compares the schema of an error, or each alternative of it that allows only one code and reason, with its entry. */
export function schemaMismatches(item: Shape, source: CodeSource): EntryMismatch[] {
  const { body } = source.preset;
  if (body.code === undefined) return [];
  const expectations = expectationsOf(source);
  const { reasonList, areBesideReason, fieldsAt } = expectations;
  const toCode = fieldPath(body, body.code);
  const toReason = body.reason === undefined ? undefined : fieldPath(body, body.reason).slice(reasonList.length);
  const isListOfReasons = reasonList.length > 0;
  const found: EntryMismatch[] = [];
  for (const error of alternativesOf(item, toReason && !isListOfReasons ? [toCode, toReason] : [toCode])) {
    const owners = toReason && isListOfReasons ? alternativesOf(error.at(reasonList), [toReason]) : [error];
    for (const owner of owners) {
      const reason = toReason && fieldText(body, body.reason as string, soleValue(owner, toReason));
      const code = codeOf(error.at(toCode).values, reason, source);
      if (code === undefined) continue;
      // If the reason is left open, the schema stands for all the reasons of its code.
      if (reason === undefined && source.registry?.reasonsOf(code).length) continue;
      if (reason === undefined && owners.length > 1) continue;
      const expected = expectations.of(code, reason);
      const at = reason === undefined ? ownNodeOf(error, toCode) : ownNodeOf(owner, toReason as Path);
      if (!expected || !at) continue;
      const fields =
        areBesideReason && reason !== undefined
          ? holderMismatches(owner, fieldsAt.slice(reasonList.length), expected, at, source)
          : holderMismatches(error, fieldsAt, expected, at, source);
      found.push(
        ...fields.map((field) => ofField(field, expected, source)),
        ...textMismatches(error, expected, source),
      );
    }
  }
  return found;
}

/** Whether the schema of an error would agree with an entry, if it were narrowed to that entry's code and reason. */
export function agreesWithEntry(item: Shape, { code, reason }: EntryName, source: CodeSource): boolean {
  const expectations = expectationsOf(source);
  const expected = expectations.of(code, reason);
  const at = item.allParts[0]?.node;
  if (!expected || !at) return !expected;
  return (
    holderMismatches(item, expectations.fieldsAt, expected, at, source).length === 0 &&
    textMismatches(item, expected, source).length === 0
  );
}

/** Returns the only code that a schema allows or, if it allows only one reason, the only such code that has it. */
function codeOf(
  values: ReadonlySet<unknown> | undefined,
  reason: string | undefined,
  { preset: { body }, registry }: CodeSource,
): string | undefined {
  if (values?.size === 1) return fieldText(body, body.code as string, [...values][0]);
  const owners = reason === undefined ? [] : (registry?.owners.get(reason) ?? []);
  const possible = owners.filter((code) => !values || values.has(code) || values.has(Number(code)));
  return possible.length === 1 ? possible[0] : undefined;
}

function soleValue(shape: Shape, path: Path): unknown {
  const { values } = shape.at(path);
  return values?.size === 1 ? [...values][0] : undefined;
}

/** Returns the schema that names the error. A missing field belongs there, and not in a base that others share. */
function ownNodeOf({ allParts }: Shape, [first, ...rest]: Path): Node | undefined {
  const naming = allParts.find((part) => part.property(first as string)?.at(rest).values?.size === 1);
  return (naming ?? allParts[0])?.node;
}

/** Splits a schema along the unions that decide the values at these paths, such as the code and the reason. */
function alternativesOf(whole: Shape, paths: readonly Path[]): Shape[] {
  const alternatives: Shape[] = [];
  const seen = new Map<Shape, Set<string>>();
  const decides = ({ branches, condition }: Choice) =>
    !condition &&
    branches.some((branch) => paths.some((path) => branch.at(path).allParts.some(({ values }) => values)));
  const visit = (shape: Shape): void => {
    if (paths.some((path) => shape.at(path).values?.size === 0)) return;
    const choice = shape.choices.find(decides);
    if (!choice) {
      alternatives.push(withConditionsApplied(shape, paths));
      return;
    }
    const context = JSON.stringify(paths.map((path) => soleValue(shape, path)));
    const isOnlyChoice = shape.choices.length === 1 && shape.parts.length === 0;
    for (const branch of choice.branches) {
      // Nested unions can reach one branch in exponentially many ways.
      const contexts = remember(seen, branch, () => new Set());
      if (contexts.size < contexts.add(context).size) visit(isOnlyChoice ? branch : shape.taking(choice, branch));
    }
  };
  visit(whole);
  return alternatives;
}

/** Replaces each `if` that tests only the error's code or reason with the branch that applies. */
function withConditionsApplied(shape: Shape, paths: readonly Path[]): Shape {
  return shape.choices.reduce((result, choice) => {
    const { condition, branches } = choice;
    if (!condition) return result;
    const tested = paths.filter((path) => condition.at(path).values && soleValue(shape, path) !== undefined);
    const keys = new Set(condition.allParts.flatMap(({ properties }) => keysOf(properties)));
    if (tested.length === 0 || keys.size > tested.length) return result;
    const holds = tested.every((path) => condition.at(path).values?.has(soleValue(shape, path)));
    return result.taking(choice, branches[holds ? 0 : 1] as Shape);
  }, shape);
}

function textMismatches(error: Shape, expected: Expectation, { preset: { body } }: CodeSource): EntryMismatch[] {
  return expected.texts.flatMap((text) => {
    const { values, allParts } = error.at(fieldPath(body, text.field));
    const isAllowed = (value: unknown) => text.allowed.includes(value as string);
    // A list that has the entry's text among others may be that of a shared base.
    if (!values || [...values].some(isAllowed)) return [];
    const at = allParts.flatMap((part) => part.values ?? []).find(({ value }) => values.has(value));
    return at ? ofText(at, text, expected) : [];
  });
}

/** Compares the object at `path`, which holds the fields. `at` is the schema to report a missing field at. */
function holderMismatches(owner: Shape, path: Path, expected: Expectation, at: Node, source: CodeSource) {
  if (expected.fieldNames.size === 0) return [];
  const schema = readFieldSchema(expected.fields);
  const mayBeNull = ignoresNull(source.preset.body);
  const compare = (shape: Shape, [step, ...rest]: Path, isGuaranteed: boolean): FieldMismatch[] => {
    if (step === undefined) return propertyMismatches(shape, schema, [], at, { isGuaranteed, mayBeNull });
    if (step !== EACH) {
      if (!shape.declares(step)) return absentFields(at, schema);
      return compare(shape.property(step), rest, isGuaranteed && shape.requires(step));
    }
    // A list may have several kinds of element, and only one of them needs to hold the fields.
    const items = shape.items();
    const kinds = items.choices.flatMap((choice) => choice.branches.map((branch) => items.taking(choice, branch)));
    return [items, ...kinds]
      .map((kind) => compare(kind, rest, isGuaranteed))
      .reduce((fewest, found) => (found.length < fewest.length ? found : fewest));
  };
  return compare(owner, path, true);
}

function propertyMismatches(
  owner: Shape,
  { properties, required }: FieldSchema,
  steps: Path,
  at: Node,
  { isGuaranteed = true, mayBeNull = false } = {},
): FieldMismatch[] {
  return [...properties].flatMap(([name, wanted]): FieldMismatch[] => {
    const field = { at, steps: [...steps, name], wanted };
    const property = owner.property(name);
    const isRequired = required.includes(name);
    if (!owner.declares(name)) {
      if (isRequired) return [{ ...field, kind: 'absent' }];
      // Only some branches of a union declare it.
      const declared = owner.allParts.flatMap((part) => part.property(name) ?? []);
      return declared.flatMap((one) => typeMismatches(one, wanted, field.steps, at, mayBeNull));
    }
    const found = typeMismatches(property, wanted, field.steps, at, mayBeNull && !isRequired);
    if (!isRequired) return found;
    if (!isGuaranteed || !owner.requires(name)) return [{ ...field, kind: 'optional' }, ...found];
    const unsent = property.allParts.find(({ node }) => member(node.value, 'writeOnly') === true);
    return unsent ? [{ ...field, at: unsent.node, kind: 'write-only' }, ...found] : found;
  });
}

function typeMismatches(
  shape: Shape,
  wanted: FieldSchema,
  steps: Path,
  outer: Node,
  mayBeNull = false,
): FieldMismatch[] {
  if (shape.isPartlyHidden || wanted.types === ANY) return [];
  const at = shape.allParts[0]?.node ?? outer;
  if (!shape.is(wanted.types | (mayBeNull ? TYPES.null : 0))) return [{ at, steps, kind: 'type', wanted }];
  const values = shape.allParts.flatMap((part) => part.values ?? []);
  const unlisted = values.find(({ value }) => shape.values?.has(value) && !isListed(value, wanted));
  if (unlisted) return [{ at: unlisted, steps, kind: 'value', wanted }];
  const { items, additional } = wanted;
  const object = withoutNull(shape);
  const maps = object.allParts.filter(({ node }) => member(node.value, 'additionalProperties') !== false);
  return [
    ...(object.types & TYPES.object ? propertyMismatches(object, wanted, steps, at) : []),
    ...(items && object.types & TYPES.array ? typeMismatches(object.items(), items, [...steps, EACH], at) : []),
    ...maps.flatMap((part) => {
      const mapped = additional && part.below('additionalProperties');
      return mapped ? typeMismatches(mapped, additional, [...steps, ANY_KEY], at) : [];
    }),
    ...shape.allParts
      .flatMap(({ examples }) => examples.filter(({ value }) => value !== null))
      .flatMap((example) => valueMismatches(example, wanted, steps)),
  ];
}

/** Drops the branches that only allow null, as in `anyOf: [{ $ref: … }, { type: "null" }]`. */
function withoutNull(shape: Shape): Shape {
  if (shape.types === TYPES.null || !(shape.types & TYPES.null)) return shape;
  const choices = shape.choices.map((choice) => ({
    ...choice,
    branches: choice.branches.filter(({ types }) => types !== TYPES.null),
  }));
  return new Shape(
    shape.parts,
    choices.filter(({ branches }) => branches.length > 0),
    shape.hidden,
  );
}
