import fs from 'node:fs';
import { expect, test } from 'vitest';
import { expectUserError, run, runBinary } from '../../../support/command.js';
import { failure, registry, returning, TINY } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const using = (reason) => returning({ 404: failure(404, { reason }) }, { 'x-known-errors': undefined });

test('parallel runs of "registry add" keep every entry', async () => {
  const reasons = ['A_GONE', 'B_GONE', 'C_GONE', 'D_GONE', 'E_GONE', 'F_GONE'];
  const contracts = Object.fromEntries(reasons.map((reason) => [`${reason}.json`, using(reason)]));
  const where = folder({ ...contracts, 'errors.json': registry() });
  const names = [...Object.keys(contracts), 'A_GONE.json'];
  const results = await Promise.all(
    names.map((name) => runBinary(where, `registry add ${name} --registry errors.json`)),
  );
  expect(results.map(({ status }) => status)).toEqual(names.map(() => 0));
  expect(Object.keys(JSON.parse(where.read('errors.json')).codes.ERR404_NOT_FOUND.reasons).sort()).toEqual(reasons);
});

test('"registry add" leaves an installed package alone, and edits the team\'s own file', async () => {
  const installed = 'node_modules/errors/errors.json';
  const where = folder({ 'api.json': using('A_GONE'), [installed]: registry(), 'own.yaml': 'codes: {}\n' });
  fs.symlinkSync(installed, where.path('link.json'));
  for (const name of [installed, 'link.json'])
    await expectUserError(where, `registry add api.json --registry ${name}`, /belongs to an installed package/);
  await run(where, `registry add api.json --registry own.yaml --registry ${installed}`);
  expect(where.read('own.yaml')).toContain('A_GONE');
  expect(JSON.parse(where.read(installed))).toEqual(registry());
});

test.each([
  ['api.yaml', TINY, /api.yaml is an OpenAPI contract/],
  ['broken.yaml', `${TINY}  [`, /is an OpenAPI contract/],
  ['parts.yaml', 'NotFound: {description: Gone.}\n', /is not a registry/],
  ['package.json', '{"name": "books"}', /is not a registry/],
  ['README.md', '# Books\n\nAn API.\n', /is not a registry/],
])('"registry convert" does not overwrite %s', async (name, text, message) => {
  const where = folder({ 'errors.json': registry(), [name]: text });
  await expectUserError(where, `registry convert errors.json ${name}`, message);
  expect(where.read(name)).toBe(text);
});

test.each(['out.yaml', 'out.md'])('"registry convert" replaces an empty or earlier %s', async (name) => {
  const where = folder({ 'errors.json': { extends: 'guardia' }, [name]: '' });
  expect((await run(where, `registry convert errors.json ${name}`)).status).toBe(0);
  where.write({ 'errors.json': registry() });
  expect((await run(where, `registry convert errors.json ${name}`)).status).toBe(0);
  expect(where.read(name)).toContain('BAD_TOKEN');
});

test('"registry convert" does not overwrite its input through a link', async () => {
  const where = folder({ 'errors.json': registry() });
  fs.symlinkSync('errors.json', where.path('link.yaml'));
  await expectUserError(where, 'registry convert errors.json link.yaml', /is an input/);
});
