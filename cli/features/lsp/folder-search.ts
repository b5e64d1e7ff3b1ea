import fs from 'node:fs';
import path from 'node:path';
import { hasContractExtension } from '../../files/discover.ts';
import { withoutIgnored } from '../../files/ignored.ts';
import { UNSEARCHED } from '../../files/installation.ts';
import { joinPath } from '../../files/paths.ts';
import type { Inputs } from './inputs.ts';

/** These limits matter when an editor is opened on a huge folder, such as the user's home. */
const MAX_SEARCHED_FOLDERS = 20_000;
const MAX_WATCHED_FOLDERS = 1000;

/** Returns the YAML and JSON files below a folder that git does not ignore, and watches the folders for new ones. */
export function filesBelow(root: string, inputs: Inputs): string[] {
  const found = search(root, MAX_SEARCHED_FOLDERS, inputs);
  const files = found.length > 0 ? withoutIgnored(root, found) : [];
  watchFoldersOf(files, inputs);
  return files;
}

/** Watches a tree of folders. A folder's revision changes when a file in it is created, deleted or renamed. */
export function watchFoldersBelow(root: string, inputs: Inputs): void {
  search(root, MAX_WATCHED_FOLDERS, inputs);
}

export function watchFoldersOf(files: readonly string[], inputs: Inputs): void {
  for (const folder of new Set(files.map((file) => path.dirname(file)))) inputs.watch(folder);
}

/** Searches breadth first. Unlike the command's search, it skips folders that it cannot read. */
function search(root: string, maxFolders: number, inputs: Inputs): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const [index, folder] of folders.entries()) {
    if (index < MAX_WATCHED_FOLDERS) inputs.watch(folder);
    for (const entry of entriesOf(folder)) {
      const file = joinPath(folder, entry.name);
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
