// The runtime files as they stand, with their sample regions. "npm run lint" runs Biome on errors.ts.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT } from '../support/folder.js';
import { expectCleanGo, GO_MODULE } from '../support/go.js';
import { MYPY, PYRIGHT, PYRIGHT_SETTINGS } from '../support/python.js';
import { shell } from '../support/shell.js';
import { compile } from '../support/typescript.js';

function folderWith(name, others) {
  const where = folder();
  where.write({ [name]: fs.readFileSync(path.join(ROOT, 'cli/features/generate/runtime', name), 'utf8'), ...others });
  return where;
}

test.each(['errors.ts', 'openapi.ts'])(
  '%s compiles with the strictest options and only the ES2020 library',
  async (name) => {
    await compile(folderWith(name));
  },
);

test('errors.py passes ruff, mypy and pyright', async () => {
  const commands = ['ruff check', 'ruff format --check', MYPY, PYRIGHT].map((command) => `${command} errors.py`);
  const { status, output } = await shell(folderWith('errors.py', PYRIGHT_SETTINGS), commands.join('\n'));
  expect(status, output).toBe(0);
});

test('errors.go passes gofmt and go vet', async () => {
  await expectCleanGo(folderWith('errors.go', GO_MODULE));
});
