// Finds where a contract refers to the generated components, which is where its author can act on a finding in them.
import { isGeneratedComponents } from '../document/components-marker.ts';
import { addressOf, child, elements, keysOf, type Node, slot } from '../document/node.ts';
import { isNode, type References, refOf } from '../document/references.ts';
import type { ResponseUsage } from './model.ts';

/**
 * Returns the `$ref` through which a response uses one of these locations in the generated components. If there are
 * several, it is the one for the earliest location in the list.
 */
export function referenceTo(
  locations: readonly Node[],
  { layers }: ResponseUsage,
  references: References,
): Node | undefined {
  const own = layers.filter(({ source }) => !isGeneratedComponents(source));
  const last = own.at(-1);
  if (!last) return undefined;
  const holders = new Map<string, Node>();
  const seen = new Set<unknown>();
  const pending = own.flatMap((layer) => child(layer, 'content') ?? []);
  for (const node of pending) {
    if (typeof node.value !== 'object' || seen.has(node.value)) continue;
    seen.add(node.value);
    pending.push(...elements(node), ...keysOf(node).flatMap((key) => child(node, key) ?? []));
    const target = refOf(node) === undefined ? undefined : references.target(node);
    if (!target || !isNode(target)) continue;
    if (!isGeneratedComponents(target.source)) pending.push(target);
    else if (!holders.has(addressOf(target))) holders.set(addressOf(target), node);
  }
  for (const location of locations) {
    for (let at: Node | undefined = location; at; at = at.parent) {
      const holder = holders.get(addressOf(at));
      if (holder) return slot(holder, '$ref');
    }
  }
  return own.length < layers.length ? slot(last, '$ref') : undefined;
}
