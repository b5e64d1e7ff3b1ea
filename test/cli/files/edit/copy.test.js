import { expect, test } from 'vitest';
import { exactCopy } from '../../../../cli/files/edit/copy.ts';
import { patched } from '../../../../cli/files/edit/patch.ts';
import { decode } from '../../../../cli/files/encoding.ts';
import { parse } from '../../../../cli/files/parse.ts';
import { child, rootOf } from '../../../../functions/document/node.ts';

const open = (text) => parse('/file', decode(Buffer.from(text)));

/** The text of `target` with a copy of the key `old` in `source`. */
function copied(source, target = 'a: 1\n') {
  const [from, to] = [open(source), open(target)];
  const value = exactCopy(child(rootOf(from.source), 'old'), from, to.syntax);
  return value === undefined ? undefined : String(patched(to, [{ path: ['copy'], value }]));
}

test.each(['9223372036854775807', '1.0', '1e3', '0.10000000000000000001', '-0', '1e999', '12'])(
  'the number %s is copied as it is written',
  (number) => {
    expect(copied(`{"old": {"n": [${number}]}}`, '{"a": 1}')).toContain(`[${number}]`);
    if (number !== '1e999') expect(copied(`old: {n: ${number}}`)).toBe(`a: 1\ncopy:\n  'n': ${number}\n`);
  },
);

test.each(['0x1F', '.inf', '.nan', '007'])('the number %s is copied to YAML, and not to JSON', (number) => {
  expect(copied(`x: &x ${number}\nold: {m: *x}`)).toBe(`a: 1\ncopy:\n  m: ${number}\n`);
  expect(copied(`old: ${number}`, '{"a": 1}')).toBeUndefined();
});

test.each([
  'old: {role: !Ref Role}',
  'old: !Thing {a: 1}',
  'old: !Thing\n  a: 1',
  'old: [!Ref a]',
  'old:\n  - !Ref a',
  'old:\n  - a\n  - !If [b]',
  'old:\n  - !Thing\n    a: 1',
  'old:\n  a: !!binary |\n    aGk=\n',
  'old:\n  a: !Empty\n  b: 1',
  'x: &x !Ref a\nold: {a: *x}',
  'x: &x {a: !Ref b}\nold: {<<: *x}',
])('a value with a tag is not copied: %j', (source) => {
  expect(copied(source)).toBeUndefined();
});

test('an exclamation mark in a text or a comment is no tag', () => {
  const source = "x: !Ref y\nold: # !no\n  a: ['!b', c !d, e]\n  f:\n  g: !!str 1\n";
  expect(open(copied(source)).source.data.copy).toEqual({ a: ['!b', 'c !d', 'e'], f: null, g: '1' });
});
