import fc from 'fast-check';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { modelOf } from '../../../../cli/features/generate/model.ts';
import { htmlPage } from '../../../../cli/features/generate/page/html.ts';
import { markdownPage } from '../../../../cli/features/generate/page/markdown.ts';
import { combineRegistries } from '../../../../functions/registry/files/combine.ts';
import { readMarkdown } from '../../../../functions/registry/files/markdown-read.ts';
import { PLACEHOLDER } from '../../../../functions/registry/placeholder.ts';
import { flatten, Registry } from '../../../../functions/registry/registry.ts';
import { presets } from '../../../../ruleset/presets/index.ts';
import { run } from '../../../support/command.js';
import { failure, returning } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const { guardia, problem, http } = presets;
const twoLevels = { ...http, body: { fields: { code: 'string' }, code: 'code', reason: 'reason' } };
const integers = { ...http, body: { fields: { code: 'integer' }, code: 'code' } };

const modelFor = (definition, preset, operations = ['GET /books/{id}']) =>
  modelOf(new Registry(flatten(definition, preset)), preset, 'en', () => operations);
const pagesOf = (model, language = 'en') => [markdownPage, htmlPage].map((page) => page(model, { language }));
const idsOf = (page) => [...page.matchAll(/<\w+ id="([^"]*)"/g)].map(([, id]) => id);

/** Everything in force, with what a reason inherits resolved. */
const inForce = ({ codes }) =>
  codes
    .flatMap((code) => [code, ...code.reasons])
    .map(({ entry: { retry: _retry, reasons: _reasons, ...entry }, operations: _operations, ...rest }) => ({
      ...rest,
      reasons: undefined,
      entry,
    }));

function readBack(page, preset) {
  const { definition, problems } = combineRegistries([readMarkdown('/page.md', page, preset)], undefined, preset);
  expect(problems).toEqual([]);
  return modelFor(definition, preset);
}

const FULL = {
  description: 'It is gone.',
  message: 'No `id`.',
  treatment: 'Look.\nAsk.',
  docs: 'https://a.example/b',
  owner: 'books',
  'x-ticket': { id: 7 },
};
const BOOKS = {
  ERR410_GONE: { retry: 'never', deprecated: 'Use 404.', reasons: { NO_BOOK: { message: 'Gone.' } } },
  ERR404_NOT_FOUND: { retry: 'after-fix', reasons: { NO_BOOK: FULL, OLD: { message: 'Old.', replacedBy: 'NO_BOOK' } } },
};
const URLS = {
  'https://a.example/v1/gone': { status: [404, 410], replacedBy: 'https://a.example/v2/gone' },
  'https://a.example/v2/gone': { ...FULL, retry: 'after-delay' },
  'https://a.example/errors.html#no-credit': {},
  'about:blank': {},
};

test.each([
  ['guardia', { extends: 'guardia', codes: BOOKS }, guardia],
  [
    'one level with a prefix',
    { codes: BOOKS },
    { ...guardia, registryRequires: [], body: { fields: {}, code: 'code' } },
  ],
  ['problem', { codes: URLS }, problem],
  ['integers', { codes: { 20404: FULL, 7: { status: 400, replacedBy: 20404 }, '-1': {} } }, integers],
  [
    'free names',
    { codes: { 'a.b': { reasons: { c: FULL } }, a: { reasons: { 'b.c': {}, b: {}, a: {} } }, 'a b': {} } },
    twoLevels,
  ],
])(
  'under %s, the Markdown page reads back and both pages have the same unique anchors',
  (_name, definition, preset) => {
    const model = modelFor(definition, preset);
    const [markdown, html] = pagesOf(model);
    expect(inForce(readBack(markdown, preset))).toEqual(inForce(model));
    expect(idsOf(html).sort()).toEqual([...new Set(idsOf(markdown))].sort());
    expect(html.match(/<article id=/g)).toHaveLength(inForce(model).length);
  },
);

test('another entry can take away a short anchor, but not a permanent one', () => {
  const idsFor = (codes, preset) => idsOf(pagesOf(modelFor({ codes }, preset))[0]);
  const [permanent, short] = idsFor({ 'https://a.example/v2/gone': {} }, problem);
  expect(short).toBe('gone');
  expect(idsFor(URLS, problem)).toEqual(expect.arrayContaining([permanent, 'no-credit']));
  expect(idsFor(URLS, problem)).not.toContain('gone');
  expect(idsFor(BOOKS, guardia)).toEqual([
    'ERR404_NOT_FOUND',
    'ERR404_NOT_FOUND.NO_BOOK',
    'ERR404_NOT_FOUND.OLD',
    'OLD',
    'ERR410_GONE',
    'ERR410_GONE.NO_BOOK',
  ]);
});

test('a reason shows what it inherits from its code', () => {
  expect(
    pagesOf(modelFor({ codes: BOOKS }, guardia))[0]
      .split('### `NO_BOOK`\n\n')
      .at(-1),
  ).toBe(
    '- **Status**: 410\n- **Message**: Gone.\n- **Retry**: ❌ Never.\n- Its code is deprecated.\n- **Returned by**: `GET /books/{id}`\n',
  );
});

test('no placeholder is published, and the page is still a valid registry', () => {
  const preset = { ...guardia, registryRequires: ['message', 'treatment'] };
  const reasons = {
    NEW: { message: PLACEHOLDER, description: 'TODO', treatment: 'TODO: say.', owner: 'TODO', deprecated: 'TODO: why' },
    HALF: { message: { en: 'Half done.', pt: PLACEHOLDER }, treatment: 'Wait.' },
  };
  const pages = pagesOf(modelFor({ codes: { ERR410_GONE: { reasons } } }, preset), 'pt');
  for (const page of pages) expect(page).not.toContain('TODO');
  expect(readBack(pages[0], preset).errors.map(({ entry }) => entry.message)).toEqual(['Half done.', 'NEW']);
});

test('the page is valid if the preset requires a text that the built-in entries lack', () => {
  const preset = { ...guardia, registryRequires: ['description', 'owner'] };
  const [page] = pagesOf(modelFor({ extends: 'guardia' }, preset));
  expect(readBack(page, preset).errors[0].entry.owner).toBe('—');
});

const pieces = fc.constantFrom(
  ...'ab1 `*_#|<>[]()&;:\\-!"\'é',
  ...[
    'Retry: ',
    '<script>',
    '</article>',
    '-->',
    '<!--',
    '&lt;',
    '<img src=a>',
    '](javascript:a)',
    '](javascript&colon;a)',
    '](../a)',
    'https://a.example/',
    '](https://a.example)',
  ],
);
const line = fc
  .array(pieces, { minLength: 1, maxLength: 8 })
  .map((parts) => parts.join('').trim())
  .filter(Boolean);
const text = fc.array(line, { minLength: 1, maxLength: 2 }).map((lines) => lines.join('\n'));
const anyModel = fc.tuple(line, line, text, line).map(([code, reason, words, operation]) => {
  const entry = { description: words, message: words, treatment: words, deprecated: words };
  return modelFor({ codes: { [code]: { ...entry, reasons: { [reason]: entry } } } }, twoLevels, [operation]);
});
const ALLOWED =
  /<\/?(?:h[123]|p|ul|li|strong|code|w?br|a|div|section|article|span|dl|dt|dd)(?: (?:id|class|title)="[^"<]*"| href="(?:https:|(?![^"/?#]*[:&]))[^"<]*")*>/g;

test('any text stays text in the Markdown page, and reads back', () => {
  fc.assert(
    fc.property(anyModel, (model) => {
      const [page] = pagesOf(model);
      const html = marked.parse(page.slice(page.indexOf('\n')));
      expect(html.replace(ALLOWED, '')).not.toContain('<');
      expect(html.match(/<h\d/g)).toEqual(['<h1', '<h2', '<h3']);
      expect(inForce(readBack(page, twoLevels))).toEqual(inForce(model));
    }),
    { seed: 23, numRuns: 500 },
  );
});

test('any text stays text in the HTML page', () => {
  fc.assert(
    fc.property(anyModel, (model) => {
      const main = /<main>(.*)<\/main>/s.exec(pagesOf(model)[1])[1];
      expect(main.replace(ALLOWED, '')).not.toContain('<');
      expect(main.match(/<\/?article/g)).toHaveLength(4);
      const { message } = model.codes[0].entry;
      const shown = /"message">Message<\/dt><dd>(.*?)<\/dd>/s.exec(main)[1];
      if (!/`|https:|\]\(/.test(message))
        expect(shown.replace(/<w?br>/g, '').replace(/&#(\d+);/g, (_match, code) => String.fromCharCode(code))).toBe(
          message,
        );
    }),
    { seed: 23, numRuns: 500 },
  );
});

test('the command writes translated pages with their operations, and recognises them later', async () => {
  const registryWith = (pt) => ({
    extends: 'guardia',
    codes: { ERR404_NOT_FOUND: { reasons: { NO_BOOK: { message: { en: 'No book.', pt } } } } },
  });
  const where = folder({
    'guardia-oas-lint.yaml': { contracts: ['api.yaml'], registry: ['errors.yaml'], generate: ['a.pt.md', 'a.pt.html'] },
    'errors.yaml': registryWith('Nenhum livro.'),
    'api.yaml': returning({ 404: failure(404, { reason: 'NO_BOOK' }) }),
  });
  expect((await run(where, 'registry generate')).status).toBe(0);
  for (const name of ['a.pt.md', 'a.pt.html'])
    expect(where.read(name)).toMatch(/Mensagem.*Nenhum livro\..*\n.*\n.*Retornado por.*GET \//);
  expect((await run(where, 'registry generate --check')).status).toBe(0);
  where.write({ 'errors.yaml': registryWith('Sem livro.') });
  expect(await run(where, 'registry generate --check')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/a\.pt\.md.*\na\.pt\.html/),
  });
});

test.each(['../guide.md', '/help?a=1#b', '#gone', 'guide'])('both pages link to the relative address %s', (address) => {
  const description = `See [the guide](${address}).`;
  const [markdown, html] = pagesOf(modelFor({ codes: { gone: { description } } }, problem));
  for (const page of [marked.parse(markdown), html]) expect(page).toContain(`See <a href="${address}">the guide</a>.`);
  expect(readBack(markdown, problem).codes[0].entry.description).toBe(description);
});

test('the command warns of the entries that have no text, and still writes the page', async () => {
  const codes = { bare: { status: 400 }, unfinished: { message: PLACEHOLDER }, titled: { title: 'Gone' } };
  const where = folder({
    'guardia-oas-lint.yaml': { preset: 'problem', contracts: ['api.yaml'], registry: ['errors.yaml'] },
    'errors.yaml': { codes },
    'api.yaml': returning({}),
  });
  expect(await run(where, 'registry generate errors.html')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('warning: 2 entries have no text on the page: bare and unfinished.'),
  });
  where.write({ 'errors.yaml': { codes: { titled: codes.titled } } });
  expect((await run(where, 'registry generate errors.html')).stdout).toBe('updated  errors.html\n');
});
