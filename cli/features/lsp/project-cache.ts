import path from 'node:path';
import { inFolder, isWithin, joinPath } from '../../files/paths.ts';
import { SETTINGS_NAME } from '../../project/settings.ts';
import { type ContractList, listContracts } from './contract-list.ts';
import type { Documents } from './documents.ts';
import { filesBelow } from './folder-search.ts';
import { Inputs } from './inputs.ts';
import { loadProject, type Project, type ProjectRoot } from './project.ts';

/** The names of a Spectral ruleset, in the order in which Spectral looks for them. */
const RULESET_NAMES = ['.spectral', 'spectral'].flatMap((name) =>
  ['js', 'json', 'mjs', 'yaml', 'yml'].map((extension) => `${name}.${extension}`),
);

/** Finds the project that a file belongs to, and caches each project until one of its configuration files changes. */
export class ProjectCache {
  folders: readonly string[] = [];
  trusted = false;
  private readonly projects = new Map<string, Project>();
  private readonly contractLists = new Map<string, ContractList>();
  private search: { folders: readonly string[]; inputs: Inputs; files: string[] } | undefined;

  constructor(private readonly documents: Documents) {}

  get loaded(): Project[] {
    return [...this.projects.values()];
  }

  /** Returns the loaded projects whose configuration includes a file. */
  using(file: string): Project[] {
    const real = this.documents.realPathOf(file);
    return this.loaded.filter(({ inputs, registry }) =>
      [...inputs.files, ...(registry?.registryFiles ?? [])].some((one) => this.documents.realPathOf(one) === real),
    );
  }

  /** Returns the nearest settings file in or above a folder, even if it exists only as unsaved text. */
  settingsAbove(folder: string): string | undefined {
    for (let at = folder; ; at = path.dirname(at)) {
      const file = joinPath(at, SETTINGS_NAME);
      if (this.documents.exists(file)) return file;
      if (at === path.dirname(at)) return undefined;
    }
  }

  /**
   * Returns the project of a file. That is the project of the nearest settings file, or else of a settings file
   * elsewhere that lists it. With neither, the project is rooted at the file's workspace folder, or its own folder.
   */
  async of(file: string): Promise<Project> {
    const folder = path.dirname(file);
    const config =
      this.settingsAbove(folder) ??
      [...this.contractLists].find(
        ([settings, { targets }]) => targets.has(file) && this.documents.exists(settings),
      )?.[0];
    if (config) return this.ofSettings(config);
    const [deepest = folder] = this.folders.filter((one) => isWithin(one, file)).sort((a, b) => b.length - a.length);
    return this.at(deepest, undefined);
  }

  ofSettings(config: string): Promise<Project> {
    return this.at(path.dirname(config), config);
  }

  async contractListOf({ root, settings }: Project): Promise<ContractList | undefined> {
    if (!settings) return undefined;
    if (!this.contractLists.get(settings.file)?.inputs.isCurrent)
      this.contractLists.set(
        settings.file,
        await inFolder(root.folder, () => listContracts(settings, root.folder, this.documents)),
      );
    return this.contractLists.get(settings.file);
  }

  /** Returns the cached contract list without checking whether it is up to date. */
  lastContractListOf({ settings }: Project): ContractList | undefined {
    return settings && this.contractLists.get(settings.file);
  }

  /** The YAML and JSON files of the workspace's folders. */
  files(): string[] {
    if (this.search?.folders !== this.folders || !this.search.inputs.isCurrent) {
      const { folders } = this;
      const inputs = new Inputs(this.documents);
      this.search = { folders, inputs, files: folders.flatMap((folder) => filesBelow(folder, inputs)) };
    }
    return this.search.files;
  }

  /** Drops the cached searches after a file is created. Its folder may be one of those beyond the limit on watching. */
  searchAgain(file: string): void {
    this.search = undefined;
    for (const config of this.contractLists.keys())
      if (isWithin(path.dirname(config), file)) this.contractLists.delete(config);
  }

  keepOnly(kept: ReadonlySet<Project>): void {
    for (const [folder, project] of this.projects) if (!kept.has(project)) this.projects.delete(folder);
    const configs = new Set([...kept].map(({ settings }) => settings?.file));
    for (const config of this.contractLists.keys()) if (!configs.has(config)) this.contractLists.delete(config);
  }

  private async at(folder: string, config: string | undefined): Promise<Project> {
    const ruleset = RULESET_NAMES.map((name) => joinPath(folder, name)).find((file) => this.documents.exists(file));
    const known = this.projects.get(folder);
    if (known && known.root.config === config && known.root.ruleset === ruleset && known.inputs.isCurrent) return known;
    const root: ProjectRoot = { folder, config, ruleset };
    const project = await inFolder(folder, () => loadProject(root, this.documents, this.trusted));
    this.projects.set(folder, project);
    return project;
  }
}
