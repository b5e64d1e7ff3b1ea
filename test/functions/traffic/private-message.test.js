import { expect, test } from 'vitest';
import { mayBePrivate } from '../../../functions/traffic/private-message.ts';

const request = {
  url: 'https://api.example.com/v1/books/dune/pages/7?owner=bo%20li',
  template: '/books/{name}/pages/{n}',
};

test.each([
  'No such book.',
  'Not Found',
  'Out of Credit',
  'The limit is 100 books.',
  "The book can't be lent. Try again later.",
  'The API key is missing.',
  'Crédito insuficiente.',
  'The field page_size must be positive.',
])('%j may be committed', (message) => {
  expect(mayBePrivate(message, request)).toBe(false);
});

test.each([
  'No book for ana@example.com.',
  'Book 48213 is lent.',
  'Call +55 11 912-345.',
  'No customer cus_NffrFeUf.',
  'No order 3f2b8c1e-aaaa-4bbb-8ccc-ddddeeeeffff.',
  'No order deadbeef7.',
  'No order #12.',
  'No order with id 12.',
  'Cannot reach 10.0.0.3.',
  'Cannot reach db.internal',
  'Cannot reach fe80::1',
  'We do not deliver to 12 Main Street',
  'The account of Ana Silva is closed.',
  "No shelf named 'poetry'.",
  'No book dune.',
  'Page 7 is missing.',
  'Nothing belongs to bo li.',
  'Cannot open /srv/app/books',
  'Failed\nsomewhere',
])('%j may not', (message) => {
  expect(mayBePrivate(message, request)).toBe(true);
});
