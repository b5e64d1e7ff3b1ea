import { expect, test } from 'vitest';
import { parseRetryChoice, retryFor } from '../../../../cli/features/registry/retry-choice.ts';

test.each([
  ['429=after-delay, 4xx=never', [429], 'after-delay'],
  ['4xx=never', ['404', '4XX'], 'never'],
  ['4xx=never,5xx=backoff', [404, 503], undefined],
  ['4xx=never', [404, 503], undefined],
  ['4xx=never', [], undefined],
  ['4xx=never,backoff', [], 'backoff'],
  ['never', [404, 'default'], 'never'],
])('--retry %s gives the statuses %j the condition %s', (flag, statuses, expected) => {
  expect(retryFor(parseRetryChoice(flag), statuses)).toBe(expected);
});
