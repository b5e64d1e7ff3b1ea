import type { Finding } from '../../engine/finding.ts';
import type { CheckedContract } from '../../engine/spectral.ts';
import type { Target } from '../../files/discover.ts';
import type { Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import type { Project } from './project.ts';

/** One contract as it was last linted. Its findings have no fixes: a code action plans those when it is requested. */
export interface LintedContract {
  readonly file: string;
  readonly configuration: Configuration;
  /** The contract's model, files and violations. It is undefined while the root file does not parse. */
  readonly checked?: CheckedContract | undefined;
  readonly findings: readonly Finding[];
  /** Those of the findings that the baseline covers. */
  readonly baselined: ReadonlySet<Finding>;
}

/** The project that a file belongs to. */
export interface ProjectView {
  readonly folder: string;
  /** It is undefined while the configuration is invalid. */
  readonly configuration: Configuration | undefined;
  /** The contracts that the settings list or, if they list none, the project's files that may be contracts. */
  readonly targets: readonly Target[];
  readonly isListed: boolean;
}

/**
 * The interface through which request handlers (code actions, completion, hover, definition) use the server's state.
 */
export interface ServerView {
  /** Reads the editor's text for an open file, and the disk for any other. */
  readonly workspace: Workspace;
  textOf(file: string): string | undefined;
  /** Returns the contracts that depend on the file, after linting those that are out of date. */
  lintedContractsOf(file: string): Promise<LintedContract[]>;
  /** Returns those contracts as they were when they last parsed, without linting, or none if one of them is not cached. */
  lastParsedContractsOf(file: string): LintedContract[];
  /** Returns the loaded projects whose configuration includes the file, without loading or linting anything. */
  projectsUsing(file: string): Project[];
  projectOf(file: string): Promise<ProjectView>;
  /** Whether two paths name the same file once symbolic links are resolved. */
  isSame(file: string, other: string): boolean;
  uriOf(file: string): string;
  /** Returns undefined for a URI that is not a local file, such as `untitled:`. */
  fileOf(uri: string): string | undefined;
  /** Undefined for a file that is not open. */
  versionOf(file: string): number | undefined;
}
