import { expect, test } from 'vitest';
import { folder } from '../../../support/folder.js';
import { startEditor } from '../../../support/lsp.js';

test('an open contract gets its findings', async () => {
  const editor = await startEditor(folder());
  await editor.open(
    'api.yaml',
    'openapi: 3.1.0\ninfo: {title: a}\npaths:\n  /a:\n    get:\n      responses: {299: {}}\n',
  );
  expect((await editor.diagnostics('api.yaml')).map(({ code }) => code)).toContain('guardia-errors-documented');
});
