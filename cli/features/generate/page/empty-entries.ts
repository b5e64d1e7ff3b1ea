import { count, printable, series } from '../../../../functions/text/wording.ts';
import type { GenerationModel } from '../model.ts';
import { MISSING_TEXT, type PageEntry, pageCodesOf } from './entries.ts';

/** Returns a warning about the entries for which a page has no text. A code that only groups reasons needs none. */
export function withoutText(model: GenerationModel): string[] {
  const names = pageCodesOf(model, model.language)
    .flatMap((code) => (code.reasons.length > 0 ? code.reasons : [code]))
    .filter((entry) => !hasText(entry))
    .map(({ model: { code, reason } }) => printable(reason === undefined ? code : `${code}.${reason}`));
  if (names.length === 0) return [];
  return [
    `  warning: ${count(names.length, 'entry has', 'entries have')} no text on the page: ${series(names)}.`,
    '  Give each entry a title, a description or a message. A TODO placeholder is not published.',
  ];
}

function hasText({ model, fields, inForce }: PageEntry): boolean {
  // A message that is a placeholder can fall back on the entry's name.
  return [inForce.title, fields.description, fields.message, fields.treatment, fields.deprecated].some(
    (text) => typeof text === 'string' && !['', MISSING_TEXT, model.reason ?? model.code].includes(text.trim()),
  );
}
