import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { remember } from '../../../functions/remember.ts';
import { realPath } from '../../files/paths.ts';
import { disk, type Workspace } from '../../files/workspace.ts';

export interface OpenDocument {
  /** The path as the editor spells it, which may go through a symbolic link. */
  readonly file: string;
  readonly document: TextDocument;
  readonly revision: string;
}

const ABSENT = 'absent';

/**
 * The server's view of the files: the editor's text for an open file, and the disk for any other.
 * Each file has a revision, a string that changes whenever the file does. Revisions of files on disk are cached until
 * `clearDiskCache` is called.
 */
export class Documents {
  /** Keyed by real path, because a contract may refer to an open file through a symbolic link. */
  private readonly open = new Map<string, OpenDocument>();
  /** Keyed by URI, because one file may be open under two names. `open` holds the one that was edited last. */
  private readonly tabs = new Map<string, OpenDocument>();
  private readonly diskRevisions = new Map<string, string>();
  private readonly realPaths = new Map<string, string>();
  private edits = 0;

  readonly workspace: Workspace = (file) => {
    const opened = this.opened(file);
    return opened ? Buffer.from(opened.document.getText()) : disk(file);
  };

  set(file: string, document: TextDocument): void {
    const opened = { file, document, revision: `edit ${++this.edits}` };
    this.tabs.set(document.uri, opened);
    this.open.set(this.realPathOf(file), opened);
  }

  close(uri: string): void {
    this.tabs.delete(uri);
    for (const [real, { document }] of this.open) if (document.uri === uri) this.open.delete(real);
    for (const tab of this.tabs.values()) if (!this.opened(tab.file)) this.open.set(this.realPathOf(tab.file), tab);
  }

  get openFiles(): string[] {
    return [...this.open.values()].map(({ file }) => file);
  }

  opened(file: string): OpenDocument | undefined {
    return this.open.get(this.realPathOf(file));
  }

  /** Returns the editor's path for a file that is open under another name, or else the path as given. */
  nameOf(file: string): string {
    return this.opened(file)?.file ?? file;
  }

  uriOf(file: string): string {
    return this.opened(file)?.document.uri ?? pathToFileURL(file).href;
  }

  realPathOf(file: string): string {
    return remember(this.realPaths, file, () => realPath(file));
  }

  exists(file: string): boolean {
    return this.diskRevision(file) !== ABSENT || this.opened(file) !== undefined;
  }

  revision(file: string): string {
    return this.opened(file)?.revision ?? this.diskRevision(file);
  }

  diskRevision(file: string): string {
    return remember(this.diskRevisions, file, () => readDiskRevision(file));
  }

  /** Whether the file's disk revision is cached, which means that some result may depend on the file. */
  knows(file: string): boolean {
    return this.diskRevisions.has(file);
  }

  /** Makes the next look-up of each file read the disk again. */
  clearDiskCache(): void {
    this.diskRevisions.clear();
    this.realPaths.clear();
  }

  /** Whether any of these files differs on disk from its cached revision. By default it checks every cached file. */
  hasDiskChanged(files: Iterable<string> = this.diskRevisions.keys()): boolean {
    for (const file of files)
      if (this.knows(file) && readDiskRevision(file) !== this.diskRevisions.get(file)) return true;
    return false;
  }
}

function readDiskRevision(file: string): string {
  try {
    // A broken symbolic link counts as existing, so that reading it reports an error.
    const stats = fs.statSync(file, { throwIfNoEntry: false }) ?? fs.lstatSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : ABSENT;
  } catch {
    return ABSENT;
  }
}
