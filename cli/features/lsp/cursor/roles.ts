// Works out the cursor's role by walking the OpenAPI structure down from the contract's root. A key's name is not
// enough: `code` may be an error's code, or a country code in a request body.

import { valueFields } from '../../../../functions/contract/examples.ts';
import { isOperationKey, methodOf, PATH_MAPS } from '../../../../functions/document/fields.ts';
import { jsonTypesAmong } from '../../../../functions/document/media-type.ts';
import { child, elements, keysOf, member, type Node } from '../../../../functions/document/node.ts';
import type { References } from '../../../../functions/document/references.ts';
import { EACH, errorPath, fieldPath, nodesAt, type PathStep } from '../../../../functions/error-paths.ts';
import type { BodyStandard } from '../../../../functions/preset.ts';
import { remember } from '../../../../functions/remember.ts';
import { isStatusKey } from '../../../../functions/status.ts';
import { CURSOR_VALUE } from './partial-parser.ts';
import type { RegistryRole } from './registry-roles.ts';

/** The cursor is at a key of `responses`. */
export interface StatusRole {
  readonly kind: 'status';
  /** The HTTP method in upper case. It is undefined under `additionalOperations`, where any status is allowed. */
  readonly method: string | undefined;
  /** The statuses that the map already has. */
  readonly taken: readonly string[];
}

/** The cursor is at a value of one of an error's fields. */
export interface FieldRole {
  readonly kind: 'field';
  readonly field: string;
  /** The response's status, or `default` if that is unknown. */
  readonly status: string;
  /** The error object around the cursor, if the cursor is in an example. */
  readonly example?: Node;
  /** The error schemas around the cursor, innermost first. */
  readonly schemas: readonly Node[];
  /** The values that the enum or list around the cursor already has. */
  readonly taken: readonly unknown[];
}

export type Role = StatusRole | FieldRole | RegistryRole;

const COMPOSITIONS = ['allOf', 'oneOf', 'anyOf'];

/** Collects the cursor's roles. Each method visits the OpenAPI object that it is named after. */
export class RoleFinder {
  readonly roles: Role[] = [];
  private readonly seen = new Map<unknown, Set<string>>();
  private readonly fields: readonly string[];
  /** The path from a body to its errors. A `depth` counts how many of these steps lie above a value. */
  private readonly steps: readonly PathStep[];

  constructor(
    private readonly references: References,
    private readonly body: BodyStandard,
  ) {
    this.fields = [...new Set([...valueFields(body), body.detail ?? [], body.docs ?? []].flat())];
    this.steps = errorPath(body);
  }

  paths(root: Node): void {
    const items = PATH_MAPS.flatMap((key) => this.members(child(root, key)));
    for (const item of items) if (!String(item.key).startsWith('x-')) this.pathItem(item);
  }

  /**
   * Searches the components, for when no operation leads to the cursor. A schema, example or media type whose name is
   * in `used` is skipped, because something other than an error response refers to it.
   */
  components(root: Node, used: ReadonlySet<string>, isError: (schema: Node) => boolean): void {
    const components = this.references.get(root, 'components');
    const unused = (...maps: (Node | undefined)[]) =>
      maps.flatMap((map) => keysOf(map).flatMap((name) => (!used.has(name) && child(map, name)) || []));
    for (const item of this.members(child(components, 'pathItems'))) this.pathItem(item);
    for (const map of [child(components, 'responses'), child(root, 'responses')])
      for (const response of this.members(map)) this.response(response, 'default');
    for (const media of unused(child(components, 'mediaTypes'))) this.media(media, 'default');
    for (const example of unused(child(components, 'examples'))) this.exampleObject(example, 'default');
    for (const schema of unused(child(components, 'schemas'), child(root, 'definitions'))) {
      if (this.steps.length > 0) this.schema(schema, 0, 'default', []);
      if (isError(schema)) this.schema(schema, this.steps.length, 'default', []);
    }
  }

  private pathItem(item: Node): void {
    for (const node of this.members(item)) {
      const key = String(node.key);
      if (isOperationKey(key) || key === 'query') this.operation(node, methodOf(key));
      else if (key === 'additionalOperations') for (const other of this.members(node)) this.operation(other, undefined);
    }
  }

  private operation(operation: Node, method: string | undefined): void {
    const responses = child(this.references.follow(operation), 'responses');
    const usages = this.members(responses);
    const taken = usages.map(({ key }) => String(key));
    if (responses?.value === CURSOR_VALUE || taken.includes(CURSOR_VALUE))
      this.roles.push({ kind: 'status', method, taken });
    for (const usage of usages) if (isStatusKey(String(usage.key))) this.response(usage, String(usage.key));
  }

  private response(written: Node, status: string): void {
    const response = this.references.follow(written);
    if (!this.isNew(response, `response ${status}`)) return;
    for (const media of this.jsonMembers(response, 'content')) this.media(media, status);
    // Swagger 2 has these on the response itself.
    this.schema(child(response, 'schema'), 0, status, []);
    for (const example of this.jsonMembers(response, 'examples')) this.example(example, 0, status);
  }

  private media(written: Node, status: string): void {
    const media = this.references.follow(written);
    this.schema(child(media, 'schema'), 0, status, []);
    this.example(child(media, 'example'), 0, status);
    for (const example of this.members(child(media, 'examples'))) this.exampleObject(example, status);
  }

  private exampleObject(written: Node, status: string): void {
    const holder = this.references.follow(written);
    const external = this.references.external(holder);
    for (const value of [child(holder, 'value'), child(holder, 'dataValue'), external])
      if (value !== 'remote') this.example(value, 0, status);
  }

  private example(node: Node | undefined, depth: number, status: string): void {
    for (const error of node ? nodesAt(node, this.steps.slice(depth)) : []) {
      const field = this.fields.find((name) =>
        nodesAt(error, fieldPath(this.body, name)).some(({ value }) => value === CURSOR_VALUE),
      );
      if (field) this.roles.push({ kind: 'field', field, status, example: error, schemas: [], taken: [] });
    }
  }

  private schema(node: Node | undefined, depth: number, status: string, outer: readonly Node[]): void {
    if (!node || !this.isNew(node, `${depth} ${status}`)) return;
    const { references } = this;
    const schemas = [node, ...outer];
    const discriminator = child(node, 'discriminator');
    for (const value of this.valuesOf(node).flat()) this.example(value, depth, status);
    for (const part of this.partsOf(node)) this.schema(part, depth, status, schemas);
    for (const named of [references.layers(node)[1], ...(discriminator ? references.mapped(discriminator) : [])])
      this.schema(named, depth, status, []);

    const step = this.steps[depth];
    if (step !== undefined) {
      for (const inner of this.schemasAt(node, step)) this.schema(inner, depth + 1, status, []);
      return;
    }
    for (const field of this.fields) {
      const [first, ...rest] = fieldPath(this.body, field);
      const leaves = rest.reduce(
        (nodes, next) => nodes.flatMap((one) => this.withParts(one)).flatMap((one) => this.schemasAt(one, next)),
        this.schemasAt(node, first as string),
      );
      const taken = leaves.map((leaf) => this.valuesAroundCursor(leaf)).find(Boolean);
      if (taken) this.roles.push({ kind: 'field', field, status, schemas, taken });
    }
  }

  /** Returns the schemas that one Schema Object gives to a property, or to the elements of an array. */
  private schemasAt(node: Node, step: PathStep): Node[] {
    if (step !== EACH) return [child(this.references.get(node, 'properties'), step) ?? []].flat();
    return [child(node, 'items') ?? [], elements(child(node, 'items')), elements(child(node, 'prefixItems'))].flat();
  }

  /** Returns a schema and all those that it refers to or is composed of. */
  private withParts(schema: Node): Node[] {
    const found = new Map([[schema.value, schema]]);
    for (const node of found.values())
      for (const part of [...this.partsOf(node), ...this.references.layers(node)]) found.set(part.value, part);
    return [...found.values()];
  }

  /**
   * If the cursor is in an `enum`, `const`, `default` or example of a field's schema, returns the values listed there.
   */
  private valuesAroundCursor(field: Node): unknown[] | undefined {
    return this.withParts(field)
      .flatMap((node) => this.valuesOf(node))
      .map((list) => list.map(({ value }) => member(value, 'value') ?? value))
      .find((values) => values.includes(CURSOR_VALUE));
  }

  private valuesOf(schema: Node): Node[][] {
    return [
      ...['const', 'default', 'example'].map((key) => [child(schema, key) ?? []].flat()),
      ...['enum', 'x-extensible-enum', 'examples'].map((key) => elements(this.references.get(schema, key))),
    ];
  }

  private partsOf(schema: Node): Node[] {
    return [
      ...COMPOSITIONS.flatMap((key) => elements(child(schema, key))),
      ...['if', 'then', 'else'].flatMap((key) => child(schema, key) ?? []),
    ];
  }

  private members(map: Node | undefined): Node[] {
    return map ? [...this.references.owners(map)].flatMap(([key, owner]) => child(owner, key) ?? []) : [];
  }

  private jsonMembers(holder: Node, key: string): Node[] {
    const map = this.references.get(holder, key);
    return jsonTypesAmong(keysOf(map)).flatMap((type) => child(map, type) ?? []);
  }

  private isNew({ value }: Node, as: string): boolean {
    const seen = remember(this.seen, value, () => new Set<string>());
    return seen.size < seen.add(as).size;
  }
}
