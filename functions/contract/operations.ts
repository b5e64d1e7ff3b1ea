import { isOperationKey, methodOf, PATH_MAPS } from '../document/fields.ts';
import { addressOf, child, isMapping, keysOf, member, type Node, slot, textOf } from '../document/node.ts';
import { HIDDEN, type References, refOf } from '../document/references.ts';
import type { Version } from '../document/version.ts';
import type { Preset } from '../preset.ts';
import { remember } from '../remember.ts';
import { covers, isStatusKey, isSuccess } from '../status.ts';
import { shorten } from '../text/wording.ts';
import { findMisplacedKeys } from './misplaced-keys.ts';
import type { Contract, Operation, Parameter, ResponseUsage } from './model.ts';

interface PathItem {
  readonly path: string;
  readonly outbound: boolean;
  readonly scopes: readonly Node[];
  readonly hosts: readonly Operation[];
  readonly parameters: readonly Node[];
}

/** Reads every operation in the paths, webhooks and callbacks, and reports the locations that cannot be read. */
export function readOperations(
  root: Node,
  version: Version,
  references: References,
): Pick<Contract, 'allOperations' | 'unreadable'> {
  const operations: Operation[] = [];
  const unreadable: { at: Node; problem: string }[] = [];
  const hostsOf = new Map<unknown, Operation[]>();
  const queue: [map: Node, outbound: boolean][] = PATH_MAPS.map((key) => [slot(root, key), false]);
  if (version >= 3.1) queue.push([slot(root, 'webhooks'), true]);
  const items: Node[] = [];

  const requireMapping = (at: Node, problem: string): void => {
    const { value } = references.follow(at);
    const isEmpty = value === undefined || value === null || (Array.isArray(value) && value.length === 0);
    if (isEmpty || isMapping(value)) return;
    const advice = Array.isArray(value)
      ? 'It is a list: write its members as keys, with no "-" or "[ ]".'
      : 'Write its keys below it, each with a colon and a space, or name its file with a $ref.';
    unreadable.push({ at, problem: `${problem} ${advice}` });
  };

  const ownersIn = (map: Node, what: string): Map<string, Node> => {
    requireMapping(map, `This must be a mapping of ${what}; no operation in it can be read.`);
    return references.owners(map);
  };

  const readOperation = (at: Node, item: PathItem, additional: boolean): void => {
    const node = references.follow(child(at.parent, at.key)) ?? at;
    const method = additional ? String(at.key) : methodOf(String(at.key));
    const parameters = item.parameters.concat(references.list(node, 'parameters'));
    const usages: ResponseUsage[] = [];
    const invalidKeys: ResponseUsage[] = [];
    const responses = child(node, 'responses');
    const operation: Operation = {
      method,
      path: item.path,
      name: shorten(`${method} ${item.path}`, 300),
      outbound: item.outbound,
      additional,
      at,
      node,
      scopes: item.scopes.concat(references.layers(at)),
      hosts: item.hosts,
      parameters: parameters.filter(({ value }) => isMapping(value)).map(asParameter),
      hasHiddenParameter: parameters.includes(HIDDEN),
      responses: usages,
      invalidKeys,
      hasHiddenStatuses: node === HIDDEN || references.follow(responses) === HIDDEN,
    };
    operations.push(operation);

    const inside = responsesKey(operation);
    requireMapping(at, 'An operation must be a mapping; this one cannot be read.');
    if (responses) requireMapping(responses, 'This must be a mapping of statuses; no response in it can be read.');
    for (const [status, owner] of responses ? references.owners(responses) : []) {
      if (status.startsWith('x-')) continue;
      const location = owner.value === inside.value ? slot(inside, status) : inside;
      const layers = references.layers(child(owner, status) ?? location);
      (isStatusKey(status) ? usages : invalidKeys).push({ operation, status, map: owner, at: location, layers });
    }

    const callbacks = references.get(node, 'callbacks');
    for (const name of keysOf(callbacks)) {
      const callback = references.get(callbacks, name);
      if (callback && remember(hostsOf, callback.value, () => []).push(operation) === 1) queue.push([callback, true]);
    }
  };

  const readPathItem = (at: Node, outbound: boolean, hosts: readonly Operation[]): void => {
    items.push(at);
    const owners = ownersIn(at, 'methods');
    const parameters = references.list(owners.get('parameters'), 'parameters');
    const item = { path: String(at.key), outbound, scopes: [root, ...references.layers(at)], hosts, parameters };
    for (const [key, owner] of owners) {
      if (isOperationKey(key) || (key === 'query' && version >= 3.2)) readOperation(slot(owner, key), item, false);
      else if (key === 'additionalOperations' && version >= 3.2) {
        for (const [method, map] of references.owners(slot(owner, key))) readOperation(slot(map, method), item, true);
      }
    }
  };

  for (const [map, outbound] of queue) {
    const hosts = (outbound && hostsOf.get(map.value)) || [];
    for (const [path, owner] of ownersIn(map, 'path items')) {
      if (!path.startsWith('x-') || map.key === 'webhooks') readPathItem(slot(owner, path), outbound, hosts);
    }
  }
  const skeleton = { maps: queue.map(([map]) => map), items, operations: operations.map(({ at }) => at) };
  // Report each location once. A misplaced key comes last and so wins, because its message names the cause.
  const byLocation = new Map(
    [...unreadable, ...findMisplacedKeys(root, version, references, skeleton)].map((found) => [
      addressOf(found.at),
      found,
    ]),
  );
  return { allOperations: operations, unreadable: [...byLocation.values()] };
}

function asParameter({ value }: Node): Parameter {
  return { name: textOf(member(value, 'name')).toLowerCase(), in: textOf(member(value, 'in')) };
}

/** Returns the operation's `responses` key, or its method key if `responses` is missing or behind a `$ref`. */
export function responsesKey({ at }: Operation): Node {
  const responses = slot(at, 'responses');
  return responses.value === undefined || refOf(at) !== undefined ? at : responses;
}

export function documents(operation: Operation, status: string): boolean {
  return operation.responses.some((usage) => usage.status === status);
}

/** Whether the operation documents a status itself or, if the preset allows that, through a range or `default`. */
export function documentsUnder({ catchAll }: Preset, operation: Operation, status: string): boolean {
  if (!catchAll) return documents(operation, status);
  // `default` stands for errors. If it stood for successes too, no status could ever be undocumented.
  return operation.responses.some(
    (usage) => covers(usage.status, status) && (usage.status !== 'default' || !isSuccess(status)),
  );
}

export function hasSuccess(operation: Operation): boolean {
  return operation.responses.some((usage) => isSuccess(usage.status));
}

/**
 * Whether rules may report a missing status. They may not if some statuses are hidden, or if the operation is marked as
 * unimplemented by having a 501 and no success.
 */
export function mustDocumentStatuses(operation: Operation): boolean {
  return !operation.hasHiddenStatuses && (hasSuccess(operation) || !documents(operation, '501'));
}
