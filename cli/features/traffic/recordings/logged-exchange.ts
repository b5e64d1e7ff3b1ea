// Validates the method, target and status that every log format has.
import type { Exchange, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { NO_RESPONSE, Unreadable } from './recording.ts';

export const METHODS = 'GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|TRACE|QUERY';

const METHOD = /^[A-Za-z][\w-]*$/;
const TARGET = /^(?:\/|(?:https?|wss?):\/\/)/i;
const REQUEST = /^([A-Za-z][\w-]*) +((?:\/|(?:https?|wss?):\/\/).*?)(?: HTTP\/[\d.]+)? ?$/i;
/** Matches a request line that may be for the API: a usual method, and then a slash somewhere in the target. */
const NAMES_A_PATH = new RegExp(`(?:^| )(?:${METHODS}) (?:.*?)(?<!HTTP)/`);
/** nginx logs 444 and 499, and an AWS load balancer 460, when the connection was closed without a response. */
const NO_RESPONSE_STATUSES = new Set([444, 460, 499]);
const ESCAPES: Record<string, string> = { b: '\b', n: '\n', r: '\r', t: '\t', v: '\v' };

const NOT_RECORDED: RecordedBody = { missing: 'not-recorded' };
const body = () => NOT_RECORDED;

/** Builds an exchange with no headers or body, from fields that a log holds separately. */
export function loggedExchange(method: string, target: string, status: unknown): Exchange {
  if (/^-?$/.test(method) && /^-?$/.test(target)) return notForAPath();
  if (!METHOD.test(method)) throw new Unreadable('its method is not an HTTP method');
  if (target === '*' || method === 'CONNECT') return notForAPath();
  if (!TARGET.test(target)) throw new Unreadable('its URL is neither a whole URL nor a path that starts with "/"');
  return { method: method.toUpperCase(), url: target, status: statusOf(status), body };
}

/** Builds an exchange from a request line such as `GET /a HTTP/1.1`. */
export function exchangeOfRequestLine(request: string, status: unknown): Exchange {
  const [, method, target] = REQUEST.exec(request) ?? [];
  if (method === undefined || target === undefined) {
    // A server refuses a malformed request line with 400, so such a request did not reach the API.
    if (statusOf(status) !== 400 && NAMES_A_PATH.test(request.slice(0, 2000)))
      throw new Unreadable('its request is not a method followed by a path or a URL');
    return notForAPath();
  }
  const url = target.includes('\\') ? target.replace(/\\(?:x([\da-f]{2})|([ -~]))/gi, percentEncoded) : target;
  return { method: method.toUpperCase(), url, status: statusOf(status), body };
}

/** Whether a status means, in a proxy's log, that no response was sent. Anywhere else it is a status like any other. */
export function meansNoResponse({ status }: Exchange): boolean {
  return NO_RESPONSE_STATUSES.has(status);
}

export function withoutResponse({ method, url }: Exchange): Exchange {
  return { method, url, status: NO_RESPONSE, body };
}

/** For example, a TLS handshake on a plain port, a TCP connection, or `OPTIONS *`. */
function notForAPath(): Exchange {
  return { method: '', url: '/', status: NO_RESPONSE, body };
}

function statusOf(status: unknown): number {
  if (status === null || status === '-' || status === '') return NO_RESPONSE;
  const number = typeof status === 'string' ? Number(/^\d+(?= |$)/.exec(status)?.[0]) : status;
  if (typeof number !== 'number' || !Number.isInteger(number) || number > 999 || (number > 0 && number < 100))
    throw new Unreadable('its status is not an HTTP status');
  return number;
}

function percentEncoded(_: string, hex: string | undefined, character: string): string {
  return hex ? `%${hex.toUpperCase()}` : encodeURIComponent(ESCAPES[character] ?? character);
}

/** Some logs use `status` for a level such as "error", and keep the HTTP status in another field. */
export function isStatus(value: unknown): value is number | string {
  return typeof value === 'number' || (typeof value === 'string' && /^(?:\d{3}(?: |$)|[0-]$)/.test(value));
}
