// `--where`: picks the errors from a sheet that lists other things too.
import { quote, series } from '../../../../functions/text/wording.ts';
import { UserError } from '../../../files/user-error.ts';
import { bare } from './cells.ts';
import { findColumn } from './columns.ts';
import type { Table } from './table.ts';

/** Keeps the rows that match any of the flags. A table without such a row is left out. */
export function filterTables(tables: readonly Table[], flags: readonly string[]): readonly Table[] {
  if (flags.length === 0) return tables;
  const kept = new Set(flags.flatMap((flag) => matchingRows(tables, flag)));
  return tables
    .map((table) => ({ ...table, rows: table.rows.filter((row) => kept.has(row)) }))
    .filter(({ rows }) => rows.length > 0);
}

function matchingRows(tables: readonly Table[], flag: string): Table['rows'] {
  const [, header, value = ''] = /^([^=]+)=(.*)$/s.exec(flag) ?? [];
  if (header === undefined) throw new UserError(`--where ${quote(flag)} must be a column's header, "=" and a value.`);
  const cells = tables.flatMap((table) => {
    const column = findColumn(table, header);
    return column === undefined ? [] : table.rows.map((row) => ({ row, text: bare(row.cells[column] ?? '') }));
  });
  const matching = cells.filter(({ text }) => text.toLowerCase() === bare(value).toLowerCase());
  if (matching.length > 0) return matching.map(({ row }) => row);
  const list = (texts: string[]) => series([...new Set(texts)].map(quote), 'and', 10);
  throw new UserError(
    cells.length > 0
      ? `--where ${quote(flag)} matches no row. The column has ${list(cells.map(({ text }) => text))}.`
      : `--where ${quote(flag)} names no column. The columns are ${list(tables.flatMap(({ columns }) => columns))}.`,
  );
}
