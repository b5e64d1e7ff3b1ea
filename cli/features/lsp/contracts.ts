import path from 'node:path';
import { hasContractExtension, type Target } from '../../files/discover.ts';
import { SETTINGS_NAME } from '../../project/settings.ts';
import type { Documents } from './documents.ts';
import { examine, type LintResult } from './examine.ts';
import { textIn } from './failure.ts';
import { Inputs } from './inputs.ts';
import type { Project } from './project.ts';
import type { Projects } from './project-cache.ts';

/** Called before each lint or search. It lets the editor's messages in, and throws if one of them makes the work moot. */
export type Pause = () => Promise<void>;

const NAMES_A_FILE = /\$(?:ref|dynamicRef)["']?\s*:\s*["']?[^#"'\s]/;

/** Decides which files are linted, and keeps what came of each up to date. */
export class ContractResults {
  private readonly outcomes = new Map<string, LintResult>();
  /** Those whose findings the editor gets. With no settings, that is a contract of which a file has been open. */
  private readonly shown = new Set<string>();
  /** Files with no settings that refer to no other, and so need no lint to find a fragment's contracts. */
  private alone = new Map<string, Inputs>();
  /** A file that a request asks about counts as open. */
  asked: string | undefined;
  lints = 0;

  constructor(
    private readonly texts: Documents,
    private readonly projects: Projects,
  ) {}

  get visible(): LintResult[] {
    return [...this.shown].flatMap((file) => this.outcomes.get(file) ?? []).filter(({ isContract }) => isContract);
  }

  isContract(file: string): boolean | undefined {
    return this.outcomes.get(file)?.isContract;
  }

  reaching(file: string): LintResult[] {
    const real = this.texts.realOf(file);
    const isIt = (other: string) => this.texts.realOf(other) === real;
    return this.visible.filter(({ inputs, formerFiles }) => inputs.files.some(isIt) || formerFiles.some(isIt));
  }

  /** The open files, and the known contracts that reach one. */
  async refreshOpen(pause: Pause): Promise<void> {
    for (const file of this.texts.openFiles) await this.refreshOpenFile(file, pause);
    for (const { target } of this.visible.filter(({ inputs }) => this.isOpen(inputs.files))) {
      if (!this.texts.opened(target.file)) await this.refresh(target, await this.projects.of(target.file), pause);
    }
  }

  /** Finds every contract of the workspace again, and forgets those that are gone. */
  async refreshAll(pause: Pause): Promise<void> {
    const { projects, texts } = this;
    const kept = new Set<string>();
    const inUse = new Set<Project>();
    const targets: Target[] = [];
    const unreadable = new Set<string>();
    for (const config of this.settingsFiles()) {
      await pause();
      const project = await projects.ofSettings(config);
      inUse.add(project);
      if (!project.settings) unreadable.add(config);
      targets.push(...((await projects.declarationOf(project))?.targets.values() ?? []));
    }
    for (const file of texts.openFiles) if (await this.refreshOpenFile(file, pause)) kept.add(file);
    for (const target of targets) {
      if (kept.has(target.file) || texts.opened(target.file)) continue;
      const project = await projects.of(target.file);
      const listing = await projects.declarationOf(project);
      if (listing?.excluded.has(target.file) && !listing.targets.has(target.file)) continue;
      await this.refresh(listing?.targets.get(target.file) ?? target, project, pause);
      this.shown.add(target.file);
      kept.add(target.file);
    }
    for (const file of this.looseFiles(unreadable)) {
      if (kept.has(file) || texts.opened(file)) continue;
      const { inputs } = await this.refresh({ file, named: false }, await projects.of(file), pause);
      if (this.isOpen(inputs.ownFiles)) this.shown.add(file);
      kept.add(file);
    }

    for (const [file, { project }] of this.outcomes) {
      if (kept.has(file)) inUse.add(project);
      else for (const known of [this.outcomes, this.shown]) known.delete(file);
    }
    projects.keepOnly(inUse);
  }

  private settingsFiles(): Set<string> {
    const { projects, texts } = this;
    const folders = [...projects.folders, ...texts.openFiles.map((file) => path.dirname(file))];
    const below = projects.files().filter((file) => path.basename(file) === SETTINGS_NAME);
    return new Set([...folders.flatMap((folder) => projects.settingsAbove(folder) ?? []), ...below]);
  }

  /** The workspace's files that no readable settings cover, and that are shown or may reach an open file. */
  private looseFiles(unreadable: ReadonlySet<string>): string[] {
    const isSought = this.texts.openFiles.some(hasContractExtension);
    const last = this.alone;
    const alone = new Map<string, Inputs>();
    const refersToOthers = (file: string) => {
      const known = last.get(file);
      const inputs = known?.isCurrent ? known : new Inputs(this.texts);
      if (inputs !== known && NAMES_A_FILE.test(textIn(inputs.workspace, file) ?? '')) return true;
      alone.set(file, inputs);
      return false;
    };
    const isLoose = (file: string) => {
      const config = this.projects.settingsAbove(path.dirname(file));
      return config === undefined || unreadable.has(config);
    };
    this.alone = alone;
    return this.projects
      .files()
      .filter(isLoose)
      .filter((file) => this.outcomes.has(file) || (isSought && refersToOthers(file)));
  }

  /** An open contract is linted even if the settings do not name it, as the command would be asked to. False if they exclude it. */
  private async refreshOpenFile(file: string, pause: Pause): Promise<boolean> {
    const project = await this.projects.of(file);
    const listing = await this.projects.declarationOf(project);
    const target = listing?.targets.get(file);
    if (!target && listing?.excluded.has(file)) {
      this.shown.delete(file);
      return false;
    }
    // The editor takes it for YAML or JSON, whatever its name.
    const optional = !hasContractExtension(file) && !/\.(?:mdx?|markdown|[cm]?[jt]s)$/i.test(file);
    await this.refresh(target ?? { file, named: optional, optional }, project, pause);
    this.shown.add(file);
    return true;
  }

  private async refresh(target: Target, project: Project, pause: Pause): Promise<LintResult> {
    let outcome = this.outcomes.get(target.file);
    const isWanted = ({ inputs, project }: LintResult) =>
      this.isOpen(inputs.ownFiles) || this.isAsked([...inputs.ownFiles, ...project.inputs.files]);
    const isCurrent = outcome?.project === project && outcome.target.named === target.named && outcome.inputs.isCurrent;
    const wasLetGo = outcome?.isContract && project.configuration && !outcome.examination && isWanted(outcome);
    if (!outcome || !isCurrent || wasLetGo) {
      await pause();
      outcome = await examine(target, project, this.texts, outcome);
      this.outcomes.set(target.file, outcome);
      if (outcome.isContract) this.lints++;
    }
    if (!isWanted(outcome)) outcome.examination = outcome.lastRead = undefined;
    return outcome;
  }

  private isOpen(files: readonly string[]): boolean {
    return files.some((file) => this.texts.opened(file)) || this.isAsked(files);
  }

  private isAsked(files: readonly string[]): boolean {
    return this.asked !== undefined && files.includes(this.asked);
  }
}
