import { declaredTypes, TYPES } from '../../../functions/contract/json-types.ts';
import type { Shape } from '../../../functions/contract/shape.ts';
import { isMapping, type Mapping, member, type Node } from '../../../functions/document/node.ts';
import { leaksIn } from '../../../functions/text/leaks.ts';
import { matches } from '../../engine/schema-rejects.ts';

/** Bounds the search, because nested unions multiply and a schema may require itself. */
const MAX_STEPS = 300;

/** What generators write as the example of a text for which they have none. */
const FILLER = 'string';

/**
 * Completes `given` so that it is valid for the schema, and returns undefined if that fails. For example, if the schema
 * also requires `traceId`, the result gets one from the schema's enum, examples or default. It never invents a value.
 */
export function sampleOf(schema: Shape, given: unknown): unknown {
  return complete(schema, given, undefined);
}

/** Whether the schema accepts `given`, once the other fields that it requires have some value. */
export function canComplete(schema: Shape, given: unknown): boolean {
  return complete(schema, given, Symbol('any value')) !== undefined;
}

/** `fallback` stands for a required value that the schema does not show. */
function complete(schema: Shape, given: unknown, fallback: symbol | undefined): unknown {
  let steps = 0;
  const sample = (shape: Shape, wanted: unknown, inherited: readonly unknown[]): unknown => {
    if (++steps > MAX_STEPS || shape.hidden) return undefined;
    const union = shape.choices.find(({ condition }) => !condition);
    if (union) {
      for (const branch of union.branches) {
        const value = sample(shape.taking(union, branch), wanted, inherited);
        if (value !== undefined) return value;
      }
      return undefined;
    }
    // An example of a whole object also shows values for the fields inside it.
    const shown = [...shape.parts.flatMap(({ examples }) => examples.map(({ value }) => value)), ...inherited];
    if (wanted !== undefined && (declaredTypes({}, [wanted]) & ~shape.types) !== 0) return undefined;
    if (Array.isArray(wanted)) return list(shape, wanted, shown);
    if (isMapping(wanted)) return object(shape, wanted, shown);
    if (wanted !== undefined) return fits(shape, wanted) ? wanted : undefined;
    if (shape.is(TYPES.object)) return object(shape, {}, shown);
    if (shape.is(TYPES.array)) return list(shape, Number(keywords(shape, 'minItems')[0]) > 0 ? [undefined] : [], shown);
    return scalarsFor(shape, shown).find((value) => fits(shape, value)) ?? fallback;
  };
  const list = (shape: Shape, wanted: readonly unknown[], shown: readonly unknown[]) => {
    const items = wanted.map((item) => sample(shape.items(), item, shown.filter(Array.isArray).flat()));
    return items.includes(undefined) || !isWithin(shape, items.length, 'minItems', 'maxItems') ? undefined : items;
  };
  const object = (shape: Shape, wanted: Mapping, shown: readonly unknown[]) => {
    if (Object.keys(wanted).some((name) => forbids(shape, name))) return undefined;
    const shownFor = (name: string) => shown.map((value) => member(value, name));
    const required = keywords(shape, 'required')
      .flat()
      .filter((name) => typeof name === 'string');
    const entries = [...new Set([...Object.keys(wanted), ...required])].map(
      (name) => [name, sample(shape.property(name), member(wanted, name), shownFor(name))] as const,
    );
    return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
  };
  return sample(schema, given, []);
}

/** Whether a schema forbids a member, because it does not declare it and allows no others. */
export function forbids(shape: Shape, name: string): boolean {
  const isClosed = ({ value }: Node) =>
    member(value, 'additionalProperties') === false && member(value, 'patternProperties') === undefined;
  return !shape.declares(name) && shape.parts.some(({ node }) => isClosed(node));
}

function keywords({ parts }: Shape, name: string): unknown[] {
  return parts.map(({ node }) => member(node.value, name)).filter((value) => value !== undefined);
}

function scalarsFor(shape: Shape, shown: readonly unknown[]): unknown[] {
  const open = shape.parts.flatMap(({ openValues }) => openValues.map(({ value }) => value));
  return [...shown.filter((value) => value !== FILLER), ...(shape.values ?? []), ...open].filter((value) =>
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
