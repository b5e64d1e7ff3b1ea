import type { RuleId } from '../../functions/rule-id.ts';
import { guardia } from './guardia.ts';
import { http } from './http.ts';

/** A preset for APIs whose error body is one flat object with `error` and `message`. It has no registry. */
export const flat: typeof guardia = {
  ...http,
  name: 'flat',
  statuses: {
    200: ['GET', 'POST', 'PUT', 'PATCH'],
    201: ['POST'],
    204: ['DELETE', 'PUT', 'PATCH'],
    400: 'all',
    401: 'all',
    403: 'all',
    404: 'all',
    405: 'all',
    409: 'all',
    422: 'all',
    429: 'all',
    500: 'all',
    502: 'all',
    503: 'all',
  },
  otherMethods: guardia.otherMethods,
  requiredHeaders: {
    201: ['Location'],
    401: ['WWW-Authenticate'],
    405: ['Allow'],
    429: ['Retry-After', 'X-RateLimit-Limit', 'X-RateLimit-Remaining', 'X-RateLimit-Reset'],
  },
  recommendedHeaders: { 503: ['Retry-After'] },
  body: {
    fields: { error: 'string', message: 'string' },
    statusFields: {
      405: { allowedMethods: 'array' },
      409: { conflictType: 'string' },
      429: { retryAfter: 'number', limit: 'number', resetTime: 'string' },
    },
    message: 'message',
    titles: {
      400: { error: ['Validation error', 'Invalid parameter', 'Malformed request'] },
      401: { error: ['Authentication required', 'Invalid credentials', 'Authentication failed'] },
      403: { error: ['Forbidden', 'Access denied', 'Rate limit exceeded'] },
      404: { error: ['Not found'] },
      405: { error: ['Method not allowed'] },
      409: { error: ['Conflict'], conflictType: ['duplicate', 'concurrent_modification', 'invalid_state'] },
      422: { error: ['Unprocessable entity', 'Validation error'] },
      429: { error: ['Rate limit exceeded'] },
      500: { error: ['Internal server error'] },
      502: { error: ['Bad gateway'] },
      503: { error: ['Service unavailable'] },
    },
  },
  catchAll: false,
  retries: guardia.retries,
  // A preset file that extends this one and adds codes relies on these three.
  patterns: guardia.patterns,
  registryRequires: guardia.registryRequires,
  builtInRegistry: guardia.builtInRegistry,
  off: [
    'guardia-deprecated-redirect',
    'guardia-error-listed',
    'guardia-error-code-format',
    'guardia-error-code-status',
    'guardia-error-code-known',
    'guardia-error-reason-format',
    'guardia-error-reason-known',
    'guardia-error-reason-pending',
    'guardia-error-deprecated',
    'guardia-registry-valid',
    'guardia-traffic-error',
  ] satisfies RuleId[],
};
