import { createRequire } from 'node:module';
import path from 'node:path';
import { shown } from './paths.ts';

// Locates the command's own files. They are either in the installed npm package, or in the self-contained copy that
// `init` puts into a repository.

export const COPY_FOLDER = '.guardia-oas-lint';
export const COPY_COMMAND = 'cli.cjs';
/** The folders that a search for contracts does not enter. */
export const UNSEARCHED = ['node_modules', '.git', COPY_FOLDER];

/** The `.guardia-oas-lint/` folder that `init` copied the command into, if that copy is what is running. */
export const runningCopy: string | undefined =
  path.basename(import.meta.url) === COPY_COMMAND ? path.dirname(import.meta.url) : undefined;

/** How to run this command from the working folder, for a message. */
export function commandName(): string {
  const file = runningCopy && shown(path.join(runningCopy, COPY_COMMAND));
  if (!file) return 'guardia-oas-lint';
  if (/^[\w./-]+$/.test(file)) return `node ${file}`;
  // Double quotes work in every shell, cmd.exe included, but some characters stay special inside them.
  return /[$`%!"“”„\\]/.test(file) ? `node '${file.replaceAll("'", "'\\''")}'` : `node "${file}"`;
}

/** Returns the path of a file in the installed package. A repository's copy has only the files in `copyFiles`. */
export function packageFile(name: string): string {
  return path.join(path.dirname(createRequire(import.meta.url).resolve('guardia-oas-lint/package.json')), name);
}

/** Returns the script that a child process or a worker thread should run. */
export function entryScript(runner: 'process' | 'thread'): string {
  if (runningCopy) return path.join(runningCopy, COPY_COMMAND);
  return packageFile(runner === 'process' ? 'dist/cli/bin.cjs' : 'dist/cli/bundle.cjs');
}
