import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorsOf, flatFailure, jsonResponse, single, success } from '../../support/contracts.js';
import { checkFirst, examine, exchangeWith } from '../../support/exchanges.js';

const ASKS_FOR_DEBUG = { requestHeader: (name) => ({ 'x-grd-debug': 'true' })[name] };
const oneOf = (...values) => fc.constantFrom(...values);
const mostly = (usual, rare) => fc.oneof({ weight: 8, arbitrary: usual }, { weight: 1, arbitrary: rare });
const odd = oneOf(undefined, null, '', ' ', 7, [], {});
const message = oneOf(
  'That did not work.',
  'No such user.',
  'Wrong password.',
  'No row for SELECT id FROM books WHERE id = 7.',
  'Cannot reach 10.2.0.7',
);
const extras = mostly(
  fc.constant({}),
  oneOf({ stack: 'x' }, { debug: { sql: 'x' } }, { cause: { Message: 'User not found' } }, { path: '/var/lib/shop/a' }),
);
const withExtras = (fields) => fc.tuple(fc.record(fields), extras).map(([own, more]) => ({ ...own, ...more }));

const error = withExtras({
  code: mostly(
    oneOf(
      'ERR401_UNAUTHORIZED',
      'ERR404_NOT_FOUND',
      'ERR400_INVALID_PAYLOAD',
      'ERR429_RATE_LIMITED',
      'ERR404_GONE',
      'err404NotFound',
      'E1',
    ),
    odd,
  ),
  reason: mostly(
    oneOf(
      'BAD_TOKEN',
      'LEDGER_NOT_FOUND',
      'TOO_FAST',
      'USER_NOT_FOUND',
      'ledgerNotFound',
      'It is gone.',
      'KEY_9F8A7B6C5D',
    ),
    odd,
  ),
  message: mostly(message, odd),
});
const BODIES = {
  guardia: withExtras({ errors: mostly(fc.array(mostly(error, oneOf('x', null)), { maxLength: 2 }), odd) }),
  flat: withExtras({
    error: mostly(oneOf('Not found', 'Invalid credentials', 'Validation error', 'Unknown user'), odd),
    message: mostly(message, odd),
  }),
};

/** In a contract the schema is checked for the envelope and the fields, and `error-example` for those of an example. */
function asInAnAnswer({ code, subject }) {
  if (code !== 'guardia-error-example') return code;
  return subject === 'shape' ? 'guardia-error-envelope' : 'guardia-error-fields';
}

test.each([
  ['guardia', (example) => jsonResponse({ schema: errorsOf(), example }), 11],
  ['flat', (example) => flatFailure({}, example), 6],
])(
  'under %s, one body fails the same rules as an example and as a recorded response',
  async (preset, responseOf, ruleCount) => {
    const failed = new Set();
    const property = fc.asyncProperty(
      oneOf(400, 401, 404),
      mostly(BODIES[preset], oneOf([], 7)),
      async (status, value) => {
        const body = JSON.parse(JSON.stringify(value));
        const input = single('get', { responses: { 200: success(), [status]: responseOf(body) } });
        const { contract, findings } = await examine(input, { preset });
        const inContract = new Set(findings.map(asInAnAnswer));
        for (const rule of ['guardia-errors-documented', 'guardia-error-listed']) inContract.delete(rule);
        // A bad envelope is not also missing fields.
        if (inContract.has('guardia-error-envelope')) inContract.delete('guardia-error-fields');
        // Only Guardia's standard has a header that asks for `debug`, so under `flat` a recorded one is a leak.
        if (preset === 'flat' && body.debug) inContract.add('guardia-error-no-leak');
        const observed = new Set(
          checkFirst(contract, exchangeWith(status, body, ASKS_FOR_DEBUG)).violations.map(({ rule }) => rule),
        );
        expect(observed).toEqual(inContract);
        for (const rule of observed) failed.add(rule);
      },
    );
    await fc.assert(property, { seed: 16, numRuns: 300 });
    expect(failed.size).toBe(ruleCount);
  },
);
