// The registry and preset files that only `registry pull` writes.

import type { Preset } from '../../functions/preset.ts';
import { missingCopy, type PulledCopy } from '../../functions/settings.ts';
import { commandName } from '../files/installation.ts';
import { shown } from '../files/paths.ts';
import { MissingFile } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import type { ProjectSettings } from './settings.ts';

export interface SharedCopy extends PulledCopy {
  readonly bytes: Buffer;
  /** Why the source is not valid alone. It may be valid with the other registry files. */
  readonly problem?: string | undefined;
}

/** The preset and the registry that `init --from` fetched, as copies that are not written yet. */
export interface SharedStandard {
  /** The source for a message, and the commit that its ref led to. */
  readonly origin: string;
  readonly preset: Preset;
  /** A copy, the name of a built-in preset, or the path of a local preset file. */
  readonly presetChoice: SharedCopy | string | undefined;
  readonly registry: readonly SharedCopy[];
}

export function pulledFilesOf(settings: ProjectSettings | undefined): string[] {
  return [settings?.pulled ?? [], settings?.pulledPreset ?? []].flat().map(({ file }) => file);
}

/** Throws a user error that says what to run, if one of these registry files is a copy that does not exist yet. */
export function requireCopies(
  { registryFiles, pulledFiles }: Record<'registryFiles' | 'pulledFiles', readonly string[]>,
  workspace = disk,
): void {
  for (const file of registryFiles) if (pulledFiles.includes(file)) requireCopy(file, workspace);
}

export function requireCopy(file: string, workspace = disk): void {
  try {
    workspace(file);
  } catch (error) {
    // Loading the registry reports any other failure.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT')
      throw new MissingFile(file, missingCopy(shown(file), commandName()));
  }
}
