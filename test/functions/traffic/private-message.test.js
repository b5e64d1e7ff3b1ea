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
  'The size must be between 1 and 100.',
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
  'User ana_silva is locked.',
  'Page 7 is missing.',
  'Nothing belongs to bo li.',
  'Cannot open /srv/app/books',
  'User 42 not found.',
  'No order 731',
  'Wrong password: swordfish',
  'No such user (ana)',
  'Blocked (Ana Silva)',
  'The account of ANA SILVA is closed.',
  'Invalid key sk-proj-abcdefghij',
  'No order deadbeef-cafe-babe',
  'Card ٤١١١١١١١ declined',
  'No book for ana＠example．com',
  'Call 555 – 123 – 456 today',
  'No delivery to 12 main street',
  'No file ~/secret',
  'Cannot reach ::1',
  'Failed\nsomewhere',
])('%j may not', (message) => {
  expect(mayBePrivate(message, request)).toBe(true);
});
