import type { Contract } from '../../functions/contract/model.ts';
import type { Standard } from '../../functions/contract/read.ts';
import type { RuleId } from '../../functions/rule-id.ts';
import type { Violation } from '../../functions/violation.ts';
import type { Target } from '../files/discover.ts';
import type { Charset } from '../files/encoding.ts';
import type { Parser } from '../files/parse.ts';
import type { Workspace } from '../files/workspace.ts';
import type { GeneratedPattern } from '../files/write/generated-contracts.ts';
import type { ErrorBodies } from './error-bodies.ts';
import type { ContractFiles } from './files.ts';
import type { Finding, Fix } from './finding.ts';
import type { Overview } from './overview.ts';
import type { TeamRules } from './team.ts';

/** The settings for linting a contract. They are plain data, so that they can be sent to a worker thread. */
export interface Settings {
  readonly standard: Standard;
  readonly charset?: Charset | undefined;
  readonly allowRemoteRefs?: boolean | undefined;
  /** The pulled copies of registries, which no fix may edit. */
  readonly pulledFiles?: readonly string[];
  /** The contracts that a framework writes, which no fix may edit either. */
  readonly generatedContracts?: readonly GeneratedPattern[];
  /** Whether to describe each operation, for a report or a review. */
  readonly overviews?: boolean;
  /** Whether to describe the body of each error, so that it can be compared with another version. */
  readonly errorBodies?: boolean;
  /** Saves the time of naming each finding's usages, for a run that has no baseline to match them with. */
  readonly omitsUsages?: boolean;
  /** The only rules of ours to run, for a command that needs the overviews and not the findings. */
  readonly onlyRules?: readonly RuleId[];
}

export interface ContractResult {
  readonly file: string;
  readonly findings: Finding[];
  /** The identities of the findings that waivers cover. */
  readonly waived: string[];
  readonly operations: number;
  readonly files: string[];
  /** Notes for the user on how the files were read, such as a guessed encoding. */
  readonly notes: string[];
  readonly rules: string[];
  readonly preset?: string;
  readonly registryOrigin?: Contract['registryOrigin'];
  /** How many error responses have a JSON schema, and how many of those lack the preset's envelope or its code. */
  readonly errorSchemas?: { readonly total: number; readonly foreign: number };
  /** Whether its problem details have a `code` that the preset does not check. */
  readonly hasShortCodes?: boolean;
  readonly overview?: Overview | undefined;
  readonly errorBodies?: ErrorBodies | undefined;
}

/**
 * Turns the fix requests of a contract's violations into edits. It runs during the lint, while the contract model is in
 * memory.
 */
export type Planner = (contract: Contract, files: ContractFiles) => (violation: Violation) => Fix | undefined;

/** The input of `runJob`: which files to lint, and how. */
export interface Job {
  readonly targets: readonly Target[];
  readonly settings: Settings;
  readonly workspace: Workspace;
  /** Resolves symbolic links, for a workspace whose links differ from those on disk. */
  readonly realOf?: (file: string) => string;
  /** Replaces the default parser, for a caller that caches parsed files between jobs. */
  readonly parse?: Parser;
  readonly team: TeamRules | undefined;
  readonly planner?: Planner | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/** The result of `runJob`. */
export interface Run {
  readonly contracts: readonly ContractResult[];
  /** Sorted by file and position. A finding that several contracts share appears once. */
  readonly findings: readonly Finding[];
  readonly waived: number;
  /** The files that were neither a contract nor a part of one. */
  readonly skipped: readonly { readonly file: string; readonly reason: () => string }[];
}
