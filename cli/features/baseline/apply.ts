import fs from 'node:fs';
import path from 'node:path';
import { type Cover, coverOf } from '../../../functions/baseline/cover.ts';
import { type Counted, counted, type Entry, keyOf } from '../../../functions/baseline/entry.ts';
import { type Baseline, readBaseline, type Section } from '../../../functions/baseline/read.ts';
import { remember } from '../../../functions/remember.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import { entryOf } from '../../engine/entry.ts';
import { type Finding, isBlocker } from '../../engine/finding.ts';
import type { ContractResult, Run } from '../../engine/job.ts';
import { mergeFindings } from '../../engine/run.ts';
import { parseNamed } from '../../files/parse.ts';
import { relativeTo, shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { save } from '../../files/save.ts';
import { disk, type Workspace } from '../../files/workspace.ts';
import { writeBaseline } from './write.ts';

const STALE_SHOWN = 10;

export class BaselineFile {
  private readonly sections: Record<Section, Baseline>;
  private readonly baseline: Baseline;
  private cover: Cover;
  private readonly folder: string;
  private readonly names = new Map<string, string>();

  constructor(
    readonly file: string,
    private readonly updating: boolean,
    workspace: Workspace = disk,
    section: Section = 'contracts',
  ) {
    const size = sizeOf(file, workspace);
    if (size === undefined && !updating)
      throw new Refusal(`${shown(file)}: no such baseline. Record one with --update-baseline.`);
    const parsed = !size && updating ? undefined : parseNamed(workspace, file);
    const read = (name: Section): Baseline => (parsed ? readBaseline(parsed, name) : new Map());
    this.sections = { contracts: read('contracts'), traffic: read('traffic') };
    this.baseline = this.sections[section];
    this.cover = coverOf(this.baseline);
    this.folder = path.dirname(file);
  }

  /** The findings that are new, and what to say of the others. Entries of the `unjudged` rules stay as they are. */
  apply(run: Run, showAll: boolean, unjudged: readonly string[] = []): { findings: Finding[]; remarks: string[] } {
    if (this.updating) this.record(run, unjudged);
    const findings = mergeFindings(run.contracts.map((contract) => ({ ...contract, findings: this.beyond(contract) })));
    const known = count(run.findings.length - findings.length, 'finding');
    if (this.updating) return { findings, remarks: [`Recorded ${known} in ${shown(this.file)}.`] };

    const stale = this.staleEntries(run).filter(({ rule }) => !unjudged.includes(rule));
    const listed = showAll ? stale : stale.slice(0, STALE_SHOWN);
    const remarks = [`The baseline ${shown(this.file)} covers ${known}.`];
    if (stale.length > 0)
      remarks.push(
        `${count(stale.length, 'baseline entry no longer matches', 'baseline entries no longer match')}; --update-baseline drops them:`,
      );
    for (const { file, at, rule, subject } of listed)
      remarks.push(printable(`  ${rule}  ${file}#${at}  ${subject}`).trimEnd());
    if (listed.length < stale.length) remarks.push(`  and ${stale.length - listed.length} more; --all lists them.`);
    return { findings, remarks };
  }

  /** The findings of one contract that the baseline covers. */
  frozenIn({ findings }: Pick<ContractResult, 'findings'>): Set<Finding> {
    return this.cover(
      findings.filter((finding) => !isBlocker(finding)),
      (finding) => this.entryOf(finding),
    );
  }

  private beyond(contract: ContractResult): Finding[] {
    const frozen = this.frozenIn(contract);
    return contract.findings.filter((finding) => !frozen.has(finding));
  }

  private record(run: Run, unjudged: readonly string[]): void {
    for (const name of this.goneContracts(run)) this.baseline.delete(name);
    for (const contract of run.contracts) {
      const name = this.nameOf(contract.file);
      // What could not be read this time may still have its old faults.
      const isPartial = contract.findings.some(isBlocker);
      const kept = counted((this.baseline.get(name) ?? []).filter(({ rule }) => isPartial || unjudged.includes(rule)));
      this.baseline.set(name, [...new Map([...kept, ...this.entriesOf(contract)]).values()]);
    }
    this.cover = coverOf(this.baseline);
    save(this.file, writeBaseline(this.sections));
  }

  private staleEntries(run: Run): Entry[] {
    const stale = run.contracts.flatMap((contract) => {
      if (contract.findings.some(isBlocker)) return [];
      const found = this.entriesOf(contract);
      return (this.baseline.get(this.nameOf(contract.file)) ?? []).filter(
        (entry) => entry.count > (found.get(keyOf(entry))?.count ?? 0),
      );
    });
    return [
      ...counted([...stale, ...this.goneContracts(run).flatMap((name) => this.baseline.get(name) ?? [])]).values(),
    ];
  }

  private goneContracts({ contracts }: Run): string[] {
    const linted = new Set(contracts.map(({ file }) => this.nameOf(file)));
    return [...this.baseline.keys()].filter(
      (name) => !linted.has(name) && !fs.existsSync(path.resolve(this.folder, name)),
    );
  }

  private entriesOf({ findings }: ContractResult): Map<string, Counted> {
    return counted(
      findings.filter((finding) => !isBlocker(finding)).map((finding) => ({ ...this.entryOf(finding), count: 1 })),
    );
  }

  private entryOf(finding: Finding): Entry {
    return entryOf(finding, this.nameOf(finding.source));
  }

  private nameOf(file: string): string {
    return remember(this.names, file, () => relativeTo(this.folder, file));
  }
}

/** Undefined if there is no such file. */
function sizeOf(file: string, workspace: Workspace): number | undefined {
  if (fs.existsSync(file)) return fs.statSync(file).size;
  try {
    return workspace(file).length;
  } catch {
    return undefined;
  }
}
