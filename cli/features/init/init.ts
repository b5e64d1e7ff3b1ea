import fs from 'node:fs';
import { COPY_COMMAND } from '../../files/installation.ts';
import { absolute, shown } from '../../files/paths.ts';
import { UserError } from '../../files/user-error.ts';
import { disk, readNamed } from '../../files/workspace.ts';
import type { Change } from '../../files/write/save.ts';
import { componentsFileOf } from '../../project/components/file.ts';
import { loadPreset } from '../../project/preset.ts';
import type { SharedStandard } from '../../project/pulled-copies.ts';
import { STARTER_REGISTRY } from '../../project/registry.ts';
import { contractsOf, loadSettings, type ProjectSettings, SETTINGS_NAME } from '../../project/settings.ts';
import { adviseOnLinks, type LegacySetup, legacySetup, planRegistry, type StandardChoice } from './choose-standard.ts';
import { planGithub } from './ci/github.ts';
import { planGitlab } from './ci/gitlab.ts';
import { describeJob } from './ci/job.ts';
import { planComponents } from './components.ts';
import { foundContracts, type InitContracts, namedContracts } from './contracts.ts';
import { copyFiles } from './copy.ts';
import { baseFrom, planEditor } from './editor.ts';
import { FilePlan, pathExists } from './file-plan.ts';
import { type ChosenPreset, planInferredPreset } from './infer/plan.ts';
import { InitRepository } from './repository.ts';
import { type CommandRunner, chooseRunner, INSTALL_SPECTRAL } from './runner.ts';
import { adviceOnMoving, adviceOnSettings, settingsText, withBaseline } from './settings-file.ts';
import { planShared, planSharedWithSettings } from './shared.ts';

export const CI_SERVICES = { github: planGithub, gitlab: planGitlab };

export interface InitOptions {
  /** The name of a built-in preset, the path of a preset file, or `infer`. */
  readonly preset?: string;
  readonly registry?: string[];
  /** What `--from` fetched. */
  readonly shared?: SharedStandard | undefined;
  readonly baseline?: string;
  readonly ci?: keyof typeof CI_SERVICES;
}

/** What every form of `init` decides. */
export interface Setup {
  readonly plan: FilePlan;
  readonly repository: InitRepository;
  readonly runner: CommandRunner;
}

/** Everything that `init` has decided for a repository with contracts, before it writes anything. */
export interface InitPlan extends Setup {
  readonly contracts: InitContracts;
  /** The baseline to record, if the user asked for one and it does not exist yet. */
  readonly newBaseline: string | undefined;
  /** The change that adds the baseline to the settings, if they lack it. It is saved after the lint. */
  readonly updatedSettings: Change | undefined;
}

/** Decides which files to write in the working folder, and what advice to give about those that exist already. */
export async function planInit(arguments_: readonly string[], options: InitOptions): Promise<InitPlan> {
  const repository = new InitRepository();
  const plan = new FilePlan();
  const settingsFile = absolute(SETTINGS_NAME);
  const settings = pathExists(settingsFile) ? loadSettings(settingsFile) : undefined;
  const contracts = await contractsFor(arguments_, settings);
  const { choice: presetChoice, preset } = await choosePreset(plan, options.preset, contracts, repository);
  const { shared } = options;
  const asked = { preset: presetChoice, registry: (options.registry ?? []).map(absolute) };
  const baseline = options.baseline === undefined ? undefined : absolute(options.baseline);

  const earlier = legacySetup();
  if (shared && settings) planSharedWithSettings(plan, shared, settings);
  if (shared && earlier)
    plan.advice.push(
      `For Spectral to use the settings, make ${shown(earlier.ruleset)} extend ${baseFrom('.', repository.copy)} in place of our earlier ruleset.`,
    );
  else if (earlier) plan.advice.push(adviceOnMoving(earlier, choiceAfter(earlier, asked, contracts), repository.copy));
  else if (settings) plan.advice.push(...adviceOnSettings(settings, { ...asked, contracts: arguments_ }));
  // Settings would override the preset and registry that an existing ruleset chose, so the new file names neither.
  let choice: StandardChoice = { registry: [] };
  if (shared && !settings) {
    choice = await planShared(plan, shared, asked.registry, repository.copy);
    if (choice.registry.length > 0) adviseOnLinks(plan, contracts.read);
  } else if (!earlier && !settings)
    choice = { ...asked, registry: await planRegistry(plan, preset, asked.registry, contracts.read, repository.copy) };
  const components = await planComponents(plan, shared?.preset ?? preset, choice.registry, contracts.read);
  const newBaseline = baseline && !pathExists(baseline) ? baseline : undefined;
  const textWith = (baseline?: string) =>
    settingsText({ ...choice, contracts: contracts.entries, baseline, components }, repository.copy);
  // The settings name a new baseline only once it is recorded, so that they are valid if the lint is interrupted.
  const firstSettings = textWith(newBaseline ? undefined : baseline);
  plan.add(settingsFile, firstSettings);
  const named = [settings?.registry ?? choice.registry, settings?.baseline ?? [], componentsFileOf(settings) ?? []];
  for (const file of [...named.flat(), ...presetFilesOf(settings)]) if (pathExists(file)) plan.keep(file);
  planEditor(plan, absolute('.'), repository.copy, earlier !== undefined);
  if (repository.service !== '.') planEditor(plan, repository.root, repository.copy, false);

  const runner = chooseRunner(repository);
  planCopy(plan, repository.copy, runner.dependency === undefined);
  if (runner.lacksSpectral)
    plan.advice.push(`The ruleset that was there needs Spectral. If a clone has none, run: ${INSTALL_SPECTRAL}`);
  const job = options.ci && describeJob(plan, repository, contracts, runner);
  if (options.ci && job) CI_SERVICES[options.ci](plan, repository, job);

  const before = settings ? readNamed(disk, settingsFile) : Buffer.from(firstSettings);
  const content = baseline && (settings ? withBaseline(settings, baseline) : textWith(baseline));
  const updatedSettings = content ? { file: settingsFile, content, before } : undefined;
  if (newBaseline && plan.newFiles.has(newBaseline))
    throw new UserError(`${shown(newBaseline)} is another file of the setup. Give the baseline its own.`);
  // The lint writes this file later. It is in the plan so that a failure removes it again.
  if (baseline) plan.add(baseline);
  return { plan, repository, contracts, runner, newBaseline, updatedSettings };
}

async function choosePreset(
  plan: FilePlan,
  asked: string | undefined,
  { read }: InitContracts,
  { copy }: InitRepository,
): Promise<ChosenPreset> {
  if (asked === 'infer')
    return planInferredPreset(
      plan,
      read.map(({ file }) => file),
      copy,
    );
  const { preset, files } = loadPreset(asked);
  for (const file of files) plan.keep(file);
  return { choice: files[0] ?? asked, preset };
}

/** If the preset is invalid, the lint that `init` ends with says so. */
function presetFilesOf(settings: ProjectSettings | undefined): readonly string[] {
  try {
    return loadPreset(settings?.preset).files;
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function contractsFor(arguments_: readonly string[], settings: ProjectSettings | undefined): Promise<InitContracts> {
  if (settings) return namedContracts(contractsOf(settings));
  return arguments_.length > 0 ? namedContracts(arguments_) : foundContracts();
}

/** Returns the preset and registry that the settings should name once the user has migrated from a legacy setup. */
function choiceAfter(earlier: LegacySetup, asked: StandardChoice, { read }: InitContracts): StandardChoice {
  const isStarterIdle =
    pathExists(STARTER_REGISTRY) && read.every(({ registryOrigin }) => registryOrigin !== 'contract');
  const sources = [asked.registry, earlier.registry, isStarterIdle ? [absolute(STARTER_REGISTRY)] : []];
  return { preset: asked.preset ?? earlier.preset, registry: sources.find((files) => files.length > 0) ?? [] };
}

export function planCopy(plan: FilePlan, copy: string, withCommand: boolean): void {
  let differs = false;
  for (const [name, content] of copyFiles(withCommand || pathExists(`${copy}/${COPY_COMMAND}`))) {
    const file = `${copy}/${name}`;
    if (!plan.add(file, content) && !(fs.existsSync(file) && fs.readFileSync(file).equals(content))) differs = true;
  }
  if (differs) plan.advice.push(`${shown(copy)}/ differs from this release. "init --refresh" replaces it.`);
}
