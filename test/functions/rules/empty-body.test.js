import { bare, operation, returning, single, string, success, swagger, withHeaders } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('empty-body', {
  passes: {
    'no content': single('put', operation({ 204: bare })),
    'empty content': single('put', operation({ 204: { ...bare, content: {} } })),
  },
  fails: {
    204: [single('put', operation({ 204: success() })), { at: '204/content' }],
    304: [returning({ 304: withHeaders(success(), 'ETag') }), { says: '304' }],
    'a Swagger schema': [
      swagger({ 304: { ...bare, schema: string, headers: { ETag: string } } }),
      { at: '304/schema' },
    ],
  },
});
