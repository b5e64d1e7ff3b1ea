import { isJsonType } from '../../../../functions/document/media-type.ts';
import type { Exchange, HeaderLookup, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { UserError } from '../../../files/user-error.ts';
import { peekBody } from './peek-body.ts';

/** A success whose body has not ended after this many milliseconds is taken for a stream. */
const STREAM_PATIENCE = 2000;

/** A `Headers`, or names in any letter case with their values, as Node's `http` gives them. */
export type PlainHeaders =
  Iterable<readonly [string, string]> | Readonly<Record<string, string | number | readonly string[] | undefined>>;

export interface PlainRequest {
  readonly method: string;
  /** A whole URL, or a path that starts with the server's base path. */
  readonly url: string | URL;
}

export interface PlainExchange extends PlainRequest {
  readonly status: number;
  /** The response's headers. If this is left out, the response is taken to have had none. */
  readonly headers?: PlainHeaders | undefined;
  /** The response's text, its bytes or its parsed JSON. An error cannot be checked without it. */
  readonly body?: unknown;
}

/** The part of a `Response` that we read, so that any implementation of `fetch` works. */
export interface FetchResponse {
  readonly url: string;
  readonly status: number;
  readonly headers: PlainHeaders;
  readonly redirected: boolean;
  readonly bodyUsed: boolean;
  clone(): { text(): Promise<string> };
}

/** The part of a response of axios (`data`), or of superagent and supertest (`text` and `body`), that we read. */
export interface ClientResponse {
  readonly status: number;
  readonly headers: object;
  readonly data?: unknown;
  readonly text?: string | undefined;
  readonly body?: unknown;
  readonly request?: unknown;
}

/** The last request that such a client sent, after any redirects. */
interface ClientRequest {
  readonly method?: string;
  readonly url?: string;
  readonly res?: { readonly responseUrl?: string };
  readonly header?: PlainHeaders;
  readonly headers?: PlainHeaders;
  getHeaders?(): PlainHeaders;
}

/** Validates a plain object and converts it to an `Exchange`. A JavaScript caller may pass anything. */
export function exchangeOf(given: PlainExchange, requestHeaders?: PlainHeaders): Exchange {
  const { method, url, status, headers, body } = given ?? {};
  if (typeof (given as Partial<FetchResponse> | undefined)?.clone === 'function')
    throw new UserError('This is a Response. Give it to checkResponse, with its method.');
  if (typeof method !== 'string' || !/^[\w-]+$/.test(method)) throw new UserError('Give the method, such as "GET".');
  if (!/^(?:https?:\/)?\//i.test(String(url))) throw new UserError('Give the url: a whole URL, or a path from "/".');
  if (!Number.isInteger(status)) throw new UserError('Give the status, as a number.');
  const text = textOf(body);
  const observed: RecordedBody = text === undefined ? { missing: 'not-recorded' } : { text };
  return {
    method: method.toUpperCase(),
    url: String(url),
    status,
    requestHeader: requestHeaders && lookupIn(requestHeaders),
    responseHeader: lookupIn(headers ?? {}),
    headersOmitted: !headers,
    body: () => observed,
    // HTTP clients that parse the body return `{}` when there was none.
    hasBody: Boolean(text) && (typeof body === 'string' || text !== '{}'),
  };
}

/** Converts the response of an HTTP client. `request` is the method or the request, if the caller gave one. */
export async function exchangeOfResponse(
  response: FetchResponse | ClientResponse,
  request: string | PlainRequest | undefined,
): Promise<Exchange> {
  const sent: Partial<PlainExchange> = typeof request === 'string' ? { method: request } : (request ?? {});
  const given = Object(response);
  if (typeof given.clone === 'function') return exchangeOfFetch(given, sent);
  if (Number.isInteger(given.status) && given.request && ('data' in given || 'text' in given))
    return exchangeOfClient(given, sent);
  throw new UserError(
    'This is not a response of fetch, axios, superagent or supertest. Await it, or give its method, url, status, headers and body to check.',
  );
}

function exchangeOfClient(response: ClientResponse, sent: Partial<PlainExchange>): Exchange {
  const own = response.request as ClientRequest;
  const method = own.method ?? sent.method;
  const url = own.res?.responseUrl ?? own.url ?? sent.url;
  if (!method || !url) throw new UserError('This response does not say what was requested. Give { method, url }.');
  const { status } = response;
  const content = 'data' in response ? response.data : (response.text ?? response.body);
  const body = status < 400 && Symbol.asyncIterator in Object(content) ? undefined : content;
  const headers = response.headers as PlainHeaders;
  return exchangeOf(
    { method, url, status, headers, body },
    own.getHeaders?.() ?? own.header ?? own.headers ?? sent.headers,
  );
}

async function exchangeOfFetch(response: FetchResponse, sent: Partial<PlainExchange>): Promise<Exchange> {
  const { method } = sent;
  if (typeof method !== 'string') throw new UserError('A Response has no method. Give the method, or the Request.');
  const url = response.url || sent.url;
  if (!url) throw new UserError('This Response has no URL. Give the Request, or { method, url }.');
  if (response.redirected && !/^(?:GET|HEAD)$/i.test(method))
    throw new UserError('fetch followed a redirect, which may change the method. Fetch with { redirect: "manual" }.');
  const { status, headers } = response;
  if (status >= 400 && response.bodyUsed)
    throw new UserError(
      'The body of this Response has been read. Check it first; its body can still be read afterwards.',
    );
  // A success is read only if it could hold an error body.
  const isWanted = status >= 400 || (!response.bodyUsed && isJsonType(lookupIn(headers)('content-type') ?? ''));
  const body = isWanted ? await peekBody(response, status >= 400 ? undefined : STREAM_PATIENCE) : undefined;
  return exchangeOf({ method, url, status, headers, body }, sent.headers);
}

function textOf(body: unknown): string | undefined {
  if (body === undefined || typeof body === 'string') return body;
  if (body === null) return '';
  if (ArrayBuffer.isView(body) || body instanceof ArrayBuffer) return new TextDecoder().decode(body);
  if (Symbol.asyncIterator in Object(body) || body instanceof Promise || body instanceof Blob)
    throw new UserError('Give the body as text, bytes or parsed JSON, once it has been read.');
  return JSON.stringify(body);
}

function lookupIn(headers: PlainHeaders): HeaderLookup {
  const byName = new Map<string, string[]>();
  for (const [name, value] of Symbol.iterator in Object(headers)
    ? (headers as Iterable<[string, string]>)
    : Object.entries(headers ?? {})) {
    const key = name.toLowerCase();
    if (value !== undefined) byName.set(key, [...(byName.get(key) ?? []), ...[value].flat().map(String)]);
  }
  return (name) => byName.get(name)?.join(', ');
}
