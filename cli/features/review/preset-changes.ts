import { isDeepStrictEqual } from 'node:util';
import { isMapping, member, type Path } from '../../../functions/document/node.ts';
import type { Preset } from '../../../functions/preset.ts';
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
  const change = (message: string): Change => ({
    kind: 'preset',
    action: 'changed',
    breaking: false,
    subject: preset.name,
    message: printable(message),
    operations: [],
  });
  let earlier: Preset;
  try {
    earlier = loadPreset(earlierChoice, workspace).preset;
  } catch (error) {
    return [change(`Preset changed to ${preset.name}; the base's cannot be read: ${describeFailure(error)}`)];
  }
  const differences = [...differencesBetween(comparable(earlier), comparable(preset), [])];
  if (differences.length === 0) return [];
  if (earlier.name !== preset.name) {
    const off = preset.off.filter((rule) => !earlier.off.includes(rule));
    return [
      change(
        `Preset changed from ${earlier.name} to ${preset.name}${off.length > 0 ? `, which turns off ${series(off)}` : ''}`,
      ),
    ];
  }
  return differences.map((difference) => change(`Preset ${preset.name} changed: ${difference}`));
}

function comparable({ name: _name, builtInRegistry, ...rest }: Preset): unknown {
  return JSON.parse(JSON.stringify({ ...rest, builtInRegistry: builtInRegistry && 'guardia' }));
}

function* differencesBetween(old: unknown, now: unknown, path: Path): Iterable<string> {
  const name = path.join('.');
  const show = (value: unknown) => shorten(typeof value === 'string' ? value : JSON.stringify(value));
  if (isMapping(old) && isMapping(now)) {
    for (const key of new Set([...Object.keys(old), ...Object.keys(now)]))
      yield* differencesBetween(member(old, key), member(now, key), [...path, key]);
  } else if (Array.isArray(old) && Array.isArray(now)) {
    const [added, removed] = [now.filter((item) => !old.includes(item)), old.filter((item) => !now.includes(item))];
    if (added.length > 0) yield `${series(added.map(show))} added to ${name}`;
    if (removed.length > 0) yield `${series(removed.map(show))} removed from ${name}`;
  } else if (old === undefined) yield `${name} set to ${show(now)}`;
  else if (now === undefined) yield `${name} removed`;
  else if (!isDeepStrictEqual(old, now)) yield `${name} from ${show(old)} to ${show(now)}`;
}
