// Reads the rows of a table as entries, without looking at the registry.
import type { Retry } from '../../../../functions/registry/definition.ts';
import { toUpperSnake } from '../../../../functions/registry/names.ts';
import { quote } from '../../../../functions/text/wording.ts';
import { shown } from '../../../files/paths.ts';
import { bare, codeIn, flagIn, isBlank, linkIn, nameIn, retryIn, statusesIn } from './cells.ts';
import type { ColumnKey, Columns } from './columns.ts';
import { withParameters } from './placeholders.ts';
import type { Table } from './table.ts';

export interface RowValues {
  name?: string;
  retry?: Retry;
  params?: Record<string, string>;
  [key: string]: unknown;
}

export interface Row {
  /** The file and line. */
  readonly at: string;
  /** Empty if the row has none. */
  readonly code: string;
  readonly reason: string | undefined;
  readonly statuses: readonly number[];
  readonly values: RowValues;
  /** Sentences about cells that could not be read, and became `x-` keys. */
  readonly remarks: readonly string[];
}

const text = (cell: string) => cell.replace(/\r\n?/g, '\n');
const READERS: Record<Exclude<ColumnKey, 'code' | 'reason' | 'status' | 'message'>, (cell: string) => unknown> = {
  name: nameIn,
  title: text,
  description: text,
  retry: retryIn,
  treatment: text,
  docs: linkIn,
  owner: text,
  deprecated: (cell) => flagIn(cell) ?? text(cell),
};

/** Returns a different `x-` key for each column. "Team area" gives `x-team-area`. */
export function extensionKeys({ columns }: Table): Map<string, string> {
  const keys = new Map<string, string>();
  const taken = new Set<string>();
  for (const [index, column] of columns.entries()) {
    const words = toUpperSnake(bare(column))
      .toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu) ?? ['column', index + 1];
    const stem = `x-${words.join('-').replace(/^x-/, '')}`;
    let key = stem;
    for (let number = 2; taken.has(key); number++) key = `${stem}-${number}`;
    taken.add(key);
    keys.set(column, key);
  }
  return keys;
}

export function rowsOf(table: Table, columns: Columns): Row[] {
  const extensions = extensionKeys(table);
  const used = new Set(Object.values(columns));
  const file = shown(table.file);
  // A table may be under a heading or a key such as "404 Not Found".
  const statusAbove = /(?:^|\.)(?:HTTP )?([45]\d\d)(?:[ :]\D+)?$/.exec(table.title ?? '')?.[1] ?? '';
  return table.rows.map(({ line, cells }) => {
    const cellOf = (key: ColumnKey) => {
      const cell = columns[key] === undefined ? '' : (cells[columns[key]] ?? '');
      return isBlank(cell) ? '' : cell.trim();
    };
    const unread = new Set<string | undefined>();
    const remarks: string[] = [];
    const keepAsText = (key: ColumnKey) => {
      unread.add(columns[key]);
      remarks.push(
        `${quote(cellOf(key))} is not a valid ${key}, so it is kept as ${extensions.get(columns[key] ?? '')}`,
      );
    };

    const { code, name } = codeIn(cellOf('code'));
    const values: RowValues = name ? { name } : {};
    for (const key of Object.keys(READERS) as (keyof typeof READERS)[]) {
      const value = cellOf(key) && READERS[key](cellOf(key));
      if (value === undefined) keepAsText(key);
      else if (value) Object.assign(values, { [key]: value });
    }
    if (cellOf('message')) Object.assign(values, withParameters(text(cellOf('message'))));
    const statuses = statusesIn(cellOf('status') || statusAbove);
    const errors = statuses.filter((status) => status >= 400);
    if (cellOf('status') && (statuses.length === 0 || (errors.length > 0 && errors.length < statuses.length)))
      keepAsText('status');
    for (const [column, key] of extensions) {
      const cell = cells[column]?.trim();
      if (cell && (!used.has(column) || unread.has(column))) values[key] = text(cell);
    }
    const link = linkIn(cellOf('code'));
    if (link && link !== code) values['x-link'] ??= link;
    const reason = bare(cellOf('reason')) || undefined;
    return { at: `${file}:${line}`, code, reason, statuses: errors.length > 0 ? errors : statuses, values, remarks };
  });
}
