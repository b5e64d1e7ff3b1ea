import type { PageCell, PageChange, PageData, PageOperation, PageTarget } from './data.ts';
import { effectOf, errorDescription, errorName, nameOf, UNCOUNTED } from './labels.ts';
import { stateOf } from './states.ts';

export interface Filter {
  readonly rule: string;
  readonly severity: string;
  readonly text: string;
}

export interface Row {
  readonly operation: PageOperation;
  /** The same operation with only the cells, findings and changes that match. */
  readonly matching: PageOperation;
}

const normalise = (text: string) => text.replace(/\s+/g, ' ').trim().toLowerCase();

/**
 * What a filter leaves of the report. Every tab, count and panel is drawn from one selection, so they cannot disagree.
 * A finding or change matches in a cell if the text is in the finding or change itself, in the cell or in its operation.
 */
export class Selection {
  readonly data: PageData;
  readonly isFiltered: boolean;
  readonly rows: Row[] = [];
  /** The indexes of the matching findings that this run counts, of those that it does not, and of those with no row. */
  readonly counted: number[] = [];
  readonly uncounted: number[] = [];
  readonly withoutOperation: number[] = [];
  readonly changes: readonly PageChange[];

  readonly #text: string;
  /** For each finding, the operations that have it, apart by whether it matches there. */
  readonly #usages: { matching: string[]; others: string[] }[];

  constructor(data: PageData, { rule, severity, text }: Filter) {
    this.data = data;
    this.#text = normalise(text);
    this.#usages = data.findings.map(() => ({ matching: [], others: [] }));
    const onlyFindings = rule !== '' || severity !== '';
    this.isFiltered = onlyFindings || this.#text !== '';

    const isOfKind = data.findings.map((one) => ['', one.rule].includes(rule) && ['', one.severity].includes(severity));
    const findingHasText = data.findings.map(({ rule, severity, message, place, frame, uncounted }) =>
      this.hasText(rule, severity, message, place, uncounted && UNCOUNTED, ...frame.map((line) => line.text)),
    );
    const changeHasText = (data.changes ?? []).map((change) => this.hasText(change.title, effectOf(change)));
    const errorsHaveText = data.errorLists.map((errors) =>
      errors.some((error) => this.hasText(errorName(error), errorDescription(error))),
    );
    const matchingChanges = new Set<number>();

    /** Returns what matches of an operation or cell, or undefined if nothing does. */
    const narrow = <Target extends PageTarget>(target: Target, name: string, hasText: boolean) => {
      const findings = target.findings.filter((index) => {
        const matches = isOfKind[index] && (hasText || findingHasText[index]);
        this.#usages[index]?.[matches ? 'matching' : 'others'].push(name);
        return matches;
      });
      const changes = (target.changes ?? []).filter((index) => hasText || changeHasText[index]);
      for (const index of changes) matchingChanges.add(index);
      if (findings.length === 0 && (onlyFindings || (!hasText && changes.length === 0))) return undefined;
      return { ...target, findings, changes: onlyFindings ? [] : changes };
    };

    for (const operation of data.operations) {
      const contract = data.hasSeveralContracts ? ` (${operation.contract})` : '';
      const name = nameOf(operation) + contract;
      const isNamed = this.hasText(name, operation.place, operation.outbound && 'outbound');
      const own = narrow(operation, name, isNamed);
      const cells: Record<string, PageCell> = {};
      for (const [status, cell] of Object.entries(operation.cells)) {
        const cellName = nameOf(operation, status) + contract;
        const hasText = isNamed || errorsHaveText[cell.errors ?? -1] || this.hasText(cellName, stateOf(data, cell));
        const narrowed = narrow(cell, cellName, hasText);
        if (narrowed) cells[status] = narrowed;
      }
      if (own || Object.keys(cells).length > 0)
        this.rows.push({ operation, matching: { ...(own ?? { ...operation, findings: [], changes: [] }), cells } });
    }

    for (const [index, { matching, others }] of this.#usages.entries()) {
      const hasNoRow = matching.length + others.length === 0;
      if (!(hasNoRow ? isOfKind[index] && findingHasText[index] : matching.length > 0)) continue;
      (data.findings[index]?.uncounted ? this.uncounted : this.counted).push(index);
      if (hasNoRow) this.withoutOperation.push(index);
    }
    this.changes = (data.changes ?? []).filter(
      ({ operations }, index) =>
        changeHasText[index] || matchingChanges.has(index) || this.hasText(operations.join('\0')),
    );
  }

  hasText(...fields: (string | false | undefined)[]): boolean {
    return this.#text === '' || fields.some((field) => field && normalise(field).includes(this.#text));
  }

  /** Names the operations that have a finding, starting with those where it matches. */
  operationsOf(finding: number): string[] {
    const { matching = [], others = [] } = this.#usages[finding] ?? {};
    return [...matching, ...others];
  }
}
