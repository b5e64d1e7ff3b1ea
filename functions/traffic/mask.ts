import { decodePercent } from '../document/uri.ts';
import { printable, shorten } from '../text/wording.ts';

const MASK = '{id}';
const MOST_SEGMENTS = 12;
const LONGEST_SEGMENT = 48;
const LONGEST_WORD = 20;

const VERSION = /^v\d{1,2}(?:[._]\d{1,2})?(?:(?:alpha|beta|rc)\d?)?$/i;
/** Well-known words that contain a digit but are not ids or secrets. */
const TERM =
  /^(?:oauth[12]|saml2|fido2|u2f|2fa|3ds2?|s3|ec2|k8s|i18n|l10n|[bp]2[bcp]|e2e|ipv[46]|utf8|base64|sha(?:1|256|512)|md5|x509|mp[34]|h2|http[23]|auth0|log4j|web3)$/i;
const EXTENSION =
  /\.(?:json|ya?ml|xml|html?|txt|csv|pdf|png|jpe?g|gif|svg|webp|ico|css|m?js|map|woff2?|zip|gz|php|aspx?|jsp|xlsx?|docx?)$/;
/** Prefixes of ids and keys whose random part may happen to read like a word. */
const PREFIXED = /^(?:cus|acct|usr|tok|txn|sess|evt|whsec|[sprc]k|p[im]|c[hs]|gh[opsur]|glpat|xox[a-z]|npm|hf)[_-]/;
const WORD = /^\p{Lu}?\p{Ll}+$/u;
const ONSET = /^(?:[a-z]|[bcfgps]l|[bcdfgptw]r|[cpstw]h|s[ckmnptw]|s[cpt]r|sch|thr|tw)?[aeiouy]/i;
const UNPRONOUNCEABLE = /[b-df-hj-np-tv-xz]{6}|^[a-f]{8,}$|q[^ul\d]./i;

/**
 * Returns a path that is safe to print, with anything that may be an id or a secret replaced by `{id}`. `known` holds
 * the segments of the documented path that it starts with, which are printed in place of the recorded ones.
 */
export function maskPath(path: string, known: readonly string[] = []): string {
  const segments = path
    .replace(/[?#].*/s, '')
    .replace(/^\/|\/$/g, '')
    .split('/', MOST_SEGMENTS + 1);
  const shown = segments.map((segment, index) => {
    if (index === MOST_SEGMENTS) return '…';
    const own = known[index];
    return own === undefined ? maskSegment(decodePercent(segment)) : printable(shorten(own));
  });
  // Joining creates a new string, so the recording's text can be garbage-collected.
  return ['', ...shown].join('/');
}

/** Returns a method that is safe to print. In an access log, the method can be any text that a client sent. */
export function maskMethod(method: string): string {
  return /^[A-Z][A-Z_-]{0,19}$/.test(method) ? method : '(method)';
}

function maskSegment(segment: string): string {
  // Most segments are a number or a single word, so test for those first.
  if (/^\d+$/.test(segment)) return MASK;
  if (/^[a-z]+$/.test(segment)) return isWord(segment) ? segment : MASK;
  const [text = ''] = segment.split(';', 1);
  if (/^\.{0,2}$/.test(text)) return text;
  const [, name = text, verb = ''] = /^([^:]*)(:[a-z][a-zA-Z]+)$/.exec(text) ?? [];
  if (verb && isPlain(verb.slice(1))) return maskSegment(name) + verb;
  const extension = EXTENSION.exec(text)?.[0] ?? '';
  const stem = text.slice(0, text.length - extension.length);
  return (isPlain(stem.replace(/^[.$_]/, '')) ? stem : MASK) + extension;
}

/**
 * Whether the text is words in kebab, snake or camel case. Dots are not allowed, as they suggest a host or a person.
 */
function isPlain(text: string): boolean {
  if (text.length > LONGEST_SEGMENT || PREFIXED.test(text)) return false;
  if (VERSION.test(text)) return true;
  const parts = text.split(/[-_]/);
  // Capital letters after a prefix such as `order_` indicate a random id.
  if (parts.length > 1 && /^[a-z]+_.*[A-Z]/.test(text)) return false;
  return parts.every((part) => VERSION.test(part) || TERM.test(part) || isCamelCase(part));
}

function isCamelCase(text: string): boolean {
  const words = text.split(/(?=\p{Lu})/u);
  if (!words.every(isWord)) return false;
  // Random mixed-case letters split into short pieces, and few of those start like a real word.
  return words.length === 1 || (text.length >= words.length * 3 && words.every((word) => ONSET.test(word)));
}

function isWord(text: string): boolean {
  return text.length <= LONGEST_WORD && WORD.test(text) && !UNPRONOUNCEABLE.test(text);
}
