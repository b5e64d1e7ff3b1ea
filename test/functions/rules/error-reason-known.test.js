import {
  errorItem,
  errorsOf,
  example,
  failure,
  jsonResponse,
  narrowed,
  returning,
  string,
} from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const giving = (reason) => returning({ 404: failure(404, { reason }) });
const branch = (code, reason) => errorItem({ code: { const: code }, reason: { const: reason } });
const under400 = (items) => returning({ 400: jsonResponse({ schema: errorsOf(items) }) });
const [HEADER, PARAMETER] = ['ERR400_MISSING_OR_MALFORMED_HEADER', 'ERR400_INVALID_PARAMETER'];
const sharing = (reasons) => ({
  schemas: { Errors: errorsOf(errorItem({ code: { ...string, example: PARAMETER }, reason: { enum: reasons } })) },
});

testRule('error-reason-known', {
  passes: {
    'a reason of any code in the enum': under400(
      errorItem({
        code: { enum: [HEADER, PARAMETER] },
        reason: { enum: ['SORT_INVALID', 'IDEMPOTENCY_KEY_REQUIRED'] },
      }),
    ),
    'branches with their own pairs': under400({
      oneOf: [branch(HEADER, 'IDEMPOTENCY_KEY_REQUIRED'), branch(PARAMETER, 'SORT_INVALID')],
    }),
    'a catalogue of reasons beside a narrowed code': returning(
      { 404: jsonResponse({ schema: narrowed({ code: { const: 'ERR404_NOT_FOUND' } }), example: example(404) }) },
      sharing(['CRASHED', 'SORT_INVALID', 'LEDGER_NOT_FOUND']),
    ),
  },
  fails: {
    'a slip': [giving('LEDGER_NOT_FOUNT'), { says: 'Did you mean LEDGER_NOT_FOUND?', at: '0/reason' }],
    'a word left out': [
      returning({ 400: failure(400, { reason: 'INVALID_ENTITY_ID_FORMAT' }) }),
      { says: 'INVALID_EXTERNAL_ENTITY_ID_FORMAT?' },
    ],
    'a reason that only ends alike': [giving('INVOICE_NOT_FOUND'), { says: 'Add it to the Known Errors registry.' }],
    'a new reason': [giving('SHREDDED'), { says: 'Add it to the Known Errors registry.' }],
    "another code's reason": [giving('SORT_INVALID'), { says: `belongs to ${PARAMETER}` }],
    'branches with crossed pairs': [
      under400({ oneOf: [branch(HEADER, 'SORT_INVALID'), branch(PARAMETER, 'IDEMPOTENCY_KEY_REQUIRED')] }),
      { count: 2 },
    ],
    'a catalogue value with no code': [
      returning({ 404: failure(404) }, sharing(['CRASHED', 'SHREDDED', 'LEDGER_NOT_FOUND'])),
      { says: 'any code', at: 'enum/1' },
    ],
  },
});
