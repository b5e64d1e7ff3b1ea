import { expect, test } from 'vitest';
import { patched, splicesFor } from '../../../../cli/files/edit/patch.ts';
import { decode } from '../../../../cli/files/encoding.ts';
import { parse } from '../../../../cli/files/parse.ts';

const read = (text, charset) => parse('/api.yaml', decode(Buffer.from(text, charset)));
const edit = (text, ...patches) => patched(read(text), patches)?.toString();
const remove = (...path) => ({ path, remove: true });
const add = (value, ...path) => ({ path, value });
const lines = (...all) => `${all.join('\n')}\n`;

test.each([
  ['a:\n  # b\n  b: 1 # b\n    # b\n  # c\n  c: 2\n', [remove('a', 'b')], 'a:\n  # c\n  c: 2\n'],
  ['# File\na: 1\nb: 2\n', [remove('a')], '# File\nb: 2\n'],
  ['a: 1\n\nb: 2\n\nc: 3\n', [remove('a')], 'b: 2\n\nc: 3\n'],
  ['a: 1\n\nb: 2\n\nc: 3\n', [remove('b')], 'a: 1\n\nc: 3\n'],
  ['a: 1\n\nb: 2\n\nc: 3', [remove('b'), remove('c')], 'a: 1'],
  ['a: 1\n\n# Part two\n\nb: 2\nc: 3\n', [remove('b')], 'a: 1\n\n# Part two\n\nc: 3\n'],
  ['a: # a\n  # b\n  b: 1\nc: 2\n', [remove('a', 'b')], 'a: {} # a\nc: 2\n'],
  ['a:\n  # b\n  b: 1 # b\n', [remove('a', 'b'), add({ c: 1 }, 'a')], 'a:\n  c: 1\n'],
  ['a:\n- b: 1\n  c: 2\n-\n- d\n', [remove('a', 0, 'b'), remove('a', 1)], 'a:\n- c: 2\n- d\n'],
  ['a: |+\n  x\n\nb: 1\n\nc: 2\n', [remove('b')], 'a: |+\n  x\n\nc: 2\n'],
  ['a:\n  ? b\n  : 1\n  &x c: 2\n  d: 3\n', [remove('a', 'b'), remove('a', 'c')], 'a:\n  d: 3\n'],
  ['a: { b: 1, c: 2, d: 3 } # a\n', [remove('a', 'b'), remove('a', 'd')], 'a: { c: 2 } # a\n'],
  ['a: [\n  # b\n  b, # b\n  c, # c\n  d # d\n]\n', [remove('a', 0), remove('a', 2)], 'a: [\n  c # c\n]\n'],
  ['a: [\n  b # b\n]\n', [remove('a', 0), add(['c'], 'a')], 'a: [\n  c\n]\n'],
  ['a: [ # a\n  b\n]\n', [remove('a', 0)], 'a: [ # a\n]\n'],
  ['{"a":{"b":1},"c":[1,2]}', [remove('a', 'b'), remove('c', 1)], '{"a":{},"c":[1]}'],
  ['a: 1\nb: {c: 1}\n', [add({ d: 1 }, 'b'), remove('b'), remove('x', 'y')], 'a: 1\n'],
  ['a: {b: 1}\nc: 2\n', [remove('a'), add({ a: { d: 1 } })], 'a:\n  d: 1\nc: 2\n'],
  ['a:\n  b: 1\nc: 2\n', [remove('a'), add({ a: { d: 1 } })], 'a:\n  d: 1\nc: 2\n'],
])('removes from %j', (before, patches, after) => expect(edit(before, ...patches)).toBe(after));

test.each([
  ['openapi: 3\nx: |\n  a\n  # b\n', 'openapi: 3\nx: |\n  a\n  # b\n@\n'],
  ['openapi: 3\nx: |+\n  a\n\n', 'openapi: 3\nx: |+\n  a\n\n@\n'],
  ['openapi: 3\nx:\n  a: 1\n  # x\n# End\n', 'openapi: 3\nx:\n  a: 1\n  # x\n@\n# End\n'],
  ['openapi: 3\n...\n', 'openapi: 3\n@\n...\n'],
  ['openapi: 3\n\nx: 1', 'openapi: 3\n\nx: 1\n\n@'],
  ['# Empty', '# Empty\n@\n'],
])('puts a new top-level key into %j', (before, after) => {
  expect(edit(before, add({ A: {} }, 'components', 'schemas'))).toBe(
    after.replace('@', 'components:\n  schemas:\n    A: {}'),
  );
});

test.each([
  ['a:\n  b:\n  - c: 1\n', lines('x:', '  list:', '  - n1: 1', "    n2: '404'", '  - []')],
  ['a:\n  b:\n    - c: 1\n', lines('x:', '  list:', '    - n1: 1', "      n2: '404'", '    - []')],
  ['a:\n    b:\n    -   c: 1\n', lines('x:', '    list:', '    -   n1: 1', "        n2: '404'", '    - []')],
])('indents a list as %j does', (before, added) => {
  expect(edit(before, add({ x: { list: [{ n1: 1, n2: '404' }, []] } }))).toBe(before + added);
});

test('merges equal additions, with each other and with what is there', () => {
  const patches = [add({ a: [{ b: 1 }, { c: 1, d: 2 }] }), add([{ d: 2, c: 1 }, { e: [1, 1] }], 'a')];
  expect(edit('a: [{b: 1}]\n', ...patches)).toBe('a: [{b: 1}, {c: 1, d: 2}, {e: [1, 1]}]\n');
});

test('escapes what the encoding cannot hold', () => {
  const bytes = patched(read('a: é\n', 'latin1'), [add({ b: 'é', c: 'é→' })]);
  expect(bytes.toString('latin1')).toBe('a: é\nb: é\nc: "é\\u2192"\n');
});

test.each([add({ c: 1 }, 'a'), add({ b: { c: 1 } }), remove('a'), remove('b', 'k'), remove('m', 'k')])(
  'drops %j, as an anchor shares the text',
  (patch) => expect(edit('a: &x\n  k: 1\nb: *x\nm:\n  <<: *x\n', patch)).toBeUndefined(),
);

test('gives splices in order, and none where nothing changes', () => {
  const file = read('a: "b"\nc: 1\nd: 2\n');
  expect(splicesFor(file, [remove('c'), add('e', 'a')])).toEqual([{ start: 3, end: 11, text: '"e"' }]);
  expect(splicesFor(file, [add({ c: 1 })])).toEqual([]);
});
