import path from 'node:path';
import { checkoutOf, git } from '../../files/git.ts';
import { withoutIgnored } from '../../files/ignored.ts';
import { COPY_FOLDER } from '../../files/installation.ts';
import { absolute, isWithin, relativeTo } from '../../files/paths.ts';

/** The git repository around the working folder. If there is none, the working folder is treated as its root. */
export class InitRepository {
  readonly root = checkoutOf(absolute('.')) ?? absolute('.');
  /** The working folder relative to the root. In a monorepo, this is the folder of one service. */
  readonly service = relativeTo(this.root, absolute('.'));

  readonly copy = this.path(COPY_FOLDER);

  path(name: string): string {
    return absolute(path.resolve(this.root, name));
  }

  /** Whether a clone would lack this file or folder even after `git add --all`. It need not exist. */
  isMissingFromClone(file: string): boolean {
    if (!isWithin(this.root, file)) return true;
    const top = checkoutOf(file) ?? this.root;
    if (file === top) return false;
    const name = `./${relativeTo(top, file)}`;
    const { status } = git(top, ['check-ignore', '--quiet', '--', name]);
    return status === 0 || (status !== 1 && withoutIgnored(top, [file]).length === 0);
  }

  isInSubmodule(file: string): boolean {
    return isWithin(this.root, file) && (checkoutOf(file) ?? this.root) !== this.root;
  }

  usesLfs(files: readonly string[]): boolean {
    const own = files.filter((file) => isWithin(this.root, file));
    const names = own.map((file) => `${relativeTo(this.root, file)}\0`).join('');
    return git(this.root, ['check-attr', '--stdin', '-z', 'filter'], names).stdout?.includes('\0filter\0lfs\0');
  }

  defaultBranch(): string {
    const isLocal = (name: string) => this.output('rev-parse', '--verify', '--quiet', `refs/heads/${name}`);
    return (
      this.output('symbolic-ref', 'refs/remotes/origin/HEAD')?.replace('refs/remotes/origin/', '') ??
      ['main', 'master'].find(isLocal) ??
      this.output('symbolic-ref', '--short', 'HEAD') ??
      'main'
    );
  }

  /** Returns the files and folders among these that have uncommitted changes. */
  uncommitted(files: readonly string[]): string[] {
    const { stdout } = git(this.root, ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all']);
    const changed = `${stdout ?? ''}`
      .split('\0')
      .filter(Boolean)
      .map((entry) => this.path(entry.slice(3)));
    return files.filter((file) => changed.some((other) => isWithin(file, other)));
  }

  private output(...arguments_: string[]): string | undefined {
    const { status, stdout } = git(this.root, arguments_);
    return status === 0 ? stdout.toString().trim() : undefined;
  }
}
