import path from 'node:path';
import type { PublishDiagnosticsParams } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { hasContractExtension } from '../../files/discover.ts';
import { UNSEARCHED } from '../../files/installation.ts';
import { ContractResults } from './contracts.ts';
import { Debouncer } from './debouncer.ts';
import { Documents } from './documents.ts';
import { textIn } from './failure.ts';
import type { Project } from './project.ts';
import { Projects } from './project-cache.ts';
import { type FileFindings, Publisher } from './publisher.ts';
import { fileOf } from './uris.ts';
import type { View } from './view.ts';

export interface Client {
  publish(params: PublishDiagnosticsParams): void;
  warn(message: string): void;
  log(error: unknown): void;
}

const POLL_EVERY = 1000;
/** Looking at the disk takes at most about this share of the time. */
const POLL_SHARE = 1 / 50;
/** How often a long run shows what it has so far. */
const PROGRESS_EVERY = 500;

/** Turns what happens in the editor and on the disk into runs, and their findings into messages. */
export class Session {
  private readonly texts = new Documents();
  private readonly projects = new Projects(this.texts);
  private readonly contracts = new ContractResults(this.texts, this.projects);
  private readonly publisher: Publisher;
  private readonly told = new Set<string>();
  /** Their next notice waits for a survey, as on saving, or typing a rule's name would bring one for each letter. */
  private readonly justTold = new Set<string>();
  private readonly edited = new Set<string>();
  /** Whether more than an open file's text may have changed. */
  private isSurveyDue = true;
  private poller: NodeJS.Timeout | undefined;
  readonly debouncer: Debouncer;

  constructor(private readonly editor: Client) {
    this.publisher = new Publisher(this.texts, editor.publish);
    this.debouncer = new Debouncer(() => this.run(), editor.log);
  }

  readonly view: View = {
    workspace: this.texts.workspace,
    textOf: (file) => textIn(this.texts.workspace, file),
    examinationsOf: async (file) => {
      this.contracts.asked = file;
      this.edited.add(file);
      await this.debouncer.runNow();
      return this.contracts.reaching(file).flatMap(({ examination }) => examination ?? []);
    },
    lastReadOf: (file) => this.contracts.reaching(file).flatMap(({ lastRead }) => lastRead ?? []),
    isSame: (file, other) => this.texts.realOf(file) === this.texts.realOf(other),
    uriOf: (file) => this.texts.uriOf(file),
    fileOf,
    versionOf: (file) => this.texts.opened(file)?.document.version,
  };

  configure(folders: readonly string[], trusted: boolean): void {
    this.projects.folders = folders.flatMap((uri) => fileOf(uri) ?? []);
    this.projects.trusted = trusted;
  }

  start(): void {
    this.survey();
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
    this.survey();
  }

  /** A document was opened or edited. */
  changeText(document: TextDocument): void {
    const file = fileOf(document.uri);
    if (!file) return;
    const isNew = !this.texts.opened(file);
    this.texts.set(file, document);
    this.edited.add(file);
    if (isNew) this.survey();
    else this.debouncer.wake();
  }

  close(uri: string): void {
    this.texts.close(uri);
    this.contracts.asked = undefined;
    this.survey();
  }

  /** The editor has seen a file change on the disk. Most such files are none of ours. */
  changeOnDisk(uri: string, isCreated: boolean): void {
    const file = fileOf(uri);
    if (!file) return;
    const isSearched = !file.split('/').some((name) => UNSEARCHED.includes(name));
    const mayHoldContract = isCreated && isSearched && (hasContractExtension(file) || path.extname(file) === '');
    if (mayHoldContract) this.projects.searchAgain(file);
    if (mayHoldContract || this.texts.knows(file) || this.texts.knows(path.dirname(file))) this.survey();
  }

  /** Looks at the disk and at every contract again. Only what has changed is linted. */
  survey(): void {
    this.justTold.clear();
    this.texts.lookAgain();
    this.isSurveyDue = true;
    this.debouncer.wake();
  }

  async settled(): Promise<{ lints: number }> {
    this.survey();
    await this.debouncer.runNow();
    return { lints: this.contracts.lints };
  }

  /** Some editors cannot watch files, and none watches outside its workspace. */
  private poll(): void {
    const start = performance.now();
    if (this.texts.hasDiskChanged()) this.survey();
    const interval = Math.max(POLL_EVERY, (performance.now() - start) / POLL_SHARE);
    this.poller = setTimeout(() => this.poll(), interval).unref();
  }

  /** What the person is looking at comes first. */
  private async run(): Promise<void> {
    const { contracts, debouncer } = this;
    let shownAt = performance.now();
    const pause = async () => {
      await debouncer.pause();
      if (performance.now() - shownAt < PROGRESS_EVERY) return;
      this.publish();
      shownAt = performance.now();
    };
    const start = shownAt;
    this.noticeWiderChanges();
    const lints = contracts.lints;
    await contracts.refreshOpen(pause);
    await debouncer.pause();
    this.publish();
    if (contracts.lints > lints) debouncer.took(performance.now() - start);
    if (!this.isSurveyDue) return;
    await contracts.refreshAll(pause);
    await debouncer.pause();
    this.isSurveyDue = false;
    this.publish();
  }

  /** An edit may be to a file that sets a project up, and the disk may have changed since the last poll. */
  private noticeWiderChanges(): void {
    const reached = [...this.edited].flatMap((file) => this.contracts.reaching(file));
    this.edited.clear();
    if (this.texts.hasDiskChanged(new Set(reached.flatMap(({ inputs }) => inputs.filesAndWatched)))) {
      this.texts.lookAgain();
      this.isSurveyDue = true;
    }
    if (this.projects.loaded.some(({ inputs }) => !inputs.isCurrent)) this.isSurveyDue = true;
  }

  private publish(): void {
    const reports: FileFindings[] = this.contracts.visible;
    for (const project of this.projects.loaded) {
      const listing = this.projects.lastListingOf(project);
      // A file that is not linted yet has the benefit of the doubt.
      const findings = listing?.findings((file) => this.contracts.isContract(this.texts.nameOf(file)) ?? true) ?? [];
      reports.push(project, ...(listing ? [{ inputs: listing.inputs, findings }] : []));
      this.tellOf(project);
    }
    this.publisher.publish(reports);
  }

  private tellOf({ notice, home, inputs }: Project): void {
    if (!notice || this.told.has(notice) || this.justTold.has(home.folder) || !inputs.isCurrent) return;
    this.told.add(notice);
    this.justTold.add(home.folder);
    this.editor.warn(notice);
  }
}
