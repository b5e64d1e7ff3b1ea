import { bare, operation, returning, single, swagger } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('success-body', {
  passes: {
    'a file': returning({ 200: { ...bare, content: { 'application/pdf': {} } } }),
    ...Object.fromEntries(
      ['head', 'options', 'trace'].map((method) => [method, single(method, operation({ 200: bare }))]),
    ),
  },
  fails: {
    GET: [returning({ 200: bare }), { says: 'what it returns.', at: 'responses/200' }],
    'PUT, which may return 204': [single('put', operation({ 200: bare })), { says: 'return 204' }],
    'no Swagger schema': [swagger({ 200: bare })],
  },
});
