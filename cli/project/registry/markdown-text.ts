import { printable } from '../../../functions/text/wording.ts';
import { escapeMarkdown } from '../../output/markup.ts';

const CODE_SPAN = /(`[^`\\|]+`)/;

/** A registry's text as Markdown that shows it as it is, and that `fromMarkdown` gives back exactly. Plain code spans stay. */
export function toMarkdown(text: string): string {
  const pieces = text.split(CODE_SPAN);
  const keepsSpans =
    !text.includes('``') &&
    pieces.every((piece, index) => (index % 2 === 1 ? printable(piece) === piece : !piece.includes('`')));
  const entity = (char: string) => `&#${char.charCodeAt(0)};`;
  return (keepsSpans ? pieces : [text])
    .map((piece, index) =>
      index % 2 === 1
        ? piece
        : escapeMarkdown(piece).replace(/[^\x20-\x7e]/g, (char) =>
            char === '\n' ? '<br>' : printable(char) === char ? char : entity(char),
          ),
    )
    .join('')
    .replace(/^\s|\s$/g, entity)
    .replace(/^[-+=:]|(?<=^\d+)[.)]|(?<=^[\p{L} ]{1,30}):/u, '\\$&');
}

/** Undoes escapes and joins wrapped lines. Links and emphasis stay as they are written. */
export function fromMarkdown(markdown: string): string {
  return markdown
    .split('\n')
    .map((line) => line.trim())
    .join(' ')
    .trim()
    .replace(/\\([!-/:-@[-`{-~])|`[^`]+`|&#(\d{1,5});|<br ?\/?>/g, (match, escaped, code) => {
      if (match.startsWith('<')) return '\n';
      return escaped ?? (code === undefined ? match : String.fromCharCode(Number(code)));
    });
}
