import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { Lines } from '../../../../functions/document/lines.ts';
import type { ServerView } from '../view.ts';
import type { FileChange } from './planned-action.ts';

export function workspaceEditOf(changes: readonly FileChange[], view: ServerView, isVersioned: boolean): WorkspaceEdit {
  const documentChanges = changes.map((change) => ({
    textDocument: { uri: view.uriOf(change.file), version: view.versionOf(change.file) ?? null },
    edits: textEditsOf(change, view),
  }));
  if (isVersioned) return { documentChanges };
  return { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
}

/** An editor drops the byte-order mark of a file that it loads. One that it sent in an open text counts as a column. */
function textEditsOf({ file, before, splices }: FileChange, view: ServerView): TextEdit[] {
  const mark = before.mark.length > 0 && view.versionOf(file) !== undefined ? '\ufeff' : '';
  const lines = new Lines(mark + before.text);
  return splices.map(({ start, end, text }) => ({
    range: lines.range(start + mark.length, end + mark.length),
    newText: text,
  }));
}
