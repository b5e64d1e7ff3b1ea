import { closeSync, openSync, readSync } from 'node:fs';
import { extname } from 'node:path';
import { conflictIn } from '../../../../functions/document/conflict.ts';
import { Lines } from '../../../../functions/document/lines.ts';
import { decode } from '../../../files/encoding.ts';
import { parseNamed } from '../../../files/parse.ts';
import { fileError, locationOf, UserError, unreadable } from '../../../files/user-error.ts';
import { readCsvTable } from './csv-table.ts';
import { readDataTables } from './data-tables.ts';
import type { Table } from './grid.ts';
import { readMarkdownTables } from './markdown-tables.ts';

export type { Row, Skipped, Table } from './grid.ts';

const MAX_MEGABYTES = 5;
const MAX_BYTES = MAX_MEGABYTES * 1024 * 1024;

type Format = 'csv' | 'markdown' | 'data';

const FORMATS: Record<string, Format> = {
  '.csv': 'csv',
  '.tsv': 'csv',
  '.tab': 'csv',
  '.md': 'markdown',
  '.mdx': 'markdown',
  '.markdown': 'markdown',
  '.json': 'data',
  '.yaml': 'data',
  '.yml': 'data',
};

const EXPECTED: Record<Format, string> = {
  csv: 'a header and a row for each error',
  markdown: 'a Markdown table with a row for each error',
  data: 'a list or a map of errors',
};

/** Matches `404` and `HTTP 404 Not Found`, but not a range such as `400-499` or `400 errors`. */
const STATUS_IN_HEADING = /(?:^|^HTTP |^Status |[a-z]\.)([45]\d\d)(?:$|[ :(–—-]+(?![Ee]rrors|[Ss]eries)[A-Z]\D*$)/;

/** The first bytes of a zip file (.xlsx, .ods, .numbers) and of an OLE file (.xls). */
const WORKBOOK_SIGNATURES = ['504b0304', 'd0cf11e0'];

/** Reads the tables of a CSV, TSV, Markdown, YAML or JSON file. Throws a `UserError` if none of them has a row. */
export function readTables(file: string): Table[] {
  const bytes = readWithinLimit(file);
  const text = textOf(file, bytes);
  const format = FORMATS[extname(file).toLowerCase()] ?? guessFormat(text);
  const tables =
    format === 'csv'
      ? [readCsvTable(file, text)]
      : format === 'markdown'
        ? readMarkdownTables(file, text)
        : readDataTables(
            file,
            parseNamed(() => bytes, file, { lastKeyWins: true }),
          );
  if (tables.some(({ rows }) => rows.length > 0))
    return tables.filter(({ rows, skipped }) => rows.length + skipped.length > 0).map(withStatusOfGroup);
  const last = tables.flatMap(({ skipped }) => skipped).at(-1);
  const cause = last ? `Line ${last.line} was skipped: ${last.why}` : `Expected ${EXPECTED[format]}`;
  throw fileError(file, `it has nothing to import. ${cause}.`);
}

/** Rows under a heading or a key such as "404 Not Found" get the column `status`, unless they have one. */
function withStatusOfGroup(table: Table): Table {
  if (table.columns.some((column) => /status|http/i.test(column))) return table;
  const statuses = table.rows.map(({ cells }) => STATUS_IN_HEADING.exec(cells.group ?? table.title ?? '')?.[1]);
  if (statuses.includes(undefined)) return table;
  const rows = table.rows.map(({ line, cells }, index) => ({
    line,
    cells: { ...cells, status: statuses[index] ?? '' },
  }));
  return { ...table, columns: [...table.columns, 'status'], rows };
}

/** Stops reading at the limit, because a pipe has no size to check beforehand. */
function readWithinLimit(file: string): Buffer {
  const buffer = Buffer.allocUnsafe(MAX_BYTES + 1);
  let size = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    for (let count = 1; count > 0 && size < buffer.length; size += count)
      count = readSync(descriptor, buffer, size, buffer.length - size, null);
  } catch (error) {
    throw unreadable(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (WORKBOOK_SIGNATURES.includes(buffer.subarray(0, Math.min(size, 4)).toString('hex')))
    throw fileError(file, 'it is a workbook or an archive. Save the sheet as "CSV UTF-8", and import that file.');
  if (size > MAX_BYTES)
    throw fileError(
      file,
      `it is larger than the limit of ${MAX_MEGABYTES} MB for an import. Split it into smaller files.`,
    );
  return buffer.subarray(0, size);
}

/** Returns the file's text with LF line endings. */
function textOf(file: string, bytes: Buffer): string {
  const text = decode(bytes).text.replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw fileError(file, 'it is not text. Import a CSV, TSV, Markdown, YAML or JSON file.');
  const conflict = conflictIn(text);
  if (!conflict) return text;
  throw new UserError({ at: locationOf(file, new Lines(text).position(conflict.offset)), message: conflict.message });
}

function guessFormat(text: string): Format {
  if (/^ *\|? *:?-+:? *\|[ |:-]*$/m.test(text)) return 'markdown';
  return /^(?:[{[]|---|- |[\w"'.-]+:(?: |$))/.test(/^[^#\n].*/m.exec(text.trimStart())?.[0] ?? '') ? 'data' : 'csv';
}
