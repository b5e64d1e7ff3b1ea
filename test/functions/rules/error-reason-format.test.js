import { failure, returning } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const giving = (reason) => returning({ 404: failure(404, { reason }) });

testRule('error-reason-format', {
  passes: { 'a sound reason': giving('LEDGER_NOT_FOUND') },
  fails: {
    ...Object.fromEntries(
      ['_GONE', 'GONE_', 'NOT__HERE', 'NOT HERE', '2FA', 'NÃO'].map((reason) => [
        reason,
        [giving(reason), { at: '0/reason' }],
      ]),
    ),
    'a sentence': [giving('The ledger was closed yesterday.'), { says: 'keep prose for the message' }],
    'a registered reason in words': [giving('Ledger not found'), { says: 'Write "LEDGER_NOT_FOUND"' }],
    'camel case': [giving('ledgerNotFound'), { says: 'Write "LEDGER_NOT_FOUND"' }],
    ...Object.fromEntries(
      ['NO_{{value}}_HERE', 'A_#{{6*7}}_B', '{{{path}}}', '#{{"{{error}}"}}'].map((text) => [
        `the template ${text}`,
        [giving(text), { says: `"${text}"` }],
      ]),
    ),
    'a control character': [giving('A\u001b[31mB'), { says: 'A\\u001b[31mB' }],
    'under a malformed code': [
      returning({ 404: failure(404, { code: 'E1', reason: 'gone' }) }),
      { beside: ['error-code-format'] },
    ],
  },
});
