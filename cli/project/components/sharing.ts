import type { Contract, Operation, ResponseUsage } from '../../../functions/contract/model.ts';
import {
  addressOf,
  child,
  elements,
  keysOf,
  type Node,
  rootOf,
  type Source,
} from '../../../functions/document/node.ts';
import { isNode, refOf } from '../../../functions/document/references.ts';
import { groupBy, remember } from '../../../functions/remember.ts';
import type { ContractFiles } from '../../engine/files.ts';
import { realPath, shown } from '../../files/paths.ts';
import { whyReadOnly } from '../../files/write/replaceable.ts';

interface OpenContract {
  readonly contract: Contract;
  readonly files: ContractFiles;
}

/** Finds who else would see an edit. It compares locations, because each contract may have parsed a file anew. */
export class Sharing {
  private readonly realNames = new Map<string, string>();
  private readonly contractOf = new Map<Operation, Contract>();
  private readonly byDefinition: Map<string, Operation[]>;
  private readonly byResponses: Map<string, Operation[]>;
  private readonly usages = new Map<string, ResponseUsage[]>();
  private referred: { targets: Set<string>; ancestors: Set<string> } | undefined;

  constructor(
    private readonly contracts: readonly OpenContract[],
    private readonly isEditable = (file: string) => whyReadOnly(file) === undefined,
  ) {
    for (const { contract } of contracts)
      for (const operation of contract.allOperations) this.contractOf.set(operation, contract);
    const operations = [...this.contractOf.keys()];
    this.byDefinition = groupBy(operations, ({ node }) => this.locate(node));
    this.byResponses = groupBy(operations, (operation) => this.locateResponses(operation));
    for (const usage of operations.flatMap(({ responses }) => responses))
      for (const layer of usage.layers) remember(this.usages, this.locate(layer), () => []).push(usage);
  }

  mayEdit({ uri }: Source): boolean {
    return this.isEditable(uri);
  }

  /** The operations with the same Operation Object, as when two paths refer to one path item. */
  operationsAt(operation: Operation): Operation[] {
    return this.byDefinition.get(this.locate(operation.node)) ?? [];
  }

  operationsWithResponsesOf(operation: Operation): Operation[] {
    return this.byResponses.get(this.locateResponses(operation)) ?? [];
  }

  usagesOf(response: Node): ResponseUsage[] {
    return this.usages.get(this.locate(response)) ?? [];
  }

  /** Whether a `$ref` points at something inside the node. */
  isReferredInto(node: Node): boolean {
    return this.references().ancestors.has(this.locate(node));
  }

  /** Whether a `$ref` points at the node or inside it. */
  isReferredTo(node: Node): boolean {
    return this.isReferredInto(node) || this.references().targets.has(this.locate(node));
  }

  /** Names an operation, with its contract if that is not the contract of `beside`. */
  nameOf(operation: Operation, beside: Operation): string {
    const contract = this.contractOf.get(operation) as Contract;
    const isSame = contract === this.contractOf.get(beside);
    return isSame ? operation.name : `${operation.name} in ${shown(contract.root.source.uri)}`;
  }

  private locate(node: Node): string {
    const { uri } = node.source;
    return remember(this.realNames, uri, () => realPath(uri)) + addressOf(node).slice(uri.length);
  }

  private locateResponses(operation: Operation): string {
    return this.locate(this.contractOf.get(operation)?.references.get(operation.node, 'responses') ?? operation.node);
  }

  private references(): { targets: Set<string>; ancestors: Set<string> } {
    if (this.referred) return this.referred;
    const [targets, ancestors] = [new Set<string>(), new Set<string>()];
    for (const { contract, files } of this.contracts) {
      const seen = new Set<unknown>();
      const visit = (node: Node | undefined): void => {
        if (typeof node?.value !== 'object' || seen.has(node.value)) return;
        seen.add(node.value);
        const target = refOf(node) === undefined ? undefined : contract.references.target(node);
        if (target && isNode(target)) {
          targets.add(this.locate(target));
          for (let at = target.parent; at; at = at.parent) ancestors.add(this.locate(at));
        }
        for (const key of keysOf(node)) visit(child(node, key));
        for (const element of elements(node)) visit(element);
      };
      for (const { source } of [...files.parsed.values()]) visit(rootOf(source));
    }
    this.referred = { targets, ancestors };
    return this.referred;
  }
}
