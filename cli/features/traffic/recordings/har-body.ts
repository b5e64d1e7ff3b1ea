// Works out whether a body in a HAR is empty, complete, truncated or not recorded. The format has no field for that,
// and each tool gives different hints.
import { tryParseJson } from '../../../../functions/document/json.ts';
import type { Exchange, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { decodeChunks, textOfBytes, unpackBody } from './body-bytes.ts';
import { amount, type Fields, fieldsOf, isFields, numberOf, stringOf } from './har-fields.ts';
import { MIB } from './limits.ts';
import type { Attachments } from './recording.ts';

/** What the entries of one HAR share. */
export interface HarContext {
  readonly attachments: Attachments;
  /** The name of the tool that wrote the HAR, if `creator` comes before `entries`. */
  tool?: string;
}

type Head = Pick<Exchange, 'method' | 'status' | 'responseHeader'>;

const EMPTY: RecordedBody = { text: '' };
const CUT: RecordedBody = { missing: 'cut' };
const NOT_RECORDED: RecordedBody = { missing: 'not-recorded' };

const SAYS_CUT = /truncat/i;
const SAYS_DROPPED =
  /omit|dropp|remov|redact|strip|discard|evict|exceed|unavailable|too (?:large|big|long)|not (?:\w+ )?(?:includ|sav|captur|record|stor|avail)/i;
/** Matches the text, such as `[REDACTED]`, that a HAR sanitiser puts in place of a body. */
const PLACEHOLDER = /^(?:[[<*_]+[\w /+.-]{0,60})?(?:redacted|obfuscated)[\]>*_]*$/i;
/** A list of gzipped base64 chunks starts with this text, so we recognise it even without an `encoding` field. */
const GZIP_CHUNKS = '["H4sI';
const JSON_START = /^\s*[[{]/;
/** The bytes that end a chunked body, which some tools count. */
const LAST_CHUNK = 5;
const BYTE_ORDER_MARK = 3;

/** A 304 and a response to HEAD have no body. If a browser recorded one, it came from the cache. */
export function isBodiless({ method, status }: Head): boolean {
  return method === 'HEAD' || status === 304;
}

/** Whether the response had a body, without decoding it. Returns undefined if the HAR does not say. */
export function hasBody(head: Head, response: Fields, source: HarContext): boolean | undefined {
  if (isBodiless(head)) return false;
  const { text, encoding, size } = fieldsOf(response.content);
  // Polly.js writes an empty body as an empty list of chunks.
  if (text === '[]' && encoding === 'base64') return false;
  if (text && !isPlaceholder(text)) return true;
  if (isEmpty(head, response, source)) return false;
  return amount(size) ? true : undefined;
}

/** Returns false if the body is larger than `most`, or is stored as plain JSON that has none of these texts. */
export function mayContain(head: Head, response: Fields, texts: readonly string[], most: number): boolean {
  const { text, size, encoding, _isBinary } = fieldsOf(response.content);
  const stored = stringOf(text);
  const isPlain = !encoding && !_isBinary && !stored.startsWith(GZIP_CHUNKS) && JSON_START.test(stored);
  if (isPlain) return stored.length <= most && texts.some((wanted) => stored.includes(wanted));
  // Hexadecimal, the longest encoding, takes two characters for a byte.
  return stored.length <= 2 * most && (amount(size) ?? amount(head.responseHeader?.('content-length')) ?? 0) <= most;
}

export function bodyOf(head: Head, response: Fields, source: HarContext): RecordedBody {
  if (isBodiless(head)) return EMPTY;
  const content = fieldsOf(response.content);
  const stored = storedBody(content, source.attachments);
  if (!stored?.length) {
    const isEmptyFile = stored && content._file && !amount(content.size);
    return isEmptyFile || isEmpty(head, response, source) ? EMPTY : NOT_RECORDED;
  }
  if (isPlaceholder(stored)) return NOT_RECORDED;

  const unpacked = unpackBody(stored, head.responseHeader?.('content-encoding'));
  if (typeof unpacked !== 'string' && 'missing' in unpacked) return unpacked;
  const type = head.responseHeader?.('content-type') ?? stringOf(content.mimeType);
  const text = typeof unpacked === 'string' ? unpacked.replace(/^\ufeff/, '') : textOfBytes(unpacked, type);
  // If a body decompresses, or parses as JSON, it is complete whatever the recorded sizes say.
  const isCut = unpacked === stored && seemsCut(head, response, stored, type) && !isFields(tryParseJson(text));
  return isCut ? CUT : { text };
}

function storedBody({ text, encoding, _file, _isBinary }: Fields, attachments: Attachments) {
  if (!text && typeof _file === 'string') return attachments(_file);
  if (typeof text !== 'string') return undefined;
  if (_isBinary) return decodeChunks(text, 'hex');
  const isBase64 = stringOf(encoding).toLowerCase() === 'base64' || text.startsWith(GZIP_CHUNKS);
  return isBase64 ? decodeChunks(text, 'base64') : text;
}

/** For a response with no recorded text, returns whether the HAR shows that its body really was empty. */
function isEmpty(head: Head, response: Fields, { tool }: HarContext): boolean {
  const content = fieldsOf(response.content);
  const size = decodedSize(head, response);
  if (size) return false;
  // mitmproxy records these sizes for an empty body that was compressed.
  if (size === 0 && amount(content.size)) return true;
  const length = amount(head.responseHeader?.('content-length'));
  if (length !== undefined) return length === 0;
  if (head.status === 204) return true;
  const commentText = comments(response);
  if (response._error || response._failureText || SAYS_DROPPED.test(commentText) || SAYS_CUT.test(commentText))
    return false;

  const onWire = amount(response.bodySize);
  // Firefox counts the headers in `bodySize`.
  const isWireEmpty = onWire === 0 || onWire === LAST_CHUNK || (onWire && onWire === amount(response.headersSize));
  if (content._file || (onWire && !isWireEmpty)) return false;
  // Playwright's minimal mode has no sizes, but writes a text only for a body that it read.
  if (content.text === '' && (size === 0 || tool === 'Playwright')) return true;
  // A tool that records no bodies may write 0 as a size. So if there is a Content-Type, both sizes must say empty.
  return head.responseHeader?.('content-type') ? size === 0 && Boolean(isWireEmpty) : size === 0 || onWire === 0;
}

function seemsCut(head: Head, response: Fields, stored: string | Buffer, type: string): boolean {
  const content = fieldsOf(response.content);
  if (SAYS_CUT.test(comments(response)) || content._truncated === true) return true;
  const isText = typeof stored === 'string';
  const bytes = isText && /utf-16/i.test(type) ? 2 * stored.length + 2 : Buffer.byteLength(stored);
  const length = isEncoded(head) ? undefined : amount(head.responseHeader?.('content-length'));
  // Firefox keeps the first MiB, and may give that as the size.
  if (length !== bytes && (stored.length === MIB || Math.abs(bytes - MIB) < 4)) return true;
  // Some tools give the size of the base64.
  const size = !isText && amount(content.size) === stringOf(content.text).length ? bytes : decodedSize(head, response);
  const lacking = Math.max(size ?? 0, length ?? 0) - bytes;
  const lostItsMark = isText && lacking === BYTE_ORDER_MARK && !/^\s*[[{]/.test(stored);
  return lacking > 0 && !lostItsMark;
}

/** `content.size` should be the decoded size, but mitmproxy and Polly give the compressed one. */
function decodedSize(head: Head, response: Fields): number | undefined {
  const { size, compression } = fieldsOf(response.content);
  const stated = amount(size);
  if (!stated || !isEncoded(head)) return stated;
  if (stated !== amount(response.bodySize) && stated !== amount(head.responseHeader?.('content-length'))) return stated;
  return amount(stated + numberOf(compression));
}

function isEncoded(head: Head): boolean {
  return !/^(?:identity)?$/i.test(head.responseHeader?.('content-encoding') ?? '');
}

function isPlaceholder(text: unknown): boolean {
  return typeof text === 'string' && text.length < 80 && PLACEHOLDER.test(text);
}

function comments(response: Fields): string {
  return `${stringOf(fieldsOf(response.content).comment)} ${stringOf(response.comment)}`;
}
