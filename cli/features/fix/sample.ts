import { TYPES } from '../../../functions/contract/json-types.ts';
import type { Shape } from '../../../functions/contract/shape.ts';
import { isMapping, type Mapping, member } from '../../../functions/document/node.ts';
import { leaksIn } from '../../../functions/text/leaks.ts';
import { matches } from '../../engine/schema-rejects.ts';

/** Bounds the search, because nested unions multiply and a schema may require itself. */
const MAX_STEPS = 300;

const PLACEHOLDERS = new Map([
  ['uri', 'https://example.com/'],
  ['url', 'https://example.com/'],
  ['uuid', '00000000-0000-4000-8000-000000000000'],
  ['date-time', '2000-01-01T00:00:00Z'],
  ['date', '2000-01-01'],
  ['email', 'someone@example.com'],
]);

/**
 * Completes `given` so that it is valid for the schema, and returns undefined if that fails. For example, if the schema
 * also requires `traceId`, the result gets one from the schema's enum or examples, or else a placeholder.
 */
export function sampleOf(schema: Shape, given: unknown): unknown {
  let steps = 0;
  const sample = (shape: Shape, wanted: unknown): unknown => {
    if (++steps > MAX_STEPS || shape.hidden) return undefined;
    const union = shape.choices.find(({ condition }) => !condition);
    if (union) {
      for (const branch of union.branches) {
        const value = sample(shape.taking(union, branch), wanted);
        if (value !== undefined) return value;
      }
      return undefined;
    }
    if (Array.isArray(wanted)) return list(shape, wanted);
    if (isMapping(wanted)) return object(shape, wanted);
    if (wanted !== undefined) return fits(shape, wanted) ? wanted : undefined;
    if (shape.is(TYPES.object)) return object(shape, {});
    if (shape.is(TYPES.array)) return list(shape, Number(keywords(shape, 'minItems')[0]) > 0 ? [undefined] : []);
    return scalarsFor(shape).find((value) => fits(shape, value));
  };
  const list = (shape: Shape, wanted: readonly unknown[]) => {
    const items = wanted.map((item) => sample(shape.items(), item));
    return items.includes(undefined) || !isWithin(shape, items.length, 'minItems', 'maxItems') ? undefined : items;
  };
  const object = (shape: Shape, wanted: Mapping) => {
    const required = keywords(shape, 'required')
      .flat()
      .filter((name) => typeof name === 'string');
    const entries = [...new Set([...Object.keys(wanted), ...required])].map(
      (name) => [name, sample(shape.property(name), member(wanted, name))] as const,
    );
    return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
  };
  return sample(schema, given);
}

function keywords({ parts }: Shape, name: string): unknown[] {
  return parts.map(({ node }) => member(node.value, name)).filter((value) => value !== undefined);
}

function scalarsFor(shape: Shape): unknown[] {
  const shown = [...(shape.values ?? []), ...shape.parts.flatMap(({ examples }) => examples.map(({ value }) => value))];
  const [format] = keywords(shape, 'format');
  const placeholders = [
    format === undefined ? 'string' : PLACEHOLDERS.get(String(format)),
    ...keywords(shape, 'minimum'),
    0,
    false,
  ];
  return [...shown, ...placeholders].filter((value) =>
    typeof value === 'string'
      ? shape.types & TYPES.string && leaksIn(value).length === 0
      : typeof value === 'number'
        ? shape.types & TYPES.number
        : typeof value === 'boolean' && shape.types & TYPES.boolean,
  );
}

function fits(shape: Shape, value: unknown): boolean {
  if (shape.values?.has(value) === false || keywords(shape, 'not').length > 0) return false;
  if (typeof value === 'number') return isWithin(shape, value, 'minimum', 'maximum') && !isExcluded(shape, value);
  if (typeof value !== 'string') return true;
  return (
    isWithin(shape, [...value].length, 'minLength', 'maxLength') &&
    keywords(shape, 'pattern').every((pattern) => matches(String(pattern), value))
  );
}

function isWithin(shape: Shape, size: number, least: string, most: string): boolean {
  return (
    keywords(shape, least).every((bound) => size >= Number(bound)) &&
    keywords(shape, most).every((bound) => size <= Number(bound))
  );
}

/** Checks the exclusive bounds. They are numbers in OpenAPI 3.1, and flags on `minimum` and `maximum` before it. */
function isExcluded(shape: Shape, value: number): boolean {
  return (
    keywords(shape, 'exclusiveMinimum').some(
      (bound) =>
        bound !== false && (bound === true ? keywords(shape, 'minimum').includes(value) : value <= Number(bound)),
    ) ||
    keywords(shape, 'exclusiveMaximum').some(
      (bound) =>
        bound !== false && (bound === true ? keywords(shape, 'maximum').includes(value) : value >= Number(bound)),
    )
  );
}
