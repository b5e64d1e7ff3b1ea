import { expect, test } from 'vitest';
import { errorItem, errorsOf, failure, jsonResponse, returning, shaped, string } from '../../support/contracts.js';
import { lintBoth, testRule } from '../../support/engines.js';

const saying = (message) => returning({ 404: failure(404, { message }) });

const LEAKS = {
  'a stack frame': [
    'at org.shop.Cart.total(Cart.java:18)',
    'at run (dist/cart.js:3:14)',
    'File "cart.py", line 9, in total',
    'at Shop.Cart.Total(Int32 id)',
    'goroutine 7 [running]',
    'at Cart.total(Unknown Source)',
  ],
  'an SQL statement': [
    'SELECT id FROM carts failed',
    'select * from carts',
    'update carts set total = 0',
    'insert into carts (id) values (1)',
    'DELETE FROM carts',
    'select id from carts where paid_at is null',
    'UPDATE carts c SET total = 0',
  ],
  'a server file path': [
    'Cannot open /var/lib/shop/cart.db',
    'Missing C:\\shop\\web.config',
    'No /app/config/shop.yaml',
    'See /home/deploy/shop',
    'No /app/.env',
    'No /run/secrets/db',
    'No C:/shop/web.config',
  ],
  'a private address or internal host': [
    'No route to 10.2.0.7',
    'Timeout at 172.20.1.1:5432.',
    'Cannot reach carts.shop.svc.cluster.local',
    'db.internal is down',
    'localhost:6379 refused',
    'No db.internal.example.com',
    'No http://carts:8080/v1',
  ],
  'a credential': [
    'Bad URL amqp://shop:made-up@example.com',
    'Rejected password=made-up',
    'Got Bearer abcdef0123456789abcdef',
    'api_key: made4up4key',
    'API key: made4up4key',
    'Authorization: Basic bWFkZTp1cDE',
    'senha: 12345678',
  ],
  "an exception's class": ['NullPointerException'],
  "a runtime's raw error": ["Cannot read properties of undefined (reading 'id')"],
  "a database's raw error": ['duplicate key value violates unique constraint "carts_name_key"'],
  'a raw network error': ['context deadline exceeded'],
  "a cloud SDK's raw error": ['googleapi: Error 403: forbidden'],
  "a cloud resource's id": ['No access to arn:aws:s3:::carts'],
  'a card number': [
    'Card 4111111111111111 declined',
    'Card 4111 1111 1111 1111 123',
    'Card 5555 5555 5555 4444 declined.',
  ],
  'a CPF number': ['CPF 529.982.247-25 is blocked', 'CPF 52998224725.'],
};
const HARMLESS = [
  'Select a plan from the list.',
  'Update your settings, or delete from the cart.',
  'See https://docs.example.com/etc/errors and POST /v1/home/feed.',
  'Try again at 10:30, with version 10.2.3.4.',
  'The address 8.8.8.8 is not allowed, nor is 172.32.0.1.',
  'password: must not be blank',
  'password: 8-character minimum',
  'The lock expires at 2024-01-15 (10:30:00)',
  'O campo endereco.local é obrigatório na versão 10.2.3.4.',
  'transfer.internal must be a boolean.',
  'Invalid page_token=abc; send api_key=API_KEY.',
  'The route /home/dashboard/widgets does not exist.',
  'Select an account from those where balance > 0',
  'Send Authorization: Bearer <token>, or token={token}.',
  'Card 4111111111111112 and CPF 529.982.247-24 are invalid, as is 111.111.111-11.',
  'No ledger 018f74a6-e3b2-70cc-bf24-8a4b012f5f3e.',
  'The field "config.local" is unknown. Use Node.js.',
];
const declaring = (fields) => shaped(errorsOf(errorItem(fields)));

testRule('error-no-leak', {
  passes: {
    ...Object.fromEntries(HARMLESS.map((message) => [message, saying(message)])),
    'fields with such words in them': declaring({ stackName: string, exceptions_allowed: string }),
    'a forbidden field': declaring({ stack: false }),
    'a stack in a success': returning({ 200: jsonResponse({ schema: { properties: { stack: string } } }) }),
  },
  fails: {
    ...Object.fromEntries(
      Object.entries(LEAKS).flatMap(([kind, messages]) =>
        messages.map((message) => [message, [saying(message), { says: `holds ${kind}.`, at: '0/message' }]]),
      ),
    ),
    ...Object.fromEntries(
      ['stack', 'stackTrace', 'STACK_TRACE', 'stack-trace', 'Exception', 'sql'].map((name) => [
        `a ${name} field`,
        [declaring({ [name]: string }), { at: `properties/${name}` }],
      ]),
    ),
    'a field deep in the details': [
      declaring({ details: { items: { properties: { debug: { properties: { stack: string } } } } } }),
    ],
    'a field in a map': [declaring({ details: { additionalProperties: { properties: { stack: string } } } })],
    'a field beside errors': [
      shaped({ allOf: [errorsOf(), { properties: { debug: { properties: { sql: string } } } }] }),
    ],
    "the field's own example": [
      declaring({ message: { ...string, example: 'No route to 10.2.0.7' } }),
      { at: 'message/example' },
    ],
    'a body outside the envelope': [
      returning({ 404: jsonResponse({ schema: string, example: { error: { message: 'No route to 10.2.0.7' } } }) }),
      { beside: ['error-envelope'] },
    ],
  },
});

test('the finding does not repeat the secret', async () => {
  expect(JSON.stringify(await lintBoth(saying('Rejected password=made-up')))).not.toContain('made-up');
});
