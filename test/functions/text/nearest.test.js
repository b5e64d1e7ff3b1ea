import { expect, test } from 'vitest';
import { nearest } from '../../../functions/text/nearest.ts';

test.each([
  ...[
    'LEDGER_NOT_FOUNT',
    'LEDGERS_NOT_FOUND',
    'LEDGER_NOTFOUND',
    'LEDGRE_NOT_FOUND',
    'LEGDER_NOT_FUOND',
    'NOT_FOUND_LEDGER',
    'LEDGER_NO_FOUND',
    'LEDGERN_OT_FOUND',
    'LED_GER_NOT_FOUND',
    'ledger-not-found',
  ].map((name) => [name, 'LEDGER_NOT_FOUND']),
  ['INSUFICIENT_FUND', 'INSUFFICIENT_FUNDS'],
  ['INVALID_PAGE_SIZE', 'PAGE_SIZE_INVALID'],
  ['INVALID_ENTITY_ID_FORMAT', 'INVALID_EXTERNAL_ENTITY_ID_FORMAT'],
  ['ERR400_NOT_FOUND', 'ERR404_NOT_FOUND'],
])('%s is a typo of %s', (name, meant) => {
  expect(nearest(name, ['USER_NOT_FOUND', meant])).toBe(meant);
});

test.each([
  ['INVOICE_NOT_FOUND', 'LEDGER_NOT_FOUND'],
  ['USER_NOT_FOUND', 'ORDER_NOT_FOUND'],
  ['PAGE_TOKEN_INVALID', 'PAGE_SIZE_INVALID'],
  ['LEDGER_ENTRY_NOT_FOUND', 'LEDGER_NOT_FOUND'],
  ['ACCOUNT_ACTIVE', 'ACCOUNT_INACTIVE'],
  ['INTERNAL_ID_INVALID', 'EXTERNAL_ID_INVALID'],
  ['CLIENT_IP_INVALID', 'CLIENT_ID_INVALID'],
  ['AMOUNT_TOO_LOW', 'AMOUNT_TOO_LONG'],
  ['CARD_IS_NOT_YET_ACTIVE', 'CARD_IS_YET_ACTIVE'],
])('%s and %s are two names', (one, other) => {
  expect([nearest(one, [other]), nearest(other, [one])]).toEqual([undefined, undefined]);
});

test('the fewest typos win', () => {
  expect(nearest('CARDS_EXPIRED', ['CARD_EXPIRES', 'CARD_EXPIRED'])).toBe('CARD_EXPIRED');
});
