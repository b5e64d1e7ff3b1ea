import { readExample } from '../../../functions/contract/examples.ts';
import type { Contract, Example } from '../../../functions/contract/model.ts';
import type { Shape } from '../../../functions/contract/shape.ts';
import { isMapping, member, type Node } from '../../../functions/document/node.ts';
import { errorPath, nodesAt } from '../../../functions/error-paths.ts';
import { remember } from '../../../functions/remember.ts';

/**
 * Returns a function that tells whether an existing example of a schema lacks a property. Making that property required
 * would make the example invalid.
 */
export function missingPropertyCheck(contract: Contract): (schema: Node, name: string) => boolean {
  let exampleValues: Map<unknown, Node[][]> | undefined;
  return (schema, name) => {
    exampleValues ??= exampleValuesBySchema(contract);
    const lacks = ({ value }: Node) => isMapping(value) && member(value, name) === undefined;
    return exampleValues.get(schema.value)?.some((values) => values.some(lacks)) ?? false;
  };
}

/** Maps each schema of an error body, or of an error inside one, to its example values. */
function exampleValuesBySchema({ errorResponses, preset }: Contract): Map<unknown, Node[][]> {
  const exampleValues = new Map<unknown, Node[][]>();
  const own = (shape: Shape | undefined) => shape?.allParts.flatMap(({ examples }) => examples.map(readExample)) ?? [];
  const steps = errorPath(preset.body);
  const record = (shape: Shape, values: Node[]) => {
    for (const { node } of shape.allParts) remember(exampleValues, node.value, () => []).push(values);
  };
  for (const { schema, examples } of errorResponses.flatMap(({ bodies }) => bodies)) {
    if (!schema) continue;
    const shapes = [...schema.containers, schema.item];
    // A schema's values are in its own examples, and inside the examples of each schema that contains it.
    const shown = shapes.map((shape, depth) => [...(depth === 0 ? examples : []), ...own(shape)]);
    for (const [depth, shape] of shapes.entries()) {
      const inside = (list: Example[], from: number) =>
        list.flatMap(({ data }) => nodesAt(data, steps.slice(from, depth)));
      record(shape, shown.slice(0, depth + 1).flatMap(inside));
    }
  }
  return exampleValues;
}
