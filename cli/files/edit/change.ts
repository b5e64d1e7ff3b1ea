import { isDeepStrictEqual } from 'node:util';
import { isMapping, type Mapping, member, type Path } from '../../../functions/document/node.ts';
import { remember } from '../../../functions/remember.ts';
import type { Patch } from './splice.ts';

/** What all the patches together do to one value. */
export interface Change {
  /** The value afterwards. */
  readonly value: unknown;
  /** Absent if the value is written anew. */
  readonly members?: MemberChanges;
}

/** Keys and positions are those of the collection as it was, as text. */
export interface MemberChanges {
  readonly removed: ReadonlySet<string>;
  readonly changed: ReadonlyMap<string, Change>;
  /** Each as a collection of one. */
  readonly added: readonly object[];
}

/** What the patches ask of one place, gathered in one pass so that thousands of them cost no more than their size. */
class Wish {
  isRemoved = false;
  /** The value given last; for a collection, only its kind counts. */
  given: unknown;
  readonly members = new Map<string, Wish>();
  readonly elements: unknown[] = [];
  private seen: Set<string> | undefined;

  at(key: string): Wish {
    return remember(this.members, key, () => new Wish());
  }

  /** Undefined at and under a removal. */
  reach(path: Path): Wish | undefined {
    return path.reduce<Wish | undefined>((wish, key) => {
      const next = wish?.at(String(key));
      return next?.isRemoved ? undefined : next;
    }, this);
  }

  give(value: unknown): void {
    this.given = value;
    if (isMapping(value)) for (const [key, item] of Object.entries(value)) this.at(key).give(item);
    if (!Array.isArray(value)) return;
    this.seen ??= new Set();
    for (const element of without(value, this.seen)) {
      this.elements.push(element);
      this.seen.add(fingerprint(element));
    }
  }

  /** As a new value; undefined if nothing is given here or below. */
  get value(): unknown {
    if (Array.isArray(this.given)) return this.elements;
    if (this.given !== undefined && !isMapping(this.given)) return this.given;
    const entries = [...this.members].map(([key, { value }]) => [key, value]).filter(([, item]) => item !== undefined);
    return this.given || entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
}

/** Undefined if the data is already as the patches would have it. */
export function changeOf(data: unknown, patches: readonly Patch[]): Change | undefined {
  const root = new Wish();
  for (const { path, remove } of patches) {
    const wish = remove && root.reach(path);
    if (wish) wish.isRemoved = true;
  }
  for (const { path, value, remove } of patches) {
    // Through JSON, which drops undefined members as the text will.
    if (!remove && value !== undefined) root.reach(path)?.give(JSON.parse(JSON.stringify(value)));
  }
  return resolve(data, root);
}

function resolve(old: unknown, wish: Wish): Change | undefined {
  const { given } = wish;
  if (Array.isArray(old) && (given === undefined || Array.isArray(given))) return resolveList(old, wish);
  if (isMapping(old) && (given === undefined || isMapping(given))) return resolveMapping(old, wish);
  return rewrite(old, wish);
}

function rewrite(old: unknown, { value }: Wish): Change | undefined {
  return value === undefined || isDeepStrictEqual(old, value) ? undefined : { value };
}

function resolveMembers(old: object, { members }: Wish): Omit<MemberChanges, 'added'> {
  const removed = new Set<string>();
  const changed = new Map<string, Change>();
  for (const [key, wish] of members) {
    const item = member(old, key);
    if (item === undefined) continue;
    const change = wish.isRemoved ? rewrite(item, wish) : resolve(item, wish);
    if (change) changed.set(key, change);
    else if (wish.isRemoved && wish.given === undefined) removed.add(key);
  }
  return { removed, changed };
}

function keptOf(old: object, { removed, changed }: Omit<MemberChanges, 'added'>): [string, unknown][] {
  return Object.entries(old)
    .filter(([key]) => !removed.has(key))
    .map(([key, item]) => [key, changed.has(key) ? changed.get(key)?.value : item]);
}

function resolveMapping(old: Mapping, wish: Wish): Change | undefined {
  const changes = resolveMembers(old, wish);
  const fresh = [...wish.members].flatMap(([key, inner]) => {
    const value = Object.hasOwn(old, key) ? undefined : inner.value;
    return value === undefined ? [] : [[key, value] as const];
  });
  // Through an object, which puts statuses in their order.
  const added = Object.entries(Object.fromEntries(fresh)).map(([key, item]) => ({ [key]: item }));
  return ifAny(Object.fromEntries([...keptOf(old, changes), ...fresh]), { ...changes, added });
}

function resolveList(old: unknown[], wish: Wish): Change | undefined {
  const changes = resolveMembers(old, wish);
  const kept = keptOf(old, changes).map(([, element]) => element);
  const fresh = wish.elements.length > 0 ? without(wish.elements, new Set(kept.map(fingerprint))) : [];
  return ifAny([...kept, ...fresh], { ...changes, added: fresh.map((element) => [element]) });
}

function ifAny(value: unknown, members: MemberChanges): Change | undefined {
  return members.removed.size + members.changed.size + members.added.length > 0 ? { value, members } : undefined;
}

function without(elements: readonly unknown[], fingerprints: ReadonlySet<string>): unknown[] {
  return elements.filter((element) => !fingerprints.has(fingerprint(element)));
}

/** Equal for deeply equal values, whatever the order of their keys. */
function fingerprint(value: unknown): string {
  return JSON.stringify(value, (_key, item) =>
    isMapping(item)
      ? Object.fromEntries(Object.entries(item).sort(([left], [right]) => (left < right ? -1 : 1)))
      : item,
  );
}
