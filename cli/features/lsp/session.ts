import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { PublishDiagnosticsParams } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { hasContractExtension, type Target } from '../../files/discover.ts';
import { UNSEARCHED } from '../../files/installation.ts';
import { ContractResults } from './contract-results.ts';
import { Debouncer } from './debouncer.ts';
import { Documents } from './documents.ts';
import { textIn } from './error-findings.ts';
import type { Project } from './project.ts';
import { ProjectCache } from './project-cache.ts';
import { type FileFindings, Publisher } from './publisher.ts';
import { releaseNotice } from './release-notice.ts';
import { type Status, standardInUse } from './status.ts';
import { fileOf } from './uris.ts';
import type { ProjectView, ServerView } from './view.ts';

export interface Client {
  publish(params: PublishDiagnosticsParams): void;
  warn(message: string): void;
  showStatus(status: Status): void;
  log(error: unknown): void;
}

const POLL_INTERVAL_MS = 1000;
/** Polling slows down so that it takes at most about this fraction of the time. */
const POLL_SHARE = 1 / 50;
/** How often a long run publishes the findings that it has so far. */
const PROGRESS_INTERVAL_MS = 500;

/**
 * The server's main loop. Events from the editor and the disk schedule a run, which lints whatever is out of date and
 * publishes the findings. An edit updates only the contracts that use an open file. A rescan, which follows opening,
 * saving or closing a file or a change on disk, also searches the whole workspace.
 */
export class Session {
  private readonly documents = new Documents();
  private readonly projects = new ProjectCache(this.documents);
  private readonly contracts = new ContractResults(this.documents, this.projects);
  private readonly publisher: Publisher;
  private readonly shownNotices = new Set<string>();
  /**
   * Projects that get no further warning until the next rescan. Otherwise, typing a rule's name in a ruleset would show
   * a new warning for each letter.
   */
  private readonly recentlyWarnedFolders = new Set<string>();
  private readonly edited = new Set<string>();
  /** True if something other than the text of an open contract may have changed. */
  private isRescanDue = true;
  private status: Status | undefined;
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
    lastParsedContractsOf: (file) => {
      const cached = this.contracts.resultsUsing(file).map(({ lastParsed }) => lastParsed);
      return cached.every((one) => one !== undefined) ? cached : [];
    },
    projectsUsing: (file) => this.projects.using(file),
    projectOf: (file) => this.projectOf(file),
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

  /** Handles an event from the editor's file watcher. Most such events concern files that no result depends on. */
  changeOnDisk(uri: string, isCreated: boolean): void {
    const file = fileOf(uri);
    if (!file) return;
    const isSearched = !file.split('/').some((name) => UNSEARCHED.includes(name));
    const mayHoldContract = isCreated && isSearched && (hasContractExtension(file) || path.extname(file) === '');
    if (mayHoldContract) this.projects.searchAgain(file);
    if (mayHoldContract || this.documents.knows(file) || this.documents.knows(path.dirname(file))) this.rescan();
  }

  /** Schedules a run that checks the disk and every contract again. Only what has changed is linted. */
  rescan(): void {
    this.recentlyWarnedFolders.clear();
    this.documents.clearDiskCache();
    this.isRescanDue = true;
    this.debouncer.schedule();
  }

  /** Handles the `guardia/settled` request, which resolves once every diagnostic is up to date. */
  async settled(): Promise<{ lints: number }> {
    this.rescan();
    await this.debouncer.runNow();
    return { lints: this.contracts.lints };
  }

  private async projectOf(file: string): Promise<ProjectView> {
    const { projects } = this;
    const users = await this.view.lintedContractsOf(file);
    const project = await projects.of(users[0]?.file ?? file);
    const listed = (await projects.contractListOf(project))?.targets;
    const targets = new Map<string, Target>(listed);
    const isInProject = (other: string) => projects.settingsAbove(path.dirname(other)) === project.root.config;
    for (const other of listed?.size ? [] : projects.files().filter(isInProject))
      targets.set(other, { file: other, named: false });
    for (const user of users) if (isInProject(user.file)) targets.set(user.file, { file: user.file, named: true });
    const { root, configuration } = project;
    return { folder: root.folder, configuration, targets: [...targets.values()], isListed: Boolean(listed?.size) };
  }

  /** Polls the disk, because some editors cannot watch files, and none watches outside its workspace. */
  private poll(): void {
    const start = performance.now();
    if (this.documents.hasDiskChanged()) this.rescan();
    const interval = Math.max(POLL_INTERVAL_MS, (performance.now() - start) / POLL_SHARE);
    this.poller = setTimeout(() => this.poll(), interval).unref();
  }

  /** Lints and publishes the open files first, and then the rest of the workspace if a rescan is due. */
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
    for (const { root } of this.projects.loaded) this.warnOnce(releaseNotice(root.folder, this.view));
  }

  /**
   * An edit needs a rescan if it is in a configuration file, or if the contract's files changed on disk since the last
   * poll.
   */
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
      // Assume that a file is a contract until it has been linted, so that its entry is not reported too early.
      const findings =
        contractList?.findings((file) => this.contracts.isContract(this.documents.nameOf(file)) ?? true) ?? [];
      reports.push(project, ...(contractList ? [{ inputs: contractList.inputs, findings }] : []));
      this.showNotice(project);
    }
    this.publisher.publish(reports);
    this.showStatus();
  }

  private showStatus(): void {
    const files = this.documents.openFiles.flatMap((file) => {
      const results = this.contracts.resultsUsing(file);
      const standards = results.flatMap((result) => standardInUse(result) ?? []);
      return results.length > 0 ? { uri: this.documents.uriOf(file), standards } : [];
    });
    if (isDeepStrictEqual(this.status, { files })) return;
    this.status = { files };
    this.editor.showStatus(this.status);
  }

  private showNotice({ notice, root, inputs }: Project): void {
    if (!notice || this.shownNotices.has(notice) || this.recentlyWarnedFolders.has(root.folder) || !inputs.isCurrent)
      return;
    this.recentlyWarnedFolders.add(root.folder);
    this.warnOnce(notice);
  }

  private warnOnce(notice: string | undefined): void {
    if (!notice || this.shownNotices.has(notice)) return;
    this.shownNotices.add(notice);
    this.editor.warn(notice);
  }
}
