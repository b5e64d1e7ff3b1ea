import { member, type Node, pathOf } from '../../../../functions/document/node.ts';
import type { ParsedFile } from '../../../files/parse.ts';
import { EditMaker } from '../../fix/edit-maker.ts';
import { type Offer, offerOf, openerOf, type Sighting } from './offer.ts';

/** Offers what a rule takes a typo to have meant. */
export function meantOffers(sighting: Sighting): Offer[] {
  const { at, subject, meant } = sighting.verdict.fault;
  if (!meant) return [];
  const { files } = sighting.reading;
  const editor = new EditMaker(files);
  if ('key' in meant) return editor.canEdit(at.parent as Node) ? renaming(at, meant.key, files.of(at.source)) : [];
  const edits = editor.respell(at, subject, meant.value);
  return edits ? [offerOf(`Change to ${meant.value}`, edits, openerOf([sighting]))] : [];
}

/** A patch would move the member and lose its comments, so the key's own letters are replaced. Any quotes stay. */
function renaming(at: Node, key: string, { decoded, outline }: ParsedFile): Offer[] {
  const { keyStart, keyEnd } = outline.closest(pathOf(at));
  const old = String(at.key);
  const written = decoded.text.slice(keyStart, keyEnd);
  if (![old, `"${old}"`, `'${old}'`].includes(written) || member(at.parent?.value, key) !== undefined) return [];
  const start = keyStart + (written.length - old.length) / 2;
  const splices = [{ start, end: start + old.length, text: key }];
  const file = at.source.uri;
  return [{ title: `Change to ${key}`, key: `${file} ${start}`, changes: () => [{ file, before: decoded, splices }] }];
}
