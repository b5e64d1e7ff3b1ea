import { createRequire } from 'node:module';
import path from 'node:path';
import { shown } from './paths.ts';

// Where the command's own files are: in the installed package, or in the copy that `init` put into a repository.

export const COPY_FOLDER = '.guardia-oas-lint';
export const COPY_COMMAND = 'cli.cjs';
/** The folders that a search for contracts does not enter. */
export const UNSEARCHED = ['node_modules', '.git', COPY_FOLDER];

/** The folder of the copy, if that is what is running. */
export const runningCopy: string | undefined =
  path.basename(import.meta.url) === COPY_COMMAND ? path.dirname(import.meta.url) : undefined;

/** How to run this command from the working folder, for a message. */
export function commandName(): string {
  const file = runningCopy && shown(path.join(runningCopy, COPY_COMMAND));
  return file ? `node ${/^[\w./-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`}` : 'guardia-oas-lint';
}

/** A file that ships with the package. A copy has only those of `copyFiles`. */
export function packageFile(name: string): string {
  return path.join(path.dirname(createRequire(import.meta.url).resolve('guardia-oas-lint/package.json')), name);
}

/** What a child process or a thread runs. */
export function entryScript(runner: 'process' | 'thread'): string {
  if (runningCopy) return path.join(runningCopy, COPY_COMMAND);
  return packageFile(runner === 'process' ? 'dist/cli/bin.cjs' : 'dist/cli/bundle.cjs');
}
