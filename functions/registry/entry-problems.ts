// What can be wrong with names, parameters and fields that are each valid alone.
import type { Path } from '../document/node.ts';
import { entryFieldPath, fieldPath, parsePath, pathsCollide, ROLES } from '../error-paths.ts';
import type { BodyStandard, Preset } from '../preset.ts';
import { quote } from '../text/wording.ts';
import { type CodeDefinition, definitionAt, definitionsIn, entryPath, type RegistryDefinition } from './definition.ts';
import { namingOf } from './names.ts';
import { schemaOf } from './value-schema.ts';
import { namesInBraces } from './values.ts';

interface EntryProblem {
  readonly path: Path;
  readonly message: string;
}

/** Yields the problems of one file. `merged` is the registry that it is a part of. */
export function* entryProblems(
  definition: RegistryDefinition,
  merged: RegistryDefinition,
  preset: Preset,
): Iterable<EntryProblem> {
  const allowed = preset.body.reason === undefined ? ['code'] : ['code', 'reason'];
  for (const name of namesInBraces(definition.docs ?? '').filter((one) => !allowed.includes(one))) {
    const choices = allowed.map((one) => `{${one}}`).join(' and ');
    yield { path: ['docs'], message: `The docs template has ${quote(`{${name}}`)}, but it can have only ${choices}.` };
  }
  let hasNames = false;
  for (const [entry, code, reason] of definitionsIn(definition)) {
    hasNames ||= entry.name !== undefined;
    if (!entry.params && !entry.fields) continue;
    const ofCode = { ...definitionAt(merged, code), ...definitionAt(definition, code) };
    const statuses = [ofCode.status ?? namingOf(preset).statusIn(code) ?? []].flat().map(String);
    for (const [key, name, rest] of valueProblems(entry, reason === undefined ? {} : ofCode, statuses, preset.body)) {
      const message = `The ${key === 'params' ? 'parameter' : 'field'} ${quote(name)} of ${reason ?? code} ${rest}`;
      yield { path: [...entryPath(code, reason), key, name], message };
    }
  }
  if (hasNames) yield* nameCollisions(definition, merged.codes ? merged : definition);
}

function* valueProblems(
  { params = {}, fields = {} }: CodeDefinition,
  { fields: inherited = {} }: CodeDefinition,
  statuses: readonly string[],
  body: BodyStandard,
): Iterable<[key: 'params' | 'fields', name: string, rest: string]> {
  for (const name of Object.keys(params)) {
    if (Object.hasOwn(fields, name) || Object.hasOwn(inherited, name))
      yield ['params', name, 'is also a field. Remove the parameter, because a field can fill the message too.'];
  }
  for (const [name, definition] of Object.entries(fields)) {
    const key = presetKeyAt(name, schemaOf(definition).type, statuses, body);
    if (key)
      yield [
        'fields',
        name,
        `collides with the preset's body.${key}. Rename it, or make it a parameter if it only fills the message.`,
      ];
    else if (Object.hasOwn(inherited, name))
      yield ['fields', name, 'is already a field of its code, and a reason has those too. Keep one.'];
  }
}

/** Returns the key of the preset that already uses the place of an entry's field. */
function presetKeyAt(name: string, type: unknown, statuses: readonly string[], body: BodyStandard): string | undefined {
  const steps = entryFieldPath(body, name);
  const role = ROLES.find((one) => body[one] !== undefined && pathsCollide(fieldPath(body, body[one]), steps));
  if (role) return role;
  if (Object.keys(body.constants ?? {}).some((path) => pathsCollide(parsePath(path) ?? [], steps))) return 'constants';
  if (body.fieldsAt !== undefined) return undefined;
  const declared = (['fields', 'optionalFields'] as const).find((key) => Object.hasOwn(body[key] ?? {}, name));
  if (declared) return declared;
  // An entry may describe a field that its status requires, such as the list of invalid values in a 422.
  const contradicts = ([status, types]: [string, Readonly<Record<string, string>>]) =>
    (statuses.length === 0 || statuses.includes(status)) &&
    Object.hasOwn(types, name) &&
    types[name] !== type &&
    !(types[name] === 'number' && type === 'integer');
  return Object.entries(body.statusFields ?? {}).some(contradicts)
    ? 'statusFields, which gives it another type'
    : undefined;
}

/** Generated code changes the letter case and the separators of a name, so those do not tell two names apart. */
export function comparableName(name: string): string {
  return name.replace(/[^A-Za-z\d]/g, '').toUpperCase();
}

function* nameCollisions(definition: RegistryDefinition, whole: RegistryDefinition): Iterable<EntryProblem> {
  const firstByName = new Map<string, { code: string; reason: string | undefined }>();
  for (const [{ name }, code, reason] of definitionsIn(whole)) {
    if (name === undefined) continue;
    const first = firstByName.get(comparableName(name));
    if (!first) firstByName.set(comparableName(name), { code, reason });
    // A reason that is under several codes has one constant.
    else if (
      (reason === undefined || reason !== first.reason) &&
      definitionAt(definition, code, reason)?.name === name
    ) {
      const message = `The name ${name} of ${reason ?? code} collides with that of ${first.reason ?? first.code}. Give each entry its own name.`;
      yield { path: [...entryPath(code, reason), 'name'], message };
    }
  }
}
