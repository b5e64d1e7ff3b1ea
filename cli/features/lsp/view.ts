import type { Finding } from '../../engine/finding.ts';
import type { CheckedContract } from '../../engine/spectral.ts';
import type { Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';

/** One contract as it was last linted. Its findings carry no mends: a handler plans those from the reading. */
export interface LintedContract {
  readonly file: string;
  readonly configuration: Configuration;
  /** Absent while the contract's root does not parse. */
  readonly reading?: CheckedContract | undefined;
  readonly findings: readonly Finding[];
  /** Those of the findings that the baseline covers. */
  readonly baselined: ReadonlySet<Finding>;
}

/** All that a request's handler knows of the server. */
export interface ServerView {
  /** The disk under the unsaved texts. */
  readonly workspace: Workspace;
  textOf(file: string): string | undefined;
  /** Up to date, of each contract that reaches the file. */
  lintedContractsOf(file: string): Promise<LintedContract[]>;
  /** The latest that had a reading, for half-typed text. */
  lastParsedContractsOf(file: string): LintedContract[];
  /** Whether links make the two names one file. */
  isSame(file: string, other: string): boolean;
  uriOf(file: string): string;
  /** Undefined for what is no file, such as `untitled:`. */
  fileOf(uri: string): string | undefined;
  /** Undefined for a file that is not open. */
  versionOf(file: string): number | undefined;
}
