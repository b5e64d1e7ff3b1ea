import { isDeepStrictEqual } from 'node:util';
import { isMapping, member, type Path } from '../../../functions/document/node.ts';
import { isRequired } from '../../../functions/error-paths.ts';
import type { BodyStandard, Preset } from '../../../functions/preset.ts';
import { printable, series, shorten } from '../../../functions/text/wording.ts';
import { describeFailure } from '../../files/user-error.ts';
import type { Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import { loadPreset, type PresetChoice } from '../../project/preset.ts';
import type { Change } from './change.ts';

/**
 * Compares the base's preset with the current one. A review lints both versions with the current preset, so without
 * this a change could weaken its own gate unseen. `workspace` reads the base's files.
 */
export function comparePresets(
  earlierChoice: PresetChoice | undefined,
  { standard: { preset } }: Configuration,
  workspace: Workspace,
): Change[] {
  try {
    return presetChanges(loadPreset(earlierChoice, workspace).preset, preset);
  } catch (error) {
    return [changeTo(preset, `Preset changed to ${preset.name}; the base's cannot be read: ${describeFailure(error)}`)];
  }
}

/**
 * Lists the changes between two presets. If `hasOtherUsers` is set, services that we cannot see follow the preset, so a
 * change to what their clients read is breaking. A review finds such a break in the contracts themselves.
 */
export function presetChanges(earlier: Preset, preset: Preset, { hasOtherUsers = false } = {}): Change[] {
  const differences = [...differencesBetween(comparable(earlier), comparable(preset), [])];
  if (differences.length === 0) return [];
  const broken = hasOtherUsers ? brokenKeys(earlier.body, preset.body).map((key) => `body.${key}.`) : [];
  const isBreaking = ({ name }: KeyDifference) => broken.some((key) => key.startsWith(`${name}.`));
  if (earlier.name === preset.name)
    return differences.map((one) => changeTo(preset, `Preset ${preset.name} changed: ${one.text}`, isBreaking(one)));
  const off = preset.off.filter((rule) => !earlier.off.includes(rule));
  const renamed = `Preset changed from ${earlier.name} to ${preset.name}`;
  return [
    changeTo(preset, `${renamed}${off.length > 0 ? `, which turns off ${series(off)}` : ''}`),
    ...differences.filter(isBreaking).map(({ text }) => changeTo(preset, `${renamed}: ${text}`, true)),
  ];
}

function changeTo({ name }: Preset, message: string, breaking = false): Change {
  return { kind: 'preset', action: 'changed', breaking, subject: name, message: printable(message), operations: [] };
}

/** Returns the keys of `body` whose change stops a client from reading an error as it did before. */
function brokenKeys(old: BodyStandard, now: BodyStandard): string[] {
  const mediaTypeOf = ({ mediaType = 'application/json' }: BodyStandard) => mediaType.toLowerCase();
  const lost = (key: string, fields: BodyStandard['optionalFields'], kept: BodyStandard['fields']) =>
    Object.entries(fields ?? {}).flatMap(([name, type]) => (kept[name] === type ? [] : `${key}.${name}`));
  // A preset that replaces the body of `problem` can keep the `detail` member without giving it that role.
  const keepsDetail =
    now.detail === undefined && member({ ...now.optionalFields, ...now.fields }, old.detail ?? '') !== undefined;
  return [
    ...(mediaTypeOf(old) === mediaTypeOf(now) ? [] : ['mediaType']),
    ...(old.error === now.error ? [] : ['error']),
    ...(old.fieldsAt === now.fieldsAt ? [] : ['fieldsAt']),
    ...Object.entries(old.constants ?? {}).flatMap(([path, value]) =>
      isDeepStrictEqual(value, member(now.constants, path)) ? [] : `constants.${path}`,
    ),
    ...(['code', 'reason', 'message', 'status', 'docs', 'defaultCode'] as const).filter(
      (key) => old[key] !== undefined && old[key] !== now[key],
    ),
    ...(old.detail === undefined || old.detail === now.detail || keepsDetail ? [] : ['detail']),
    ...(old.reasonRequired && !isRequired(now, now.reason) ? ['reasonRequired'] : []),
    ...lost('fields', old.fields, now.fields),
    ...lost('optionalFields', old.optionalFields, { ...now.optionalFields, ...now.fields }),
    ...Object.entries(old.statusFields ?? {}).flatMap(([status, fields]) =>
      lost(`statusFields.${status}`, fields, { ...now.fields, ...now.statusFields?.[status] }),
    ),
  ];
}

function comparable({ name: _name, builtInRegistry, ...rest }: Preset): unknown {
  return JSON.parse(JSON.stringify({ ...rest, builtInRegistry: builtInRegistry && 'guardia' }));
}

/** A change to one key, whose `name` is a path such as `body.code`. */
interface KeyDifference {
  readonly name: string;
  readonly text: string;
}

function* differencesBetween(old: unknown, now: unknown, path: Path): Iterable<KeyDifference> {
  const name = path.join('.');
  const show = (value: unknown) => shorten(typeof value === 'string' ? value : JSON.stringify(value));
  if (isMapping(old) && isMapping(now)) {
    for (const key of new Set([...Object.keys(old), ...Object.keys(now)]))
      yield* differencesBetween(member(old, key), member(now, key), [...path, key]);
  } else if (Array.isArray(old) && Array.isArray(now)) {
    const [added, removed] = [now.filter((item) => !old.includes(item)), old.filter((item) => !now.includes(item))];
    if (added.length > 0) yield { name, text: `${series(added.map(show))} added to ${name}` };
    if (removed.length > 0) yield { name, text: `${series(removed.map(show))} removed from ${name}` };
  } else if (old === undefined) yield { name, text: `${name} set to ${show(now)}` };
  else if (now === undefined) yield { name, text: `${name} removed` };
  else if (!isDeepStrictEqual(old, now)) yield { name, text: `${name} from ${show(old)} to ${show(now)}` };
}
