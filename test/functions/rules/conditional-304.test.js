import {
  bare,
  failure,
  operation,
  parameter,
  returning,
  single,
  success,
  withHeaders,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const taking = (...parameters) => single('get', operation({ 304: bare, 400: failure(400) }, { parameters }));

testRule('conditional-304', {
  passes: {
    'If-None-Match': taking(parameter('header', 'if-none-match')),
    'If-Modified-Since': taking(parameter('header', 'If-Modified-Since')),
    'an ETag on the 200': returning({ 200: withHeaders(success(), 'ETag'), 304: bare }),
    'Last-Modified on the 304': returning({ 304: withHeaders(bare, 'last-modified') }),
  },
  fails: {
    'no validator': [returning({ 304: bare }), { at: 'responses/304' }],
    'a query parameter of that name': [taking(parameter('query', 'If-None-Match'))],
  },
});
