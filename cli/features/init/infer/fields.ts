import { readExample } from '../../../../functions/contract/examples.ts';
import { TYPES } from '../../../../functions/contract/json-types.ts';
import type { Body } from '../../../../functions/contract/model.ts';
import type { Shape } from '../../../../functions/contract/shape.ts';
import { child, elements, keysOf, type Node } from '../../../../functions/document/node.ts';
import { EACH, formatPath, type PathStep } from '../../../../functions/error-paths.ts';
import { remember } from '../../../../functions/remember.ts';

/** This reaches `error.details[].reason`, and one level more. */
const DEEPEST = 5;
/** An error body with more fields than this is one of the API's resources. */
const MOST_FIELDS = 200;

/** A string or a number in an error body, as one response's schema and examples describe it. */
export interface BodyField {
  readonly steps: readonly PathStep[];
  /** The values of its enums and examples. */
  readonly values: Set<string | number>;
  isNumber: boolean;
  /** Whether the schema requires it, and everything on the way to it, with exactly this type. */
  isRequired: boolean;
  /** Whether one example gives it different values, in different elements of a list. */
  variesInList: boolean;
}

/** Returns the fields of JSON bodies, by path. */
export function fieldsOf(bodies: readonly Body[]): Map<string, BodyField> {
  const fields = new Map<string, BodyField>();
  const fieldAt = (steps: readonly PathStep[]) =>
    remember(fields, formatPath(steps), () => ({
      steps,
      values: new Set<string | number>(),
      isNumber: false,
      isRequired: false,
      variesInList: false,
    }));

  const inExample = (node: Node, steps: readonly PathStep[], seen = new Map<BodyField, unknown>()): void => {
    const { value } = node;
    if (typeof value === 'string' || typeof value === 'number') {
      if (typeof steps.at(-1) !== 'string') return;
      const isNew = !fields.has(formatPath(steps));
      const field = fieldAt(steps);
      field.values.add(value);
      field.variesInList ||= remember(seen, field, () => value) !== value;
      if (isNew) field.isNumber = typeof value === 'number';
    } else if (steps.length < DEEPEST && fields.size < MOST_FIELDS) {
      for (const element of elements(node)) inExample(element, [...steps, EACH], seen);
      for (const key of keysOf(node)) if (key !== '') inExample(child(node, key) as Node, [...steps, key], seen);
    }
  };

  const shown: [Node, readonly PathStep[]][] = [];
  // Breadth first, so that the limit on fields cuts off the deepest ones.
  const queue = bodies.flatMap(({ schema }): [Shape, PathStep[], boolean][] =>
    schema ? [[schema.root, [], true]] : [],
  );
  for (const [shape, steps, isRequired] of queue) {
    if (shape.hidden) continue;
    const parts = shape.allParts;
    for (const part of parts)
      for (const node of [...(part.values ?? []), ...part.openValues, ...part.examples]) shown.push([node, steps]);
    const keys = new Set(parts.flatMap(({ properties }) => keysOf(properties)).filter(Boolean));
    const items = shape.items();
    if (
      typeof steps.at(-1) === 'string' &&
      keys.size === 0 &&
      items.isBlank &&
      shape.types & (TYPES.string | TYPES.number)
    ) {
      const isNumber = (shape.types & TYPES.string) === 0;
      Object.assign(fieldAt(steps), {
        isNumber,
        isRequired: isRequired && shape.is(isNumber ? TYPES.integer : TYPES.string),
      });
    }
    if (steps.length === DEEPEST || queue.length > MOST_FIELDS) continue;
    if (!items.isBlank) queue.push([items, [...steps, EACH], isRequired && shape.is(TYPES.array)]);
    for (const key of keys)
      queue.push([shape.property(key), [...steps, key], isRequired && shape.requires(key) && shape.is(TYPES.object)]);
  }
  for (const [node, steps] of shown) inExample(fields.has(formatPath(steps)) ? node : readExample(node).data, steps);
  for (const { data } of bodies.flatMap(({ examples }) => examples)) inExample(data, []);
  return fields;
}
