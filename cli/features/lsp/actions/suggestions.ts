import { member, type Node, pathOf } from '../../../../functions/document/node.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { EditMaker } from '../../fix/edit-maker.ts';
import { actionOf, type ContractFinding, openerOf, type PlannedAction } from './planned-action.ts';

/** Returns the action that applies a rule's "did you mean" suggestion to a misspelled key or value. */
export function suggestionActions(reported: ContractFinding): PlannedAction[] {
  const { at, subject, suggestion } = reported.violation;
  if (!suggestion) return [];
  const { files } = reported.checked;
  const editor = new EditMaker(files);
  if ('key' in suggestion)
    return editor.canEdit(at.parent as Node) ? renameKeyActions(at, suggestion.key, files.of(at.source)) : [];
  const edits = editor.respell(at, subject, suggestion.value);
  return edits ? [actionOf(`Change to ${suggestion.value}`, edits, openerOf([reported]))] : [];
}

/**
 * Replaces the text of a key and keeps its quotes. Removing and adding the member would move it and lose its comments.
 */
function renameKeyActions(at: Node, key: string, { decoded, outline }: ParsedFile): PlannedAction[] {
  const { keyStart, keyEnd } = outline.closest(pathOf(at));
  const old = String(at.key);
  const written = decoded.text.slice(keyStart, keyEnd);
  if (![old, `"${old}"`, `'${old}'`].includes(written) || member(at.parent?.value, key) !== undefined) return [];
  const start = keyStart + (written.length - old.length) / 2;
  const splices = [{ start, end: start + old.length, text: key }];
  const file = at.source.uri;
  return [{ title: `Change to ${key}`, key: `${file} ${start}`, changes: () => [{ file, before: decoded, splices }] }];
}
