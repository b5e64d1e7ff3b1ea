import { remember } from '../remember.ts';
import { quote } from '../text/wording.ts';
import { LIMITS, LimitError } from './limits.ts';
import { child, elements, isMapping, type Key, keysOf, member, type Node, rootOf, type Source } from './node.ts';
import { SchemaNames } from './schema-names.ts';
import { decodePercent, isRemote, resolveUri } from './uri.ts';

/** Why a `$ref` leads nowhere. It has no `problem` when another finding, such as a parser error, already says why. */
export interface Broken {
  readonly problem?: string;
}

export type OpenFile = (uri: string) => Source | Broken;

export function refOf(node: Node | undefined): string | undefined {
  const ref = member(node?.value, '$ref');
  return typeof ref === 'string' ? ref : undefined;
}

export function isNode(target: Node | Broken): target is Node {
  return 'source' in target;
}

/** Stands for whatever a broken `$ref` hides. It has no members, and no rule judges it. */
export const HIDDEN: Node = Object.freeze(rootOf({ uri: '', data: undefined }));

const LOOP: Broken = { problem: 'leads back to itself without reaching a value. Point it at the value.' };
const DEAD_END: Broken = {
  problem: 'passes through another $ref that leads nowhere. Mend that one, or point at the value itself.',
};

/** Follows references through the files as they are written. */
export class References {
  private readonly targets = new Map<Source, Map<string, Node | Broken>>();
  private readonly ends = new Map<unknown, Node>();
  private readonly loops = new Set<unknown>();
  private readonly names = new SchemaNames();
  private depth = 0;

  constructor(
    private readonly open: OpenFile,
    /** Whether a `$ref` may name a schema by `$id` or `$anchor`, as from OpenAPI 3.1 on. */
    private readonly byName: boolean,
  ) {}

  /** One step: what the `$ref` of this node names. */
  target(holder: Node): Node | Broken {
    const ref = refOf(holder) as string;
    const scoped = this.byName ? this.names.inScope(holder, ref, (from, to) => this.inside(from, to)) : undefined;
    if (scoped) return scoped;
    const known = remember(this.targets, holder.source, () => new Map<string, Node | Broken>());
    let target = known.get(ref);
    if (!target) {
      known.set(ref, LOOP);
      if (++this.depth > LIMITS.composition) {
        throw new LimitError(
          holder.source.uri,
          `its pointers pass through more than the limit of ${LIMITS.composition} references`,
        );
      }
      target = this.locate(holder.source, ref);
      this.depth--;
      known.set(ref, target);
    }
    return target;
  }

  /** What is wrong with this node's own `$ref`. A loop is laid on one of its members only. */
  problem(holder: Node): string | undefined {
    const target = this.target(holder);
    if (!isNode(target)) return target.problem;
    this.follow(holder);
    return this.loops.has(holder.value) ? LOOP.problem : undefined;
  }

  /** The end of the chain of references that starts here, or `HIDDEN`. */
  follow(node: Node): Node;
  follow(node: Node | undefined): Node | undefined;
  follow(node: Node | undefined): Node | undefined {
    if (node === undefined || refOf(node) === undefined) return node;
    let end = this.ends.get(node.value);
    if (end) return end;
    const chain = new Set<unknown>();
    for (let at = node; !end; ) {
      chain.add(at.value);
      const target = this.target(at);
      if (!isNode(target)) end = HIDDEN;
      else if (refOf(target) === undefined) end = target;
      else if (chain.has(target.value)) {
        this.loops.add(at.value);
        end = HIDDEN;
      } else {
        end = this.ends.get(target.value);
        at = target;
      }
    }
    for (const holder of chain) this.ends.set(holder, end);
    return end;
  }

  /** A member, with references followed. A member of something hidden is hidden. */
  get(node: Node | undefined, key: Key): Node | undefined {
    return node === HIDDEN ? HIDDEN : this.follow(child(node, key));
  }

  list(node: Node | undefined, key: Key): Node[] {
    const list = this.get(node, key);
    return list === HIDDEN ? [HIDDEN] : elements(list).map((element) => this.follow(element));
  }

  /** The node and each one that its references lead to. The last is `HIDDEN` if the chain is broken. */
  layers(node: Node): Node[] {
    const layers = [node];
    if (this.follow(node) === HIDDEN) return [node, HIDDEN];
    for (let at = node; refOf(at) !== undefined; ) {
      at = this.target(at) as Node;
      if (layers.push(at) > LIMITS.composition) {
        throw new LimitError(node.source.uri, `its references chain past the limit of ${LIMITS.composition} steps`);
      }
    }
    return layers;
  }

  /** For each key of a map, the layer that holds it. A key beside a `$ref` counts too, and wins. */
  owners(node: Node): Map<string, Node> {
    const owners = new Map<string, Node>();
    for (const layer of this.layers(node)) {
      for (const key of keysOf(layer)) if (key !== '$ref' && !owners.has(key)) owners.set(key, layer);
    }
    return owners;
  }

  private locate(from: Source, ref: string): Node | Broken {
    const hash = ref.includes('#') ? ref.indexOf('#') : ref.length;
    const file = ref.slice(0, hash);
    let root = file !== '' && this.byName ? this.names.byId(from, file) : undefined;
    if (!root) {
      const uri = file === '' ? from.uri : resolveUri(from.uri, file);
      if (isRemote(from.uri) && !isRemote(uri))
        return { problem: 'names a local file from a remote one, which is never read.' };
      const source = uri === from.uri ? from : this.open(uri);
      if (!('uri' in source)) return source;
      root = rootOf(source);
    }
    const target = this.inside(root, ref.slice(hash + 1));
    if (!isNode(target)) return target;
    const isEmptyFile = target.value === null && !target.parent;
    if (isEmptyFile || typeof target.value === 'string' || typeof target.value === 'number') {
      return { problem: 'names no mapping or list. Point it at an OpenAPI object.' };
    }
    return target;
  }

  private inside(root: Node, fragment: string): Node | Broken {
    if (fragment === '' || fragment === '/') return root;
    if (!fragment.startsWith('/') && !fragment.startsWith('%2F')) {
      const anchored = this.byName ? this.names.byAnchor(root.source, fragment) : undefined;
      return anchored ?? { problem: 'is not a JSON pointer. Start the part after "#" with "/".' };
    }
    let at = root;
    for (const segment of fragment.replace(/^%2F/, '/').slice(1).split('/')) {
      let next = step(at, segment);
      if (!next && refOf(at) !== undefined) {
        at = this.follow(at);
        if (at === HIDDEN) return DEAD_END;
        next = step(at, segment);
      }
      if (!next)
        return {
          problem: `does not exist: nothing there has the key ${quote(unescapeKey(segment))}. Correct the pointer, or add the target.`,
        };
      at = next;
    }
    return at;
  }
}

function unescapeKey(segment: string): string {
  return segment.includes('~') ? segment.replaceAll('~1', '/').replaceAll('~0', '~') : segment;
}

/** A key with a literal `%41` in it is tried as written, after the decoded form. */
function step(node: Node, segment: string): Node | undefined {
  if (isMapping(node.value))
    return child(node, unescapeKey(decodePercent(segment))) ?? child(node, unescapeKey(segment));
  return /^\d+$/.test(segment) ? child(node, Number(segment)) : undefined;
}
