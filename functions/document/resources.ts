import { remember } from '../remember.ts';
import { child, isMapping, type Mapping, member, type Node, rootOf, type Source } from './node.ts';
import { decodePercent, hasScheme, resolveUri } from './uri.ts';

/** A JSON Schema resource: a file, or a schema with an `$id`. References inside it are resolved relative to it. */
export interface Resource {
  readonly root: Node;
  readonly outer: Resource | undefined;
  /** Its base URI: its `$id` or `$self`, or else its file's path. */
  readonly uri: string;
  /** The base path for finding files near it. A relative `$id` changes this path, but an absolute URL does not. */
  readonly location: string;
  readonly anchors: Map<string, Node>;
  readonly dynamicAnchors: Map<string, Node>;
}

interface Index {
  readonly file: Resource;
  readonly byValue: Map<unknown, Resource>;
  readonly byUri: Map<string, Resource>;
  readonly byWrittenId: Map<string, Resource>;
}

const words = (text: string) => new Set(text.split(' '));

// Keys whose values are data, so that an `$id` inside them is ignored. We go by key names, because a referenced file
// does not say what kind of object it holds.
const DATA = words('example examples x-example x-examples default const enum value dataValue discriminator links');
const MAPS_OF_NAMES = words(
  'properties patternProperties dependentSchemas $defs definitions schemas responses parameters headers ' +
    'requestBodies content mediaTypes encoding pathItems webhooks callbacks',
);

/** The resources of a contract. A file is indexed only when a reference may need it. */
export class Resources {
  private readonly indexes = new Map<Source, Index>();
  private readonly claims = new Map<string, Resource[]>();
  private readonly claimants = new Set<Source>();
  /** How many resources had each URI when it was first looked up. */
  private readonly asked = new Map<string, number>();

  constructor(private readonly files: ReadonlySet<Source>) {}

  ofFile(source: Source): Resource {
    return this.index(source).file;
  }

  /** Returns the nearest enclosing schema that has an `$id`, not counting the file's root. */
  around(node: Node): Resource | undefined {
    for (let at = node; at.parent; at = at.parent) {
      const resource = typeof member(at.value, '$id') === 'string' && this.index(at.source).byValue.get(at.value);
      if (resource) return resource;
    }
    return undefined;
  }

  /**
   * Finds a resource by URI in the same file. A bundled file may repeat an `$id`, so the resources that enclose the
   * reference are tried first.
   */
  inFile(from: Resource, uri: string): Resource | undefined {
    for (let at: Resource | undefined = from; at; at = at.outer) {
      if (at.uri === uri && at.outer?.uri !== uri) return at;
    }
    return this.index(from.root.source).byUri.get(uri);
  }

  /**
   * Finds a resource by the exact text of its `$id`. Generators copy an `$id` into a `$ref` without regard to base
   * URIs.
   */
  writtenAs(source: Source, id: string): Resource | undefined {
    return this.index(source).byWrittenId.get(id);
  }

  /** The resources with this name in all files met so far. */
  named(uri: string): readonly Resource[] {
    if (this.claimants.size < this.files.size) {
      for (const source of this.files) if (!this.claimants.has(source)) this.claim(source);
    }
    const claims = this.claims.get(uri) ?? [];
    if (!this.asked.has(uri)) this.asked.set(uri, claims.length);
    return claims;
  }

  /** Whether a file that was loaded later declares a URI that had already been looked up. */
  returnedTooEarly(): boolean {
    return [...this.asked].some(([uri, count]) => this.named(uri).length !== count);
  }

  private claim(source: Source): void {
    this.claimants.add(source);
    for (const [uri, resource] of this.index(source).byUri) remember(this.claims, uri, () => []).push(resource);
  }

  private index(source: Source): Index {
    return remember(this.indexes, source, () => indexOf(source));
  }
}

function resourceAt(root: Node, id: string, outer: Resource | undefined): Resource {
  const base = root.source.base ?? root.source.uri;
  const { uri, location } = outer ?? { uri: base, location: base };
  const name = id.split('#', 1)[0] as string;
  return {
    root,
    outer,
    uri: name === '' ? uri : resolveUri(uri, name),
    location: name === '' || hasScheme(name) ? location : resolveUri(location, name),
    anchors: new Map(),
    dynamicAnchors: new Map(),
  };
}

function indexOf(source: Source): Index {
  const root = rootOf(source);
  const self = member(root.value, '$self') ?? member(root.value, '$id');
  const file = resourceAt(root, typeof self === 'string' ? self : '', undefined);
  const index: Index = { file, byValue: new Map(), byUri: new Map(), byWrittenId: new Map() };
  if (typeof self === 'string') index.byUri.set(file.uri, file);
  const seen = new Set<unknown>();

  const identify = (node: Node, outer: Resource): Resource => {
    const { $id, $anchor, $dynamicAnchor } = node.value as Mapping;
    let resource = outer;
    if (typeof $id === 'string' && node.parent) {
      resource = resourceAt(node, $id, outer);
      index.byValue.set(node.value, resource);
      // Before 2019-09 an anchor was written as an `$id`.
      if ($id.startsWith('#')) outer.anchors.set(decodePercent($id.slice(1)), node);
      else if ($id !== '') {
        index.byUri.set(resource.uri, resource);
        index.byWrittenId.set($id.replace(/#$/, ''), resource);
      }
    }
    if (typeof $anchor === 'string') resource.anchors.set($anchor, node);
    if (typeof $dynamicAnchor === 'string') {
      resource.anchors.set($dynamicAnchor, node);
      resource.dynamicAnchors.set($dynamicAnchor, node);
    }
    return resource;
  };

  const visit = (node: Node, outer: Resource, holdsNames: boolean): void => {
    if (source.borrowed) {
      if (seen.has(node.value)) return;
      seen.add(node.value);
    }
    const isList = Array.isArray(node.value);
    const hasKeywords = !isList && !holdsNames;
    const resource = hasKeywords ? identify(node, outer) : outer;
    for (const key in node.value as Mapping) {
      const value = (node.value as Mapping)[key];
      if (typeof value !== 'object' || value === null) continue;
      // A referenced file may be a `responses` map, in which `default` is a response and not a default value.
      if (hasKeywords && DATA.has(key) && (node.parent || key !== 'default' || !isResponse(value))) continue;
      visit(child(node, isList ? Number(key) : key) as Node, resource, hasKeywords && MAPS_OF_NAMES.has(key));
    }
  };

  if (typeof root.value === 'object' && root.value !== null) visit(root, file, false);
  return index;
}

function isResponse(value: unknown): boolean {
  return isMapping(member(value, 'content'));
}
