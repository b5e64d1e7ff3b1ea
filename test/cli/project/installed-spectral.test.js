import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { expectUserError, node } from '../../support/command.js';
import { bare, returning } from '../../support/contracts.js';
import { COPY, withCopy } from '../../support/copy.js';
import { folder, ROOT } from '../../support/folder.js';

const API = returning({ 404: bare });
const WITH_OAS = 'extends: [spectral:oas, ./.guardia-oas-lint/ruleset.mjs]';
const lint = (where, ...words) =>
  node([COPY, 'api.json', '-f', 'json', ...words], { cwd: where.root, env: { NODE_PATH: '' } });
const codes = ({ stdout }) => JSON.parse(stdout).map(({ code }) => code);
const named = ({ stderr }) => /Run: npm install --save-dev (.*)\n$/.exec(stderr)?.[1].split(' ');

/** Links a package in, so that its dependencies are visible to it alone, as under pnpm. */
function install(where, name, below = '.') {
  const link = where.path(`${below}/node_modules/${name}`);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(path.join(ROOT, 'node_modules', name), link, 'junction');
}

test.each(['guardia-oas-lint', './.guardia-oas-lint/ruleset.mjs'])(
  'severities over %s need no package',
  async (base) => {
    const where = withCopy({
      'api.json': API,
      '.spectral.yaml': `extends: [${base}]\nrules: { guardia-error-body: 'off' }`,
    });
    const result = await lint(where);
    expect(result.status, result.stderr).toBeLessThan(2);
    expect(codes(result)).not.toContain('guardia-error-body');
  },
);

test('a copy names the packages that other rules need, and they are enough', async () => {
  const where = withCopy({ 'api.json': API, '.spectral.yaml': WITH_OAS });
  const refused = await lint(where);
  expect(refused).toMatchObject({ status: 2, stdout: '' });
  for (const name of named(refused)) install(where, name.replace(/@\d+$/, ''));
  expect(codes(await lint(where))).toEqual(expect.arrayContaining(['info-contact', 'guardia-error-body']));
});

test.each([
  ['.spectral.yaml', WITH_OAS],
  ['.spectral.yml', 'extends: [spectral:oas, guardia-oas-lint]'],
  [
    'service/rules.mjs',
    `import { oas } from '@stoplight/spectral-rulesets';
import { createRuleset } from 'guardia-oas-lint';
export default { extends: [oas, createRuleset({ preset: 'flat' })] };`,
  ],
])("Spectral's CLI beside %s is enough too", async (name, ruleset) => {
  const where = withCopy({ 'api.json': API, [name]: ruleset });
  install(where, '@stoplight/spectral-cli', path.dirname(name));
  expect(codes(await lint(where, '-r', name))).toEqual(expect.arrayContaining(['info-contact', 'guardia-error-body']));
});

test('the same line names a package that the ruleset extends', async () => {
  const where = withCopy({ 'api.json': API, '.spectral.yaml': 'extends: [["@example/rules/strict", all], team.yaml]' });
  expect(named(await lint(where)).filter((name) => !name.startsWith('@stoplight/'))).toEqual(['@example/rules']);
});

test.each([
  ['.spectral.yaml', 'extends: [guardia-oas-lint, "@example/rules"]', /npm install --save-dev @example\/rules\n/],
  ['.spectral.js', "import rules from 'team-rules/strict';\nexport default rules;", /--save-dev team-rules\n/],
  ['.spectral.yaml', 'extends: rules/team.yaml', /cannot load this ruleset/],
])('the package says what %s lacks: %s', async (name, ruleset, pattern) => {
  await expectUserError(folder({ 'api.json': API, [name]: ruleset }), 'api.json', pattern);
});
