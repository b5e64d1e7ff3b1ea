import { CodeAction, type Command, commands, type ExtensionContext, type WorkspaceEdit, workspace } from 'vscode';
import type { Middleware } from 'vscode-languageclient/node';
import { APPLY_EDIT } from './names.ts';

/**
 * If a code action edits several files, VS Code saves them all, with whatever else was typed in them. It does not save
 * an edit that a command applies, so such an action is given a command in place of its edit.
 */
export function keepEditsUnsaved(context: ExtensionContext): Middleware {
  context.subscriptions.push(commands.registerCommand(APPLY_EDIT, (edit: WorkspaceEdit) => workspace.applyEdit(edit)));
  return {
    provideCodeActions: async (document, range, actionContext, token, next) =>
      (await next(document, range, actionContext, token))?.map(withoutSaving),
    async resolveCodeAction(action, token, next) {
      const resolved = action.command ? action : await next(action, token);
      return resolved && withoutSaving(resolved);
    },
  };
}

function withoutSaving<Action extends CodeAction | Command>(action: Action): Action {
  if (action instanceof CodeAction && action.edit && action.edit.size > 1) {
    action.command = { title: action.title, command: APPLY_EDIT, arguments: [action.edit] };
    delete action.edit;
  }
  return action;
}
