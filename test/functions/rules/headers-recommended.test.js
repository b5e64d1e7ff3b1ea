import { bare, failure, returning, withHeaders } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('headers-recommended', {
  passes: {
    'both headers': returning({ 301: withHeaders(bare, 'location'), 503: withHeaders(failure(503), 'Retry-After') }),
  },
  fails: {
    301: [returning({ 301: bare }), { says: 'Location' }],
    307: [returning({ 307: bare }), { says: 'Location' }],
    503: [returning({ 503: failure(503) }), { says: 'Retry-After', at: 'responses/503' }],
  },
});
