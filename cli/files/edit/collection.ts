import type { Key, Path } from '../../../functions/document/node.ts';
import type { Span } from '../../../functions/document/outline.ts';
import type { Style } from './style.ts';

export interface Member {
  readonly key: Key;
  readonly span: Span;
}

/** The work on the text of one collection that has members. New members are collections of one. */
export interface CollectionEdit {
  readonly path: Path;
  readonly span: Span;
  readonly members: readonly Member[];
  readonly style: Style;
  /** By position, as are the next two. */
  readonly removed: ReadonlySet<number>;
  /** What is written in a member's place. If it is also removed, its comments go. */
  readonly rewritten: ReadonlyMap<number, readonly object[]>;
  /** What is written after a member. */
  readonly appended: ReadonlyMap<number, readonly object[]>;
}

/** The positions of the first and the last member that stay, in some form; -1 if none does. */
export function keptRange({ members, removed, rewritten }: CollectionEdit): [first: number, last: number] {
  const stays = (_: Member, index: number) => !removed.has(index) || rewritten.has(index);
  return [members.findIndex(stays), members.findLastIndex(stays)];
}

/** A status goes in its order, and `headers` or `required` where people write them. Anything else goes last. */
export function predecessor(members: readonly Member[], key: string): Member | undefined {
  const anchor = key === 'headers' ? 'description' : key === 'required' ? 'type' : undefined;
  const isStatus = (name: Key) => typeof name === 'string' && /^\d{3}$/.test(name);
  const fits = (other: Member) => (anchor ? other.key === anchor : isStatus(other.key) && other.key < key);
  return (anchor || isStatus(key) ? members.findLast(fits) : undefined) ?? members.at(-1);
}
