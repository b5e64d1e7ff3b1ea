import type { Contract } from '../../../../functions/contract/model.ts';
import { addressOf, child, elements, keysOf, type Node, pathOf } from '../../../../functions/document/node.ts';
import { isNode, refOf } from '../../../../functions/document/references.ts';

/** Yields the target of every `$ref` and discriminator mapping that can be reached from these nodes. */
function* targetsFrom(starts: readonly Node[], { references }: Contract): Iterable<Node> {
  const seen = new Set<unknown>();
  const queue = [...starts];
  for (const node of queue) {
    if (typeof node.value !== 'object' || node.value === null || seen.has(node.value)) continue;
    seen.add(node.value);
    const target = refOf(node) === undefined ? undefined : references.target(node);
    const targets = node.key === 'discriminator' ? references.mapped(node) : target && isNode(target) ? [target] : [];
    yield* targets;
    for (const next of [...targets, ...elements(node)]) queue.push(next);
    for (const key of keysOf(node)) queue.push(child(node, key) as Node);
  }
}

/** Returns the schemas and examples that were in use before, and are not afterwards. */
export function newlyUnused(before: readonly Contract[], after: readonly Contract[]): Node[] {
  const used = usedTargets(after);
  return [...usedTargets(before)].flatMap(([address, node]) => (used.has(address) ? [] : node));
}

/** Returns the targets of references by address, apart from those that only unused schemas and examples refer to. */
function usedTargets(contracts: readonly Contract[]): Map<string, Node> {
  const used = new Map<string, Node>();
  for (const contract of contracts) {
    const { root } = contract;
    const components = child(root, 'components');
    const starts = [
      ...keysOf(root).flatMap((key) => (key === 'components' ? [] : (child(root, key) ?? []))),
      ...keysOf(components).flatMap((key) =>
        key === 'schemas' || key === 'examples' ? [] : (child(components, key) ?? []),
      ),
    ];
    for (const target of targetsFrom(starts, contract)) {
      const named = componentAround(target);
      used.set(addressOf(named), named);
    }
  }
  return used;
}

/** Returns the component that a node is part of, or the node itself if it is not under `components`. */
function componentAround(node: Node): Node {
  const path = pathOf(node);
  return path[0] === 'components' && path.length > 3 ? componentAround(node.parent as Node) : node;
}
