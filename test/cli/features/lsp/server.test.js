import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { BIN } from '../../../support/command.js';
import { api, operation, TINY } from '../../../support/contracts.js';
import { COPY, withCopy } from '../../../support/copy.js';
import { folder } from '../../../support/folder.js';
import { BINARY_SERVER, expectAsCommand, rulesIn, startEditor } from '../../../support/lsp.js';

const FIXED = `${TINY}x-guardia-ignore: { guardia-errors-documented: It cannot fail. }\n`;
const VIOLATION = ['errors-documented'];

test("an open contract gets the command's findings, each with its rule's page", async () => {
  const where = folder().withFixtures();
  const editor = await startEditor(where);
  await editor.open('faulty/api.yaml');
  const shown = await expectAsCommand(editor, ['faulty/api.yaml']);
  expect(shown.length).toBeGreaterThan(0);
  for (const { code, codeDescription } of shown)
    expect(fs.readFileSync(fileURLToPath(codeDescription.href), 'utf8')).toContain(`# ${code}\n`);
});

test('the copy of the command in a repository also runs the server', async () => {
  const where = withCopy({ 'api.yaml': TINY });
  const editor = await startEditor(where, { command: [where.path(COPY), 'lsp'] });
  await editor.open('api.yaml');
  const [{ codeDescription }] = await editor.diagnostics('api.yaml');
  const [, line] = /\.guardia-oas-lint\/rules\.md#L(\d+)$/.exec(codeDescription.href);
  const pages = fs.readFileSync(fileURLToPath(codeDescription.href), 'utf8');
  expect(pages.split('\n')[line - 1]).toBe('# guardia-errors-documented');
});

test('unsaved text counts until the file is closed', async () => {
  const editor = await startEditor(folder({ 'api.yaml': TINY }));
  await editor.open('api.yaml');
  await editor.change('api.yaml', FIXED);
  expect(await rulesIn(editor, 'api.yaml')).toEqual([]);
  expect(editor.published.at(-1).version).toBe(2);
  await editor.close('api.yaml');
  expect(await rulesIn(editor, 'api.yaml')).toEqual(VIOLATION);
});

test('a file that was never saved loses its findings when it is closed', async () => {
  const editor = await startEditor(folder(), { folders: [] });
  await editor.open('new/api.yaml', TINY);
  expect(await rulesIn(editor, 'new/api.yaml')).toEqual(VIOLATION);
  await editor.close('new/api.yaml');
  expect(await rulesIn(editor, 'new/api.yaml')).toEqual([]);
});

test('columns count UTF-16 units, and CRLF is one line end', async () => {
  const line = '  /a: { x-a: "😀é", get: { responses: { 200: { description: x } } } }';
  const where = folder({ 'api.yaml': `openapi: 3.0.3\r\ninfo: { title: a }\r\npaths:\r\n${line}\r\n` });
  const editor = await startEditor(where);
  await editor.open('api.yaml');
  const start = { line: 3, character: line.indexOf('200') };
  await editor.change('api.yaml', '299', { start, end: { line: 3, character: start.character + 3 } });
  where.write({ 'api.yaml': where.read('api.yaml').replace('200', '299') });
  expect((await expectAsCommand(editor, ['api.yaml'])).map(({ range }) => range.start)).toContainEqual(start);
});

test.each(['my api/a b.yaml', '100%/a%20b.yaml', 'çã/日本#1?.yaml', '[a] (b)/c.yaml'])('the name %s', async (name) => {
  const editor = await startEditor(folder({ [name]: TINY }));
  await editor.open(name);
  expect(await rulesIn(editor, name)).toEqual(VIOLATION);
});

test("findings go to the editor's own spelling of a URI", async () => {
  const where = folder({ 'guardia-oas-lint.yaml': '', 'a+b.yaml': TINY });
  const editor = await startEditor(where);
  await editor.settled();
  const uri = editor.uri('a+b.yaml').replace('+', '%2b');
  await editor.open(uri, TINY);
  await editor.settled();
  expect(editor.published.map((sent) => [sent.uri, sent.diagnostics.length])).toEqual([
    [editor.uri('a+b.yaml'), 1],
    [editor.uri('a+b.yaml'), 0],
    [uri, 1],
  ]);
});

test.each(['file:///c%3A/work/api.yaml', 'file:///C:/work/api.yaml'])('a drive letter, in %s', async (uri) => {
  const editor = await startEditor(folder());
  await editor.open(uri, TINY);
  expect(await rulesIn(editor, uri)).toEqual(VIOLATION);
});

test('unrelated files and other schemes get nothing', async () => {
  const files = {
    'package.json': { openapi: 'generator', scripts: {} },
    'ci.yaml': 'on: [push\npaths: x',
    'a.md': TINY,
  };
  const where = folder({ ...files, 'api.yaml': FIXED });
  const editor = await startEditor(where);
  for (const name of Object.keys(files)) await editor.open(name);
  const git = pathToFileURL(where.path('api.yaml')).href.replace('file:', 'git:');
  for (const uri of ['untitled:Untitled-1', git, 'file:///a%00.yaml', 'file:///%ff.yaml']) await editor.open(uri, TINY);
  await editor.settled();
  expect(editor.published).toEqual([]);
});

test('a contract keeps its diagnostics while its version is being typed', async () => {
  const editor = await startEditor(folder());
  for (const rest of [TINY.slice(TINY.indexOf('\n')), '\ninfo: { title: a }\npaths: {}\n']) {
    await editor.open('api.yaml', `openapi: 3.0.3${rest}`);
    await editor.settled();
    for (const line of ['openapi: v', 'openapi: ', 'openapi', 'open', 'opena: 3.0.3', '']) {
      await editor.change('api.yaml', line + rest);
      expect(await rulesIn(editor, 'api.yaml'), line).not.toEqual([]);
    }
    await editor.change('api.yaml', 'name: something else\n');
    expect(await rulesIn(editor, 'api.yaml')).toEqual([]);
    await editor.close('api.yaml');
  }
});

test('a burst of edits costs one run, and only the last text is published', async () => {
  const editor = await startEditor(folder({ 'api.yaml': TINY }), { command: BINARY_SERVER });
  await editor.open('api.yaml');
  const before = await editor.settled();
  editor.published.length = 0;
  editor.child.stdin.cork();
  const sent = Array.from({ length: 30 }, (_, index) => {
    const params = {
      textDocument: { uri: editor.uri('api.yaml'), version: index + 2 },
      contentChanges: [{ text: '\n'.repeat(index + 1) + TINY }],
    };
    const body = JSON.stringify({ jsonrpc: '2.0', method: 'textDocument/didChange', params });
    return editor.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  });
  editor.child.stdin.uncork();
  await editor.until('api.yaml', ([first]) => first?.range.start.line === 5 + sent.length);
  expect((await editor.settled()).lints - before.lints).toBe(1);
  expect(editor.published.map(({ version }) => version)).toEqual([31]);
});

test('a run that an edit cancels is not published', async () => {
  const where = folder({ 'api.yaml': TINY });
  // The team's rule holds the run until the second edit is in the pipe.
  const rule = `import fs from 'node:fs';
    const hold = ({ title }) => { if (title !== 'held') return; console.log('holding'); while (!fs.existsSync(${JSON.stringify(where.path('go'))})); };
    export default { rules: { hold: { given: '$.info', then: { function: hold } } } };`;
  where.write({ '.spectral.mjs': rule });
  const editor = await startEditor(where, { trusted: true });
  await editor.open('api.yaml');
  await editor.settled();
  const holding = new Promise((resolve) => editor.child.stderr.once('data', resolve));
  await editor.change('api.yaml', TINY.replace('Café', 'held'));
  expect(`${await holding}`).toBe('holding\n');
  await editor.change('api.yaml', FIXED);
  where.write({ go: '' });
  await editor.settled();
  expect(editor.published.map(({ version }) => version)).toEqual([1, 3]);
});

test('truncated and corrupted text never crashes the server or leaves stale diagnostics', async () => {
  const where = folder().withFixtures();
  where.write({ 'clean/guardia-oas-lint.yaml': 'contracts: [api.yaml]\nregistry: [known-errors.yaml]\n' });
  const editor = await startEditor(where);
  const inClean = ['api.yaml', 'components/responses.yaml', 'known-errors.yaml', 'guardia-oas-lint.yaml'];
  const names = ['faulty/api.yaml', ...inClean.map((name) => `clean/${name}`)];
  for (const name of names) await editor.open(name);
  await editor.settled();
  const before = names.map((name) => editor.shown(name));
  const junk = [
    '',
    ':',
    '\n',
    '\t',
    '"',
    '{',
    '[',
    '- ',
    '&a ',
    '*a',
    '!',
    '$ref: ',
    '#',
    '\0',
    '\ud83d',
    '\r',
    '---\n',
  ];
  const mangling = fc.tuple(fc.constantFrom(...names), fc.nat(), fc.nat(40), fc.constantFrom(...junk), fc.boolean());
  const property = fc.asyncProperty(mangling, async ([name, place, length, inserted, isCut]) => {
    const text = where.read(name);
    const at = place % text.length;
    await editor.change(name, text.slice(0, at) + inserted + (isCut ? '' : text.slice(at + length)));
    for (const { message } of await editor.diagnostics(name)) expect(message).not.toContain('unexpected failure');
    await editor.change(name, text);
    await editor.settled();
    expect(names.map((one) => editor.shown(one))).toEqual(before);
  });
  await fc.assert(property, { seed: 15, numRuns: 120 });
  expect({ logged: editor.logged, stderr: editor.stderr }).toEqual({ logged: [], stderr: '' });
});

test('many edits fit in a heap that could not hold their texts', async () => {
  const contract = api({ '/a': { get: operation({}, { description: 'x'.repeat(1e6) }) } });
  const editor = await startEditor(folder(), { command: ['--max-old-space-size=48', BIN, 'lsp'] });
  await editor.open('api.json', contract);
  const start = { line: 0, character: 0 };
  for (let edit = 0; edit < 100; edit++) {
    await editor.change('api.json', '\n', { start, end: start });
    await editor.settled();
  }
  expect(editor.published.at(-1).version).toBe(101);
});

test('it exits 0 after shutdown, and 1 without', async () => {
  const [polite, abrupt, cutOff] = await Promise.all(
    [1, 2, 3].map(() => startEditor(folder(), { command: BINARY_SERVER })),
  );
  await polite.request('shutdown');
  for (const editor of [polite, abrupt]) await editor.notify('exit', {});
  cutOff.child.stdin.end();
  expect(await Promise.all([polite.exited, abrupt.exited, cutOff.exited])).toEqual([0, 1, 1]);
});

test("it exits when the editor's process is gone", async () => {
  const parent = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  onTestFinished(() => parent.kill());
  const editors = [
    await startEditor(folder(), { processId: parent.pid, command: BINARY_SERVER }),
    await startEditor(folder(), {
      processId: null,
      command: [...BINARY_SERVER, `--clientProcessId=${parent.pid}`],
    }),
  ];
  parent.kill();
  expect(await Promise.all(editors.map(({ exited }) => exited))).toEqual([1, 1]);
});
