import path from 'node:path';
import { describeProblem } from '../../../functions/document/problem.ts';
import type { Preset } from '../../../functions/preset.ts';
import { flatten } from '../../../functions/registry/registry.ts';
import type { PulledCopy } from '../../../functions/settings.ts';
import { printable } from '../../../functions/text/wording.ts';
import type { PresetFromFile } from '../../../ruleset/custom-preset.ts';
import { looksLikeContract } from '../../engine/recognise.ts';
import { textWithLf } from '../../files/encoding.ts';
import { commandName } from '../../files/installation.ts';
import { isAmong } from '../../files/links.ts';
import { shown } from '../../files/paths.ts';
import { causeOf, fileError, UserError } from '../../files/user-error.ts';
import { overlaid } from '../../files/workspace.ts';
import { checkOutputs, readOutput } from '../../files/write/replaceable.ts';
import { save } from '../../files/write/save.ts';
import { allDifferences } from '../../project/differences/all-differences.ts';
import { loadPreset } from '../../project/preset.ts';
import { inspectRegistry, isMarkdown, type LoadedRegistry, loadRegistry } from '../../project/registry.ts';
import type { ProjectSettings } from '../../project/settings.ts';
import type { Reply } from '../reply.ts';
import { formatOf } from './convert.ts';
import { type CopyContent, contentOfCopy } from './pull-copy.ts';
import { contentOfPresetCopy, presetIn } from './pull-preset.ts';
import { parseSource, type Reader } from './pull-source.ts';

interface FetchedCopy extends CopyContent {
  readonly file: string;
  /** The source, and the commit that its ref led to. */
  readonly origin: string;
  readonly before: Buffer | null;
  readonly state: 'missing' | 'outdated' | 'current';
}

export interface PullOptions {
  readonly check: boolean;
  readonly seconds: number;
  /** The preset that the registry is read under. If it is undefined, that is the one that is being pulled. */
  readonly preset: PresetFromFile | undefined;
  readonly describePresetChanges: (earlier: Preset, preset: Preset) => string[];
}

/**
 * Refreshes every pulled copy, or none if a source is unreachable or invalid. With `check` it writes nothing, and the
 * exit code is 1 if it would have.
 */
export async function pull(
  settings: ProjectSettings,
  { check, seconds, preset: given, describePresetChanges }: PullOptions,
): Promise<Reply & { readonly hasWritten: boolean }> {
  const folder = path.dirname(settings.file);
  const presetCopy = await fetchPreset(settings, seconds);
  const preset = (given ?? presetCopy ?? loadPreset()).preset;
  const reserved = [settings.file, settings.baseline, presetCopy?.file, ...(given?.files ?? [])];
  const copies: FetchedCopy[] = [];
  for (const copy of settings.pulled) {
    const { file } = copy;
    if (!formatOf(file)) throw fileError(file, 'the name of a copy must end in .yaml, .yml, .json or .md.');
    // A copy may be damaged in any way, but a `file` that names one of the project's other files is a mistake.
    const before = await readOutput(file, (text) =>
      !isMarkdown(file) && looksLikeContract(text) ? 'is not a registry' : undefined,
    );
    checkOutputs([file], reserved);
    copies.push(
      await fetchCopy(copy, before, folder, seconds, (source, read) => contentOfCopy(file, source, read, preset)),
    );
  }
  const all = presetCopy ? [presetCopy, ...copies] : copies;
  const earlierPreset = presetCopy && validPreset(presetCopy.file, presetCopy.before);
  const changed = all.filter(({ state }) => state !== 'current');
  const contents = new Map(changed.map(({ file, bytes }) => [file, bytes]));
  const after = await mergeWith(settings.registry, copies, preset);

  const lines: string[] = [];
  for (const { file, origin, state } of all) {
    if (state === 'current') lines.push(`${shown(file)} is up to date with ${origin}.`);
    else if (state === 'missing')
      lines.push(
        check ? `${shown(file)} has not been pulled from ${origin}.` : `Created ${shown(file)} from ${origin}.`,
      );
    else if (file === presetCopy?.file) {
      const changes = earlierPreset
        ? describePresetChanges(earlierPreset, presetCopy.preset)
        : ['The earlier copy is not valid, so it cannot be compared.'];
      lines.push(
        ...changeLines(file, origin, check, changes.length > 0 ? changes : ['The text differs, but no key does.']),
      );
    } else {
      // Each copy is compared within the whole registry, because its entries may inherit from another file.
      const others = new Map([...contents].filter(([other]) => other !== file));
      const before = await inspectRegistry(settings.registry, overlaid(others), preset).catch(() => undefined);
      lines.push(...changeLines(file, origin, check, describeChanges(file, before, after, preset)));
    }
  }
  if (!check) await save(changed.map(({ file, bytes, before }) => ({ file, content: bytes, before })));
  const isStale = check && changed.length > 0;
  if (isStale) lines.push(`Run "${commandName()} registry pull" and commit the result.`);
  return {
    lines,
    notes: [...after.notes, ...after.ineffective.map(describeProblem)],
    exitCode: isStale ? 1 : 0,
    hasWritten: !check && changed.length > 0,
  };
}

function changeLines(file: string, origin: string, check: boolean, changes: readonly string[]): string[] {
  return [
    check ? `${shown(file)} differs from ${origin}:` : `Updated ${shown(file)} from ${origin}:`,
    ...changes.map((line) => `  ${line}`),
  ];
}

async function fetchPreset(settings: ProjectSettings, seconds: number) {
  const { pulledPreset: copy } = settings;
  if (!copy) return undefined;
  const before = await readOutput(copy.file, (text) => (looksLikeContract(text) ? 'is not a preset' : undefined));
  checkOutputs([copy.file], [settings.file, settings.baseline, ...settings.registry, ...settings.generate]);
  return fetchCopy(copy, before, path.dirname(settings.file), seconds, (source, read) =>
    contentOfPresetCopy(copy.file, source, read),
  );
}

function validPreset(file: string, bytes: Buffer | null): Preset | undefined {
  try {
    return bytes ? presetIn(file, bytes) : undefined;
  } catch {
    return undefined;
  }
}

function describeChanges(
  file: string,
  before: LoadedRegistry | undefined,
  after: LoadedRegistry,
  preset: Preset,
): string[] {
  const isDamaged = before?.problems.some(({ at }) => at.file === file);
  if (!before || isDamaged) return ['The earlier copy is not valid, so its entries cannot be compared.'];
  const differences = allDifferences(flatten(before.definition, preset), flatten(after.definition, preset));
  if (differences.length === 0) return ['The text differs, but no entry does.'];
  return differences.map(({ message, breaking }) => `${message}${breaking ? ' (breaking)' : ''}`);
}

async function fetchCopy<T extends CopyContent>(
  { file, from }: PulledCopy,
  before: Buffer | null,
  folder: string,
  seconds: number,
  contentOf: (source: string, read: Reader) => Promise<T>,
): Promise<FetchedCopy & T> {
  let label: string | undefined;
  try {
    const source = parseSource(from, folder);
    label = source.label;
    return await source.open(seconds, async (read, commit) => {
      const content = await contentOf(source.file, (name) => {
        if (source.isLocal && isAmong(name, [file])) throw new Error('a copy cannot be its own source');
        return read(name);
      });
      const origin = commit ? `${label} (commit ${commit.slice(0, 12)})` : source.label;
      return { ...content, file, origin, before, state: stateOf(before, content.bytes) };
    });
  } catch (error) {
    throw cannotPull(file, label, causeOf(error));
  }
}

function cannotPull(file: string, origin: string | undefined, cause: string): UserError {
  return new UserError(
    printable(
      `cannot pull ${shown(file)}${origin ? ` from ${origin}` : ''}: ${cause.replace(/(?<![.?])$/, '.')} Nothing was written.`,
    ),
  );
}

function stateOf(before: Buffer | null, bytes: Buffer): FetchedCopy['state'] {
  if (!before) return 'missing';
  return textWithLf(before) === textWithLf(bytes) ? 'current' : 'outdated';
}

/** Returns the registry as it will be with the new copies. Throws a user error if it would be invalid. */
async function mergeWith(
  registry: readonly string[],
  copies: readonly FetchedCopy[],
  preset: Preset,
): Promise<LoadedRegistry> {
  try {
    return await loadRegistry(registry, overlaid(new Map(copies.map(({ file, bytes }) => [file, bytes]))), preset);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const invalid = copies.find(({ file, problem }) => problem && error.problem?.at.file === file);
    if (invalid?.problem) throw cannotPull(invalid.file, invalid.origin, invalid.problem);
    throw new UserError(`the registry would be invalid after the pull, so nothing was written. ${error.message}`);
  }
}
