// Fixes that refer to the generated components, and so spell out no error.
import type { Contract, Operation, ResponseUsage } from '../../../functions/contract/model.ts';
import type { EntryName } from '../../../functions/registry/registry.ts';
import { groupBy } from '../../../functions/remember.ts';
import type { RuleId } from '../../../functions/rule-id.ts';
import type { Edits } from '../../engine/edit-maker.ts';
import type { ContractFiles } from '../../engine/files.ts';
import type { Edit, Fix } from '../../engine/finding.ts';
import { AttachPlanner } from '../../project/components/attach.ts';
import type { ComponentsOutput } from '../../project/components/output.ts';
import { titleSuffix } from './bodies.ts';
import type { ExampleErrors, KnownError } from './example-errors.ts';

/** Each method returns undefined if it can attach nothing. The caller then spells the errors out. */
export class Attacher {
  private planner: AttachPlanner | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly files: ContractFiles,
    private readonly exampleErrors: ExampleErrors,
    private readonly output: ComponentsOutput,
  ) {}

  /** `sharers` are the operations that use this operation's `responses` map, and so gain the status too. */
  addStatus(operation: Operation, status: string, sharers: readonly Operation[]): Fix | undefined {
    const errors = this.exampleErrors.errors(status, undefined, sharers);
    const edits = this.edits([operation], status, errors, sharers);
    return edits && { title: `Add a ${status} response${titleSuffix(errors)}`, unsafe: true, edits, attaches: true };
  }

  /** Attaches errors to a response that lists none. If several statuses share it, each gets its own errors. */
  fillResponse(usages: readonly ResponseUsage[], rule: RuleId): Fix | undefined {
    const { contract, exampleErrors } = this;
    const bodies = usages[0]?.response?.bodies ?? [];
    // An example without a schema shows errors of the author's choice, which the attached ones might contradict.
    if (bodies.some(({ schema, examples }) => !schema && examples.length > 0)) return undefined;
    const wanted = usages.filter(
      (usage) => ![rule, 'guardia-error-listed' as const].some((id) => contract.waivers.waive(id, [[usage]])),
    );
    const attached: KnownError[] = [];
    const edits = [...groupBy(wanted, ({ status }) => status)].flatMap(([status, group]) => {
      const operations = group.map(({ operation }) => operation);
      const errors = exampleErrors.errors(status, bodies[0]?.schema, operations);
      // Attached errors become an alternative to the schema, so they would make its other required members optional.
      const weakens = bodies.some(
        ({ schema }) => schema && errors.some((error) => exampleErrors.requiresMoreThan(error, schema)),
      );
      const made = weakens ? undefined : this.edits(operations, status, errors);
      if (made) attached.push(...errors);
      return made ?? [];
    });
    if (edits.length === 0) return undefined;
    // An edit to the operations leaves a shared response as it is, for the other contracts that use it.
    const copies = usages.some(({ response, map }) => response?.node.source !== map.source);
    return { title: `Attach a response${titleSuffix(attached)}`, unsafe: true, edits, attaches: true, copies };
  }

  has(entry: EntryName, status: string): boolean {
    return this.output.components.namesOf(entry, status) !== undefined;
  }

  /** Attaches the errors to all of the operations or to none. Only those of `together` may change. */
  edits(operations: readonly Operation[], status: string, errors: readonly EntryName[], together = operations): Edits {
    if (errors.length === 0 || !errors.every((error) => this.has(error, status))) return undefined;
    const { contract, files } = this;
    this.planner ??= new AttachPlanner(contract, files, this.output);
    const changing = new Set(together);
    const edits = new Map<string, Edit>();
    for (const operation of operations) {
      const plan = this.planner.attach(operation, status, errors, changing);
      if ('reason' in plan) return undefined;
      for (const edit of plan.edits) edits.set(JSON.stringify(edit), edit);
    }
    return edits.size > 0 ? [...edits.values()] : undefined;
  }
}
