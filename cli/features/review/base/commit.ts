import path from 'node:path';
import { remember } from '../../../../functions/remember.ts';
import { Unavailable } from './base.ts';
import { gitErrorOf, type Repository } from './repository.ts';

export interface TreeEntry {
  readonly kind: 'file' | 'folder' | 'link' | 'submodule';
  readonly id: string;
}

const KINDS: Record<string, TreeEntry['kind']> = { '040000': 'folder', '120000': 'link', '160000': 'submodule' };

/** Reads a commit's tree and blobs as git stores them. Paths are relative to the repository's root, which is `.`. */
export class Commit {
  readonly entries = new Map<string, TreeEntry>();
  private readonly children = new Map<string, string[]>();
  private readonly blobs = new Map<string, Buffer>();

  constructor(
    readonly repository: Repository,
    readonly id: string,
  ) {
    const listing = repository.run(['ls-tree', '-r', '-t', '-z', '--full-tree', id]);
    if (listing.status !== 0) throw this.unavailable(gitErrorOf(listing));
    for (const line of listing.stdout.toString().split('\0')) {
      const [, mode = '', object = '', name] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
      // Skip paths with a `.`, `..` or `.git` segment, which git also refuses to check out.
      if (!name || /(?:^|[/\\])(?:\.\.?|\.git)(?:[/\\]|$)/i.test(name)) continue;
      this.entries.set(name, { kind: KINDS[mode] ?? 'file', id: object });
      remember(this.children, path.posix.dirname(name), () => []).push(path.posix.basename(name));
    }
  }

  namesIn(folder: string): readonly string[] {
    return this.children.get(folder) ?? [];
  }

  blob(name: string): Buffer {
    const gitError = this.preload([name]);
    const bytes = this.blobs.get(this.entries.get(name)?.id ?? '');
    if (!bytes) throw this.unavailable(gitError || 'its object is missing');
    return bytes;
  }

  /**
   * Reads many blobs with one git process, and returns git's error message, if any. Git may stop at the first blob that
   * is missing.
   */
  preload(names: readonly string[]): string {
    const ids = names.flatMap((name) => this.entries.get(name)?.id ?? []);
    const wanted = [...new Set(ids)].filter((id) => !this.blobs.has(id));
    if (wanted.length === 0) return '';
    const result = this.repository.run(['cat-file', '--batch'], `${wanted.join('\n')}\n`);
    const batch = result.stdout ?? Buffer.alloc(0);
    for (let at = 0, start = batch.indexOf('\n') + 1; start > 0; start = batch.indexOf('\n', at) + 1) {
      const [id = '', , size] = batch.toString('latin1', at, start).split(' ');
      at = size === undefined ? start : start + Number(size) + 1;
      if (size !== undefined && at <= batch.length) this.blobs.set(id, batch.subarray(start, at - 1));
    }
    return gitErrorOf(result);
  }

  private unavailable(gitError: string): Unavailable {
    const isPartial = this.repository.output(
      'config',
      '--get-regexp',
      '^(remote\\..*\\.promisor|extensions\\.partialclone)$',
    );
    return new Unavailable(
      isPartial
        ? `this partial clone has not fetched it, and review opens no connection. Run "${this.repository.command(`diff --stat ${this.id}`)}", which fetches it, or clone with no filter.`
        : `git cannot read it (${gitError}). Run "${this.repository.command('fsck')}", or clone again.`,
    );
  }
}
