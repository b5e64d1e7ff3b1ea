import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { version } from '../../../../cli/files/version.ts';
import { actionsAt, applied } from '../../../support/actions.js';
import { run } from '../../../support/command.js';
import { api, failure, operation, registry, returning, TINY } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';
import { BINARY_SERVER, connectEditor, startEditor } from '../../../support/lsp.js';
import { PROJECT } from '../../../support/renames.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const INITIALIZE = { processId: null, rootUri: null, capabilities: {} };
const yaml = (data) => stringify(data, { aliasDuplicateObjects: false });

test('a new error comes before hundreds of baselined hints', async () => {
  const paths = (count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, at) => [`/a${at}`, { get: operation({ 409: failure(409) }) }]),
    );
  const where = folder({ [SETTINGS]: 'baseline: baseline.json\n', 'api.json': api(paths(510)) });
  await run(where, '--update-baseline');
  const editor = await startEditor(where);
  await editor.open('api.json', api(paths(511)));
  const severities = (await editor.diagnostics('api.json')).map(({ severity }) => severity);
  expect(severities.indexOf(4)).toBeGreaterThan(0);
  expect(severities.length).toBeGreaterThan(510);
  expect(severities).toEqual(severities.toSorted());
});

describe('the lifecycle', () => {
  test('refuses requests and drops notifications before initialize', async () => {
    const editor = connectEditor(folder());
    await editor.open('api.yaml', TINY);
    for (const method of ['textDocument/hover', 'shutdown', 'unknown'])
      await expect(editor.request(method, {})).rejects.toMatchObject({ code: -32002 });
    await editor.request('initialize', INITIALIZE);
    await expect(editor.request('initialize', INITIALIZE)).rejects.toMatchObject({ code: -32600 });
    expect(await editor.diagnostics('api.yaml')).toEqual([]);
  });

  test('exits before initialize', async () => {
    const editor = connectEditor(folder(), BINARY_SERVER);
    await editor.notify('exit', {});
    expect(await editor.exited).toBe(1);
  });

  test('refuses requests after shutdown', async () => {
    const editor = await startEditor(folder());
    await editor.request('shutdown');
    for (const method of ['textDocument/hover', 'shutdown', 'initialize', 'guardia/settled'])
      await expect(editor.request(method, {})).rejects.toMatchObject({ code: -32600 });
  });
});

describe('a client without code action literals', () => {
  const text = yaml(returning({ 400: failure(400, { reason: 'sortInvalid' }) }));
  const start = async (workspace) => {
    const textDocument = { codeAction: { codeActionLiteralSupport: undefined } };
    const editor = await startEditor(folder({ 'api.yaml': text }), { capabilities: { workspace, textDocument } });
    await editor.open('api.yaml');
    return editor;
  };

  test('gets commands that apply their edits', async () => {
    const editor = await start({ applyEdit: true });
    const requests = [];
    editor.connection.onRequest('workspace/applyEdit', (params) => ({ applied: requests.push(params) > 0 }));
    const commands = await actionsAt(editor, 'api.yaml');
    const [command] = editor.capabilities.executeCommandProvider.commands;
    expect(editor.capabilities.codeActionProvider).toBe(true);
    for (const one of commands)
      expect(one).toEqual({ title: expect.any(String), command, arguments: expect.any(Array) });
    expect(commands.filter(({ title }) => title.startsWith('Fix all'))).toHaveLength(1);

    await editor.request('workspace/executeCommand', commands[0]);
    expect(applied({ editor, texts: { 'api.yaml': text } }, requests[0])).toEqual({
      'api.yaml': text.replace('sortInvalid', 'SORT_INVALID'),
    });
    await editor.change('api.yaml', TINY);
    await expect(editor.request('workspace/executeCommand', commands[0])).rejects.toThrow(/has changed/);
    await expect(editor.request('workspace/executeCommand', { command })).rejects.toThrow(/code action/);
  });

  test('gets nothing if it cannot apply an edit either', async () => {
    const editor = await start({});
    expect(editor.capabilities.codeActionProvider).toBeUndefined();
    expect(await actionsAt(editor, 'api.yaml')).toEqual([]);
  });
});

describe('an edit to another file', () => {
  const start = (files, changeAnnotationSupport) =>
    startEditor(folder(files), {
      capabilities: { workspace: { workspaceEdit: { documentChanges: true, changeAnnotationSupport } } },
    });
  const confirmations = ({ documentChanges, changeAnnotations }) =>
    documentChanges.flatMap(({ edits }) => edits.map((edit) => changeAnnotations?.[edit.annotationId]));

  test.each([{}, undefined])('by a quick fix is confirmed if the support for annotations is %j', async (support) => {
    const texts = {
      [SETTINGS]: 'registry: known.yaml\n',
      'known.yaml': yaml(registry()),
      'api.yaml': yaml(returning({ 404: failure(404, { reason: 'BOOK_LOST' }) })),
    };
    const editor = await start({ ...texts, 'known.yaml': `\ufeff${texts['known.yaml']}` }, support);
    await editor.open('api.yaml');
    const actions = await actionsAt(editor, 'api.yaml');
    const [register, waive] = ['Register', 'Waive'].map((word) => actions.find(({ title }) => title.startsWith(word)));
    expect(confirmations(register.edit)).toEqual([support && { label: register.title, needsConfirmation: true }]);
    expect(confirmations(waive.edit)).toEqual([undefined]);
    expect([register, waive].map(({ edit }) => edit.documentChanges[0].textDocument.version)).toEqual([null, 1]);
    expect(applied({ editor, texts }, register)['known.yaml']).toContain('BOOK_LOST:');
  });

  test('by a rename is confirmed', async () => {
    const editor = await start(PROJECT, {});
    await editor.open('errors.yaml');
    const position = { line: 5, character: PROJECT['errors.yaml'].split('\n')[5].indexOf('NO_INVOICE') };
    const textDocument = { uri: editor.uri('errors.yaml') };
    const edit = await editor.request('textDocument/rename', { textDocument, position, newName: 'GONE' });
    expect([...new Set(confirmations(edit))]).toEqual([
      { label: 'Rename NO_INVOICE to GONE', needsConfirmation: true },
    ]);
  });
});

describe('the status', () => {
  test("follows an open file's preset and registry", async () => {
    const where = folder({ [SETTINGS]: '', 'api.yaml': TINY, 'known.yaml': 'codes: {}\n', 'other.yaml': 'a: 1\n' });
    const editor = await startEditor(where, { initializationOptions: { status: true } });
    for (const name of ['api.yaml', 'other.yaml']) await editor.open(name);
    for (const [settings, standards] of [
      ['', [{ preset: 'guardia', registry: 'built-in registry' }]],
      ['preset: problem\nregistry: known.yaml\n', [{ preset: 'problem', registry: 'known.yaml' }]],
      ['preset: [\n', []],
    ]) {
      where.write({ [SETTINGS]: settings });
      await editor.settled();
      expect(editor.statuses.at(-1)).toEqual({ files: [{ uri: editor.uri('api.yaml'), standards }] });
    }
  });

  test('is not sent unless the editor asks for it', async () => {
    const editor = await startEditor(folder({ [SETTINGS]: '', 'api.yaml': TINY }));
    await editor.settled();
    expect(editor.statuses).toEqual([]);
  });
});

test.each([
  ['.guardia-oas-lint/.gitattributes', '# guardia-oas-lint 0.2.0\n', 1],
  ['node_modules/guardia-oas-lint/package.json', { version: '0.2.0' }, 1],
  ['.guardia-oas-lint/.gitattributes', `# guardia-oas-lint ${version}\n`, 0],
])('compares its release with %s: %j', async (name, content, count) => {
  const editor = await startEditor(folder({ [`a/${SETTINGS}`]: '', 'a/api.yaml': TINY, [name]: content }));
  await editor.settled();
  await editor.open('a/api.yaml');
  await editor.settled();
  expect(editor.messages).toEqual(Array(count).fill(expect.stringMatching(`${version}, but .* is 0\\.2\\.0`)));
});
