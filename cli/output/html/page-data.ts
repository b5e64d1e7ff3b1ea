import { Registry } from '../../../functions/registry/registry.ts';
import { remember } from '../../../functions/remember.ts';
import { isRule } from '../../../functions/rule-id.ts';
import { isExplicit } from '../../../functions/status.ts';
import { catalogueOf } from '../../engine/error-usage.ts';
import { identityOf } from '../../engine/finding.ts';
import type { ResponseOverview } from '../../engine/overview.ts';
import { formatLocation } from '../../files/parse.ts';
import { compare, shown } from '../../files/paths.ts';
import { type Report, type SeenCell, severityWord } from '../report.ts';
import { markChanges } from './mark-changes.ts';
import type { PageCell, PageData, PageError, PageOperation } from './page/data.ts';

/** Converts a report to the JSON that the HTML page's script renders. */
export function pageData(report: Report): PageData {
  const overviews = report.run.contracts.flatMap(({ overview }) => overview ?? []);
  const errorLists: PageError[][] = [];
  const listed = new Map<ResponseOverview, number>();
  const operations = new Map<string, PageOperation[]>();

  for (const overview of overviews) {
    const registry = new Registry(overview.registry ?? {});
    // Show the registry's text, never an example's message, which may contain the leak that a finding reports.
    const describe = ({ code = '', reason }: PageError) => {
      return { code, reason, retry: registry.retryOf(code, reason), text: registry.summaryOf(code, reason) };
    };
    const errorsOf = (response: ResponseOverview | undefined) =>
      response?.errors.length
        ? remember(listed, response, () => errorLists.push(response.errors.map(describe)) - 1)
        : undefined;
    operations.set(
      overview.file,
      overview.operations.map(({ method, path, outbound, source, line, statuses }) => ({
        contract: shown(overview.file),
        method,
        path,
        outbound,
        place: `${shown(source)}:${line}`,
        findings: [],
        cells: Object.fromEntries(
          statuses.map(({ status, response }) => [
            status,
            { documented: true, findings: [], errors: errorsOf(response) },
          ]),
        ),
      })),
    );
    const seen = report.traffic?.seen.get(overview.file);
    if (seen)
      for (const [index, row] of operations.get(overview.file)?.entries() ?? []) markSeen(row, seen[index], errorLists);
  }

  // The matrix shows the contract's real state, so it also needs the findings that this run does not count, such as
  // baselined ones.
  const counted = new Set(report.findings.map(identityOf));
  const all = [...report.findings, ...report.run.findings.filter((finding) => !counted.has(identityOf(finding)))];
  const findings = all.map((finding, index) => {
    const { code, message, source, range, cells: usages = [] } = finding;
    for (const usage of usages) {
      const operation = operations.get(usage.contract)?.[usage.operation] as PageOperation;
      const status = isRule(code, 'guardia-status-valid') ? undefined : usage.status;
      if (status !== undefined) operation.cells[status] ??= { documented: false, findings: [] };
      const target = status === undefined ? operation : (operation.cells[status] as PageCell);
      if (target.findings.at(-1) !== index) target.findings.push(index);
    }
    const uncounted = index >= report.findings.length;
    return {
      rule: code,
      severity: severityWord(finding),
      message,
      place: formatLocation(source, range),
      frame: report.frames.of(finding),
      ...(uncounted && { uncounted }),
    };
  });

  // This adds rows, so it must follow the findings, which refer to operations by index.
  if (report.comparison) markChanges(operations, report.comparison);

  const rows = [...operations.values()].flat();
  // In each cell, list the findings specific to it before those that it shares with many other cells.
  const usageCount = (index: number) => all[index]?.cells?.length ?? 0;
  for (const cell of rows.flatMap(({ cells }) => Object.values(cells)))
    cell.findings.sort((left, right) => usageCount(left) - usageCount(right));
  return {
    statuses: [...new Set(rows.flatMap(({ cells }) => Object.keys(cells)))].sort(compare),
    hasSeveralContracts: operations.size > 1,
    operations: rows,
    findings,
    errorLists,
    catalogue: catalogueOf(
      overviews.map(({ registry }) => registry ?? {}),
      overviews,
    ).map(({ usedUnder: _, ...entry }) => ({
      ...entry,
      text: entry.registered ? entry.text : undefined,
      operations: [...entry.operations],
    })),
    changes: report.comparison?.changes.map(({ title, breaking, operations }) => ({ title, breaking, operations })),
    isTraffic: report.traffic !== undefined,
  };
}

function markSeen(
  { cells, outbound }: PageOperation,
  seen: ReadonlyMap<string, SeenCell> | undefined,
  errorLists: readonly PageError[][],
): void {
  for (const status of seen?.keys() ?? []) cells[status] ??= { documented: false, findings: [] };
  for (const [status, cell] of Object.entries(cells)) {
    if (outbound || !isExplicit(status)) continue;
    const { count = 0, errors = [] } = seen?.get(status) ?? {};
    cell.seen = count;
    cell.errorsSeen = (errorLists[cell.errors ?? -1] ?? []).flatMap(({ code, reason }, index) =>
      errors.some((error) => (error.code ?? '') === code && error.reason === reason) ? index : [],
    );
  }
}
