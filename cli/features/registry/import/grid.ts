// What the readers of all formats share: the table that they return, and how they find and name its columns.

export interface Row {
  /** Where the row starts, counting from 1. */
  readonly line: number;
  /** The trimmed text under each of the table's columns. A missing cell is an empty string. */
  readonly cells: Readonly<Record<string, string>>;
}

export interface Skipped {
  readonly line: number;
  /** A clause without a full stop, such as "it repeats the header". */
  readonly why: string;
  /** The line is not a row, but something such as a title. */
  readonly isHarmless?: boolean;
}

export interface Table {
  readonly file: string;
  /** The heading, title line or key that the table is under. */
  readonly title?: string;
  /** Unique and never empty. */
  readonly columns: string[];
  readonly rows: Row[];
  readonly skipped: Skipped[];
}

/** A row whose cells are known only by their position. */
export interface GridRow {
  readonly line: number;
  readonly cells: readonly string[];
}

const COLUMN_NAME =
  /^(?:api|default|error|http|response)*(?:code|description|detail|error|http|id|message|msg|name|reason|retry|retryable|status|statuscode|summary|text|title|type)$/;

const REPEATED_HEADER = 'it repeats the header';

/** How far down a sheet its header may be. */
const MAX_ROWS_ABOVE_HEADER = 30;

/** Whether a text is a usual name for a column in a list of errors. This tells a header or a record from data. */
export function isColumnName(text: string): boolean {
  return text.length < 40 && COLUMN_NAME.test(text.toLowerCase().replace(/[^a-z]/g, ''));
}

export function countFilled(cells: readonly string[]): number {
  return cells.filter(Boolean).length;
}

/** Makes a table of a sheet, which may have a title and notes above its header, or no header at all. */
export function tableOfSheet(file: string, sheet: readonly GridRow[]): Table {
  const grid = sheet.filter(({ cells }) => cells.some(Boolean));
  const totals = grid.length > 2 && isTotal(grid.at(-1)) ? grid.splice(-1) : [];
  const start = findFirstRow(grid);
  const [first, ...rest] = grid.slice(start);
  const table =
    first && isHeader(first)
      ? tableOfGrid(file, first.cells, rest)
      : tableOfGrid(file, first?.cells.map(() => '') ?? [], grid.slice(start));
  const above = grid.slice(0, start);
  return {
    ...table,
    title: above[0]?.cells.find(Boolean),
    skipped: [
      ...above.map(({ line }) => ({ line, why: 'it is above the header', isHarmless: true })),
      ...table.skipped,
      ...totals.map(({ line }) => ({ line, why: 'it is a total', isHarmless: true })),
    ],
  };
}

/** Returns the index of the row where the table starts: the first with column names, else the first full one. */
function findFirstRow(grid: readonly GridRow[]): number {
  const top = grid.slice(0, MAX_ROWS_ABOVE_HEADER).map(({ cells }) => cells);
  const widths = grid.map(({ cells }) => countFilled(cells)).sort((a, b) => a - b);
  const usual = widths[widths.length >> 1] ?? 0;
  const full = top.findIndex((cells) => countFilled(cells) >= usual);
  const named = top.findIndex((cells) => cells.filter(isColumnName).length >= 2);
  if (named >= 0 && (named <= full || !top.slice(0, named).some((cells) => cells.some(isStatus)))) return named;
  // A header may leave some columns unnamed, and so be shorter than the rows under it.
  const before = top[full - 1];
  if (before && countFilled(before) >= 2 && top[full]?.some(isStatus)) return full - 1;
  return Math.max(full, 0);
}

function isTotal(row: GridRow | undefined): boolean {
  const [label = '', ...sums] = row?.cells.filter(Boolean) ?? [];
  return /^(?:grand )?totals?:?(?: \d.*)?$/i.test(label) && sums.every((cell) => /^[\d., ]+$/.test(cell));
}

function isStatus(text: string): boolean {
  return /^[1-5]\d\d\b/.test(text);
}

function isHeader({ cells }: GridRow): boolean {
  return cells.filter(isColumnName).length >= 2 || !cells.some((cell) => isStatus(cell) || /^\d+$/.test(cell));
}

/** Makes a table of the rows under a header. A column without a name is called `column 3`, or dropped if it is empty. */
export function tableOfGrid(file: string, header: readonly string[], body: readonly GridRow[]): Table {
  const skipped: Skipped[] = [];
  const kept = body.filter(({ line, cells }) => {
    const why = whySkipped(header, cells);
    if (why) skipped.push({ line, why, ...(why === REPEATED_HEADER && { isHarmless: true }) });
    return !why && cells.some(Boolean);
  });
  const positions = new Map<string, number>();
  for (const [index, text] of header.entries()) {
    if (!text && !kept.some(({ cells }) => cells[index])) continue;
    positions.set(unusedName(text.replace(/\s+/g, ' ') || `column ${index + 1}`, positions), index);
  }
  const rows = kept.map(({ line, cells }) => ({
    line,
    cells: Object.fromEntries([...positions].map(([column, index]) => [column, cells[index] ?? ''])),
  }));
  return { file, columns: [...positions.keys()], rows, skipped };
}

function whySkipped(header: readonly string[], cells: readonly string[]): string | undefined {
  const width = cells.findLastIndex(Boolean) + 1;
  if (width > header.length)
    return `it has ${width} cells, but the header has ${header.length}; quote or escape the separator in its text`;
  return width > 0 && header.every((name, index) => name === (cells[index] ?? '')) ? REPEATED_HEADER : undefined;
}

/** Numbers a name that is already taken: `Code`, `Code 2`. */
export function unusedName(name: string, taken: { has(name: string): boolean }): string {
  let unused = name;
  for (let count = 2; taken.has(unused); count++) unused = `${name} ${count}`;
  return unused;
}
