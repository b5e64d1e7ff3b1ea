// One item of `run.executions` in the report that `newman run -r json` writes.
import { isDeepStrictEqual } from 'node:util';
import type { Exchange, HeaderLookup, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { textOfBytes } from './body-bytes.ts';
import { type Fields, fieldsOf, headerLookup, isFields, stringOf } from './har-fields.ts';
import { loggedExchange } from './logged-exchange.ts';
import { Unreadable } from './recording.ts';

/**
 * newman keeps one object for all the requests of an item, such as those of `pm.sendRequest`, and lists it once for each.
 * So the report repeats the last exchange, and has lost the others. Throws if the item's own response is among those.
 */
export function repeatsExecution(execution: unknown, previous: unknown): boolean {
  const { ref, scriptId } = fieldsOf(fieldsOf(execution).cursor);
  if (!ref || ref !== fieldsOf(fieldsOf(previous).cursor).ref || !isDeepStrictEqual(execution, previous)) return false;
  if (scriptId)
    throw new Unreadable(
      "newman replaced this request's response with that of a script's pm.sendRequest, so it cannot be checked. Record the run as JSON Lines, as the newman section of docs/reference/recordings.md shows",
    );
  return true;
}

export function exchangeOfExecution(execution: unknown): Exchange {
  const { request, response, requestError } = fieldsOf(execution);
  if (!isFields(response)) {
    if (!isFields(request) && !requestError && !fieldsOf(execution).item) throw new Unreadable('it has no request');
    // The request was skipped or failed, perhaps because its URL still holds a `{{variable}}`.
    return loggedExchange('', '', null);
  }
  if (!isFields(request)) throw new Unreadable('it has no request');
  const { method, url, status } = loggedExchange(stringOf(request.method), urlOf(request.url), response.code);
  const responseHeader = lookupIn(response.header);
  const { data } = fieldsOf(response.stream);
  const body = (): RecordedBody =>
    Array.isArray(data)
      ? { text: textOfBytes(Buffer.from(data), responseHeader?.('content-type') ?? '') }
      : { missing: 'not-recorded' };
  const hasBody = Array.isArray(data) ? data.length > 0 : undefined;
  return { method, url, status, requestHeader: lookupIn(request.header), responseHeader, body, hasBody };
}

function urlOf(url: unknown): string {
  if (!isFields(url)) return stringOf(url) || missingUrl();
  const joined = (parts: unknown, separator: string) => [parts].flat().map(stringOf).join(separator);
  const host = joined(url.host, '.') || missingUrl();
  const port = typeof url.port === 'number' ? String(url.port) : stringOf(url.port);
  const variables = new Map(enabled(url.variable).map(({ key, value }) => [`:${stringOf(key)}`, stringOf(value)]));
  const path = joined(url.path, '/').replace(/(?<=^|\/):[^/]+/g, (name) => variables.get(name) || name);
  const query = enabled(url.query).map(({ key, value }) => `${stringOf(key)}=${stringOf(value)}`);
  const origin = `${stringOf(url.protocol) || 'http'}://${host}${port && `:${port}`}`;
  return `${origin}/${path}${query.length > 0 ? `?${query.join('&')}` : ''}`;
}

function missingUrl(): never {
  throw new Unreadable('its request has no URL');
}

function lookupIn(headers: unknown): HeaderLookup | undefined {
  if (!Array.isArray(headers)) return undefined;
  return headerLookup(enabled(headers).map(({ key, value }) => ({ name: key, value })));
}

function enabled(list: unknown): Fields[] {
  return Array.isArray(list) ? list.map(fieldsOf).filter(({ disabled }) => !disabled) : [];
}
