import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { lexer } from 'marked';
import { expect, test } from 'vitest';
import { BIN } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { GIT_IDENTITY, shell } from '../support/shell.js';

const GUIDE = fs.readFileSync(path.join(ROOT, 'docs/guides/shared-registry.md'), 'utf8');
const SERVICES = ['billing', 'shipping'];

const contractOf = (title, route) => `openapi: 3.0.3
info: { title: ${title}, version: '1' }
paths:
  /invoices/{${route}}:
    get:
      parameters:
        - { name: ${route}, in: path, required: true, schema: { type: string } }
      responses:
        '200': # The team's comment.
          description: The invoice.
          content: { application/json: { schema: { type: object } } }
`;

test('the guide takes a registry and two services from a spreadsheet through a deprecation', async () => {
  const where = folder({
    'billing/api.yaml': contractOf('Billing', 'id'),
    'shipping/api.yaml': contractOf('Shipping', 'parcel'),
  });
  // Bare repositories in a folder stand in for the company's git server.
  const server = pathToFileURL(where.path('server')).href;
  const blocks = lexer(GUIDE.replaceAll('https://example.com', server));
  const blocksIn = (language) => blocks.filter(({ lang }) => lang === language).map(({ text }) => `${text}\n`);
  const [preset, consumers] = blocksIn('yaml');
  const scripts = blocksIn('sh');
  where.write({ 'errors/errors.csv': blocksIn('csv')[0], 'errors/acme.yaml': preset });

  const type = async (script, expected = 0) => {
    const commands = script.replaceAll(/guardia-oas-lint(?= |$)/gm, `node '${BIN}'`);
    const { status, output } = await shell(where, commands, GIT_IDENTITY);
    expect(status, `${script}\n${output}`).toBe(expected);
    return output;
  };
  const next = (expected) => type(scripts.shift(), expected);
  const edit = (file, change) => where.write({ [file]: change(where.read(file)) });

  await type(`for name in errors billing shipping; do
    git init -q --bare -b main server/$name.git
    git init -q -b main $name
    git -C $name add --all
    git -C $name commit -qm Start
    git -C $name remote add origin '${server}'/$name.git
    git -C $name push -qu origin main
  done`);

  await next();
  expect(where.read('errors/known-errors.yaml')).toMatch(/too_fast:\n(?: {4}.*\n)*? {4}retry: after-delay/);

  await next();
  for (const name of SERVICES) expect(where.read(`${name}/api.yaml`)).toContain('responses/NoInvoice');

  edit('errors/guardia-oas-lint.yaml', (text) => text + consumers);
  const list = await next();
  expect(list).toContain('No operation uses 1 entry:\n  too_fast');

  expect(await next()).toContain('invoice_not_found');
  // The generated schema and the generated example each give the warning.
  expect((await next()).split(blocksIn('text')[0].trim())).toHaveLength(3);
  expect(await next()).not.toContain('is deprecated');

  edit('errors/known-errors.yaml', (text) => text.replace(/ {2}no_invoice:\n(?: {4}.*\n)+/, ''));
  const refusal = await next(1);
  expect(refusal).toContain('GET /invoices/{parcel}');
  expect(refusal).not.toContain('GET /invoices/{id}');
  await next();
  await next();
  expect(scripts).toEqual([]);

  for (const name of SERVICES) {
    const contract = where.read(`${name}/api.yaml`);
    expect(contract).toContain('responses/InvoiceNotFound');
    expect(contract).toContain("# The team's comment.");
    expect(contract + where.read(`${name}/errors.openapi.yaml`)).not.toContain('NoInvoice');
    // The gate that CI runs is the committed copy.
    await type(`cd ${name}\nnode .guardia-oas-lint/cli.cjs --check-generated --fail-severity warn`);
  }
}, 120_000);
