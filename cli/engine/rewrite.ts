import { isDeepStrictEqual } from 'node:util';
import { isMapping, type Mapping, member, type Node, pathOf, slot } from '../../functions/document/node.ts';
import { exactCopy } from '../files/edit/copy.ts';
import { pathToCopy } from '../files/edit/wrap.ts';
import { allOf, EditMaker, type Edits } from './edit-maker.ts';
import type { ContractFiles } from './files.ts';

/**
 * Returns the smallest edits that give a node a new value, so that the text of whatever stays is kept. An undefined
 * value removes the node. Returns undefined if the edits would change a value that a YAML alias uses elsewhere.
 */
export function editsToReach(files: Pick<ContractFiles, 'of'>, node: Node, value: unknown): Edits {
  const editor = new EditMaker(files);
  const file = files.of(node.source);
  const { uri } = node.source;
  // A `$ref` is a member like any other here, so the editor must not see it.
  const plain = (owner: Node): Node => ({ ...owner, value: {} });
  const set = (owner: Node, key: string | number, item: unknown) => editor.set(plain(owner), { [key]: item });

  const replace = (at: Node, next: unknown): Edits => {
    const { parent, key } = at;
    if (!parent || Array.isArray(parent.value)) return undefined;
    const written = next === undefined ? [] : set(parent, key, next);
    if (at.value === undefined) return written;
    const path = pathOf(at);
    // A key that a merge key brings in can be overridden, but not removed.
    const isMerged = file.outline.trail(path).length <= path.length;
    if (isMerged) return next === undefined ? undefined : allOf([{ file: uri, path, remove: true }], written);
    return allOf(editor.remove(plain(parent), String(key)), written);
  };

  const reachList = (at: Node, old: unknown[], next: unknown[]): Edits => {
    const has = (list: unknown[], item: unknown) => list.some((other) => isDeepStrictEqual(other, item));
    if (old.length === next.length) return allOf(...next.map((item, index) => reach(slot(at, index), item)));
    const added = next.filter((item) => !has(old, item));
    return allOf(
      ...old.map((item, index) => (has(next, item) ? [] : editor.remove(at, index))),
      added.length > 0 ? editor.set(at, added) : [],
    );
  };

  const reachMapping = (at: Node, old: Mapping, next: Mapping): Edits => {
    const keys = [...new Set([...Object.keys(old), ...Object.keys(next)])];
    // When a member moves inside a new one, as `example` does into `examples`, renaming it keeps its text.
    const fresh = keys.filter((key) => !Object.hasOwn(old, key));
    const [from, to] =
      keys
        .filter((key) => member(next, key) === undefined && editor.canEdit(slot(at, key)))
        .flatMap((key) => fresh.filter((name) => pathToCopy(next[name], old[key])).map((name) => [key, name]))[0] ?? [];
    return allOf(
      ...keys.filter((key) => key !== from && key !== to).map((key) => reach(slot(at, key), member(next, key))),
      from && to ? allOf(replace(slot(at, from), next[to]), editor.renameKey(at, from, to)) : [],
    );
  };

  const reach = (at: Node, next: unknown): Edits => {
    if (isDeepStrictEqual(at.value, next)) return [];
    const old = at.value === undefined ? undefined : (exactCopy(at, file) ?? at.value);
    if (isDeepStrictEqual(old, next)) return [];
    if (at.parent && (!editor.canEdit(plain(at)) || pathToCopy(next, old))) {
      const edits = replace(at, next);
      if (edits || !Array.isArray(at.parent.value)) return edits;
    }
    if (isMapping(old) && isMapping(next)) return reachMapping(at, old, next);
    const inPlace = Array.isArray(old) && Array.isArray(next) ? reachList(at, old, next) : undefined;
    return inPlace ?? replace(at, next);
  };
  return reach(node, value);
}
