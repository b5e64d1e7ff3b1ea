import { example, flat, flatFailure, jsonResponse, returning, to } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const showing = (value) =>
  returning({
    404: jsonResponse({ schema: to('schemas/Errors'), examples: { good: { value: example(404) }, other: { value } } }),
  });

testRule('error-example', {
  passes: {
    'more fields': showing({ ...example(404, { field: 'id' }), trace: 7 }),
    'the reason as a sentence': showing(example(404, { message: 'Ledger not found.' })),
  },
  fails: {
    'an empty array': [showing({ errors: [] }), { at: 'other/value' }],
    'a bare error': [showing(example(404).errors[0])],
    'text that is not JSON': [showing('Not found')],
    null: [showing(null)],
    'an item that is text': [showing({ errors: ['gone'] }), { at: 'errors/0' }],
    'no message': [showing(example(404, { message: undefined })), { says: '"message"' }],
    'a blank reason': [showing(example(404, { reason: ' ' })), { says: '"reason"' }],
    'a numeric code': [showing(example(404, { code: 404 })), { says: '"code"' }],
    'the code as the message': [
      showing(example(404, { message: 'ERR404_NOT_FOUND' })),
      { says: 'repeats its code', at: '0/message' },
    ],
    'the reason as the message': [
      showing(example(404, { message: 'ledger_not_found' })),
      { says: 'repeats its reason' },
    ],
    'a bad string of JSON': [showing(JSON.stringify(example(404, { message: '' }))), { at: 'other/value' }],
  },
});

testRule(
  'error-example',
  {
    passes: {
      'the title as the message': flat({ 404: flatFailure({}, { error: 'Not found', message: 'Not found' }) }),
    },
    fails: { 'no message': [flat({ 404: flatFailure({}, { error: 'Not found' }) })] },
  },
  { preset: 'flat' },
);
