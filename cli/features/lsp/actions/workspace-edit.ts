import type { ClientCapabilities, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { Lines } from '../../../../functions/document/lines.ts';
import type { ServerView } from '../view.ts';
import type { FileChange } from './planned-action.ts';

/** The document in which the user asked for an edit, and what they asked for. */
export interface EditOrigin {
  readonly uri: string;
  readonly label: string;
}

const ANNOTATION = 'confirm';

/** If the changes reach beyond the user's document, an editor that can preview them is asked to do so first. */
export function workspaceEditOf(
  changes: readonly FileChange[],
  { uri, label }: EditOrigin,
  view: ServerView,
  client: ClientCapabilities,
): WorkspaceEdit {
  const support = client.workspace?.workspaceEdit;
  const documentChanges = changes.map((change) => ({
    textDocument: { uri: view.uriOf(change.file), version: view.versionOf(change.file) ?? null },
    edits: textEditsOf(change, view),
  }));
  if (!support?.documentChanges)
    return { changes: Object.fromEntries(documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  const current = view.fileOf(uri);
  if (!support.changeAnnotationSupport || changes.every(({ file }) => current && view.isSame(file, current)))
    return { documentChanges };
  return {
    documentChanges: documentChanges.map(({ textDocument, edits }) => ({
      textDocument,
      edits: edits.map((edit) => ({ ...edit, annotationId: ANNOTATION })),
    })),
    changeAnnotations: { [ANNOTATION]: { label, needsConfirmation: true } },
  };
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
