import { type Path, pointerOf } from '../document/node.ts';

/** A finding without what changes while the fault stays: its line, its wording, its position in a list. */
export interface Entry {
  readonly file: string;
  /** A JSON pointer, with `*` for positions in lists. */
  readonly at: string;
  readonly rule: string;
  readonly subject: string;
}

export interface Counted extends Entry {
  readonly count: number;
}

export function entryAt(file: string, path: Path, rule: string, subject: string): Entry {
  return { file, at: pointerOf(path.map((key) => (typeof key === 'number' ? '*' : key))), rule, subject };
}

/** `/a/{id}` and `/a/{ledgerId}` are one path. */
export function withoutParameterNames(path: string): string {
  return path.replace(/\{[^{}]*\}/g, '{}');
}

export function keyOf({ file, at, rule, subject }: Entry): string {
  return `${file}\n${withoutParameterNames(at)}\n${rule}\n${subject}`;
}

export function counted(entries: readonly Counted[]): Map<string, Counted> {
  const sums = new Map<string, Counted>();
  for (const entry of entries) {
    const key = keyOf(entry);
    sums.set(key, { ...entry, count: entry.count + (sums.get(key)?.count ?? 0) });
  }
  return sums;
}
