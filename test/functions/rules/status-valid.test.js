import { bare, failure, returning, V31 } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('status-valid', {
  passes: { 'default and an extension': returning({ default: failure(500), 'x-note': 'kept' }) },
  fails: {
    ...Object.fromEntries(
      ['600', '099', '20', '2000', '4O4', 'Default', '6XX'].map((key) => [
        key,
        [returning({ [key]: bare }), { at: `responses/${key}` }],
      ]),
    ),
    'a range in lower case': [returning({ '4xx': bare }), { says: 'Write 4XX' }],
    'a webhook': [returning({}, { ...V31, webhooks: { sold: { post: { responses: { 200: bare, ok: bare } } } } })],
  },
});
