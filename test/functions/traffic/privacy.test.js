import { expect, test } from 'vitest';
import { checkExchange } from '../../../functions/traffic/check-exchange.ts';
import { example, failure, flat, flatFailure, returning } from '../../support/contracts.js';
import { checkFirst, examine, exchangeWith } from '../../support/exchanges.js';

const CANARIES = [
  'hunter2x9',
  'Correct horse battery',
  'HUNTER2X9',
  'AKIAIOSFODNN7EXAMPLE',
  'JBSWYDPEHPKPXP',
  'USER_48213377',
  'A1_B2_C3_D4',
  'ana@shop.test',
];

function exchangesWith(canary) {
  const leak = `${canary} at 10.2.0.7`;
  const bodies = [
    canary,
    `<p>${leak}</p>`,
    { [canary]: leak, [`stack${'-'.repeat(canary.length)}`]: canary },
    { errors: [canary, { [canary]: { message: `User not found: ${canary}` } }] },
    { error: canary, message: leak, conflictType: canary },
    ...['code', 'reason', 'message'].map((field) => example(401, { [field]: canary })),
    example(401, { code: `ERR401_${canary}` }),
    example(429, { code: `ERR500_${canary}` }),
    example(429, { reason: canary }),
    example(400, { code: 'ERR400_INVALID_PAYLOAD', reason: canary }),
  ];
  const headers = { 'Retry-After': canary, 'Content-Type': `text/${canary}`, 'Set-Cookie': canary, Location: canary };
  const more = { headers, url: `/books?key=${canary}`, requestHeader: () => canary, requestBody: () => canary };
  return bodies.flatMap((body) => [204, 401, 409, 502].map((status) => exchangeWith(status, body, more)));
}

test.each([
  ['guardia', returning({ 401: failure(401) })],
  ['flat', flat({ 401: flatFailure() })],
])('under %s, no violation holds a canary from any part of an exchange', async (preset, input) => {
  const { contract } = await examine(input, { preset });
  for (const canary of CANARIES) {
    for (const exchange of exchangesWith(canary)) {
      const { violations } = checkFirst(contract, exchange);
      const unmatched = checkExchange(contract, undefined, { ...exchange, method: canary.repeat(2) }, () => '/books');
      expect(violations).not.toEqual([]);
      const letters = (text) => text.toLowerCase().replace(/[^a-z\d]/g, '');
      expect(letters(JSON.stringify([violations, unmatched.violations]))).not.toContain(letters(canary));
    }
  }
});

test.each([
  'LEDGER_NOT_FOUNT',
  'UNAUTHENTICATED',
  'MISSING_2FA_CODE',
  'BAD_SHA256_DIGEST',
  'B2B_ONLY',
  'SALDO_INSUFICIENTE',
])('the reason %s is shown', async (reason) => {
  const { contract } = await examine(returning({ 404: failure(404) }));
  const { violations } = checkFirst(contract, exchangeWith(404, example(404, { reason })));
  expect(violations).toMatchObject([{ subject: reason, message: expect.stringContaining(reason) }]);
});

test('a long name gives a short subject and message', async () => {
  const { contract } = await examine(returning({ 404: failure(404) }));
  const long = 'VERY_LONG_'.repeat(5000);
  for (const fields of [{ reason: `${long}A` }, { code: `ERR404_${long}A` }, { code: long }]) {
    const [{ subject, message }] = checkFirst(contract, exchangeWith(404, example(404, fields))).violations;
    expect(subject).toMatch(/^#[\da-f]{6}$/);
    expect(message.length).toBeLessThan(250);
  }
});
