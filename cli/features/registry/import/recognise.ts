// Turns the tables of the imported files into rows, or refuses with the command that settles what is unclear.
import type { Preset } from '../../../../functions/preset.ts';
import { count, printable, quote, series } from '../../../../functions/text/wording.ts';
import { shown } from '../../../files/paths.ts';
import { type Columns, columnsOf, type Doubt, hasWeakCode, readChoices } from './columns.ts';
import { extensionKeys, type Row, rowsOf } from './rows.ts';
import type { Table } from './table.ts';

export interface Recognised {
  readonly rows: readonly Row[];
  /** How the columns were read, once for each set of columns. */
  readonly legend: readonly string[];
  /** The rows and tables that may hold errors and were not read. */
  readonly skipped: readonly string[];
  /** The tables and lines that are about something else. */
  readonly ignored: readonly string[];
}

/** Why nothing can be imported yet, and the arguments to add to the command. */
export interface Refusal {
  readonly reasons: readonly string[];
  readonly arguments: readonly string[];
}

const placeOf = ({ file, rows, skipped }: Table) => `${shown(file)}:${(rows[0] ?? skipped[0])?.line}`;
const headersOf = ({ columns }: Table) => series(columns.map(quote), 'and', 30);

export function recognise(tables: readonly Table[], flags: readonly string[], preset: Preset): Recognised | Refusal {
  const choices = readChoices(flags, tables, preset);
  const read = tables.map((table) => {
    const [columns, doubts] = columnsOf(table, choices, preset);
    return { table, columns, doubts, hasCode: !doubts.some(({ hasNoCode }) => hasNoCode) };
  });
  // Beside a table of errors, a table of endpoints with an "ID" column is not a second one.
  const filesWithErrors = new Set(
    read.flatMap(({ table, columns, hasCode }) => (hasCode && !hasWeakCode(columns, choices) ? table.file : [])),
  );
  const all = read.map((one) =>
    filesWithErrors.has(one.table.file) && hasWeakCode(one.columns, choices) ? { ...one, hasCode: false } : one,
  );
  // A page may have tables about other things too, but every file must have one with codes.
  const filesWithCodes = new Set(all.flatMap(({ table, hasCode }) => (hasCode ? table.file : [])));
  const others = all.filter(({ table, hasCode }) => !hasCode && filesWithCodes.has(table.file));
  const chosen = all.filter(({ table, hasCode }) => hasCode || !filesWithCodes.has(table.file));
  const unclear = chosen.filter(({ doubts }) => doubts.length > 0);
  if (unclear.length > 0) return refusalFor(unclear);

  const describeOther = ({ table }: { table: Table }) =>
    `${placeOf(table)}: no column holds a code in this table of ${count(table.rows.length, 'row')}, which has ${headersOf(table)}.`;
  const mayHoldErrors = ({ columns }: { columns: Columns }) => (columns.status ?? columns.message) !== undefined;
  const unread = (holdsNoError: boolean) =>
    tables.flatMap(({ file, skipped }) =>
      skipped
        .filter(({ isHarmless = false }) => isHarmless === holdsNoError)
        .map(({ line, why }) => `${shown(file)}:${line}: ${why}.`),
    );
  return {
    rows: chosen.flatMap(({ table, columns }) => rowsOf(table, columns)),
    legend: [...new Set(chosen.map(({ table, columns }) => legendOf(table, columns)))],
    skipped: [...unread(false), ...others.filter(mayHoldErrors).map(describeOther)],
    ignored: [...unread(true), ...others.filter((one) => !mayHoldErrors(one)).map(describeOther)],
  };
}

function refusalFor(unclear: readonly { table: Table; doubts: readonly Doubt[] }[]): Refusal {
  const byHeaders = new Map(unclear.toReversed().map((one) => [headersOf(one.table), one]));
  const distinct = [...byHeaders.values()].reverse();
  const choices = new Set(distinct.flatMap(({ doubts }) => doubts.map(({ choice }) => choice.join('='))));
  return {
    reasons: distinct.map(({ table, doubts }) =>
      printable(`${placeOf(table)}: ${series(doubts.map(({ why }) => why))}. The columns are ${headersOf(table)}.`),
    ),
    arguments: [...choices].flatMap((choice) => ['--column', choice]),
  };
}

function legendOf(table: Table, columns: Columns): string {
  const pairs = [...extensionKeys(table)].map(([column, extension]) => {
    const keys = Object.entries(columns).flatMap(([key, header]) => (header === column ? key : []));
    return `${quote(column)} as ${series(keys) || extension}`;
  });
  return `${shown(table.file)}: read ${series(pairs, 'and', 30)}.`;
}
