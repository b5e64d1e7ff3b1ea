import { child, elements, isMapping, member, type Node } from '../document/node.ts';
import { HIDDEN, type References } from '../document/references.ts';
import { type Keywords, Shape } from './shape.ts';

export interface SchemaReader {
  readonly references: References;
  of(schema: Node): Shape;
}

/**
 * One Schema Object on its own, ignoring its `$ref`, `allOf`, `oneOf` and `anyOf`. A `Shape` combines several of these.
 */
export class SchemaPart implements Keywords {
  readonly values: Node[] | undefined;
  readonly hasHiddenValues: boolean;
  private tuple: Shape | undefined;

  constructor(
    readonly node: Node,
    private readonly reader: SchemaReader,
  ) {
    const constant = child(node, 'const');
    const listed = reader.references.get(node, 'enum');
    this.hasHiddenValues = listed === HIDDEN;
    this.values = constant ? [constant] : Array.isArray(listed?.value) ? elements(listed) : undefined;
  }

  get openValues(): Node[] {
    // Zalando's guidelines, which define the keyword, also allow `{value, description}`.
    return elements(this.reader.references.get(this.node, 'x-extensible-enum')).map((node) =>
      isMapping(node.value) ? (child(node, 'value') ?? node) : node,
    );
  }

  get examples(): Node[] {
    const fallback = child(this.node, 'default');
    return [
      child(this.node, 'example'),
      ...elements(child(this.node, 'examples')),
      fallback?.value === '' ? undefined : fallback,
    ].filter((node) => node !== undefined);
  }

  get properties(): Node | undefined {
    return this.reader.references.get(this.node, 'properties');
  }

  requires(name: string): boolean {
    const required = this.reader.references.get(this.node, 'required');
    return required === HIDDEN || (Array.isArray(required?.value) && required.value.includes(name));
  }

  property(name: string): Shape | undefined {
    const { properties } = this;
    const schema = properties === HIDDEN ? HIDDEN : child(properties, name);
    return schema && this.reader.of(schema);
  }

  /**
   * Returns the schema of an array's elements. For a tuple, that is a choice between its positions and any further
   * items.
   */
  items(): Shape | undefined {
    const { node, reader } = this;
    // Drafts before 2020-12 write the positions under `items`.
    const isOld = Array.isArray(member(node.value, 'items'));
    const positions = elements(child(node, isOld ? 'items' : 'prefixItems'));
    if (positions.length === 0) return this.below('items');
    const rest = child(node, isOld ? 'additionalItems' : 'items') ?? child(node, 'unevaluatedItems');
    const most = member(node.value, 'maxItems');
    const isClosed = rest?.value === false || (typeof most === 'number' && most <= positions.length);
    const following = isClosed ? [] : [rest ? reader.of(rest) : new Shape([], [])];
    this.tuple ??= new Shape([], [{ branches: [...positions.map((schema) => reader.of(schema)), ...following] }]);
    return this.tuple;
  }

  below(keyword: string): Shape | undefined {
    const schema = child(this.node, keyword);
    return schema && this.reader.of(schema);
  }
}
