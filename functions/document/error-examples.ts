import { ANY_METHOD_KEY, PATH_MAPS } from './fields.ts';
import { jsonTypesAmong } from './media-type.ts';
import { child, keysOf, type Node } from './node.ts';
import type { References } from './references.ts';

const METHODS_WITH_A_BODY = /^(?:get|put|post|delete|options|patch|trace|query)$/;

/**
 * Returns the Example Objects of JSON error bodies. Only their `externalValue` is loaded, because other examples may
 * point to files that are not JSON.
 */
export function errorExamples(root: Node, references: References): Node[] {
  const owners = (node: Node | undefined) => (node ? [...references.owners(node)] : []);
  const members = (node: Node | undefined, wanted: (key: string) => boolean = () => true) =>
    owners(node).flatMap(([key, owner]) => (wanted(key) && child(owner, key)) || []);
  const under = (node: Node, name: string) => members(node, (key) => key === name)[0];

  const items = PATH_MAPS.flatMap((name) => members(under(root, name), (key) => !key.startsWith('x-')));
  const operations = items.flatMap((item) => [
    ...members(item, (key) => METHODS_WITH_A_BODY.test(key) || key === ANY_METHOD_KEY),
    ...members(under(item, 'additionalOperations')),
  ]);
  const responses = operations.flatMap((operation) => {
    const map = under(operation, 'responses');
    const hasSuccess = owners(map).some(([status]) => /^[123]/.test(status));
    return members(map, (status) => /^[45]/.test(status) || (status === 'default' && hasSuccess));
  });
  return responses.flatMap((response) => {
    const content = references.get(references.follow(response), 'content');
    return jsonTypesAmong(keysOf(content)).flatMap((type) => {
      const examples = references.get(references.get(content, type), 'examples');
      return keysOf(examples).flatMap((name) => references.get(examples, name) ?? []);
    });
  });
}
