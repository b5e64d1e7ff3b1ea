/**
 * What the base (the earlier version in a review) has at a path. `real` is the path after following symbolic links.
 * For a file, it is given as the matching path in the working tree.
 */
export type BaseEntry =
  | {
      readonly kind: 'file';
      readonly real: string;
      readonly read: () => Buffer;
      /** If a git filter such as git-crypt stores the file, returns the reason to give when it cannot be parsed. */
      readonly filterProblem?: () => string | undefined;
    }
  | { readonly kind: 'folder'; readonly real: string; readonly names: readonly string[] }
  | { readonly kind: 'absent' }
  | Unknown;

/**
 * The base's version of this path is not available. `reason` starts with a lower-case clause that gives the cause, and
 * then says what the user can do.
 */
export interface Unknown {
  readonly kind: 'unknown';
  readonly real: string;
  readonly reason: string;
  /** True for a submodule, which may contain any number of contracts. */
  readonly isFolder?: boolean;
}

/**
 * The version that a review compares the working tree with: a git commit or a folder. Its methods take the absolute
 * path that a file has in the working tree.
 */
export interface Base {
  /** Describes the base in the summary, after the words "Compared with". */
  readonly title: string;
  /** The folder to search for the old name of a renamed contract. */
  readonly root: string;
  locate(file: string): BaseEntry;
  /** Tells the base that these files are about to be read, so that it can fetch them in one batch. */
  preload?(files: readonly string[]): void;
  /** Whether a file belongs to the base although it is inside the working tree, as with `--base-dir ./old`. */
  owns?(file: string): boolean;
  /**
   * For a file that is missing from the working tree but was not deleted, as in a sparse checkout, returns whether it
   * has changed. Returns undefined for any other file.
   */
  leftOut?(file: string): 'changed' | 'unchanged' | undefined;
  /** Set if the base may be incomplete. A file that it lacks is then not known to be new, and this message says why. */
  readonly absenceReason?: string;
}

export const ABSENT: BaseEntry = { kind: 'absent' };

/** Thrown when the base has a file that cannot be read here, such as a Git LFS object that was never fetched. */
export class Unavailable extends Error {}
