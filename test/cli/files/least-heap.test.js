import { expect, test } from 'vitest';
import { leastHeapFor } from '../../../cli/files/least-heap.ts';

const least = (text) => leastHeapFor(`openapi: 3.0.3\n${text}`, Number.POSITIVE_INFINITY);
const KEYS = '    a:\n      b: 1\n'.repeat(100);

test.each(['x: |\n', 'x: >-\n', 'x: "one\n', 'x:\n  - |\n', 'x:\n  - "one\n', 'x:\n  two words: |\n'])(
  'keys inside a text count for nothing: %j',
  (start) => {
    expect(least(start + KEYS)).toBe(least(start));
  },
);

test('keys count, and a method more only where it is an operation', () => {
  expect(least(`x:\n${KEYS}`)).toBeGreaterThan(8000);
  const item = '  /a:\n    get:\n      responses: {}\n';
  expect(least(`paths:\n${item}`) - least(`x-paths:\n${item}`)).toBe(1024);
});

test('a file that is no contract may never be parsed', () => {
  expect(leastHeapFor(`x:\n${KEYS}`, Number.POSITIVE_INFINITY)).toBe(0);
});
