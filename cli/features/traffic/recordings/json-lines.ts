// Our own format, with one exchange on each line. docs/reference/recordings.md describes it.
import { isMapping } from '../../../../functions/document/node.ts';
import type { Exchange, RecordedBody } from '../../../../functions/traffic/exchange.ts';
import { isBodiless } from './har-body.ts';
import { type Fields, headerLookup, isFields } from './har-fields.ts';
import { exchangeOfFields, fieldReader, isFromProxy } from './log-formats.ts';
import { isStatus, loggedExchange, meansNoResponse, withoutResponse } from './logged-exchange.ts';
import { Unreadable } from './recording.ts';

const STATUS_KEY = /^(?:(?:response|http)_?)?(?:status|status_?code|code)$/i;
const isPresent = (value: unknown): value is unknown => value !== undefined;
const responseBodyIn = fieldReader(
  'responseBody response_body responseText resBody res_body respBody resp_body ResponseBody response.body res.body http.response.body.content',
  isPresent,
);

/** Converts a record of JSON Lines or of a JSON log, with any body that it has. Returns undefined for any other. */
export function exchangeOfRecord(record: Fields, number: number): Exchange | undefined {
  const { method, url, status } = record;
  const isOurs = typeof method === 'string' && typeof url === 'string' && (status === null || isStatus(status));
  const logged = isOurs ? loggedExchange(method, url, status) : exchangeOfFields(record);
  if (!logged) return undefined;
  // Where the status is nested, as in OpenTelemetry's logs, a `body` at the top is not the response's.
  const isFlat = isOurs || Object.keys(record).some((key) => STATUS_KEY.test(key));
  const named = responseBodyIn(record);
  const body = named === undefined && isFlat ? record.body : named;
  // A proxy logs a variable that has no value as an empty string or a dash.
  const isUnset = body === undefined || ((body === '' || body === '-') && isFromProxy(record));
  if (isUnset && meansNoResponse(logged) && isFromProxy(record)) return withoutResponse(logged);
  // In a record without our `url`, `headers` may be the request's.
  const hasOurKeys = isFlat && typeof url === 'string';
  if (isUnset && !hasOurKeys) return logged;
  return detailed(logged, hasOurKeys ? record : {}, isUnset ? undefined : body, number);
}

function detailed(logged: Exchange, record: Fields, body: unknown, number: number): Exchange {
  const { requestHeaders, time } = record;
  const headersKey = 'responseHeaders' in record ? 'responseHeaders' : 'headers';
  return {
    method: logged.method,
    url: logged.url,
    status: logged.status,
    requestHeader: lookupIn(requestHeaders, 'requestHeaders') ?? logged.requestHeader,
    responseHeader: lookupIn(record[headersKey], headersKey) ?? logged.responseHeader,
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
