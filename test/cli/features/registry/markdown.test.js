import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeMarkdown } from '../../../../cli/features/registry/markdown-write.ts';
import { readMarkdown } from '../../../../cli/project/registry/markdown-read.ts';
import { retryOf } from '../../../../cli/project/registry/retry-wording.ts';
import { expectRefusal, run, runJson } from '../../../support/command.js';
import { answering, failure, TINY } from '../../../support/contracts.js';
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

test('--registry holds a contract to a page', async () => {
  const where = folder({
    'errors.md': page('✅'),
    'a.yaml': answering({ 404: failure(404, { reason: 'BOOK_NOT_FOUND' }), 400: failure(400) }),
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
  ['a code twice', `${page('✅')}## ERR404_NOT_FOUND\n`, /errors\.md:16: .*first on line 6/],
  ['no message', '## ERR404_NOT_FOUND\n### GONE_AWAY\n- Retry: ❌\n', /errors\.md:2: .*message/],
  [
    'a reason as a bullet',
    '## ERR404_NOT_FOUND\n- `GONE_AWAY`: It is gone.\n',
    /errors\.md:2: A reason needs a heading/,
  ],
  ['a code among other words', '## ERR404_NOT_FOUND\n## 409 - ERR409_CLASH\n', /errors\.md:2: .*ERR409_CLASH/],
  ['no code', '# Read me\n', /errors\.md:1: The page has no heading that is a code/],
])('a page with %s is refused with its line', async (_name, text, pattern) => {
  await expectRefusal(folder({ 'errors.md': text, 'api.yaml': TINY }), 'api.yaml --registry errors.md', pattern);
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
      const { data, problems } = readMarkdown('/errors.md', writeMarkdown(definition));
      expect({ data, problems }).toEqual({ data: definition, problems: [] });
    }),
    { seed: 5, numRuns: 1500 },
  );
});
