import fs from 'node:fs';
import path from 'node:path';
import { lexer } from 'marked';
import { expect, test } from 'vitest';
import { BIN, commitAll, git } from '../support/command.js';
import { failure, returning } from '../support/contracts.js';
import { folder, ROOT } from '../support/folder.js';
import { GIT_IDENTITY, shell } from '../support/shell.js';

const blocks = lexer(fs.readFileSync(path.join(ROOT, 'docs/guides/shared-registry.md'), 'utf8'));
const blocksIn = (language) => blocks.filter(({ lang }) => lang === language).map(({ text }) => text);

test('the guide takes a registry and two services through adding, deprecating and removing a reason', async () => {
  const [entry, settings] = blocksIn('yaml');
  const scripts = blocksIn('sh');
  const contract = returning(
    { 404: failure(404, { reason: 'NO_INVOICE' }), 500: failure(500, { reason: 'UNEXPECTED_FAILURE' }) },
    { 'x-known-errors': undefined },
  );
  const where = folder({ 'errors/README.md': 'The Known Errors.\n' });
  for (const name of ['billing', 'shipping'])
    where.write({ [`${name}/api.yaml`]: contract, [`${name}/guardia-oas-lint.yaml`]: settings });
  for (const name of ['errors', 'billing', 'shipping']) {
    git({ root: where.path(name) }, 'init');
    commitAll({ root: where.path(name) });
  }

  const alias = `linter() { node '${BIN}' "$@"; }`;
  const next = async (expected = 0) => {
    const script = scripts.shift().replaceAll(/guardia-oas-lint(?= |$)/gm, 'linter');
    const { status, output } = await shell(where, `${alias}\n${script}`, GIT_IDENTITY);
    expect(status, output).toBe(expected);
    return output;
  };
  const editRegistry = (pattern, replacement) =>
    where.write({ 'errors/known-errors.yaml': where.read('errors/known-errors.yaml').replace(pattern, replacement) });

  await next();
  editRegistry(/ {2}ERR404_NOT_FOUND:\n {4}reasons:\n/, `$&${entry}\n`);
  expect(await next()).toContain('NO_INVOICE');
  await next();
  expect(await next()).toContain('INVOICE_NOT_FOUND');
  expect(await next()).toContain(blocksIn('text')[0]);
  await next();
  expect(where.read('billing/api.yaml')).not.toContain('NO_INVOICE');
  editRegistry(/ {6}NO_INVOICE:\n(?: {8}.*\n)+/, '');
  expect(await next(1)).toMatch(/GET \/books 404 \(\.\.\/shipping\/api\.yaml\)/);
  await next();
  expect(scripts).toEqual([]);
});
