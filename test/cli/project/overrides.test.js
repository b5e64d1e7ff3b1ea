import path from 'node:path';
import { expect, test } from 'vitest';
import { run, runJson } from '../../support/command.js';
import { bare, conflicting, returning } from '../../support/contracts.js';
import { lintAsTheExtension } from '../../support/extension.js';
import { folder, ROOT } from '../../support/folder.js';

const [GUARDIA, FLAT] = ['guardia', 'flat'].map((name) => path.join(ROOT, `dist/${name}.mjs`));
const WARN = { 'guardia-status-method': 'warn' };
const contracts = { 'api.yaml': conflicting(), 'legacy/api.yaml': conflicting() };
const forLegacy = (override) => [{ files: ['legacy/**'], ...override }];

test.each([
  ['alone', { extends: [GUARDIA], overrides: forLegacy({ extends: [FLAT] }) }, true],
  ['with rules', { extends: [GUARDIA], overrides: forLegacy({ extends: [FLAT], rules: WARN }) }, true],
  ['under rules', { extends: [GUARDIA], rules: WARN, overrides: forLegacy({ extends: [FLAT] }) }, true],
  ['with no base', { overrides: forLegacy({ extends: [FLAT] }) }, true],
  [
    'with rules on both',
    { extends: [GUARDIA], rules: WARN, overrides: forLegacy({ extends: [FLAT], rules: WARN }) },
    false,
  ],
])("an override's preset, %s, applies as in Spectral", async (_, ruleset, isFlat) => {
  const where = folder({ ...contracts, '.spectral.json': ruleset });
  const { findings, rules, stderr } = await runJson(where, 'legacy/api.yaml');
  const stock = await lintAsTheExtension(where.path('.spectral.json'), where.path('legacy/api.yaml'));
  const told = (all) => all.map(({ code, severity, message }) => `${code} ${severity} ${message}`).sort();
  expect(told(findings)).toEqual(told(stock));
  expect(rules.includes('error-fields')).toBe(isFlat);
  expect(stderr).toMatch(isFlat ? /^$/ : /puts the file's own "extends" over it/);
  expect((await runJson(where, 'api.yaml')).rules).toEqual(['status-method']);
});

test('the summary names both presets, and --preset wins over an override', async () => {
  const where = folder({
    ...contracts,
    '.spectral.json': { extends: [GUARDIA], overrides: forLegacy({ extends: [FLAT] }) },
  });
  expect((await run(where, '.')).stdout).toContain('preset: flat and guardia');
  expect((await runJson(where, '. --preset guardia')).rules).toEqual(['status-method', 'status-method']);
});

test("an override's registry is that of its own files only", async () => {
  const where = folder({
    ...contracts,
    'own.mjs': `import { createRuleset } from ${JSON.stringify(GUARDIA)};\nexport default createRuleset({ registry: { codes: { ERR418_TEAPOT: {} } } });`,
    '.spectral.json': { extends: [GUARDIA], overrides: forLegacy({ extends: ['./own.mjs'] }) },
  });
  expect((await runJson(where, 'legacy')).rules).toContain('error-code-known');
  expect((await runJson(where, 'api.yaml')).rules).toEqual(['status-method']);
});

test.each([
  ['apis.yaml', /matches no file with "apis.yaml"/],
  ['legacy', /matches no file/],
  ['./api.yaml', /Write "api.yaml"/],
  ['gone.yaml', /only files that a contract refers to/],
  ['api.yaml#/paths/~1nothing', /points at nothing/],
  ['api.yaml#/paths/~1books~1{id}', /Write "#\/paths\/~1books~1%7Bid%7D"/],
  ['api.yaml#/paths/~1books', /^$/],
  ['api.yaml', /^$/],
  ['legacy/**', /^$/],
])('an override for %s: %s', async (pattern, note) => {
  const where = folder({
    'api.yaml': returning({ 404: { $ref: 'gone.yaml' } }),
    'gone.yaml': bare,
    'legacy/old.yaml': conflicting(),
    '.spectral.json': { extends: 'guardia-oas-lint', overrides: [{ files: [pattern], rules: WARN }] },
  });
  expect((await run(where, 'api.yaml')).stderr).toMatch(note);
});

test('a misspelt rule under a pointer is named, though Spectral lets it pass', async () => {
  const overrides = [{ files: ['api.yaml#/paths'], rules: { 'guardia-status-metod': 'off' } }];
  const where = folder({ ...contracts, '.spectral.json': { extends: 'guardia-oas-lint', overrides } });
  expect((await run(where, 'api.yaml')).stderr).toMatch(/"guardia-status-metod", which is not one of our rules/);
});
