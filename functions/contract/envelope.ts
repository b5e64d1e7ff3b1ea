// Checks an error schema against the envelope, the outer structure that a preset requires of an error body, such as
// `{errors: [{code, reason, message}]}`.
import { child, member, type Node, slot } from '../document/node.ts';
import { describesBody, EACH, errorPath, fieldPath, formatPath } from '../error-paths.ts';
import type { BodyStandard, FieldType } from '../preset.ts';
import { ANY, declaredTypes, isNullable, TYPES } from './json-types.ts';
import type { Body, ErrorSchema, SchemaMismatch } from './model.ts';
import type { Keywords, Shape } from './shape.ts';

/** Finds the schema of a single error in a body's schema, and records where the body departs from the envelope. */
export function readErrorSchema(root: Shape, written: Node, body: BodyStandard): ErrorSchema {
  const steps = errorPath(body);
  const containers = steps.map((_, depth) => root.at(steps.slice(0, depth)));
  const item = root.at(steps);
  if (!describesBody(body)) return { root, containers, item, envelopeMismatches: [] };

  // A standard that requires no field of an error does not require the error either, but only that it is declared.
  const isLenient = Object.keys(body.fields).length === 0;
  const typeAt = (depth: number) => (steps[depth] === EACH ? 'array' : 'object');
  const asElement = (element: Shape, list: Shape, depth: number) => {
    const types = TYPES[typeAt(depth + 1)];
    if (element.is(types)) return undefined;
    const holder = schemaToChange(
      list,
      (shape) => shape.items().is(types),
      () => true,
    );
    return typeMismatch(element, `${steps[depth - 1] || ''}[]`, typeAt(depth + 1), holder ?? written);
  };
  const unlessTolerated = (mismatch: SchemaMismatch | undefined) =>
    isLenient && (mismatch?.kind === 'optional' || mismatch?.kind === 'nullable') ? undefined : mismatch;
  const below = (shape: Shape, depth: number): SchemaMismatch | undefined => {
    const step = steps[depth];
    if (step === undefined) return undefined;
    const inner = shape.at([step]);
    const own = step === EACH ? asElement(inner, shape, depth) : fieldMismatch(shape, step, typeAt(depth + 1), written);
    return unlessTolerated(own) ?? below(inner, depth + 1);
  };
  const mismatches = inEachBranch(
    root,
    (shape) => unlessTolerated(typeMismatch(shape, '', typeAt(0), written)) ?? below(shape, 0),
  );
  const list = containers.at(-1);
  const ofItems =
    list && steps.at(-1) === EACH && mismatches[0]?.name.endsWith('[]')
      ? inEachBranch(item, (shape) => asElement(shape, list, steps.length - 1))
      : [];
  return { root, containers, item, envelopeMismatches: [...mismatches, ...ofItems] };
}

/** Returns the ways in which `owner` or its branches fail to guarantee a required property of the `wanted` type. */
export function fieldMismatches(owner: Shape, name: string, wanted: FieldType, fallback: Node): SchemaMismatch[] {
  return inEachBranch(owner, (shape) => fieldMismatch(shape, name, wanted, fallback));
}

/**
 * Runs `check` on a schema, and then on its `oneOf` and `anyOf` branches to find those that fail. If all branches fail
 * and the enclosing schema has `properties`, only the enclosing schema is reported, since one edit there fixes them
 * all.
 */
function inEachBranch(whole: Shape, check: (shape: Shape) => SchemaMismatch | undefined): SchemaMismatch[] {
  const mismatches: SchemaMismatch[] = [];
  const seen = new Set<Shape>();
  const visit = (shape: Shape, own: Shape): void => {
    const mismatch = check(shape);
    if (!mismatch) return;
    mismatches.push(mismatch);
    for (const choice of own.choices.filter(({ condition }) => !condition)) {
      const taken = choice.branches.map((branch) => [shape.taking(choice, branch), branch] as const);
      if (own.parts.some((part) => part.properties) && taken.every(([branch]) => check(branch))) continue;
      for (const [narrowed, branch] of taken) if (seen.size < seen.add(branch).size) visit(narrowed, branch);
      return;
    }
  };
  visit(whole, whole);
  return mismatches;
}

function fieldMismatch(owner: Shape, name: string, wanted: FieldType, fallback: Node): SchemaMismatch | undefined {
  const property = owner.property(name);
  if (!owner.declares(name)) {
    const at = schemaToChange(
      owner,
      (shape) => shape.declares(name),
      (part) => part.properties !== undefined,
    );
    return { at: at ?? fallback, name, kind: 'absent', wanted };
  }
  const mistyped = typeMismatch(property, name, wanted, fallback);
  if (mistyped) return mistyped;
  if (owner.requires(name)) {
    const unsent = property.allParts.find(({ node }) => member(node.value, 'writeOnly') === true);
    return unsent && { at: unsent.node, name, kind: 'write-only', wanted };
  }
  const at =
    schemaToChange(
      owner,
      (shape) => shape.requires(name),
      (part) => part.property(name) !== undefined,
    ) ?? fallback;
  return { at: child(at, 'required') ? slot(at, 'required') : at, name, kind: 'optional', wanted };
}

function typeMismatch(shape: Shape, name: string, wanted: FieldType, fallback: Node): SchemaMismatch | undefined {
  const types = TYPES[wanted];
  if (shape.is(types)) return undefined;
  const offends = ({ node, values }: Keywords) => {
    const declared = declaredTypes(
      node.value,
      values?.map(({ value }) => value),
    );
    return isNullable(node.value) || (declared !== ANY && (declared & ~types) !== 0);
  };
  const at = schemaToChange(shape, (branch) => branch.is(types), offends) ?? fallback;
  return { at, name, kind: shape.types === (types | TYPES.null) ? 'nullable' : 'type', wanted };
}

/**
 * Picks the schema to report a mismatch at. If some branches of a union pass, it looks in the first that fails.
 * Otherwise it prefers the first part for which `concerns` is true.
 */
function schemaToChange(
  shape: Shape,
  passes: (shape: Shape) => boolean,
  concerns: (part: Keywords) => boolean,
): Node | undefined {
  const failing = (choice: readonly Shape[] | undefined) => {
    const branch = choice?.find((candidate) => !passes(candidate));
    return branch && schemaToChange(branch, passes, concerns);
  };
  const unions = shape.choices.filter(({ condition }) => !condition).map(({ branches }) => branches);
  const split = unions.find((choice) => choice.some(passes));
  const own = shape.parts.find(concerns)?.node;
  if (split) return failing(split) ?? own;
  const typed = shape.parts.find((part) => member(part.node.value, 'type') !== undefined) ?? shape.parts[0];
  return own ?? failing(unions[0]) ?? typed?.node;
}

/** Turns `object` into `an object`, and `string` into `a string`. */
export function withArticle(type: string): string {
  return `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`;
}

/** Summarises the required body for a message, for example `{errors: [{code, reason, message}]}`. */
export function outlineOf(body: BodyStandard): string {
  const named = [body.code, body.reason, body.message, body.status].flatMap((field) =>
    field === undefined ? [] : fieldPath(body, field)[0],
  );
  return errorPath(body).reduceRight<string>(
    (inner, step) => (step === EACH ? `[${inner}]` : `{${step}: ${inner}}`),
    `{${[...new Set([...Object.keys(body.fields), ...named])].join(', ')}}`,
  );
}

/** Names the place of the errors for a message about a body that has none there, as in `no "errors" array with…`. */
export function missingErrorsPhrase(body: BodyStandard): string {
  const steps = errorPath(body);
  if (steps.at(-1) !== EACH) return `no "${formatPath(steps)}" object`;
  return `no ${steps.length > 1 ? `"${formatPath(steps.slice(0, -1))}" ` : ''}array with an error in it`;
}

/**
 * Whether a body's schema has the required envelope. If it does not, checking its fields and examples would only add
 * noise.
 */
export function isEnveloped(body: Body): body is Body & { schema: ErrorSchema } {
  return body.schema !== undefined && body.schema.envelopeMismatches.length === 0;
}

/** Words a mismatch and its fix. `owner` is what the message calls the schema that should have the property. */
export function describeMismatch({ name, kind, wanted }: SchemaMismatch, owner: string): string {
  const type = withArticle(wanted);
  if (kind === 'absent') return `${owner} has no "${name}". Add it as a required ${wanted}.`;
  if (kind === 'optional') return `${owner} does not require "${name}". Add it to "required".`;
  if (kind === 'write-only') return `${owner} marks "${name}" as writeOnly, so no response has it. Remove "writeOnly".`;
  if (kind === 'nullable') return `${owner} lets "${name}" be null. Make it ${type} that is not nullable.`;
  return `${owner} does not guarantee that "${name}" is ${type}. Give it "type: ${wanted}".`;
}
