import path from 'node:path';
import type { PublishDiagnosticsParams } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { hasContractExtension } from '../../files/discover.ts';
import { UNSEARCHED } from '../../files/installation.ts';
import { ContractResults } from './contract-results.ts';
import { Debouncer } from './debouncer.ts';
import { Documents } from './documents.ts';
import { textIn } from './error-findings.ts';
import type { Project } from './project.ts';
import { ProjectCache } from './project-cache.ts';
import { type FileFindings, Publisher } from './publisher.ts';
import { fileOf } from './uris.ts';
import type { ServerView } from './view.ts';

export interface Client {
  publish(params: PublishDiagnosticsParams): void;
  warn(message: string): void;
  log(error: unknown): void;
}

const POLL_INTERVAL_MS = 1000;
/** Looking at the disk takes at most about this share of the time. */
const POLL_SHARE = 1 / 50;
/** How often a long run shows what it has so far. */
const PROGRESS_INTERVAL_MS = 500;

/** Turns what happens in the editor and on the disk into runs, and their findings into messages. */
export class Session {
  private readonly documents = new Documents();
  private readonly projects = new ProjectCache(this.documents);
  private readonly contracts = new ContractResults(this.documents, this.projects);
  private readonly publisher: Publisher;
  private readonly shownNotices = new Set<string>();
  /** Their next notice waits for a survey, as on saving, or typing a rule's name would bring one for each letter. */
  private readonly recentlyWarnedFolders = new Set<string>();
  private readonly edited = new Set<string>();
  /** Whether more than an open file's text may have changed. */
  private isRescanDue = true;
  private poller: NodeJS.Timeout | undefined;
  readonly debouncer: Debouncer;

  constructor(private readonly editor: Client) {
    this.publisher = new Publisher(this.documents, editor.publish);
    this.debouncer = new Debouncer(() => this.run(), editor.log);
  }

  readonly view: ServerView = {
    workspace: this.documents.workspace,
    textOf: (file) => textIn(this.documents.workspace, file),
    lintedContractsOf: async (file) => {
      this.contracts.requestedFile = file;
      this.edited.add(file);
      await this.debouncer.runNow();
      return this.contracts.resultsUsing(file).flatMap(({ linted }) => linted ?? []);
    },
    lastParsedContractsOf: (file) => this.contracts.resultsUsing(file).flatMap(({ lastParsed }) => lastParsed ?? []),
    isSame: (file, other) => this.documents.realPathOf(file) === this.documents.realPathOf(other),
    uriOf: (file) => this.documents.uriOf(file),
    fileOf,
    versionOf: (file) => this.documents.opened(file)?.document.version,
  };

  configure(folders: readonly string[], trusted: boolean): void {
    this.projects.folders = folders.flatMap((uri) => fileOf(uri) ?? []);
    this.projects.trusted = trusted;
  }

  start(): void {
    this.rescan();
    this.poll();
  }

  stop(): void {
    clearTimeout(this.poller);
    this.debouncer.stop();
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    const gone = removed.map(fileOf);
    const kept = this.projects.folders.filter((folder) => !gone.includes(folder));
    this.projects.folders = [...kept, ...added.flatMap((uri) => fileOf(uri) ?? [])];
    this.rescan();
  }

  /** A document was opened or edited. */
  changeText(document: TextDocument): void {
    const file = fileOf(document.uri);
    if (!file) return;
    const isNew = !this.documents.opened(file);
    this.documents.set(file, document);
    this.edited.add(file);
    if (isNew) this.rescan();
    else this.debouncer.schedule();
  }

  close(uri: string): void {
    this.documents.close(uri);
    this.contracts.requestedFile = undefined;
    this.rescan();
  }

  /** The editor has seen a file change on the disk. Most such files are none of ours. */
  changeOnDisk(uri: string, isCreated: boolean): void {
    const file = fileOf(uri);
    if (!file) return;
    const isSearched = !file.split('/').some((name) => UNSEARCHED.includes(name));
    const mayHoldContract = isCreated && isSearched && (hasContractExtension(file) || path.extname(file) === '');
    if (mayHoldContract) this.projects.searchAgain(file);
    if (mayHoldContract || this.documents.knows(file) || this.documents.knows(path.dirname(file))) this.rescan();
  }

  /** Looks at the disk and at every contract again. Only what has changed is linted. */
  rescan(): void {
    this.recentlyWarnedFolders.clear();
    this.documents.clearDiskCache();
    this.isRescanDue = true;
    this.debouncer.schedule();
  }

  async settled(): Promise<{ lints: number }> {
    this.rescan();
    await this.debouncer.runNow();
    return { lints: this.contracts.lints };
  }

  /** Some editors cannot watch files, and none watches outside its workspace. */
  private poll(): void {
    const start = performance.now();
    if (this.documents.hasDiskChanged()) this.rescan();
    const interval = Math.max(POLL_INTERVAL_MS, (performance.now() - start) / POLL_SHARE);
    this.poller = setTimeout(() => this.poll(), interval).unref();
  }

  /** What the person is looking at comes first. */
  private async run(): Promise<void> {
    const { contracts, debouncer } = this;
    let shownAt = performance.now();
    const pause = async () => {
      await debouncer.pause();
      if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
      this.publish();
      shownAt = performance.now();
    };
    const start = shownAt;
    this.checkIfRescanIsDue();
    const lints = contracts.lints;
    await contracts.refreshOpen(pause);
    await debouncer.pause();
    this.publish();
    if (contracts.lints > lints) debouncer.recordDuration(performance.now() - start);
    if (!this.isRescanDue) return;
    await contracts.refreshAll(pause);
    await debouncer.pause();
    this.isRescanDue = false;
    this.publish();
  }

  /** An edit may be to a file that sets a project up, and the disk may have changed since the last poll. */
  private checkIfRescanIsDue(): void {
    const reached = [...this.edited].flatMap((file) => this.contracts.resultsUsing(file));
    this.edited.clear();
    if (this.documents.hasDiskChanged(new Set(reached.flatMap(({ inputs }) => inputs.filesAndWatched)))) {
      this.documents.clearDiskCache();
      this.isRescanDue = true;
    }
    if (this.projects.loaded.some(({ inputs }) => !inputs.isCurrent)) this.isRescanDue = true;
  }

  private publish(): void {
    const reports: FileFindings[] = this.contracts.visible;
    for (const project of this.projects.loaded) {
      const contractList = this.projects.lastContractListOf(project);
      // A file that is not linted yet has the benefit of the doubt.
      const findings =
        contractList?.findings((file) => this.contracts.isContract(this.documents.nameOf(file)) ?? true) ?? [];
      reports.push(project, ...(contractList ? [{ inputs: contractList.inputs, findings }] : []));
      this.showNotice(project);
    }
    this.publisher.publish(reports);
  }

  private showNotice({ notice, root, inputs }: Project): void {
    if (!notice || this.shownNotices.has(notice) || this.recentlyWarnedFolders.has(root.folder) || !inputs.isCurrent)
      return;
    this.shownNotices.add(notice);
    this.recentlyWarnedFolders.add(root.folder);
    this.editor.warn(notice);
  }
}
