import type { Decoded } from '../encoding.ts';
import type { ParsedFile } from '../parse.ts';

/** How a file is written, so that new text looks like the old. */
export interface Style {
  readonly json: boolean;
  /** The file's encoding. Characters that it cannot represent are escaped. */
  readonly decoded: Decoded;
  readonly newline: string;
  readonly indent: string;
  /** The indent of a list's dashes relative to its key. */
  readonly listIndent: string;
  /** A dash, with the spaces up to the mapping that follows it. */
  readonly dash: string;
  /** The space after a comma or colon. It is empty in minified JSON. */
  readonly space: string;
  readonly statusQuote: string;
  readonly textQuote: string;
}

/** The list style is the most common one among this many lists, so that one pasted list does not decide it. */
const LISTS_SAMPLED = 50;

export function styleOf(file: ParsedFile): Style {
  const { decoded, syntax } = file;
  const head = decoded.text.slice(0, 20_000);
  const json = syntax === 'json';
  const indent = (json ? /^[ \t]+(?=")/m.exec(head)?.[0] : /^\w[\w-]*:[ \t]*\r?\n( +)[\w"'/]/m.exec(head)?.[1]) ?? '  ';
  const { indents, dashes } = json ? { indents: [], dashes: [] } : listsIn(file);
  return {
    json,
    decoded,
    newline: /\r\n|\n|\r/.exec(decoded.text)?.[0] ?? '\n',
    indent,
    listIndent: commonest(indents) ?? indent,
    dash: commonest(dashes) ?? '- ',
    space: !json || /":\s/.test(head.slice(0, 40)) ? ' ' : '',
    statusQuote: "'",
    textQuote: /\$ref: "/.test(head) ? '"' : "'",
  };
}

/**
 * Adapts the style to quote status keys like the collection's first key, which starts with `opening`. Only an unquoted
 * number such as `500` turns quotes off; an unquoted `2XX` is a string and says nothing about numbers.
 */
export function styleUnder(style: Style, opening = ''): Style {
  return { ...style, statusQuote: /^\d{3}/.test(opening) ? '' : opening.startsWith('"') ? '"' : "'" };
}

/**
 * Samples the indents and dashes of the file's lists. It uses the outline, because a text search would also find
 * Markdown lists in descriptions.
 */
function listsIn({ outline, lines, decoded: { text } }: ParsedFile): { indents: string[]; dashes: string[] } {
  const indents: string[] = [];
  const dashes: string[] = [];
  for (let entry = 0; entry < outline.size && indents.length < LISTS_SAMPLED; entry++) {
    const { keyStart, start } = outline.span(entry);
    const dash = keyStart >= 0 && text[start] === '-' && /^-(?: +|(?=\s))/.exec(text.slice(start, start + 9))?.[0];
    if (!dash || !outline.hasMembers(entry)) continue;
    indents.push(' '.repeat(Math.max(0, lines.position(start).character - lines.position(keyStart).character)));
    if (outline.span(entry + 1).start === start + dash.length && outline.hasMembers(entry + 1)) dashes.push(dash);
  }
  return { indents, dashes };
}

function commonest(items: readonly string[]): string | undefined {
  const votes = (item: string) => items.filter((other) => other === item).length;
  return [...new Set(items)].sort((left, right) => votes(right) - votes(left))[0];
}
