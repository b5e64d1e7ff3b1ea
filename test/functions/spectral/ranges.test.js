import { expect, test } from 'vitest';
import { returning, TINY } from '../../support/contracts.js';
import { lintBoth, runStock } from '../../support/engines.js';

async function underlined(files) {
  const found = (await runStock({ files })).filter(({ code }) => code.startsWith('guardia-'));
  return found.map(({ source, range: { start, end } }) => {
    expect(end.line).toBe(start.line);
    const lines = files[source.replace('/work/', '')].replace(/^\ufeff/, '').split(/\r?\n/);
    return lines[start.line].slice(start.character, end.character);
  });
}

const json = JSON.stringify({
  openapi: '3.0.3',
  paths: { '/a': { delete: { responses: { 204: { description: 'A.' } } } } },
});
const withResponse = (text) => `${TINY}        '404': ${text}\n`;
const leaking = returning({
  404: { description: 'A.', content: { 'application/json': { example: '{"errors": [{"code": "nope"}]}' } } },
});

test.each([
  ['YAML', { 'a.yaml': TINY }, 'responses'],
  ['CRLF', { 'a.yaml': TINY.replaceAll('\n', '\r\n') }, 'responses'],
  ['JSON on one line, after a byte order mark', { 'a.json': `\ufeff${json}` }, '"responses"'],
  ['JSON with tabs', { 'a.json': JSON.stringify(JSON.parse(json), null, '\t') }, '"responses"'],
  ['referenced YAML', { 'a.yaml': withResponse('{ $ref: b.yaml#/B }'), 'b.yaml': 'B:\n  description: B.\n' }, 'B'],
  [
    'referenced JSON',
    { 'a.yaml': withResponse('{ $ref: b.json#/B }'), 'b.json': '{"B": {\n"description": "B."}}' },
    '"B"',
  ],
  ['an alias', { 'a.yaml': `x-gone: &gone\n  description: B.\n${withResponse('*gone')}` }, 'x-gone'],
  ['a merge key', { 'a.yaml': `x-a: &a\n  '409':\n    description: B.\n${TINY}        <<: *a\n` }, "'409'"],
  [
    'JSON in a string',
    { 'a.json': JSON.stringify(leaking, null, 2) },
    expect.stringMatching(/^"example": ".*nope.*"$/),
  ],
])("in %s Spectral underlines the command's range", async (_name, files, text) => {
  await lintBoth({ files });
  expect(await underlined(files)).toContainEqual(text);
});

test.each([
  ['YAML', { 'a.yaml': `x-a: 1\nx-a: 2\n${TINY}` }, 'responses'],
  ['JSON', { 'a.json': json.replace('{', '{"paths": {},\n') }, '"responses"'],
])('a duplicate key in %s, which the command rejects, does not widen a range', async (_name, files, text) => {
  expect(await underlined(files)).toEqual([text]);
});

test('text that only Spectral parses gets one line', async () => {
  expect(await underlined({ 'a.yaml': `x-a: { <<: 1 }\n${TINY}` })).toEqual(['responses:']);
});
