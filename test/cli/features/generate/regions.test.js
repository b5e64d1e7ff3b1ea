import { expect, test } from 'vitest';
import { fillRegions } from '../../../../cli/features/generate/regions.ts';

const RUNTIME = '// biome-ignore format: why\nfirst\n  # region one\n  sample\n  # endregion\nlast\n';

test.each([
  ['text', 'first\ntext\nlast\n'],
  [true, 'first\n  sample\nlast\n'],
  [false, 'first\nlast\n'],
])('fills a region with %j, whatever the line ends of the checkout', (one, expected) => {
  expect(fillRegions(RUNTIME, { one })).toBe(expected);
  expect(fillRegions(RUNTIME.replaceAll('\n', '\r\n'), { one })).toBe(expected);
});

test('does not interpret the text that it inserts', () => {
  const one = `$& $1\n${RUNTIME}`;
  expect(fillRegions(RUNTIME, { one })).toBe(`first\n${one}\nlast\n`);
});

test('never lets sample code through by omission', () => {
  expect(() => fillRegions(RUNTIME, {})).toThrow('no text for the region "one"');
});
