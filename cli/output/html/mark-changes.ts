import { remember } from '../../../functions/remember.ts';
import { shown } from '../../files/paths.ts';
import type { ShownChange, ShownComparison } from '../report.ts';
import type { PageOperation, PageTarget } from './page/data.ts';

type Affected = ShownChange['affected'][number];

/**
 * Records a review's changes on the rows and cells that they affect. `rows` has each contract's rows, by file. It gains
 * a cell for each removed status, and a row for each removed operation, above the contract's other rows.
 */
export function markChanges(rows: Map<string, PageOperation[]>, { changes, earlier }: ShownComparison): void {
  const keyOf = (contract: string, { method, path }: Pick<Affected, 'method' | 'path'>) =>
    `${contract}\n${method} ${path}`;
  const present = new Map([...rows].flatMap(([file, list]) => list.map((row) => [keyOf(file, row), row] as const)));
  const former = new Map(
    [...earlier].flatMap(([file, overview]) =>
      (overview?.operations ?? []).map((old) => [keyOf(file, old), old] as const),
    ),
  );
  const removedRows = new Map<string, PageOperation[]>();

  const addRemovedRow = (affected: Affected): PageTarget[] => {
    const { contract, method, path } = affected;
    const { outbound = false, statuses = [] } = former.get(keyOf(contract, affected)) ?? {};
    const cells = Object.fromEntries(statuses.map(({ status }) => [status, { documented: false, findings: [] }]));
    const row = { contract: shown(contract), method, path, outbound, place: shown(contract), findings: [], cells };
    remember(removedRows, contract, () => []).push(row);
    return [row, ...Object.values(cells)];
  };
  const targetsOf = (affected: Affected, { removes }: ShownChange): PageTarget[] => {
    if (removes === 'operation') return addRemovedRow(affected);
    const { contract, status } = affected;
    const row = present.get(keyOf(contract, affected));
    if (!row) return [];
    if (status === undefined) return [row];
    if (removes) row.cells[status] ??= { documented: false, findings: [] };
    return [row.cells[status] ?? row];
  };

  for (const [index, change] of changes.entries())
    for (const target of change.affected.flatMap((affected) => targetsOf(affected, change))) {
      target.changes = [...(target.changes ?? []), index];
      if (change.removes) target.removed = true;
    }
  for (const [file, removed] of removedRows) rows.set(file, [...removed, ...(rows.get(file) ?? [])]);
}
