// Builds the text edit of a completion item, with the quotes, colon and commas that the surrounding YAML or JSON needs.
import type { CompletionItem } from 'vscode-languageserver';
import { printable } from '../../../../functions/text/wording.ts';
import type { Candidate } from './candidate.ts';
import type { Cursor } from './cursor.ts';
import type { CursorToken } from './partial-parser.ts';

/** Matches text that every version of YAML reads as a string without quotes, in both block and flow style. */
const NEEDS_NO_QUOTES = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)\p{L}(?:[\p{L}\d_ .'()/-]*[\p{L}\d_.)])?$/iu;

/**
 * Whether a candidate may replace the token at the cursor. It must not replace other syntax, such as `*alias` or `|`.
 */
export function canReplace({ text, quote, mayBeKey }: CursorToken, { isStatus, emptyValue }: Candidate): boolean {
  if (isStatus || emptyValue) return /^\w*$/.test(text) && mayBeKey;
  return quote !== '' || !/^[#[{&*!|>]/.test(text);
}

/**
 * Returns the quote that the file uses for statuses: that of the last status before the cursor, or else of the first.
 */
export function statusQuoteAt({ lines, token }: Cursor): string {
  let quote: string | undefined;
  for (const match of lines.text.matchAll(/[1-5]\d\d(['"]?):(?<=(?:^[ \t]*|[{,] ?)\1\d{3}\1:)\s/gm)) {
    if (quote !== undefined && match.index > token.start) break;
    quote = match[1];
  }
  return quote ?? "'";
}

/** Returns the edit for a candidate. It is one line and not a snippet, so that every client inserts the same text. */
export function insertionOf(
  candidate: Candidate,
  { token, lines }: Cursor,
  statusQuote: string,
): Pick<CompletionItem, 'textEdit' | 'additionalTextEdits' | 'filterText'> {
  const quote = token.inJson ? '"' : token.quote || (candidate.isStatus ? statusQuote : '');
  const written = candidate.isStatus
    ? quote + candidate.text + quote + afterStatus(candidate, token)
    : candidate.isNumber
      ? candidate.text
      : quoted(candidate.text, quote) + afterKey(candidate, token);
  const newText = `${token.lacksSpace ? ' ' : ''}${written}${token.lacksCommaAfter ? ',' : ''}`;
  const commaAt = token.lacksCommaAt;
  return {
    // The range includes the opening quote, and a client filters on all text from the start of the range.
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

function afterKey({ emptyValue }: Candidate, { hasColon, inFlow }: CursorToken): string {
  if (emptyValue === undefined || hasColon) return '';
  if (inFlow) return `: ${emptyValue}`;
  return emptyValue === '{}' ? ':' : ': ';
}

function quoted(text: string, quote: string): string {
  if (quote === '' && NEEDS_NO_QUOTES.test(text)) return text;
  if (quote === "'" && !/\p{C}/u.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return JSON.stringify(text).replace(/[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g, printable);
}
