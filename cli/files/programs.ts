// Starts other programs only from the folders that the PATH names in full. Windows would look in the working folder
// first, and any system would for a PATH entry such as ".", so a repository could supply its own `git`. It could
// also do so in `node_modules/.bin`, which `npx` and `npm run` put on the PATH.

import fs from 'node:fs';
import path from 'node:path';
import { IS_WINDOWS } from './paths.ts';

/** Returns the absolute path of an installed program. Pass that to `spawn`, and never the bare name. */
export function findProgram(name: string): string | undefined {
  const names = IS_WINDOWS ? [`${name}.com`, `${name}.exe`] : [name];
  return programFolders()
    .flatMap((folder) => names.map((file) => path.join(folder, file)))
    .find(isExecutable);
}

/** The environment for a program, in which its own children, such as ssh, are not found in the working folder either. */
export function programEnvironment(): NodeJS.ProcessEnv {
  // Windows spells it "Path", and would get both spellings.
  const others = Object.entries(process.env).filter(([name]) => (IS_WINDOWS ? name.toUpperCase() : name) !== 'PATH');
  const PATH = programFolders()
    .map((folder) => (folder.includes(path.delimiter) ? `"${folder}"` : folder))
    .join(path.delimiter);
  return { ...Object.fromEntries(others), PATH, NoDefaultCurrentDirectoryInExePath: '1' };
}

function programFolders(): string[] {
  const list = process.env.PATH ?? (IS_WINDOWS ? '' : '/usr/bin:/bin');
  const entries = IS_WINDOWS
    ? (list.match(/(?:"[^"]*"|[^;])+/g) ?? []).map((entry) => entry.replaceAll('"', ''))
    : list.split(':');
  return entries.filter((entry) => path.isAbsolute(entry) && !holdsPackagePrograms(entry));
}

function holdsPackagePrograms(folder: string): boolean {
  return /[\\/]node_modules[\\/]\.bin[\\/]?$/i.test(path.normalize(folder));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
