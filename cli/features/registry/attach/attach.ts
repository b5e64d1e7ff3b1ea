// `registry attach` and `registry detach`.
import { isDeepStrictEqual } from 'node:util';
import type { Operation } from '../../../../functions/contract/model.ts';
import type { EntryName } from '../../../../functions/registry/registry.ts';
import { groupBy, remember } from '../../../../functions/remember.ts';
import { count, printable, series } from '../../../../functions/text/wording.ts';
import { errorBodiesOf } from '../../../engine/error-bodies.ts';
import type { Edit } from '../../../engine/finding.ts';
import { shown } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { save } from '../../../files/write/save.ts';
import { AttachPlanner, whyNotReturned } from '../../../project/components/attach.ts';
import type { Configuration } from '../../../project/configuration.ts';
import type { Reply } from '../../reply.ts';
import type { CompareBodies } from '../attach-declared/verify.ts';
import type { OpenContract } from '../rename/contracts.ts';
import { checkStatus, type ErrorFlags, errorsNamed, labelOf, statusFor } from './errors.ts';
import { type OperationSelection, type Selected, selectOperations } from './operations.ts';
import { type AttachProject, applyEdits, diffOf, openProject, whyUneditable } from './project.ts';

type Action = 'attach' | 'detach';

/** The change to one status of one operation. */
interface Step extends Selected {
  readonly status: string;
  readonly entries: readonly EntryName[];
  readonly edits: readonly Edit[];
}

/** Attaches or detaches errors. It writes all files or none. */
export async function changeAttached(
  action: Action,
  configuration: Configuration,
  names: readonly string[],
  selection: OperationSelection,
  flags: ErrorFlags & { readonly dryRun?: boolean | undefined },
  compare: CompareBodies,
): Promise<Reply> {
  checkStatus(flags.status);
  const project = await openProject(configuration, flags.dryRun ?? false);
  const { components } = project;
  const entries = [...new Set(names)].flatMap((name) =>
    errorsNamed(name, components, flags).slice(0, action === 'attach' ? 1 : undefined),
  );
  const selected = selectOperations(project.contracts, selection);
  const documented = selected.flatMap(({ operation }) => operation.responses.map(({ status }) => status));
  const byStatus =
    action === 'attach'
      ? groupBy(entries, (entry) => statusFor(entry, components, flags.status))
      : new Map((flags.status ? [flags.status] : documented).map((status) => [status, entries]));
  const { steps, skipped } = planSteps(action, project, selected, byStatus);
  const made = steps.filter(({ edits }) => edits.length > 0);
  if ((action === 'attach' ? steps : made).length === 0 && skipped.length > 0) throw refusal(action, skipped);

  const { changes, contracts } = await applyEdits(
    project,
    made.flatMap(({ edits }) => edits),
  );
  checkResult(action, project, made, contracts);
  const deprecated = entries.filter(({ code, reason }) => components.registry.isDeprecated(code, reason));
  const notes = [
    ...configuration.notes,
    ...skipped.map((line) => `Skipped ${line}`),
    ...(action === 'attach' ? deprecated.map((entry) => `${printable(labelOf(entry))} is deprecated.`) : []),
    ...(action === 'attach' ? breakingChanges(project, made, contracts, compare) : []),
  ];
  const files = [...changes, ...(action === 'attach' || made.length > 0 ? project.regenerated : [])];
  if (flags.dryRun && files.length > 0) return { text: await diffOf(files), notes };
  await save(files);
  const alreadyThere = `The errors are already there${skipped.length > 0 ? ', except in the skipped operations' : ''}.`;
  const unchanged = action === 'attach' ? alreadyThere : 'None of the errors is attached there.';
  const verb = action === 'attach' ? 'Attached' : 'Detached';
  const lines = [
    made.length > 0 ? `${verb} errors in ${count(made.length, 'response')}:` : unchanged,
    ...made.map((step) => `  ${nameOf(step, project)} ${step.status}: ${series(step.entries.map(labelOf))}`),
    ...files.map(({ file, before }) => `${before ? 'updated' : 'created'}  ${shown(file)}`),
  ];
  return { lines, notes };
}

function nameOf({ operation, owner }: Selected, { contracts }: AttachProject): string {
  return printable(contracts.length > 1 ? `${shown(owner.files.root.source.uri)}: ${operation.name}` : operation.name);
}

function refusal(action: Action, lines: readonly string[]): UserError {
  const what = action === 'attach' ? 'attach to' : 'detach from';
  const more = lines.length > 1 ? ` ${count(lines.length - 1, 'other response')} cannot be changed either.` : '';
  return new UserError(`cannot ${what} ${lines[0]}${more} Nothing was written.`);
}

/** Plans every step. Of many operations, it skips those that cannot return an error or are in a file that is not ours. */
function planSteps(
  action: Action,
  project: AttachProject,
  selected: readonly Selected[],
  byStatus: ReadonlyMap<string, readonly EntryName[]>,
): { steps: Step[]; skipped: string[] } {
  const planners = new Map<OpenContract, AttachPlanner>();
  const steps: Step[] = [];
  const skipped: string[] = [];
  const refused: string[] = [];
  for (const [status, wanted] of byStatus) {
    const obstacle = ({ owner, operation }: Selected) =>
      action === 'attach' ? whyNotReturned(owner.contract, operation, status) : undefined;
    const plannerOf = ({ owner }: Selected) => remember(planners, owner, () => plannerFor(owner, project));
    const together = new Set(selected.filter((one) => !obstacle(one)).map(({ operation }) => operation));
    for (const one of selected) {
      const planner = plannerOf(one);
      const plan = planner[action](one.operation, status, wanted, together);
      const report = (reason: string, maySkip: boolean) =>
        (maySkip && !one.isNamed ? skipped : refused).push(`${nameOf(one, project)}: ${printable(reason)}.`);
      const touched = 'edits' in plan ? plan.edits.map(({ file }) => file) : [];
      const [readOnly] = [...new Set(touched.length > 0 ? [one.owner.files.root.source.uri, ...touched] : [])].flatMap(
        (file) => whyUneditable(file, project.configuration) ?? [],
      );
      if ('reason' in plan) report(plan.reason, action === 'detach' || obstacle(one) !== undefined);
      else if (readOnly) report(readOnly, true);
      else {
        const usage = usageOf(one.operation, status);
        const entries = wanted.filter((entry) => planner.lists(usage, entry) === (action === 'detach'));
        steps.push({ ...one, status, entries, edits: plan.edits });
      }
    }
  }
  if (refused.length > 0) throw refusal(action, refused);
  return { steps, skipped };
}

function plannerFor({ contract, files }: OpenContract, { file, components, sharing }: AttachProject): AttachPlanner {
  return new AttachPlanner(contract, files, { file, components, project: sharing });
}

function usageOf(operation: Operation | undefined, status: string) {
  return operation?.responses.find((usage) => usage.status === status);
}

/** Throws unless each step had its effect, and every other response is as it was. */
function checkResult(
  action: Action,
  project: AttachProject,
  steps: readonly Step[],
  after: readonly OpenContract[],
): void {
  const stepsOf = groupBy(steps, ({ operation }) => operation);
  project.all.forEach((owner, index) => {
    const edited = after[index] as OpenContract;
    const planner = plannerFor(edited, project);
    owner.contract.allOperations.forEach((operation, position) => {
      const now = edited.contract.allOperations[position];
      for (const { status } of [...operation.responses, ...(now?.responses ?? []), ...(stepsOf.get(operation) ?? [])]) {
        const step = stepsOf.get(operation)?.find((one) => one.status === status);
        const [old, next] = [usageOf(operation, status), usageOf(now, status)];
        const [before, result] = [old?.layers.at(-1), next?.layers.at(-1)];
        // A response that was copied from another file has new relative references.
        const wasCopied = stepsOf.has(operation) && before && result && before.source.uri !== result.source.uri;
        const isRight = step
          ? step.entries.every((entry) => planner.lists(next, entry) === (action === 'attach'))
          : wasCopied || isDeepStrictEqual(before?.value, result?.value);
        if (isRight) continue;
        const problem = step ? 'would not have the right errors' : 'would change too';
        throw new UserError(
          `nothing was written, because the ${status} response of ${printable(operation.name)} in ${shown(owner.files.root.source.uri)} ${problem}.`,
        );
      }
    });
  });
}

/** Attached errors become an alternative to a hand-written schema, so a field that only it requires becomes optional. */
function breakingChanges(
  project: AttachProject,
  steps: readonly Step[],
  after: readonly OpenContract[],
  compare: CompareBodies,
): string[] {
  const toExisting = steps.filter(({ operation, status }) => usageOf(operation, status));
  return [...groupBy(toExisting, ({ owner }) => owner)].flatMap(([owner, own]) => {
    const edited = after[project.all.indexOf(owner)] as OpenContract;
    const [oldBodies, newBodies] = [errorBodiesOf(owner.contract), errorBodiesOf(edited.contract)];
    const comparison = compare(oldBodies, newBodies);
    return own.flatMap((step) => {
      const position = owner.contract.allOperations.indexOf(step.operation);
      const [old, now] = [oldBodies, newBodies].map(({ operations }) => operations[position]?.get(step.status));
      const changes = old && now ? comparison.changes(old, now) : [];
      const messages = new Set(changes.flatMap(({ difference }) => (difference.breaking ? difference.message : [])));
      if (messages.size === 0) return [];
      return `${nameOf(step, project)} ${step.status}: the errors are now an alternative to its own schema, so a field that only this schema requires is optional. "review" reports that as breaking: ${printable([...messages].join('; '))}. To keep a field required, add it to the "fields" of the entries or the preset.`;
    });
  });
}
