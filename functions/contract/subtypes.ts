import { child, elements, isMapping, keysOf, member, type Node, rootOf, type Source } from '../document/node.ts';
import { type References, refOf } from '../document/references.ts';
import { remember } from '../remember.ts';

/** Finds the subtypes of a base schema that has a `discriminator`. */
export class Subtypes {
  private readonly bySource = new Map<Source, Map<unknown, Node[]>>();

  constructor(
    private readonly root: Node,
    private readonly references: References,
  ) {}

  /** Returns the schemas in the discriminator's `mapping` or, without one, all named schemas that extend the base. */
  of(base: Node): Node[] {
    const mapped = this.references.mapped(child(base, 'discriminator') as Node);
    if (mapped.length > 0) return mapped;
    const found = new Map([[base.value, base]]);
    for (const { value, source } of found.values()) {
      for (const index of [...new Set([this.root.source, source])].map((file) => this.extensionsIn(file))) {
        for (const schema of [...(index.get(value) ?? []), ...(index.get(contentOf(value)) ?? [])])
          found.set(schema.value, schema);
      }
    }
    return [...found.values()].slice(1);
  }

  /**
   * Maps each schema to those that include it in their `allOf`. A dereferenced contract has a copy of the base there
   * instead of a `$ref`, so we match it by content.
   */
  private extensionsIn(source: Source): Map<unknown, Node[]> {
    return remember(this.bySource, source, () => {
      const { references } = this;
      const index = new Map<unknown, Node[]>();
      const top = rootOf(source);
      const maps = [
        references.get(references.get(top, 'components'), 'schemas'),
        child(top, 'definitions'),
        child(top, '$defs'),
        top,
      ];
      for (const schema of maps.flatMap((map) => keysOf(map).flatMap((name) => references.get(map, name) ?? []))) {
        for (const parent of elements(child(schema, 'allOf'))) {
          const key = refOf(parent) === undefined ? contentOf(parent.value) : references.follow(parent).value;
          if (key !== undefined) remember(index, key, () => []).push(schema);
        }
      }
      return index;
    });
  }
}

function contentOf(schema: unknown): string | undefined {
  if (member(schema, 'discriminator') === undefined) return undefined;
  return JSON.stringify(schema, (_key, value) =>
    isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}

/**
 * Builds a schema that limits the discriminator property to one subtype's `mapping` keys. For `mapping: {NOT_FOUND: …}`
 * on `reason`, that is `{properties: {reason: {enum: [NOT_FOUND]}}}`. The schema is in no file, so its enum values
 * point to the keys, and findings are reported there.
 */
export function keysAsSchema(discriminator: Node, keys: readonly string[]): Node {
  const mapping = child(discriminator, 'mapping') as Node;
  const locations = keys.map((key, index): [number, Node] => [
    index,
    { source: mapping.source, parent: mapping, key, value: key },
  ]);
  const values = [...keys];
  const data = { properties: { [String(member(discriminator.value, 'propertyName'))]: { enum: values } } };
  return rootOf({ uri: mapping.source.uri, data, borrowed: new Map([[values, new Map(locations)]]) });
}
