import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { remember } from '../../../functions/remember.ts';
import { realPath } from '../../files/paths.ts';
import { disk, type Workspace } from '../../files/workspace.ts';

export interface OpenDocument {
  /** As the editor names it. */
  readonly file: string;
  readonly document: TextDocument;
  readonly revision: string;
}

const ABSENT = 'absent';

/** The disk under the editor's texts. A _stamp_ changes when its file does. The disk's are kept until `clearDiskCache`. */
export class Documents {
  /** By real path, since a contract may name through a link the file that the editor has open. */
  private readonly open = new Map<string, OpenDocument>();
  /** By URI, since the editor may have one file open under two names. The last edited counts. */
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

  /** The one name of a file that links give several: the editor's, if it is open. */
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

  knows(file: string): boolean {
    return this.diskRevisions.has(file);
  }

  /** Forgets what it knows of the disk. */
  clearDiskCache(): void {
    this.diskRevisions.clear();
    this.realPaths.clear();
  }

  /** Whether one of these files, or else of all that were asked about, has changed on the disk since. */
  hasDiskChanged(files: Iterable<string> = this.diskRevisions.keys()): boolean {
    for (const file of files)
      if (this.knows(file) && readDiskRevision(file) !== this.diskRevisions.get(file)) return true;
    return false;
  }
}

function readDiskRevision(file: string): string {
  try {
    // A link that leads nowhere is there, so that it is refused.
    const stats = fs.statSync(file, { throwIfNoEntry: false }) ?? fs.lstatSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : ABSENT;
  } catch {
    return ABSENT;
  }
}
