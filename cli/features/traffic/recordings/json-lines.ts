// Our own format, with one exchange on each line. docs/reference/recordings.md describes it.
import { isMapping } from '../../../../functions/document/node.ts';
import type { Exchange, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { isBodiless } from './har-body.ts';
import { type Fields, headerLookup, isFields } from './har-fields.ts';
import { isStatus, loggedExchange } from './logged-exchange.ts';
import { Unreadable } from './recording.ts';

/** Converts a record that has `method`, `url` and `status`. Returns undefined for any other. */
export function exchangeOfRecord(record: Fields, number: number): Exchange | undefined {
  const { method, url, status, headers, requestHeaders, body, time } = record;
  if (typeof method !== 'string' || typeof url !== 'string' || (status !== null && !isStatus(status))) return undefined;
  const logged = loggedExchange(method, url, status);
  return {
    method: logged.method,
    url: logged.url,
    status: logged.status,
    requestHeader: lookupIn(requestHeaders, 'requestHeaders'),
    responseHeader: lookupIn(headers, 'headers'),
    body: () => (isBodiless(logged) ? { text: '' } : bodyOf(body)),
    // HTTP clients that parse the body return `{}` when there was none.
    hasBody: body === undefined ? undefined : !isBodiless(logged) && Boolean(body) && !isEmptyObject(body),
    // A request's body is not recorded, and may differ from all others. It then never counts as a retry.
    requestBody: () => (/^(?:POST|PUT|PATCH)$/.test(logged.method) ? `\0${number}` : ''),
    times() {
      const sent = typeof time === 'string' ? Date.parse(time) : Number.NaN;
      return Number.isNaN(sent) ? undefined : { sent, ended: sent };
    },
  };
}

function bodyOf(body: unknown): RecordedBody {
  if (body === undefined) return { missing: 'not-recorded' };
  if (body === null || typeof body === 'string') return { text: body ?? '' };
  try {
    return { text: JSON.stringify(body) };
  } catch {
    throw new Unreadable('its "body" is nested too deeply');
  }
}

function isEmptyObject(value: unknown): boolean {
  return isMapping(value) && Object.keys(value).length === 0;
}

function lookupIn(headers: unknown, key: string) {
  if (headers !== undefined && headers !== null && !isFields(headers))
    throw new Unreadable(`its "${key}" is not an object of names and values`);
  const isPairs = Array.isArray(headers) && headers.every(Array.isArray);
  return headerLookup(isPairs ? headers.map(([name, value]) => ({ name, value })) : headers);
}
