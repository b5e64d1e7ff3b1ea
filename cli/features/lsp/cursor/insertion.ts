import type { CompletionItem } from 'vscode-languageserver';
import { printable } from '../../../../functions/text/wording.ts';
import type { Candidate } from './candidates.ts';
import type { Cursor } from './cursor.ts';
import type { CursorToken } from './partial-parser.ts';

/** Plain in a block and in a flow collection, and a string in every version of YAML. */
const NEEDS_NO_QUOTES = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)\p{L}(?:[\p{L}\d_ .'()/-]*[\p{L}\d_.)])?$/iu;

/** Whether the scalar at the cursor is what someone types on the way to this entry, and not other syntax. */
export function canReplace({ text, quote, mayBeKey }: CursorToken, { isStatus }: Candidate): boolean {
  if (isStatus) return /^\w*$/.test(text) && mayBeKey;
  return quote !== '' || !/^[#[{&*!|>]/.test(text);
}

/** How the file quotes a status: the last before the cursor, or else the first. */
export function statusQuoteAt({ lines, token }: Cursor): string {
  let quote: string | undefined;
  for (const match of lines.text.matchAll(/[1-5]\d\d(['"]?):(?<=(?:^[ \t]*|[{,] ?)\1\d{3}\1:)\s/gm)) {
    if (quote !== undefined && match.index > token.start) break;
    quote = match[1];
  }
  return quote ?? "'";
}

/** One line and no snippet, so that every client inserts the same text. */
export function insertionOf(
  candidate: Candidate,
  { token, lines }: Cursor,
  statusQuote: string,
): Pick<CompletionItem, 'textEdit' | 'additionalTextEdits' | 'filterText'> {
  const quote = token.inJson ? '"' : token.quote || (candidate.isStatus ? statusQuote : '');
  const written = candidate.isStatus
    ? quote + candidate.text + quote + afterStatus(candidate, token)
    : quoted(candidate.text, quote);
  const newText = `${token.lacksSpace ? ' ' : ''}${written}${token.lacksCommaAfter ? ',' : ''}`;
  const commaAt = token.lacksCommaAt;
  return {
    // The range starts at the quote, and a client matches all from there.
    filterText: token.quote + candidate.text + token.quote,
    textEdit: { range: lines.range(token.start, token.end), newText },
    ...(commaAt !== undefined && { additionalTextEdits: [{ range: lines.range(commaAt, commaAt), newText: ',' }] }),
  };
}

function afterStatus({ summary = '' }: Candidate, { hasColon, inFlow, inJson }: CursorToken): string {
  if (hasColon) return '';
  if (!inFlow) return ':';
  return inJson ? `: { "description": ${JSON.stringify(summary)} }` : `: { description: ${quoted(summary, '')} }`;
}

function quoted(text: string, quote: string): string {
  if (quote === '' && NEEDS_NO_QUOTES.test(text)) return text;
  if (quote === "'" && !/\p{C}/u.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return JSON.stringify(text).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, printable);
}
