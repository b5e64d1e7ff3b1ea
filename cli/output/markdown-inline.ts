import { printable } from '../../functions/text/wording.ts';
import { escapeMarkdown } from './markup.ts';

const CODE_SPAN = /(`[^`\\|]+`)/;

/**
 * Matches one character of a link's address or title. These are written unescaped, so none may start HTML, a code span
 * or an escape.
 */
const plain = (except: string) => String.raw`(?:(?!&#)[^<>\x60\\\p{Cc}\p{Cf}\u2028\u2029\ufffe\uffff${except}])`;

const WEB = String.raw`https?://(?=[\p{L}\d])`;
const IN_ADDRESS = plain(String.raw`\s()`);
/** The start of an address with no scheme or host. `&` could hide the scheme's colon, as in `javascript&colon;`. */
const RELATIVE = String.raw`(?=[\p{L}\d_./#?])(?!//|[^/?#\s)]*[:&])`;
const ADDRESS = String.raw`(?:${WEB}|${RELATIVE})(?:${IN_ADDRESS}|\(${IN_ADDRESS}*\))+|<${WEB}${plain('')}+>`;
const TITLE = ` +(?:"${plain('"')}*"|'${plain("'")}*')`;
const IN_LABEL = String.raw`\x60[^\x60]+\x60|[^[\]\x60]`;
const INLINE_LINK = String.raw`\[(?<label>(?:${IN_LABEL}|\[(?:${IN_LABEL})*\])*)\](?<target>\( *(?:${ADDRESS})(?:${TITLE})? *\))`;
const ANGLE_LINK = `<${WEB}${plain(String.raw`\s`)}+>`;
/**
 * A bare URL. A renderer includes everything up to the next space in the address, even a backslash that was meant as an
 * escape.
 */
const BARE_LINK = String.raw`(?<![\p{L}\d=/])${WEB}(?:(?!\]\()${plain(String.raw`\s{}`)})+(?= .|\n|$)`;

const LINK = new RegExp(`${INLINE_LINK}|${ANGLE_LINK}|${BARE_LINK}`, 'gisu');
const SPAN_OR_LINK = new RegExp(`\`[^\`]+\`|${LINK.source}`, LINK.flags);

const entity = (char: string) => `&#${char.charCodeAt(0)};`;

/**
 * Escapes a registry's text as Markdown that renders literally, and that `fromMarkdown` reads back exactly. Simple code
 * spans and http, https or relative links are kept as Markdown.
 */
export function toMarkdown(text: string, keepsSpans = hasPlainSpans(text)): string {
  const literal = (piece: string) =>
    keepsSpans
      ? piece
          .split(CODE_SPAN)
          .map((part, index) => (index % 2 === 1 ? part : escapeText(part)))
          .join('')
      : escapeText(piece);
  let markdown = '';
  let done = 0;
  for (const { 0: match, index, groups } of text.matchAll(keepsSpans ? SPAN_OR_LINK : LINK)) {
    // After `!`, a link would become an image, which the reader's browser would fetch without asking.
    markdown += literal(text.slice(done, index)).replace(/!$/, '\\!');
    markdown += groups?.target ? `[${literal(groups.label ?? '')}]${groups.target}` : match;
    done = index + match.length;
  }
  return (markdown + literal(text.slice(done)))
    .replace(/^\s|\s$/g, entity)
    .replace(/^[-+=:]|(?<=^\d+)[.)]|(?<=^[\p{L} ]{1,30}):(?!\/\/)/u, '\\$&');
}

function hasPlainSpans(text: string): boolean {
  return (
    !text.includes('``') &&
    text.split(CODE_SPAN).every((piece, index) => (index % 2 === 1 ? printable(piece) === piece : !piece.includes('`')))
  );
}

function escapeText(text: string): string {
  return escapeMarkdown(text)
    .replace(/(?<=\S)@/g, '\\@')
    .replace(/[^\x20-\x7e]/g, (char) => (char === '\n' ? '<br>' : printable(char) === char ? char : entity(char)));
}
