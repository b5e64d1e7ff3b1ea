// Finds the operations that the command line names.
import type { Operation } from '../../../../functions/contract/model.ts';
import { addressOf, member } from '../../../../functions/document/node.ts';
import { suggestion } from '../../../../functions/text/nearest.ts';
import { quote, series } from '../../../../functions/text/wording.ts';
import { shown } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import type { OpenContract } from '../rename/contracts.ts';

export interface OperationSelection {
  /** Each is an operationId, a method and a path, or a path pattern with an optional method. */
  readonly names: readonly string[];
  readonly tags: readonly string[];
  readonly all: boolean;
}

export interface Selected {
  readonly operation: Operation;
  readonly owner: OpenContract;
  /** False if it is only one of many, which may be skipped. */
  readonly isNamed: boolean;
}

const idOf = ({ node }: Operation) => member(node.value, 'operationId');

function tagsOf({ node }: Operation): string[] {
  const tags = member(node.value, 'tags');
  return Array.isArray(tags) ? tags.filter((tag) => typeof tag === 'string') : [];
}

/** `*` matches within a segment, and `**` across segments. `/orders/**` includes `/orders`. */
function pathPattern(pattern: string): RegExp {
  const wildcards: Record<string, string> = { '/**': '(?:/.*)?', '**': '.*', '*': '[^/]*' };
  const source = pattern.replace(/\/\*\*(?=\/|$)|\*\*?|[^\w/]/g, (token) => wildcards[token] ?? `\\${token}`);
  return new RegExp(`^${source}$`);
}

export function selectOperations(contracts: readonly OpenContract[], selection: OperationSelection): Selected[] {
  const all = contracts.flatMap((owner) =>
    owner.contract.operations.map((operation): Selected => ({ operation, owner, isNamed: false })),
  );
  const operations = all.map(({ operation }) => operation);
  if (all.length === 0) throw new UserError('the contracts have no operations.');

  const byName = (name: string): Selected[] => {
    const [, method, path] = /^(?:(\S+)\s+)?(\/.*)$/.exec(name.trim()) ?? [];
    const hasMethod = (operation: Operation) => method === undefined || operation.method === method.toUpperCase();
    const exact = all.filter(
      ({ operation }) => idOf(operation) === name || (method && hasMethod(operation) && operation.path === path),
    );
    if (new Set(exact.map(({ operation }) => addressOf(operation.node))).size > 1) {
      const places = exact.map(({ operation, owner }) => `${operation.name} in ${shown(owner.files.root.source.uri)}`);
      throw new UserError(`${quote(name)} matches ${series(places)}. Name the method and path, and pass --contract.`);
    }
    if (exact.length > 0) return exact.map((one) => ({ ...one, isNamed: true }));
    const pattern = path === undefined ? undefined : pathPattern(path);
    const matching = all.filter(({ operation }) => hasMethod(operation) && pattern?.test(operation.path));
    if (matching.length > 0) return matching;
    const known = operations.flatMap((operation) => {
      if (path !== undefined) return method === undefined ? operation.path : operation.name;
      const id = idOf(operation);
      return typeof id === 'string' ? id : [];
    });
    const advice = suggestion(name, known) || ` Name one by its operationId, or as in "${operations[0]?.name}".`;
    throw new UserError(`no operation matches ${quote(name)}.${advice}`);
  };

  const byTag = (tag: string): Selected[] => {
    const tagged = all.filter(({ operation }) => tagsOf(operation).includes(tag));
    if (tagged.length > 0) return tagged;
    throw new UserError(`no operation has the tag ${quote(tag)}.${suggestion(tag, operations.flatMap(tagsOf))}`);
  };

  const chosen = new Map<Operation, Selected>();
  for (const one of [
    ...(selection.all ? all : []),
    ...selection.tags.flatMap(byTag),
    ...selection.names.flatMap(byName),
  ])
    if (one.isNamed || !chosen.has(one.operation)) chosen.set(one.operation, one);
  return [...chosen.values()];
}
