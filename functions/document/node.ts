export type Key = string | number;
export type Path = readonly Key[];
export type Mapping = Record<string, unknown>;

/** One parsed file of a contract. */
export interface Source {
  readonly uri: string;
  /** Where the file's relative references start, if a redirect led away from `uri`. */
  base?: string;
  data: unknown;
  /** For each YAML collection, the members that an alias or a merge key brings in, and where they are written. */
  borrowed?: Map<unknown, Map<Key, Node>>;
  /** For each YAML collection, the members that have a custom tag, such as CloudFormation's `!Sub`. */
  tagged?: Map<unknown, Set<Key>>;
}

/** A value together with its location: its file, its parent, and its key in that parent. */
export interface Node {
  readonly source: Source;
  readonly parent: Node | undefined;
  readonly key: Key;
  readonly value: unknown;
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether a value is a string that is not blank. */
export function isText(value: unknown): value is string {
  return typeof value === 'string' && value.trim() !== '';
}

/**
 * Converts a scalar to a string, and a collection to an empty one. `String` would throw on a mapping with the key
 * `toString`.
 */
export function textOf(value: unknown): string {
  return typeof value === 'object' && value !== null ? '' : String(value);
}

export function rootOf(source: Source): Node {
  return { source, parent: undefined, key: '', value: source.data };
}

/** Reads an own property only, so that a key such as `constructor` never reaches the prototype. */
export function member(value: unknown, key: Key): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as Mapping)[key] : undefined;
}

/** Returns a member's node, located under `parent` even if it is a YAML alias or is missing. Compare `child`. */
export function slot(parent: Node, key: Key): Node {
  return { source: parent.source, parent, key, value: member(parent.value, key) };
}

/** Returns a member's node, or undefined if it is missing. For a YAML alias, the node is located at the anchor. */
export function child(parent: Node | undefined, key: Key): Node | undefined {
  const value = member(parent?.value, key);
  if (parent === undefined || value === undefined) return undefined;
  return parent.source.borrowed?.get(parent.value)?.get(key) ?? { source: parent.source, parent, key, value };
}

export function keysOf(node: Node | undefined): string[] {
  return isMapping(node?.value) ? Object.keys(node.value) : [];
}

export function elements(node: Node | undefined): Node[] {
  if (!Array.isArray(node?.value)) return [];
  return node.value.map((_, index) => child(node, index)).filter((element) => element !== undefined);
}

export function pathOf(node: Node): Path {
  const path: Key[] = [];
  for (let at = node; at.parent; at = at.parent) path.push(at.key);
  return path.reverse();
}

export function pointerOf(path: Path): string {
  let pointer = '';
  for (const key of path) {
    pointer += `/${typeof key === 'string' && /[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key}`;
  }
  return pointer;
}

/** Returns `file#/json/pointer`, which identifies a node's location. */
export function addressOf(node: Node): string {
  return `${node.source.uri}#${pointerOf(pathOf(node))}`;
}
