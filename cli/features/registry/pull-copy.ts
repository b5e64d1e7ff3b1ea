// Turns a source into the content of its copy, which is always one self-contained file.

import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describeProblem } from '../../../functions/document/problem.ts';
import type { Preset } from '../../../functions/preset.ts';
import type { RegistryDefinition } from '../../../functions/registry/definition.ts';
import { languageInName, languageOf, languagesIn } from '../../../functions/registry/languages.ts';
import { series } from '../../../functions/text/wording.ts';
import { overlaid, type Workspace } from '../../files/workspace.ts';
import { inspectRegistry, isMarkdown } from '../../project/registry.ts';
import { formatOf, WRITERS, withInlineLinks } from './convert.ts';
import type { Reader } from './pull-source.ts';

const MAX_FILES = 200;

export interface CopyContent {
  readonly bytes: Buffer;
  /** Why the source is not valid alone. It may still be valid with the other registry files, if it builds on them. */
  readonly problem?: string | undefined;
}

/** Returns the source's own bytes if they mean the same under the copy's name. Otherwise it converts the source. */
export async function contentOfCopy(copy: string, source: string, read: Reader, preset: Preset): Promise<CopyContent> {
  const bytes = await read(source);
  // A source with no known extension, such as an API's URL, is read in the copy's format.
  const name = formatOf(source) ? source : source + path.extname(copy);
  const files = new Map([[name, bytes]]);
  const loaded = await withFetchedFiles(files, read, (workspace) => inspectRegistry([name], workspace, preset));
  const [problem] = loaded.problems.map(describeProblem);
  const definition = loaded.files[0]?.definition ?? {};
  if (!problem && !definition.extends && Object.keys(definition.codes ?? {}).length === 0)
    throw new Error('it has no codes, so it is not a registry');

  if (files.size === 1 && formatOf(name) === formatOf(copy)) {
    const renamed = await inspectRegistry([copy], overlaid(new Map([[copy, bytes]]), absent), preset).catch(
      () => undefined,
    );
    const copied = renamed?.files[0]?.definition;
    if (copied && isDeepStrictEqual(withLanguage(copied), withLanguage(definition))) return { bytes, problem };
  }
  if (problem) throw new Error(problem);

  const language = languageInName(copy) ?? languageOf(definition);
  const lost = isMarkdown(copy) ? languagesIn(definition).filter((other) => other !== language) : [];
  if (lost.length > 0)
    throw new Error(
      `a page in ${language} cannot hold its texts in ${series(lost)}. Give the copy a name that ends in .yaml`,
    );
  const write = WRITERS[formatOf(copy) as string] as (typeof WRITERS)[string];
  return { bytes: Buffer.from(await write(withInlineLinks(definition, loaded.files[0]?.inlined), preset, language)) };
}

/** Calls `load`, and calls it again each time that it asks for a file that is not yet in `files`. */
export async function withFetchedFiles<T>(
  files: Map<string, Buffer>,
  read: Reader,
  load: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  while (files.size <= MAX_FILES) {
    const wanted: string[] = [];
    const workspace = overlaid(files, (file) => {
      wanted.push(file);
      return absent();
    });
    try {
      return await load(workspace);
    } catch (error) {
      if (wanted.length === 0) throw error;
      for (const file of wanted) files.set(file, await read(file));
    }
  }
  throw new Error(`it refers to more than the limit of ${MAX_FILES} files`);
}

export function absent(): never {
  throw new Error('no such file');
}

function withLanguage(definition: RegistryDefinition): RegistryDefinition {
  return { ...definition, language: languageOf(definition) };
}
