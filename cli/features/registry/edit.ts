// Chooses and edits the registry file that `registry add` and `registry import` write to.
import type { Preset } from '../../../functions/preset.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import { series } from '../../../functions/text/wording.ts';
import { patched } from '../../files/edit/patch.ts';
import type { Patch } from '../../files/edit/splice.ts';
import { parseNamed } from '../../files/parse.ts';
import { shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk, overlaid } from '../../files/workspace.ts';
import { whyReadOnly } from '../../files/write/replaceable.ts';
import type { Configuration } from '../../project/configuration.ts';
import { isMarkdown, loadRegistry } from '../../project/registry.ts';

/** Returns the last editable file, because a team's own file comes after those that it builds on. */
export function editableRegistry(
  files: readonly string[],
  { pulledFiles, generatedContracts }: Pick<Configuration, 'pulledFiles' | 'generatedContracts'>,
): string {
  const obstacleTo = (file: string) => whyReadOnly(file, pulledFiles, generatedContracts);
  const file = files.findLast((candidate) => !isMarkdown(candidate) && !obstacleTo(candidate));
  if (file) return file;
  const readOnly = files.findLast(obstacleTo);
  if (readOnly)
    throw new UserError(
      `${shown(readOnly)} ${obstacleTo(readOnly)}. Change its source, or name a YAML registry of your own after it, with another --registry or in the settings.`,
    );
  throw new UserError(
    `${series(files.map(shown))}: a Markdown registry is not edited. Make it YAML with "registry convert".`,
  );
}

/** Returns the registry file with the patches applied, after checking that the result is still a valid registry. */
export async function editedRegistry(
  file: string,
  patches: readonly Patch[],
  registryFiles: readonly string[],
  preset: Preset,
  workspace = disk,
): Promise<{ bytes: Buffer; registry: Registry }> {
  const bytes = patched(parseNamed(workspace, file), patches);
  if (!bytes)
    throw new UserError(
      `${shown(file)} is written in a way that could not be edited safely, so it is unchanged. Add the entries by hand.`,
    );
  const { definition } = await loadRegistry(registryFiles, overlaid(new Map([[file, bytes]])), preset);
  return { bytes, registry: new Registry(flatten(definition, preset)) };
}
