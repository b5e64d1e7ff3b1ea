import fs from 'node:fs';
import { expect, test } from 'vitest';
import { git, run, runJson } from '../../../support/command.js';
import { bare, returning, to } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const FIX = '--fix --unsafe-fixes';

/** Two services, each of which reaches one file of responses through its own link. */
function services(first, second) {
  const where = folder({
    'a/api.json': returning(first),
    'b/api.json': returning(second),
    'common/responses.json': { One: bare, Two: bare },
  });
  for (const name of ['a', 'b']) fs.symlinkSync('../common/responses.json', where.path(`${name}/responses.json`));
  return where;
}
const apart = () => services({ 400: to('./responses.json#/One') }, { 500: to('./responses.json#/Two') });

test('a file behind two symbolic links gets the edits of both services, and refers to neither', async () => {
  const where = apart();
  await run(where, `a/api.json b/api.json ${FIX}`);
  const text = where.read('common/responses.json');
  expect(Object.values(JSON.parse(text)).map(Object.keys)).toEqual(Array(2).fill(['description', 'content']));
  expect(text).not.toContain('api.json');
  expect(fs.lstatSync(where.path('a/responses.json')).isSymbolicLink()).toBe(true);
  expect((await runJson(where, 'a/api.json b/api.json')).rules).toEqual([]);
});

test('the diff names the real file, so that git can apply it', async () => {
  const [previewed, fixed] = [apart(), apart()];
  previewed.write({ patch: (await run(previewed, 'a/api.json b/api.json --fix-dry-run --unsafe-fixes')).stdout });
  git(previewed, 'apply', 'patch');
  await run(fixed, `a/api.json b/api.json ${FIX}`);
  expect(previewed.read('common/responses.json')).toBe(fixed.read('common/responses.json'));
});

test('a linked response that two services use for different statuses gets the errors of neither', async () => {
  const where = services({ 404: to('./responses.json#/One') }, { 500: to('./responses.json#/One') });
  await run(where, `a/api.json b/api.json ${FIX}`);
  expect((await runJson(where, 'a/api.json b/api.json')).rules).not.toContain('error-code-status');
});

test('a link into node_modules is not edited', async () => {
  const where = folder({ 'api.json': returning({ 404: to('./r.json#/One') }), 'node_modules/r.json': { One: bare } });
  fs.symlinkSync('node_modules/r.json', where.path('r.json'));
  await run(where, `api.json ${FIX}`);
  expect(JSON.parse(where.read('node_modules/r.json'))).toEqual({ One: bare });
});

const sharedBy404And500 = (header) => `openapi: 3.1.0
info: { title: T, version: "1" }
paths:
  /a:
    get:
      responses:
        "404": { $ref: "#/components/responses/Error" }
        "500": { $ref: "#/components/responses/Error" }
components:
  responses:
    Error:
      description: Failed
      headers:
        X-Id:
          schema: ${header}
`;

test('a copied response keeps each number as it is written', async () => {
  const where = folder({ 'api.yaml': sharedBy404And500('{ type: integer, maximum: 9223372036854775807 }') });
  await run(where, `api.yaml ${FIX}`);
  const text = where.read('api.yaml');
  expect(text).toContain('Error404');
  expect(new Set(text.match(/9223\d+/g))).toEqual(new Set(['9223372036854775807']));
});

test('a response with a YAML tag is not copied', async () => {
  const where = folder({ 'api.yaml': sharedBy404And500('{ type: string, example: !!binary aGk= }') });
  await run(where, `api.yaml ${FIX}`);
  expect(where.read('api.yaml').match(/aGk=/g)).toHaveLength(1);
});
