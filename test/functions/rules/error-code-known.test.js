import { failure, registry, returning } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const coded = (code, root) => returning({ 404: failure(404, { code }) }, root);
const own = { ERR404_GONE: { retry: 'never', reasons: { LEDGER_NOT_FOUND: { message: 'Gone.' } } } };

testRule('error-code-known', {
  passes: { "the team's code": coded('ERR404_GONE', { 'x-known-errors': registry(own) }) },
  fails: {
    'a slip': [coded('ERR404_NOT_FOUNT'), { says: 'Did you mean ERR404_NOT_FOUND?', at: '0/code' }],
    'a new code': [coded('ERR404_GONE'), { says: 'Register it, or use ERR404_NOT_FOUND.' }],
    'a built-in code without extends': [returning({}, { 'x-known-errors': { codes: own } })],
  },
});

testRule(
  'error-code-known',
  {
    passes: { 'a given registry': returning() },
    fails: {
      "the contract's own, under a given registry": [coded('ERR404_GONE', { 'x-known-errors': registry(own) })],
    },
  },
  { registry: registry() },
);
