import type { Exchange, HeaderLookup, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { bodyOf, type HarContext, hasBody, mayContain } from './har-body.ts';
import { amount, type Fields, fieldsOf, headerLookup, isFields, stringOf } from './har-fields.ts';
import { NO_RESPONSE, Unreadable } from './recording.ts';

export function exchangeOf(entry: unknown, number: number, source: HarContext): Exchange {
  if (!isFields(entry) || !isFields(entry.request)) throw new Unreadable('it has no request');
  return new HarExchange(entry, entry.request, number, source);
}

/** One entry of a HAR. Most exchanges are only routed and counted, so bodies and times are read on demand. */
class HarExchange implements Exchange {
  readonly method: string;
  readonly url: string;
  readonly status: number;
  readonly requestHeader: HeaderLookup | undefined;
  readonly responseHeader: HeaderLookup | undefined;
  readonly #entry: Fields;
  readonly #number: number;
  readonly #source: HarContext;
  #body: RecordedBody | undefined;

  constructor(entry: Fields, { method, url, headers }: Fields, number: number, source: HarContext) {
    const response = fieldsOf(entry.response);
    if (typeof url !== 'string') throw new Unreadable('its request has no URL');
    this.url = url.trim();
    this.method = stringOf(method).trim().toUpperCase();
    this.requestHeader = headerLookup(headers);
    this.responseHeader = headerLookup(response.headers);
    this.status = statusOf(response);
    // Neither comes from the service: a proxy handles CONNECT, and Chrome invents redirects for HSTS and extensions.
    if (this.method === 'CONNECT' || (this.status === 307 && this.responseHeader?.('non-authoritative-reason')))
      this.status = NO_RESPONSE;
    if (this.status >= 100 && !(this.method && this.url))
      throw new Unreadable(`its request has no ${this.url ? 'method' : 'URL'}`);
    this.#entry = entry;
    this.#number = number;
    this.#source = source;
  }

  /** HAR requires the list, so an exporter that keeps no headers writes an empty one. */
  get headersOmitted(): boolean {
    const { headers, content } = fieldsOf(this.#entry.response);
    const { mimeType } = fieldsOf(content);
    const saysNoType = typeof mimeType === 'string' && !mimeType.includes('/');
    return Array.isArray(headers) && headers.length === 0 && !saysNoType;
  }

  get hasBody(): boolean | undefined {
    return hasBody(this, fieldsOf(this.#entry.response), this.#source);
  }

  body(): RecordedBody {
    this.#body ??= bodyOf(this, fieldsOf(this.#entry.response), this.#source);
    return this.#body;
  }

  mayContain(texts: readonly string[], size: number): boolean {
    return mayContain(this, fieldsOf(this.#entry.response), texts, size);
  }

  requestBody(): string {
    const request = fieldsOf(this.#entry.request);
    // Playwright names a body's file by its hash.
    const { text, _file, _sha1, params } = fieldsOf(request.postData);
    const recorded = stringOf(text) || stringOf(_file) || stringOf(_sha1) || formOf(params);
    if (recorded) return recorded;
    if (this.method === 'GET' || this.method === 'HEAD') return '';
    // An unrecorded body may differ from all others, so give it a unique value. It then never counts as a retry.
    const wasSent = amount(this.requestHeader?.('content-length')) ?? amount(request.bodySize);
    return wasSent ? `\0${this.#number}` : '';
  }

  times(): { sent: number; ended: number } | undefined {
    const { startedDateTime, time, timings } = this.#entry;
    const started = typeof startedDateTime === 'string' ? Date.parse(startedDateTime) : Number.NaN;
    if (Number.isNaN(started)) return undefined;
    // The request waited in the client's queue while it was blocked. `time` already includes that wait.
    return { sent: started + (amount(fieldsOf(timings).blocked) ?? 0), ended: started + (amount(time) ?? 0) };
  }
}

function formOf(params: unknown): string {
  const fields = Array.isArray(params) ? params.map(fieldsOf) : [];
  return fields.map(({ name, value, fileName }) => [name, value, fileName].map(stringOf).join('\0')).join('\0');
}

function statusOf({ status }: Fields): number {
  if (status === undefined || status === null || status === '') return NO_RESPONSE;
  const number = typeof status === 'string' ? Number(/^\s*-?\d+(?=\s|$)/.exec(status)?.[0]) : status;
  if (typeof number !== 'number' || !Number.isInteger(number) || number > 999)
    throw new Unreadable('its status is not an HTTP status');
  return number;
}
