import type { Exchange, HeaderLookup, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { UserError } from '../../../files/user-error.ts';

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

/** Validates a plain object and converts it to an `Exchange`. A JavaScript caller may pass anything. */
export function exchangeOf(given: PlainExchange, requestHeaders?: PlainHeaders): Exchange {
  const { method, url, status, headers = {}, body } = given ?? {};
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
    responseHeader: lookupIn(headers),
    body: () => observed,
    // HTTP clients that parse the body return `{}` when there was none.
    hasBody: Boolean(text) && (typeof body === 'string' || text !== '{}'),
  };
}

/**
 * Converts a fetch `Response`. It reads a clone of the body, and only for an error, since a success may stream forever.
 */
export async function exchangeOfResponse(response: FetchResponse, request: string | PlainRequest): Promise<Exchange> {
  if (typeof response?.clone !== 'function')
    throw new UserError('This is not a fetch Response. Await it, or use check.');
  const sent: Partial<PlainExchange> = typeof request === 'string' ? { method: request } : (request ?? {});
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
  const body = status >= 400 ? await response.clone().text() : undefined;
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
