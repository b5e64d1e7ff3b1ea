import type { Contract } from '../../../functions/contract/model.ts';
import {
  addressOf,
  child,
  keysOf,
  type Mapping,
  member,
  type Node,
  rootOf,
  type Source,
} from '../../../functions/document/node.ts';
import { HIDDEN, isNode, refOf } from '../../../functions/document/references.ts';
import { remember } from '../../../functions/remember.ts';
import { type MayRefer, refTo } from '../../engine/refs.ts';

const NUMERIC_HEADERS = /^(?:retry-after|x-ratelimit-(?:limit|remaining))$/i;

/** Finds the responses and headers that a contract already shares by `$ref`, so that fixes can reuse them. */
export class SharedObjects {
  private readonly refs = new Map<string, string | null>();
  private statuses: Map<unknown, string[]> | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly mayRefer: MayRefer,
  ) {}

  statusesOf(response: Node): string[] {
    this.statuses ??= new Map(
      this.contract.responses.map(({ node, usages }) => [node.value, [...new Set(usages.map(({ status }) => status))]]),
    );
    return this.statuses.get(response.value) ?? [];
  }

  /** Returns a `$ref` to the response that the operations share for this status, if there is exactly one. */
  response(status: string, from: Source): string | undefined {
    return this.refToOnlyTarget(`response ${status}`, from, () =>
      this.contract.operations.flatMap(({ responses: usages }) =>
        usages.flatMap((usage) => (usage.status === status && usage.layers[0]) || []),
      ),
    );
  }

  /** Returns a declaration for a header: a `$ref` to the contract's own if it has one, or else a minimal inline one. */
  header(name: string, from: Source): Mapping {
    const $ref = this.headerRef(name, from);
    const type = NUMERIC_HEADERS.test(name) ? 'integer' : 'string';
    return $ref ? { $ref } : this.contract.version === 2 ? { type } : { schema: { type } };
  }

  private headerRef(name: string, from: Source): string | undefined {
    const { references, responses } = this.contract;
    const named = (headers: Node | undefined) =>
      keysOf(headers).flatMap((key) => (key.toLowerCase() === name.toLowerCase() && child(headers, key)) || []);
    const used = this.refToOnlyTarget(`header ${name}`, from, () =>
      responses.flatMap(({ node }) => named(references.get(node, 'headers'))),
    );
    const [component] = named(child(child(rootOf(from), 'components'), 'headers'));
    return used ?? (component && refTo(component, from));
  }

  /** If all references among `usages` lead to the same object, returns a `$ref` to it from the file `from`. */
  private refToOnlyTarget(what: string, from: Source, usages: () => Node[]): string | undefined {
    const { references } = this.contract;
    const find = () => {
      const holders = usages().filter((usage) => refOf(usage) !== undefined);
      const ends = new Set(holders.map((holder) => references.follow(holder)));
      if (ends.has(HIDDEN) || new Set([...ends].map(addressOf)).size !== 1) return null;
      if (!this.mayRefer(from, ([...ends][0] as Node).source)) return null;
      const local = holders.find((holder) => holder.source === from);
      if (local) return member(local.value, '$ref') as string;
      const target = references.target(holders[0] as Node);
      return isNode(target) && this.mayRefer(from, target.source) ? refTo(target, from) : null;
    };
    return remember(this.refs, `${what} ${from.uri}`, find) ?? undefined;
  }
}
