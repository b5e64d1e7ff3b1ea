import type { Contract } from '../../functions/contract/model.ts';
import type { Standard } from '../../functions/contract/read.ts';
import type { Violation } from '../../functions/violation.ts';
import type { Target } from '../files/discover.ts';
import type { Charset } from '../files/encoding.ts';
import type { Parser } from '../files/parse.ts';
import type { Workspace } from '../files/workspace.ts';
import type { ContractFiles } from './files.ts';
import type { Finding, Fix } from './finding.ts';
import type { Overview } from './overview.ts';
import type { TeamRules } from './team.ts';

/** How to lint. Plain data, so that a worker thread can take it. */
export interface Settings {
  readonly standard: Standard;
  readonly charset?: Charset | undefined;
  readonly allowRemoteRefs?: boolean | undefined;
  /** Whether to describe each operation, for a report or a review. */
  readonly overviews?: boolean;
}

export interface ContractResult {
  readonly file: string;
  readonly findings: Finding[];
  /** The identities of the findings that waivers cover. */
  readonly waived: string[];
  readonly operations: number;
  readonly files: string[];
  /** What a person should know of how its files were read. */
  readonly notes: string[];
  readonly rules: string[];
  readonly preset?: string;
  readonly registryOrigin?: Contract['registryOrigin'];
  readonly overview?: Overview | undefined;
}

/** Turns the remedies of one contract's faults into edits. It needs the reading, which does not outlive the lint. */
export type Planner = (contract: Contract, files: ContractFiles) => (violation: Violation) => Fix | undefined;

export interface Job {
  readonly targets: readonly Target[];
  readonly settings: Settings;
  readonly workspace: Workspace;
  /** Where a file's symbolic links lead, if the workspace has other links than the disk. */
  readonly realOf?: (file: string) => string;
  /** In place of `parse`, for a caller that keeps files from one job to the next. */
  readonly parse?: Parser;
  readonly team: TeamRules | undefined;
  readonly planner?: Planner | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Run {
  readonly contracts: readonly ContractResult[];
  /** By file and position; one that several contracts share stands once. */
  readonly findings: readonly Finding[];
  readonly waived: number;
  /** The files that were neither a contract nor a part of one. */
  readonly skipped: readonly { readonly file: string; readonly reason: () => string }[];
}
