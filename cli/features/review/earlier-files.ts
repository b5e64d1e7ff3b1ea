import fs from 'node:fs';
import type { Standard } from '../../../functions/contract/read.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import { printable } from '../../../functions/text/wording.ts';
import { isBlocking } from '../../engine/finding.ts';
import type { ContractResult } from '../../engine/job.ts';
import type { Linter } from '../../engine/linter.ts';
import { shown } from '../../files/paths.ts';
import { causeOf, describeFailure, UserError } from '../../files/user-error.ts';
import { disk, type Workspace } from '../../files/workspace.ts';
import type { Configuration } from '../../project/configuration.ts';
import { loadRegistry } from '../../project/registry.ts';
import { type Base, Unavailable } from './base/base.ts';

/** A file whose changes a review cannot show. */
export interface Uncompared {
  readonly file: string;
  /** The cause, and the remedy if there is one. */
  readonly reason: string;
}

export interface Gap extends Uncompared {
  /** The base holds it, so a review that needs it must not go on without it. */
  readonly isUnavailable?: boolean;
}

/** What was read of the base under one name, and what was not. */
export interface BaseFiles {
  readonly result?: ContractResult | undefined;
  readonly gaps: readonly Gap[];
}

export function userErrorOf({ file, reason }: Uncompared): UserError {
  return new UserError(`${shown(file)}: cannot get its earlier version: ${printable(reason)}`);
}

/** Reads the base, and keeps account of each file whose earlier version it did not get. */
export class EarlierFiles {
  private readonly gaps = new Map<string, Gap>();
  /** Those asked for since the current contract or registry was begun. */
  private asked = new Set<string>();

  constructor(private readonly base: Base) {}

  /** Today's file stands in for one that the base cannot have, so that the rest can still be compared. */
  readonly workspace: Workspace = (file) => {
    this.asked.add(file);
    const earlier = this.base.locate(file);
    if (earlier.kind === 'unknown') return this.useCurrentFile(file, earlier.real, earlier.reason);
    if (earlier.kind === 'absent' && this.base.whenAbsent) return this.useCurrentFile(file, file, this.base.whenAbsent);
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

  readonly realOf = (file: string): string => {
    const earlier = this.base.locate(file);
    return earlier.kind === 'file' ? earlier.real : file;
  };

  /** `linter` reads through `workspace` and `realOf`. */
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

  /** The same standard, with the registry files as the base had them. */
  async standard({
    standard,
    registryFiles,
    team,
  }: Configuration): Promise<{ standard: Standard; gaps: readonly Gap[] }> {
    if (registryFiles.length === 0) {
      const reason = "today's ruleset gives the registry to both sides. Name the registry's file with --registry.";
      return { standard, gaps: team?.options.registry ? [{ file: team.file, reason }] : [] };
    }
    const files = registryFiles.filter((file) => this.base.whenAbsent || this.base.locate(file).kind !== 'absent');
    this.asked = new Set();
    try {
      const registry = files.length > 0 ? (await loadRegistry(files, this.workspace)).definition : undefined;
      return { standard: { ...standard, registry }, gaps: this.gapsAmong(this.asked) };
    } catch (error) {
      const reason = `the base's registry is not valid, so today's stands in for it: ${describeFailure(error)}`;
      return { standard, gaps: [...this.gapsAmong(this.asked), ...files.map((file) => this.unreadable(file, reason))] };
    }
  }

  /** Why a file of the base says nothing. A filter that is not set up leaves it as it was stored. */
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
    const remote = "it is remote, so both sides have today's. Keep a copy in the repository.";
    return [
      // A contract behind a link tries two places for a file, so a read that failed may have done no harm.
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
