import type { Preset } from '../../functions/preset.ts';
import type { RuleId } from '../../functions/rule-id.ts';
import { knownErrors } from '../guardia/known-errors.ts';
import { http } from './http.ts';

const WRITES = ['POST', 'PUT', 'PATCH'];

/** Guardia's standard, in which an error body has an `errors` array of codes, reasons and messages. */
export const guardia: Preset & { readonly body: { readonly message: string } } = {
  ...http,
  name: 'guardia',
  statuses: {
    200: ['GET', ...WRITES],
    201: ['POST', 'PUT'],
    202: WRITES,
    204: ['DELETE', 'PUT', 'PATCH'],
    301: ['GET', 'HEAD'],
    304: ['GET', 'HEAD'],
    307: 'all',
    400: 'all',
    401: 'all',
    402: 'all',
    403: 'all',
    404: 'all',
    408: 'all',
    409: WRITES,
    422: WRITES,
    429: 'all',
    500: 'all',
    501: 'all',
    502: 'all',
    503: 'all',
    504: 'all',
  },
  otherMethods: {
    HEAD: { like: 'GET' },
    QUERY: { like: 'GET', also: [422] },
    OPTIONS: { also: [200, 204] },
    TRACE: { also: [200] },
  },
  instead: { 409: [400, 404], 422: [400] },
  requiredHeaders: { 429: ['Retry-After'] },
  recommendedHeaders: { 301: ['Location'], 307: ['Location'], 503: ['Retry-After'] },
  body: {
    list: 'errors',
    fields: { code: 'string', reason: 'string', message: 'string' },
    code: 'code',
    reason: 'reason',
    message: 'message',
  },
  catchAll: false,
  patterns: {
    code: '^ERR(?<status>[45]\\d\\d)(?:_[A-Z0-9]+)+$',
    codeInWords: 'ERR, a status of 400-599, "_" and UPPER_SNAKE_CASE',
    reason: '^[A-Z][A-Z0-9]*(?:_[A-Z0-9]+)*$',
    reasonInWords: 'UPPER_SNAKE_CASE',
  },
  registryRequires: ['message', 'retry'],
  builtInRegistry: knownErrors,
  retries: { attempts: 4, growth: 2, pauseSeconds: 60 },
  debugHeader: { name: 'X-Grd-Debug', value: 'true' },
  off: ['guardia-error-title'] satisfies RuleId[],
};
