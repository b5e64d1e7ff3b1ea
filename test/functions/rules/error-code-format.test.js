import { errorItem, errorsOf, failure, returning } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const coded = (code) => returning({ 404: failure(404, { code, reason: 'NEVER_REGISTERED' }) });

testRule('error-code-format', {
  passes: { 'a sound code': returning({ 404: failure(404) }) },
  fails: {
    ...Object.fromEntries(
      ['ERR4040001', 'ERR404', 'ERR404_', 'ERR404__X', 'ERR200_OK', 'ERR604_X', 'NOT_FOUND', 'ERR404_X\n'].map(
        (code) => [JSON.stringify(code), [coded(code), { at: '0/code' }]],
      ),
    ),
    'a sentence': [coded('ERR404 the ledger is gone'), { says: 'Use a registered code' }],
    'lower case': [coded('err404_not_found'), { says: 'Write "ERR404_NOT_FOUND"' }],
    'a catalogue value': [
      returning(
        {},
        { schemas: { Errors: errorsOf(errorItem({ code: { enum: ['ERR500_INTERNAL_ERROR', 'oops'] } })) } },
      ),
      { at: 'enum/1' },
    ],
  },
});
