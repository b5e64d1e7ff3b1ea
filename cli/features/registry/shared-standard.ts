// Fetches the preset and the registry that a source shares, for `init --from`.

import fs from 'node:fs';
import path from 'node:path';
import { isMapping } from '../../../functions/document/node.ts';
import type { Preset } from '../../../functions/preset.ts';
import { isPresetFile } from '../../../functions/settings.ts';
import { printable } from '../../../functions/text/wording.ts';
import { DEFAULT_PRESET } from '../../../ruleset/presets/index.ts';
import { parseNamed } from '../../files/parse.ts';
import { absolute, joinPath, relativeTo, shown } from '../../files/paths.ts';
import { causeOf, UserError } from '../../files/user-error.ts';
import { loadPreset } from '../../project/preset.ts';
import type { SharedCopy, SharedStandard } from '../../project/pulled-copies.ts';
import { isMarkdown, STARTER_REGISTRY } from '../../project/registry.ts';
import { loadSettings, type ProjectSettings, SETTINGS_NAME } from '../../project/settings.ts';
import { formatOf } from './convert.ts';
import { contentOfCopy } from './pull-copy.ts';
import { contentOfPresetCopy } from './pull-preset.ts';
import { parseSource, type Reader } from './pull-source.ts';

const PRESET_COPY = 'company.preset.yaml';
const REGISTRY_COPY = 'company-errors.yaml';
const SECONDS = 60;

/** What a source shares, under the names that its reader takes. */
interface SharedFiles {
  readonly preset: string | undefined;
  readonly registry: readonly string[];
}

export interface SharedOptions {
  /** The preset to use if the source names none. */
  readonly preset: string | undefined;
  /** The service's settings, if it has any. A copy that they list keeps its name. */
  readonly settings: ProjectSettings | undefined;
}

/** `given` is a repository or folder, its settings file, or a registry file. Everything comes from one fetch. */
export async function fetchSharedStandard(given: string, options: SharedOptions): Promise<SharedStandard> {
  if (given.trim() === '') throw new UserError('--from takes a repository, its settings file or a registry file.');
  let label: string | undefined;
  try {
    const { from, isFolder } = completed(given);
    const source = parseSource(from, absolute('.'));
    label = isFolder ? source.label.replace(/[:/]?guardia-oas-lint\.yaml$/, '') || '.' : source.label;
    const isSite = /^https:/i.test(from);
    const fromOf = (file: string): string => {
      const name = relativeTo('.', file);
      if (source.isLocal) return /^[^/]{2,}:|^git\+/.test(name) ? `./${name}` : name;
      if (file === source.file) return from;
      if (isSite) return `${new URL(from).origin}/${name.split('/').map(encodeURIComponent).join('/')}`;
      return from.replace(/(#[^:]*:).*$/, (_all, ref) => ref + name);
    };
    return await source.open(SECONDS, async (read, commit) => {
      const shared = isFolder
        ? await sharedInFolder(path.dirname(source.file), read)
        : await sharedByFile(source.file, read, !isSite);
      const origin = commit ? `${label} (commit ${commit.slice(0, 12)})` : (label as string);
      return { origin: printable(origin), ...(await copiesOf(shared, read, fromOf, options)) };
    });
  } catch (error) {
    const cause = causeOf(error).replace(/(?<![.?])$/, '.');
    throw new UserError(printable(`cannot set up from ${label ?? 'that source'}: ${cause} Nothing was written.`));
  }
}

/** Completes a repository or a folder to the source of its settings file. */
function completed(given: string): { from: string; isFolder: boolean } {
  const isPlainUrl = /^(?:ssh|file):\/\/|^https:\/\/[^#?]*\.git\/?(?:#|$)/i.test(given);
  const from = isPlainUrl ? `git+${given}` : given;
  if (/^git\+|^[\w.-]+@[\w.-]+:/.test(from)) {
    const [, repository, ref = '', inside = ''] = /^([^#]*)(?:#([^:]*)(?::(.*))?)?$/s.exec(from) ?? [];
    if (formatOf(inside)) return { from, isFolder: false };
    return { from: `${repository}#${ref}:${path.posix.join(inside, SETTINGS_NAME)}`, isFolder: true };
  }
  const isFolder = fs.existsSync(from) && fs.statSync(from).isDirectory();
  return { from: isFolder ? joinPath(from, SETTINGS_NAME) : from, isFolder };
}

async function readIfThere(file: string, read: Reader): Promise<Buffer | undefined> {
  try {
    return await read(file);
  } catch (error) {
    if (/no (?:such )?file|leads out of the source/.test(causeOf(error))) return undefined;
    throw error;
  }
}

async function settingsIn(folder: string, read: Reader): Promise<ProjectSettings | undefined> {
  const file = joinPath(folder, SETTINGS_NAME);
  const bytes = await readIfThere(file, read);
  return bytes && loadSettings(file, () => bytes);
}

async function sharedInFolder(folder: string, read: Reader): Promise<SharedFiles> {
  const settings = await settingsIn(folder, read);
  if (settings?.registry.length) return settings;
  const starter = joinPath(folder, STARTER_REGISTRY);
  if (await readIfThere(starter, read)) return { preset: settings?.preset, registry: [starter] };
  if (settings?.preset) return settings;
  throw new Error(
    `it has no ${STARTER_REGISTRY}, and no ${SETTINGS_NAME} that names a registry or a preset. Name the registry's file, as in <repository>#main:errors.yaml`,
  );
}

/** If `looksAround` is set, a registry file gets the preset of the nearest settings that list it. */
async function sharedByFile(file: string, read: Reader, looksAround: boolean): Promise<SharedFiles> {
  const bytes = await read(file);
  const data = isMarkdown(file) ? undefined : parseNamed(() => bytes, file).source.data;
  if (path.basename(file) === SETTINGS_NAME || (isMapping(data) && ('registry' in data || 'preset' in data))) {
    const settings = loadSettings(file, () => bytes);
    if (settings.registry.length === 0 && !settings.preset) throw new Error('it names no registry and no preset');
    return settings;
  }
  if (isMapping(data) && ('openapi' in data || 'swagger' in data || 'body' in data))
    throw new Error(
      `it is ${'body' in data ? 'a preset' : 'an OpenAPI contract'}. Name the registry, its repository or its settings file`,
    );
  for (let at = file; looksAround && at !== path.dirname(at); at = path.dirname(at)) {
    const settings = await settingsIn(path.dirname(at), read);
    if (settings?.registry.includes(file)) return { preset: settings.preset ?? DEFAULT_PRESET, registry: [file] };
    if (settings) break;
  }
  return { preset: undefined, registry: [file] };
}

async function copiesOf(
  shared: SharedFiles,
  read: Reader,
  fromOf: (file: string) => string,
  { preset: asked, settings }: SharedOptions,
): Promise<Omit<SharedStandard, 'origin'>> {
  const listed = [...(settings?.pulled ?? []), ...(settings?.pulledPreset ? [settings.pulledPreset] : [])];
  const copyOf = (source: string, name: string) => {
    const from = fromOf(source);
    return { from, file: listed.find((copy) => copy.from === from)?.file ?? absolute(name) };
  };
  if (shared.preset && asked !== undefined && asked !== shared.preset)
    throw new Error('it names its own preset, so leave out --preset');

  let preset: Preset;
  let presetChoice: SharedStandard['presetChoice'];
  if (isPresetFile(shared.preset)) {
    const copy = copyOf(shared.preset, PRESET_COPY);
    const content = await contentOfPresetCopy(copy.file, shared.preset, read);
    preset = content.preset;
    presetChoice = { ...copy, bytes: content.bytes };
  } else {
    const loaded = loadPreset(shared.preset ?? asked);
    preset = loaded.preset;
    presetChoice = loaded.files[0] ?? shared.preset ?? asked;
  }

  const registry: SharedCopy[] = [];
  const sources = [...new Set(shared.registry)];
  const names = registryCopyNames(sources);
  for (const [index, source] of sources.entries()) {
    const copy = copyOf(source, names[index] as string);
    const content = await contentOfCopy(copy.file, source, read, preset).catch((error) => {
      const [name, cause] = [shown(source), causeOf(error)];
      throw new Error(cause.startsWith(name) ? cause : `${name}: ${cause}`);
    });
    registry.push({ ...copy, ...content });
  }
  return { preset, presetChoice, registry };
}

/** Several copies keep their sources' names, which can hold a language. No name leads out of the working folder. */
function registryCopyNames(sources: readonly string[]): string[] {
  if (sources.length === 1) return [REGISTRY_COPY];
  const names = sources.map((source) => {
    const name = path.basename(source).replace(/^(?:known|company)-/, '');
    return name.replace(/[^\w.-]/g, '-') + (formatOf(name) ? '' : '.yaml');
  });
  const isRepeated = new Set(names.map((name) => name.toLowerCase())).size < names.length;
  return names.map((name, index) => `company-${isRepeated ? `${index + 1}-` : ''}${name}`);
}
