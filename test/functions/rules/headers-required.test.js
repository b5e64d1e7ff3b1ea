import {
  bare,
  failure,
  flat,
  flatFailure,
  operation,
  registry,
  returning,
  single,
  string,
  success,
  withHeaders,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const slow = (retry, reasonRetry) => ({
  'x-known-errors': registry({
    ERR404_NOT_FOUND: { retry, reasons: { NOT_YET: { message: 'Wait.', retry: reasonRetry } } },
  }),
});
const notYet = { 404: failure(404, { reason: 'NOT_YET' }) };

testRule('headers-required', {
  passes: {
    'the header in another case': returning({ 429: withHeaders(failure(429), 'retry-after') }),
    "a reason that overrides its code's delay": returning(notYet, slow('after-delay', 'never')),
  },
  fails: {
    'a 429': [returning({ 429: failure(429) }), { says: 'Retry-After', at: 'responses/429' }],
    "HEAD's 429": [single('head', operation({ 429: bare }))],
    'a reason that is retried after a delay': [returning(notYet, slow('never', 'after-delay')), { says: 'NOT_YET' }],
    'a code that is retried after a delay': [returning(notYet, slow('after-delay'))],
    'a 503 with such an error, which is not also a recommendation': [
      returning(
        { 503: failure(503) },
        {
          'x-known-errors': registry({
            ERR503_SERVICE_UNAVAILABLE: { retry: 'after-delay', reasons: { DRAINING: { message: 'Wait.' } } },
          }),
        },
      ),
    ],
  },
});

const number = { type: 'number' };
testRule(
  'headers-required',
  {
    passes: { 'a 201 with Location': flat({ 201: withHeaders(success(), 'Location') }, 'post') },
    fails: {
      201: [flat({ 201: success() }, 'post'), { says: 'Location' }],
      401: [flat({ 401: flatFailure() }), { says: 'WWW-Authenticate' }],
      405: [flat({ 405: flatFailure({ allowedMethods: { type: 'array' } }) }), { says: 'Allow' }],
      429: [flat({ 429: flatFailure({ retryAfter: number, limit: number, resetTime: string }) }), { count: 4 }],
    },
  },
  { preset: 'flat' },
);
