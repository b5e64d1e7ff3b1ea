import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../../support/command.js';
import { folder, ROOT } from '../../../support/folder.js';

test('replaces a file that was generated in the first stored format', async () => {
  const where = folder();
  fs.cpSync(path.join(ROOT, 'test/stored/generated-1'), where.root, { recursive: true });
  where.write({ 'known-errors.yaml': where.read('known-errors.yaml').replace('NO_INVOICE', 'NO_BILL') });

  expect(await run(where, 'registry generate errors.ts --check')).toMatchObject({ status: 1 });
  expect(await run(where, 'registry generate errors.ts')).toMatchObject({ status: 0, stdout: 'updated  errors.ts\n' });
  expect(where.read('errors.ts')).toContain('NO_BILL');
  expect(where.read('errors.ts')).not.toContain('NO_INVOICE');
});
