import type { Workspace } from '../../files/workspace.ts';
import type { Documents } from './documents.ts';

/** The files that a result was made from, those that were missing included, as they were then. */
export class Inputs {
  private readonly read = new Map<string, string>();
  private readonly watched = new Map<string, string>();

  constructor(
    private readonly documents: Documents,
    private readonly base?: Inputs,
  ) {}

  /** Notes each file that is read through it. */
  readonly workspace: Workspace = (file) => {
    // If the file changes between two reads, the result is out of date from the start.
    if (!this.read.has(file)) this.read.set(file, this.documents.revision(file));
    return this.documents.workspace(file);
  };

  /** For a folder, or a file whose unsaved text does not count. */
  watch(file: string): void {
    this.watched.set(file, this.documents.diskRevision(file));
  }

  /** Those that were read, without the base's. */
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
