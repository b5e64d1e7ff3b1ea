import { remember } from '../remember.ts';
import { child, elements, keysOf, member, type Node, rootOf, type Source } from './node.ts';
import type { Broken } from './references.ts';
import { resolveUri } from './uri.ts';

/** Finds the schemas that name themselves with `$id` or `$anchor`. A file is indexed only when a `$ref` may need it. */
export class SchemaNames {
  private readonly indexes = new Map<Source, Map<string, Node>>();

  byId(source: Source, id: string): Node | undefined {
    return this.index(source).get(id);
  }

  byAnchor(source: Source, anchor: string): Node | undefined {
    return this.index(source).get(`#${anchor}`);
  }

  /** Below an `$id`, a reference is relative to that schema instead of the file. */
  inScope(holder: Node, ref: string, inside: (root: Node, fragment: string) => Node | Broken): Node | undefined {
    for (let scope: Node | undefined = holder; scope; scope = scope.parent) {
      const id = member(scope.value, '$id');
      if (typeof id !== 'string') continue;
      const [file = '', fragment = ''] = ref.split('#');
      if (file === '' && scope === holder && member(holder.value, fragment.split('/')[1] ?? '') === undefined)
        return undefined;
      const root = file === '' ? scope : this.byId(holder.source, resolveUri(id, file));
      const target = root && inside(root, fragment);
      return target && 'source' in target ? target : undefined;
    }
    return undefined;
  }

  private index(source: Source): Map<string, Node> {
    return remember(this.indexes, source, () => {
      const index = new Map<string, Node>();
      const seen = new Set<unknown>();
      const visit = (node: Node | undefined): void => {
        if (typeof node?.value !== 'object' || seen.has(node.value)) return;
        if (source.borrowed) seen.add(node.value);
        const id = member(node.value, '$id');
        const anchor = member(node.value, '$anchor') ?? member(node.value, '$dynamicAnchor');
        if (typeof id === 'string' && node.parent) index.set(id.replace(/#$/, ''), node);
        if (typeof anchor === 'string') index.set(`#${anchor}`, node);
        for (const key of keysOf(node)) if (key !== 'example') visit(child(node, key));
        elements(node).forEach(visit);
      };
      visit(rootOf(source));
      return index;
    });
  }
}
