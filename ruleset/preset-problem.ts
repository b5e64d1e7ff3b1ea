import { isExplicit } from '../functions/contract/status.ts';
import { isMapping } from '../functions/document/node.ts';
import type { Preset } from '../functions/preset.ts';
import { ruleIds } from './rules.ts';

/** A validator. It returns what is wrong with the value at a path, or undefined if the value is valid. */
type Test = (value: unknown, path: string) => string | undefined;

const is =
  (wanted: string, holds: (value: unknown) => boolean): Test =>
  (value, path) =>
    holds(value) ? undefined : `${path} must be ${wanted}.`;
const optional =
  (test: Test): Test =>
  (value, path) =>
    value === undefined ? undefined : test(value, path);

const listOf =
  (test: Test): Test =>
  (value, path) =>
    Array.isArray(value)
      ? value.map((item, index) => test(item, `${path}[${index}]`)).find(Boolean)
      : `${path} must be a list.`;

const mapOf =
  (key: Test, test: Test): Test =>
  (value, path) => {
    if (!isMapping(value)) return `${path} must be an object.`;
    return Object.entries(value)
      .map(([name, item]) => key(name, `The key "${name}" of ${path}`) ?? test(item, `${path}.${name}`))
      .find(Boolean);
  };

const objectOf =
  (tests: Record<string, Test>): Test =>
  (value, path) =>
    mapOf(
      is(`one of ${Object.keys(tests).join(', ')}`, (name) => Object.hasOwn(tests, String(name))),
      () => undefined,
    )(value, path) ??
    Object.entries(tests)
      .map(([name, test]) => test((value as Record<string, unknown>)[name], `${path}.${name}`))
      .find(Boolean);

const text = is('text', (value) => typeof value === 'string' && value !== '');
const method = is('a method in upper case', (value) => typeof value === 'string' && /^[A-Z]+$/.test(value));
const statusKey = is('a status of 100-599', (value) => isExplicit(String(value)));
const status = is('a number of 100-599', (value) => typeof value === 'number' && isExplicit(String(value)));
const atLeast = (least: number): Test =>
  is(`a number of at least ${least}`, (value) => Number.isFinite(value) && Number(value) >= least);
const attempts = is('a whole number of at least 1', (value) => Number.isInteger(value) && Number(value) >= 1);
const fields = mapOf(
  text,
  is('string, number, boolean, array or object', (value) =>
    /^(?:string|number|boolean|array|object)$/.test(String(value)),
  ),
);

const PRESET = objectOf({
  name: text,
  statuses: mapOf(statusKey, (value, path) => (value === 'all' ? undefined : listOf(method)(value, path))),
  otherMethods: mapOf(method, objectOf({ like: optional(method), also: optional(listOf(status)) })),
  instead: mapOf(statusKey, listOf(status)),
  requiredHeaders: mapOf(statusKey, listOf(text)),
  recommendedHeaders: mapOf(statusKey, listOf(text)),
  body: objectOf({
    list: optional(text),
    fields,
    statusFields: optional(mapOf(statusKey, fields)),
    code: optional(text),
    reason: optional(text),
    message: text,
    titles: optional(mapOf(statusKey, mapOf(text, listOf(text)))),
  }),
  retries: optional(objectOf({ attempts, growth: atLeast(1), pauseSeconds: atLeast(0) })),
  off: listOf(is('a rule id', (value) => ruleIds.includes(value as string))),
});

/**
 * Validates a custom preset, and returns its first problem. Every key is checked, because a mistyped one would silently
 * turn a check off.
 */
export function presetProblem(preset: Preset): string | undefined {
  const problem = PRESET(preset, 'preset');
  if (problem) return problem;
  const { body } = preset;
  const role = (['code', 'reason', 'message'] as const).find(
    (name) => body[name] !== undefined && body.fields[body[name]] !== 'string',
  );
  if (role) return `preset.body.${role} must name a string in preset.body.fields.`;
  return body.reason !== undefined && body.code === undefined
    ? 'preset.body.reason needs preset.body.code.'
    : undefined;
}
