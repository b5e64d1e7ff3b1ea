import { createHash } from 'node:crypto';
import { series } from '../../../../functions/text/wording.ts';
import { absolute, relativeTo, shown } from '../../../files/paths.ts';
import type { InitContracts } from '../contracts.ts';
import { type FilePlan, pathExists } from '../file-plan.ts';
import type { InitRepository } from '../repository.ts';
import { type CommandRunner, INSTALL_SPECTRAL } from '../runner.ts';
import { pathWord } from '../shell.ts';

export const NODE_VERSION = 24;

/** What a CI job does, on either GitHub or GitLab. Its shell commands start at the repository's root. */
export type CiJob = ContractJob | RegistryJob;

interface JobSetup {
  /** A name that is unique among the repository's services. */
  readonly name: string;
  readonly install: string | undefined;
  /** The `cd` command into the service's folder, where the job's commands run. */
  readonly enter: string | undefined;
  /** The command that checks the generated files. It passes until the settings list some, so the job needs no edit then. */
  readonly checkGenerated: string;
  readonly needsSubmodules: boolean;
  readonly needsLfs: boolean;
}

export interface ContractJob extends JobSetup {
  readonly kind: 'contract';
  readonly lint: string;
  /**
   * The review command. It is undefined if the contracts are in Git LFS, because a clone then lacks their earlier
   * versions.
   */
  readonly review: string | undefined;
}

export interface RegistryJob extends JobSetup {
  readonly kind: 'registry';
  readonly check: string;
  readonly diff: string;
}

/**
 * Describes the CI job. It returns undefined if a clone has no contract to lint, because the job could only fail or
 * check nothing.
 */
export function describeJob(
  plan: FilePlan,
  repository: InitRepository,
  { read, missing }: InitContracts,
  runner: CommandRunner,
): ContractJob | undefined {
  const { command, dependency } = runner;
  const isLeftOut = (file: string) =>
    !(dependency && file.includes('/node_modules/')) && repository.isMissingFromClone(file);
  const lacking = [...new Set([...read.flatMap(({ files }) => files), ...missing.map(absolute)])].filter(isLeftOut);
  const cloned = read.filter(({ files }) => !files.some((file) => lacking.includes(file)));
  if (lacking.length > 0) {
    const outcome = cloned.length > 0 ? 'the job lints only the other contracts' : 'no job is written';
    plan.advice.push(
      `A clone lacks ${series(lacking.map(shown))} (ignored by git, or outside the repository), so ${outcome}. In the job that builds it, run: ${command}`,
    );
    if (cloned.length === 0) return undefined;
  }
  const names = lacking.length > 0 ? cloned.map(({ file }) => pathWord(relativeTo('.', file))) : [];
  const files = cloned.flatMap((contract) => contract.files);
  // The plan lists the other files that the lint reads: the registry, the preset and the baseline.
  const setup = jobSetup(repository, runner, [...files, ...plan.files, ...(dependency?.files ?? [])]);
  if (runner.lacksSpectral && !setup.needsSubmodules && pathExists(repository.path('.gitmodules')))
    plan.advice.push('The job checks out no submodule. If your ruleset extends a file in one, make it do so.');
  return {
    ...setup,
    kind: 'contract',
    lint: [command, ...names].join(' '),
    review: setup.needsLfs ? undefined : [command, 'review', ...names].join(' '),
  };
}

/** Describes the job of a repository that holds only a registry. Its name lets it exist beside a job that lints. */
export function describeRegistryJob(
  repository: InitRepository,
  runner: CommandRunner,
  files: readonly string[],
): RegistryJob {
  const setup = jobSetup(repository, runner, files);
  const { command } = runner;
  return {
    ...setup,
    kind: 'registry',
    name: `${setup.name}-registry`,
    check: `${command} registry check`,
    diff: `${command} registry diff`,
  };
}

function jobSetup(
  repository: InitRepository,
  { command, dependency, lacksSpectral }: CommandRunner,
  files: readonly string[],
): JobSetup {
  return {
    name: nameFor(repository.service),
    install: lacksSpectral
      ? INSTALL_SPECTRAL
      : dependency && inFolder(relativeTo(repository.root, dependency.folder), dependency.install),
    enter: repository.service === '.' ? undefined : `cd ${pathWord(repository.service)}`,
    checkGenerated: `${command} registry generate --check --if-configured`,
    needsSubmodules: files.some((file) => repository.isInSubmodule(file)),
    needsLfs: repository.usesLfs(files),
  };
}

function inFolder(folder: string, line: string): string {
  return folder === '.' ? line : `(cd ${pathWord(folder)} && ${line})`;
}

/** Names a service's job after its folder. If the name has to be simplified, a hash keeps it unique. */
function nameFor(service: string): string {
  if (service === '.') return 'guardia-oas-lint';
  if (/^[a-z\d/_-]{1,60}$/.test(service)) return `guardia-oas-lint-${service.replaceAll('/', '.')}`;
  const words =
    service
      .toLowerCase()
      .slice(-60)
      .match(/[a-z\d]+/g) ?? [];
  return ['guardia-oas-lint', ...words, createHash('sha256').update(service).digest('hex').slice(0, 6)].join('-');
}
