import { bare, failure, returning, success, V31 } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('status-explicit', {
  passes: {
    default: returning({ default: failure(500) }),
    "a webhook's range": returning({}, { ...V31, webhooks: { sold: { post: { responses: { '2XX': bare } } } } }),
  },
  fails: {
    'a success range': [returning({ '2XX': success() }), { at: 'responses/2XX' }],
    'an error range': [returning({ '4XX': failure(404) })],
  },
});
