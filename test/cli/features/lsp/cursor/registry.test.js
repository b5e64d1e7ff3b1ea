import { describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { run } from '../../../../support/command.js';
import { CURSOR, REGISTRY, startAsking } from '../../../../support/cursor.js';
import { projectOf, registryOf, STANDARDS } from '../../../../support/standards.js';

const NAME = 'errors.yaml';
const RETRIES = ['never', 'after-fix', 'backoff', 'after-delay'];
const settings = (more) => ({ 'guardia-oas-lint.yaml': { registry: [NAME], ...more } });

async function quickFixes({ editor, type }, text, name = NAME) {
  await type(name, text);
  const diagnostics = await editor.diagnostics(name);
  const actions = await editor.request('textDocument/codeAction', {
    textDocument: { uri: editor.uri(name) },
    range: diagnostics.find(({ message }) => message.includes('unknown key')).range,
    context: { diagnostics: [] },
  });
  const document = TextDocument.create('', '', 1, text);
  return actions
    .filter(({ title }) => title.startsWith('Change to'))
    .map(({ edit }) => TextDocument.applyEdits(document, edit.changes[editor.uri(name)]));
}

describe.each([
  ['named in the settings', settings({ contracts: ['api.yaml'] })],
  ['of a repository with no contract', { ...settings(), 'api.yaml': 'a: 1' }],
  ['linked by a contract', {}],
])('a registry %s', (_name, files) => {
  test('completes keys, retry conditions and replacements', async () => {
    const { labels, accept } = await startAsking(files);
    expect(await labels('‸', NAME)).toEqual(['extends', 'language', 'docs', 'codes']);
    expect(await labels(`${REGISTRY}‸`, NAME)).toEqual(['language', 'docs']);
    expect((await labels(`${REGISTRY}    ‸`, NAME)).join()).toMatch(
      /^status,message,treatment,.*docs,owner,deprecated,replacedBy/,
    );
    const reason = `${REGISTRY}      OLD:\n        `;
    expect(await accept(`${reason}ret‸\n`, 'retry', NAME)).toBe(`${reason}retry: \n`);
    expect(await accept(`${reason}ret‸: never\n`, 'retry', NAME)).toBe(`${reason}retry: never\n`);
    expect(await labels(`${reason}retry: ‸`, NAME)).toEqual(RETRIES);
    expect(await labels(`${reason}message: ‸`, NAME)).toEqual([]);
    expect(await labels(`${REGISTRY}      OLD: ‸`, NAME)).toEqual([]);
    const targets = await labels(`${reason}replacedBy: ‸\n      OLDER: { replacedBy: OLD }`, NAME);
    expect(targets.slice(0, 2)).toEqual(['INVOICE_GONE', 'INVOICE_DRAFT']);
    expect(targets.filter((name) => /^(?:OLD|ERR)/.test(name))).toEqual([]);
  });

  test('describes entries, keys and values', async () => {
    const { ask } = await startAsking(files);
    const text = `${REGISTRY}      OLD: { replacedBy: INVOICE_DRAFT }\n`;
    const hover = async (at) => (await ask('hover', text.replace(at, CURSOR + at), NAME)).contents.value;
    expect(await hover('ERR404')).toContain('Reasons: INVOICE_GONE, INVOICE_DRAFT and OLD');
    expect(await hover('INVOICE_GONE')).toContain('Retry: never');
    expect(await hover('treatment')).toContain('What the client should do');
    expect(await hover('never')).toContain('the same request will fail again');
    expect(await hover('INVOICE_DRAFT }')).toContain('It is a draft.');
  });

  test('has the warnings of "registry check", until they are fixed', async () => {
    const text = `${REGISTRY}  ERR409_NEW:\n    retry: never\n    reasons:\n      INVOICE_GONE:\n        message: "TODO: x"\n`;
    const { editor, type } = await startAsking({ ...files, [NAME]: text });
    const { stdout } = await run(editor.where, `registry check ${NAME}`);
    const shown = (await editor.diagnostics(NAME)).filter(({ severity }) => severity === 2);
    expect(shown).toHaveLength(3);
    for (const { range, message } of shown) {
      const line = `${NAME}:${range.start.line + 1}:${range.start.character + 1}: warning: ${message}`;
      expect(stdout.toLowerCase()).toContain(line.toLowerCase());
    }
    await type(NAME, REGISTRY);
    expect(await editor.diagnostics(NAME)).toEqual([]);
  });

  test('gets a quick fix for a misspelt key', async () => {
    const asking = await startAsking(files);
    for (const [right, wrong] of [
      ['treatment', 'treatmnet'],
      ['reasons', 'reason'],
      ['codes', 'Codes'],
    ])
      expect(await quickFixes(asking, REGISTRY.replace(right, wrong))).toEqual([REGISTRY]);
    expect(await quickFixes(asking, `${REGISTRY}    retyr: backoff\n`)).toEqual([]);
  });
});

test.each(Object.entries(STANDARDS))('a JSON registry under the %s preset', async (name, standard) => {
  const file = 'errors.json';
  const [first, second] = standard.codes;
  const textOf = (more) => {
    const { codes } = registryOf(standard);
    return JSON.stringify({ codes: { ...codes, [first]: { ...codes[first], ...more } } }, null, 2);
  };
  const asking = await startAsking({
    ...projectOf(standard),
    [file]: textOf(),
    ...settings({ contracts: ['api.json'], registry: [file], preset: 'acme.yaml' }),
  });
  const { labels, accept } = asking;
  expect(await labels('{‸}', file)).toEqual(['language', 'docs', 'codes']);
  expect(await accept('{‸}', 'codes', file)).toBe('{"codes": {}}');
  const atKey = textOf({ [CURSOR]: 1 }).replace('": 1', '"');
  expect(await accept(atKey, 'owner', file)).toBe(textOf({ owner: '' }));
  expect(await labels(textOf({ replacedBy: CURSOR }), file)).toEqual([String(second)]);
  expect(await accept(textOf({ replacedBy: CURSOR }), String(second), file)).toBe(textOf({ replacedBy: second }));
  expect((await labels('{"codes": {"X": {‸}}}', file)).includes('reasons')).toBe(name === 'details');
  expect(await quickFixes(asking, textOf({ retyr: 'never' }), file)).toEqual([textOf({ retry: 'never' })]);
});

test.each(['guardia', 'flat', 'http', 'problem'])('completes a retry condition under %s', async (preset) => {
  const { labels } = await startAsking(settings({ preset }));
  expect(await labels('codes:\n  X:\n    retry: ‸', NAME)).toEqual(RETRIES);
});
