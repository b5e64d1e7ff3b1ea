import { isOperationKey, PATH_MAPS } from '../document/fields.ts';
import { child, elements, keysOf, type Node } from '../document/node.ts';
import { isNode, refOf } from '../document/references.ts';
import { remember } from '../remember.ts';
import { isStatusKey, isSuccess } from '../status.ts';
import type { Contract } from './model.ts';

type Level = 'root' | 'paths' | 'pathItem' | 'operations' | 'operation' | 'responses' | 'response' | 'inside';

/** For each level, the level of a member, or false if that member cannot lead to an error. */
const BELOW: Record<Level, (key: string) => Level | false> = {
  root: (key) => (PATH_MAPS.includes(key) ? 'paths' : key === 'x-known-errors' && 'inside'),
  paths: (key) => !key.startsWith('x-') && 'pathItem',
  pathItem: (key) => (isOperationKey(key) ? 'operation' : key === 'additionalOperations' && 'operations'),
  operations: () => 'operation',
  operation: (key) => key === 'responses' && 'responses',
  responses: (key) => isStatusKey(key) && !isSuccess(key) && 'response',
  response: (key) => key !== 'headers' && key !== 'links' && 'inside',
  inside: () => 'inside',
};

/**
 * Returns the objects that make up the registry and the bodies of error responses, and those on the way to them. A broken
 * `$ref` in one of these may hide an error. One elsewhere, such as in a request or a success, cannot.
 */
export function errorPartsOf({ root, references }: Contract): ReadonlyMap<unknown, unknown> {
  const reached = new Map<unknown, Set<Level>>();
  const queue: [Node, Level][] = [[root, 'root']];
  for (const [node, level] of queue) {
    if (typeof node.value !== 'object' || node.value === null) continue;
    const levels = remember(reached, node.value, () => new Set<Level>());
    if (levels.has(level)) continue;
    levels.add(level);
    const target = refOf(node) === undefined ? undefined : references.target(node);
    if (target && isNode(target)) queue.push([target, level]);
    for (const element of elements(node)) queue.push([element, level]);
    for (const key of keysOf(node)) {
      const below = BELOW[level](key);
      if (below) queue.push([child(node, key) as Node, below]);
    }
  }
  return reached;
}
