import { parseYaml as parseAsSpectral } from '@stoplight/spectral-parsers';
import { expect, test } from 'vitest';
import { parseYaml } from '../../../functions/document/yaml.ts';
import { run, runJson } from '../../support/command.js';
import { lintBoth, lintOurs } from '../../support/engines.js';
import { folder } from '../../support/folder.js';

/** Each `¶` is a line break with the indent under test. */
const VALUES = [
  '[¶  a, b¶]',
  '[ # why¶a, # first¶# alone¶"b # c", d#e # last¶]',
  "[it's,¶'it''s', 5\" nail, [¶], {¶}]",
  '{¶"a": [1, {"b":"]}\\"\\\\"}],¶"description": null,¶"url": "http://a/#b"¶}',
  '{¶\t"a": [¶\t\t1¶\t]¶}',
  '{¶code: A,¶type: [b]¶}',
  '"one¶two¶¶three \\"3\\"\\¶four¶"',
  "'one ''1'' and¶# two¶Note: three¶Example:¶404: gone¶- four¶'",
  '\'{¶"code": "A",¶"list": [1]¶}\'',
  '&anchor !!seq [¶"a¶b"]',
];
/** Text in which a quote or a bracket opens nothing. */
const DECOYS = `p: it's [a
  "plain text
l: |
  "a: [
  b

   'c
f:
- >-
  {'
- k: v # it's [
"q: [": 'x'
`;
const PLACES = [
  (value) => `a:\n  b:\n    c: ${value}\n    d: 1\n`,
  (value) => `a:\n  b:\n  - c: ${value}\n    d: 1\n`,
  (value) => `a:\n  b:\n    c:\n      ${value}\n    d: 1\n`,
];

test.each(VALUES)('%s has the value that Spectral gives it, at every indent', (value) => {
  for (const place of PLACES) {
    for (const indent of [0, 1, 3, 4]) {
      for (const newline of ['\n', '\r\n']) {
        const written = [DECOYS, place(value.replaceAll('¶', `\n${' '.repeat(indent)}`)), 'z: [\n]\n'].join('');
        const text = written.replaceAll('\n', newline);
        const { data, diagnostics } = parseAsSpectral(text);
        expect(diagnostics.filter(({ severity }) => severity === 0)).toEqual([]);
        expect(parseYaml(text, 'a.yaml').source.data, text).toEqual(data);
      }
    }
  }
});

const HEAD = 'openapi: 3.0.3\npaths:\n  /a:\n    get:\n';
const RUN_ON = `${HEAD}      description: "One
two"
      tags: [
        a
      ]
      responses: {
      "200": { "description": "A.", "content": { "text/plain": {} } }, # Ours
  "299": { "description": "B." }
      }
    put:
      responses:
        298: { description: C. }
`;

test.each(['\n', '\r\n'])('findings inside and after them have the right location, with %j', async (newline) => {
  const text = RUN_ON.replaceAll('\n', newline);
  await lintBoth(text);
  const { findings } = await runJson(folder({ 'api.yaml': text }), 'api.yaml');
  expect(findings.filter(({ code }) => code === 'guardia-status-standard').map(({ range }) => range.start)).toEqual([
    { line: 11, character: 2 },
    { line: 15, character: 8 },
  ]);
});

test.each(['\n', '\r\n'])('--fix edits in and around them, with %j', async (newline) => {
  const text =
    `${HEAD}      tags: [\n      a\n      ]\n      responses:\n        '429': {\n        "description": "A\nb"\n        }\n`.replaceAll(
      '\n',
      newline,
    );
  const where = folder({ 'api.yaml': text });
  await run(where, 'api.yaml --fix');
  const fixed = where.read('api.yaml');
  const { data, diagnostics } = parseAsSpectral(fixed);
  expect(diagnostics).toEqual([]);
  expect(data.paths['/a'].get.responses[429]).toMatchObject({ description: 'A b', headers: { 'Retry-After': {} } });
  expect(fixed).toContain(text.slice(0, text.indexOf('b"') + 2));
});

const REST = '      responses:\n        299: {}\n';

test.each([
  ['a quote that never closes', `summary: "A\n${REST}`],
  ['a quote that the next one closes', `summary: 'A\n${REST}      x-a: 'b'\n`],
  ['a quote that a reference closes', `summary: 'A\n      responses:\n        $ref: '#/a'\n`],
  ['a quote that a stray one closes', `summary: "A\n${REST}      x-size: 5"\n`],
  ['a quote that hides the next path', `summary: 'A\n  /b:\n    get:\n${REST}      summary: The users'\n`],
  ['a quote that hides one key', 'summary: "A\n      deprecated: true"\n'],
  ['a quote across documents', 'summary: "A\n---\nb"\n'],
  ['a list that never closes', `tags: [a, b\n${REST}`],
  ['a list that a stray bracket closes', 'tags: [a,\n      responses: { 299: {} }\n      ]\n'],
  ['a mapping that never closes', `x-a: { a: 1,\n${REST}`],
  ['the wrong bracket', 'tags: [\n      a\n      }\n'],
  ['a missing comma', 'tags: [\n      a\n      b\n      ]\n'],
])('%s is an error where it opens', async (_name, rest) => {
  const text = `${HEAD}      ${rest}`;
  expect(await lintOurs(text)).toMatchObject([{ rule: 'parser', message: expect.stringContaining('not closed') }]);
  const offset = text.search(/["'[{]/);
  expect(() => parseYaml(text, 'a.yaml')).toThrow(expect.objectContaining({ offset }));
});
