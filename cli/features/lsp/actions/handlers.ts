import { setImmediate } from 'node:timers/promises';
import {
  type CancellationToken,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionOptions,
  type CodeActionParams,
  CodeActionTriggerKind,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { LimitError } from '../../../../functions/document/limits.ts';
import { printable } from '../../../../functions/text/wording.ts';
import { UserError } from '../../../files/user-error.ts';
import type { ServerView } from '../view.ts';
import { matchesFinding } from './findings-in-range.ts';
import { actionsFor, FIX_ALL, type ListedAction, QUICK_FIX } from './list-actions.ts';
import { workspaceEditOf } from './workspace-edit.ts';

export const codeActionProvider: CodeActionOptions = { codeActionKinds: [QUICK_FIX, FIX_ALL], resolveProvider: true };

/** What `resolveAction` needs to find an action again when it was sent without its edit. */
interface DeferredActionData {
  readonly params: CodeActionParams;
  readonly key: string;
}

/**
 * Handles a code action request. Computing edits is slow, so they are left out if the editor is only deciding whether
 * to show its light bulb and can fetch an edit later through `resolveAction`.
 */
export async function codeActions(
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
      const edit = await editOf(entry, view, client);
      if (edit) actions.push({ ...toCodeAction(entry, params), edit });
      // Yield, so that a cancellation or an edit can be handled.
      await setImmediate();
    }
  }
  return actions;
}

export async function resolveAction(
  view: ServerView,
  action: CodeAction,
  client: ClientCapabilities,
): Promise<CodeAction> {
  if (action.edit || !action.data) return action;
  const { params, key } = action.data as DeferredActionData;
  const entry = (await listActions(view, params)).find(({ planned }) => planned.key === key);
  const edit = entry && (await editOf(entry, view, client));
  if (!edit) throw new Error('The text has changed, or is written in a way that could not be edited safely.');
  return { ...action, edit };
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
  view: ServerView,
  client: ClientCapabilities,
): Promise<WorkspaceEdit | undefined> {
  const changes = (await ignoringUserErrors(planned.changes))?.filter(({ splices }) => splices.length > 0);
  if (!changes?.length || changes.some(({ file, before }) => view.textOf(file) !== before.text)) return undefined;
  return workspaceEditOf(changes, view, client.workspace?.workspaceEdit?.documentChanges ?? false);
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
