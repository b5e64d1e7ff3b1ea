// Finds the rows in YAML or JSON. A record, such as `{ status: 404, message: … }`, is a row. Any other map or list is a
// group of rows. A row's key in its map is the column `key`, and the keys above that are `group`, `group 2` and so on.
import { child, elements, isMapping, keysOf, type Node, pathOf, rootOf } from '../../../../functions/document/node.ts';
import { quote } from '../../../../functions/text/wording.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { isColumnName, type Skipped, type Table, tableOfSheet, unusedName } from './grid.ts';

/** The keys under which a record holds further errors, and not details of its own. */
const NESTED_ERRORS = /(?:errors|codes|reasons|children|entries|items)$/i;
const STATUS_KEY = /^(?:http|(?:http[_ -]?)?status(?:[_ -]?code)?|http[_ -]?code)$/i;

type Cells = Map<string, string>;

interface Member {
  /** Undefined for an element of a list. */
  readonly key: string | undefined;
  readonly node: Node;
}

/** The keys that lead to a value, and the cells that its rows inherit from their groups. */
interface Place {
  readonly keys: readonly string[];
  readonly inherited: Cells;
}

interface FoundRow extends Place {
  readonly line: number;
  readonly cells: Cells;
}

export function readDataTables(file: string, parsed: ParsedFile): Table[] {
  return new DataReader(file, parsed).read();
}

class DataReader {
  private readonly rows: FoundRow[] = [];
  private readonly skipped: Skipped[] = [];

  constructor(
    private readonly file: string,
    private readonly parsed: ParsedFile,
  ) {}

  read(): Table[] {
    const root = rootOf(this.parsed.source);
    if (Array.isArray(root.value) && root.value.every(Array.isArray)) {
      const sheet = elements(root).map((row) => ({
        line: this.lineOf(row),
        cells: elements(row).map((cell) => this.textOf(cell)),
      }));
      return [tableOfSheet(this.file, sheet)];
    }
    this.skipRepeatedKeys(0);
    const place: Place = { keys: [], inherited: new Map() };
    if (isRecord(root.value) && nestedIn(root).length === 0) this.readRecord({ key: undefined, node: root }, place);
    else this.readGroup(root, place);
    const byLine = (a: { line: number }, b: { line: number }) => a.line - b.line;
    return splitByShape(this.rows.sort(byLine)).map((rows, index) => ({
      ...tableOfRows(this.file, rows),
      skipped: index === 0 ? this.skipped.sort(byLine) : [],
    }));
  }

  /** Lists that grew over years do repeat keys. Programs that load them keep the last value, and so do we. */
  private skipRepeatedKeys(entry: number): void {
    const { outline, lines } = this.parsed;
    const members = outline.members(entry);
    const last = new Map(members.map(({ key, span }) => [key, span]));
    for (const { key, span } of members) {
      const winner = last.get(key) ?? span;
      if (winner === span || key === '<<') this.skipRepeatedKeys(span.entry);
      else {
        const why = `the key ${quote(String(key))} appears again on line ${lines.position(winner.keyStart).line + 1}, which replaces it`;
        this.skipped.push({ line: lines.position(span.keyStart).line + 1, why });
      }
    }
  }

  private readGroup(group: Node, place: Place): void {
    const members = membersOf(group);
    const areRecords = shareKeys(members.map(({ node }) => node.value));
    const hasCollections = members.some(({ node }) => isMapping(node.value) || holdsMaps(node.value));
    // Beside nested rows, a value such as `version: 2` or `status: 404` describes the group.
    const isAboutGroup = ({ key, node }: Member) =>
      hasCollections && key !== undefined && !isCollection(node.value) && (isColumnName(key) || !group.parent);
    const about = members.filter(isAboutGroup);
    if (group.parent) place = inherit(place, this.cellsOf(about));
    else for (const { key, node } of about) this.skip(node, `${quote(String(key))} is outside the list of errors`);

    for (const member of members) {
      const { key, node } = member;
      if (isAboutGroup(member)) continue;
      if (isMapping(node.value) && (areRecords || isRecord(node.value))) this.readRecord(member, place);
      else if (!isCollection(node.value)) this.add(member, place, new Map([['value', this.textOf(node)]]));
      else if (Object.keys(node.value).length === 0) this.add(member, place, new Map());
      else if (isTuple(node.value))
        this.add(member, place, new Map(elements(node).map((cell, at) => [`value ${at + 1}`, this.textOf(cell)])));
      else this.readGroup(node, under(place, key));
    }
  }

  private readRecord(member: Member, place: Place): void {
    const nested = nestedIn(member.node);
    const cells = this.cellsOf(membersOf(member.node).filter(({ key }) => !nested.some((one) => one.key === key)));
    const count = this.rows.length;
    const inner = inherit(under(place, member.key), cells);
    for (const { key, node } of nested) this.readGroup(node, nested.length > 1 ? under(inner, key) : inner);
    // A record that holds errors is one itself only if it has a code or a message, as they do.
    const isError = [...cells.keys()].some((key) => /^(?:error.?)?(?:code|message)$/i.test(key));
    if (this.rows.length === count || isError) this.add(member, place, cells);
  }

  /** A nested map becomes columns such as `message.en`, and a list becomes JSON text. */
  private cellsOf(members: readonly Member[], prefix = '', cells: Cells = new Map()): Cells {
    for (const { key, node } of members) {
      if (isMapping(node.value)) this.cellsOf(membersOf(node), `${prefix}${key}.`, cells);
      else cells.set(unusedName(`${prefix}${key}` || 'column', cells), this.textOf(node));
    }
    return cells;
  }

  private add({ key, node }: Member, place: Place, own: Cells): void {
    const cells: Cells = key === undefined ? own : new Map([[unusedName('key', own), key], ...own]);
    this.rows.push({ ...place, line: this.lineOf(node), cells });
  }

  private skip(node: Node, why: string): void {
    this.skipped.push({ line: this.lineOf(node), why, isHarmless: true });
  }

  private lineOf(node: Node): number {
    return this.parsed.rangeOf(pathOf(node)).start.line + 1;
  }

  /** A number is taken from the file's text, so that `0042` and `1.10` keep their zeros. */
  private textOf(node: Node): string {
    const { value } = node;
    if (isCollection(value)) return Object.keys(value).length > 0 ? JSON.stringify(value) : '';
    if (typeof value !== 'number') return String(value ?? '').trim();
    const { start, end } = this.parsed.outline.closest(pathOf(node));
    return /\S+$/.exec(this.parsed.decoded.text.slice(start, end))?.[0] ?? String(value);
  }
}

function membersOf(node: Node): Member[] {
  if (Array.isArray(node.value)) return elements(node).map((element) => ({ key: undefined, node: element }));
  return keysOf(node).map((key) => ({ key, node: child(node, key) as Node }));
}

function isCollection(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function holdsMaps(value: unknown): boolean {
  return isCollection(value) && Object.values(value).some(isMapping);
}

/** Whether a list is one row, such as `[404, "No such order."]`, and not several codes. */
function isTuple(value: object): boolean {
  return Array.isArray(value) && !value.some(isCollection) && new Set(value.map((cell) => typeof cell)).size > 1;
}

/** A map of codes to messages may have a code such as `name` too, so one usual column among many keys is not enough. */
function isRecord(value: unknown): boolean {
  if (!isMapping(value)) return false;
  const scalars = Object.keys(value).filter((key) => !isCollection(value[key]));
  const named = scalars.filter(isColumnName).length;
  return named >= 2 || (named === 1 && scalars.length <= 4);
}

/** Whether most of the maps have the same keys for their plain values, as records do whatever their keys are called. */
function shareKeys(values: readonly unknown[]): boolean {
  const keys = values
    .filter(isMapping)
    .flatMap((value) => Object.keys(value).filter((key) => !isCollection(value[key])));
  return keys.length > 0 && keys.length >= 2 * new Set(keys).size;
}

/** Returns the members of a record that hold further errors. */
function nestedIn(record: Node): Member[] {
  const keys = keysOf(record);
  const isError = record.parent !== undefined && keys.some((key) => /code$|message|status/i.test(key));
  return membersOf(record).filter(({ key = '', node: { value } }) => {
    if (!isCollection(value)) return false;
    if (NESTED_ERRORS.test(key)) return holdsMaps(value) || (isMapping(value) && !isRecord(value));
    if (!record.parent) return isRecord(value) || holdsMaps(value);
    return !isError && !/param|field|propert|arg|example/i.test(key) && Object.values(value).some(isRecord);
  });
}

function under(place: Place, key: string | undefined): Place {
  return key === undefined ? place : { ...place, keys: [...place.keys, key] };
}

/** A group's status is the status of its rows. Its other values, such as its name, become `group name` and so on. */
function inherit(place: Place, cells: Cells): Place {
  const inherited = new Map(place.inherited);
  for (const [key, text] of cells)
    inherited.set(STATUS_KEY.test(key) ? key : unusedName(`group ${key}`, inherited), text);
  return { ...place, inherited };
}

/** Keeps the rows under different top-level keys in one table if they have the same kind of columns. */
function splitByShape(rows: readonly FoundRow[]): FoundRow[][] {
  const sections = new Map<string | undefined, FoundRow[]>();
  for (const row of rows) {
    const section = sections.get(row.keys[0]);
    if (section) section.push(row);
    else sections.set(row.keys[0], [row]);
  }
  const tables: { columns: Set<string>; rows: FoundRow[] }[] = [];
  for (const section of sections.values()) {
    const columns = new Set(section.flatMap(({ cells }) => [...cells.keys()]));
    const alike = tables.find((table) => {
      const shared = [...columns].filter((column) => table.columns.has(column)).length;
      return shared * 2 > Math.min(columns.size, table.columns.size);
    });
    if (alike) for (const row of section) alike.rows.push(row);
    else tables.push({ columns, rows: section });
  }
  return tables.map((table) => table.rows);
}

/** The keys that all rows are under, such as `errors`, become the title. */
function tableOfRows(file: string, found: readonly FoundRow[]): Omit<Table, 'skipped'> {
  const first = found[0]?.keys ?? [];
  const differing = first.findIndex((key, depth) => found.some(({ keys }) => keys[depth] !== key));
  const common = differing < 0 ? first.length : differing;
  const filled = found.map(({ line, keys, inherited, cells: own }) => {
    const cells = new Map(own);
    for (const key of keys.slice(common)) cells.set(unusedName('group', cells), key);
    for (const [column, text] of inherited) if (!cells.get(column)) cells.set(column, text);
    return { line, cells };
  });
  const columns = [...new Set(filled.flatMap(({ cells }) => [...cells.keys()]))];
  const rows = filled.map(({ line, cells }) => ({
    line,
    cells: Object.fromEntries(columns.map((column) => [column, cells.get(column) ?? ''])),
  }));
  return { file, title: first.slice(0, common).join('.') || undefined, columns, rows };
}
