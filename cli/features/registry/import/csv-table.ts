import { CsvError, type Options, parse } from 'csv-parse/sync';
import { locationOf, UserError } from '../../../files/user-error.ts';
import { countFilled, type GridRow, isColumnName, type Table, tableOfSheet } from './grid.ts';

const SEPARATORS = ['\t', ',', ';', '|'];
const SAMPLE_ROWS = 50;

/** Excel reads and writes a first line such as `sep=;`. */
const DECLARED_SEPARATOR = /^"?sep=(.)"?(?=\n)/i;

/** Reads comma-, semicolon-, tab- or bar-separated text whose lines end in LF. */
export function readCsvTable(file: string, text: string): Table {
  const body = text.replace(DECLARED_SEPARATOR, '');
  const delimiter = DECLARED_SEPARATOR.exec(text)?.[1] ?? findSeparator(body);
  const { rows, brokenLine } = readRows(body, { delimiter });
  if (brokenLine === undefined) return tableOfSheet(file, rows);
  throw new UserError({
    at: locationOf(file, { line: brokenLine - 1, character: 0 }),
    message: 'A quote in this row is not closed. Close it, and write a quote inside a cell as "".',
  });
}

/** Picks the separator that reveals a header, else the one that splits the most rows into the same number of cells. */
function findSeparator(text: string): string {
  const candidates = SEPARATORS.filter((delimiter) => text.includes(delimiter)).map((delimiter) => {
    const { rows } = readRows(text, { delimiter, to: SAMPLE_ROWS });
    const rowsByWidth = new Map<number, number>();
    for (const { cells } of rows) {
      if (countFilled(cells) > 1) rowsByWidth.set(cells.length, (rowsByWidth.get(cells.length) ?? 0) + 1);
    }
    const names = Math.max(1, ...rows.map(({ cells }) => cells.filter(isColumnName).length));
    const [[width, alike] = [0, 0]] = [...rowsByWidth].sort((a, b) => b[1] - a[1]);
    return { delimiter, names, alike, width };
  });
  candidates.sort((a, b) => b.names - a.names || b.alike - a.alike || b.width - a.width);
  return candidates[0]?.delimiter ?? ',';
}

interface Reading {
  readonly rows: GridRow[];
  /** The line of the row where reading stopped at a misplaced quote. */
  readonly brokenLine?: number;
}

/** Reads by the standard if possible. Otherwise, accepts the bare quotes that people type, as in `"id" is missing`. */
function readRows(text: string, options: Options): Reading {
  const strict = attempt(text, { ...options, trim: true });
  if (strict.brokenLine === undefined) return strict;
  const relaxed = attempt(text, { ...options, ltrim: true, relax_quotes: true });
  // An unclosed quote swallows the following rows up to the next quote, and then stays at the start of the cell.
  const swallowing = relaxed.rows.find(({ cells }) => cells.some((cell) => cell[0] === '"' && cell.includes('\n')));
  return swallowing ? { rows: relaxed.rows, brokenLine: swallowing.line } : relaxed;
}

function attempt(text: string, options: Options): Reading {
  const rows: GridRow[] = [];
  let line = 1;
  const collect = (record: string[], { lines }: { lines: number }) => {
    rows.push({ line, cells: record.map(cellText) });
    line = lines + 1;
    return null;
  };
  try {
    parse(text, { ...options, record_delimiter: '\n', relax_column_count: true, on_record: collect });
    return { rows };
  } catch (error) {
    if (error instanceof CsvError) return { rows, brokenLine: line };
    throw error;
  }
}

/** Exports write `="0042"` so that a spreadsheet keeps the zeros. */
function cellText(cell: string): string {
  return cell.trim().replace(/^="([^"]*)"$/, '$1');
}
