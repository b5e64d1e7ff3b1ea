import fs from 'node:fs';
import path from 'node:path';
import { type Counted, counted, keyOf } from '../../../functions/baseline/entry.ts';
import { type BaselineMatch, type BaselineMatcher, baselineMatcher } from '../../../functions/baseline/match.ts';
import { type Baseline, readBaseline, type Section } from '../../../functions/baseline/read.ts';
import { withNewUsages } from '../../../functions/baseline/usages.ts';
import { remember } from '../../../functions/remember.ts';
import { count } from '../../../functions/text/wording.ts';
import { entryOf } from '../../engine/baseline-entry.ts';
import { type Finding, identityOf, isBlocking } from '../../engine/finding.ts';
import type { ContractResult, Run } from '../../engine/job.ts';
import { mergeFindings } from '../../engine/run.ts';
import { type ParsedFile, parseNamed } from '../../files/parse.ts';
import { relativeTo, shown } from '../../files/paths.ts';
import { fileError } from '../../files/user-error.ts';
import { disk, type Workspace } from '../../files/workspace.ts';
import { readOutput } from '../../files/write/replaceable.ts';
import { retryIfChanged, save } from '../../files/write/save.ts';
import type { BaselineMode } from '../../project/baseline.ts';
import { extend, splitStale } from './entries.ts';
import {
  missingContractLines,
  staleFinding,
  staleLines,
  UPDATE_FORMER_ENTRIES,
  UPDATE_TO_TIGHTEN,
} from './messages.ts';
import { writeBaseline } from './write.ts';

type ContractFindings = Pick<ContractResult, 'file' | 'findings'>;

interface BaselineContents {
  /** Undefined for a baseline that is about to be created. */
  readonly parsed: ParsedFile | undefined;
  readonly sections: Record<Section, Baseline>;
}

/**
 * One section of a baseline file. It filters baselined findings out of a run, and updates or prunes the file as its
 * mode says.
 */
export class BaselineFile {
  private contents: BaselineContents;
  private cover: BaselineMatcher;
  private readonly folder: string;
  private readonly names = new Map<string, string>();

  constructor(
    readonly file: string,
    private readonly mode: BaselineMode,
    private readonly workspace: Workspace = disk,
    private readonly section: Section = 'contracts',
  ) {
    this.contents = this.read();
    this.cover = baselineMatcher(this.baseline);
    this.folder = path.dirname(file);
  }

  /**
   * Returns the findings that are not baselined, and summary lines about the rest. Entries of `uncheckedRules` are left
   * as they are.
   */
  async apply(
    run: Run,
    showAll: boolean,
    uncheckedRules: readonly string[] = [],
  ): Promise<{ findings: Finding[]; summaryLines: string[] }> {
    if (this.mode === 'update') await this.update(run, uncheckedRules);
    const pruned = this.mode === 'prune' ? await this.prune(run, uncheckedRules) : undefined;
    const { findings, isLoose } = this.newFindings(run);
    const known = count(run.findings.length - findings.length, 'finding');
    const missing = missingContractLines(this.missingContracts(run));
    if (this.mode === 'update')
      return { findings, summaryLines: [`Recorded ${known} in ${shown(this.file)}.`, ...missing] };

    const summaryLines = [
      ...(pruned === undefined ? [] : [`Pruned ${count(pruned, 'baseline entry', 'baseline entries')}.`]),
      `The baseline ${shown(this.file)} covers ${known}.`,
      ...(isLoose ? [UPDATE_TO_TIGHTEN] : []),
      ...(run.contracts.some((contract) => this.formerEntries(contract).size > 0) ? [UPDATE_FORMER_ENTRIES] : []),
      ...missing,
    ];
    if (this.mode === 'fail-on-stale')
      return { findings: findings.concat(this.staleFindings(run, uncheckedRules)), summaryLines };
    const stale = run.contracts.flatMap((contract) => this.split(contract, uncheckedRules).stale);
    return { findings, summaryLines: [...summaryLines, ...staleLines([...counted(stale).values()], showAll)] };
  }

  /** The findings of one contract that the baseline covers. */
  baselinedIn(contract: ContractFindings): Set<Finding> {
    return this.coverageOf(contract).covered;
  }

  /**
   * Returns all the findings of one contract, and which of them are baselined. A finding's message names any usages
   * that are new.
   */
  annotate(contract: ContractFindings): { findings: Finding[]; baselined: Set<Finding> } {
    const { covered, newUsages } = this.coverageOf(contract);
    return {
      findings: contract.findings.map((finding) => withNewUsagesInMessage(finding, newUsages.get(finding))),
      baselined: covered,
    };
  }

  private get baseline(): Baseline {
    return this.contents.sections[this.section];
  }

  private read(): BaselineContents {
    const size = sizeOf(this.file, this.workspace);
    const isUpdating = this.mode === 'update';
    if (size === undefined && !isUpdating)
      throw fileError(this.file, 'no such baseline. Record one with --update-baseline.');
    const parsed = !size && isUpdating ? undefined : parseNamed(this.workspace, this.file);
    const read = (name: Section): Baseline => (parsed ? readBaseline(parsed, name) : new Map());
    return { parsed, sections: { contracts: read('contracts'), traffic: read('traffic') } };
  }

  private coverageOf(contract: ContractFindings): BaselineMatch<Finding> {
    const match = this.cover(
      this.nameOf(contract.file),
      contract.findings.filter((finding) => !isBlocking(finding)),
      (finding) => this.entryOf(finding),
    );
    for (const finding of this.formerEntries(contract).keys()) match.covered.add(finding);
    return match;
  }

  /**
   * Returns the findings that the baseline has under the subject of an earlier release, with their entries. Such an
   * entry covers any number of findings, because that release reported them as one.
   */
  private formerEntries({ file, findings }: ContractFindings): Map<Finding, Counted> {
    const renamed = findings.filter((finding) => finding.formerSubject !== undefined && !isBlocking(finding));
    const keys = new Set(renamed.length > 0 ? this.baseline.get(this.nameOf(file))?.map(keyOf) : []);
    return new Map(
      renamed
        .map((finding) => [finding, this.entryOf({ ...finding, subject: finding.formerSubject as string })] as const)
        .filter(([, entry]) => keys.has(keyOf(entry))),
    );
  }

  private newFindings({ contracts }: Run): { findings: Finding[]; isLoose: boolean } {
    const checked = contracts.map((contract) => ({ ...contract, ...this.coverageOf(contract) }));
    // A finding that several contracts share is reported once, with the new usages of them all.
    const usages = new Map<string, string[][]>();
    for (const { newUsages } of checked) {
      for (const [finding, names] of newUsages) remember(usages, identityOf(finding), () => []).push(names);
    }
    const findings = mergeFindings(
      checked.map(({ files, findings, covered }) => ({ files, findings: findings.filter((one) => !covered.has(one)) })),
    );
    return {
      findings: findings.map((finding) => withNewUsagesInMessage(finding, usages.get(identityOf(finding))?.flat())),
      isLoose: checked.some(({ isLoose }) => isLoose),
    };
  }

  private update({ contracts }: Run, uncheckedRules: readonly string[]): Promise<void> {
    return this.rewrite(() => {
      for (const contract of contracts) {
        const entries = extend(this.entriesOf(contract, uncheckedRules).unchecked, this.foundIn(contract));
        this.baseline.set(this.nameOf(contract.file), entries);
      }
      return true;
    });
  }

  /** Returns the number of entries that were removed or narrowed. */
  private async prune({ contracts }: Run, uncheckedRules: readonly string[]): Promise<number> {
    let pruned = 0;
    await this.rewrite(() => {
      pruned = 0;
      for (const contract of contracts) {
        const { kept, stale } = this.split(contract, uncheckedRules);
        this.baseline.set(this.nameOf(contract.file), kept);
        pruned += stale.length;
      }
      return pruned > 0;
    });
    return pruned;
  }

  /**
   * Saves the baseline if `change` returns true. Another run may have saved it meanwhile, so it is read again first.
   */
  private async rewrite(change: () => boolean): Promise<void> {
    await retryIfChanged(async () => {
      const before = await readOutput(this.file);
      this.contents = this.read();
      if (change()) await save([{ file: this.file, content: writeBaseline(this.contents.sections), before }]);
    });
    this.cover = baselineMatcher(this.baseline);
  }

  private staleFindings({ contracts }: Run, uncheckedRules: readonly string[]): Finding[] {
    return contracts.flatMap((contract) => {
      const name = this.nameOf(contract.file);
      const indexes = new Map(this.baseline.get(name)?.map((entry, index) => [keyOf(entry), index]));
      return this.split(contract, uncheckedRules).stale.map((entry) => {
        const at = [this.section, name, indexes.get(keyOf(entry)) as number];
        return staleFinding(entry, this.contents.parsed as ParsedFile, at);
      });
    });
  }

  private split(contract: ContractFindings, uncheckedRules: readonly string[]): { kept: Counted[]; stale: Counted[] } {
    const { checked, unchecked } = this.entriesOf(contract, uncheckedRules);
    const { matching, stale } = splitStale(checked, [
      ...this.foundIn(contract),
      ...this.formerEntries(contract).values(),
    ]);
    return { kept: [...unchecked, ...matching], stale };
  }

  /**
   * Splits a contract's entries by whether this run tested them. It did not if their rule did not run, or if part of
   * the contract was unreadable.
   */
  private entriesOf(
    contract: ContractFindings,
    uncheckedRules: readonly string[],
  ): Record<'checked' | 'unchecked', Counted[]> {
    const entries = this.baseline.get(this.nameOf(contract.file)) ?? [];
    const isPartial = contract.findings.some(isBlocking);
    const isChecked = ({ rule }: Counted) => !isPartial && !uncheckedRules.includes(rule);
    return { checked: entries.filter(isChecked), unchecked: entries.filter((entry) => !isChecked(entry)) };
  }

  private missingContracts({ contracts }: Run): string[] {
    const linted = new Set(contracts.map(({ file }) => this.nameOf(file)));
    return [...this.baseline.keys()].filter(
      (name) => !linted.has(name) && !fs.existsSync(path.resolve(this.folder, name)),
    );
  }

  private foundIn({ findings }: ContractFindings): Counted[] {
    return findings.filter((finding) => !isBlocking(finding)).map((finding) => this.entryOf(finding));
  }

  private entryOf(finding: Finding): Counted {
    const usages = finding.usages?.length ? finding.usages : undefined;
    return { ...entryOf(finding, this.nameOf(finding.source)), count: 1, usages };
  }

  private nameOf(file: string): string {
    return remember(this.names, file, () => relativeTo(this.folder, file));
  }
}

function withNewUsagesInMessage(finding: Finding, newUsages: readonly string[] | undefined): Finding {
  return newUsages ? { ...finding, message: withNewUsages(finding.message, newUsages) } : finding;
}

/** Returns a file's size in bytes, or undefined if there is no such file. */
function sizeOf(file: string, workspace: Workspace): number | undefined {
  if (fs.existsSync(file)) return fs.statSync(file).size;
  try {
    return workspace(file).length;
  } catch {
    return undefined;
  }
}
