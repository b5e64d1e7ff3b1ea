import path from 'node:path';
import { hasContractExtension, type Target } from '../../files/discover.ts';
import { SETTINGS_NAME } from '../../project/settings.ts';
import type { Documents } from './documents.ts';
import { textIn } from './error-findings.ts';
import { Inputs } from './inputs.ts';
import { type LintResult, lintFile } from './lint-file.ts';
import type { Project } from './project.ts';
import type { ProjectCache } from './project-cache.ts';

/** Called before each lint or search. It lets pending editor messages be handled, and throws if they cancel the run. */
export type Pause = () => Promise<void>;

const EXTERNAL_REF = /\$(?:ref|dynamicRef)["']?\s*:\s*["']?[^#"'\s]/;

/** Decides which files are linted, and caches the result for each until one of its inputs changes. */
export class ContractResults {
  private readonly results = new Map<string, LintResult>();
  /**
   * The files whose findings are sent to the editor. Without settings, a contract is added only once the user has
   * opened one of its files.
   */
  private readonly published = new Set<string>();
  /**
   * Files without settings that have no `$ref` to another file. We skip them when looking for the contracts that use an
   * open fragment.
   */
  private selfContained = new Map<string, Inputs>();
  /** The file that the latest request asked about. It is treated as open. */
  requestedFile: string | undefined;
  /** How many contracts have been linted since the server started. */
  lints = 0;

  constructor(
    private readonly documents: Documents,
    private readonly projects: ProjectCache,
  ) {}

  get visible(): LintResult[] {
    return [...this.published].flatMap((file) => this.results.get(file) ?? []).filter(({ isContract }) => isContract);
  }

  isContract(file: string): boolean | undefined {
    return this.results.get(file)?.isContract;
  }

  /** Returns the results of the contracts that depend on a file, such as a fragment, a registry or the settings. */
  resultsUsing(file: string): LintResult[] {
    const real = this.documents.realPathOf(file);
    const isIt = (other: string) => this.documents.realPathOf(other) === real;
    return this.visible.filter(({ inputs, formerFiles }) => inputs.files.some(isIt) || formerFiles.some(isIt));
  }

  /** Updates the results of the open files, and of the known contracts that depend on an open file. */
  async refreshOpen(pause: Pause): Promise<void> {
    for (const file of this.documents.openFiles) await this.refreshOpenFile(file, pause);
    for (const { target } of this.visible.filter(({ inputs }) => this.isOpen(inputs.files))) {
      if (!this.documents.opened(target.file)) await this.refresh(target, await this.projects.of(target.file), pause);
    }
  }

  /** Searches the whole workspace for contracts, updates their results, and forgets the contracts that are gone. */
  async refreshAll(pause: Pause): Promise<void> {
    const { projects, documents } = this;
    const kept = new Set<string>();
    const inUse = new Set<Project>();
    const targets: Target[] = [];
    const unreadable = new Set<string>();
    for (const config of this.settingsFiles()) {
      await pause();
      const project = await projects.ofSettings(config);
      inUse.add(project);
      if (!project.settings) unreadable.add(config);
      targets.push(...((await projects.contractListOf(project))?.targets.values() ?? []));
    }
    for (const file of documents.openFiles) if (await this.refreshOpenFile(file, pause)) kept.add(file);
    for (const target of targets) {
      if (kept.has(target.file) || documents.opened(target.file)) continue;
      const project = await projects.of(target.file);
      const contractList = await projects.contractListOf(project);
      if (contractList?.excluded.has(target.file) && !contractList.targets.has(target.file)) continue;
      await this.refresh(contractList?.targets.get(target.file) ?? target, project, pause);
      this.published.add(target.file);
      kept.add(target.file);
    }
    for (const file of this.filesWithoutSettings(unreadable)) {
      if (kept.has(file) || documents.opened(file)) continue;
      const { inputs } = await this.refresh({ file, named: false }, await projects.of(file), pause);
      if (this.isOpen(inputs.ownFiles)) this.published.add(file);
      kept.add(file);
    }

    for (const [file, { project }] of this.results) {
      if (kept.has(file)) inUse.add(project);
      else for (const known of [this.results, this.published]) known.delete(file);
    }
    projects.keepOnly(inUse);
  }

  private settingsFiles(): Set<string> {
    const { projects, documents } = this;
    const folders = [...projects.folders, ...documents.openFiles.map((file) => path.dirname(file))];
    const below = projects.files().filter((file) => path.basename(file) === SETTINGS_NAME);
    return new Set([...folders.flatMap((folder) => projects.settingsAbove(folder) ?? []), ...below]);
  }

  /**
   * Returns the workspace files that no readable settings file covers, and that either have a result already or might
   * refer to an open file.
   */
  private filesWithoutSettings(unreadable: ReadonlySet<string>): string[] {
    const isContractFileOpen = this.documents.openFiles.some(hasContractExtension);
    const last = this.selfContained;
    const selfContained = new Map<string, Inputs>();
    const refersToOthers = (file: string) => {
      const known = last.get(file);
      const inputs = known?.isCurrent ? known : new Inputs(this.documents);
      if (inputs !== known && EXTERNAL_REF.test(textIn(inputs.workspace, file) ?? '')) return true;
      selfContained.set(file, inputs);
      return false;
    };
    const lacksSettings = (file: string) => {
      const config = this.projects.settingsAbove(path.dirname(file));
      return config === undefined || unreadable.has(config);
    };
    this.selfContained = selfContained;
    return this.projects
      .files()
      .filter(lacksSettings)
      .filter((file) => this.results.has(file) || (isContractFileOpen && refersToOthers(file)));
  }

  /**
   * Lints an open file even if the settings do not list it, as if the user had named it on the command line. Returns
   * false if the settings exclude it.
   */
  private async refreshOpenFile(file: string, pause: Pause): Promise<boolean> {
    const project = await this.projects.of(file);
    const contractList = await this.projects.contractListOf(project);
    const target = contractList?.targets.get(file);
    if (!target && contractList?.excluded.has(file)) {
      this.published.delete(file);
      return false;
    }
    // The editor only sends us files in a language that we serve, so one with an unknown extension may be a contract.
    const optional = !hasContractExtension(file) && !/\.(?:mdx?|markdown|[cm]?[jt]s)$/i.test(file);
    await this.refresh(target ?? { file, named: optional, optional }, project, pause);
    this.published.add(file);
    return true;
  }

  /**
   * Lints a file again if its result is out of date, or if its model was dropped to save memory and is needed again.
   */
  private async refresh(target: Target, project: Project, pause: Pause): Promise<LintResult> {
    let lintResult = this.results.get(target.file);
    const needsModel = ({ inputs, project }: LintResult) =>
      this.isOpen(inputs.ownFiles) || this.isRequested([...inputs.ownFiles, ...project.inputs.files]);
    const isCurrent =
      lintResult?.project === project && lintResult.target.named === target.named && lintResult.inputs.isCurrent;
    const needsModelAgain =
      lintResult?.isContract && project.configuration && !lintResult.linted && needsModel(lintResult);
    if (!lintResult || !isCurrent || needsModelAgain) {
      await pause();
      lintResult = await lintFile(target, project, this.documents, lintResult);
      this.results.set(target.file, lintResult);
      if (lintResult.isContract) this.lints++;
    }
    if (!needsModel(lintResult)) lintResult.linted = lintResult.lastParsed = undefined;
    return lintResult;
  }

  private isOpen(files: readonly string[]): boolean {
    return files.some((file) => this.documents.opened(file)) || this.isRequested(files);
  }

  private isRequested(files: readonly string[]): boolean {
    return this.requestedFile !== undefined && files.includes(this.requestedFile);
  }
}
