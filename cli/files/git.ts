import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { absolute, isWithin, realPath } from './paths.ts';
import { findProgram, programEnvironment } from './programs.ts';

/**
 * The variables that git sets for a hook. They are valid only in the hook's folder and repository, so we do not pass
 * them on.
 */
const REPOSITORY_VARIABLES =
  /^GIT_(?:DIR|WORK_TREE|IMPLICIT_WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY|QUARANTINE_PATH)$/;

/** Stops a partial clone from fetching missing objects. Older versions of git know only the second variable. */
const OFFLINE = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: '' };

/** Runs git on the repository of `folder`, with no shell and no network. The status is null if git is not installed. */
export function git(
  folder: string,
  arguments_: readonly string[],
  input = '',
  variables: NodeJS.ProcessEnv = {},
): SpawnSyncReturns<Buffer> {
  const program = findProgram('git');
  if (!program) return notInstalled();
  const env = { ...gitEnvironment(), ...detachedRepository(folder), ...OFFLINE, ...variables };
  return spawnSync(program, arguments_, { cwd: folder, env, maxBuffer: 2 ** 30, input, windowsHide: true });
}

function notInstalled(): SpawnSyncReturns<Buffer> {
  const error = Object.assign(new Error('git is not installed'), { code: 'ENOENT' });
  return { pid: 0, output: [], stdout: Buffer.alloc(0), stderr: Buffer.alloc(0), status: null, signal: null, error };
}

/** The user's environment, without what ties git to one repository, and with messages in English. */
export function gitEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(programEnvironment()).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  return { ...Object.fromEntries(inherited), LANGUAGE: 'en' };
}

/** Whether this is the top of a working tree: a clone, a linked worktree or a submodule. */
export function isCheckout(folder: string): boolean {
  return fs.existsSync(path.join(folder, '.git'));
}

/**
 * Returns the GIT_DIR and GIT_WORK_TREE to keep when no `.git` leads to the repository, as when a bare repository is
 * checked out into another folder.
 */
function detachedRepository(folder: string): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (!GIT_DIR || !fs.existsSync(GIT_DIR)) return {};
  const [start, top] = [realPath(folder), realPath(GIT_WORK_TREE ?? '.')];
  if (!isWithin(top, start)) return {};
  // A relative GIT_WORK_TREE is not trusted, because a hook that changed folder still has git's `GIT_WORK_TREE=.`.
  const isFixed = path.isAbsolute(GIT_WORK_TREE ?? '');
  for (let at = start; !isCheckout(at); at = absolute(path.dirname(at))) {
    if ((isFixed && at === top) || at === path.dirname(at))
      return { GIT_DIR: absolute(GIT_DIR), GIT_WORK_TREE: GIT_WORK_TREE && top };
  }
  return {};
}

/** Returns the nearest checkout at or above a path. */
export function checkoutOf(file: string): string | undefined {
  if (isCheckout(file)) return file;
  const parent = absolute(path.dirname(file));
  return parent === file ? undefined : checkoutOf(parent);
}
