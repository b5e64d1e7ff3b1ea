import { type Path, pointerOf } from '../document/node.ts';
import { groupBy } from '../remember.ts';

/** Identifies a finding in a baseline. It omits what unrelated edits change: the line, the message and list indexes. */
export interface BaselineEntry {
  readonly file: string;
  /** A JSON pointer, with `*` for positions in lists. */
  readonly at: string;
  readonly rule: string;
  readonly subject: string;
}

/** A baseline entry with the number of findings that it covers. */
export interface Counted extends BaselineEntry {
  readonly count: number;
  /**
   * The operations and statuses that it covers, such as `GET /ledgers/{id} 404`. An entry without them covers every
   * usage: it is from release 0.2.0 or earlier, or its finding belongs to no operation.
   */
  readonly usages?: readonly string[] | undefined;
}

export function entryAt(file: string, path: Path, rule: string, subject: string): BaselineEntry {
  return { file, at: pointerOf(path.map((key) => (typeof key === 'number' ? '*' : key))), rule, subject };
}

/** Removes parameter names, so that `/a/{id}` and `/a/{ledgerId}` compare as equal. */
export function withoutParameterNames(path: string): string {
  return path.replace(/\{[^{}]*\}/g, '{}');
}

export function keyOf({ file, at, rule, subject }: BaselineEntry): string {
  return `${file}\n${withoutParameterNames(at)}\n${rule}\n${subject}`;
}

/** Adds up the entries that have the same key. */
export function counted(entries: readonly Counted[]): Map<string, Counted> {
  const groups = groupBy(entries, keyOf);
  return new Map([...groups].map(([key, group]) => [key, sumOf(group)]));
}

function sumOf(entries: readonly Counted[]): Counted {
  const last = entries.at(-1) as Counted;
  if (entries.length === 1) return last;
  const hasUsages = entries.some(({ usages }) => usages);
  return {
    ...last,
    count: entries.reduce((sum, { count }) => sum + count, 0),
    usages: hasUsages ? [...new Set(entries.flatMap(({ usages = [] }) => usages))] : undefined,
  };
}

/** Returns a test for whether a usage is among these, whatever its path parameters are called. */
export function isAmong(usages: readonly string[]): (usage: string) => boolean {
  const keys = new Set(usages.map(withoutParameterNames));
  return (usage) => keys.has(withoutParameterNames(usage));
}
