import fs from 'node:fs';
import path from 'node:path';
import { commitAll, git } from './command.js';
import { Folder, ROOT } from './folder.js';

/** This checkout as a fresh clone has it, so that packing or installing it does not rebuild the checkout's own dist. */
export function sourceRepository() {
  const source = new Folder();
  const files = git({ root: ROOT }, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && fs.existsSync(path.join(ROOT, name))))
    source.write({ [file]: fs.readFileSync(path.join(ROOT, file)) });
  git(source, 'init');
  commitAll(source);
  return source;
}
