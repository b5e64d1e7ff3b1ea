import type { Contract, Operation } from '../../../functions/contract/model.ts';
import { swaggerProduces, swaggerProducesJson } from '../../../functions/contract/responses.ts';
import { essenceOf } from '../../../functions/document/media-type.ts';
import { member, type Node, rootOf, type Source, slot } from '../../../functions/document/node.ts';
import { isNode } from '../../../functions/document/references.ts';
import { describesBody } from '../../../functions/error-paths.ts';
import { groupBy } from '../../../functions/remember.ts';
import { allOf, EditMaker, type Edits } from '../../engine/edit-maker.ts';
import type { ContractFiles } from '../../engine/files.ts';
import { NonErrorUsage } from '../../engine/non-error-usage.ts';
import type { MayRefer } from '../../engine/refs.ts';
import type { ComponentsOutput } from '../../project/components/output.ts';
import { Attacher } from './attach.ts';
import { Bodies } from './bodies.ts';
import { Components, type Draft } from './components.ts';
import { Envelopes } from './envelopes.ts';
import { ExampleErrors } from './example-errors.ts';
import { missingPropertyCheck } from './existing-examples.ts';
import { Plausibility } from './plausible.ts';
import { SharedObjects } from './shared-objects.ts';

export interface PlanOptions {
  readonly mayRefer?: MayRefer;
  /** With this, fixes attach registered errors and do not spell them out. */
  readonly output?: ComponentsOutput | undefined;
  /** Set when unsafe fixes are only counted. It skips the slow searches that affect only a fix's content. */
  readonly isCountOnly?: boolean;
  /**
   * Whether to skip a fix that makes a property required when an existing example lacks that property. Plain `--fix`
   * turns this off.
   */
  readonly protectsExamples?: boolean;
}

/** The state that all fixes of one contract share. Each member computes its results on demand and caches them. */
export class FixContext {
  readonly mayRefer: MayRefer;
  readonly isCountOnly: boolean;
  readonly breaksExample: (schema: Node, name: string) => boolean;
  readonly editor: EditMaker;
  readonly shared: SharedObjects;
  readonly components: Components;
  readonly envelopes: Envelopes;
  readonly bodies: Bodies;
  readonly plausibility: Plausibility;
  readonly exampleErrors: ExampleErrors;
  readonly nonErrorUsage: NonErrorUsage;
  /** It is undefined unless the settings list the components of the registry that this contract uses. */
  readonly attacher: Attacher | undefined;
  private operationsByResponses: Map<unknown, Operation[]> | undefined;

  constructor(
    readonly contract: Contract,
    readonly files: ContractFiles,
    { mayRefer = () => true, isCountOnly = false, protectsExamples = true, output }: PlanOptions,
  ) {
    this.mayRefer = mayRefer;
    this.isCountOnly = isCountOnly;
    this.breaksExample = protectsExamples ? missingPropertyCheck(contract) : () => false;
    this.plausibility = new Plausibility(contract);
    this.nonErrorUsage = new NonErrorUsage(contract, files);
    this.exampleErrors = new ExampleErrors(contract, this.plausibility, !isCountOnly);
    this.editor = new EditMaker(files);
    this.shared = new SharedObjects(contract, mayRefer);
    this.components = new Components(contract, this.editor, mayRefer);
    this.envelopes = new Envelopes(contract, this.components, this.exampleErrors, mayRefer, files);
    this.bodies = new Bodies(contract, this.envelopes, this.exampleErrors, this.shared);
    this.attacher =
      output && contract.registryOrigin === 'given'
        ? new Attacher(contract, files, this.exampleErrors, output)
        : undefined;
  }

  /** Returns every operation that uses this operation's `responses` map, through a `$ref` or an alias, and itself. */
  operationsSharingResponses(operation: Operation): Operation[] {
    const mapOf = ({ node }: Operation) => this.contract.references.get(node, 'responses')?.value ?? node.value;
    this.operationsByResponses ??= groupBy(this.contract.allOperations, mapOf);
    return this.operationsByResponses.get(mapOf(operation)) ?? [operation];
  }

  /**
   * If the contract always refers to the same response for this status, and the operations could return its errors,
   * returns a `$ref` to that response.
   */
  sharedResponse(status: string, from: Source, operations: readonly Operation[]): string | undefined {
    const $ref = this.shared.response(status, from);
    if ($ref === undefined) return undefined;
    const target = this.contract.references.resolve(rootOf(from), $ref);
    return isNode(target) && this.plausibility.suits(target, operations) ? $ref : undefined;
  }

  /** Returns an operation's `responses` map, following any `$ref`. Its value is undefined if it does not exist. */
  responsesOf(operation: Operation): Node {
    return this.contract.references.follow(slot(operation.node, 'responses'));
  }

  editsToAddResponse(operation: Operation, status: string, { value, componentEdits }: Draft): Edits {
    const map = this.responsesOf(operation);
    const responses = { [status]: value };
    const added =
      map.value === undefined ? this.editor.add(operation.node, { responses }) : this.editor.add(map, responses);
    return allOf(added, componentEdits);
  }

  /** Returns the edit that adds the media type of errors to `produces`, without which a Swagger 2 body is not JSON. */
  editsToProduceJson(operation: Operation): Edits {
    const { root, version, preset } = this.contract;
    if (version !== 2 || operation.method === 'HEAD' || !describesBody(preset.body)) return [];
    const { mediaType } = preset.body;
    const produces = swaggerProduces(operation, root);
    if (mediaType ? produces.some((type) => essenceOf(type) === mediaType) : swaggerProducesJson(operation, { root }))
      return [];
    const owner = member(operation.node.value, 'produces') ? operation.node : root;
    // An operation with no `produces` is taken to return JSON. Adding the type of its errors must not undo that.
    const added = [...(produces.length === 0 ? ['application/json'] : []), mediaType ?? 'application/json'];
    return produces.length === 0
      ? this.editor.add(owner, { produces: added })
      : this.editor.set(slot(owner, 'produces'), added);
  }
}
