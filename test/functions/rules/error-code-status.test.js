import { errorItem, errorsOf, example, failure, listing, narrowed, returning, to } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';

const catalogue = (...codes) => ({ schemas: { Errors: errorsOf(errorItem({ code: { enum: codes } })) } });
const reason = { const: 'LEDGER_NOT_FOUND' };

testRule('error-code-status', {
  passes: {
    'a branch that an outer enum rules out': listing(
      errorsOf({
        allOf: [
          {
            oneOf: [400, 404].map((status) =>
              errorItem({
                code: { const: example(status).errors[0].code },
                reason: { const: example(status).errors[0].reason },
              }),
            ),
          },
          { properties: { code: { enum: ['ERR404_NOT_FOUND'] } } },
        ],
      }),
    ),
    'any code under default': returning({ default: failure(404) }),
    'a catalogue with a code for each status': returning(
      { 404: failure(404) },
      catalogue('ERR404_NOT_FOUND', 'ERR500_INTERNAL_ERROR', 'ERR403_FORBIDDEN'),
    ),
    'enums that intersect in the right code': listing(
      narrowed({
        reason,
        code: { allOf: [{ enum: ['ERR404_NOT_FOUND', 'ERR403_FORBIDDEN'] }, { enum: ['ERR404_NOT_FOUND'] }] },
      }),
    ),
  },
  fails: {
    'an example': [
      returning({ 404: failure(400) }),
      { says: 'is a 400 code, but it is listed under 404', at: '0/code' },
    ],
    'an enum': [
      listing(narrowed({ reason, code: { enum: ['ERR404_NOT_FOUND', 'ERR403_FORBIDDEN'] } })),
      { at: 'enum/1' },
    ],
    'another class under a range': [returning({ '4XX': failure(500) }), { beside: ['status-explicit'] }],
    'a response that three statuses share, once': [
      returning(
        { 400: to('responses/R'), 403: to('responses/R'), 404: to('responses/R') },
        { responses: { R: failure(404) } },
      ),
      { says: 'under 400 and 403' },
    ],
    'a catalogue with no code for the status': [
      returning({ 404: failure(404) }, catalogue('ERR500_INTERNAL_ERROR', 'ERR403_FORBIDDEN')),
      { says: 'no code for 404', at: 'responses/404' },
    ],
    "another status's model, on the response that misuses it": [
      returning({ 404: failure(404) }, catalogue('ERR500_INTERNAL_ERROR')),
      { says: 'ERR500_INTERNAL_ERROR under 404', at: 'responses/404' },
    ],
    'a narrowing that the catalogue rules out': [
      listing(narrowed({ reason, code: { const: 'ERR404_NOT_FOUND' } }), catalogue('ERR500_INTERNAL_ERROR')),
    ],
  },
});
