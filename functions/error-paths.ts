// Paths in an error body, as a preset writes them: `error.details[].reason`, or `["odata.error"].code` for a key that
// has a dot in it.
import { child, elements, isText, type Mapping, type Node } from './document/node.ts';
import type { BodyStandard, FieldType } from './preset.ts';
import { remember } from './remember.ts';

/** The step `[]`, which goes to each element of an array. */
export const EACH = 0;
export type PathStep = string | typeof EACH;

const STEP = /\[\]|\[("(?:[^"\\]|\\["\\])+")\]|(?:^|(?<!^)\.)([^.[\]]+)/gy;

/** Returns undefined if the text is not a valid path. */
export function parsePath(path: string): PathStep[] | undefined {
  const matches = [...path.matchAll(STEP)];
  if (matches.reduce((length, [text]) => length + text.length, 0) !== path.length) return undefined;
  return matches.map(([, quoted, key]) => (quoted ? (JSON.parse(quoted) as string) : (key ?? EACH)));
}

export function formatPath(steps: readonly PathStep[]): string {
  const format = (step: PathStep, index: number) => {
    if (step === EACH) return '[]';
    return /[.[\]]/.test(step) ? `[${JSON.stringify(step)}]` : `${index > 0 ? '.' : ''}${step}`;
  };
  return steps.map(format).join('');
}

/** Whether one error cannot have a value at both paths: one leads through the other, or they need a list and an object in one place. */
export function pathsCollide(left: readonly PathStep[], right: readonly PathStep[]): boolean {
  const fork = left.findIndex((step, index) => step !== right[index]);
  return fork < 0 || fork >= right.length || left[fork] === EACH || right[fork] === EACH;
}

/** The keys of a preset's `body` that give the path to one member of an error. */
export const ROLES = ['code', 'reason', 'message', 'status', 'detail', 'docs'] as const;

const cache = new WeakMap<BodyStandard, Map<string | undefined, readonly PathStep[]>>();

function cached(body: BodyStandard, key: string | undefined, make: () => PathStep[]): readonly PathStep[] {
  return remember(
    remember(cache, body, () => new Map()),
    key,
    make,
  );
}

/** The steps from the body to each of its errors. */
export function errorPath(body: BodyStandard): readonly PathStep[] {
  return cached(body, undefined, () => {
    if (body.error !== undefined) return parsePath(body.error) ?? [];
    return body.list === undefined ? [] : [body.list, EACH];
  });
}

/** The steps from an error to one of its fields. A name under `fields` is one key, even if it has a dot in it. */
export function fieldPath(body: BodyStandard, field: string): readonly PathStep[] {
  return cached(body, field, () => {
    const isPath = ROLES.some((role) => body[role] === field) && !Object.hasOwn(body.fields, field);
    return (isPath && parsePath(field)) || [field];
  });
}

/** The steps from an error to one of its entry's fields. */
export function entryFieldPath(body: BodyStandard, name: string): readonly PathStep[] {
  return [...fieldsPath(body), name];
}

/** The steps from an error to the object that holds its entry's fields. */
export function fieldsPath({ fieldsAt }: BodyStandard): readonly PathStep[] {
  return parsePath(fieldsAt ?? '') ?? [];
}

export function isRequired(body: BodyStandard, field: string | undefined): boolean {
  if (field === undefined) return false;
  return Object.hasOwn(body.fields, field) || (field === body.reason && body.reasonRequired === true);
}

/** The type with which a code, reason, message or status is written. */
export function typeOfField(body: BodyStandard, field: string): FieldType {
  return declaredTypeOf(body, field) ?? (field === body.status ? 'integer' : 'string');
}

function declaredTypeOf({ fields, optionalFields = {} }: BodyStandard, field: string): FieldType | undefined {
  return [fields, optionalFields].find((types) => Object.hasOwn(types, field))?.[field];
}

/**
 * Returns a field's value as text. A code, reason or status may be a number too, unless the preset declares a string
 * there; the rules on types report that.
 */
export function fieldText(body: BodyStandard, field: string, value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value !== 'number' || ![body.code, body.reason, body.status].includes(field)) return undefined;
  return declaredTypeOf(body, field) === 'string' ? undefined : String(value);
}

/** The reverse of `fieldText`. */
export function fieldValue(body: BodyStandard, field: string, text: string): string | number {
  return typeOfField(body, field) !== 'string' && Number.isFinite(Number(text)) ? Number(text) : text;
}

export function nodesAt(node: Node, steps: readonly PathStep[]): Node[] {
  // Most paths have no list in them, and a loop is several times faster than `flatMap` for those.
  let at: Node | undefined = node;
  for (let index = 0; at && index < steps.length; index++) {
    const step = steps[index] as PathStep;
    if (step === EACH) {
      const rest = steps.slice(index + 1);
      return elements(at).flatMap((element) => nodesAt(element, rest));
    }
    at = child(at, step);
  }
  return at ? [at] : [];
}

/** Returns the values that an error has for a field, except blank ones. A path with `[]` can lead to several. */
export function valuesOfField(
  error: Node,
  body: BodyStandard,
  field: string | undefined,
): { at: Node; text: string }[] {
  if (field === undefined) return [];
  return nodesAt(error, fieldPath(body, field)).flatMap((at) => {
    const text = fieldText(body, field, at.value);
    return isText(text) ? { at, text } : [];
  });
}

/** Whether the preset says anything about error bodies. The neutral `http` preset does not. */
export function describesBody(body: BodyStandard): boolean {
  const { mediaType, code, message, status, fields } = body;
  return Boolean(mediaType ?? code ?? message ?? status) || errorPath(body).length + Object.keys(fields).length > 0;
}

/** The field that names an error exactly: the reason or, in a standard with one level, the code. */
export function nameField({ code, reason }: BodyStandard): string | undefined {
  return reason ?? code;
}

/** Builds an error object from values by field. A path with `[]` gets a list with one element. */
export function errorWith(body: BodyStandard, values: Iterable<readonly [field: string, value: unknown]>): Mapping {
  let error: unknown = {};
  for (const [field, value] of values) error = withValueAt(error, fieldPath(body, field), value);
  return error as Mapping;
}

/** Returns an error with the preset's constant members added. */
export function withConstants({ constants = {} }: BodyStandard, error: Mapping): Mapping {
  return Object.entries(constants).reduce(
    (holder, [path, value]) => withValueAt(holder, parsePath(path) ?? [path], value) as Mapping,
    error,
  );
}

/** Wraps errors in the preset's envelope. If that has no list, it holds only the first. */
export function bodyWith(body: BodyStandard, errors: readonly unknown[]): unknown {
  const steps = errorPath(body);
  return steps.at(-1) === EACH
    ? withValueAt(undefined, steps.slice(0, -1), errors)
    : withValueAt(undefined, steps, errors[0]);
}

/** Returns a copy of `holder` with a value at a path. A `[]` stands for the only element of a list. */
export function withValueAt(holder: unknown, [step, ...rest]: readonly PathStep[], value: unknown): unknown {
  if (step === undefined) return value;
  if (step === EACH) return [withValueAt((holder as unknown[] | undefined)?.[0], rest, value)];
  const old = holder as Mapping | undefined;
  return { ...old, [step]: withValueAt(old && Object.hasOwn(old, step) ? old[step] : undefined, rest, value) };
}
