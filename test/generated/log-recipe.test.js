import { expect, test } from 'vitest';
import { folder } from '../support/folder.js';
import { readFile } from '../support/recordings.js';
import { blockUnder, shell } from '../support/shell.js';

test.each([
  ['Other logs', 'at=info method=GET path="/invoices/7" host=example.com status=404 bytes=9'],
  ['JSON with other field names', '{"call": {"verb": "GET", "target": "/invoices/7"}, "result": 404}'],
])('the jq recipe under "%s" writes JSON Lines', async (heading, line) => {
  const where = folder({ 'app.log': `Starting\n{"level": "info"}\n7\n${line}\n` });
  expect(await shell(where, blockUnder('reference/recordings.md', heading))).toEqual({ status: 0, output: '' });
  expect(await readFile(where.path('run.jsonl'))).toMatchObject([{ method: 'GET', url: '/invoices/7', status: 404 }]);
});
