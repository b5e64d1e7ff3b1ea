// Plans the edits that attach errors to an operation, or detach them. The command, the fixer and the editor all use it.
import { listedErrors } from '../../../functions/contract/declared-errors.ts';
import type { Contract, Operation, ResponseUsage } from '../../../functions/contract/model.ts';
import { isMapping, type Mapping, member, type Node, type Source, slot } from '../../../functions/document/node.ts';
import { HIDDEN, refOf } from '../../../functions/document/references.ts';
import type { EntryName } from '../../../functions/registry/registry.ts';
import { forbiddenPairing } from '../../../functions/rules/status-method.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Edit } from '../../engine/finding.ts';
import { copyOfNode } from '../../engine/refs.ts';
import { editsToReach } from '../../engine/rewrite.ts';
import { AttachedResponses, isSameEntry, Refusal } from './attached-response.ts';
import type { Components } from './components.ts';
import { Sharing } from './sharing.ts';

/** The edits to make, which are none if nothing needs to change, or a sentence that says why it cannot be done. */
export type AttachPlan = { readonly edits: readonly Edit[] } | { readonly reason: string };

export interface AttachOptions {
  /** The absolute name of the generated components file. */
  readonly file: string;
  readonly components: Components;
  /** All contracts of the project. Without them, a response in a file other than the contract's root is never edited in place. */
  readonly project?: Sharing | undefined;
}

const UNCOPYABLE = 'its response cannot be copied, because it has a YAML tag, an $id, an anchor or a discriminator';

/** Says why an operation cannot have an error body under a status, if it cannot. */
export function whyNotReturned({ preset }: Contract, operation: Operation, status: string): string | undefined {
  const pairing = forbiddenPairing(preset, operation, status);
  if (pairing) return `${operation.method} may not return ${status}; the standard allows it on ${pairing.methods}`;
  return operation.method === 'HEAD' ? 'a response to HEAD has no body, so it cannot carry an error' : undefined;
}

export class AttachPlanner {
  private readonly sharing: Sharing;

  constructor(
    private readonly contract: Contract,
    private readonly files: ContractFiles,
    private readonly options: AttachOptions,
  ) {
    this.sharing = options.project ?? new Sharing([{ contract, files }]);
  }

  /**
   * Adds errors to an operation's response for a status, or creates that response. `together` holds the operations that
   * get the same errors. What only they share is edited in place, and their plans then hold equal edits.
   */
  attach(
    operation: Operation,
    status: string,
    entries: readonly EntryName[],
    together: ReadonlySet<Operation> = new Set([operation]),
  ): AttachPlan {
    const reason = whyNotReturned(this.contract, operation, status);
    if (reason) return { reason };
    const usage = usageOf(operation, status);
    if (entries.every((entry) => this.lists(usage, entry))) return { edits: [] };
    const spelledOut = entries.filter((entry) => this.lists(usage, entry) && !this.isAttached(usage, entry));
    const added = entries.filter((entry) => !spelledOut.includes(entry));
    return this.plan(operation, status, together, (responses, old) => responses.with(old, added));
  }

  /** Removes attached errors, and the response too if it held nothing else. */
  detach(
    operation: Operation,
    status: string,
    entries: readonly EntryName[],
    together: ReadonlySet<Operation> = new Set([operation]),
  ): AttachPlan {
    const usage = usageOf(operation, status);
    const spelledOut = entries.find((entry) => !this.isAttached(usage, entry) && this.lists(usage, entry));
    if (spelledOut)
      return { reason: `its ${status} response spells out ${spelledOut.reason ?? spelledOut.code}. Remove it by hand` };
    if (!entries.some((entry) => this.isAttached(usage, entry))) return { edits: [] };
    return this.plan(operation, status, together, (responses, old) => responses.without(old as Mapping, entries));
  }

  /** Returns the errors that a response takes from the components file. */
  attachedTo(usage: ResponseUsage | undefined): EntryName[] {
    const holder = usage && this.holderOf(usage);
    return holder ? this.responsesIn(holder.source, usage.status).entriesIn(holder.value) : [];
  }

  /** Whether a response has an error, either attached or spelled out. */
  lists(usage: ResponseUsage | undefined, entry: EntryName): boolean {
    if (this.isAttached(usage, entry)) return true;
    const listed = listedErrors(usage?.response?.declarations.get(usage.status) ?? [], this.contract);
    return listed.some(({ code = entry.code, reason }) => isSameEntry({ code, reason }, entry));
  }

  private isAttached(usage: ResponseUsage | undefined, entry: EntryName): boolean {
    return this.attachedTo(usage).some((other) => isSameEntry(other, entry));
  }

  /** The last object in a response's chain of references that the user wrote. */
  private holderOf({ layers }: ResponseUsage): Node | undefined {
    return layers.findLast((layer) => layer !== HIDDEN && layer.source.uri !== this.options.file);
  }

  private responsesIn(source: Source, status: string): AttachedResponses {
    return new AttachedResponses(this.options.components, this.options.file, source, status);
  }

  private plan(
    operation: Operation,
    status: string,
    together: ReadonlySet<Operation>,
    change: (responses: AttachedResponses, old: Mapping | undefined) => Mapping | undefined,
  ): AttachPlan {
    try {
      if (this.contract.version === 2) throw new Refusal('the components are OpenAPI 3, and this is Swagger 2.0');
      const usage = usageOf(operation, status);
      if (operation.hasHiddenStatuses || usage?.layers.includes(HIDDEN))
        throw new Refusal('a broken $ref hides its response');
      const valueIn = (source: Source) =>
        change(this.responsesIn(source, status), usage && this.copyOfResponse(usage, source));
      const edits =
        (usage && this.editsToComponent(usage, together, valueIn)) ??
        this.editsToOperation(operation, status, together, valueIn);
      return { edits };
    } catch (error) {
      if (error instanceof Refusal) return { reason: error.message };
      throw error;
    }
  }

  /** Returns a response as data for the file `to`. Keys beside a `$ref`, such as `description`, override its target's. */
  private copyOfResponse(usage: ResponseUsage, to: Source): Mapping {
    const layers = usage.layers.slice(0, usage.layers.indexOf(this.holderOf(usage) as Node) + 1);
    const copies = layers.toReversed().map((layer, index) => {
      const copy = layer.value === null ? {} : copyOfNode(this.files, layer, to, layers.length === 1);
      if (!isMapping(copy)) throw new Refusal(isMapping(layer.value) ? UNCOPYABLE : 'its response is not a mapping');
      const { $ref: _, ...siblings } = copy;
      return index === 0 ? copy : siblings;
    });
    return Object.fromEntries(copies.flatMap(Object.entries));
  }

  /** Edits a named response in place, if only these operations use it, and only for this status. */
  private editsToComponent(
    usage: ResponseUsage,
    together: ReadonlySet<Operation>,
    valueIn: (source: Source) => Mapping | undefined,
  ): readonly Edit[] | undefined {
    const holder = this.holderOf(usage) as Node;
    const before = usage.layers.slice(0, usage.layers.indexOf(holder));
    const users = this.sharing.usagesOf(holder);
    const isOwn =
      before.length > 0 &&
      before.every(({ value }) => Object.keys(value as Mapping).length === 1) &&
      (this.options.project !== undefined || holder.source === this.contract.root.source) &&
      this.sharing.mayEdit(holder.source) &&
      users.every(({ operation, status }) => status === usage.status && together.has(operation)) &&
      !this.sharing.isReferredInto(holder);
    const value = isOwn ? valueIn(holder.source) : undefined;
    return value && editsToReach(this.files, holder, value);
  }

  private editsToOperation(
    operation: Operation,
    status: string,
    together: ReadonlySet<Operation>,
    valueIn: (source: Source) => Mapping | undefined,
  ): readonly Edit[] {
    const outside = (operations: readonly Operation[]) => operations.find((other) => !together.has(other));
    const twin = outside(this.sharing.operationsAt(operation));
    if (twin)
      throw new Refusal(
        `it shares its definition with ${this.sharing.nameOf(twin, operation)}, which would change too. Name both, or give it its own`,
      );
    const written = slot(operation.node, 'responses');
    const followed = this.contract.references.get(operation.node, 'responses') ?? written;
    const sharer = outside(this.sharing.operationsWithResponsesOf(operation));
    const hasSiblings = refOf(written) !== undefined && Object.keys(written.value as Mapping).length > 1;
    if (hasSiblings) throw new Refusal('its responses have both a $ref and statuses. Write them in one mapping');
    const isAlias = this.files.of(written.source).source.borrowed?.get(operation.node.value)?.has('responses');
    if (sharer && !isAlias && refOf(written) === undefined)
      throw new Refusal(
        `${this.sharing.nameOf(sharer, operation)} uses its responses too, and would change. Give that operation its own`,
      );
    // An operation that borrows its responses from others gets its own copy of them.
    const isCopied = sharer !== undefined || isAlias;
    const map = isCopied ? written : followed;
    if (!isCopied && this.sharing.isReferredTo(slot(map, status)))
      throw new Refusal(`a $ref points into its ${status} response. Move what is shared to "components"`);
    const value = valueIn(map.source);
    if (!value && operation.responses.length === 1) throw new Refusal('it would be left with no response');
    let edits: readonly Edit[] | undefined;
    if (isCopied || !isMapping(map.value)) {
      const old = isMapping(followed.value) ? copyOfNode(this.files, followed, map.source) : {};
      if (!isMapping(old)) throw new Refusal(UNCOPYABLE);
      edits = editsToReach(this.files, map, { ...old, [status]: value });
    } else edits = editsToReach(this.files, slot(map, status), value);
    if (edits) return edits;
    const what = member(map.value, status) === undefined ? 'responses are' : `${status} response is`;
    throw new Refusal(`its ${what} shared through a YAML anchor. Replace the anchor with a $ref to a component`);
  }
}

function usageOf({ responses }: Operation, status: string): ResponseUsage | undefined {
  return responses.find((usage) => usage.status === status);
}
