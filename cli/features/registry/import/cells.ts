// Reads the values in a list of errors as people type them.
import { STATUS_CODES } from 'node:http';
import { RETRIES, type Retry } from '../../../../functions/registry/definition.ts';
import { retryOf } from '../../../../functions/registry/files/retry-wording.ts';
import { isIdentifier } from '../../../../functions/registry/value-types.ts';

const LINK = /\[([^[\]]*)\](?:\(([^()\s]*)[^()]*\)|\[[^[\]]*\])/g;
const TAG = /<\/?(?:a|b|i|em|strong|code|span|tt|wbr)(?:\s[^<>]*)?\/?>/gi;

/** Returns the text of a short value, without the link, backticks, emphasis or quotes around it. */
export function bare(cell: string): string {
  const text = cell.replace(LINK, '$1').replace(TAG, '').replaceAll('`', '').replaceAll('\\_', '_').trim();
  return /^(\*{1,2}|["'])([^*"']+)\1$/.exec(text)?.[2]?.trim() ?? text;
}

/** Returns the URL that a cell links to, or that it consists of. */
export function linkIn(cell: string): string | undefined {
  const [link] = cell.matchAll(LINK);
  const url = link ? link[2] : bare(cell).replace(/^<(.*)>$/, '$1');
  return url && /^https?:\/\/[^\s<>"{}]+$/i.test(url) ? url : undefined;
}

/** Whether a cell only says that it has no value. */
export function isBlank(cell: string): boolean {
  return /^(?:[-–—]*|n\/a)$/i.test(cell.trim());
}

/** Splits a code that has a name beside it, as in `1001 (OrderLocked)` or `ORDER_LOCKED (1001)`. */
export function codeIn(cell: string): { code: string; name?: string } {
  const text = bare(cell);
  const { code, name } =
    (
      /^(?<code>-?\d+)(?: ?[:=] ?| [-–] | \(| )(?<name>[A-Za-z]\w*)\)?$/.exec(text) ??
      /^(?<name>[A-Za-z]\w*) (?:\(|= )(?<code>-?\d+)\)?$/.exec(text)
    )?.groups ?? {};
  return code && name ? { code, name } : { code: text };
}

/** Returns a symbolic name as an identifier. `Order.Locked` gives `Order_Locked`, and a phrase gives nothing. */
export function nameIn(cell: string): string | undefined {
  const name = bare(cell).replace(/[._-]+/g, '_');
  return isIdentifier(name) ? name : undefined;
}

const lettersOf = (text: string) => text.toLowerCase().replace(/[^a-z]/g, '');
const STATUS_BY_PHRASE = new Map([
  ...Object.entries(STATUS_CODES).map(([status, phrase = '']) => [lettersOf(phrase), Number(status)] as const),
  ['contenttoolarge', 413],
  ['requestentitytoolarge', 413],
  ['unprocessablecontent', 422],
]);

/** Reads `404`, `404 Not Found`, `HTTP 404`, `400, 422` and `NOT_FOUND`. A class, a range or a negative number gives no status. */
export function statusesIn(cell: string): number[] {
  const text = bare(cell);
  if (/\dxx|\d{3} ?(?:[-–]|to) ?\d{3}|(?<!\w)[-–−]\d/i.test(text)) return [];
  const numbers = text.match(/(?<![\d.])[1-5]\d\d(?=\.0\b|(?!\.?\d))/g);
  if (numbers) return [...new Set(numbers.map(Number))].sort();
  const status = STATUS_BY_PHRASE.get(lettersOf(text).replace(/^(?:http)?(?:status)?/, ''));
  return status ? [status] : [];
}

/** Reads yes and no in the usual spellings. */
export function flagIn(cell: string): boolean | undefined {
  const text = bare(cell);
  if (/^(?:yes|y|true|1|sim|s[ií]|✅|✓|✔️?)\.?$/iu.test(text)) return true;
  return /^(?:no|n|false|0|n[aã]o|❌|✗)\.?$/iu.test(text) ? false : undefined;
}

/** A plain yes means that the same request may be sent again, which is `backoff`. */
export function retryIn(cell: string): Retry | undefined {
  const flag = flagIn(cell);
  if (flag !== undefined) return flag ? 'backoff' : 'never';
  return RETRIES.find((retry) => lettersOf(retry) === lettersOf(cell)) ?? retryOf(cell);
}
