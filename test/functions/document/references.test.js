import { expect, test } from 'vitest';
import { run } from '../../support/command.js';
import { bare, errorItem, errorsOf, jsonResponse, listing, returning, string, to } from '../../support/contracts.js';
import { lintOurs, rulesOf } from '../../support/engines.js';
import { folder } from '../../support/folder.js';

const gone = (ref, root) => returning({ 404: { $ref: ref } }, root);
const places = async (input) => (await lintOurs(input)).map(({ rule, at }) => `${rule} ${at}`);
const AT_THE_REF = 'invalid-ref api.yaml#/paths//books/get/responses/404/$ref';

test.each([
  ['~1 and ~0', '#/components/responses/a~1b~0', 'a/b~'],
  ['a percent escape', '#/components/responses/%7Bid%7D%20x', '{id} x'],
  ['a stray percent sign', '#/components/responses/100%', '100%'],
])('follows a pointer with %s', async (_name, ref, key) => {
  expect(await places(gone(ref, { responses: { [key]: bare } }))).toEqual([
    `error-body api.yaml#/components/responses/${key}`,
  ]);
});

test.each(['my parts/a (1).yaml', './my%20parts/a%20(1).yaml', 'x/../my parts/a (1).yaml#'])(
  'opens the file %s',
  async (ref) => {
    expect(await places({ files: { 'api.yaml': gone(ref), 'my parts/a (1).yaml': bare } })).toEqual([
      'error-body my parts/a (1).yaml#/',
    ]);
  },
);

test('follows a pointer through another $ref', async () => {
  const files = { 'api.yaml': gone('#/x-all/Gone', { 'x-all': { $ref: 'all.yaml' } }), 'all.yaml': { Gone: bare } };
  expect(await places({ files })).toEqual(['error-body all.yaml#/Gone']);
});

test('follows a file back to the root', async () => {
  const files = {
    'api.yaml': gone('a/b.yaml', { responses: { Gone: bare } }),
    'a/b.yaml': to('../api.yaml#/components/responses/Gone'),
  };
  expect(await places({ files })).toEqual(['error-body api.yaml#/components/responses/Gone']);
});

test.each([
  '#/components/responses/Nope',
  'nope.yaml',
  '#components',
  '#/info/title',
  'ftp://127.0.0.1/a.yaml',
  '#/paths/~1books/get/responses/404',
])('%s is one invalid-ref, and what it hides is not judged', async (ref) =>
  expect(await places(gone(ref))).toEqual([AT_THE_REF]),
);

test('a loop is one invalid-ref', async () => {
  const responses = { A: to('responses/B'), B: to('responses/A') };
  expect(rulesOf(await lintOurs(gone('#/components/responses/A', { responses })))).toEqual(['invalid-ref']);
});

test('a $ref in an example is data', async () => {
  expect(await places(returning({ 200: jsonResponse({ schema: string, example: { $ref: 'nope.yaml' } }) }))).toEqual(
    [],
  );
});

test.each([
  'key: "hunter2\n',
  'hunter2: 1\nhunter2: 2',
  '{"a": hunter2',
  'a: *hunter2',
  '%hunter2 1\n%hunter2',
  'a: "\\hunter2"',
])('a referenced file that does not parse gets one parser error that does not quote it: %j', async (text) => {
  const { stdout, status } = await run(folder({ 'api.yaml': gone('secret.json#/a'), 'secret.json': text }), 'api.yaml');
  expect(status).toBe(1);
  expect(stdout).toMatch(/secret\.json:\d+:\d+ {2}error {2}parser/);
  expect(stdout).toContain('✖ 1 error.');
  expect(stdout).not.toContain('hunter2');
});

test('a broken $ref in place of an enum is not also an unlisted error', async () => {
  expect(rulesOf(await lintOurs(listing(errorsOf(errorItem({ code: { ...string, enum: to('#/nope') } })))))).toEqual([
    'invalid-ref',
  ]);
});
