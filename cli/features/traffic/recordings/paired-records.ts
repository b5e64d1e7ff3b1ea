// Fastify logs a request and its response as two pino records, which share the request's id.
import type { Exchange } from '../../../../functions/traffic/exchange.ts';
import { type Fields, fieldsOf, isFields } from './har-fields.ts';
import { LIMITS } from './limits.ts';
import { isStatus, loggedExchange } from './logged-exchange.ts';
import { Unreadable } from './recording.ts';

/** Roughly what a waiting request costs in bytes, besides its text. */
const OVERHEAD = 200;

interface WaitingRequest {
  readonly method: string;
  readonly url: string;
  /** Set once an exchange has been returned for this request. */
  status?: number | string;
}

/** Joins each response to its request, in bounded memory. */
export class PairedRecords {
  requests = 0;
  /** How many responses had no request before them, as at the start of a rotated log. */
  loneResponses = 0;
  #answered = 0;
  // An aborted request never gets a response. So when #newer is full, it replaces #older, whose requests are forgotten.
  #newer = new Map<string, WaitingRequest>();
  #older = new Map<string, WaitingRequest>();
  #newerSize = 0;
  #hasForgotten = false;

  get loneRequests(): number {
    return this.requests - this.#answered;
  }

  /** Returns `half` for a record that gives no exchange by itself, and undefined for one that belongs to no pair. */
  take(record: Fields): Exchange | 'half' | undefined {
    const key = keyOf(record);
    if (key === undefined) return undefined;
    const waiting = this.#find(key);
    const { statusCode } = fieldsOf(record.res);
    if (isStatus(statusCode)) {
      if (waiting) return this.#answer(key, waiting, statusCode, record);
      if (isFields(record.req) || 'url' in record) return undefined;
      if (this.#hasForgotten)
        throw new Unreadable('too many requests before it have no response, so its own request cannot be found');
      if (isLast(record)) this.loneResponses++;
      return 'half';
    }
    const { method, url: routedUrl, originalUrl: url = routedUrl } = fieldsOf(record.req);
    const hasOtherStatus = [record.status, record.statusCode, fieldsOf(record.res).status].some(isStatus);
    if (typeof method !== 'string' || typeof url !== 'string' || hasOtherStatus) return undefined;
    // pino-http repeats the request in every message that a handler logs.
    if (waiting?.method !== method || waiting.url !== url || waiting.status !== undefined)
      this.#remember(key, { method, url });
    return 'half';
  }

  /** Whether a record was logged while its request was being handled. */
  isDuringRequest(record: Fields): boolean {
    const key = keyOf(record);
    return key !== undefined && this.#find(key) !== undefined;
  }

  #find(key: string): WaitingRequest | undefined {
    return this.#newer.get(key) ?? this.#older.get(key);
  }

  #answer(key: string, request: WaitingRequest, status: number | string, record: Fields): Exchange | 'half' {
    if (isLast(record)) this.#remove(key);
    if (request.status === status) return 'half';
    if (request.status === undefined) this.#answered++;
    request.status = status;
    return loggedExchange(request.method, request.url, status);
  }

  #remember(key: string, request: WaitingRequest): void {
    this.#remove(key);
    if (this.#newerSize >= LIMITS.waitingRequests) {
      this.#hasForgotten ||= this.#older.size > 0;
      [this.#older, this.#newer, this.#newerSize] = [this.#newer, new Map(), 0];
    }
    this.#newer.set(key, request);
    this.#newerSize += sizeOf(key, request);
    this.requests++;
  }

  #remove(key: string): void {
    const request = this.#newer.get(key);
    if (request) this.#newerSize -= sizeOf(key, request);
    this.#newer.delete(key);
    this.#older.delete(key);
  }
}

/** Each process numbers its requests from 1, so the id alone is not unique. */
function keyOf(record: Fields): string | undefined {
  const id = record.reqId ?? record.requestId ?? fieldsOf(record.req).id;
  if (typeof id !== 'string' && typeof id !== 'number') return undefined;
  return [record.hostname, record.pid, id].map((part) => (isFields(part) ? '' : part)).join('\0');
}

/** Fastify's error handler also logs the status, before the record that has the response's time. */
function isLast(record: Fields): boolean {
  return 'responseTime' in record || !('err' in record);
}

function sizeOf(key: string, { method, url }: WaitingRequest): number {
  return OVERHEAD + key.length + method.length + url.length;
}
