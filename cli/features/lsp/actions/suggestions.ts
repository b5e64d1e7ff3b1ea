import { member, type Node, pathOf } from '../../../../functions/document/node.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { EditMaker } from '../../fix/edit-maker.ts';
import { actionOf, type ContractFinding, openerOf, type PlannedAction } from './planned-action.ts';

/** Offers what a rule takes a typo to have meant. */
export function suggestionActions(reported: ContractFinding): PlannedAction[] {
  const { at, subject, suggestion } = reported.violation;
  if (!suggestion) return [];
  const { files } = reported.reading;
  const editor = new EditMaker(files);
  if ('key' in suggestion)
    return editor.canEdit(at.parent as Node) ? renameKeyActions(at, suggestion.key, files.of(at.source)) : [];
  const edits = editor.respell(at, subject, suggestion.value);
  return edits ? [actionOf(`Change to ${suggestion.value}`, edits, openerOf([reported]))] : [];
}

/** A patch would move the member and lose its comments, so the key's own letters are replaced. Any quotes stay. */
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
