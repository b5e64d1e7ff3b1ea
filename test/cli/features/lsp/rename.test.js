import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';
import { startEditor } from '../../../support/lsp.js';
import { CONTRACT_FILES, PROJECT, REPLACED, renamed } from '../../../support/renames.js';

const documentOf = (text) => TextDocument.create('', '', 1, text);

/** Opens a file with the cursor at the end of `marker`. */
async function editorAt(files, file, marker) {
  const editor = await startEditor(folder(files));
  await editor.open(file);
  const position = documentOf(files[file]).positionAt(files[file].indexOf(marker) + marker.length);
  const ask = (method, more) =>
    editor.request(`textDocument/${method}`, { textDocument: { uri: editor.uri(file) }, position, ...more });
  const applied = ({ changes }, name) => TextDocument.applyEdits(documentOf(files[name]), changes[editor.uri(name)]);
  return { editor, ask, applied };
}

const CURSORS = [
  ['errors.yaml', 'NO_INV'],
  ['api.yaml', 'reason: "NO_INV'],
  ['schemas.yaml', 'enum: [NO_INV'],
];

test.each(CURSORS)('finds the references from %s', async (file, marker) => {
  const { ask } = await editorAt(PROJECT, file, marker);
  const found = await ask('references', { context: { includeDeclaration: true } });
  expect(found.map(({ uri, range }) => `${uri.split('/').at(-1)}:${range.start.line + 1}`).sort()).toEqual([
    'api.yaml:18',
    'api.yaml:19',
    'api.yaml:21',
    'errors.yaml:6',
    'example.json:1',
    'schemas.yaml:12',
    'schemas.yaml:13',
    'schemas.yaml:15',
    'schemas.yaml:6',
  ]);
  expect(await ask('references', { context: { includeDeclaration: false } })).toHaveLength(found.length - 1);
});

test.each(CURSORS)('renames from %s as the command does', async (file, marker) => {
  const { editor, ask, applied } = await editorAt(PROJECT, file, marker);
  expect(await ask('prepareRename')).toMatchObject({ placeholder: 'NO_INVOICE' });
  const edit = await ask('rename', { newName: 'GONE' });
  await run(editor.where, 'registry rename NO_INVOICE GONE');
  for (const name of [...CONTRACT_FILES, 'errors.yaml']) expect(applied(edit, name)).toBe(editor.where.read(name));
});

test('without settings, renames in each contract that links the registry', async () => {
  const { 'guardia-oas-lint.yaml': _settings, ...files } = PROJECT;
  const link = 'x-known-errors: { $ref: errors.yaml }\n';
  const api = PROJECT['api.yaml'] + link;
  const { ask, applied } = await editorAt({ ...files, 'api.yaml': api, 'other.yaml': api }, ...CURSORS[1]);
  expect(applied(await ask('rename', { newName: 'GONE' }), 'other.yaml')).toBe(renamed('api.yaml', 'GONE') + link);
});

test('ignores the same text outside an error', async () => {
  const { ask } = await editorAt(PROJECT, 'api.yaml', 'enum: [NO_INV');
  expect(await ask('prepareRename')).toBeNull();
});

test('says why it refuses a name', async () => {
  const { ask } = await editorAt(PROJECT, ...CURSORS[0]);
  await expect(ask('rename', { newName: 'gone' })).rejects.toThrow(/"gone" is not/);
});

test.each(['api.yaml', 'schemas.yaml'])('strikes through each deprecated value in %s, with a fix', async (file) => {
  const { editor, ask, applied } = await editorAt({ ...PROJECT, 'errors.yaml': REPLACED }, file, '');
  const diagnostics = (await editor.diagnostics(file)).filter(({ tags }) => tags?.includes(2));
  expect(diagnostics.length).toBeGreaterThan(0);
  for (const diagnostic of diagnostics) {
    const actions = await ask('codeAction', { range: diagnostic.range, context: { diagnostics: [diagnostic] } });
    const { edit } = actions.find(({ title }) => title === 'Change to GONE');
    const { line } = diagnostic.range.start;
    expect(applied(edit, file).split('\n')[line]).toBe(renamed(file, 'GONE').split('\n')[line]);
  }
});

test('completes a deprecated reason last, and tags it', async () => {
  const { ask } = await editorAt({ ...PROJECT, 'errors.yaml': REPLACED }, ...CURSORS[1]);
  const items = await ask('completion');
  expect(items.at(-1)).toMatchObject({ label: 'NO_INVOICE', tags: [1] });
  expect(items.filter(({ tags }) => tags)).toHaveLength(1);
});
