import { isMapping, type Mapping, member, type Path } from '../functions/document/node.ts';
import { problemOf } from '../functions/document/problem.ts';
import { SetupError, type SetupFile } from '../functions/document/setup-file.ts';
import { hasScheme, isAbsolute, relativePath, resolveUri } from '../functions/document/uri.ts';
import { ROLES } from '../functions/error-paths.ts';
import type { BodyStandard, Preset } from '../functions/preset.ts';
import { namingOf } from '../functions/registry/names.ts';
import { isPresetFile, presetChoices } from '../functions/settings.ts';
import { printable } from '../functions/text/wording.ts';
import { presetProblem } from './preset-problem.ts';
import { DEFAULT_PRESET, PRESET_NAMES, type PresetName, presets } from './presets/index.ts';

/** Returns `base` with the given keys replaced. The result is not validated. */
export function extendPreset(base: Preset, own: Partial<Preset>): Preset {
  if (!isMapping(own.body)) return { ...base, ...own };
  const { code, reason, fields = {} } = own.body as Partial<BodyStandard>;
  const { defaultCode } = base.body;
  // The default code belongs to its field: a `type` that is absent is still about:blank.
  const body = { ...(defaultCode !== undefined && code === base.body.code && { defaultCode }), ...own.body, fields };
  // A program may copy the body of `problem`, and give its `detail` member another use.
  const { detail } = base.body;
  const isReused = (role: (typeof ROLES)[number]) => role !== 'detail' && body[role] === detail;
  if (detail !== undefined && body.detail === detail) {
    const type = member(fields, detail) ?? member(body.optionalFields, detail) ?? 'string';
    if (ROLES.some(isReused) || type !== 'string' || body.message === undefined) delete body.detail;
  }
  // What a built-in registry requires of a reason does not carry over to the codes of a standard without reasons.
  const dropsReasons = reason === undefined && base.builtInRegistry !== undefined;
  return { ...base, ...(dropsReasons && { registryRequires: [] }), ...own, body };
}

/** Removes the built-in registry from a valid preset whose own patterns or types rule out its codes. */
export function withoutUnusableRegistry(preset: Preset): Preset {
  const { code } = namingOf(preset);
  const isUsable = Object.keys(preset.builtInRegistry?.codes ?? {}).every((name) => code.accepts(name));
  return isUsable ? preset : { ...preset, builtInRegistry: undefined };
}

export interface PresetFromFile {
  readonly preset: Preset;
  /** The file itself, followed by those that it extends. */
  readonly files: readonly string[];
}

/** Reads a preset file and those that it extends. It throws a `SetupError` at the first mistake. */
export function readPresetFile(uri: string, open: (uri: string) => SetupFile): PresetFromFile {
  return readChain(open(uri), open, [uri]);
}

/** The limit also ends a circle through symbolic links, which can give one file ever new names. */
const LONGEST_CHAIN = 100;

function readChain(file: SetupFile, open: (uri: string) => SetupFile, chain: readonly string[]): PresetFromFile {
  const { uri, data, tagged } = file.source;
  const invalid = (path: Path, problem: string) => new SetupError(file, path, printable(problem));
  if (!isMapping(data)) throw invalid([], 'A preset must be a mapping, with keys such as "extends: http" and "body".');
  if (tagged) throw invalid([], 'A preset cannot have YAML tags. Put a value that starts with "!" in quotes.');
  if ('openapi' in data || 'swagger' in data || 'codes' in data)
    throw invalid([], `This is ${'codes' in data ? 'a registry' : 'an OpenAPI contract'}, not a preset.`);
  if ('builtInRegistry' in data) throw invalid(['builtInRegistry'], 'Name a registry in the settings instead.');
  const { $schema: _schema, extends: parent = DEFAULT_PRESET, ...own } = withoutNulls(data);

  const readParent = (): PresetFromFile => {
    if (PRESET_NAMES.includes(parent as PresetName)) return { preset: presets[parent as PresetName], files: chain };
    if (!isPresetFile(parent)) throw invalid(['extends'], `"extends" must be ${presetChoices(parent, PRESET_NAMES)}`);
    if (hasScheme(parent)) throw invalid(['extends'], '"extends" takes no URL. Keep a local copy.');
    const next = resolveUri(file.source.base ?? uri, parent.replaceAll('%', '%25'));
    if (chain.includes(next)) {
      const names = [...chain, next].map((name) => (isAbsolute(name) ? relativePath(uri, name).slice(2) : name));
      throw invalid(
        ['extends'],
        `The presets extend each other in a circle: ${names.join(' → ')}. Make one of them extend a built-in preset, such as http.`,
      );
    }
    if (chain.length >= LONGEST_CHAIN)
      throw invalid(['extends'], `A chain of "extends" can have at most ${LONGEST_CHAIN} files. Merge some of them.`);
    return readChain(openParent(next), open, [...chain, next]);
  };
  const openParent = (next: string): SetupFile => {
    try {
      return open(next);
    } catch (error) {
      const problem = problemOf(error);
      if (!problem?.isUnreadable) throw error;
      throw invalid(['extends'], `${parent}: ${problem.message} The path is relative to this file.`);
    }
  };

  const base = readParent();
  const name = (uri.split('/').at(-1) as string).replace(/(?:\.preset)?\.\w+$/, '') || 'custom';
  const preset = extendPreset(base.preset, { name, ...own });
  const problem = presetProblem(preset);
  if (problem) throw invalid(problem.path, problem.message);
  return { preset: withoutUnusableRegistry(preset), files: base.files };
}

/** YAML has no `undefined`, so a file removes an optional key, such as `retries`, by setting it to null. */
function withoutNulls(data: Mapping): Mapping {
  const convert = (key: string) => {
    const value = member(data, key);
    return key === 'body' && isMapping(value) ? withoutNulls(value) : (value ?? undefined);
  };
  return Object.fromEntries(Object.keys(data).map((key) => [key, convert(key)]));
}
