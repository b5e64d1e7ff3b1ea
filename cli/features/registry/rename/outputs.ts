// A rename changes the registry, so the files that are generated from it change in the same save.

import { isDeepStrictEqual } from 'node:util';
import { standardWith } from '../../../../ruleset/standard.ts';
import { type Decoded, decode, encode, textWithLf } from '../../../files/encoding.ts';
import { exists } from '../../../files/paths.ts';
import { readNamed, type Workspace } from '../../../files/workspace.ts';
import { readOutput } from '../../../files/write/replaceable.ts';
import type { Configuration } from '../../../project/configuration.ts';
import { whyNotGenerated } from '../../../project/generated-code/header.ts';
import { loadRegistry } from '../../../project/registry.ts';
import { contractsOf } from '../../../project/settings.ts';
import type { RegistryInScope } from './entries.ts';

/** Returns the text that `registry generate` would write to each file. It belongs to another feature, so the caller supplies it. */
export type RenderOutputs = (
  files: readonly string[],
  configuration: Configuration,
  workspace: Workspace,
) => Promise<Map<string, string>>;

export interface RegeneratedFile {
  readonly file: string;
  readonly before: Decoded;
  readonly after: Buffer;
}

/**
 * Returns the configuration that `registry generate` would have in this workspace. Returns undefined if the settings
 * list no output, or if this run renames in another registry than theirs.
 */
export async function configurationOfOutputs(
  configuration: Configuration,
  registries: readonly RegistryInScope[],
  workspace: Workspace,
): Promise<Configuration | undefined> {
  const { settingsFile, preset, registryFiles, registryOrigin, presetOrigin, presetChoice } = configuration;
  if (!settingsFile?.generate.length) return undefined;
  if (registryOrigin === 'option' && !isDeepStrictEqual(registryFiles, settingsFile.registry)) return undefined;
  if (presetOrigin === 'option' && presetChoice !== settingsFile.preset) return undefined;
  const linked = registries.flatMap(({ layers }) => layers);
  const isOneFile = linked.length === 1 && linked[0]?.written?.root.parent === undefined;
  const files = registryFiles.length === 0 && isOneFile ? linked.map(({ uri }) => uri) : registryFiles;
  if (files.length === 0) return undefined;
  const loaded = await loadRegistry(files, workspace, preset);
  return {
    ...configuration,
    contracts: contractsOf(settingsFile),
    registryFiles: files,
    loadedRegistry: loaded,
    standard: standardWith(preset, loaded.definition),
  };
}

/** Returns the outputs whose text changes. One that has never been generated is left to `registry generate`. */
export async function regenerated(
  configuration: Configuration,
  workspace: Workspace,
  render: RenderOutputs,
): Promise<RegeneratedFile[]> {
  const files = [...new Set(configuration.settingsFile?.generate)].filter((file) => exists(file));
  if (files.length === 0) return [];
  for (const file of files) await readOutput(file, whyNotGenerated);
  return [...(await render(files, configuration, workspace))].flatMap(([file, text]) => {
    const bytes = readNamed(workspace, file);
    if (textWithLf(bytes) === text) return [];
    const before = decode(bytes);
    return {
      file,
      before,
      after: encode(before.text.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text, before),
    };
  });
}
