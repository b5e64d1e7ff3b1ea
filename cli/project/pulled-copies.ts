// The registry files that only `registry pull` writes.

import { missingCopy } from '../../functions/settings.ts';
import { commandName } from '../files/installation.ts';
import { shown } from '../files/paths.ts';
import { MissingFile } from '../files/user-error.ts';
import { disk } from '../files/workspace.ts';
import type { ProjectSettings } from './settings.ts';

export function pulledFilesOf(settings: ProjectSettings | undefined): string[] {
  return settings?.pulled.map(({ file }) => file) ?? [];
}

/** Throws a user error that says what to run, if one of these registry files is a copy that does not exist yet. */
export function requireCopies(
  { registryFiles, pulledFiles }: Record<'registryFiles' | 'pulledFiles', readonly string[]>,
  workspace = disk,
): void {
  for (const file of registryFiles.filter((one) => pulledFiles.includes(one))) {
    try {
      workspace(file);
    } catch (error) {
      // Loading the registry reports any other failure.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT')
        throw new MissingFile(file, missingCopy(shown(file), commandName()));
    }
  }
}
