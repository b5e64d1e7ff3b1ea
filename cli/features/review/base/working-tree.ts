import path from 'node:path';
import { remember } from '../../../../functions/remember.ts';
import { isCheckout } from '../../../files/git.ts';
import type { Repository } from './repository.ts';

interface Staged {
  readonly id: string;
  readonly isSubmodule: boolean;
  readonly isSparse: boolean;
}

/** Asks git about the current working tree and its index. Paths are relative to the repository's root. */
export class WorkingTree {
  private readonly ignored = new Map<string, boolean>();
  private index: Map<string, Staged> | undefined;

  constructor(private readonly repository: Repository) {}

  ignores(name: string): boolean {
    return remember(
      this.ignored,
      name,
      () => this.repository.run(['check-ignore', '--quiet', '--', `./${name}`]).status === 0,
    );
  }

  hasSubmodule(name: string): boolean {
    return this.staged(name)?.isSubmodule ?? false;
  }

  /**
   * For a file outside a sparse checkout or a submodule that is not checked out, returns its object id in the index.
   */
  idOfLeftOut(name: string): string | undefined {
    const entry = this.staged(name);
    const isLeftOut = entry?.isSubmodule ? !isCheckout(path.join(this.repository.root, name)) : entry?.isSparse;
    return isLeftOut ? entry?.id : undefined;
  }

  private staged(name: string): Staged | undefined {
    this.index ??= new Map(
      [
        ...(this.repository.output('ls-files', '-z', '-t', '--stage') ?? '').matchAll(/(\S) (\d+) (\w+) \d\t(.*?)\0/gs),
      ].map(([, tag, mode, id = '', file = '']) => [
        file,
        { id, isSubmodule: mode === '160000', isSparse: tag === 'S' },
      ]),
    );
    return this.index.get(name);
  }
}
