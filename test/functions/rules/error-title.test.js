import { flat, flatFailure, returning, string, to } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const titled = (status, error, more) =>
  flat({ [status]: flatFailure(more && { conflictType: string }, { error, message: 'Sorry.', ...more }) });
const shared = flatFailure({ error: { enum: ['Not found', 'Internal server error'] } });

testRule(
  'error-title',
  {
    passes: {
      "the status's title": titled(404, 'Not found'),
      'a known conflict': titled(409, 'Conflict', { conflictType: 'duplicate' }),
      'a catalogue of titles': returning(
        { 404: to('responses/R'), 500: to('responses/R') },
        { responses: { R: shared } },
      ),
    },
    fails: {
      "another status's title": [titled(404, 'Forbidden'), { says: 'Use "Not found".', at: 'example/error' }],
      'an unknown conflict': [titled(409, 'Conflict', { conflictType: 'clash' }), { says: 'conflictType' }],
      'an enum': [flat({ 404: shared }), { at: 'enum/1' }],
    },
  },
  { preset: 'flat' },
);
