import type { CompletionItem } from 'vscode-languageserver';
import { printable } from '../../../../functions/text/wording.ts';
import type { Candidate } from './candidates.ts';
import type { Cursor } from './cursor.ts';
import type { Spot } from './partial-parser.ts';

/** Plain in a block and in a flow collection, and a string in every version of YAML. */
const NEEDS_NO_QUOTES = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)\p{L}(?:[\p{L}\d_ .'()/-]*[\p{L}\d_.)])?$/iu;

/** Whether the scalar at the cursor is what someone types on the way to this entry, and not other syntax. */
export function canReplace({ text, quote, mayBeKey }: Spot, { isStatus }: Candidate): boolean {
  if (isStatus) return /^\w*$/.test(text) && mayBeKey;
  return quote !== '' || !/^[#[{&*!|>]/.test(text);
}

/** How the file quotes a status: the last before the cursor, or else the first. */
export function statusQuoteAt({ lines, spot }: Cursor): string {
  let quote: string | undefined;
  for (const match of lines.text.matchAll(/[1-5]\d\d(['"]?):(?<=(?:^[ \t]*|[{,] ?)\1\d{3}\1:)\s/gm)) {
    if (quote !== undefined && match.index > spot.start) break;
    quote = match[1];
  }
  return quote ?? "'";
}

/** One line and no snippet, so that every client inserts the same text. */
export function insertionOf(
  entry: Candidate,
  { spot, lines }: Cursor,
  statusQuote: string,
): Pick<CompletionItem, 'textEdit' | 'additionalTextEdits' | 'filterText'> {
  const quote = spot.inJson ? '"' : spot.quote || (entry.isStatus ? statusQuote : '');
  const written = entry.isStatus ? quote + entry.text + quote + afterStatus(entry, spot) : quoted(entry.text, quote);
  const newText = `${spot.lacksSpace ? ' ' : ''}${written}${spot.lacksCommaAfter ? ',' : ''}`;
  const commaAt = spot.lacksCommaAt;
  return {
    // The range starts at the quote, and a client matches all from there.
    filterText: spot.quote + entry.text + spot.quote,
    textEdit: { range: lines.range(spot.start, spot.end), newText },
    ...(commaAt !== undefined && { additionalTextEdits: [{ range: lines.range(commaAt, commaAt), newText: ',' }] }),
  };
}

function afterStatus({ summary = '' }: Candidate, { hasColon, inFlow, inJson }: Spot): string {
  if (hasColon) return '';
  if (!inFlow) return ':';
  return inJson ? `: { "description": ${JSON.stringify(summary)} }` : `: { description: ${quoted(summary, '')} }`;
}

function quoted(text: string, quote: string): string {
  if (quote === '' && NEEDS_NO_QUOTES.test(text)) return text;
  if (quote === "'" && !/\p{C}/u.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return JSON.stringify(text).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, printable);
}
