import { expect, test } from 'vitest';
import { expectUserError } from '../../support/command.js';
import { lintOurs, rulesOf } from '../../support/engines.js';
import { folder } from '../../support/folder.js';

/** Each `«name»` marks where a tag can go. */
const CONTRACT = `openapi: 3.0.3
info: «info» { title: «title» A, version: '1' }
servers: [{ url: «url» a }]
x-shared: «around» { Gone: { description: A. } }
x-base: &base «anchor» { summary: A }
paths: «paths»
  x-note: «pathsExtension» a
  /b: { <<: *base }
  /a: «item»
    post: «operation»
      description: «description» A.
      x-gateway: { uri: «extension» a, responses: «extensionList» [a, b] }
      x-guardia-ignore: { guardia-status-method: «waiver» Old clients. }
      parameters: [{ name: a, in: «in» query, schema: «parameterSchema» { type: string } }]
      requestBody: «body» { content: { application/json: { schema: «requestSchema» { type: object } } } }
      responses: «responses»
        200: «response»
          content: { application/json: { schema: «schema» { properties: { a: { default: «default» a } } } } }
        410: { $ref: '#/x-shared/Gone' }
        404: { $ref: «ref» 'parts.yaml#/Missing' }
`;
const PARTS = `Unused: «unused» a
Missing:
  description: «errorDescription» A.
  content:
    application/json:
      schema: { properties: { description: «property» { type: string }, code: { enum: [«enum» A] } } }
      example: { errors: [{ code: «code» ERR404_NOT_FOUND, title: «exampleTitle» A }] }
`;

function tagged(place, tag) {
  const fill = (text) => text.replace(`«${place}»`, tag).replace(/«\w+»/g, '');
  return { files: { 'api.yaml': fill(CONTRACT), 'parts.yaml': fill(PARTS) } };
}

test.each(
  'info title url pathsExtension description extension extensionList parameterSchema requestSchema default unused errorDescription'.split(
    ' ',
  ),
)('a tag at %s changes nothing', async (place) => {
  const plain = await lintOurs(tagged(place, ''));
  expect(rulesOf(plain)).not.toContain('parser');
  for (const tag of ['!Sub', '!!python/object:a.B']) expect(await lintOurs(tagged(place, tag))).toEqual(plain);
});

test.each(
  'around anchor paths item operation waiver in body responses response schema ref property enum code exampleTitle'.split(
    ' ',
  ),
)('a tag at %s is the one finding', async (place) => {
  expect(await lintOurs(tagged(place, '!If'))).toMatchObject([
    { rule: 'parser', message: expect.stringContaining('custom YAML tag') },
  ]);
});

test.each([
  'codes: !include codes.yaml',
  'extends: !Ref guardia',
  'codes: { ERR404_A: !If { retry: never } }',
  'codes: { ERR404_A: { retry: never, reasons: { B: { message: !Sub a } } } }',
])('the registry %j is a user error', async (text) => {
  const where = folder({ 'r.yaml': text, 'api.yaml': 'openapi: 3.0.3\npaths: {}' });
  await expectUserError(where, 'api.yaml --registry r.yaml', /r\.yaml:1:\d+: .*custom YAML tag/);
  expect(await lintOurs(`openapi: 3.0.3\npaths: {}\nx-known-errors:\n  ${text}`)).toMatchObject([
    { rule: 'registry-valid', message: expect.stringContaining('custom YAML tag') },
  ]);
});
