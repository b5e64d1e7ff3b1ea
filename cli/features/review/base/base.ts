/** What stood under a name before the change. `real` is where its links led; a file's is named as in the working tree. */
export type Earlier =
  | {
      readonly kind: 'file';
      readonly real: string;
      readonly read: () => Buffer;
      readonly filterProblem?: () => string | undefined;
    }
  | { readonly kind: 'folder'; readonly real: string; readonly names: readonly string[] }
  | { readonly kind: 'absent' }
  | Unknown;

/** Its earlier version cannot be had. The reason is a clause that starts in lower case, and then the remedy. */
export interface Unknown {
  readonly kind: 'unknown';
  readonly real: string;
  readonly reason: string;
  /** A submodule, which may hold any number of contracts. */
  readonly isFolder?: boolean;
}

/** The earlier side of a review. Files go by the absolute names that they have in the working tree. */
export interface Base {
  /** Completes "Compared with". */
  readonly title: string;
  /** The folder in which to look for a contract's old name. */
  readonly root: string;
  locate(file: string): Earlier;
  /** Says that these are about to be read, so that they can be read together. */
  preload?(files: readonly string[]): void;
  /** Whether a file is the base's own, though it lies in the working tree. */
  owns?(file: string): boolean;
  /** For a file that the working tree leaves out without having deleted it: whether it has changed. */
  leftOut?(file: string): 'changed' | 'unchanged' | undefined;
  /** If the base may be incomplete: what to say of a file that it lacks, which then is not known to be new. */
  readonly whenAbsent?: string;
}

export const ABSENT: Earlier = { kind: 'absent' };

/** The base has the file, but not on this machine or not in a form that can be read. */
export class Unavailable extends Error {}
