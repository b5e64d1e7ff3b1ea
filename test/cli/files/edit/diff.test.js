import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unifiedDiff } from '../../../../cli/files/edit/diff.ts';
import { git } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const line = fc.oneof(fc.constantFrom('', 'a', 'b', '-- c', 'd\r'), fc.nat(30).map(String));
const text = fc
  .tuple(fc.array(line, { maxLength: 60, size: 'max' }), fc.constantFrom('', '\n'))
  .map(([lines, end]) => lines.join('\n') + end);

test('a diff turns the old text into the new one', async () => {
  const property = fc.asyncProperty(text, text, async (before, after) => {
    const patch = await unifiedDiff('a.yaml', before, after);
    expect(applyPatch(before, patch, { autoConvertLineEndings: false })).toBe(after);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test('thousands of insertions are shown as insertions, and git applies them', async () => {
  const contract = (more) =>
    Array.from({ length: 3000 }, (_, index) => `/p${index}:\n  get:\n    a: 1\n${more}`).join('');
  const [before, after] = [contract(''), contract('    b: 2\n')];
  const patch = await unifiedDiff('a.yaml', before, after);
  expect(patch.match(/^[+-](?![+-]).*/gm)).toEqual(Array(3000).fill('+    b: 2'));
  const where = folder({ 'a.yaml': before, patch });
  git(where, 'apply', 'patch');
  expect(where.read('a.yaml')).toBe(after);
});

test('a long text with no line to match on is replaced whole', async () => {
  const [before, after] = ['a\n'.repeat(800), 'b\n'.repeat(800)];
  expect(applyPatch(before, await unifiedDiff('a.yaml', before, after))).toBe(after);
});
