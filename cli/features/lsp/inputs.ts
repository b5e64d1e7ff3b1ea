import type { Workspace } from '../../files/workspace.ts';
import type { Documents } from './documents.ts';

/**
 * Records the files that a result was computed from, and their revisions, to tell when the result is out of date.
 * Missing files are recorded too, because creating one may change the result. `base` holds inherited inputs: a contract
 * also depends on the inputs of its project.
 */
export class Inputs {
  private readonly read = new Map<string, string>();
  private readonly watched = new Map<string, string>();

  constructor(
    private readonly documents: Documents,
    private readonly base?: Inputs,
  ) {}

  /** Reads files like `Documents.workspace`, and records each one. */
  readonly workspace: Workspace = (file) => {
    // Keep the first revision, so that a change between two reads makes the result out of date.
    if (!this.read.has(file)) this.read.set(file, this.documents.revision(file));
    return this.documents.workspace(file);
  };

  /** Depends on the disk state of a folder or file, and ignores any unsaved text. */
  watch(file: string): void {
    this.watched.set(file, this.documents.diskRevision(file));
  }

  /** The files that were read, not counting those of `base`. */
  get ownFiles(): string[] {
    return [...this.read.keys()];
  }

  get files(): string[] {
    return [...this.read.keys(), ...(this.base?.files ?? [])];
  }

  get filesAndWatched(): string[] {
    return [...this.read.keys(), ...this.watched.keys(), ...(this.base?.filesAndWatched ?? [])];
  }

  get isCurrent(): boolean {
    for (const [file, revision] of this.read) if (this.documents.revision(file) !== revision) return false;
    for (const [file, revision] of this.watched) if (this.documents.diskRevision(file) !== revision) return false;
    return this.base?.isCurrent ?? true;
  }
}
