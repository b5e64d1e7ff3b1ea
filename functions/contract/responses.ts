import { jsonTypesAmong } from '../document/media-type.ts';
import { addressOf, child, keysOf, member, type Node, slot, textOf } from '../document/node.ts';
import { HIDDEN, type References } from '../document/references.ts';
import type { Version } from '../document/version.ts';
import { remember } from '../remember.ts';
import { isSuccess } from '../status.ts';
import { readExample, readOtherExample } from './examples.ts';
import type { Body, ErrorSchema, Example, Operation, Response, ResponseUsage } from './model.ts';
import { hasSuccess } from './operations.ts';
import type { Shape } from './shape.ts';

interface ResponseContext {
  readonly root: Node;
  readonly version: Version;
  readonly references: References;
  /** The preset's media type. Where a response has it, other JSON types are older formats, and not error bodies. */
  readonly mediaType?: string | undefined;
  readonly readSchema: (node: Node) => ErrorSchema;
}

/** The keys under which an Example Object can hold its value, the preferred one first. */
const VALUE_KEYS = ['dataValue', 'value', 'serializedValue'];

const NO_HEADERS: ReadonlyMap<string, string> = new Map();

/** Reads each Response Object once, and links it to the operations and statuses that use it. */
export function readResponses(operations: readonly Operation[], context: ResponseContext): Response[] {
  // In Swagger 2 the operation's `produces` says whether the body is JSON, so a shared response may be read both ways.
  const asJson = new Map<unknown, Response>();
  const asOther = new Map<unknown, Response>();
  for (const operation of operations) {
    const producesJson = context.version !== 2 || swaggerProducesJson(operation, context);
    for (const usage of operation.responses) {
      const node = usage.layers.at(-1) as Node;
      if (node === HIDDEN) continue;
      const identity = typeof node.value === 'object' && node.value !== null ? node.value : node;
      const response = remember(producesJson ? asJson : asOther, identity, () => readResponse(node, context));
      usage.response = response;
      response.usages.push(usage);
      if (!hasErrorBody(usage) || response.errorUsages.push(usage) > 1) continue;
      if (producesJson)
        response.bodies = context.version === 2 ? swaggerBodies(response, context) : mediaBodies(response, context);
      readOtherContent(response, context);
    }
  }
  return [...asJson.values(), ...asOther.values()];
}

/** `default` only counts as an error if the operation also documents a success. A response to HEAD has no body. */
function hasErrorBody({ operation, status }: ResponseUsage): boolean {
  return operation.method !== 'HEAD' && (status === 'default' ? hasSuccess(operation) : !isSuccess(status));
}

export function swaggerProducesJson(operation: Operation, { root }: Pick<ResponseContext, 'root'>): boolean {
  const produces = swaggerProduces(operation, root);
  return produces.length === 0 || jsonTypesAmong(produces).length > 0;
}

export function swaggerProduces(operation: Operation, root: Node): string[] {
  const produces = member(operation.node.value, 'produces') ?? member(root.value, 'produces');
  return Array.isArray(produces) ? produces.map(textOf) : [];
}

function readResponse(node: Node, { version, references }: ResponseContext): Response {
  const headers = references.get(node, 'headers');
  const key = version === 2 ? 'schema' : 'content';
  const content = references.get(node, key);
  const declaresBody = version === 2 ? content !== undefined && content.value !== null : keysOf(content).length > 0;
  return {
    node,
    usages: [],
    errorUsages: [],
    headers: headers === HIDDEN ? undefined : byLowerCase(keysOf(headers)),
    content: declaresBody ? slot(node, key) : undefined,
    bodies: [],
    otherExamples: [],
    otherSchemas: [],
    declarations: new Map(),
    unread: new Set(),
    hasHiddenBody: version !== 2 && content === HIDDEN,
    hasHiddenDeclaration: false,
  };
}

function byLowerCase(names: readonly string[]): ReadonlyMap<string, string> {
  return names.length === 0 ? NO_HEADERS : new Map(names.map((name) => [name.toLowerCase(), name]));
}

function schemaOf(holder: Node | undefined, { readSchema }: ResponseContext): ErrorSchema | undefined {
  const schema = child(holder, 'schema');
  return schema && schema.value !== null ? readSchema(schema) : undefined;
}

function swaggerBodies({ node }: Response, context: ResponseContext): Body[] {
  const examples = child(node, 'examples');
  const values = jsonTypesAmong(keysOf(examples), context.mediaType).flatMap((type) => child(examples, type) ?? []);
  return [{ mediaType: 'application/json', node, schema: schemaOf(node, context), examples: values.map(readExample) }];
}

function mediaBodies(response: Response, context: ResponseContext): Body[] {
  const content = context.references.get(response.node, 'content');
  const bodies: Body[] = [];
  for (const mediaType of jsonTypesAmong(keysOf(content), context.mediaType)) {
    const node = context.references.get(content, mediaType);
    if (!node || node === HIDDEN) response.hasHiddenBody = true;
    else
      bodies.push({
        mediaType,
        node,
        schema: schemaOf(node, context),
        examples: mediaExamples(node, response, context),
      });
  }
  return bodies;
}

/** Reads an error's examples and schemas outside its JSON bodies. They need no envelope, but are checked for leaks. */
function readOtherContent(response: Response, context: ResponseContext): void {
  const { version, references } = context;
  const members = (map: Node | undefined) => keysOf(map).flatMap((key) => references.get(map, key) ?? []);
  const holders = version === 2 ? [response.node] : members(references.get(response.node, 'content'));
  const examples: Example[] = [];
  const schemas: Shape[] = [];
  for (const holder of holders) {
    const body = response.bodies.find(({ node }) => node.value === holder.value);
    if (!body) {
      const written = ['schema', 'itemSchema'].flatMap((key) => child(holder, key) ?? []);
      schemas.push(...written.filter(({ value }) => value !== null).map((node) => context.readSchema(node).root));
    }
    const named = references.get(holder, 'examples');
    const values =
      version === 2
        ? keysOf(named).map((mediaType) => child(named, mediaType))
        : members(named).flatMap((example) => VALUE_KEYS.map((key) => child(example, key)));
    if (!body && version !== 2) values.push(child(holder, 'example'));
    if (values.length === 0) continue;
    const known = new Set(body?.examples.map(({ node }) => addressOf(node)));
    for (const value of values) if (value && !known.has(addressOf(value))) examples.push(readOtherExample(value));
  }
  response.otherExamples = examples;
  response.otherSchemas = schemas;
}

function mediaExamples(media: Node, response: Response, { version, references }: ResponseContext): Example[] {
  const named = references.get(media, 'examples');
  const holders = keysOf(named).map((name) => references.get(named, name));
  const keys = version >= 3.2 ? VALUE_KEYS : ['value'];
  const values = holders.map((holder) => {
    if (!holder || holder === HIDDEN) return holder;
    const value = keys.map((key) => child(holder, key)).find(Boolean) ?? references.external(holder);
    if (value === 'remote') response.unread.add('a remote externalValue');
    return value === 'remote' ? undefined : value;
  });
  if (named === HIDDEN || values.includes(HIDDEN)) response.hasHiddenDeclaration = true;
  return [child(media, 'example'), ...values].flatMap((value) => (value && value !== HIDDEN ? readExample(value) : []));
}
