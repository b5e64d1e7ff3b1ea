import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { node, runJson } from '../support/command.js';
import { answering, failure, registry } from '../support/contracts.js';
import { lintAsTheExtension } from '../support/extension.js';
import { folder, ROOT } from '../support/folder.js';

const SPECTRAL = path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js');
const { 'x-known-errors': _, ...contract } = answering({ 404: failure(404, { reason: 'BOOK_NOT_FOUND' }) });
const PAGE = '## ERR404_NOT_FOUND\n\n### BOOK_NOT_FOUND\n\n- **Message**: No such book.\n- **Retry**: No.\n';

function monorepo(settings, files, ruleset = {}) {
  return folder({
    '.guardia-oas-lint/ruleset.mjs': fs.readFileSync(path.join(ROOT, 'dist/project.mjs')),
    '.spectral.json': { extends: ['./.guardia-oas-lint/ruleset.mjs'], ...ruleset },
    'guardia-oas-lint.yaml': 'preset: flat',
    'my service/guardia-oas-lint.yaml': settings,
    'my service/api/a.json': contract,
    'my service/base.yaml': registry(),
    ...files,
  });
}

const inExtension = (where) => lintAsTheExtension(where.path('.spectral.json'), where.path('my service/api/a.json'));
const told = (findings) => findings.map(({ code, severity, message }) => `${code} ${severity} ${message}`).sort();

test.each([
  ['a registry', 'registry: [base.yaml]', ['error-reason-known']],
  ['a Markdown page beside it', 'registry: [base.yaml, ../page.md]', []],
  ['a registry that refers to another', 'registry: ref.yaml', ['error-reason-known']],
  ['a preset', 'preset: flat', ['error-fields']],
])("from the repository's root, Spectral follows the nearest settings with %s", async (_name, settings, expected) => {
  const where = monorepo(settings, { 'page.md': PAGE, 'my service/ref.yaml': { $ref: 'base.yaml' } });
  const ours = await runJson({ root: where.path('my service') }, '');
  expect([...new Set(ours.rules)]).toEqual(expect.arrayContaining(expected));
  expect(ours.rules.length > 0).toBe(expected.length > 0);
  expect(told(await inExtension(where))).toEqual(told(ours.findings));
});

test('spectral lint agrees, and our command loads it beside other rules', async () => {
  const polite = { given: '$.info', severity: 'warn', ...JSON.parse('{"then":{"field":"x","function":"truthy"}}') };
  const where = monorepo('registry: [base.yaml]', {}, { rules: { polite } });
  const { stdout } = await node([SPECTRAL, 'lint', 'my service/api/a.json', '-f', 'json', '-q'], { cwd: where.root });
  const ours = await runJson(where, ['--config', 'my service/guardia-oas-lint.yaml']);
  expect(ours.rules).toEqual(expect.arrayContaining(['polite', 'error-reason-known']));
  expect(told(JSON.parse(stdout))).toEqual(told(ours.findings));
});

test.each([
  ['registy: [base.yaml]', {}, /\.\.\/guardia-oas-lint.yaml:1:1: "registy" is not a setting/],
  ['registry: [gone.yaml]', {}, /\.\.\/gone.yaml: cannot read it/],
  ['registry: [bad.yaml]', { 'my service/bad.yaml': 'codes:\n  nope: {}' }, /\.\.\/bad.yaml:2:3: /],
  ['registry: [', {}, /guardia-oas-lint.yaml:1:\d+: /],
])('the settings %j are one error, and never a pass', async (settings, files, pattern) => {
  expect(await inExtension(monorepo(settings, files))).toMatchObject([
    { code: 'invalid-settings', severity: 0, message: expect.stringMatching(pattern) },
  ]);
});
