import { expect, test } from 'vitest';
import { bare, returning, TINY } from '../../support/contracts.js';
import { lintStock } from '../../support/engines.js';

const tabbed = (data) => JSON.stringify(data, null, '\t');
const told = async (files) => (await lintStock({ files })).map(({ rule, severity }) => `${rule} ${severity}`).sort();
const referring = (name) => TINY.replace(/paths:.*/s, `paths:\n  /a: { $ref: ${name} }\n`);

test('the tabs of JSON are one hint beside the findings', async () => {
  expect(await told({ 'a.json': tabbed(returning()) })).toEqual(['parser 3']);
  expect(await told({ 'a.json': tabbed(returning({ 404: bare })) })).toEqual(['error-body 0', 'parser 3']);
});

test('so are those of JSON in a referenced file with another name', async () => {
  const item = tabbed({ delete: { responses: { 204: bare } } });
  expect(await told({ 'a.yaml': referring('b.txt'), 'b.txt': item })).toEqual(['errors-documented 0', 'parser 3']);
});

test("the parser's other complaints stay", async () => {
  const twice = tabbed(returning()).replace('{', '{"x-a": 1, "x-a": 2,');
  expect(await told({ 'a.json': twice })).toEqual(['parser 0', 'parser 3']);
  expect(await told({ 'a.yaml': `x-a:\t1\nx-b:\t2\n${TINY}` })).toEqual([
    'errors-documented 0',
    'parser 1',
    'parser 1',
  ]);
});

test('unquoted statuses in referenced files are one hint, and other unquoted keys stay warnings', async () => {
  const item =
    'x-a: { 7: a }\nget:\n  responses:\n    204: { description: A. }\ndelete:\n  responses:\n    204: { description: A. }\n';
  const found = await told({ 'a.yaml': referring('b.yaml'), 'b.yaml': item });
  expect(found.filter((line) => line.startsWith('parser'))).toEqual(['parser 1', 'parser 3']);
});

test.each([
  ['is followed', 'b.yaml#/A', ['errors-documented 0', 'invalid-ref 3']],
  ['to a missing file is an error', 'gone.yaml', ['success-documented 0']],
  ['to a missing place stays an error', 'b.yaml#/B', ['invalid-ref 0', 'success-documented 0']],
])('in a folder with "#", a $ref %s', async (_name, ref, expected) => {
  const item = { A: { delete: { responses: { 204: bare } } } };
  expect(await told({ 'c#/a.yaml': referring(ref), 'c#/b.yaml': item })).toEqual(expected);
});
