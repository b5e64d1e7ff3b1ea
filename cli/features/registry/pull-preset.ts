// Turns a preset's source into the content of its copy. The presets that it extends are merged into that one file, so
// a source never decides where we write.

import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Preset } from '../../../functions/preset.ts';
import { readPresetFile } from '../../../ruleset/custom-preset.ts';
import { parseNamed } from '../../files/parse.ts';
import { overlaid } from '../../files/workspace.ts';
import { formatOf } from './convert.ts';
import { absent, withFetchedFiles } from './pull-copy.ts';
import type { Reader } from './pull-source.ts';

type Data = Record<string, unknown>;

export interface PresetCopy {
  readonly bytes: Buffer;
  /** The preset as the copy gives it. */
  readonly preset: Preset;
}

/** Returns the source's own bytes if it extends no file and has the copy's format. */
export async function contentOfPresetCopy(copy: string, source: string, read: Reader): Promise<PresetCopy> {
  const bytes = await read(source);
  // A source with no known extension, such as an API's URL, is read in the copy's format.
  const name = formatOf(source) ? source : source + path.extname(copy);
  const { preset, chain } = await withFetchedFiles(new Map([[name, bytes]]), read, async (workspace) => {
    const { preset, files } = readPresetFile(name, (file) => parseNamed(workspace, file));
    return { preset, chain: files.map((file) => parseNamed(workspace, file).source.data as Data) };
  });
  if (chain.length === 1 && formatOf(name) === formatOf(copy)) return { bytes, preset: presetIn(copy, bytes) };

  const merged = await written(copy, mergedData(chain, preset));
  const copied = presetIn(copy, merged);
  if (!isDeepStrictEqual(comparable(copied), comparable(preset)))
    throw new Error('it would mean something else as one file. Make it extend a built-in preset directly');
  return { bytes: merged, preset: copied };
}

/** Reads a preset that extends no file. */
export function presetIn(file: string, bytes: Buffer): Preset {
  const workspace = overlaid(new Map([[file, bytes]]), absent);
  return readPresetFile(file, (name) => parseNamed(workspace, name)).preset;
}

/** `chain` starts with the source, and ends with the file that extends a built-in preset. */
function mergedData(chain: readonly Data[], preset: Preset): Data {
  const { $schema: _schema, extends: _parent, name: _name, ...keys }: Data = Object.assign({}, ...[...chain].reverse());
  return {
    extends: chain.at(-1)?.extends ?? undefined,
    name: chain[0]?.name ?? undefined,
    ...keys,
    // What these two inherit depends on each file in between. A null keeps the built-in default code out.
    ...('body' in keys && {
      body: { ...preset.body, defaultCode: preset.body.defaultCode ?? null },
      registryRequires: preset.registryRequires,
    }),
  };
}

async function written(copy: string, data: Data): Promise<Buffer> {
  const json = JSON.stringify(data, undefined, 2);
  if (formatOf(copy) === 'json') return Buffer.from(`${json}\n`);
  const { dump } = await import('js-yaml');
  return Buffer.from(dump(JSON.parse(json), { lineWidth: -1 }));
}

/** A preset without a `name` takes its file's, and a key that is undefined counts as absent. */
function comparable(preset: Preset): unknown {
  return JSON.parse(JSON.stringify({ ...preset, name: undefined }));
}
