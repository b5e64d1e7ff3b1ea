// "Add a known error to this operation", which is `registry attach` for the operation at the cursor.
import type { CodeActionParams } from 'vscode-languageserver';
import type { Operation } from '../../../../functions/contract/model.ts';
import { type Node, pathOf } from '../../../../functions/document/node.ts';
import { isPlaceholder } from '../../../../functions/registry/placeholder.ts';
import type { EntryName } from '../../../../functions/registry/registry.ts';
import type { CheckedContract } from '../../../engine/spectral.ts';
import { commandName } from '../../../files/installation.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { compare, shown } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { isGeneratedContract } from '../../../files/write/generated-contracts.ts';
import { whyReadOnly } from '../../../files/write/replaceable.ts';
import { AttachPlanner, whyNotReturned } from '../../../project/components/attach.ts';
import { componentsFileOf } from '../../../project/components/file.ts';
import { componentsOutputOf } from '../../../project/components/output.ts';
import { Sharing } from '../../../project/components/sharing.ts';
import type { Configuration } from '../../../project/configuration.ts';
import type { LintedContract, ServerView } from '../view.ts';
import type { Choice } from './choose.ts';
import { touch } from './findings-in-range.ts';
import { actionOf, type PlannedAction } from './planned-action.ts';
import { isGenerated, withComponents } from './regenerate.ts';

export const ADD_ERROR_TITLE = 'Add a known error to this operation';

export type ErrorChoice = Choice & EntryName;

/** An operation to which errors can be attached. */
export interface Attachable {
  readonly operation: Operation;
  readonly checked: CheckedContract;
  readonly configuration: Configuration;
  /** All contracts that use the operation's file. */
  readonly contracts: readonly LintedContract[];
}

function mayEdit(file: string, { pulledFiles, generatedContracts }: Configuration): boolean {
  return !whyReadOnly(file, pulledFiles) && !isGeneratedContract(file, generatedContracts);
}

/** Returns the first operation in `file` that `isWanted` accepts, if the settings list a components file. */
export function findAttachable(
  file: string,
  contracts: readonly LintedContract[],
  view: ServerView,
  isWanted: (operation: Operation, checked: CheckedContract) => boolean,
): Attachable | undefined {
  for (const { checked, configuration } of contracts) {
    if (!checked || checked.contract.version === 2 || checked.contract.registryOrigin !== 'given') continue;
    if (!componentsFileOf(configuration.settingsFile) || !mayEdit(file, configuration)) continue;
    const sources = [...checked.files.parsed.keys()].filter((uri) => view.isSame(uri, file));
    const operation = checked.contract.operations.find(
      (one) => one.method !== 'HEAD' && sources.includes(one.node.source.uri) && isWanted(one, checked),
    );
    if (operation) return { operation, checked, configuration, contracts };
  }
  return undefined;
}

export function attachableAt(
  file: string,
  contracts: readonly LintedContract[],
  { range: { start } }: CodeActionParams,
  view: ServerView,
): Attachable | undefined {
  return findAttachable(file, contracts, view, ({ node }, { files }) => {
    const extent = extentOf(node, files.of(node.source));
    return touch(extent, { start, end: start });
  });
}

/** The range of a member from its key to the end of its value. It includes the indent before the key. */
function extentOf(node: Node, { outline, lines, decoded }: ParsedFile) {
  const { keyStart, start, end } = outline.closest(pathOf(node));
  let from = node.parent ? keyStart : start;
  while (decoded.text[from - 1] === ' ' || decoded.text[from - 1] === '\t') from--;
  return lines.range(from, end);
}

/** Lists the errors that the operation may return and does not list yet. A deprecated one is left out. */
export function choicesFor({ operation, checked: { contract, files }, configuration }: Attachable): ErrorChoice[] {
  const output = componentsOutputOf(configuration);
  if (!output) return [];
  const { registry, errors } = output.components;
  const planner = new AttachPlanner(contract, files, output);
  const usages = new Map(operation.responses.map((usage) => [usage.status, usage]));
  // An entry with no status is offered under each error status that the operation has.
  const documented = [...usages.keys()].filter((status) => /^[45]\d\d$/.test(status));
  return errors
    .filter(({ code, reason }) => !registry.isDeprecated(code, reason))
    .flatMap(({ code, reason, status }) => (status ? [status] : documented).map((status) => ({ code, reason, status })))
    .filter((error) => !whyNotReturned(contract, operation, error.status))
    .filter((error) => !planner.lists(usages.get(error.status), error))
    .map((error) => {
      const summary = registry.summaryOf(error.code, error.reason);
      const isAmbiguous = error.reason !== undefined && (registry.owners.get(error.reason)?.length ?? 0) > 1;
      const name = isAmbiguous ? `${error.reason} (${error.code})` : (error.reason ?? error.code);
      return { ...error, name, summary: summary && !isPlaceholder(summary) ? summary : undefined };
    })
    .sort((left, right) => compare(left.status, right.status) || compare(left.name, right.name));
}

/** Throws unless the components file exists, since the editor's edits can only change files. */
export function requireComponents({ configuration }: Attachable, view: ServerView) {
  const output = componentsOutputOf(configuration);
  if (output && isGenerated(output, view)) return output;
  const file = shown(componentsFileOf(configuration.settingsFile) as string);
  throw new UserError(`${file} has not been generated yet. Run "${commandName()} registry generate" first.`);
}

/** Plans the edit that attaches one error. Throws with the reason if there is none. */
export function attachAction(target: Attachable, choice: ErrorChoice, view: ServerView): PlannedAction {
  const { operation, checked, configuration, contracts } = target;
  const { contract, files } = checked;
  const output = requireComponents(target, view);
  const refusal = (reason: string) => new UserError(`Cannot add ${choice.name} to ${operation.name}: ${reason}.`);
  if (!output.components.namesOf(choice, choice.status)) throw refusal('it is no longer in the registry');
  // Only the contracts that use this file are known, so a response in any other file is copied and not edited.
  const project = new Sharing(
    contracts.flatMap((one) => one.checked ?? []),
    (file) => file === operation.node.source.uri,
  );
  const plan = new AttachPlanner(contract, files, { ...output, project }).attach(operation, choice.status, [choice]);
  if ('reason' in plan) throw refusal(plan.reason);
  const readOnly = plan.edits.find(({ file }) => !mayEdit(file, configuration));
  if (readOnly) throw refusal(`${shown(readOnly.file)} may not be edited`);
  const title = `${ADD_ERROR_TITLE}: ${choice.status} ${choice.name}`;
  const action = actionOf(title, plan.edits, (file) => files.parsed.get(file) as ParsedFile);
  return withComponents(action, plan.edits, output, view);
}
