import { isGeneratedComponents } from '../../functions/document/components-marker.ts';
import { elements, isMapping, type Key, type Mapping, type Node, pathOf, slot } from '../../functions/document/node.ts';
import { refOf } from '../../functions/document/references.ts';
import { isRemote } from '../../functions/document/uri.ts';
import type { ContractFiles } from './files.ts';
import type { Edit } from './finding.ts';

/** A list of edits, or undefined if the change cannot be made. */
export type Edits = readonly Edit[] | undefined;

/** Concatenates edits. If one part cannot be made, neither can the whole. */
export function allOf(...parts: Edits[]): Edits {
  return parts.includes(undefined) ? undefined : ([] as Edit[]).concat(...(parts as Edit[][]));
}

/**
 * Creates edits. Every method returns undefined for text that must not be edited: a remote file, a file in
 * node_modules, the generated components, or a value that is shared through a YAML anchor.
 */
export class EditMaker {
  constructor(private readonly files: Pick<ContractFiles, 'of'>) {}

  canEdit(node: Node): boolean {
    return refOf(node) === undefined && this.isOwn(node);
  }

  private isOwn(node: Node): boolean {
    const { uri } = node.source;
    if (isRemote(uri) || uri.includes('/node_modules/') || isGeneratedComponents(node.source)) return false;
    const { outline, source } = this.files.of(node.source);
    // In a file with no alias or merge key, no value can be shared.
    if (outline.shared.size === 0 && !source.borrowed && source === node.source) return node.value !== undefined;
    const place = pathOf(node);
    const trail = outline.trail(place);
    return trail.length > place.length && !trail.some((entry) => outline.shared.has(entry));
  }

  /** Replaces a string, or adds members to a mapping or list. */
  set(node: Node, value: unknown): Edits {
    return this.canEdit(node) ? [{ file: node.source.uri, path: pathOf(node), value }] : undefined;
  }

  /**
   * Replaces the string `old` with `name`. It refuses if the source text is more than `old` in optional quotes (an
   * escape sequence, for example), or if the enclosing list already contains `name`.
   */
  respell(node: Node, old: string, name: string): Edits {
    const { decoded, outline } = this.files.of(node.source);
    const { start, end } = outline.closest(pathOf(node));
    const isPlain = decoded.text.slice(start, end).replace(/^(["'])(.*)\1$/, '$2') === old;
    const doubles = elements(node.parent).some((other) => other.value === name);
    return isPlain && !doubles ? this.set(node, name) : undefined;
  }

  /** Merges `additions` deeply into a mapping. It refuses if that would replace an existing value. */
  add(owner: Node, additions: Mapping): Edits {
    if (owner.value === null) return this.set(owner, additions);
    if (!isMapping(owner.value) || refOf(owner) !== undefined) return undefined;
    return allOf(
      ...Object.entries(additions).map(([key, value]) => {
        const old = slot(owner, key);
        if (old.value === undefined) return this.set(owner, { [key]: value });
        if (isMapping(value)) return this.add(old, value);
        return Array.isArray(value) && (old.value === null || Array.isArray(old.value))
          ? this.set(old, value)
          : undefined;
      }),
    );
  }

  /** Adds an `x-` extension to a mapping. Unlike `add`, it also works on a mapping that has a `$ref`. */
  annotate(owner: Node, key: string, value: unknown): Edits {
    return this.isOwn(owner) ? [{ file: owner.source.uri, path: pathOf(owner), value: { [key]: value } }] : undefined;
  }

  renameKey(owner: Node, key: string, name: string): Edits {
    const node = slot(owner, key);
    const isPossible = this.canEdit(owner) && this.isOwn(node) && slot(owner, name).value === undefined;
    return isPossible ? [{ file: node.source.uri, path: pathOf(node), renameTo: name }] : undefined;
  }

  /** Removes a key, unless its value contains a YAML anchor that an alias uses. */
  remove(owner: Node, key: Key): Edits {
    if (!this.canEdit(owner)) return undefined;
    const { outline, decoded } = this.files.of(owner.source);
    const path = [...pathOf(owner), key];
    const entry = outline.trail(path)[path.length];
    const hasAnchor = (at: number): boolean =>
      (outline.shared.has(at) && decoded.text[outline.span(at).start] !== '*') ||
      outline.members(at).some(({ span }) => hasAnchor(span.entry));
    if (entry === undefined || (outline.shared.size > 0 && hasAnchor(entry))) return undefined;
    return [{ file: owner.source.uri, path, remove: true }];
  }
}
