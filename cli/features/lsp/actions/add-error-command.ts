// The command behind "Add a known error to this operation". It asks for the error, and has the editor apply the edit.
import {
  type ClientCapabilities,
  type CodeActionParams,
  type Command,
  type Connection,
  MessageType,
  ShowMessageNotification,
} from 'vscode-languageserver';
import { printable } from '../../../../functions/text/wording.ts';
import { UserError } from '../../../files/user-error.ts';
import type { ServerView } from '../view.ts';
import {
  ADD_ERROR_TITLE,
  attachAction,
  attachableAt,
  choicesFor,
  findAttachable,
  requireComponents,
} from './add-error.ts';
import type { Chooser } from './choose.ts';
import { isAskedFor, REFACTOR } from './list-actions.ts';
import { workspaceEditOf } from './workspace-edit.ts';

export const ADD_ERROR = 'guardia-oas-lint.addKnownError';

/** The command names the operation and not a position, because the text may change while the user chooses. */
export interface AddErrorArguments {
  readonly uri: string;
  readonly operation: string;
}

/** Returns the command if the cursor is in an operation. This runs whenever the cursor moves, so it reads no entry. */
export async function addErrorCommands(params: CodeActionParams, view: ServerView): Promise<Command[]> {
  const { uri } = params.textDocument;
  const file = view.fileOf(uri);
  if (file === undefined || (params.context.only?.length && !isAskedFor(REFACTOR, params))) return [];
  const target = attachableAt(file, await view.lintedContractsOf(file), params, view);
  if (!target) return [];
  const data: AddErrorArguments = { uri, operation: target.operation.name };
  return [{ title: ADD_ERROR_TITLE, command: ADD_ERROR, arguments: [data] }];
}

export async function addKnownError(
  { uri, operation }: AddErrorArguments,
  choose: Chooser,
  connection: Connection,
  view: ServerView,
  client: ClientCapabilities,
): Promise<void> {
  const find = async () => {
    const file = view.fileOf(uri);
    const target =
      file && findAttachable(file, await view.lintedContractsOf(file), view, ({ name }) => name === operation);
    if (!target) throw new UserError(`${operation} is no longer in this file, or the file has a syntax error.`);
    return target;
  };
  try {
    const target = await find();
    requireComponents(target, view);
    const choices = choicesFor(target);
    if (choices.length === 0) throw new UserError(`The registry has no other error that ${operation} may return.`);
    const choice = await choose(`Which error does ${operation} return?`, choices);
    if (!choice) return;
    const action = attachAction(await find(), choice, view);
    const changes = await action.changes();
    if (!changes || changes.some(({ file, before }) => view.textOf(file) !== before.text))
      throw new UserError('The text has changed, or is written in a way that could not be edited safely.');
    const label = printable(action.title);
    const edit = workspaceEditOf(changes, { uri, label }, view, client);
    const { applied, failureReason } = await connection.workspace.applyEdit({ label, edit });
    if (!applied && failureReason) throw new UserError(failureReason);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    // Some editors do not show the error that a command fails with.
    const message = printable(error.message);
    await connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }
}
