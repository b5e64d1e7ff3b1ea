import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { attachedProject, COMPONENTS, CONTRACT, REGISTRY } from '../../../support/attached.js';
import { run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';
import { startEditor } from '../../../support/lsp.js';

const OUTPUTS = ['errors.md', COMPONENTS, 'errors.ts'];
const RENAME = 'registry rename out_of_credit no_funds';
const RENAMED = CONTRACT.replaceAll('OutOfCredit', 'NoFunds');
const expectClean = async (where) => expect(await run(where, '-F warn --check-generated')).toMatchObject({ status: 0 });

test('follows the references, and generates every output again', async () => {
  const where = await attachedProject({ generate: OUTPUTS });
  const { stdout } = await run(where, RENAME);
  expect(stdout).toContain('api.yaml: 3 references');
  for (const output of OUTPUTS) expect(stdout).toContain(`${output}: generated again`);
  expect(stdout).not.toContain('is left');
  expect(where.read('api.yaml')).toBe(RENAMED);
  await expectClean(where);
  expect((await run(where, RENAME)).stdout).toContain('already replaced');
});

test('a dry run shows the outputs, and writes nothing', async () => {
  const where = await attachedProject();
  expect((await run(where, `${RENAME} --dry-run`)).stdout).toContain('+    NoFunds:');
  expect(where.read(COMPONENTS)).not.toContain('NoFunds');
});

test('lists an error once if the new one is already attached', async () => {
  const where = await attachedProject();
  expect(await run(where, 'registry rename out_of_credit card_expired')).toMatchObject({ status: 0 });
  expect(where.read('api.yaml')).not.toContain('OutOfCredit');
  expect(where.read('api.yaml').match(/(?:schemas|examples)\/CardExpired/g)).toHaveLength(2);
  await expectClean(where);
});

test('follows a reference whose component is named by "name"', async () => {
  const registry = REGISTRY.replace('    status: 402\n', '    status: 402\n    name: BROKE\n');
  const files = { 'errors.yaml': registry, 'api.yaml': CONTRACT.replaceAll('OutOfCredit', 'Broke') };
  const where = await attachedProject({}, files);
  await run(where, RENAME);
  expect(where.read('api.yaml')).toBe(RENAMED);
});

test('writes nothing if the settings do not list the components, or an output was written by hand', async () => {
  const unlisted = await attachedProject({ generate: [] });
  const foreign = await attachedProject({ generate: OUTPUTS });
  foreign.write({ 'errors.ts': 'export const mine = 1;\n' });
  for (const [where, message] of [
    [unlisted, 'List it under "generate"'],
    [foreign, 'errors.ts was not generated'],
  ]) {
    expect(await run(where, RENAME)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect([where.read('api.yaml'), where.read('errors.yaml')]).toEqual([CONTRACT, REGISTRY]);
  }
});

test('the editor renames from a reference as the command does', async () => {
  const where = await attachedProject({ generate: OUTPUTS });
  const editor = await startEditor(where);
  await editor.open('api.yaml');
  const documentOf = (name) => TextDocument.create('', '', 1, where.read(name));
  const position = documentOf('api.yaml').positionAt(CONTRACT.indexOf('OutOfCredit'));
  const at = { textDocument: { uri: editor.uri('api.yaml') }, position };
  const found = await editor.request('textDocument/references', { ...at, context: { includeDeclaration: false } });
  expect(found.map(({ uri }) => uri)).toEqual(Array(3).fill(editor.uri('api.yaml')));
  const { changes } = await editor.request('textDocument/rename', { ...at, newName: 'no_funds' });
  const names = ['api.yaml', 'errors.yaml', ...OUTPUTS];
  const edited = names.map((name) => TextDocument.applyEdits(documentOf(name), changes[editor.uri(name)]));
  await run(where, RENAME);
  expect(edited).toEqual(names.map((name) => where.read(name)));
});

test('attach and detach need no --code after a code with reasons was renamed', async () => {
  const where = folder({
    'api.yaml':
      'openapi: 3.1.0\ninfo: { title: Loans, version: "1" }\npaths:\n  /a:\n    post:\n      responses:\n        "201": { description: Done. }\n',
    'errors.yaml': {
      codes: { ERR402_FUNDS: { reasons: { UNPAID_FINES: { message: 'Pay first.', retry: 'never' } } } },
    },
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], registry: ['errors.yaml'], generate: [COMPONENTS] },
  });
  const original = where.read('api.yaml');
  expect(await run(where, 'registry rename ERR402_FUNDS ERR402_PAYMENT')).toMatchObject({ status: 0 });
  for (const [flags, component] of [
    ['', 'Err402PaymentUnpaidFines'],
    [' --code ERR402_FUNDS', 'Err402FundsUnpaidFines'],
  ]) {
    await run(where, `registry attach UNPAID_FINES --all${flags}`);
    expect(where.read('api.yaml')).toContain(`responses/${component}`);
    await run(where, 'registry detach UNPAID_FINES --all');
    expect(where.read('api.yaml')).toBe(original);
  }
});
