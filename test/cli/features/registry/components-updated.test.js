import { expect, test } from 'vitest';
import { actionsAt, applied } from '../../../support/actions.js';
import { run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';
import { startEditor } from '../../../support/lsp.js';

const COMPONENTS = 'errors.openapi.yaml';
const registryOf = (message) => ({
  codes: { ERR404_NOT_FOUND: { retry: 'never', reasons: { NO_BOOK: { message } } } },
});
const settingsWith = (registry) => ({ contracts: ['api.json'], registry: [registry], generate: [COMPONENTS] });

test('registry pull generates the components file, but not with --check', async () => {
  const where = folder({
    'guardia-oas-lint.yaml': settingsWith({ file: 'copy.yaml', from: 'source.yaml' }),
    'source.yaml': registryOf('No such book.'),
  });
  expect(await run(where, 'registry pull')).toMatchObject({ status: 0, stdout: expect.stringContaining(COMPONENTS) });
  where.write({ 'source.yaml': registryOf('The book is gone.') });
  expect(await run(where, 'registry pull --check')).toMatchObject({ status: 1 });
  expect(where.read(COMPONENTS)).toContain('No such book.');
  await run(where, 'registry pull');
  expect(where.read(COMPONENTS)).toContain('The book is gone.');
});

test("the editor's Register action generates the components file", async () => {
  const example = { errors: [{ code: 'ERR404_NOT_FOUND', reason: 'NO_SHELF', message: 'No such shelf.' }] };
  const responses = { 404: { description: 'Missing.', content: { 'application/json': { example } } } };
  const where = folder({
    'guardia-oas-lint.yaml': settingsWith('errors.yaml'),
    'errors.yaml': registryOf('No such book.'),
    'api.json': {
      openapi: '3.0.3',
      info: { title: 'Books', version: '1' },
      paths: { '/books': { get: { responses } } },
    },
  });
  await run(where, 'registry generate');
  const texts = Object.fromEntries(['errors.yaml', COMPONENTS].map((name) => [name, where.read(name)]));
  const editor = await startEditor(where);
  await editor.open('api.json');
  const action = (await actionsAt(editor, 'api.json')).find(({ title }) => title.startsWith('Register NO_SHELF'));
  where.write(applied({ editor, texts }, action));
  expect(where.read(COMPONENTS)).toContain('NO_SHELF');
  expect(await run(where, 'registry generate --check')).toMatchObject({ status: 0 });
});
