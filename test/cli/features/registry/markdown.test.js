import fc from 'fast-check';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { writeMarkdown } from '../../../../cli/output/registry-markdown.ts';
import { readMarkdown } from '../../../../functions/registry/files/markdown-read.ts';
import { retryOf } from '../../../../functions/registry/files/retry-wording.ts';
import { guardia } from '../../../../ruleset/presets/guardia.ts';
import { expectUserError, run, runJson } from '../../../support/command.js';
import { failure, returning, TINY } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const converted = async (page) =>
  JSON.parse((await run(folder({ 'errors.md': page }), 'registry convert errors.md --to json')).stdout);
const page = (retry, labels = ['Message', 'Retry', 'Suggested treatment']) => `---
sidebar_position: 1
---
# Errors

## ERR404_NOT_FOUND

### \`BOOK_NOT_FOUND\`
- **${labels[0]}**: No book has this \`id\`.
- **${labels[1]}**: ${retry}
- **${labels[2]}**:
  - Check the id.

---
## ERR500_INTERNAL_ERROR
`;
const BOOK = { message: 'No book has this `id`.', retry: 'after-fix', treatment: 'Check the id.' };
const EXPECTED = { codes: { ERR404_NOT_FOUND: { reasons: { BOOK_NOT_FOUND: BOOK } }, ERR500_INTERNAL_ERROR: {} } };

test.each([
  ['English', page('✅ Once it is corrected.')],
  ['Portuguese', page('Após a correção.', ['Mensagem', 'Retentativa', 'Tratamento sugerido'])],
  [
    'Spanish, with CRLF',
    page('Tras la corrección.', ['Mensaje', 'Reintento', 'Tratamiento sugerido']).replaceAll('\n', '\r\n'),
  ],
  [
    'a table',
    '## ERR404_NOT_FOUND\n\n| Reason | Message | Retry | Treatment |\n|---|---|---|---|\n| `BOOK_NOT_FOUND` | No book has this `id`. | ✅ | Check the id. |\n\n## ERR500_INTERNAL_ERROR\n',
  ],
])('reads a page in %s', async (_name, text) => {
  expect(await converted(text)).toEqual(EXPECTED);
});

test('--registry checks a contract against a Markdown page', async () => {
  const where = folder({
    'errors.md': page('✅'),
    'a.yaml': returning({ 404: failure(404, { reason: 'BOOK_NOT_FOUND' }), 400: failure(400) }),
  });
  expect((await runJson(where, 'a.yaml --registry errors.md')).rules).toEqual([
    'error-code-known',
    'error-reason-pending',
  ]);
});

test.each(
  Object.entries({
    never: ['❌', 'Never.', 'Não.', 'No reintentar', '❌ Do not retry.'],
    'after-fix': ['✅', 'After fixing the request', 'Depois de corrigir', 'Si se corrige'],
    backoff: ['⏳', 'With exponential backoff', 'Com back-off', '⏳ Con espera exponencial'],
    'after-delay': [
      '⏳ See `Retry-After`',
      'After a short wait',
      '⏳ After 30 seconds',
      'Após o intervalo indicado',
      'Después del tiempo indicado',
    ],
  }),
)('knows the wordings of %s', (retry, wordings) => {
  expect(wordings.map(retryOf)).toEqual(wordings.map(() => retry));
});

test.each([
  'Yes',
  'Maybe after a fix',
  '✅ Never',
  '✅ or ❌',
  '❌ With back-off',
  'Not after a fix',
  '✅ Immediately',
  '✅ Sim, após alguns segundos',
  '❌ Unless it is paid',
  '❌ Yes',
  '',
])('does not guess at %j', (wording) => {
  expect(retryOf(wording)).toBeUndefined();
});

test.each([
  ['unclear wording', page('Perhaps.'), /errors\.md:10: The retry wording "Perhaps\." is unclear/],
  ['a code twice', `${page('✅')}## ERR404_NOT_FOUND\n`, /errors\.md:16: .*first is on line 6/],
  ['no message', '## ERR404_NOT_FOUND\n### GONE_AWAY\n- Retry: ❌\n', /errors\.md:2: .*message/],
  [
    'a reason as a bullet',
    '## ERR404_NOT_FOUND\n- `GONE_AWAY`: It is gone.\n',
    /errors\.md:2: A reason needs a heading/,
  ],
  ['a code among other words', '## ERR404_NOT_FOUND\n## 409 - ERR409_CLASH\n', /errors\.md:2: .*ERR409_CLASH/],
  ['no code', '# Read me\n', /errors\.md:1: The page has no heading that is a code/],
])('a page with %s is rejected with its line', async (_name, text, pattern) => {
  await expectUserError(folder({ 'errors.md': text, 'api.yaml': TINY }), 'api.yaml --registry errors.md', pattern);
});

test('any registry comes back from its page as it was', () => {
  const pieces = fc.constantFrom(
    ...'ab1 \n\t`*_#|<>[]()&;:\\-+.!~=é✅\x1b',
    'Retry',
    'Message: ',
    '<br>',
    '&#10;',
    '---',
    'http://',
    'https://a.example/',
    '](https://a.example/b_c)',
    '@',
    'A_B',
    '    ',
  );
  const text = fc
    .array(pieces, { minLength: 1, maxLength: 12 })
    .map((parts) => parts.join(''))
    .filter((joined) => joined.trim() !== '');
  const retry = fc.constantFrom('never', 'after-fix', 'backoff', 'after-delay');
  const record = (model, requiredKeys) => fc.record(model, { requiredKeys, noNullPrototype: true });
  const reasons = fc.dictionary(
    fc.constantFrom('GONE', 'TOO_LATE', 'ERROR_2'),
    record({ message: text, retry, treatment: text }, ['message']),
    { minKeys: 1 },
  );
  const codes = fc.dictionary(
    fc.constantFrom('ERR404_NOT_FOUND', 'ERR410_GONE'),
    record({ description: text, retry, reasons }, []),
    { minKeys: 1 },
  );
  fc.assert(
    fc.property(record({ extends: fc.constant('guardia'), codes }, ['codes']), (definition) => {
      const {
        source: { data },
        problems,
      } = readMarkdown('/errors.md', writeMarkdown(definition, guardia), guardia);
      expect({ data, problems }).toEqual({ data: definition, problems: [] });
    }),
    { seed: 5, numRuns: 1500 },
  );
});

test.each(['`message`: is empty.', '`Retry: 1` is missing.'])('the description %s is no field', (description) => {
  const definition = { codes: { ERR410_GONE: { description } } };
  expect(readMarkdown('/errors.md', writeMarkdown(definition, guardia), guardia).source.data).toEqual(definition);
});

describe('links', () => {
  const pageWith = (text, more = '') => `## ERR404_NOT_FOUND\n\n### GONE\n- Message: ${text}\n- Retry: ❌\n\n${more}`;
  const rendered = (message) =>
    marked.parse(
      writeMarkdown({ codes: { ERR404_NOT_FOUND: { description: message, reasons: { GONE: { message } } } } }, guardia),
    );
  const hrefsOf = (html) => [...html.matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href);
  const DEFINITIONS = '[Guide]: https://a.example/g_1 "The guide"\n[1]: <http://a.example/a (b)>\n[near]: ./near.md\n';

  test.each([
    'See [the `id` guide](https://a.example/a_b_?c=1&d=2#e).',
    'See [a [b] c](HTTP://a.example/x_(y) "A title").',
    'See [https://a.example](https://a.example).',
    'See <https://a.example/~a>.',
    'See [the guide](../guide.md#a).',
    'See https://a.example/_a_?b=1&c=2, or (http://b.example).',
    'https://a.example/ação',
    'See [this][guide], [guide][] and [GUIDE].',
    'See [`that`][1], but not \\[1\\] or `[1]`.',
  ])('%s has the same links after a round trip, which is stable', async (text) => {
    const source = pageWith(
      text,
      `## ERR410_GONE\n\n${text}\n\n| Reason | Message | Retry |\n|-|-|-|\n| TOO_OLD | ${text} | ❌ |\n\n${DEFINITIONS}`,
    );
    const where = folder({ 'a.md': source });
    for (const step of ['a.md b.yaml', 'b.yaml c.md', 'c.md d.yaml']) await run(where, `registry convert ${step}`);
    expect(hrefsOf(marked.parse(source))).not.toEqual([]);
    expect(hrefsOf(marked.parse(where.read('c.md')))).toEqual(hrefsOf(marked.parse(source)));
    expect(where.read('d.yaml')).toBe(where.read('b.yaml'));
    expect((await run(where, 'registry check a.md b.yaml')).status).toBe(0);
  });

  test('only convert writes a reference out, so a copy that init generated stays fresh', async () => {
    const source = pageWith('See [it][near].', DEFINITIONS);
    const messageOf = ({ codes }) => codes.ERR404_NOT_FOUND.reasons.GONE.message;
    expect(messageOf(readMarkdown('/errors.md', source, guardia).source.data)).toBe('See [it][near].');
    expect(messageOf(await converted(source))).toBe('See [it](./near.md).');
  });

  test.each([
    '[a](javascript:alert(1))',
    '[a](mailto:b@a.example)',
    '[a](//a.example)',
    '[a](javascript&colon;alert(1))',
    '<ftp://a.example>',
    '<a href="https://a.example">a</a>',
    'https://a.example<img src=x onerror=y>',
    'https://a.example/{id}',
    '`https://a.example`',
  ])('%s stays text', (text) => {
    expect(rendered(text)).not.toMatch(/<a |<img/);
  });

  test('no text gives HTML, an image or a link with a scheme other than http or https', () => {
    const pieces = fc.constantFrom(
      ...'a !"\'`\\[]()<>\n',
      '](',
      'https://a.example',
      '[a](https://a.example',
      '](https://a.example)',
      '](javascript:a)',
      '<img src=a>',
    );
    fc.assert(
      fc.property(fc.array(pieces, { minLength: 1, maxLength: 10 }), (parts) => {
        const text = `a ${parts.join('')}`;
        const html = rendered(text);
        expect(html).not.toMatch(/<(?!\/?(?:h\d|p|ul|li|strong|code|br|a)\b)|<a href="(?!https:)[^"/?#]*:/);
        const { data } = readMarkdown(
          '/a.md',
          writeMarkdown({ codes: { ERR410_GONE: { description: text } } }, guardia),
          guardia,
        ).source;
        expect(data.codes.ERR410_GONE.description).toBe(text);
      }),
      { seed: 5, numRuns: 3000 },
    );
  });
});

test('convert names the lines that it could not read', async () => {
  const lines = [
    '# Errors',
    '## ERR404_NOT_FOUND',
    '### NO_BOOK',
    '- **Message**: No such book.',
    '- **Severity**: High.',
    '- **Documentation**: Ask the team.',
    '',
    '> A remark.',
    '',
    '- **Retry**: ❌ Never.',
    '## ERR409_CONFLICT',
    '| Reason | Message | Team | Retry |',
    '| --- | --- | --- | --- |',
    '| TAKEN | It is taken. | Books | ❌ |',
    '| BUSY | It is busy. | - | ❌ |',
  ];
  const where = folder({ 'errors.md': lines.join('\n') });
  const { status, stderr } = await run(where, 'registry convert errors.md errors.yaml');
  expect(status).toBe(0);
  expect(stderr).toContain('errors.md: text at lines 5, 6, 8 and 14 is not');
  await run(where, 'registry convert errors.yaml again.md');
  expect(await run(where, 'registry convert again.md --to json')).toMatchObject({ status: 0, stderr: '' });
});
