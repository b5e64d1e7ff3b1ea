import fs from 'node:fs';
import path from 'node:path';
import { remember } from '../../../functions/remember.ts';
import { count, printable } from '../../../functions/text/wording.ts';
import { type Entry, entryOf, keyOf } from '../../engine/entry.ts';
import { type Finding, isBlocker } from '../../engine/finding.ts';
import type { ContractResult, Run } from '../../engine/job.ts';
import { mergeFindings } from '../../engine/run.ts';
import { relativeTo, shown } from '../../files/paths.ts';
import { Refusal } from '../../files/refusal.ts';
import { save } from '../../files/save.ts';
import { type Baseline, type Counted, readBaseline, writeBaseline } from './file.ts';

const STALE_SHOWN = 10;

export class BaselineFile {
  private readonly baseline: Baseline;
  private readonly folder: string;
  private readonly names = new Map<string, string>();

  constructor(
    readonly file: string,
    private readonly updating: boolean,
  ) {
    const size = fs.existsSync(file) ? fs.statSync(file).size : undefined;
    if (size === undefined && !updating)
      throw new Refusal(`${shown(file)}: no such baseline. Record one with --update-baseline.`);
    this.baseline = !size && updating ? new Map() : readBaseline(file);
    this.folder = path.dirname(file);
  }

  /** The findings that are new, and what to say of the others. */
  apply(run: Run, showAll: boolean): { findings: Finding[]; remarks: string[] } {
    if (this.updating) this.record(run);
    // Text that several contracts share is one debt, whichever of them it was recorded for.
    const allowed = new Map<string, number>();
    for (const entries of this.baseline.values()) {
      for (const [key, entry] of counted(entries)) allowed.set(key, Math.max(entry.count, allowed.get(key) ?? 0));
    }
    const findings = mergeFindings(
      run.contracts.map((contract) => ({ ...contract, findings: this.beyond(allowed, contract) })),
    );
    const known = count(run.findings.length - findings.length, 'finding');
    if (this.updating) return { findings, remarks: [`Recorded ${known} in ${shown(this.file)}.`] };

    const stale = this.staleEntries(run);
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

  private beyond(allowed: ReadonlyMap<string, number>, { findings }: ContractResult): Finding[] {
    const used = new Map<string, number>();
    return findings.filter((finding) => {
      const key = keyOf(this.entryOf(finding));
      const turn = (used.get(key) ?? 0) + 1;
      used.set(key, turn);
      return isBlocker(finding) || turn > (allowed.get(key) ?? 0);
    });
  }

  private record(run: Run): void {
    for (const name of this.goneContracts(run)) this.baseline.delete(name);
    for (const contract of run.contracts) {
      const name = this.nameOf(contract.file);
      // What could not be read this time may still have its old faults.
      const kept = contract.findings.some(isBlocker) ? counted(this.baseline.get(name) ?? []) : [];
      this.baseline.set(name, [...new Map([...kept, ...this.entriesOf(contract)]).values()]);
    }
    save(this.file, writeBaseline(this.baseline));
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

function counted(entries: readonly Counted[]): Map<string, Counted> {
  const sums = new Map<string, Counted>();
  for (const entry of entries) {
    const key = keyOf(entry);
    sums.set(key, { ...entry, count: entry.count + (sums.get(key)?.count ?? 0) });
  }
  return sums;
}
