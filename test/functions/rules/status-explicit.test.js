import { answering, bare, failure, success, V31 } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('status-explicit', {
  passes: {
    default: answering({ default: failure(500) }),
    "a webhook's range": answering({}, { ...V31, webhooks: { sold: { post: { responses: { '2XX': bare } } } } }),
  },
  fails: {
    'a success range': [answering({ '2XX': success() }), { at: 'responses/2XX' }],
    'an error range': [answering({ '4XX': failure(404) })],
  },
});
