import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { flatten, Registry } from '../../../../functions/registry/registry.ts';
import { replacementProblems } from '../../../../functions/registry/replacements.ts';
import { problem } from '../../../../ruleset/presets/problem.ts';
import { expectUserError, run, runJson } from '../../../support/command.js';
import { example, failure, registry, returning } from '../../../support/contracts.js';
import { harOf } from '../../../support/exchanges.js';
import { folder, ROOT } from '../../../support/folder.js';

const message = 'No such book.';
const with404 = (reasons, more) => ({ extends: 'guardia', codes: { ERR404_NOT_FOUND: { reasons, ...more } } });
const entriesOf = async (where, ...files) => {
  const { stdout } = await run(where, [
    'registry',
    'list',
    '-f',
    'json',
    ...files.flatMap((file) => ['--registry', file]),
  ]);
  return Object.fromEntries(JSON.parse(stdout).map((entry) => [entry.reason ?? entry.code, entry]));
};

test.each([
  [{ A: { message, replacedBy: 'NOWHERE' } }, /errors\.yaml:\d+:\d+: A is replaced by "NOWHERE"/],
  [{ A: { message, replacedBy: 'B' }, B: { message, replacedBy: 'A' } }, /circle: A → B → A/],
  [{ A: { message, replacedBy: 'ERR404_NOT_FOUND' } }, /not a registered reason/],
  [{ A: { message, docs: 'javascript:alert(1)' } }, /http or https URL/],
  [{ A: { message: { English: message } } }, /not a language tag/],
])('rejects %j', (reasons, pattern) =>
  expectUserError(folder({ 'errors.yaml': with404(reasons) }), 'registry check errors.yaml', pattern),
);

test('a replacement may be in another file', async () => {
  const where = folder({
    'a.yaml': with404({ NEW: { message } }),
    'b.yaml': with404({ OLD: { message, replacedBy: 'NEW' } }),
  });
  expect((await run(where, 'registry check a.yaml b.yaml')).status).toBe(0);
});

test('traffic warns of a deprecated reason, and still reports that it is not listed', async () => {
  const known = registry({ ERR404_NOT_FOUND: { reasons: { NO_BOOK: { message, replacedBy: 'LEDGER_NOT_FOUND' } } } });
  const where = folder({
    'api.json': returning({ 404: failure(404, { reason: 'LEDGER_NOT_FOUND' }) }, { 'x-known-errors': known }),
    'run.har': JSON.stringify(
      harOf([{ method: 'GET', url: 'http://localhost/books', status: 404, body: example(404, { reason: 'NO_BOOK' }) }]),
    ),
  });
  expect((await runJson(where, 'traffic run.har --contract api.json')).rules.sort()).toEqual([
    'error-deprecated',
    'traffic-error',
  ]);
});

test('no fix writes a deprecated reason', async () => {
  const known = registry({
    ERR401_UNAUTHORIZED: { reasons: { INVALID_TOKEN: { message: 'Sign in.', deprecated: true } } },
  });
  const where = folder({
    'api.json': returning({}, { 'x-known-errors': { $ref: 'errors.yaml' }, security: [{ key: [] }] }),
    'errors.yaml': known,
  });
  await run(where, 'api.json --fix --unsafe-fixes');
  expect(where.read('api.json')).toContain('"401"');
  expect(where.read('api.json')).not.toContain('INVALID_TOKEN');
});

test.each([
  ['company.yaml', 'team.yaml'],
  ['team.yaml', 'company.yaml'],
])("a team's retry on a company code applies to its own reasons only (%s first)", async (...files) => {
  const where = folder({
    'company.yaml': with404({ NO_BOOK: { message } }),
    'team.yaml': { codes: { ERR404_NOT_FOUND: { retry: 'never', reasons: { NO_SHELF: { message } } } } },
  });
  expect(await entriesOf(where, ...files)).toMatchObject({
    NO_BOOK: { retry: 'after-fix', source: expect.stringMatching(/^company\.yaml:\d+$/) },
    NO_SHELF: { retry: 'never', source: expect.stringMatching(/^team\.yaml:\d+$/) },
    LEDGER_NOT_FOUND: { retry: 'after-fix', source: 'built-in' },
  });
});

test.each([{ retry: 'never' }, { deprecated: true }])(
  "a team's %j on a company reason has no effect, and says so",
  async (change) => {
    const where = folder({
      'company.yaml': with404({ NO_BOOK: { message } }),
      'team.yaml': with404({ NO_BOOK: { message, ...change } }),
    });
    const { stdout, stderr } = await run(where, 'explain NO_BOOK --registry company.yaml --registry team.yaml');
    expect(stderr).toMatch(/team\.yaml:\d+:\d+: "\w+" has no effect, because NO_BOOK belongs to company\.yaml/);
    expect(stdout).toMatch(/Retry: after-fix.*\n {2}From: company\.yaml:\d+\n$/);
    expect(stdout).not.toContain('Deprecated');
  },
);

const page = (label, texts, retry = '❌') =>
  `## ERR404_NOT_FOUND\n\n${Object.entries(texts)
    .map(([reason, text]) => `### ${reason}\n\n- **${label}**: ${text}\n- **Retry**: ${retry}\n`)
    .join('\n')}`;
const english = page('Message', { NO_BOOK: message, NO_SHELF: 'No such shelf.' });
const portuguese = { NO_BOOK: 'Livro inexistente.', NO_SHELF: 'Estante inexistente.' };

test('pages in different languages merge, and the first gives the language', async () => {
  const where = folder({ 'errors.en.md': english, 'errors.pt.md': page('Mensagem', portuguese) });
  expect((await run(where, 'registry check errors.en.md errors.pt.md')).status).toBe(0);
  expect((await entriesOf(where, 'errors.pt.md', 'errors.en.md')).NO_BOOK.text).toBe(portuguese.NO_BOOK);
});

test.each([
  [page('Mensagem', portuguese, '✅'), /The retry of NO_BOOK clashes/],
  [page('Mensagem', { NO_BOOK: portuguese.NO_BOOK }), /errors\.en\.md:\d+: NO_SHELF is missing from the pt edition/],
])('reports a real disagreement between editions', async (text, pattern) => {
  const { status, stderr } = await run(
    folder({ 'errors.en.md': english, 'errors.pt.md': text }),
    'registry check errors.en.md errors.pt.md',
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(pattern)]);
});

test.each(['en', 'pt', 'es'])('the stored sample survives a Markdown page in %s', async (language) => {
  const where = folder();
  const sample = `${ROOT}/test/stored/registry-life-cycle/known-errors.yaml`;
  await run(where, ['registry', 'convert', sample, `page.${language}.md`]);
  const read = async (file) => parse((await run(where, ['registry', 'convert', file, '--to', 'yaml'])).stdout);
  const { codes } = await read(sample);
  const { INVOICE_NOT_FOUND: current } = codes.ERR404_NOT_FOUND.reasons;
  current.message = current.message[language];
  expect((await read(`page.${language}.md`)).codes).toEqual(codes);
});

test.each(['guardia', 'problem'])('under %s, a registry that extends a file is pointed to layers', (preset) =>
  expectUserError(
    folder({ 'errors.yaml': 'extends: company.yaml\ncodes: {}\n' }),
    `registry check errors.yaml --preset ${preset}`,
    /errors\.yaml:1:.*under "registry" in the settings.*layers/,
  ),
);

test('a circle is reported once, without the entries that lead to it', async () => {
  const links = { A: 'C', B: 'C', C: 'B', D: 'D' };
  const reasons = Object.entries(links).map(([name, replacedBy]) => [name, { message, replacedBy }]);
  const where = folder({ 'errors.yaml': with404(Object.fromEntries(reasons)) });
  const { stderr } = await run(where, 'registry check errors.yaml');
  expect(stderr.match(/circle: [^.]*/g)).toEqual(['circle: B → C → B', 'circle: D → D']);
});

test('a long chain of replacements is not followed again from each of its entries', () => {
  const length = 1000;
  let reads = 0;
  const counted = (entry) =>
    new Proxy(entry, {
      get(target, key) {
        if (key === 'replacedBy') reads++;
        return target[key];
      },
    });
  const codes = Object.fromEntries(
    Array.from({ length }, (_, index) => [
      `c${index}`,
      counted(index + 1 < length ? { replacedBy: `c${index + 1}` } : {}),
    ]),
  );
  expect([...replacementProblems({ codes }, [])]).toEqual([]);
  const entries = Object.entries(flatten({ codes }, problem)).map(([code, entry]) => [code, counted(entry)]);
  const known = new Registry(Object.fromEntries(entries));
  const ends = Object.keys(codes).map((code) => known.replacementOf(code)?.code);
  expect(ends).toEqual([...Array(length - 1).fill(`c${length - 1}`), undefined]);
  expect(reads).toBeLessThan(30 * length);
});
