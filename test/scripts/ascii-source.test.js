import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { expect, test } from 'vitest';
import { asciiSource } from '../../scripts/ascii-source.js';
import { ROOT } from '../support/folder.js';

test('escaped code gives the same result', () => {
  const code = String.raw`[/^[é-ü]$/.test('\xf1'), /^\é$/.test('\xe9'), /^\\é$/.test('\\\xe9'), /^[😀]$/u.test('\u{1f600}')]`;
  expect(asciiSource(code)).toMatch(/^[ -~]+$/);
  expect(vm.runInThisContext(asciiSource(code))).toEqual([true, true, true, true]);
});

test('a raw template is refused, because an escape would change its text', () => {
  expect(() => asciiSource('String.raw`café`')).toThrow('Use only ASCII in String.raw');
});

test('the built command is ASCII', () => {
  expect(fs.readFileSync(path.join(ROOT, 'dist/cli/bundle.cjs')).every((byte) => byte < 128)).toBe(true);
});
