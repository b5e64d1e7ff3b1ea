import { answering, bare, failure, withHeaders } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('headers-recommended', {
  passes: {
    'both headers': answering({ 301: withHeaders(bare, 'location'), 503: withHeaders(failure(503), 'Retry-After') }),
  },
  fails: {
    301: [answering({ 301: bare }), { says: 'Location' }],
    307: [answering({ 307: bare }), { says: 'Location' }],
    503: [answering({ 503: failure(503) }), { says: 'Retry-After', at: 'responses/503' }],
  },
});
