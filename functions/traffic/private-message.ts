import { leaksIn } from '../text/leaks.ts';
import type { RecordedRequest } from '../violation.ts';
import { phrasesOf, requestValuesOf, wordsOf } from './request-values.ts';

const LONGEST_MESSAGE = 200;

/** Signs that a message holds a value of one request or one person. A false alarm costs only a placeholder. */
const SIGNS = [
  // An email address, a URL, a path, a host name or an IPv6 address.
  /@|[/\\]\w|:\/\/|\w\.\w{2}|[\da-f:]:[\da-f:]/i,
  // A long number, even one in groups, such as a phone number or a date.
  /\p{Nd}(?:[\s().,/\p{Pd}]{0,3}\p{Nd}){3}/u,
  // An id: letters beside digits, a prefix such as `cus_`, a very long word, or a number that is called an id.
  /\p{L}[_-]?\d|\d[_-]?\p{L}|\b[a-z]{2,6}_\w*[A-Z]|\p{L}{21}|(?:#|\b(?:id|no|number)\b\W{0,3})\d/u,
  // An id with no digits: hexadecimal, or a key with a prefix such as `sk-`.
  /\b[a-f]{8}|\b(?:[sprc]k|gh[opsur]|glpat|xox[a-z]|whsec|tok|cus)[_-]\w/i,
  // A number that names something, as in "User 42 was not found" or "No order 42", unlike "The limit is 42".
  /\d (?:not|is|was|has|does|did|already|cannot|could)(?:n't)?\b/i,
  /(?<!\b(?:is|be|of|than|most|least|to|and|or|exceeds?)) \d+[.!]?$/i,
  // A user name, such as "User ana_silva".
  /\b(?:user(?:name)?|account|customer|login|member)\s+\p{L}+_\p{L}/iu,
  // A street address, such as "12 Main Street".
  /\d,? \p{Lu}|\d,? (?:\p{L}+ ){1,3}(?:street|st|road|rd|avenue|ave|lane|drive|boulevard)\b/u,
  // One word after a colon or in brackets, which is usually a value, as in "Wrong password: swordfish".
  /: ?\S+$|\([^\s)]{2,}\)/,
  // A quoted value, markup, or a control character.
  /["`“«<{[=\p{C}]|(?:^|\s)['‘]/u,
];

/** Whether a recorded message may hold something private, and so must not be copied into a committed file. */
export function mayBePrivate(message: string, request: RecordedRequest): boolean {
  // This turns full-width forms such as "＠" into the usual ones.
  const text = message.normalize('NFKC');
  return (
    message.length > LONGEST_MESSAGE ||
    SIGNS.some((sign) => sign.test(text)) ||
    hasProperName(text) ||
    repeatsRequest(message, request) ||
    leaksIn(text).length > 0
  );
}

/** A capitalised word inside a sentence is probably a name, unless the whole text is a title such as "Not Found". */
function hasProperName(message: string): boolean {
  const capitalised = /[\p{L},:] \(?\p{Lu}\p{Ll}|\p{Ll} \p{Lu}{2,} \p{Lu}{2}/u;
  return capitalised.test(message) && /(?:^| )\p{Ll}{4}|[.:(]/u.test(message);
}

/** Whether the message repeats a value from the path or the query, or a part of one. */
function repeatsRequest(message: string, request: RecordedRequest): boolean {
  const { parameters, base } = requestValuesOf(request);
  // The second form finds `jdoe` in "JDoe" or "jDoe".
  const forms = [message, message.toLowerCase()].map((text) => ` ${wordsOf(text).join(' ')} `);
  return [...parameters, ...base]
    .flatMap(phrasesOf)
    .some((phrase) => forms.some((words) => words.includes(` ${phrase} `)));
}
