import path from 'node:path';
import { printable, quote } from '../../../functions/text/wording.ts';
import { git } from '../../files/git.ts';
import { absolute, relativeTo } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { checkSize, disk, type Workspace } from '../../files/workspace.ts';

const LINK = '120000';
const SUBMODULE = '160000';
const MOST_LINKS = 40;
const FULL_HISTORY =
  'Run "git fetch --unshallow"; in CI, use fetch-depth: 0 (GitHub Actions) or GIT_DEPTH: 0 (GitLab).';

const output = (folder: string, ...arguments_: string[]) => {
  const { status, stdout } = git(folder, arguments_);
  return status === 0 ? stdout.toString().trim() : undefined;
};

/** The commit at which HEAD parted from `ref`. */
export function mergeBase(ref: string): Commit {
  const probe = git('.', ['rev-parse', '--show-cdup']);
  if (probe.status === null)
    throw new Refusal('review needs git, which was not found. Install it, or put it on the PATH.');
  if (probe.status !== 0) {
    const cause = probe.stderr
      .toString()
      .split('\n')[0]
      ?.replace(/^fatal: /, '');
    throw new Refusal(`review needs a git repository. Run it inside the checkout, or use lint. Git says: ${cause}`);
  }
  const root = absolute(probe.stdout.toString().trim());
  const isShallow = output(root, 'rev-parse', '--is-shallow-repository') === 'true';
  // From here on only the commit's id goes to git, so the ref can never act as an option.
  const tip =
    ref.startsWith('-') || ref.startsWith('^')
      ? undefined
      : output(root, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`);
  if (!tip) {
    const remedy = isShallow
      ? `This is a shallow clone, which may lack it. ${FULL_HISTORY}`
      : 'Check the name, or fetch it first; in CI a branch is usually origin/<name>.';
    throw new Refusal(`--base ${quote(ref)} is not a branch, tag or commit of this repository. ${remedy}`);
  }
  const id = output(root, 'merge-base', tip, 'HEAD');
  if (id) return new Commit(root, id);
  throw new Refusal(
    isShallow
      ? `this shallow clone does not reach the merge base of ${quote(ref)} and HEAD. ${FULL_HISTORY}`
      : `${quote(ref)} and HEAD have no commit in common. Name the branch that this one started from.`,
  );
}

/** The files of a commit, read from git's objects; the working tree is never touched. */
export class Commit {
  private readonly entries = new Map<string, { mode: string; id: string }>();
  private readonly blobs = new Map<string, Buffer>();

  constructor(
    private readonly root: string,
    readonly id: string,
  ) {
    for (const line of this.run(['ls-tree', '-r', '-z', '--full-tree', id]).toString().split('\0')) {
      const [, mode = '', blob = '', name] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
      if (name) this.entries.set(path.posix.join(root, name), { mode, id: blob });
    }
  }

  get files(): string[] {
    return [...this.entries].filter(([, { mode }]) => mode !== SUBMODULE).map(([file]) => file);
  }

  has(file: string): boolean {
    return this.locate(file) !== undefined;
  }

  readonly read: Workspace = (file) => {
    const place = this.locate(file);
    if (!place) throw new Error('no such file');
    if (!place.blob) return disk(place.file);
    const bytes = this.blob(place.blob);
    checkSize(file, bytes.length);
    return bytes;
  };

  /** Reads many files with one git process. */
  preload(files: readonly string[]): void {
    this.fetch(files.flatMap((file) => this.entries.get(file)?.id ?? []));
  }

  /** Follows the commit's links. What git does not hold (outside the repository, in a submodule, ignored) is taken from the disk. */
  private locate(file: string, links = 0): { file: string; blob?: string } | undefined {
    for (let at = file; at.length > this.root.length && links < MOST_LINKS; at = path.posix.dirname(at)) {
      const entry = this.entries.get(at);
      if (entry?.mode === SUBMODULE) return { file };
      if (entry?.mode === LINK)
        return this.locate(
          absolute(path.resolve(path.dirname(at), this.blob(entry.id).toString())) + file.slice(at.length),
          links + 1,
        );
      if (entry) return at === file ? { file, blob: entry.id } : undefined;
    }
    const name = relativeTo(this.root, file);
    const isForeign =
      name.startsWith('../') ||
      name.includes('node_modules/') ||
      git(this.root, ['check-ignore', '--quiet', '--', name]).status === 0;
    return isForeign ? { file } : undefined;
  }

  private blob(id: string): Buffer {
    this.fetch([id]);
    return this.blobs.get(id) as Buffer;
  }

  private fetch(ids: readonly string[]): void {
    const wanted = [...new Set(ids)].filter((id) => !this.blobs.has(id));
    if (wanted.length === 0) return;
    const batch = this.run(['cat-file', '--batch'], `${wanted.join('\n')}\n`);
    let at = 0;
    for (const id of wanted) {
      const start = batch.indexOf('\n', at) + 1;
      const size = Number(batch.toString('latin1', at, start).split(' ')[2]);
      if (Number.isNaN(size)) throw new Refusal(`this clone lacks the object ${id} of the base. Fetch it in full.`);
      this.blobs.set(id, batch.subarray(start, start + size));
      at = start + size + 1;
    }
  }

  private run(arguments_: readonly string[], input?: string): Buffer {
    const { status, stdout, stderr, error } = git(this.root, arguments_, input);
    if (status === 0) return stdout;
    throw new Refusal(`git could not read the base: ${printable(error?.message ?? stderr.toString().trim())}`);
  }
}
