import type { Contract } from '../../contract/model.ts';
import { isProse } from '../../registry/names.ts';
import { remember } from '../../remember.ts';
import { leaksIn } from '../../text/leaks.ts';
import type { RecordedRequest } from '../../violation.ts';
import { hashOf } from '../hash.ts';
import { phrasesOf, requestValuesOf, wordsOf } from '../request-values.ts';
import { originEnd } from '../url.ts';
import { isPlainName, isSpeakable, shownName } from './shown-name.ts';

/** A recorded code or reason, in the form that output and baselines may hold. */
export interface RecordedName {
  /** If it is false, the name may hold an id or a secret, and `subject` is only a fingerprint. */
  readonly isShown: boolean;
  readonly subject: string;
}

/** We compare only this much of a name with the request, to limit the time that one exchange can take. */
const LONGEST_COMPARED = 1000;
const MOST_DIGITS = 8;

/** Tests often request paths such as `/books/missing`, which does not make `BOOK_MISSING` private. */
const ERROR_WORDS =
  'already api bad conflict denied duplicate empty error exist expired failed forbidden found gone invalid limit locked missing no none not null problem required server timeout unauthorized unavailable unknown unsupported';

/** The usual shapes of numbered codes. Each is tested on a name's words in lower case, with spaces between them. */
const NUMBERED_CODES = [
  // A product's prefix and a number: `AADSTS50011`.
  /^[a-z]{1,8}\d{1,7}$/,
  // A status among words, perhaps with a serial number: `ORDER_404_002`, `HTTP_404_NOT_FOUND`.
  /^(?:[a-z]+ )*[a-z]*[45]\d\d(?: \d{1,4})?(?: [a-z]+)*$/,
  // A serial number with leading zeros: `ORDER_SERVICE_0042`.
  /^(?:[a-z]+ )+0\d{1,4}(?: [a-z]+)*$/,
  // An area and a short number: `PAYMENT_1001`, `ERR-4001-02`.
  /^[a-z]+ \d{1,4}(?: \d{1,2})?$/,
];

/** What the registry and the contract already make public. */
interface Vocabulary {
  readonly words: ReadonlySet<string>;
  readonly shapes: ReadonlySet<string>;
}

const vocabularies = new WeakMap<Contract, Vocabulary>();

/**
 * Decides whether a recorded name is a code, or was built from an id. It is a code if it repeats no value of the
 * request, and either reads like words or is numbered in the way that codes usually are, or that registered ones are.
 */
export function recordedName(text: string, contract: Contract, request: RecordedRequest): RecordedName {
  const { registry } = contract;
  const shown = shownName(text, contract);
  if (shown !== undefined && (registry?.codes.has(text) || registry?.owners.has(text)))
    return { isShown: true, subject: shown };
  const vocabulary = remember(vocabularies, contract, () => vocabularyOf(contract));
  const masked = withoutRequestValues(text, request, vocabulary);
  if (masked === undefined && (shown !== undefined || isNumberedCode(text, contract, vocabulary)))
    return { isShown: true, subject: text };
  // Names that differ only in an id are one error, and get one fingerprint. A name that is all value keeps its own.
  const stable = masked !== undefined && /[\p{L}\d]/u.test(masked) ? masked : text;
  return { isShown: false, subject: fingerprintOf(isProse(text) ? stable.replace(/\S*\d\S*/g, '*') : stable) };
}

/** 24 bits tell a service's errors apart, and are too few to recover a name from. Baselines store the result. */
function fingerprintOf(text: string): string {
  return `#${(hashOf([text]) % 2 ** 24).toString(16).padStart(6, '0')}`;
}

/** Returns the name's words with `*` for each value of the request, or undefined if it repeats none. */
function withoutRequestValues(text: string, request: RecordedRequest, { words }: Vocabulary): string | undefined {
  // The domain of a URL is the service's own, even if the request has an email address at that domain.
  const domain = wordsOf(originOf(text)).slice(-2);
  const phrases = requestValuesOf(request)
    .parameters.flatMap(phrasesOf)
    .filter((phrase) => !phrase.split(' ').every((word) => words.has(singular(word)) || domain.includes(word)))
    .sort((left, right) => right.length - left.length);
  const original = ` ${wordsOf(text.slice(0, LONGEST_COMPARED)).join(' ')} `;
  const masked = phrases.reduce(maskPhrase, original);
  return masked === original ? undefined : masked.replace(/\*(?: \*)+/g, '*');
}

/** A longer value with digits is also found inside a word, as `48213` is in `order48213`. */
function maskPhrase(words: string, phrase: string): string {
  if (phrase.length >= 4 && /\d/.test(phrase)) return words.replaceAll(phrase, '*');
  return words.replaceAll(` ${phrase} `, ' * ');
}

function isNumberedCode(text: string, contract: Contract, { shapes }: Vocabulary): boolean {
  if (!isPlainName(text, contract) || /\d/.test(originOf(text))) return false;
  // A vendor's code such as `AADSTS50011` may be reported as a leak, but it holds no secret.
  if (!/^[A-Z]+[_-]?\d+$/.test(text) && leaksIn(text).length > 0) return false;
  const words = wordsOf(withoutOrigin(text)).join(' ');
  const digits = words.replace(/\D/g, '').length;
  if (digits === 0 || digits > MOST_DIGITS || /[a-z]{19}/.test(words)) return false;
  if (shapes.has(shapeOf(text))) return true;
  return isSpeakable(words.replaceAll(' ', '_')) && NUMBERED_CODES.some((shape) => shape.test(words));
}

function vocabularyOf({ registry, operations }: Contract): Vocabulary {
  const names = [...(registry?.codes.keys() ?? []), ...(registry?.owners.keys() ?? [])];
  const texts = [ERROR_WORDS, ...names, ...operations.map(({ path }) => path)];
  const words = texts.flatMap(wordsOf).filter((word) => !/^\d+$/.test(word));
  // A test may ask for `/orders/404`, and get `ORDER_404_002`.
  const statuses = operations.flatMap(({ responses }) => responses.map(({ status }) => status));
  return { words: new Set([...words.map(singular), ...statuses]), shapes: new Set(names.map(shapeOf)) };
}

/** `ORDER_10001` and `CARD_PAYMENT_20417` have the same shape, `A_00000`. */
function shapeOf(name: string): string {
  return name.replace(/[a-z]+(?:[_.-][a-z]+)*/gi, 'A').replace(/\d/g, '0');
}

const singular = (word: string) => word.replace(/s$/, '');
const originOf = (name: string) => (/^https?:\/\//.test(name) ? name.slice(0, originEnd(name)) : '');
const withoutOrigin = (name: string) => name.slice(originOf(name).length);
