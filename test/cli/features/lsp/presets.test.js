import { expect, test } from 'vitest';
import { CURSOR, startAsking } from '../../../support/cursor.js';
import { folder } from '../../../support/folder.js';
import { expectAsCommand, rulesIn, startEditor } from '../../../support/lsp.js';
import { contractOf, projectOf, STANDARDS, withExample } from '../../../support/standards.js';

const { nested, details } = STANDARDS;
const textOf = (standard, ...values) => JSON.stringify(contractOf(standard, { 404: withExample(standard, ...values) }));

test.each(Object.entries(STANDARDS))(
  "completes and describes the status's %s codes, in their own type",
  async (_name, standard) => {
    const { labels, accept, ask } = await startAsking(projectOf(standard));
    const [code] = standard.codes;
    const marked = textOf(standard, CURSOR).replace(`"${CURSOR}"`, CURSOR);
    expect(await labels(marked, 'api.json')).toContain(String(code));
    expect(await labels(marked, 'api.json')).not.toContain(String(standard.codes[1]));
    expect(JSON.parse(await accept(marked, String(code), 'api.json'))).toEqual(JSON.parse(textOf(standard, code)));
    const onCode = textOf(standard, code).replace(String(code), `${CURSOR}${code}`);
    expect((await ask('hover', onCode, 'api.json')).contents.value).toContain('No such job');
  },
);

test('completes a reason in an inner list', async () => {
  const { labels } = await startAsking(projectOf(details));
  expect(await labels(textOf(details, 'NOT_FOUND', CURSOR), 'api.json')).toEqual(['JOB_GONE']);
});

test.each(['acme.yaml', 'base.yaml'])('an edit to %s refreshes the findings, saved or not', async (name) => {
  const files = projectOf(nested, { 404: withExample(nested, 'made_up') });
  const where = folder({ ...files, 'acme.yaml': { extends: 'base.yaml' }, 'base.yaml': nested.preset });
  const original = where.read(name);
  const relaxed = { ...JSON.parse(original), off: ['guardia-error-code-known'] };
  const editor = await startEditor(where);
  expect(await expectAsCommand(editor, '')).toMatchObject([{ code: 'guardia-error-code-known' }]);

  where.write({ [name]: relaxed });
  await editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri(name), type: 2 }] });
  expect(await rulesIn(editor, 'api.json')).toEqual([]);

  await editor.open(name);
  await editor.change(name, 'extends: http\nbodi: {}\n');
  expect(await editor.diagnostics(name)).toMatchObject([
    { message: expect.stringContaining('"bodi"'), range: { start: { line: 1 } } },
  ]);

  await editor.change(name, original);
  expect(await rulesIn(editor, 'api.json')).toEqual(['error-code-known']);
  expect(editor.shown(name)).toEqual([]);
});
