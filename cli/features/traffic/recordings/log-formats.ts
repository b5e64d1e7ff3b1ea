// The log formats that we read. To add one, add a row to TEXT_FORMATS or to JSON_FORMATS.
import type { Exchange } from '../../../../functions/traffic/exchange.ts';
import { type Fields, headerLookup, isFields } from './har-fields.ts';
import {
  exchangeOfRequestLine,
  isStatus,
  loggedExchange,
  METHODS,
  meansNoResponse,
  withoutResponse,
} from './logged-exchange.ts';
import { Unreadable } from './recording.ts';

const REQUEST = String.raw`"(?<request>[^"\\]*(?:\\.[^"\\]*)*)"`;
const STATUS = String.raw`(?<status>\d{3}|-)`;

interface TextFormat {
  /** It has the groups `request` and `status`, and allows any text before and after it. */
  readonly pattern: string;
  readonly isProxy?: boolean;
}

const TEXT_FORMATS = Object.values<TextFormat>({
  'common and combined': {
    pattern: String.raw` \[\d[^\][]{9,40}\] ${REQUEST} ${STATUS} (?:\d+|-)(?=\s|$)`,
    isProxy: true,
  },
  'Envoy and Istio': {
    pattern: String.raw`\[\d{4}-[^\][]{9,40}\] ${REQUEST} (?<status>\d{3}|0) [\w,-]+ `,
    isProxy: true,
  },
  'AWS application and classic load balancers': {
    // Three durations, the balancer's status, the target's status, and two sizes come before the request.
    pattern: String.raw` (?:-?[\d.]{1,20} ){3}${STATUS} (?:\d{1,3}|-) \d+ \d+ ${REQUEST}`,
    isProxy: true,
  },
  // Under gunicorn the line has no reason phrase, and on a Unix socket it has no address before the dash.
  Uvicorn: { pattern: String.raw`(?:^| )- (?="[A-Z]+ )${REQUEST} (?<status>\d{3})(?= |$)` },
  Django: { pattern: String.raw`\] (?="[A-Z]+ )${REQUEST} (?<status>\d{3}) \S` },
}).map(({ pattern, isProxy }) => ({ pattern: new RegExp(pattern), isProxy }));

/** The names of a JSON log's fields. The first that a line has is used. A dot separates nested keys, or is in a key. */
interface JsonFormat {
  readonly method: string;
  readonly target: string;
  readonly status: string;
  /** Name these only if the log has all the headers, because one that is left out would be reported as missing. */
  readonly requestHeaders?: string;
  readonly responseHeaders?: string;
  readonly isProxy?: boolean;
}

const JSON_FORMATS = Object.values<JsonFormat>({
  Caddy: {
    method: 'request.method',
    target: 'request.uri',
    status: 'status',
    requestHeaders: 'request.headers',
    responseHeaders: 'resp_headers',
    isProxy: true,
  },
  Traefik: { method: 'RequestMethod', target: 'RequestPath', status: 'DownstreamStatus', isProxy: true },
  'Google Cloud': {
    method: 'httpRequest.requestMethod',
    target: 'httpRequest.requestUrl',
    status: 'httpRequest.status',
    isProxy: true,
  },
  Cloudflare: {
    method: 'ClientRequestMethod',
    target: 'ClientRequestURI ClientRequestPath',
    status: 'EdgeResponseStatus',
    isProxy: true,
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
    target:
      'request_uri requestUri request_url requestUrl originalUrl request_path x-envoy-origin-path url path uri request',
    status: 'status status_code statusCode response_code response_status responseStatus http_status response code',
  },
  // `resourcePath` is the route's template, so the row above, which reads the real `path`, comes first.
  'Amazon API Gateway': {
    method: 'httpMethod http_method method',
    target: 'resourcePath resource_path',
    status: 'status statusCode',
  },
}).map(({ method, target, status, requestHeaders = '', responseHeaders = '', isProxy }) => ({
  isProxy,
  method: fieldReader(method, isString),
  target: fieldReader(target, isTarget),
  status: fieldReader(status, isStatus),
  requestHeaders: fieldReader(requestHeaders, isFields),
  responseHeaders: fieldReader(responseHeaders, isFields),
}));

/** Applications use the same names as nginx, Envoy, Kong and API Gateway for a request. Only those proxies use these. */
const PROXY_FIELD =
  /^(?:upstream|nginx$|remote_addr$|body_bytes_sent$|time_(?:local|iso8601)$|request_(?:method|uri|time)$|response_flags$|x-envoy-|latencies$|resource_?path$|routeKey$)/i;

const REQUEST_LINE = new RegExp(`^(?:${METHODS}) `);
const requestLineIn = fieldReader('request request_line requestLine', isString);
const statusIn = fieldReader('status status_code statusCode response_code response_status response', isStatus);

/** Returns undefined if the line is in no format that we know. */
export function exchangeOfText(line: string): Exchange | undefined {
  if (!line.includes('"')) return undefined;
  for (const { pattern, isProxy } of TEXT_FORMATS) {
    const fields = pattern.exec(line)?.groups;
    if (!fields) continue;
    const exchange = exchangeOfRequestLine(fields.request as string, fields.status);
    return isProxy && meansNoResponse(exchange) ? withoutResponse(exchange) : exchange;
  }
  return undefined;
}

/** Returns undefined if the record is in no format that we know. */
export function exchangeOfFields(record: Fields): Exchange | undefined {
  const request = requestLineIn(record);
  const logged = request === undefined ? undefined : statusIn(record);
  if (request !== undefined && logged !== undefined && REQUEST_LINE.test(request)) {
    // The request line in one field is nginx's `$request`.
    const exchange = exchangeOfRequestLine(request, logged);
    return meansNoResponse(exchange) ? withoutResponse(exchange) : exchange;
  }

  for (const format of JSON_FORMATS) {
    const method = format.method(record);
    if (method === undefined) continue;
    const [target, status] = [format.target(record), format.status(record)];
    if (target === undefined || status === undefined) continue;
    if (target.endsWith('+}'))
      throw new Unreadable(
        'its path is a route such as /{proxy+}, which does not say what was requested. Add "path": "$context.path" to the format of API Gateway\'s log',
      );
    // API Gateway writes a dash if the request matched no resource.
    const exchange = loggedExchange(target === '-' && record.resourcePath === '-' ? '-' : method, target, status);
    if (meansNoResponse(exchange) && (format.isProxy || isFromProxy(record))) return withoutResponse(exchange);
    const responseHeader = headerLookup(format.responseHeaders(record));
    if (!responseHeader) return exchange;
    const { url, body } = exchange;
    const requestHeader = headerLookup(format.requestHeaders(record));
    return { method: exchange.method, url, status: exchange.status, body, requestHeader, responseHeader };
  }
  return undefined;
}

export function isFromProxy(record: Fields): boolean {
  return Object.keys(record).some((key) => PROXY_FIELD.test(key));
}

/** Returns a function that gives the first of the named fields whose value is of the right kind. */
export function fieldReader<T>(
  names: string,
  accepts: (value: unknown) => value is T,
): (record: Fields) => T | undefined {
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
