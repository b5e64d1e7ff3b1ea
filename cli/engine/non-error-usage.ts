import type { Contract, ResponseUsage } from '../../functions/contract/model.ts';
import { Subtypes } from '../../functions/contract/subtypes.ts';
import { child, elements, keysOf, member, type Node } from '../../functions/document/node.ts';
import { isNode, refOf } from '../../functions/document/references.ts';
import { realPath } from '../files/paths.ts';
import type { ContractFiles } from './files.ts';
import type { Edit } from './finding.ts';

/** The definitions under these top-level keys only count as used when a reference points to them. */
const DEFINITIONS = new Set(['components', 'definitions', 'responses', 'parameters', '$defs']);

/** Works out which parts of a contract describe something other than an error response, such as a request or a 200. */
export class NonErrorUsage {
  private used: Set<unknown> | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly files: ContractFiles,
    private readonly realOf = realPath,
  ) {}

  /**
   * Whether the edit changes a part that is used outside errors. It may come from another contract that shares the
   * file.
   */
  isChangedBy({ file, path }: Edit): boolean {
    const { parsed } = this.files;
    const own = parsed.get(file);
    const copies = own
      ? [own]
      : [...parsed.values()].filter(({ source }) => this.realOf(source.uri) === this.realOf(file));
    return copies.some(({ source }) => {
      let collection = source.data;
      for (const key of path) {
        const value = member(collection, key);
        if (typeof value !== 'object' || value === null) break;
        collection = value;
      }
      this.used ??= usedOutsideErrors(this.contract);
      return this.used.has(collection);
    });
  }
}

/** If an operation documents no success, its `default` describes the success too, and so is not only an error. */
function isError({ status, operation }: ResponseUsage): boolean {
  return status === 'default' ? operation.responses.some((other) => /^[23]/.test(other.status)) : /^[45]/.test(status);
}

/** The mappings and lists that can be reached from the root without passing through an error response of the API. */
function usedOutsideErrors({ root, references, operations, allOperations }: Contract): Set<unknown> {
  const subtypes = new Subtypes(root, references);
  const responseMaps = new Set(
    operations
      .flatMap(({ node, responses: usages }) => [references.get(node, 'responses'), ...usages.map(({ map }) => map)])
      .map((map) => map?.value),
  );
  const operationObjects = new Set(operations.map(({ node }) => node.value));
  const seen = new Set<unknown>();
  const queue: Node[] = [];
  const reach = (node: Node | undefined): void => {
    if (typeof node?.value !== 'object' || node.value === null || seen.has(node.value)) return;
    seen.add(node.value);
    queue.push(node);
  };
  for (const key of keysOf(root)) if (!DEFINITIONS.has(key) && !key.startsWith('x-')) reach(child(root, key));
  for (const { node, outbound, responses: usages } of allOperations) {
    reach(node);
    for (const usage of usages) if (outbound || !isError(usage)) reach(usage.layers[0]);
  }
  for (const node of queue) {
    for (const ref of [refOf(node), member(node.value, '$dynamicRef')]) {
      const target = typeof ref === 'string' ? references.resolve(node, ref) : undefined;
      if (target && isNode(target)) reach(target);
    }
    if (member(node.value, 'discriminator') !== undefined) subtypes.of(node).forEach(reach);
    if (responseMaps.has(node.value)) continue;
    for (const key of keysOf(node)) reach(child(node, key));
    elements(node).forEach(reach);
  }
  // Adding an error status edits these objects, so they do not count, unless a webhook or callback shares them.
  for (const value of [...responseMaps, ...operationObjects]) seen.delete(value);
  for (const { outbound, node, responses: usages } of allOperations)
    if (outbound) for (const { value } of [node, ...usages.map(({ map }) => map)]) seen.add(value);
  return seen;
}
