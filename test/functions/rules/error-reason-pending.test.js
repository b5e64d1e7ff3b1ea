import { failure, jsonResponse, narrowed, returning } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const builtIn = { 'x-known-errors': undefined };

testRule('error-reason-pending', {
  passes: { 'a registered reason': returning() },
  fails: {
    'a code with no reasons': [returning({}, builtIn), { says: 'ERR500_INTERNAL_ERROR, which has no reasons yet' }],
    'one such code in an enum': [
      returning({
        400: jsonResponse({
          schema: narrowed({
            code: { enum: ['ERR400_INVALID_PARAMETER', 'ERR400_INVALID_PAYLOAD'] },
            reason: { const: 'NOT_JSON' },
          }),
        }),
      }),
      { says: 'ERR400_INVALID_PAYLOAD has no reasons yet' },
    ],
    "another code's reason": [
      returning({ 500: failure(500, { reason: 'SORT_INVALID' }) }, builtIn),
      { says: 'belongs to' },
    ],
  },
});
