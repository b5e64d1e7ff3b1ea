// Validates a custom preset. Every key is checked, because a mistyped one would silently turn a check off.

import { isJsonType } from '../functions/document/media-type.ts';
import { isMapping, member, type Path, textOf } from '../functions/document/node.ts';
import {
  EACH,
  errorPath,
  fieldPath,
  isRequired,
  type PathStep,
  parsePath,
  pathsCollide,
  ROLES,
  typeOfField,
} from '../functions/error-paths.ts';
import { type BodyStandard, FIELD_TYPES, type Preset } from '../functions/preset.ts';
import { REQUIRABLE_KEYS } from '../functions/registry/definition.ts';
import { isExplicit } from '../functions/status.ts';
import { suggestion } from '../functions/text/nearest.ts';
import { quote, series } from '../functions/text/wording.ts';
import { ruleIds } from './rules.ts';

export interface PresetProblem {
  readonly path: Path;
  readonly message: string;
}

/** A validator. It returns what is wrong with the value at a path, or undefined if the value is valid. */
type Test = (value: unknown, path: Path) => PresetProblem | undefined;

const nameOf = (path: Path) =>
  `preset${path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('')}`;
const problemAt = (path: Path, rest: string): PresetProblem => ({ path, message: `${nameOf(path)} ${rest}` });

const is =
  (wanted: string, holds: (value: unknown) => boolean): Test =>
  (value, path) =>
    holds(value) ? undefined : problemAt(path, `must be ${wanted}.`);
const oneOf =
  (wanted: string, names: readonly string[], normalize = (name: string) => name): Test =>
  (value, path) =>
    names.includes(value as string)
      ? undefined
      : problemAt(path, `must be ${wanted}.${suggestion(normalize(textOf(value)), names)}`);
const optional =
  (test: Test): Test =>
  (value, path) =>
    value === undefined ? undefined : test(value, path);

const listOf =
  (test: Test): Test =>
  (value, path) =>
    Array.isArray(value)
      ? value.map((item, index) => test(item, [...path, index])).find(Boolean)
      : problemAt(path, 'must be a list.');

/** `wrongKey` returns the rest of a sentence that says what a key must be, or undefined if the key is valid. */
const mapOf =
  (wrongKey: (name: string) => string | undefined, test: Test): Test =>
  (value, path) => {
    if (!isMapping(value)) return problemAt(path, 'must be an object.');
    for (const [name, item] of Object.entries(value)) {
      const wanted = wrongKey(name);
      if (wanted)
        return { path: [...path, name], message: `The key ${quote(name)} of ${nameOf(path)} must be ${wanted}` };
      const problem = test(item, [...path, name]);
      if (problem) return problem;
    }
    return undefined;
  };

/** `keys` are those that the message for an unknown key offers. */
const objectOf = (tests: Record<string, Test>, keys = Object.keys(tests)): Test => {
  const hasKnownKeys = mapOf(
    (name) => (Object.hasOwn(tests, name) ? undefined : `one of ${keys.join(', ')}.${suggestion(name, keys)}`),
    () => undefined,
  );
  return (value, path) =>
    hasKnownKeys(value, path) ??
    Object.entries(tests)
      .map(([name, test]) => test((value as Record<string, unknown>)[name], [...path, name]))
      .find(Boolean);
};

const isMethod = (value: unknown) => typeof value === 'string' && /^[A-Z]+$/.test(value);
const anyKey = (name: string) => (name === '' ? 'text.' : undefined);
const methodKey = (name: string) => (isMethod(name) ? undefined : 'a method in upper case.');
const statusKey = (name: string) => (isExplicit(name) ? undefined : 'a status of 100-599.');

const text = is('text', (value) => typeof value === 'string' && value !== '');
const method = is('a method in upper case', isMethod);
const status = is('a number of 100-599', (value) => typeof value === 'number' && isExplicit(String(value)));
const atLeast = (least: number): Test =>
  is(`a number of at least ${least}`, (value) => Number.isFinite(value) && Number(value) >= least);
const attempts = is('a whole number of at least 1', (value) => Number.isInteger(value) && Number(value) >= 1);
const matching = (wanted: string, form: RegExp) => is(wanted, (value) => typeof value === 'string' && form.test(value));
const headerName = matching("a header's name, such as X-Debug", /^[\w.-]+$/);
const headerValue = matching('text with no space or comma. Put "true" or "1" in quotes', /^[^\s,]+$/);
const fields = mapOf(anyKey, oneOf(series(FIELD_TYPES, 'or'), FIELD_TYPES));

const constant = is(
  'text, a number, true or false',
  (value) => ['string', 'boolean'].includes(typeof value) || Number.isFinite(value),
);

/** Whether a path leads from an error to a member of an object. */
function isMemberPath(path: string): boolean {
  const steps = parsePath(path) ?? [];
  return typeof steps[0] === 'string' && typeof steps.at(-1) === 'string' && !steps.includes('__proto__');
}

const pattern: Test = (value, path) => {
  try {
    return text(value, path) ?? void new RegExp(value as string, 'u');
  } catch (error) {
    return problemAt(path, `must be a regular expression: ${(error as Error).message.replace(/.*: /s, '')}.`);
  }
};

const PRESET_KEYS: Record<string, Test> = {
  name: text,
  statuses: mapOf(statusKey, (value, path) => (value === 'all' ? undefined : listOf(method)(value, path))),
  otherMethods: mapOf(methodKey, objectOf({ like: optional(method), also: optional(listOf(status)) })),
  instead: mapOf(statusKey, listOf(status)),
  requiredHeaders: mapOf(statusKey, listOf(text)),
  recommendedHeaders: mapOf(statusKey, listOf(text)),
  catchAll: optional(is('true or false', (value) => typeof value === 'boolean')),
  body: objectOf({
    mediaType: optional(is('a JSON media type', (value) => typeof value === 'string' && isJsonType(value))),
    error: optional(text),
    list: optional(text),
    fields,
    optionalFields: optional(fields),
    statusFields: optional(mapOf(statusKey, fields)),
    code: optional(text),
    reason: optional(text),
    reasonRequired: optional(is('true or false', (value) => typeof value === 'boolean')),
    message: optional(text),
    detail: optional(text),
    docs: optional(text),
    fieldsAt: optional(text),
    constants: optional(
      mapOf((name) => (isMemberPath(name) ? undefined : 'a path, such as details[].domain.'), constant),
    ),
    status: optional(text),
    mixedStatuses: optional(is('true or false', (value) => typeof value === 'boolean')),
    defaultCode: optional(text),
    titles: optional(mapOf(statusKey, mapOf(anyKey, listOf(text)))),
  }),
  patterns: optional(
    objectOf({
      code: optional(pattern),
      reason: optional(pattern),
      codeInWords: optional(text),
      reasonInWords: optional(text),
    }),
  ),
  registryRequires: optional(listOf(oneOf(series(REQUIRABLE_KEYS, 'or'), REQUIRABLE_KEYS))),
  // Only a built-in preset, or a copy of one, has this key.
  builtInRegistry: optional(is('a registry', isMapping)),
  retries: optional(objectOf({ attempts, growth: atLeast(1), pauseSeconds: atLeast(0) })),
  debugHeader: optional(objectOf({ name: headerName, value: headerValue })),
  off: listOf(oneOf('a rule id', ruleIds, (name) => name.replace(/^(?!guardia-)/, 'guardia-'))),
};

// "extends" has been resolved by now, but it is among the keys that a user may have meant.
const PRESET = objectOf(PRESET_KEYS, [
  'extends',
  ...Object.keys(PRESET_KEYS).filter((key) => key !== 'builtInRegistry'),
]);

/** Returns the first problem of a custom preset. */
export function presetProblem(preset: Preset): PresetProblem | undefined {
  return PRESET(preset, []) ?? bodyProblem(preset);
}

const A_PATH = 'must be a path, such as error.code or details[].reason.';

function bodyProblem({ body }: Preset): PresetProblem | undefined {
  const at = (key: string, rest: string) => problemAt(['body', key], rest);
  if (body.error !== undefined && body.list !== undefined)
    return at('list', 'is another way to write error. Keep one.');
  if (body.error !== undefined && !parsePath(body.error))
    return at('error', 'must be a path, such as error or errors[].');
  if (body.mixedStatuses && errorPath(body).at(-1) !== EACH)
    return at('mixedStatuses', 'needs a list of errors, such as "error: errors[]".');
  const roles = ROLES.filter((role) => body[role] !== undefined);
  for (const role of roles) {
    const field = body[role] as string;
    if (!isRequired(body, field) && (!parsePath(field) || fieldPath(body, field)[0] === EACH)) return at(role, A_PATH);
    const types = ['message', 'detail', 'docs'].includes(role)
      ? ['string']
      : ['string', 'integer', ...(role === 'status' ? ['number'] : [])];
    if (!types.includes(typeOfField(body, field))) return at(role, `must name a field of type ${series(types, 'or')}.`);
    const twin = roles.find((other) => body[other] === field);
    if (twin !== role) return at(role, `names the same field as ${twin}.`);
    // A near miss of a required field is far more likely a typo than a second field.
    const near = isRequired(body, field)
      ? ''
      : suggestion(
          field,
          Object.keys(body.fields).filter((name) => !roles.some((other) => body[other] === name)),
        );
    if (near && !Object.hasOwn(body.optionalFields ?? {}, field))
      return at(role, `is not in preset.body.fields or optionalFields.${near}`);
  }
  if (body.reasonRequired && body.reason === undefined) return at('reasonRequired', 'needs preset.body.reason.');
  if (body.detail !== undefined && body.message === undefined) return at('detail', 'needs preset.body.message.');
  const needsCode = (['reason', 'defaultCode', 'docs', 'fieldsAt'] as const).find((key) => body[key] !== undefined);
  return needsCode && body.code === undefined ? at(needsCode, 'needs preset.body.code.') : placeProblem(body);
}

/** Checks that the members which generated code adds to an error do not overwrite others. */
function placeProblem(body: BodyStandard): PresetProblem | undefined {
  const { fieldsAt, constants = {} } = body;
  const taken = ROLES.flatMap((role) => {
    const field = body[role];
    return field === undefined ? [] : [{ key: role as string, steps: fieldPath(body, field) }];
  });
  const collision = (path: Path, other: { key: string }) =>
    problemAt(['body', ...path], `collides with preset.body.${other.key}.`);
  for (const role of taken.filter(({ key }) => key === 'detail' || key === 'docs')) {
    const other = taken.find((one) => one !== role && pathsCollide(one.steps, role.steps));
    if (other) return collision([role.key], other);
  }
  const typeOf = (name: unknown) => member({ ...body.optionalFields, ...body.fields }, name as string);
  /** Whether the preset declares another type for the first member on the way to a value of this type. */
  const contradicts = ([first, next]: readonly PathStep[], types: readonly string[]) =>
    ![undefined, ...(next === undefined ? types : [next === EACH ? 'array' : 'object'])].includes(
      typeOf(first) as string,
    );
  const wrongType = (path: Path, [first]: readonly PathStep[]) =>
    problemAt(
      ['body', ...path],
      `does not fit the field ${quote(String(first))}, which has the type ${typeOf(first)}.`,
    );
  for (const [path, value] of Object.entries(constants)) {
    const steps = parsePath(path) ?? [];
    const other = taken.find((one) => pathsCollide(one.steps, steps));
    if (other) return collision(['constants', path], other);
    if (contradicts(steps, Number.isInteger(value) ? ['integer', 'number'] : [typeof value]))
      return wrongType(['constants', path], steps);
    taken.push({ key: `constants.${path}`, steps });
  }
  if (fieldsAt === undefined) return undefined;
  const steps = parsePath(fieldsAt);
  if (!steps || steps[0] === EACH || steps.includes('__proto__'))
    return problemAt(['body', 'fieldsAt'], 'must be a path, such as parameters or details[].metadata.');
  // The object may have other members. No field is named with an empty string.
  const other = taken.find((one) => pathsCollide(one.steps, [...steps, '']));
  if (other) return collision(['fieldsAt'], other);
  return contradicts(steps, ['object']) ? wrongType(['fieldsAt'], steps) : undefined;
}
