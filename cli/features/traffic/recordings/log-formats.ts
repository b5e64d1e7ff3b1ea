// The log formats that we read. To add one, add a row to TEXT_FORMATS or to JSON_FORMATS.
import type { Exchange } from '../../../../functions/traffic/exchange.ts';
import { type Fields, headerLookup, isFields } from './har-fields.ts';
import { exchangeOfRequestLine, isStatus, loggedExchange, METHODS } from './logged-exchange.ts';

const REQUEST = String.raw`"(?<request>[^"\\]*(?:\\.[^"\\]*)*)"`;
const STATUS = String.raw`(?<status>\d{3}|-)`;

/** Each pattern has the groups `request` and `status`, and allows any text before and after it. */
const TEXT_FORMATS = Object.values({
  'common and combined': String.raw` \[\d[^\][]{9,40}\] ${REQUEST} ${STATUS} (?:\d+|-)(?=\s|$)`,
  'Envoy and Istio': String.raw`\[\d{4}-[^\][]{9,40}\] ${REQUEST} (?<status>\d{3}|0) [\w,-]+ `,
  // Three durations, the balancer's status, the target's status, and two sizes come before the request.
  'AWS application and classic load balancers': String.raw` (?:-?[\d.]{1,20} ){3}${STATUS} (?:\d{1,3}|-) \d+ \d+ ${REQUEST}`,
  'Uvicorn and Django': String.raw`(?: -|\]) (?="[A-Z]+ )${REQUEST} (?<status>\d{3}) \S`,
}).map((pattern) => new RegExp(pattern));

/** The names of a JSON log's fields. The first that a line has is used. A dot separates nested keys, or is in a key. */
interface JsonFormat {
  readonly method: string;
  readonly target: string;
  readonly status: string;
  /** Name these only if the log has all the headers, because one that is left out would be reported as missing. */
  readonly requestHeaders?: string;
  readonly responseHeaders?: string;
}

const JSON_FORMATS = Object.values<JsonFormat>({
  Caddy: {
    method: 'request.method',
    target: 'request.uri',
    status: 'status',
    requestHeaders: 'request.headers',
    responseHeaders: 'resp_headers',
  },
  Traefik: { method: 'RequestMethod', target: 'RequestPath', status: 'DownstreamStatus' },
  'Google Cloud': {
    method: 'httpRequest.requestMethod',
    target: 'httpRequest.requestUrl',
    status: 'httpRequest.status',
  },
  Cloudflare: {
    method: 'ClientRequestMethod',
    target: 'ClientRequestURI ClientRequestPath',
    status: 'EdgeResponseStatus',
  },
  Serilog: { method: 'RequestMethod', target: 'RequestPath', status: 'StatusCode' },
  'pino-http': { method: 'req.method', target: 'req.originalUrl req.url', status: 'res.statusCode' },
  Kong: {
    method: 'request.method',
    target: 'request.uri request.url request.path',
    status: 'response.status response.statusCode',
  },
  'Elastic and OpenTelemetry': {
    method: 'http.request.method http.method',
    target: 'url.original url.path url.full http.target http.url http.path',
    status: 'http.response.status_code http.status_code http.status',
  },
  'nginx, Envoy and others': {
    method: 'request_method method http_method httpMethod requestMethod verb',
    // nginx's `uri` is the path after any rewrite, so the others come first.
    target: 'request_uri requestUri request_url requestUrl originalUrl request_path url path uri request',
    status: 'status status_code statusCode response_code response_status responseStatus http_status response code',
  },
}).map(({ method, target, status, requestHeaders = '', responseHeaders = '' }) => ({
  method: fieldReader(method, isString),
  target: fieldReader(target, isTarget),
  status: fieldReader(status, isStatus),
  requestHeaders: fieldReader(requestHeaders, isFields),
  responseHeaders: fieldReader(responseHeaders, isFields),
}));

const REQUEST_LINE = new RegExp(`^(?:${METHODS}) `);
const requestLineIn = fieldReader('request request_line requestLine', isString);
const statusIn = fieldReader('status status_code statusCode response_code response_status response', isStatus);

/** Returns undefined if the line is in no format that we know. */
export function exchangeOfText(line: string): Exchange | undefined {
  if (!line.includes('"')) return undefined;
  for (const format of TEXT_FORMATS) {
    const fields = format.exec(line)?.groups;
    if (fields) return exchangeOfRequestLine(fields.request as string, fields.status);
  }
  return undefined;
}

/** Returns undefined if the record is in no format that we know. */
export function exchangeOfFields(record: Fields): Exchange | undefined {
  const request = requestLineIn(record);
  const logged = request === undefined ? undefined : statusIn(record);
  if (request !== undefined && logged !== undefined && REQUEST_LINE.test(request))
    return exchangeOfRequestLine(request, logged);

  for (const format of JSON_FORMATS) {
    const method = format.method(record);
    if (method === undefined) continue;
    const [target, status] = [format.target(record), format.status(record)];
    if (target === undefined || status === undefined) continue;
    const exchange = loggedExchange(method, target, status);
    const responseHeader = headerLookup(format.responseHeaders(record));
    if (!responseHeader) return exchange;
    const { url, body } = exchange;
    const requestHeader = headerLookup(format.requestHeaders(record));
    return { method: exchange.method, url, status: exchange.status, body, requestHeader, responseHeader };
  }
  return undefined;
}

/** Returns a function that gives the first of the named fields whose value is of the right kind. */
function fieldReader<T>(names: string, accepts: (value: unknown) => value is T): (record: Fields) => T | undefined {
  const fields = (names.match(/\S+/g) ?? []).map((name) => ({ name, keys: name.split('.') }));
  return (record) => {
    for (const { name, keys } of fields) {
      let value: unknown = record;
      for (const key of keys) value = isFields(value) ? value[key] : undefined;
      if (value === undefined && keys.length > 1) value = record[name];
      if (accepts(value)) return value;
    }
    return undefined;
  };
}

function isString(value: unknown): value is string {
  return typeof value === 'string';
}

function isTarget(value: unknown): value is string {
  return isString(value) && /^(?:\/|\w+:\/\/|[*-]?$)/.test(value);
}
