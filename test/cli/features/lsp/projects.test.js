import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { actionsAt } from '../../../support/actions.js';
import { run } from '../../../support/command.js';
import { failure, registry, returning, TINY, to } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';
import { expectAsCommand, rulesIn, startEditor } from '../../../support/lsp.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const VIOLATION = ['errors-documented'];
const UNKNOWN = ['error-reason-known'];
const WATCHING = { capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } } };

const missing = (reason) => ({ Missing: { ...failure(404, { reason }), content: inline(failure(404, { reason })) } });
const inline = ({ content }) => ({
  'application/json': { ...content['application/json'], schema: returning().components.schemas.Errors },
});
const using = (fragment) => returning({ 404: to(`${fragment}#/Missing`) }, { 'x-known-errors': undefined });
const knowing = (reason) => registry({ ERR404_NOT_FOUND: { reasons: { [reason]: { message: 'Gone.' } } } });

/** Two contracts that share a fragment, whose reason the registry knows. */
const project = (more) =>
  folder({
    [SETTINGS]: 'contracts: [api]\nregistry: [errors.json]\n',
    'api/a.json': using('../shared.json'),
    'api/b.json': using('../shared.json'),
    'shared.json': missing('NO_BOOK'),
    'errors.json': knowing('NO_BOOK'),
    ...more,
  });

describe('unsaved text', () => {
  test.each([
    ['shared.json', missing('NO_SHELF')],
    ['errors.json', knowing('NO_SHELF')],
    [SETTINGS, 'contracts: [api]\nregistry: [other.json]\n'],
  ])('in %s refreshes the closed contracts that depend on it', async (name, content) => {
    const where = project({ 'other.json': knowing('NO_SHELF') });
    const editor = await startEditor(where);
    await editor.open(name);
    expect(await rulesIn(editor, 'shared.json')).toEqual([]);
    await editor.change(name, content);
    expect(await editor.until('shared.json', ({ length }) => length > 0)).toHaveLength(1);
    await editor.close(name);
    expect(await rulesIn(editor, 'shared.json')).toEqual([]);
    where.write({ [name]: content });
    await expectAsCommand(editor, []);
  });

  test('in the baseline changes which findings are baselined', async () => {
    const where = folder({ [SETTINGS]: 'baseline: baseline.json\n', 'api.yaml': TINY });
    await run(where, '--update-baseline');
    const editor = await startEditor(where);
    expect(await editor.diagnostics('api.yaml')).toMatchObject([{ severity: 4 }]);
    await editor.open('baseline.json', { version: 1, contracts: {} });
    expect(await editor.diagnostics('api.yaml')).toMatchObject([{ severity: 1 }]);
  });

  test('is used when a contract reaches the file through a symbolic link', async () => {
    const where = project({ 'api/b.json': using('../link.json') });
    fs.symlinkSync('shared.json', where.path('link.json'));
    const editor = await startEditor(where);
    await editor.open('link.json', missing('NO_SHELF'));
    expect(await rulesIn(editor, 'link.json')).toEqual(UNKNOWN);
    expect(editor.shown('shared.json')).toEqual([]);
  });

  test('is still used after the same file is closed under another name', async () => {
    const where = project();
    fs.symlinkSync('shared.json', where.path('link.json'));
    const editor = await startEditor(where);
    await editor.open('shared.json', missing('NO_SHELF'));
    await editor.open('link.json');
    await editor.close('link.json');
    expect(await rulesIn(editor, 'shared.json')).toEqual(UNKNOWN);
  });

  test('gets fixes and hover where the contracts name it through a link', async () => {
    const where = project({ 'api/a.json': using('../link.json'), 'api/b.json': using('../link.json') });
    fs.symlinkSync('shared.json', where.path('link.json'));
    const editor = await startEditor(where);
    await editor.open('shared.json', missing('NO_BOK'));
    const [{ range }] = await editor.diagnostics('shared.json');
    const textDocument = { uri: editor.uri('shared.json') };
    const [action] = await actionsAt(editor, 'shared.json', range);
    expect([action.title, ...Object.keys(action.edit.changes)]).toEqual(['Change to NO_BOOK', textDocument.uri]);
    const { contents } = await editor.request('textDocument/hover', { textDocument, position: range.start });
    expect(contents.value).toContain('guardia-error-reason-known');
  });

  test('lints only the contracts that depend on it', async () => {
    const editor = await startEditor(project({ 'api/c.yaml': TINY }));
    await editor.open('shared.json');
    const { lints } = await editor.settled();
    await editor.change('shared.json', missing('NO_SHELF'));
    expect(await editor.settled()).toEqual({ lints: lints + 2 });
  });
});

describe('the disk', () => {
  test('is polled when the editor sends no file events', async () => {
    const where = project();
    const editor = await startEditor(where);
    await editor.settled();
    where.write({ 'errors.json': knowing('NO_SHELF') });
    expect(await editor.until('shared.json', ({ length }) => length > 0)).toHaveLength(1);
    where.write({ 'api/new/c.yaml': TINY });
    expect(await editor.until('api/new/c.yaml', ({ length }) => length > 0)).toHaveLength(1);
    expect(editor.registrations).toEqual([]);
  });

  test('is watched by an editor that can', async () => {
    const where = project();
    const editor = await startEditor(where, WATCHING);
    await editor.settled();
    expect(editor.registrations).toMatchObject([{ method: 'workspace/didChangeWatchedFiles' }]);
    where.write({ 'api/c.yaml': TINY });
    await editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri('api/c.yaml'), type: 1 }] });
    // This request waits for what is due, and does not search.
    await editor.request('textDocument/hover', {
      textDocument: { uri: editor.uri('none.yaml') },
      position: { line: 0, character: 0 },
    });
    expect(editor.shown('api/c.yaml')).toHaveLength(1);
  });

  test('may rename, delete and restore files', async () => {
    const where = project({ 'api/c.yaml': TINY });
    const editor = await startEditor(where);
    await expectAsCommand(editor, []);
    for (const change of [
      { 'api/c.yaml': null, 'api/d.yaml': TINY },
      { 'shared.json': null },
      { 'shared.json': missing('NO_SHELF') },
      { 'api/a.json': null, 'api/b.json': null },
    ]) {
      where.write(change);
      expect(await expectAsCommand(editor, [])).not.toEqual([]);
    }
    where.write({ [SETTINGS]: null, api: null });
    expect(await rulesIn(editor, 'api/d.yaml')).toEqual([]);
  });
});

describe('which contracts', () => {
  test('a fragment finds its contracts with no settings', async () => {
    const contract = { ...using('../shared.json'), 'x-known-errors': knowing('NO_BOOK') };
    const where = folder({ 'api/a.json': contract, 'shared.json': missing('NO_SHELF'), 'other.yaml': TINY });
    const editor = await startEditor(where);
    await editor.open('shared.json');
    expect(await expectAsCommand(editor, ['api'])).toHaveLength(1);
  });

  test('each takes its nearest settings and their ruleset, in every workspace folder', async () => {
    const where = folder({
      [`one/${SETTINGS}`]: '',
      'one/api.yaml': TINY,
      [`one/inner/${SETTINGS}`]: '',
      'one/inner/.spectral.yaml': 'extends: guardia-oas-lint\nrules: { guardia-errors-documented: info }\n',
      'one/inner/api.yaml': TINY,
      [`two/${SETTINGS}`]: '',
      'two/api.yaml': TINY,
    });
    const editor = await startEditor(where, {
      folders: ['one'],
      capabilities: { workspace: { workspaceFolders: true } },
    });
    const severities = async () => {
      await editor.settled();
      return ['one', 'one/inner', 'two'].map((name) => editor.shown(`${name}/api.yaml`)[0]?.severity);
    };
    expect(await severities()).toEqual([1, 3, undefined]);
    const [one, two] = ['one', 'two'].map((name) => [{ name, uri: editor.uri(name) }]);
    await editor.notify('workspace/didChangeWorkspaceFolders', { event: { added: two, removed: one } });
    expect(await severities()).toEqual([undefined, undefined, 1]);
  });

  test('settings are found with no workspace folder, and may name a contract outside theirs', async () => {
    const where = project({ 'errors.json': knowing('NO_SHELF') });
    where.write({ [SETTINGS]: null, [`lint/${SETTINGS}`]: 'contracts: [../api]\nregistry: [../errors.json]\n' });
    const editor = await startEditor(where, { folders: [] });
    await editor.open(`lint/${SETTINGS}`);
    expect(await expectAsCommand(editor, [], 'lint')).toHaveLength(1);
  });

  test('one that is excluded gets nothing; one that is only not named is linted while it is open', async () => {
    const settings = "contracts: [api, '!api/old.yaml']\n";
    const editor = await startEditor(
      folder({ [SETTINGS]: settings, 'api/a.yaml': TINY, 'api/old.yaml': TINY, 'b.yaml': TINY }),
    );
    for (const name of ['api/old.yaml', 'b.yaml']) await editor.open(name);
    expect([await rulesIn(editor, 'api/old.yaml'), await rulesIn(editor, 'b.yaml')]).toEqual([[], VIOLATION]);
    await editor.close('b.yaml');
    expect(await rulesIn(editor, 'b.yaml')).toEqual([]);
  });
});

describe('an invalid configuration is a finding', () => {
  const withBaseline = { [SETTINGS]: 'baseline: b.json\n' };
  const withPage = { [SETTINGS]: 'registry: [e.md]\n' };
  test.each([
    [SETTINGS, 'contracts: [api]\npresett: flat\n', [1], /^"presett" is not a setting/],
    [SETTINGS, 'preset: flat\ncontracts: a: b\n', [1], /./],
    [SETTINGS, 'registry:\n  - errors.json\n  - lost.yaml\n', [2], /^lost\.yaml: cannot read it/],
    [SETTINGS, 'contracts: [api]\nbaseline: lost.json\n', [1], /^lost\.json: no such baseline/],
    [
      SETTINGS,
      'contracts:\n  - api\n  - lost.yaml\n  - "none/*.yaml"\n  - "sh*.json"\n',
      [2, 3, 4],
      /^lost\.yaml: cannot/,
    ],
    ['errors.json', '{ "codes": {\n"bad": {},\n"worse": {} } }', [1, 2], /bad/],
    ['errors.json', '{\n"codes": {,\n}', [1], /./],
    ['b.json', '{ "version": 1, "contracts": {\n"a": 1 } }', [1], /entries must be a list/, withBaseline],
    ['e.md', 'Nothing here.\n', [0], /./, withPage],
    ['.spectral.yaml', 'extends: guardia-oas-lint\nrules:\n  guardia-error-body: wran\n', [2], /^A severity is/],
  ])('%s: %j', async (name, text, lines, message, more = {}) => {
    const where = project(more);
    const editor = await startEditor(where);
    await editor.open(name, text);
    const shown = await editor.diagnostics(name);
    expect(shown.map(({ code, range }) => [code, range.start.line])).toEqual(
      lines.map((line) => ['invalid-settings', line]),
    );
    expect(shown[0].message).toMatch(message);
    expect((await run(where.write({ [name]: text }), [])).status).toBe(2);
  });

  test.each([
    [SETTINGS, 'contracts: ['],
    ['errors.json', '{'],
  ])('on an open fragment too, while %s is broken', async (name, text) => {
    const where = project({ 'shared.json': missing('NO_SHELF'), 'other.json': {} });
    const good = where.read(name);
    const editor = await startEditor(where.write({ [name]: text }));
    await editor.open('shared.json');
    await editor.open('other.json');
    const notChecked = [{ message: expect.stringContaining(`refers to this file was not checked. ${name}:1: `) }];
    expect(await editor.diagnostics('shared.json')).toMatchObject(notChecked);
    expect([editor.shown('other.json'), editor.shown('api/a.json')]).toEqual([[], []]);
    await editor.open(name, good);
    expect(await rulesIn(editor, 'shared.json')).toEqual(UNKNOWN);
    await editor.change(name, text);
    expect(await editor.diagnostics('shared.json')).toMatchObject(notChecked);
    await editor.close('shared.json');
    expect(await editor.diagnostics('shared.json')).toEqual([]);
  });

  test('on an open contract too, until it is fixed', async () => {
    const editor = await startEditor(folder({ [SETTINGS]: '\npreset: x\n', 'api.yaml': TINY }));
    await editor.open('api.yaml');
    expect(await editor.diagnostics('api.yaml')).toMatchObject([
      {
        code: 'invalid-settings',
        message: expect.stringMatching(/^This contract was not checked\. guardia-oas-lint\.yaml:2: /),
      },
    ]);
    await editor.open(SETTINGS, '');
    expect([await rulesIn(editor, 'api.yaml'), await rulesIn(editor, SETTINGS)]).toEqual([VIOLATION, []]);
  });
});

test('a fragment of two services names the registry in its register actions, and when the registry is broken', async () => {
  const service = (name) => ({
    [`${name}/${SETTINGS}`]: 'contracts: [api.json]\nregistry: [errors.json]\n',
    [`${name}/api.json`]: using('../shared.json'),
    [`${name}/errors.json`]: knowing('NO_BOOK'),
  });
  const editor = await startEditor(folder({ ...service('a'), ...service('b'), 'shared.json': missing('LOST') }));
  await editor.open('shared.json');
  await editor.settled();
  const offers = (await actionsAt(editor, 'shared.json')).filter(({ title }) => title.startsWith('Register'));
  expect(offers.map(({ title, edit }) => [title, ...Object.keys(edit.changes)])).toEqual(
    ['a/errors.json', 'b/errors.json'].map((name) => [
      `Register LOST under ERR404_NOT_FOUND in ${name}`,
      editor.uri(name),
    ]),
  );
  await editor.open('b/errors.json', '{');
  expect((await editor.diagnostics('shared.json'))[0].message).toContain('not checked. b/errors.json:1: ');
});

test('an old client names its workspace by rootPath', async () => {
  const where = folder({ [SETTINGS]: 'contracts: [api.yaml]\n', 'api.yaml': TINY });
  const editor = await startEditor(where, { folders: [], rootPath: where.root });
  expect(await rulesIn(editor, 'api.yaml')).toEqual(VIOLATION);
});
