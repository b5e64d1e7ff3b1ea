import fs from 'node:fs';
import path from 'node:path';
import { withoutIgnored } from './ignored.ts';
import { UNSEARCHED } from './installation.ts';
import { isDangling } from './links.ts';
import { isWithin, realPath } from './paths.ts';
import { unreadableFolder } from './user-error.ts';

export interface Walked {
  readonly files: string[];
  /** Links that lead nowhere, whatever their names. */
  readonly dangling: string[];
  readonly ignored: string[];
}

/** The wanted files below a folder and the folders that it links to. */
export function walk(root: string, isWanted: (file: string) => boolean): Walked {
  const walked: Walked = { files: [], dangling: [], ignored: [] };
  const searched: string[] = [];
  const reached: string[] = [];
  const queue = [root];
  for (const folder of queue) {
    const real = realPath(folder);
    // A link into a folder that git ignores is the only way to its files, so being inside a searched one is not enough.
    const isCovered = searched.some((other) => isWithin(other, real)) && reached.some((file) => isWithin(real, file));
    if (isCovered || searched.includes(real)) continue;
    searched.push(real);

    const { files, links } = entriesBelow(folder, isWanted);
    // Git does not look behind a link, so each linked folder is asked about on its own.
    const kept = new Set(files.length + links.length > 0 ? withoutIgnored(folder, [...files, ...links]) : []);
    for (const file of files) (kept.has(file) ? walked.files : walked.ignored).push(file);
    for (const file of files) if (kept.has(file)) reached.push(path.posix.join(real, file.slice(folder.length)));
    for (const link of links.filter((link) => kept.has(link))) {
      if (isDangling(link)) walked.dangling.push(link);
      else if (!isWithin(realPath(link), realPath(path.posix.dirname(link)))) queue.push(link);
    }
  }
  return walked;
}

/** By hand, because glob libraries pass over a folder that they cannot read. `links` lead to a folder, or nowhere. */
export function entriesBelow(root: string, isWanted: (file: string) => boolean): { files: string[]; links: string[] } {
  const files: string[] = [];
  const links: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (UNSEARCHED.includes(entry.name)) continue;
        const file = path.posix.join(folder, entry.name);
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
