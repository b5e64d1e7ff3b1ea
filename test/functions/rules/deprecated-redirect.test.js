import { bare, operation, single, withHeaders } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

testRule('deprecated-redirect', {
  passes: {
    'a 301': single('get', operation({ 301: withHeaders(bare, 'Location') }, { deprecated: true })),
    'a POST': single('post', operation({}, { deprecated: true })),
    'deprecated: false': single('get', operation({}, { deprecated: false })),
  },
  fails: {
    GET: [single('get', operation({}, { deprecated: true })), { at: 'get/deprecated' }],
    HEAD: [single('head', operation({}, { deprecated: true }))],
  },
});
