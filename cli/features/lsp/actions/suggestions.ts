import { addressOf, member, type Node, pathOf } from '../../../../functions/document/node.ts';
import { isRule } from '../../../../functions/rule-id.ts';
import { EditMaker } from '../../../engine/edit-maker.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { whyReadOnly } from '../../../files/write/replaceable.ts';
import { offsetOf, withRenamed } from '../../registry/rename/text.ts';
import { usesIn } from '../../registry/rename/uses.ts';
import { actionOf, type ContractFinding, openerOf, type PlannedAction } from './planned-action.ts';
import { splicesBetween } from './text-diff.ts';

/** Returns the action that applies a rule's "did you mean" suggestion to a misspelled key or value. */
export function suggestionActions(reported: ContractFinding): PlannedAction[] {
  const { at, subject, suggestion } = reported.violation;
  if (!suggestion) return [];
  const { files } = reported.checked;
  const editor = new EditMaker(files);
  if ('key' in suggestion)
    return editor.canEdit(at.parent as Node) ? renameKeyActions(at, suggestion.key, files.of(at.source)) : [];
  const edits = editor.respell(at, subject, suggestion.value);
  return edits
    ? [actionOf(`Change to ${suggestion.value}`, edits, openerOf([reported]))]
    : inPlaceActions(reported, suggestion.value);
}

/** Replaces a deprecated name that a patch cannot reach: a discriminator's key, or a value in a string of JSON. */
function inPlaceActions(
  { finding, violation: { at, subject: old }, checked }: ContractFinding,
  name: string,
): PlannedAction[] {
  const file = at.source.uri;
  if (!isRule(finding.code, 'guardia-error-deprecated') || whyReadOnly(file)) return [];
  const parsed = checked.files.of(at.source);
  const uses = (['code', 'reason'] as const)
    .flatMap((kind) => usesIn(checked.contract, { kind, name: old }))
    .filter((use) => use.part !== 'value' && addressOf(use.at) === addressOf(at));
  const isPossible = uses.length > 0 && uses.every((use) => offsetOf(use, old, parsed) !== undefined);
  const renamed = isPossible && withRenamed(parsed, uses, old, name);
  if (!renamed) return [];
  const changes = async () => [
    { file, before: parsed.decoded, splices: await splicesBetween(parsed.decoded.text, renamed.decoded.text) },
  ];
  return [{ title: `Change to ${name}`, key: `${addressOf(at)} ${old}`, files: [file], changes }];
}

/**
 * Replaces the text of a key and keeps its quotes. Removing and adding the member would move it and lose its comments.
 */
export function renameKeyActions(at: Node, key: string, { decoded, outline }: ParsedFile): PlannedAction[] {
  const { keyStart, keyEnd } = outline.closest(pathOf(at));
  const old = String(at.key);
  const written = decoded.text.slice(keyStart, keyEnd);
  if (![old, `"${old}"`, `'${old}'`].includes(written) || member(at.parent?.value, key) !== undefined) return [];
  const start = keyStart + (written.length - old.length) / 2;
  const splices = [{ start, end: start + old.length, text: key }];
  const file = at.source.uri;
  return [
    {
      title: `Change to ${key}`,
      key: `${file} ${start}`,
      files: [file],
      changes: () => [{ file, before: decoded, splices }],
    },
  ];
}
