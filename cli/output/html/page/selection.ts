import type { PageCell, PageChange, PageData, PageOperation, PageTarget } from './data.ts';
import { effectOf, errorDescription, errorName, nameOf, UNCOUNTED } from './labels.ts';
import { Query, type Searchable, searchable } from './query.ts';
import { stateOf } from './states.ts';

export interface Filter {
  readonly rule: string;
  readonly severity: string;
  readonly text: string;
}

export interface Row {
  readonly operation: PageOperation;
  /** The same operation with only the cells, findings and changes that match, and with all its breaking changes. */
  readonly matching: PageOperation;
}

/**
 * What a filter leaves of the report. Every tab, count and panel is drawn from one selection, so they cannot disagree.
 * A finding or change matches in a cell if each word is in the finding or change itself, in the cell or in its operation.
 */
export class Selection {
  readonly data: PageData;
  readonly query: Query;
  readonly isFiltered: boolean;
  readonly rows: Row[] = [];
  /** The indexes of the matching findings that this run counts, of those that it does not, and of those with no row. */
  readonly counted: number[] = [];
  readonly uncounted: number[] = [];
  readonly withoutOperation: number[] = [];
  readonly changes: readonly PageChange[];

  /** For each finding, the operations that have it, apart by whether it matches there. */
  readonly #usages: { matching: string[]; others: string[] }[];

  constructor(data: PageData, { rule, severity, text }: Filter) {
    this.data = data;
    const query = new Query(text);
    this.query = query;
    this.#usages = data.findings.map(() => ({ matching: [], others: [] }));
    const onlyFindings = rule !== '' || severity !== '';
    this.isFiltered = onlyFindings || !query.isEmpty;

    const isOfKind = data.findings.map((one) => ['', one.rule].includes(rule) && ['', one.severity].includes(severity));
    // Of a finding's source lines, only the marked one is its own. The others may belong to another response.
    const findingTexts = data.findings.map(({ rule, severity, message, place, frame, uncounted }) =>
      searchable([rule, severity, message, uncounted && UNCOUNTED, frame.find(({ mark }) => mark)?.text], place),
    );
    const changeTexts = (data.changes ?? []).map((change) => searchable([change.title, effectOf(change)]));
    const errorTexts = data.errorLists.map((errors) =>
      searchable(errors.flatMap((error) => [errorName(error), errorDescription(error)])),
    );
    const isBreaking = (index: number) => data.changes?.[index]?.breaking;
    const matchingChanges = new Set<number>();

    /** Returns what a row shows of an operation or cell, and whether that is a reason to show the row. */
    const narrow = <Target extends PageTarget>(target: Target, name: string, texts: (Searchable | undefined)[]) => {
      const findings = target.findings.filter((index) => {
        const matches = isOfKind[index] && query.matches(...texts, findingTexts[index]);
        this.#usages[index]?.[matches ? 'matching' : 'others'].push(name);
        return matches;
      });
      const found = (target.changes ?? []).filter((index) => query.matches(...texts, changeTexts[index]));
      for (const index of found) matchingChanges.add(index);
      // The rule and severity filters select findings, so they must not make a review look free of breaking changes.
      const matches =
        findings.length > 0 || (onlyFindings ? found.some(isBreaking) : found.length > 0 || query.matches(...texts));
      const changes = (target.changes ?? []).filter((index) => isBreaking(index) || found.includes(index));
      return { matches, shown: { ...target, findings, changes } };
    };

    for (const operation of data.operations) {
      const contract = data.hasSeveralContracts ? ` (${operation.contract})` : '';
      const name = nameOf(operation) + contract;
      const operationText = searchable([name, operation.outbound && 'outbound'], operation.place);
      const own = narrow(operation, name, [operationText]);
      let isShown = own.matches;
      const cells: Record<string, PageCell> = {};
      for (const [status, cell] of Object.entries(operation.cells)) {
        const cellName = nameOf(operation, status) + contract;
        const texts = query.isEmpty
          ? []
          : [operationText, searchable([cellName, stateOf(data, cell)]), errorTexts[cell.errors ?? -1]];
        const { matches, shown } = narrow(cell, cellName, texts);
        if (matches || shown.changes.some(isBreaking)) cells[status] = shown;
        isShown ||= matches;
      }
      if (isShown) this.rows.push({ operation, matching: { ...own.shown, cells } });
    }

    for (const [index, { matching, others }] of this.#usages.entries()) {
      const hasNoRow = matching.length + others.length === 0;
      if (!(hasNoRow ? isOfKind[index] && query.matches(findingTexts[index]) : matching.length > 0)) continue;
      (data.findings[index]?.uncounted ? this.uncounted : this.counted).push(index);
      if (hasNoRow) this.withoutOperation.push(index);
    }
    this.changes = (data.changes ?? []).filter(
      ({ operations }, index) =>
        matchingChanges.has(index) ||
        query.matches(changeTexts[index]) ||
        operations.some((operation) => query.matches(changeTexts[index], searchable([operation]))),
    );
  }

  /** Names the operations that have a finding, starting with those where it matches. */
  operationsOf(finding: number): string[] {
    const { matching = [], others = [] } = this.#usages[finding] ?? {};
    return [...matching, ...others];
  }
}
