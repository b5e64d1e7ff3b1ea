import fs from 'node:fs';
import path from 'node:path';
import { withoutIgnored } from './ignored.ts';
import { UNSEARCHED } from './installation.ts';
import { isDangling } from './links.ts';
import { isWithin, joinPath, realPath } from './paths.ts';
import { unreadableFolder } from './user-error.ts';

export interface Walked {
  readonly files: string[];
  /** Symbolic links whose target does not exist, whatever their file extension. */
  readonly dangling: string[];
  readonly ignored: string[];
}

/**
 * Lists the wanted files below a folder, following symbolic links to other folders and setting aside what git ignores.
 */
export function walk(root: string, isWanted: (file: string) => boolean): Walked {
  const walked: Walked = { files: [], dangling: [], ignored: [] };
  const searched: string[] = [];
  const reached: string[] = [];
  const queue = [root];
  for (const folder of queue) {
    const real = realPath(folder);
    // Skip a linked folder only if we already found files in it. Being inside a searched folder is not enough: if git
    // ignores it there, the link is the only way to its files.
    const isCovered = searched.some((other) => isWithin(other, real)) && reached.some((file) => isWithin(real, file));
    if (isCovered || searched.includes(real)) continue;
    searched.push(real);

    const { files, links } = entriesBelow(folder, isWanted);
    // Git does not follow links, so we ask it about each linked folder separately.
    const kept = new Set(files.length + links.length > 0 ? withoutIgnored(folder, [...files, ...links]) : []);
    for (const file of files) (kept.has(file) ? walked.files : walked.ignored).push(file);
    for (const file of files) if (kept.has(file)) reached.push(joinPath(real, file.slice(folder.length)));
    for (const link of links.filter((link) => kept.has(link))) {
      if (isDangling(link)) walked.dangling.push(link);
      else if (!isWithin(realPath(link), realPath(path.dirname(link)))) queue.push(link);
    }
  }
  return walked;
}

/**
 * Lists a folder recursively without following links. `links` holds the links to folders and the dangling ones. We do
 * not use a glob library here, because those silently skip unreadable folders.
 */
export function entriesBelow(root: string, isWanted: (file: string) => boolean): { files: string[]; links: string[] } {
  const files: string[] = [];
  const links: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (UNSEARCHED.includes(entry.name)) continue;
        const file = joinPath(folder, entry.name);
        const kind = entry.isSymbolicLink() && fs.existsSync(file) ? fs.statSync(file) : entry;
        if (entry.isDirectory()) folders.push(file);
        else if (kind.isDirectory() || kind.isSymbolicLink()) links.push(file);
        else if (kind.isFile() && isWanted(file)) files.push(file);
      }
    } catch (error) {
      throw unreadableFolder(folder, error);
    }
  }
  return { files, links: links.sort() };
}
