import fs from 'node:fs';
import type { Standard } from '../../../functions/contract/read.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import { printable } from '../../../functions/text/wording.ts';
import { isBlocking } from '../../engine/finding.ts';
import type { ContractResult } from '../../engine/job.ts';
import type { Linter } from '../../engine/linter.ts';
import { causeOf, describeFailure, fileError, type UserError } from '../../files/user-error.ts';
import { disk, type Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import { loadRegistry } from '../../project/registry.ts';
import { type Base, Unavailable } from './base/base.ts';

/** A file whose changes a review cannot show. */
export interface Uncompared {
  readonly file: string;
  /** The cause, and what the user can do about it, if anything. */
  readonly reason: string;
}

/** A file whose base version could not be read or used. */
export interface Gap extends Uncompared {
  /** The base has the file, but it cannot be read here. If the review needs it, the review stops with an error. */
  readonly isUnavailable?: boolean;
}

/** The result of linting one contract in the base, and the files that could not be read for it. */
export interface BaseFiles {
  readonly result?: ContractResult | undefined;
  readonly gaps: readonly Gap[];
}

export function userErrorOf({ file, reason }: Uncompared): UserError {
  return fileError(file, `cannot get its earlier version: ${printable(reason)}`);
}

/** Reads contracts and registries from the base, and records each file whose base version it could not get. */
export class EarlierFiles {
  private readonly gaps = new Map<string, Gap>();
  /** The files requested while reading the current contract or registry. */
  private asked = new Set<string>();

  constructor(private readonly base: Base) {}

  /**
   * Reads a file from the base. If the base cannot have the file, for example because git ignores it, the current file
   * is used instead, so that the rest of the contract can still be compared.
   */
  readonly workspace: Workspace = (file) => {
    this.asked.add(file);
    const earlier = this.base.locate(file);
    if (earlier.kind === 'unknown') return this.useCurrentFile(file, earlier.real, earlier.reason);
    if (earlier.kind === 'absent' && this.base.absenceReason)
      return this.useCurrentFile(file, file, this.base.absenceReason);
    try {
      if (earlier.kind === 'file') return earlier.read();
      throw new Error(earlier.kind === 'folder' ? 'it is a folder' : 'no such file');
    } catch (error) {
      const isUnavailable = error instanceof Unavailable;
      const reason = isUnavailable ? error.message : `it cannot be read in the base: ${causeOf(error)}.`;
      this.gaps.set(file, { file, reason, isUnavailable });
      throw error;
    }
  };

  /** Every file so far whose base version could not be read. */
  get allGaps(): Gap[] {
    return [...this.gaps.values()];
  }

  readonly realOf = (file: string): string => {
    const earlier = this.base.locate(file);
    return earlier.kind === 'file' ? earlier.real : file;
  };

  /** Lints a contract in the base. `linter` must have been created with this object's `workspace` and `realOf`. */
  async contract(file: string, linter: Linter): Promise<BaseFiles> {
    const earlier = this.base.locate(file);
    if (earlier.kind === 'unknown') return { gaps: [{ file, reason: earlier.reason, isUnavailable: true }] };
    if (earlier.kind !== 'file') return { gaps: [] };
    this.asked = new Set();
    try {
      const result = await linter.lint({ file, named: true, optional: true });
      return { result, gaps: result ? this.gapsOf(result) : [] };
    } catch (error) {
      return { gaps: [this.gaps.get(file) ?? { file, reason: `in the base, ${describeFailure(error)}` }] };
    }
  }

  /** Returns the current standard with its registry replaced by the base's version of the registry files. */
  async standard({
    standard,
    registryFiles,
    team,
  }: Configuration): Promise<{ standard: Standard; gaps: readonly Gap[] }> {
    if (registryFiles.length === 0) {
      const reason =
        "the registry comes from the current ruleset, so both versions use the same one. Name the registry's file with --registry.";
      return { standard, gaps: team?.options.registry ? [{ file: team.file, reason }] : [] };
    }
    const files = registryFiles.filter((file) => this.base.absenceReason || this.base.locate(file).kind !== 'absent');
    this.asked = new Set();
    try {
      const registry =
        files.length > 0 ? (await loadRegistry(files, this.workspace, standard.preset)).definition : undefined;
      return { standard: { ...standard, registry }, gaps: this.gapsAmong(this.asked) };
    } catch (error) {
      const reason = `the base's registry is not valid, so the current one is used instead: ${describeFailure(error)}`;
      return { standard, gaps: [...this.gapsAmong(this.asked), ...files.map((file) => this.unreadable(file, reason))] };
    }
  }

  /**
   * Describes a base file that could not be understood. If it is stored through a git filter such as git-crypt, the
   * likely cause is that the filter is not set up, so that replaces `reason`.
   */
  unreadable(file: string, reason: string): Gap {
    const earlier = this.base.locate(file);
    const filterProblem = earlier.kind === 'file' ? earlier.filterProblem?.() : undefined;
    return { file, reason: filterProblem ?? reason, isUnavailable: filterProblem !== undefined };
  }

  private useCurrentFile(file: string, real: string, reason: string): Buffer {
    this.gaps.set(file, { file, reason });
    return disk(fs.existsSync(real) ? real : file);
  }

  private gapsOf({ files, findings }: ContractResult): Gap[] {
    const remote = 'it is remote, so both versions use its current content. Keep a copy in the repository.';
    return [
      // For a contract behind a symbolic link, each referenced file is tried in two locations. A failed read may
      // therefore be harmless, and counts only if the file is unavailable or the contract is broken.
      ...this.gapsAmong(this.asked).filter(({ isUnavailable }) => isUnavailable || findings.some(isBlocking)),
      ...this.gapsAmong(files),
      ...files.filter(isRemote).map((file) => ({ file, reason: remote })),
      ...findings
        .filter(({ code }) => code === 'parser')
        .map(({ source }) => this.unreadable(source, 'it does not parse in the base.')),
    ];
  }

  private gapsAmong(files: Iterable<string>): Gap[] {
    return [...files].flatMap((file) => this.gaps.get(file) ?? []);
  }
}
