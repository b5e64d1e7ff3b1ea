import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LEAK_PATTERNS, leakSubject, leaksIn } from '../../../functions/text/leaks.ts';

/** One made-up, model-labelled text a line. */
const corpus = (name) =>
  fs
    .readFileSync(new URL(name, import.meta.url), 'utf8')
    .split(/\r?\n/)
    .filter(Boolean);
const rows = Object.entries(LEAK_PATTERNS).flatMap(([kind, patterns]) =>
  patterns.map(([name, sample, pattern]) => ({ kind, name, sample, pattern })),
);

test.each(rows)('$kind: $name catches its sample', ({ kind, sample, pattern }) => {
  expect(pattern.test(sample)).toBe(true);
  expect(leaksIn(sample)).toContain(kind);
});

test('raw errors are caught', () => {
  expect(corpus('leaking.txt').filter((text) => leaksIn(text).length === 0)).toEqual([]);
});

test('plain words, names, paths and links are clean', () => {
  expect(corpus('innocent.txt').filter((text) => leaksIn(text).length > 0)).toEqual([]);
});

test.each([
  ['connect ECONNREFUSED 10.0.3.7:5432', 'a private address or internal host'],
  ['NullPointerException at Cart.java:18, password=made-up', 'a credential, a stack frame'],
  ['SQLException: ORA-00942', "an exception's class, a database's raw error"],
])('the subject of %s is %s', (text, subject) => {
  expect(leakSubject(leaksIn(text))).toBe(subject);
});
