import { isOperationKey, PATH_MAPS } from '../document/fields.ts';
import { isMapping, keysOf, type Mapping, type Node, slot } from '../document/node.ts';
import type { References } from '../document/references.ts';
import type { Version } from '../document/version.ts';
import { remember } from '../remember.ts';
import {
  inOperation,
  inOtherPathMap,
  inPathItem,
  inPaths,
  invisibleCharacter,
  type KeyCheck,
  mayBeMisplaced,
  misplaced,
  misplacedInRoot,
  overIndented,
  overIndentedResponse,
} from './key-checks.ts';
import type { Contract } from './model.ts';

/** The nodes that `readOperations` visited. */
export interface Skeleton {
  /** `paths`, `x-ms-paths`, `webhooks` and each callback. */
  readonly maps: readonly Node[];
  readonly items: readonly Node[];
  readonly operations: readonly Node[];
}

type MisplacedKey = Contract['unreadable'][number];

/** We do not search below these keys. They hold data, names that the author chose, or reusable path items. */
const NOT_SEARCHED = new Set(
  'example examples default enum const value properties links callbacks pathItems'.split(' '),
);

/** How many levels deep we search for a key that is indented too far. */
const LEVELS = 4;

function isUnreadExtension(key: string): boolean {
  return (key.startsWith('x-') || key.startsWith('X-')) && !isOperationKey(key) && !PATH_MAPS.includes(key);
}

/**
 * Finds paths, operations and responses that tools would silently ignore because of a typo or a wrong indent. Without
 * this, a contract with `Responses:` for `responses:` could pass with its responses unchecked.
 */
export function findMisplacedKeys(
  root: Node,
  version: Version,
  references: References,
  skeleton: Skeleton,
): MisplacedKey[] {
  const found: MisplacedKey[] = [];
  const read = new Set<unknown>();
  for (const node of [...skeleton.maps, ...skeleton.items, ...skeleton.operations])
    for (const { value } of references.layers(node)) if (typeof value === 'object' && value) read.add(value);
  const searched = new Set<unknown>();
  const reported = new Set<unknown>();
  // A large contract repeats a few keys, such as `schema`, hundreds of thousands of times.
  const suspects = new Map<string, boolean>();
  const isSuspect = (key: string) => suspects.get(key) ?? remember(suspects, key, () => mayBeMisplaced(key));

  /** A quick test that allocates nothing. Nearly every value fails it, and need not be searched. */
  const hasSuspect = (holder: object, levels: number): boolean => {
    if (Array.isArray(holder)) {
      if (levels <= 1) return false;
      for (const value of holder) if (typeof value === 'object' && value && hasSuspect(value, levels - 1)) return true;
      return false;
    }
    for (const key in holder) {
      const value = (holder as Mapping)[key];
      if (typeof value !== 'object') continue;
      if (isSuspect(key)) return true;
      if (levels > 1 && value && !NOT_SEARCHED.has(key) && hasSuspect(value, levels - 1)) return true;
    }
    return false;
  };

  const search = (holder: Node, check: KeyCheck, deeper: KeyCheck, levels: number): void => {
    // A `$ref` can lead to the starting value twice. Deeper down, only a YAML alias can, so we track values only then.
    if (check !== deeper || holder.source.borrowed) {
      if (searched.has(holder.value) || reported.has(holder.value)) return;
      searched.add(holder.value);
    }
    for (const key of Array.isArray(holder.value) ? holder.value.keys() : keysOf(holder)) {
      const value = (holder.value as Mapping)[key];
      const isCollection = typeof value === 'object' && value !== null;
      if (typeof value !== 'object' && check === deeper) continue;
      if (typeof key === 'string') {
        if (key === '$ref' || isUnreadExtension(key)) continue;
        const problem = check !== deeper || isSuspect(key) ? check(key, value, holder) : undefined;
        if (problem) found.push({ at: slot(holder, key), problem });
        if (problem && isCollection) reported.add(value);
        if (problem || NOT_SEARCHED.has(key)) continue;
      }
      if (levels > 1 && isCollection && !read.has(value) && (holder.source.borrowed || hasSuspect(value, levels - 1)))
        search(slot(holder, key), deeper, deeper, levels - 1);
    }
  };
  const searchLayers = (node: Node, check: KeyCheck, levels: number): void => {
    for (const layer of references.layers(node)) if (isMapping(layer.value)) search(layer, check, belowPath, levels);
  };

  // A value is not misplaced if an alias or a `$ref` also uses it in the right location.
  const isRead = (value: unknown) => isMapping(value) && [value, ...Object.values(value)].some((one) => read.has(one));
  const unlessRead = (problem: string | undefined, value: unknown) => (problem && !isRead(value) ? problem : undefined);
  const below: KeyCheck = (key, value, holder) =>
    isMapping(value) ? unlessRead(misplaced(key, value, holder) ?? overIndented(key, value, holder), value) : undefined;
  const belowPath: KeyCheck = (key, value, holder) =>
    below(key, value, holder) ?? overIndentedResponse(key, value, holder);
  const inRoot: KeyCheck = (key, value, holder) =>
    invisibleCharacter(key) ??
    unlessRead(misplaced(key, value, holder) ?? misplacedInRoot(key, value, holder, version), value);

  search(root, inRoot, below, LEVELS);
  // A key of `x-ms-paths` may be just a query string, so only the keys of `paths` need the leading slash.
  for (const map of skeleton.maps)
    searchLayers(map, map.parent === root && map.key === 'paths' ? inPaths : inOtherPathMap, 1);
  const inItem = inPathItem(version);
  for (const item of skeleton.items) searchLayers(item, inItem, LEVELS);
  for (const operation of skeleton.operations) {
    if (!reported.has(operation.parent?.value)) searchLayers(operation, inOperation, LEVELS);
  }
  return found;
}
