import type { SpawnSyncReturns } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { git } from '../../../files/git.ts';
import { isWithin, realPath, shown } from '../../../files/paths.ts';

/** Runs git commands in one repository. The working tree at `root` need not exist if `gitFolder` is given. */
export class Repository {
  constructor(
    readonly root: string,
    private readonly gitFolder?: string,
  ) {}

  run(arguments_: readonly string[], input?: string): SpawnSyncReturns<Buffer> {
    if (!this.gitFolder) return git(this.root, arguments_, input);
    const folder = fs.existsSync(this.root) ? this.root : this.gitFolder;
    return git(folder, arguments_, input, { GIT_DIR: this.gitFolder, GIT_WORK_TREE: folder });
  }

  /** Returns what git prints, or undefined if it fails. */
  output(...arguments_: string[]): string | undefined {
    const { status, stdout } = this.run(arguments_);
    return status === 0 ? stdout.toString().replace(/\r?\n$/, '') : undefined;
  }

  /** Returns this working tree's own git folder (`--git-dir`), or the one shared by all linked worktrees. */
  folder(which: '--git-dir' | '--git-common-dir'): string {
    return realPath(path.resolve(this.root, this.output('rev-parse', which) ?? '.git'));
  }

  /** A git command for this repository, as the user would type it in the working folder. */
  command(words: string): string {
    if (isWithin(this.root, realPath('.'))) return `git ${words}`;
    const folder = shown(this.root);
    return `git -C ${/^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`} ${words}`;
  }
}

/** Returns git's whole error output as one line. We keep all of it because git puts its advice last. */
export function gitErrorOf({ error, stderr }: SpawnSyncReturns<Buffer>): string {
  return (stderr?.toString().trim() || error?.message || '')
    .replace(/^(?:fatal|error): /gm, '')
    .replace(/\s*\n\s*/g, ' ');
}
