import { lint } from 'guardia-oas-lint/lint';
import { expect, test } from 'vitest';
import { runJson } from '../support/command.js';
import { failure, registry, returning } from '../support/contracts.js';
import { folder } from '../support/folder.js';

test('gives what -f json prints', async () => {
  const where = folder().withFixtures();
  const { findings } = await runJson(where, 'faulty/api.yaml');
  expect(findings).toHaveLength(3);
  expect(await lint(where.path('faulty/api.yaml'))).toStrictEqual(findings);
});

test('takes a preset, and a registry as a file or as data', async () => {
  const where = folder({ 'a.yaml': returning({ 404: failure(404, { reason: 'GONE' }) }) }).withFixtures();
  const own = registry({ ERR404_NOT_FOUND: { reasons: { GONE: { message: 'It is gone.' } } } });
  where.write({ 'own.json': own });
  expect(await lint(where.path('flat/api.yaml'), { preset: 'flat' })).toEqual([]);
  expect(await lint(where.path('a.yaml'))).toMatchObject([{ code: 'guardia-error-reason-known' }]);
  expect(await lint(where.path('a.yaml'), { registry: own })).toEqual([]);
  expect(await lint([where.path('a.yaml')], { registry: where.path('own.json') })).toEqual([]);
});

test('rejects where the command exits 2', async () => {
  await expect(lint(folder().path('nope.yaml'))).rejects.toThrow(/nope\.yaml.*no such file/);
  await expect(lint([])).rejects.toThrow('at least one');
});
