import fs from 'node:fs';
import fc from 'fast-check';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { parsePartialDocument } from '../../../../../cli/features/lsp/cursor/partial-parser.ts';
import { CURSOR, startAsking, withError } from '../../../../support/cursor.js';
import { ROOT } from '../../../../support/folder.js';

const YAML = withError('code: ERR404_NO_INVOICE\nreason: &r "INVOICE_GONE"\nmessage: >-\n  Gone.');
const TEXTS = [YAML, JSON.stringify(parse(YAML), null, 1), JSON.stringify(parse(YAML)).replaceAll('"', "'")];
const PIECES = [
  '',
  ...'"\'{}[],:-#&*!|>?\\\n\r\t\0 ',
  '\n  ',
  ': ',
  '- ',
  '*r',
  '<<: ',
  '$ref: "#"',
  '__proto__: ',
  '😀',
];

test('completion works at any position in corrupted text, with edits that contain the cursor', async () => {
  const { ask, editor } = await startAsking();
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...PIECES));
  let offered = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...TEXTS),
      fc.array(edit, { maxLength: 4 }),
      fc.nat(),
      async (start, edits, at) => {
        let text = start;
        for (const [place, length, piece] of edits)
          text = text.slice(0, place % text.length) + piece + text.slice((place % text.length) + length);
        const cursor = text.length - (at % 250);
        const marked = text.slice(0, cursor) + CURSOR + text.slice(cursor);
        await ask('hover', marked);
        await ask('definition', marked);
        const line = text.slice(0, cursor).split(/\r\n?|\n/).length - 1;
        for (const { textEdit } of await ask('completion', marked)) {
          expect([textEdit.range.start.line, textEdit.range.end.line]).toEqual([line, line]);
          offered++;
        }
      },
    ),
    { seed: 15, numRuns: 150 },
  );
  expect(offered).toBeGreaterThan(0);
  expect(editor.stderr).toBe('');
});

test('the partial parser finds the same structure in a valid file as a real parser', () => {
  const structure = (data) => JSON.stringify(data, (_, value) => (value && typeof value === 'object' ? value : 0));
  const files = globSync('fixtures/**/*.{yaml,json}', { cwd: ROOT, absolute: true });
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const text = fs.readFileSync(file, 'utf8');
    expect(structure(parsePartialDocument(text).data), file).toBe(structure(parse(text, { merge: true })));
  }
});

test('very deep nesting does not overflow the stack', () => {
  const depthOf = (data) => (data && typeof data === 'object' ? 1 + depthOf(Object.values(data)[0]) : 0);
  for (const piece of ['[', '{a: ', '- '])
    expect(depthOf(parsePartialDocument(piece.repeat(20_000), 0).data)).toBeLessThan(1000);
});
