import type { Retry } from '../registry/definition.ts';
import { httpDate } from './checks/http-date.ts';
import type { Exchange } from './exchange.ts';
import { hashOf } from './hash.ts';

/**
 * The part of an exchange that the retry check needs. It holds no text, so it keeps no secret. Times are in
 * milliseconds.
 */
export interface Attempt {
  /** A hash of the method, URL and body. */
  readonly key: number;
  readonly sent: number;
  readonly ended: number;
  readonly status: number;
  /** The time at which the response's `Retry-After` has passed, or 0 if it has no such header. */
  readonly notBefore: number;
  /** Whether the registry says that this error must never be retried. */
  readonly isFinal: boolean;
}

/** Returns undefined if the recording does not say when the request was sent. */
export function attemptOf(exchange: Exchange, retry: Retry | undefined): Attempt | undefined {
  const times = exchange.times?.();
  if (!times || !Number.isFinite(times.sent)) return undefined;
  const { sent } = times;
  const ended = Math.max(times.ended || sent, sent);
  const { method, url, status } = exchange;
  const fragment = url.indexOf('#');
  const key = hashOf([method, fragment < 0 ? url : url.slice(0, fragment), exchange.requestBody?.() ?? '']);
  const notBefore = status >= 400 ? retryTime(exchange, ended) : 0;
  return { key, sent, ended, status, notBefore, isFinal: retry === 'never' };
}

const SECONDS = /^\d+(?:\s*,\s*\d+)*$/;

/** Whether a `Retry-After` value is a number of seconds or an HTTP date. */
export function isValidRetryAfter(value: string): boolean {
  return SECONDS.test(value) || httpDate(value) !== undefined;
}

function retryTime({ responseHeader }: Exchange, ended: number): number {
  const value = responseHeader?.('retry-after')?.trim() ?? '';
  // A repeated header is joined with commas. We take the shortest wait, so that a client may obey any of them.
  if (SECONDS.test(value)) {
    return ended + 1000 * value.split(',').reduce((least, each) => Math.min(least, Number(each)), Infinity);
  }
  const date = httpDate(value);
  if (date === undefined) return 0;
  const serverNow = httpDate(responseHeader?.('date') ?? '');
  if (serverNow === undefined) return date;
  // The server's clock may differ from the recorder's, and its Date header has only whole seconds. So we only know the
  // wait to within a second.
  const latest = ended + date - serverNow;
  return Math.max(latest - 1000, Math.min(date, latest));
}
