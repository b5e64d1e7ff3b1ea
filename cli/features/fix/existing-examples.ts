import { errorsIn, type Level, readExample } from '../../../functions/contract/examples.ts';
import type { Contract, Example } from '../../../functions/contract/model.ts';
import type { Shape } from '../../../functions/contract/shape.ts';
import { isMapping, member, type Node } from '../../../functions/document/node.ts';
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
  const errors = (examples: readonly Example[], level: Level) =>
    examples.flatMap((example) => errorsIn(example, level, preset.body));
  const record = (shape: Shape, values: Node[]) => {
    for (const { node } of shape.allParts) remember(exampleValues, node.value, () => []).push(values);
  };
  for (const { schema, examples } of errorResponses.flatMap(({ bodies }) => bodies)) {
    if (!schema) continue;
    const whole = [...examples, ...own(schema.root)];
    record(
      schema.root,
      whole.map(({ data }) => data),
    );
    record(schema.item, [
      ...errors(whole, 'root'),
      ...errors(own(schema.list), 'list'),
      ...errors(own(schema.item), 'item'),
    ]);
  }
  return exampleValues;
}
