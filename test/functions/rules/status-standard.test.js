import { bare, registry, single } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const head = (status, root) => single('head', { responses: { 200: bare, 500: bare, [status]: bare } }, root);

testRule('status-standard', {
  passes: {
    'a status with a built-in code': head(405),
    "a status with the team's code": head(410, { 'x-known-errors': registry({ ERR410_GONE: { retry: 'never' } }) }),
  },
  fails: {
    'a success': [head(206), { says: 'Use 200.', at: 'responses/206' }],
    'an error': [head(410), { says: 'register an ERR410_ code' }],
  },
});

testRule(
  'status-standard',
  { passes: { 405: head(404) }, fails: { 'a status that only the built-in registry has': [head(408)] } },
  { preset: 'flat' },
);
