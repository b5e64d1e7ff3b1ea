import {
  api,
  bare,
  failure,
  operation,
  parameter,
  returning,
  single,
  success,
  swagger,
  to,
  V31,
  withHeaders,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const needing = (more, root) => single('post', operation({}, more), root);
const guarded = { security: [{ key: [] }] };

testRule('errors-documented', {
  passes: {
    'every evident status': api({
      '/books/{id}': {
        get: operation(
          { 400: failure(400), 401: failure(401), 403: failure(403), 404: failure(404) },
          { parameters: [parameter('query')], security: [{ oauth: ['read'] }] },
        ),
      },
    }),
    'an operation that opts out of security': needing({ security: [] }, guarded),
    'optional security': needing({ security: [{ oauth: ['read'] }, {}] }),
    'a header that only looks like a rate limit': returning({ 200: withHeaders(success(), 'X-Rate') }),
    'a webhook with no errors': returning(
      {},
      { ...V31, webhooks: { sold: { post: { requestBody: {}, responses: { 204: bare } } } } },
    ),
  },
  fails: {
    'no 500': [single('get', { responses: { 200: success() } }), { says: '500', at: 'get/responses' }],
    'default for 500': [
      single('get', { responses: { 200: success(), default: failure(500) } }),
      { says: 'default does not stand in' },
    ],
    'a range for 500': [
      single('get', { responses: { 200: success(), '5XX': failure(500) } }),
      { beside: ['status-explicit'] },
    ],
    'a body': [needing({ requestBody: { content: {} } }), { says: '400' }],
    ...Object.fromEntries(
      ['query', 'header', 'cookie'].map((place) => [
        `a ${place} parameter`,
        [needing({ parameters: [parameter(place)] }), { says: place }],
      ]),
    ),
    "the path item's parameter, by reference": [
      api(
        { '/books': { parameters: [to('parameters/P')], get: operation() } },
        { components: { parameters: { P: parameter('query') } } },
      ),
      { says: '400' },
    ],
    'a Swagger form': [swagger({}, { parameters: [parameter('formData')] }), { says: 'form parameter' }],
    'a Swagger body': [swagger({}, { parameters: [parameter('body')] }), { says: 'request body' }],
    "the root's security": [needing({}, guarded), { says: '401' }],
    scopes: [needing({ security: [{ key: [] }, { oauth: ['read'] }] }), { count: 2 }],
    'a path parameter': [api({ '/books/{id}': { get: operation() } }), { says: '404' }],
    'a RateLimit header': [returning({ 200: withHeaders(success(), 'RateLimit') }), { says: '429' }],
    'an X-RateLimit header': [returning({ 200: withHeaders(success(), 'x-ratelimit-reset') }), { says: '429' }],
    '501 beside a success': [single('head', { responses: { 200: bare, 501: bare } })],
  },
});
