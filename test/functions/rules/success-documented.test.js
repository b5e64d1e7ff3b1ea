import {
  api,
  bare,
  failure,
  operation,
  returning,
  single,
  success,
  to,
  V31,
  withHeaders,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('success-documented', {
  passes: {
    'a callback below a waiver': single(
      'get',
      operation(
        {},
        {
          callbacks: { done: { '{$url}': { post: { responses: {} } } } },
          'x-guardia-ignore': { 'guardia-success-documented': 'Why.' },
        },
      ),
    ),
    'a 200': returning(),
    'a redirect alone': single('get', { responses: { 307: withHeaders(bare, 'Location'), 500: failure(500) } }),
    'an unimplemented operation': single('head', { responses: { 501: bare } }),
  },
  fails: {
    ...Object.fromEntries(
      [
        ['get', 'put'],
        ['put', 'get'],
      ].map((methods) => [
        `a shared callback that only GET waives, in the order ${methods}`,
        [
          api(
            {
              '/a': Object.fromEntries(
                methods.map((method) => [
                  method,
                  operation(
                    {},
                    {
                      callbacks: { done: to('callbacks/Done') },
                      ...(method === 'get' && { 'x-guardia-ignore': { 'guardia-success-documented': 'Why.' } }),
                    },
                  ),
                ]),
              ),
            },
            { components: { callbacks: { Done: { '{$url}': { post: { responses: {} } } } } } },
          ),
        ],
      ]),
    ),
    'errors alone': [single('get', { responses: { 500: failure(500) } }), { says: 'GET /books', at: 'get/responses' }],
    'default alone': [single('get', { responses: { default: success(), 500: failure(500) } })],
    'no responses': [single('get', {}, V31), { beside: ['errors-documented'], at: '/books/get' }],
    'a webhook': [
      returning({}, { ...V31, webhooks: { sold: { post: { responses: { 410: bare } } } } }),
      { at: 'sold/post/responses' },
    ],
    'a callback': [
      single('get', operation({}, { callbacks: { done: { '{$url}': { post: { responses: { 400: bare } } } } } })),
    ],
  },
});
