// Decides which column of a table fills which key of an entry.
import type { Preset } from '../../../../functions/preset.ts';
import { namingOf } from '../../../../functions/registry/names.ts';
import { didYouMean, nearest } from '../../../../functions/text/nearest.ts';
import { quote, series } from '../../../../functions/text/wording.ts';
import { UserError } from '../../../files/user-error.ts';
import { bare, codeIn, isBlank, linkIn, nameIn, statusesIn } from './cells.ts';
import type { Table } from './table.ts';

/** The usual headers for each key, in lower case and without accents or separators. */
const HEADERS = {
  code: /^(?:api)?(?:err(?:or)?)?code$|^err(?:or)?(?:id|no|number)$|^codevalue$|^codigo(?:d[eo]l?error?)?$/,
  reason: /^(?:error)?(?:reason(?:code)?|subcode)$|^motivo$/,
  status:
    /^(?:http)?(?:response)?status(?:codes?|es)?$|^http(?:response|error)?(?:codes?)?$|^(?:status|codigo|estado)http$/,
  name: /^(?:error|code|symbolic)?name$|^(?:constant|symbol|identifier|nome|nombre)$/,
  title: /^(?:error)?(?:title|summary)$|^titulo$/,
  message: /^(?:err(?:or)?|default)?(?:message|msg)(?:text|template|format)?$|^errortext$|^mensa(?:gem|je)$/,
  description: /^(?:error|code)?(?:description|desc|meaning|definition|explanation)$|^descri(?:cao|pcion)$/,
  retry: /^(?:is|can|should)?retr(?:y|yable|iable)$/,
  treatment: /^(?:suggested)?(?:treatment|resolution|solution|remedy|remediation)$|^howtofix$/,
  docs: /^(?:docs?|documentation)(?:url|link)?$/,
  owner: /^owner$/,
  deprecated: /^(?:is)?deprecated$/,
};
/** Headers that hold the code if no other does, the likeliest first. A map's key is the column `key`. */
const OTHER_CODE_HEADERS = [/^(?:error)?key$/, /^error(?:type)?$/, /^(?:id|slug)$/, HEADERS.name];

export type ColumnKey = keyof typeof HEADERS;
export type Columns = { [K in ColumnKey]?: string };
/** A `--column` flag. An empty header says that no column has this key. */
export type Choice = readonly [key: ColumnKey, header: string];

/** Why a table cannot be read without a `--column` flag, and the flag that most likely settles it. */
export interface Doubt {
  readonly why: string;
  readonly choice: Choice;
  /** Nothing in the table looks like a code, so it may be about something else. */
  readonly hasNoCode?: true;
}

const KEYS = Object.keys(HEADERS) as ColumnKey[];
const simplified = (header: string) =>
  bare(header)
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

export function findColumn({ columns }: Table, header: string): string | undefined {
  return columns.includes(header) ? header : columns.find((one) => simplified(one) === (simplified(header) || header));
}

/** Parses the `--column` flags, each of which must name a column of some table. */
export function readChoices(flags: readonly string[], tables: readonly Table[], { name, body }: Preset): Choice[] {
  return flags.map((flag) => {
    const [, written = '', header = ''] = /^([^=]*)=(.*)$/s.exec(flag) ?? [];
    const key = KEYS.find((one) => one === written.trim().toLowerCase());
    if (!key)
      throw new UserError(
        `--column ${quote(flag)} must be a key, "=" and a column's header. The keys are ${series(KEYS, 'and', KEYS.length)}.`,
      );
    if (key === 'reason' && body.reason === undefined)
      throw new UserError(`--column ${quote(flag)}: the ${name} preset has no reasons. Use code= instead.`);
    if (header !== '' && !tables.some((table) => findColumn(table, header) !== undefined)) {
      const all = [...new Set(tables.flatMap(({ columns }) => columns))];
      throw new UserError(
        `--column ${quote(flag)} names no column.${didYouMean(nearest(header, all))} The columns are ${series(all.map(quote), 'and', 30)}.`,
      );
    }
    return [key, header];
  });
}

/** Whether the code is only an "ID" or a "Name", and no other column shows that the table is about errors. */
export function hasWeakCode({ code, reason, status, message }: Columns, choices: readonly Choice[]): boolean {
  if (code === undefined || (reason ?? status ?? message) !== undefined) return false;
  const header = simplified(code);
  return (
    /^(?:id|slug|name)$/.test(header) &&
    !choices.some((choice) => choice[0] === 'code' && simplified(choice[1]) === header)
  );
}

/** Recognises columns by their headers, and checks each against its values. */
export function columnsOf(table: Table, choices: readonly Choice[], preset: Preset): [Columns, Doubt[]] {
  const columns: Columns = {};
  const doubts: Doubt[] = [];
  const settled = new Set<ColumnKey>(preset.body.reason === undefined ? ['reason'] : []);
  for (const [key, header] of choices) {
    const column = header === '' ? undefined : findColumn(table, header);
    if (column !== undefined) columns[key] ??= column;
    if (column !== undefined || header === '') settled.add(key);
  }

  const valuesOf = (column: string) =>
    table.rows.map(({ cells }) => cells[column] ?? '').filter((one) => !isBlank(one));
  const mostly = (column: string, test: (cell: string) => unknown) => {
    const values = valuesOf(column);
    return values.filter(test).length > values.length / 2;
  };
  const free = (header = /^/) =>
    table.columns.filter(
      (one) => header.test(simplified(one)) && !Object.values(columns).includes(one) && valuesOf(one).length > 0,
    );
  const isOpen = (key: ColumnKey) => !settled.has(key) && columns[key] === undefined;
  const take = (key: ColumnKey, [first, ...others]: readonly string[]) => {
    if (first === undefined || !isOpen(key)) return;
    columns[key] = first;
    if (others.length > 0)
      doubts.push({ why: `${series([first, ...others].map(quote), 'or')} could be the ${key}`, choice: [key, first] });
  };
  const isWord = (cell: string) => /^\S+$/.test(codeIn(cell).code);
  const isNumber = (cell: string) => /^-?\d[\d.-]*$/.test(codeIn(cell).code);
  const hasOnlyStatuses = (column: string) =>
    valuesOf(column).every((cell) => /^[2-5]\d\d(?: \D+)?$/.test(bare(cell))) &&
    mostly(column, (cell) => /^[45]/.test(bare(cell)));

  take(
    'status',
    free(HEADERS.status).filter((column) => mostly(column, (cell) => statusesIn(cell).length > 0)),
  );
  // Many lists call the HTTP status "code".
  const statusAsCode = isOpen('status') ? free(HEADERS.code).find(hasOnlyStatuses) : undefined;
  if (statusAsCode !== undefined) columns.status = statusAsCode;
  // In YAML and JSON, a status may be the key of a group, or the only value of a code.
  take('status', free(/^(?:group|value)\d*$/).filter(hasOnlyStatuses));
  // A header such as "Codes" or "HTTP status category" names the status if its values agree.
  const isStatus = (cell: string) => /^[45]\d\d\b(?![.-])/.test(bare(cell));
  take(
    'status',
    free(/^codes$|^http.*status|^statuscode/).filter((column) => mostly(column, isStatus)),
  );
  take('code', free(HEADERS.code));
  take(
    'reason',
    free(HEADERS.reason).filter((column) => mostly(column, isWord)),
  );
  if (columns.reason === undefined) {
    for (const header of OTHER_CODE_HEADERS) {
      const words = free(header).filter((column) => mostly(column, isWord));
      // A numeric id may only count the rows.
      if (header.test('id') && words.some((column) => mostly(column, isNumber))) break;
      take('code', words);
    }
  }

  // A constant's value, as in `ORDER_LOCKED: 1001`, is either the code or a detail of it.
  const [number] = columns.code === 'key' && !settled.has('code') ? free(/^value$/) : [];
  if (number !== undefined && mostly(number, isNumber))
    doubts.push({ why: '"key" or "value" could be the code', choice: ['code', number] });
  if (columns.code === 'key' && !settled.has('code') && hasOnlyStatuses('key'))
    doubts.push({ why: '"key" seems to hold HTTP statuses', choice: ['code', 'key'] });
  const [group] = free(/^group$/);
  // Reasons may be grouped under their codes.
  const isCode = (cell: string) => namingOf(preset).code.accepts(bare(cell));
  if (group !== undefined && preset.body.reason !== undefined && !settled.has('code') && mostly(group, isCode)) {
    if (columns.code === undefined) columns.code = group;
    else if (isOpen('reason') && !mostly(columns.code, isCode)) [columns.code, columns.reason] = [group, columns.code];
  }

  const isSymbolic = (column: string) => mostly(column, nameIn);
  take('name', free(HEADERS.name).filter(isSymbolic));
  if (columns.code !== undefined && mostly(columns.code, isNumber)) {
    const symbols = free(/^(?:key|error|errortype|id|slug|reason|enum|status|value)$/).filter(
      (column) => isSymbolic(column) && new Set(valuesOf(column)).size > table.rows.length * 0.9,
    );
    take('name', symbols);
  }
  take(
    'docs',
    free(HEADERS.docs).filter((column) => mostly(column, linkIn)),
  );
  for (const key of ['title', 'message', 'description', 'retry', 'treatment', 'owner', 'deprecated'] as const)
    take(key, free(HEADERS[key]));
  take(
    'title',
    free(/^(?:error)?name$/)
      .filter((column) => !isSymbolic(column))
      .slice(0, 1),
  );

  take(
    'message',
    free(/^value\d*$/).filter((column) => !mostly(column, isWord)),
  );

  const { code, reason } = columns;
  const naming = namingOf(preset);
  if (code === undefined && reason === undefined) {
    const guess = free().find((column) => mostly(column, isWord)) ?? statusAsCode ?? table.columns[0] ?? '';
    const why = statusAsCode ? `${quote(statusAsCode)} seems to hold HTTP statuses` : 'no header names the code';
    doubts.push({ why, choice: ['code', guess], hasNoCode: true });
  } else if (code !== undefined && reason === undefined && !settled.has('code') && !settled.has('reason')) {
    const fits = (rule: 'code' | 'reason') => mostly(code, (cell) => naming[rule].accepts(codeIn(cell).code));
    if (!fits('code') && fits('reason'))
      doubts.push({
        why: `the values of ${quote(code)} are not codes of the ${preset.name} preset, but they could be its reasons`,
        choice: ['reason', code],
      });
  }
  return [columns, doubts];
}
