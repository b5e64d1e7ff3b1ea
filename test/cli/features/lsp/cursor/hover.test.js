import { marked } from 'marked';
import { expect, test } from 'vitest';
import { run } from '../../../../support/command.js';
import { startAsking, withError, withResponses } from '../../../../support/cursor.js';

const MARKDOWN = { capabilities: { textDocument: { hover: { contentFormat: ['markdown', 'plaintext'] } } } };

test('a code, a reason and a status show their entries, in plain text unless the client takes Markdown', async () => {
  const { ask } = await startAsking();
  const { contents, range } = await ask('hover', withError('code: ERR404_NO_INVOICE\nreason: ‸"INVOICE_GONE"'));
  expect(contents).toEqual({
    kind: 'plaintext',
    value: `INVOICE_GONE
Code: ERR404_NO_INVOICE
Message: It's gone: for good, #1.
Retry: never (the same request will fail again)
Treatment: Check the id.`,
  });
  expect(range.end.character - range.start.character).toBe('"INVOICE_GONE"'.length);
  const code = await ask('hover', withError('code: ERR404_NO‸_INVOICE'));
  expect(code.contents.value).toMatch(/No such invoice.*Reasons: INVOICE_GONE and INVOICE_DRAFT/s);
  const status = await ask('hover', withResponses('2‸04: { description: D }', 'delete'));
  expect(status.contents.value).toMatch(/^204 No Content\n.*Use it when: /s);
  expect(await ask('hover', withError('code: ERR404_NO‸_INVOICE', '200'))).toBeNull();
});

test("a finding shows its rule's page, after the entry and without examples if there is one", async () => {
  const { ask } = await startAsking({}, MARKDOWN);
  const alone = await ask('hover', `x-guardia-ignore:\n  no‸pe: why\n${withResponses('200: {}')}`);
  expect(alone.contents.value).toMatch(/^\*\*guardia-ignore-valid\*\*.*```yaml/s);
  const { value } = (await ask('hover', withResponses('40‸9: { description: D }'))).contents;
  expect(value).toMatch(/^\*\*409 Conflict\*\*.*\*\*guardia-status-method\*\*/s);
  expect(value).not.toMatch(/```|\]\(/);
});

test('a finding in the baseline says so, with its message', async () => {
  const text = withResponses('200: { description: D }\n40‸9: { description: D }');
  const { ask, editor } = await startAsking({ 'api.yaml': text.replace('‸', '') });
  expect((await ask('hover', text)).contents.value).not.toContain('In the baseline');
  await run(editor.where, 'init --baseline baseline.json');
  await editor.settled();
  expect((await ask('hover', text)).contents.value).toMatch(/^In the baseline\n.*^Finding: GET may not return 409/ms);
});

test("a registry's text stays text", async () => {
  const description =
    '<img src=x> ![a](https://example.com/a.png) [run](command:x) \\`<b>`` www.example.com\n# Big `id`';
  const registry = { codes: { ERR404_X: { description, retry: 'never' } } };
  const { ask } = await startAsking({ 'errors.yaml': registry }, MARKDOWN);
  const html = marked.parse((await ask('hover', withError('code: ERR4‸04_X'))).contents.value);
  expect(html).toContain('&lt;img src=x&gt;');
  expect(new Set(html.match(/(?<=<)\w+/g))).toEqual(new Set(['p', 'strong', 'ul', 'li', 'code']));
});
