import { remember } from '../remember.ts';
import { quote } from '../text/wording.ts';
import { LIMITS, LimitError } from './limits.ts';
import { type Broken, Locator, type OpenFile } from './locator.ts';
import { child, elements, isMapping, type Key, keysOf, type Mapping, type Node, rootOf, type Source } from './node.ts';
import type { Resource } from './resources.ts';
import { decodePercent, hasScheme, isRemote, resolveUri } from './uri.ts';

export type { Broken };

export function refOf(node: Node | undefined): string | undefined {
  // This runs for nearly every node, and reading a fixed key is much faster than `member`.
  const value = node?.value as Mapping | null | undefined;
  const ref = value?.$ref;
  return typeof ref === 'string' && Object.hasOwn(value as Mapping, '$ref') ? ref : undefined;
}

export function isNode(target: Node | Broken): target is Node {
  return 'source' in target;
}

/** A placeholder for the unknown target of a broken `$ref`. It has no members, and rules do not check it. */
export const HIDDEN: Node = Object.freeze(rootOf({ uri: '', data: undefined }));

const LOOP: Broken = { problem: 'leads back to itself without reaching a value. Point it at the value.' };
const DEAD_END: Broken = {
  problem: 'passes through another $ref that leads nowhere. Fix that one, or point at the value itself.',
};

const NO_SUCH_ANCHOR: Broken = {
  problem:
    'names no anchor of that schema or file. If the anchor is under another $id, put that $id before "#"; a JSON pointer starts with "#/".',
};
const NO_ANCHORS: ReadonlyMap<string, Node> = new Map();

/** Resolves `$ref`s on demand and caches the results. The documents are never dereferenced or changed. */
export class References {
  /** Set by the crawl, so that a contract with no `$dynamicRef` or `$dynamicAnchor` is never searched for them. */
  hasDynamicScope = false;
  private readonly targets = new Map<Source | Resource, Map<string, Node | Broken>>();
  private readonly ends = new Map<unknown, Node>();
  private readonly loops = new Set<unknown>();
  private readonly locator: Locator;
  private depth = 0;

  constructor(
    open: OpenFile,
    /** Whether `$self`, `$id` and `$anchor` take part in resolution, as they do from OpenAPI 3.1 on. */
    private readonly resolvesIds: boolean,
    /** The files met so far, with the entry document first. */
    private readonly files: Set<Source> = new Set(),
  ) {
    this.locator = new Locator(open, files);
  }

  /** Resolves this node's `$ref` by one step. The result may be another `$ref`. */
  target(holder: Node): Node | Broken {
    return this.resolve(holder, refOf(holder) as string);
  }

  /** Resolves `ref` by one step, relative to the node `holder` in which it is written. */
  resolve(holder: Node, ref: string): Node | Broken {
    const scope = this.resolvesIds ? this.locator.resources.around(holder) : undefined;
    const known = remember(this.targets, scope ?? holder.source, () => new Map<string, Node | Broken>());
    let target = known.get(ref);
    if (!target) {
      known.set(ref, LOOP);
      if (++this.depth > LIMITS.composition) {
        throw new LimitError(
          holder.source.uri,
          `its pointers pass through more than the limit of ${LIMITS.composition} references`,
        );
      }
      target = this.locate(holder.source, scope, ref);
      this.depth--;
      known.set(ref, target);
    }
    return target;
  }

  /** The `$dynamicAnchor`s of the schema resource that a node lies in. One resource always gives the same map. */
  dynamicAnchors(node: Node): ReadonlyMap<string, Node> {
    if (!this.hasDynamicScope) return NO_ANCHORS;
    const { resources } = this.locator;
    return (resources.around(node) ?? resources.ofFile(node.source)).dynamicAnchors;
  }

  /**
   * Returns the schemas that a discriminator's `mapping` and `defaultMapping` point to, with `HIDDEN` for each broken
   * one.
   */
  mapped(discriminator: Node): Node[] {
    const mapping = child(discriminator, 'mapping');
    const values = [...keysOf(mapping).map((key) => child(mapping, key)), child(discriminator, 'defaultMapping')];
    return values.flatMap((node) => {
      if (node === undefined) return [];
      if (typeof node.value !== 'string' || node.value === '') return HIDDEN;
      const target = this.schemaNamed(node.source, node.value) ?? this.resolve(node, node.value);
      return isNode(target) ? target : HIDDEN;
    });
  }

  /** The content of the file that an Example Object's `externalValue` names, or `HIDDEN`. A URL is never fetched. */
  external(example: Node): Node | 'remote' | undefined {
    const content = this.locateExternal(example);
    return typeof content === 'object' && !isNode(content) ? HIDDEN : content;
  }

  /** What is wrong with an Example Object's `externalValue`. */
  externalProblem(example: Node): string | undefined {
    const content = this.locateExternal(example);
    return typeof content === 'object' && !isNode(content) ? content.problem : undefined;
  }

  /**
   * Whether a reference was resolved before we loaded the file that declares its `$id`. If so, the crawl must be
   * repeated.
   */
  resolvedTooEarly(): boolean {
    return this.locator.resources.returnedTooEarly();
  }

  /**
   * Returns what is wrong with this node's own `$ref`, if anything. A cycle is reported for only one of its members.
   */
  problem(holder: Node): string | undefined {
    const target = this.target(holder);
    if (!isNode(target)) return target.problem;
    if (refOf(target) === undefined) return undefined;
    this.follow(holder);
    return this.loops.has(holder.value) ? LOOP.problem : undefined;
  }

  /** Follows a chain of references to its final value. Returns `HIDDEN` if the chain is broken or circular. */
  follow(node: Node): Node;
  follow(node: Node | undefined): Node | undefined;
  follow(node: Node | undefined): Node | undefined {
    if (node === undefined || refOf(node) === undefined) return node;
    let end = this.ends.get(node.value);
    if (end) return end;
    // Nearly every chain has a single step, and needs no loop detection.
    const first = this.target(node);
    if (isNode(first) && refOf(first) === undefined) {
      // Without `$id`s, taking the step again is cheaper than storing its result for every `$ref`.
      if (this.resolvesIds) this.ends.set(node.value, first);
      return first;
    }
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

  /** Returns a member with its references followed. Any member of `HIDDEN` is `HIDDEN`. */
  get(node: Node | undefined, key: Key): Node | undefined {
    return node === HIDDEN ? HIDDEN : this.follow(child(node, key));
  }

  list(node: Node | undefined, key: Key): Node[] {
    const list = this.get(node, key);
    return list === HIDDEN ? [HIDDEN] : elements(list).map((element) => this.follow(element));
  }

  /** The node and each one that its references lead to. The last is `HIDDEN` if the chain is broken. */
  layers(node: Node): Node[] {
    const end = this.follow(node);
    if (end === HIDDEN) return [node, HIDDEN];
    // The model keeps these arrays, and one that grows by `push` reserves room for 17 elements.
    if (refOf(node) === undefined) return [node];
    if (this.target(node) === end) return [node, end];
    const layers = [node];
    for (let at = node; refOf(at) !== undefined; ) {
      at = this.target(at) as Node;
      if (layers.push(at) > LIMITS.composition) {
        throw new LimitError(node.source.uri, `its references chain past the limit of ${LIMITS.composition} steps`);
      }
    }
    return layers;
  }

  /**
   * Maps each key to the node in the reference chain that defines it. A key next to a `$ref` overrides the same key in
   * the target.
   */
  owners(node: Node): Map<string, Node> {
    const owners = new Map<string, Node>();
    for (const layer of this.layers(node)) {
      for (const key of keysOf(layer)) if (key !== '$ref' && !owners.has(key)) owners.set(key, layer);
    }
    return owners;
  }

  private schemaNamed(from: Source, name: string): Node | undefined {
    if (name.includes('#')) return undefined;
    const [entry = from] = this.files;
    for (const root of [rootOf(from), rootOf(entry)]) {
      for (const schemas of [this.get(this.get(root, 'components'), 'schemas'), this.get(root, 'definitions')]) {
        const schema = child(schemas, name);
        if (schema) return schema;
      }
    }
    return undefined;
  }

  private locateExternal(example: Node): Node | Broken | 'remote' | undefined {
    const written = child(example, 'externalValue');
    if (typeof written?.value !== 'string') return undefined;
    const { source } = written;
    const [path, fragment] = split(written.value);
    if (isRemote(source.uri) || path.startsWith('//') || hasScheme(resolveUri('', path))) return 'remote';
    if (path === '' && fragment === '') return { problem: 'names no file. Point it at the example.' };
    const { locator } = this;
    let file: Source | Broken = source;
    if (path !== '')
      file = this.resolvesIds ? locator.fileNear(locator.resources.ofFile(source), path) : locator.file(source, path);
    return 'uri' in file ? this.inside(file, fragment) : file;
  }

  private locate(from: Source, scope: Resource | undefined, ref: string): Node | Broken {
    const [path, fragment] = split(ref);
    const { locator } = this;
    let target: Node | Broken;
    if (path === '') target = this.nearby(from, scope, fragment);
    else {
      const found = this.resolvesIds
        ? locator.resource(scope ?? locator.resources.ofFile(from), path)
        : locator.file(from, path);
      target = 'uri' in found ? this.inside(found, fragment) : found;
    }
    if (!isNode(target)) return target;
    const isEmptyFile = target.value === null && !target.parent;
    if (isEmptyFile || typeof target.value === 'string' || typeof target.value === 'number') {
      return { problem: 'names no mapping or list. Point it at an OpenAPI object.' };
    }
    return target;
  }

  /**
   * Resolves a reference that starts with `#`. A pointer under an `$id` should be relative to that schema, but
   * generators write `#/components/…` there too, so we also try the enclosing schemas and the file.
   */
  private nearby(from: Source, scope: Resource | undefined, fragment: string): Node | Broken {
    if (!scope) return this.inside(from, fragment);
    if (!isPointer(fragment)) return this.inside(scope, fragment);
    let missed: Broken | undefined;
    for (let at = scope; at.outer; at = at.outer) {
      if (!step(at.root, segmentsOf(fragment)[0] as string)) continue;
      const target = this.inside(at, fragment);
      if (isNode(target)) return target;
      missed ??= target;
    }
    const target = this.inside(from, fragment);
    return isNode(target) ? target : (missed ?? target);
  }

  private inside(container: Source | Resource, fragment: string): Node | Broken {
    let at = 'root' in container ? container.root : rootOf(container);
    if (fragment === '' || fragment === '/') return at;
    if (!isPointer(fragment)) {
      if (!this.resolvesIds || fragment.includes('/'))
        return { problem: 'is not a JSON pointer. Start the part after "#" with "/".' };
      const { anchors } = 'root' in container ? container : this.locator.resources.ofFile(container);
      return anchors.get(decodePercent(fragment)) ?? NO_SUCH_ANCHOR;
    }
    for (const segment of segmentsOf(fragment)) {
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

/** The parts of a reference before and after `#`. */
function split(ref: string): [string, string] {
  const hash = ref.indexOf('#');
  return hash < 0 ? [ref, ''] : [ref.slice(0, hash), ref.slice(hash + 1)];
}

function isPointer(fragment: string): boolean {
  return fragment.startsWith('/') || fragment.startsWith('%2F');
}

function segmentsOf(pointer: string): string[] {
  return pointer.replace(/^%2F/, '/').slice(1).split('/');
}

function unescapeKey(segment: string): string {
  return segment.includes('~') ? segment.replaceAll('~1', '/').replaceAll('~0', '~') : segment;
}

/**
 * Follows one segment of a JSON pointer. It tries the percent-decoded key first, then the key as written, in case it
 * really contains `%41`.
 */
function step(node: Node, segment: string): Node | undefined {
  if (isMapping(node.value))
    return child(node, unescapeKey(decodePercent(segment))) ?? child(node, unescapeKey(segment));
  return /^\d+$/.test(segment) ? child(node, Number(segment)) : undefined;
}
