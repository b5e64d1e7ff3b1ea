import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { maskMethod, maskPath } from '../../../functions/traffic/mask.ts';

test.each([
  '7',
  '-1.5',
  '2026-01-01',
  '3f2b8c1e-9d4a-4b6f-8a2e-5c7d9e0f1a2b',
  'deadbeefcafe',
  'c2VjcmV0IHRleHQ=',
  'eyJhbGciOiJub25lIn0.eyJhIjoxfQ.',
  'cus_NffrFeUfNV',
  'cus_abcdefgh',
  'inv_SomeThing',
  'ana@example.com',
  'ana%40example.com',
  'ana%2540example.com',
  'ana.silva',
  'Ana%20Silva',
  '203.0.113.9',
  '2001:db8::1',
  'fe::abc',
  '+55-11-91234-5678',
  '123.456.789-09',
  'hunter2x9',
  'v123456',
  'ABCDEF',
  'xkcdqwrtz',
  'correcthorsebatterystaple',
  'key=value',
  '%E0%A4%A',
  '%1B%5B31m',
  '<script>',
])('%s is masked', (segment) => {
  expect(maskPath(`/users/${segment}/keys`)).toBe('/users/{id}/keys');
});

test.each([
  '/',
  '/v1/oauth2/token',
  '/api/v2beta1/2fa/s3',
  '/v1.2/health-check/line_items/paymentMethods/Users',
  '/.well-known/openid-configuration',
  '/favicon.ico',
  '/_internal/$metadata',
  '/jobs:batchGet',
  '/relatórios',
  '/graphql/faqs/sqs',
])('%s stays', (path) => {
  expect(maskPath(path)).toBe(path);
});

test.each([
  ['/cart;jsessionid=abcdef', '/cart'],
  ['/cart?key=secret#secret', '/cart'],
  ['/jobs/7:cancel', '/jobs/{id}:cancel'],
  ['/invoices/7.pdf', '/invoices/{id}.pdf'],
  ['/a'.repeat(5000), `${'/a'.repeat(12)}/…`],
  [`/${'a'.repeat(5000)}`, '/{id}'],
])('case %# is cut down', (path, shown) => {
  expect(maskPath(path)).toBe(shown);
});

test.each(['hex', 'base64url'])('no random token in %s stays', (encoding) => {
  const tokens = Array.from({ length: 5000 }, (_, seed) => createHash('md5').update(`${seed}`).digest(encoding));
  expect(tokens.filter((token) => maskPath(`/${token.slice(0, 16)}`) !== '/{id}')).toEqual([]);
});

test('an odd method is not shown', () => {
  expect(['PROPFIND', 'M-SEARCH'].map(maskMethod)).toEqual(['PROPFIND', 'M-SEARCH']);
  for (const method of ['', '\x16\x03', 'A'.repeat(21), 'HUNTER2X9']) expect(maskMethod(method)).toBe('(method)');
});
