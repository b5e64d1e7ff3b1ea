import { elements, isMapping, type Mapping, type Node, pathOf, slot } from '../../../functions/document/node.ts';
import { refOf } from '../../../functions/document/references.ts';
import { isRemote } from '../../../functions/document/uri.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Edit } from '../../engine/finding.ts';

/** Undefined if any part of it cannot be made. */
export type Edits = readonly Edit[] | undefined;

export function allOf(...parts: Edits[]): Edits {
  return parts.includes(undefined) ? undefined : ([] as Edit[]).concat(...(parts as Edit[][]));
}

/** Makes edits, where the text is this team's own and nothing else shares it through an anchor. */
export class EditMaker {
  constructor(private readonly files: Pick<ContractFiles, 'of'>) {}

  canEdit(node: Node): boolean {
    return refOf(node) === undefined && this.isOwn(node);
  }

  private isOwn(node: Node): boolean {
    const { uri } = node.source;
    if (isRemote(uri) || uri.includes('/node_modules/')) return false;
    const { outline, source } = this.files.of(node.source);
    // With no alias or merge key, each value stands at its own path.
    if (outline.shared.size === 0 && !source.borrowed && source === node.source) return node.value !== undefined;
    const place = pathOf(node);
    const trail = outline.trail(place);
    return trail.length > place.length && !trail.some((entry) => outline.shared.has(entry));
  }

  /** New text for a string, or more members for a collection. */
  set(node: Node, value: unknown): Edits {
    return this.canEdit(node) ? [{ file: node.source.uri, path: pathOf(node), value }] : undefined;
  }

  /** Another name for one that is written plainly, unless its list has that name already. */
  respell(node: Node, old: string, name: string): Edits {
    const { decoded, outline } = this.files.of(node.source);
    const { start, end } = outline.closest(pathOf(node));
    const isPlain = decoded.text.slice(start, end).replace(/^(["'])(.*)\1$/, '$2') === old;
    const doubles = elements(node.parent).some((other) => other.value === name);
    return isPlain && !doubles ? this.set(node, name) : undefined;
  }

  /** Adds to a mapping, at the depth where each addition is new. It replaces nothing. */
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

  /** Gives a mapping an extension that it lacks, even beside a `$ref`. */
  annotate(owner: Node, key: string, value: unknown): Edits {
    return this.isOwn(owner) ? [{ file: owner.source.uri, path: pathOf(owner), value: { [key]: value } }] : undefined;
  }

  /** Not if an alias elsewhere needs an anchor in it. */
  remove(owner: Node, key: string): Edits {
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
