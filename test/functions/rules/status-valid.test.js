import { answering, bare, failure, V31 } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('status-valid', {
  passes: { 'default and an extension': answering({ default: failure(500), 'x-note': 'kept' }) },
  fails: {
    ...Object.fromEntries(
      ['600', '099', '20', '2000', '4O4', 'Default', '6XX'].map((key) => [
        key,
        [answering({ [key]: bare }), { at: `responses/${key}` }],
      ]),
    ),
    'a range in lower case': [answering({ '4xx': bare }), { says: 'Write 4XX' }],
    'a webhook': [answering({}, { ...V31, webhooks: { sold: { post: { responses: { 200: bare, ok: bare } } } } })],
  },
});
