import { isDeepStrictEqual } from 'node:util';
import { isMapping, type Mapping, member, type Path } from '../../../functions/document/node.ts';
import { remember } from '../../../functions/remember.ts';
import type { Patch } from './splice.ts';

/** The combined effect of all patches on one value. */
export interface ValueChange {
  /** The value afterwards. */
  readonly value: unknown;
  /** The changes to a collection's members. Absent if the whole value is replaced. */
  readonly members?: MemberChanges;
}

/** Changes to a mapping or list. Members are identified by their original key, or their original index as a string. */
export interface MemberChanges {
  readonly removed: ReadonlySet<string>;
  readonly changed: ReadonlyMap<string, ValueChange>;
  /** Each new member is wrapped in a collection of its own: `{ key: value }` or `[element]`. */
  readonly added: readonly object[];
}

/**
 * A tree of the edits that the patches request, with one node per path. It is built in one pass, so thousands of
 * patches take linear time.
 */
class PendingEdit {
  isRemoved = false;
  /**
   * The last value set at this path. For a collection, only its type matters here: its content is in `members` or
   * `elements`.
   */
  given: unknown;
  readonly members = new Map<string, PendingEdit>();
  readonly elements: unknown[] = [];
  private seen: Set<string> | undefined;

  at(key: string): PendingEdit {
    return remember(this.members, key, () => new PendingEdit());
  }

  /** Returns the node at `path`, creating it if needed. Returns undefined if that path or a parent is being removed. */
  reach(path: Path): PendingEdit | undefined {
    return path.reduce<PendingEdit | undefined>((pendingEdit, key) => {
      const next = pendingEdit?.at(String(key));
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

  /** Builds the value that these edits describe. Returns undefined if nothing is set here or below. */
  get value(): unknown {
    if (Array.isArray(this.given)) return this.elements;
    if (this.given !== undefined && !isMapping(this.given)) return this.given;
    const entries = [...this.members].map(([key, { value }]) => [key, value]).filter(([, item]) => item !== undefined);
    return this.given || entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }
}

/** Works out what the patches change in `data`. Returns undefined if they change nothing. */
export function changeOf(data: unknown, patches: readonly Patch[]): ValueChange | undefined {
  const root = new PendingEdit();
  for (const { path, remove } of patches) {
    const pendingEdit = remove && root.reach(path);
    if (pendingEdit) pendingEdit.isRemoved = true;
  }
  for (const { path, value, remove } of patches) {
    // The JSON round trip drops undefined members, which the written text would not have either.
    if (!remove && value !== undefined) root.reach(path)?.give(JSON.parse(JSON.stringify(value)));
  }
  return resolve(data, root);
}

function resolve(old: unknown, pendingEdit: PendingEdit): ValueChange | undefined {
  const { given } = pendingEdit;
  if (Array.isArray(old) && (given === undefined || Array.isArray(given))) return resolveList(old, pendingEdit);
  if (isMapping(old) && (given === undefined || isMapping(given))) return resolveMapping(old, pendingEdit);
  return rewrite(old, pendingEdit);
}

function rewrite(old: unknown, { value }: PendingEdit): ValueChange | undefined {
  return value === undefined || isDeepStrictEqual(old, value) ? undefined : { value };
}

function resolveMembers(old: object, { members }: PendingEdit): Omit<MemberChanges, 'added'> {
  const removed = new Set<string>();
  const changed = new Map<string, ValueChange>();
  for (const [key, pendingEdit] of members) {
    const item = member(old, key);
    if (item === undefined) continue;
    // A replacement is written even if its value is equal, because that is how a YAML alias becomes a copy.
    const change = pendingEdit.isRemoved ? rewrite(undefined, pendingEdit) : resolve(item, pendingEdit);
    if (change) changed.set(key, change);
    else if (pendingEdit.isRemoved && pendingEdit.given === undefined) removed.add(key);
  }
  return { removed, changed };
}

function keptOf(old: object, { removed, changed }: Omit<MemberChanges, 'added'>): [string, unknown][] {
  return Object.entries(old)
    .filter(([key]) => !removed.has(key))
    .map(([key, item]) => [key, changed.has(key) ? changed.get(key)?.value : item]);
}

function resolveMapping(old: Mapping, pendingEdit: PendingEdit): ValueChange | undefined {
  const changes = resolveMembers(old, pendingEdit);
  const fresh = [...pendingEdit.members].flatMap(([key, inner]) => {
    const value = Object.hasOwn(old, key) ? undefined : inner.value;
    return value === undefined ? [] : [[key, value] as const];
  });
  // Passing through an object sorts integer keys, which puts statuses in numeric order.
  const added = Object.entries(Object.fromEntries(fresh)).map(([key, item]) => ({ [key]: item }));
  return ifAny(Object.fromEntries([...keptOf(old, changes), ...fresh]), { ...changes, added });
}

function resolveList(old: unknown[], pendingEdit: PendingEdit): ValueChange | undefined {
  const changes = resolveMembers(old, pendingEdit);
  const kept = keptOf(old, changes).map(([, element]) => element);
  const fresh = pendingEdit.elements.length > 0 ? without(pendingEdit.elements, new Set(kept.map(fingerprint))) : [];
  return ifAny([...kept, ...fresh], { ...changes, added: fresh.map((element) => [element]) });
}

function ifAny(value: unknown, members: MemberChanges): ValueChange | undefined {
  return members.removed.size + members.changed.size + members.added.length > 0 ? { value, members } : undefined;
}

function without(elements: readonly unknown[], fingerprints: ReadonlySet<string>): unknown[] {
  return elements.filter((element) => !fingerprints.has(fingerprint(element)));
}

/** Returns a string that is equal for deeply equal values, whatever the order of their keys. */
function fingerprint(value: unknown): string {
  return JSON.stringify(value, (_key, item) =>
    isMapping(item)
      ? Object.fromEntries(Object.entries(item).sort(([left], [right]) => (left < right ? -1 : 1)))
      : item,
  );
}
