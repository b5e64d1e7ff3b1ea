import type { Key, Path } from '../../../functions/document/node.ts';
import type { Span } from '../../../functions/document/outline.ts';
import type { Style } from './style.ts';

export interface Member {
  readonly key: Key;
  readonly span: Span;
}

/**
 * The edits to make in the text of one non-empty mapping or list. Each new member is given as `{ key: value }` or
 * `[element]`.
 */
export interface CollectionEdit {
  readonly path: Path;
  readonly span: Span;
  readonly members: readonly Member[];
  readonly style: Style;
  /** The indexes of the members to remove. `rewritten` and `appended` are also keyed by index. */
  readonly removed: ReadonlySet<number>;
  /** The members to write in place of an existing one. If that one is also in `removed`, its comments are deleted. */
  readonly rewritten: ReadonlyMap<number, readonly object[]>;
  /** The members to insert after an existing one. */
  readonly appended: ReadonlyMap<number, readonly object[]>;
}

/** Returns the indexes of the first and last members that are kept or rewritten, or -1 if there are none. */
export function keptRange({ members, removed, rewritten }: CollectionEdit): [first: number, last: number] {
  const stays = (_: Member, index: number) => !removed.has(index) || rewritten.has(index);
  return [members.findIndex(stays), members.findLastIndex(stays)];
}

/**
 * Returns the member after which a new key is inserted. A status goes in numeric order, `headers` after `description`,
 * and `required` after `type`. Anything else goes last.
 */
export function predecessor(members: readonly Member[], key: string): Member | undefined {
  const anchor = key === 'headers' ? 'description' : key === 'required' ? 'type' : undefined;
  const isStatus = (name: Key) => typeof name === 'string' && /^\d{3}$/.test(name);
  const fits = (other: Member) => (anchor ? other.key === anchor : isStatus(other.key) && other.key < key);
  return (anchor || isStatus(key) ? members.findLast(fits) : undefined) ?? members.at(-1);
}
