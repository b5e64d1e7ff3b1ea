import { remember } from '../remember.ts';
import { errorExamples } from './error-examples.ts';
import { ANY_METHOD_KEY } from './fields.ts';
import { child, isMapping, type Key, type Mapping, type Node } from './node.ts';
import { isNode, type References } from './references.ts';
import type { Version } from './version.ts';

/**
 * Describes where OpenAPI allows references. For each kind of object, it maps the keys to descend into to the kind of
 * their value. `*` means any other key or element. A `$ref` anywhere else, as in an example's value, is just data.
 */
type Structure = Record<string, Record<string, string>>;

const each = (kind: string, keys: string) => Object.fromEntries(keys.split(' ').map((key) => [key, kind]));

const PARAMETER = { schema: 'schema', items: 'schema', content: 'content', examples: 'examples' };
const ENCODINGS = { encoding: 'encodings', prefixEncoding: 'encodings', itemEncoding: 'encoding' };
const COMPONENTS = { parameters: 'parameters', responses: 'namedResponses' };

const OPENAPI: Structure = {
  root: {
    ...COMPONENTS,
    ...{ paths: 'paths', webhooks: 'pathItems', components: 'components', definitions: 'schemas', info: 'leaf' },
    ...each('leaves', 'tags servers security securityDefinitions'),
    'x-ms-paths': 'paths',
    'x-known-errors': 'registry',
  },
  components: {
    ...COMPONENTS,
    ...{ schemas: 'schemas', headers: 'parameters', requestBodies: 'requestBodies', callbacks: 'callbacks' },
    ...{ pathItems: 'pathItems', mediaTypes: 'content', examples: 'examples' },
    ...each('leaves', 'links securitySchemes'),
  },
  paths: { '*': 'pathItem' },
  pathItems: { '*': 'pathItem' },
  pathItem: {
    ...each('operation', `get put post delete options head patch trace query ${ANY_METHOD_KEY}`),
    ...{ additionalOperations: 'operations', parameters: 'parameters' },
  },
  operations: { '*': 'operation' },
  operation: {
    parameters: 'parameters',
    requestBody: 'requestBody',
    responses: 'responses',
    callbacks: 'callbacks',
    security: 'leaves',
  },
  callbacks: { '*': 'paths' },
  parameters: { '*': 'parameter' },
  parameter: PARAMETER,
  requestBodies: { '*': 'requestBody' },
  requestBody: { content: 'content' },
  responses: { '*': 'response' },
  namedResponses: { '*': 'response' },
  response: { headers: 'parameters', content: 'content', links: 'leaves', schema: 'schema' },
  content: { '*': 'media' },
  media: { schema: 'schema', itemSchema: 'schema', examples: 'examples', ...ENCODINGS },
  encodings: { '*': 'encoding' },
  encoding: { headers: 'parameters', ...ENCODINGS },
  schemas: { '*': 'schema' },
  schema: {
    ...each('schemas', 'properties patternProperties dependentSchemas $defs definitions allOf anyOf oneOf prefixItems'),
    ...each('schema', 'items additionalItems additionalProperties unevaluatedItems unevaluatedProperties'),
    ...each('schema', 'not if then else contains propertyNames contentSchema'),
    ...each('leaf', 'enum required'),
    discriminator: 'discriminator',
  },
  discriminator: {},
  examples: { '*': 'example' },
  example: {},
  registry: { '*': 'registry' },
  leaves: { '*': 'leaf' },
  leaf: {},
};

/** In these maps an `x-` key is an extension; in the others it is a name. */
const EXTENSIBLE = new Set(['paths', 'responses']);

interface Kind {
  readonly name: string;
  readonly members: Map<string, Kind>;
  others?: Kind | undefined;
  /** The values already walked as this kind. Only those that can be reached twice are recorded. */
  readonly seen: Set<unknown>;
}

export interface BrokenReference {
  readonly holder: Node;
  readonly key: '$ref' | '$dynamicRef' | 'externalValue';
  readonly problem: string;
}

/** Follows every reference in a contract, which loads each file that it needs, and returns the broken references. */
export function crawl(root: Node, version: Version, references: References): BrokenReference[] {
  const kinds = new Map<string, Kind>();
  const kindOf = (name: string) => remember(kinds, name, (): Kind => ({ name, members: new Map(), seen: new Set() }));
  for (const [name, members] of Object.entries(OPENAPI)) {
    for (const [key, kind] of Object.entries(members)) kindOf(name).members.set(key, kindOf(kind));
    kindOf(name).others = kindOf(name).members.get('*');
  }

  const schema = kindOf('schema');
  const discriminator = kindOf('discriminator');
  const example = kindOf('example');

  const broken: BrokenReference[] = [];
  const reported = new Map<string, Set<unknown>>();
  const queue: [Node, Kind][] = [[root, kindOf('root')]];
  let hasExternalValues = false;

  const report = (holder: Node, key: BrokenReference['key'], problem: string | undefined): void => {
    if (!problem) return;
    const holders = remember(reported, key, () => new Set());
    if (!holders.has(holder.value)) broken.push({ holder, key, problem });
    holders.add(holder.value);
  };

  const enqueue = (target: Node, kind: Kind): void => {
    if (kind.seen.has(target.value) || !(isMapping(target.value) || Array.isArray(target.value))) return;
    kind.seen.add(target.value);
    queue.push([target, kind]);
  };

  const walkDynamic = (node: Node, { $dynamicRef, $dynamicAnchor }: Mapping): void => {
    if (typeof $dynamicAnchor === 'string') references.hasDynamicScope = true;
    if (typeof $dynamicRef !== 'string') return;
    references.hasDynamicScope = true;
    const target = references.resolve(node, $dynamicRef);
    if (isNode(target)) enqueue(target, schema);
    else report(node, '$dynamicRef', target.problem);
  };

  const enter = (parent: Node, key: Key, value: unknown, kind: Kind | undefined): void => {
    if (!kind || typeof value !== 'object' || value === null) return;
    if (!parent.source.borrowed) walk({ source: parent.source, parent, key, value }, kind);
    else if (!kind.seen.has(value)) {
      kind.seen.add(value);
      walk(child(parent, key) as Node, kind);
    }
  };

  const walk = (node: Node, kind: Kind): void => {
    if (Array.isArray(node.value)) {
      // Drafts before 2020-12 allow a list of schemas under `items`.
      const element = kind.name === 'schema' ? kind : kind.others;
      for (let index = 0; index < node.value.length; index++) enter(node, index, node.value[index], element);
      return;
    }
    const mapping = node.value as Mapping;
    if (typeof mapping.$ref === 'string') {
      report(node, '$ref', references.problem(node));
      const target = references.target(node);
      if (isNode(target)) enqueue(target, kind);
      if (kind === schema && version < 3.1) return;
    }
    if (kind === schema && version >= 3.1) walkDynamic(node, mapping);
    else if (kind === discriminator) for (const target of references.mapped(node)) enqueue(target, schema);
    else if (kind === example && mapping.externalValue !== undefined) hasExternalValues = true;
    const skipsExtensions = EXTENSIBLE.has(kind.name);
    for (const key in mapping) {
      if (!skipsExtensions || !key.startsWith('x-'))
        enter(node, key, mapping[key], kind.others ?? kind.members.get(key));
    }
  };

  // A `$dynamicRef` can resolve to a `$dynamicAnchor` in any schema resource that we visit, so those anchors are walked
  // even if no reference names them.
  const entered = new Set<unknown>();
  let searched = 0;
  for (const [node, kind] of queue) {
    walk(node, kind);
    for (; references.hasDynamicScope && searched < queue.length; searched++) {
      const anchors = references.dynamicAnchors((queue[searched] as [Node, Kind])[0]);
      if (!entered.has(anchors)) for (const anchor of anchors.values()) enqueue(anchor, schema);
      entered.add(anchors);
    }
  }
  if (hasExternalValues) {
    for (const holder of errorExamples(root, references))
      report(holder, 'externalValue', references.externalProblem(holder));
  }
  return broken;
}
