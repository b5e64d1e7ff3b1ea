import path from 'node:path';
import { remember } from '../../../../functions/remember.ts';
import { quote } from '../../../../functions/text/wording.ts';
import { isCheckout } from '../../../files/git.ts';
import { targetOf } from '../../../files/links.ts';
import { joinPath, relativeTo, shown } from '../../../files/paths.ts';
import { checkSize } from '../../../files/workspace.ts';
import { ABSENT, type Base, type BaseEntry, Unavailable } from './base.ts';
import type { Commit } from './commit.ts';
import { Contents } from './contents.ts';
import { openSubmodule } from './submodule.ts';
import { WorkingTree } from './working-tree.ts';

const MOST_LINKS = 40;
const USE_A_COPY = 'Compare with an earlier copy through --base-dir <folder>.';

/** A path with all symbolic links resolved, and the commit whose tree it belongs to. */
interface ResolvedPath {
  readonly real: string;
  readonly commit?: Commit | undefined;
  /** Why nothing is known about this path or anything below it. */
  readonly unknownReason?: string | undefined;
  readonly isSubmodule?: boolean;
}

/**
 * The base for `--base`: a git commit. A path is resolved one segment at a time, as the operating system would do it,
 * following the commit's symbolic links and submodules. Where the commit has no entry, links on the disk are followed,
 * because they may lead back into the repository.
 */
export class GitBase implements Base {
  readonly root: string;
  private readonly resolvedPaths = new Map<string, ResolvedPath>();
  private readonly contents = new Map<Commit, Contents>();
  private readonly trees = new Map<Commit, WorkingTree>();

  constructor(
    private readonly top: Commit,
    readonly title: string,
  ) {
    this.root = top.repository.root;
  }

  locate(file: string): BaseEntry {
    const { real, commit, unknownReason, isSubmodule = false } = this.walk(file);
    if (unknownReason) return { kind: 'unknown', real, reason: unknownReason, isFolder: isSubmodule };
    if (!commit) {
      // For a folder above the repository, list only the child that leads to the repository.
      const [next] = relativeTo(real, this.root).split('/');
      if (next && next !== '..') return { kind: 'folder', real, names: [next] };
      return { kind: 'unknown', real, reason: `it is outside the repository. ${USE_A_COPY}` };
    }
    const name = nameIn(commit, real);
    const kind = name === '.' ? 'folder' : commit.entries.get(name)?.kind;
    if (kind === 'folder') return { kind, real, names: commit.namesIn(name) };
    if (kind === 'file') return this.fileOf(commit, name, file);
    if (name.split('/').includes('node_modules'))
      return { kind: 'unknown', real, reason: `it is in an installed package, which git does not hold. ${USE_A_COPY}` };
    return this.treeOf(commit).ignores(name)
      ? { kind: 'unknown', real, reason: `git ignores it. ${USE_A_COPY}` }
      : ABSENT;
  }

  preload(files: readonly string[]): void {
    const names = new Map<Commit, string[]>();
    for (const { commit, real } of files.map((file) => this.walk(file))) {
      if (commit?.entries.get(nameIn(commit, real))?.kind === 'file')
        remember(names, commit, () => []).push(nameIn(commit, real));
    }
    for (const [commit, members] of names) {
      try {
        this.contentsOf(commit).preload(members);
      } catch (error) {
        // The error is reported later, when each affected file is read.
        if (!(error instanceof Unavailable)) throw error;
      }
    }
  }

  leftOut(file: string): 'changed' | 'unchanged' | undefined {
    // Check each parent folder too, because a submodule that is not checked out is missing as a whole.
    for (let at = file; at !== path.dirname(at) && !isCheckout(at); at = path.dirname(at)) {
      const { commit, real } = this.walk(path.dirname(at));
      if (!commit) return undefined;
      const name = nameIn(commit, joinPath(real, path.basename(at)));
      const id = this.treeOf(commit).idOfLeftOut(name);
      if (id) return id === commit.entries.get(name)?.id ? 'unchanged' : 'changed';
    }
    return undefined;
  }

  private fileOf(commit: Commit, name: string, file: string): BaseEntry {
    const contents = this.contentsOf(commit);
    const read = () => {
      const bytes = contents.read(name);
      checkSize(file, bytes.length);
      return bytes;
    };
    const filterProblem = () => {
      const filter = contents.filterOf(name);
      if (!filter || filter === 'lfs') return undefined;
      return `it is stored through the filter ${quote(filter)}, which did not restore its content. Set that filter up in git, or use --base-dir.`;
    };
    return { kind: 'file', real: joinPath(commit.repository.root, name), read, filterProblem };
  }

  private walk(file: string, links = 0): ResolvedPath {
    return remember(this.resolvedPaths, file, () => {
      const folder = path.dirname(file);
      if (folder === file) return { real: file, commit: file === this.root ? this.top : undefined };
      return this.step(this.walk(folder, links), path.basename(file), links);
    });
  }

  private step(from: ResolvedPath, segment: string, links: number): ResolvedPath {
    const real = joinPath(from.real, segment);
    if (real === this.root) return { real, commit: this.top };
    const { commit, unknownReason } = from;
    if (unknownReason) return { real, unknownReason };
    if (segment === '..' || real === from.real) return this.walk(real, links);
    const name = commit ? nameIn(commit, real) : '';
    const entry = commit?.entries.get(name);
    try {
      if (commit && entry?.kind === 'link') return this.follow(from, commit.blob(name).toString(), links);
      if (commit && entry?.kind === 'submodule') return { real, commit: openSubmodule(commit, name, entry.id) };
    } catch (error) {
      if (error instanceof Unavailable)
        return { real, unknownReason: error.message, isSubmodule: entry?.kind === 'submodule' };
      throw error;
    }
    if (entry) return { real, commit };
    const target = targetOf(real);
    if (target !== undefined) return this.follow(from, target, links);
    if (commit && isCheckout(real) && !this.treeOf(commit).hasSubmodule(name))
      return {
        real,
        unknownReason: `${shown(real)} is a repository of its own. Run review there, or use --base-dir <folder>.`,
      };
    return { real, commit };
  }

  private follow(from: ResolvedPath, target: string, links: number): ResolvedPath {
    if (links >= MOST_LINKS) return { real: from.real, unknownReason: 'its symbolic links form a loop.' };
    const { root } = path.parse(target);
    let resolved = root ? this.walk(root.replaceAll(path.sep, '/')) : from;
    for (const segment of target.slice(root.length).replaceAll(path.sep, '/').split('/').filter(Boolean))
      resolved = this.step(resolved, segment, links + 1);
    return resolved;
  }

  private contentsOf(commit: Commit): Contents {
    return remember(this.contents, commit, () => new Contents(commit));
  }

  private treeOf(commit: Commit): WorkingTree {
    return remember(this.trees, commit, () => new WorkingTree(commit.repository));
  }
}

function nameIn({ repository }: Commit, real: string): string {
  return relativeTo(repository.root, real);
}
