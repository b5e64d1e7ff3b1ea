import fs from 'node:fs';
import path from 'node:path';
import { hasContractExtension } from '../../files/discover.ts';
import { withoutIgnored } from '../../files/ignored.ts';
import { UNSEARCHED } from '../../files/installation.ts';
import type { Inputs } from './inputs.ts';

/** An editor may be opened on a home folder. */
const MAX_SEARCHED_FOLDERS = 20_000;
const MAX_WATCHED_FOLDERS = 1000;

/** The YAML and JSON files below a workspace folder that git does not ignore. Watches for others to come. */
export function filesBelow(root: string, inputs: Inputs): string[] {
  const found = search(root, MAX_SEARCHED_FOLDERS, inputs);
  const files = found.length > 0 ? withoutIgnored(root, found) : [];
  watchFoldersOf(files, inputs);
  return files;
}

/** A folder's stamp changes when a file in it is made, deleted or renamed. */
export function watchFoldersBelow(root: string, inputs: Inputs): void {
  search(root, MAX_WATCHED_FOLDERS, inputs);
}

export function watchFoldersOf(files: readonly string[], inputs: Inputs): void {
  for (const folder of new Set(files.map((file) => path.posix.dirname(file)))) inputs.watch(folder);
}

/** The nearest folders first. Unlike the command's search, it passes over what it cannot read. */
function search(root: string, maxFolders: number, inputs: Inputs): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const [index, folder] of folders.entries()) {
    if (index < MAX_WATCHED_FOLDERS) inputs.watch(folder);
    for (const entry of entriesOf(folder)) {
      const file = path.posix.join(folder, entry.name);
      if (entry.name === '.gitignore') inputs.watch(file);
      if (!entry.isDirectory() && hasContractExtension(file)) files.push(file);
      else if (entry.isDirectory() && !UNSEARCHED.includes(entry.name) && folders.length < maxFolders)
        folders.push(file);
    }
  }
  return files;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
