import { setImmediate } from 'node:timers/promises';
import {
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Command,
  type Connection,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { LimitError } from '../../../../functions/document/limits.ts';
import { printable } from '../../../../functions/text/wording.ts';
import { inFolder } from '../../../files/paths.ts';
import { UserError } from '../../../files/user-error.ts';
import { generatedAdvice, isGeneratedContract } from '../../../files/write/generated-contracts.ts';
import type { ServerView } from '../view.ts';
import { ADD_ERROR, addErrorCommands, addKnownError } from './add-error-command.ts';
import { buttonChooser, listChooser } from './choose.ts';
import { matchesFinding } from './findings-in-range.ts';
import { actionsFor, FIX_ALL, isAskedFor, type ListedAction, QUICK_FIX, REFACTOR } from './list-actions.ts';
import { workspaceEditOf } from './workspace-edit.ts';

const APPLY_ACTION = 'guardia-oas-lint.applyAction';

/** What `deferredEdit` needs to find an action again when it was sent without its edit. */
interface DeferredActionData {
  readonly params: CodeActionParams;
  readonly key: string;
}

/**
 * Registers the handlers for code actions, and returns the capabilities to announce. `canPick` says that the editor
 * answers `guardia/pick`.
 */
export function serveActions(
  connection: Connection,
  view: ServerView,
  client: ClientCapabilities,
  canPick: boolean,
): ServerCapabilities {
  const canApply = client.workspace?.applyEdit === true;
  const choose = canPick ? listChooser(connection) : buttonChooser(connection);
  const addErrors = async (params: CodeActionParams) =>
    (canApply && (await ignoringUserErrors(() => addErrorCommands(params, view)))) || [];
  connection.onExecuteCommand(async ({ command, arguments: [data] = [] }) => {
    if (command === ADD_ERROR && typeof data?.uri === 'string' && typeof data.operation === 'string')
      return addKnownError(data, choose, connection, view, client);
    if (command !== APPLY_ACTION || !data?.params)
      throw new ResponseError(LSPErrorCodes.RequestFailed, 'This command did not come from a code action.');
    const { applied, failureReason } = await connection.workspace.applyEdit(await deferredEdit(view, data, client));
    if (!applied && failureReason) throw new ResponseError(LSPErrorCodes.RequestFailed, failureReason);
  });
  if (client.textDocument?.codeAction?.codeActionLiteralSupport) {
    connection.onCodeAction(async (params, token) => [
      ...(await codeActions(view, params, client, token)),
      ...(client.textDocument?.codeAction?.disabledSupport ? await generatedContractNotice(view, params) : []),
      ...(await addErrors(params)).map((command) => ({ title: command.title, kind: REFACTOR, command })),
    ]);
    connection.onCodeActionResolve(async (action) =>
      action.edit || !action.data ? action : { ...action, edit: await deferredEdit(view, action.data, client) },
    );
    return {
      codeActionProvider: {
        codeActionKinds: [QUICK_FIX, FIX_ALL, ...(canApply ? [REFACTOR] : [])],
        resolveProvider: true,
      },
      ...(canApply && { executeCommandProvider: { commands: [ADD_ERROR] } }),
    };
  }
  // Any other editor accepts only commands. When it runs one, the server asks it to apply the edit.
  connection.onCodeAction(async (params) =>
    canApply ? [...(await commandsFor(view, params, client)), ...(await addErrors(params))] : [],
  );
  return canApply ? { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_ACTION, ADD_ERROR] } } : {};
}

async function commandsFor(view: ServerView, params: CodeActionParams, client: ClientCapabilities): Promise<Command[]> {
  // "Fix all" is listed under two kinds, and a command has no kind.
  const entries = new Map((await listActions(view, params)).map((entry) => [entry.planned.key, entry]));
  const commands: Command[] = [];
  for (const [key, entry] of entries) {
    const data: DeferredActionData = { params, key };
    if (await editOf(entry, params, view, client))
      commands.push({ title: printable(entry.planned.title), command: APPLY_ACTION, arguments: [data] });
  }
  return commands;
}

/**
 * Handles a code action request. Computing edits is slow, so they are left out if the editor is only deciding whether
 * to show its light bulb and can fetch an edit later through `codeAction/resolve`.
 */
async function codeActions(
  view: ServerView,
  params: CodeActionParams,
  client: ClientCapabilities,
  token: CancellationToken,
): Promise<CodeAction[]> {
  const { dataSupport, resolveSupport } = client.textDocument?.codeAction ?? {};
  const isAutomatic = params.context.triggerKind === CodeActionTriggerKind.Automatic;
  const isDeferred = isAutomatic && dataSupport && resolveSupport?.properties.includes('edit');
  const actions: CodeAction[] = [];
  for (const entry of await listActions(view, params)) {
    if (token.isCancellationRequested) return [];
    // Fix on save is also automatic, but it sets `only`. It gets its edit now, or no action if there is nothing to fix.
    if (isDeferred && !params.context.only) {
      actions.push({
        ...toCodeAction(entry, params),
        data: { params, key: entry.planned.key } satisfies DeferredActionData,
      });
    } else {
      const edit = await editOf(entry, params, view, client);
      if (edit) actions.push({ ...toCodeAction(entry, params), edit });
      // Yield, so that a cancellation or an edit can be handled.
      await setImmediate();
    }
  }
  return actions;
}

/** A finding in a generated contract has no quick fix. A disabled action says what to do in its place. */
async function generatedContractNotice(view: ServerView, params: CodeActionParams): Promise<CodeAction[]> {
  const file = view.fileOf(params.textDocument.uri);
  const { only, diagnostics } = params.context;
  if (file === undefined || diagnostics.length === 0 || (only?.length && !isAskedFor(QUICK_FIX, params))) return [];
  const { configuration, folder } = await view.projectOf(file);
  if (!isGeneratedContract(file, configuration?.generatedContracts)) return [];
  const reason = await inFolder(folder, async () => generatedAdvice(file));
  return [{ title: 'Fix this in the code that generates the contract', kind: QUICK_FIX, disabled: { reason } }];
}

async function deferredEdit(
  view: ServerView,
  { params, key }: DeferredActionData,
  client: ClientCapabilities,
): Promise<WorkspaceEdit> {
  const entry = (await listActions(view, params)).find(({ planned }) => planned.key === key);
  const edit = entry && (await editOf(entry, params, view, client));
  if (!edit) throw new Error('The text has changed, or is written in a way that could not be edited safely.');
  return edit;
}

async function listActions(view: ServerView, params: CodeActionParams): Promise<ListedAction[]> {
  const file = view.fileOf(params.textDocument.uri);
  if (file === undefined) return [];
  return (
    (await ignoringUserErrors(async () => actionsFor(file, await view.lintedContractsOf(file), params, view))) ?? []
  );
}

function toCodeAction({ kind, planned, findings }: ListedAction, { context }: CodeActionParams): CodeAction {
  const diagnostics = context.diagnostics.filter((diagnostic) =>
    findings.some((one) => matchesFinding(diagnostic, one)),
  );
  return {
    title: printable(planned.title),
    kind,
    ...(diagnostics.length > 0 && { diagnostics }),
    ...(planned.isSafe && { isPreferred: true }),
  };
}

/** Computes an action's edit. Returns undefined if the text has changed since the action was planned. */
async function editOf(
  { planned }: ListedAction,
  { textDocument }: CodeActionParams,
  view: ServerView,
  client: ClientCapabilities,
): Promise<WorkspaceEdit | undefined> {
  const changes = (await ignoringUserErrors(planned.changes))?.filter(({ splices }) => splices.length > 0);
  if (!changes?.length || changes.some(({ file, before }) => view.textOf(file) !== before.text)) return undefined;
  return workspaceEditOf(changes, { uri: textDocument.uri, label: printable(planned.title) }, view, client);
}

/** Returns undefined if a file cannot be read or exceeds a limit. The diagnostics already report that. */
async function ignoringUserErrors<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof UserError || error instanceof LimitError) return undefined;
    throw error;
  }
}
