import { describe, expect, test } from 'vitest';
import { expectUserError, runJson } from '../../support/command.js';
import { bare, conflicting, returning, TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const OURS = 'extends: [guardia-oas-lint]\n';
const OWN_RULE = `rules:
  response-is-polite:
    given: $.paths[*][*].responses[404].description
    then: { function: pattern, functionOptions: { match: Sorry } }
`;

async function severities(files, args = 'api.yaml') {
  const { findings } = await runJson(folder({ 'api.yaml': conflicting(), ...files }), args);
  return findings.map(({ code, severity }) => `${code} ${severity}`);
}

// The first is read directly; the others go through Spectral's bundler.
describe.each([OURS, `${OURS}formats: [oas3]\n`, 'extends: spectral:asyncapi\n'])('after %j', (head) => {
  test.each([
    ['', ['guardia-status-method 0']],
    ['rules: { guardia-status-method: warn }', ['guardia-status-method 1']],
    ['rules: { guardia-status-method: off }', []],
    ['overrides: [{ files: [api.yaml], rules: { guardia-status-method: hint } }]', ['guardia-status-method 3']],
    ['overrides: [{ files: [other.yaml], rules: { guardia-status-method: "off" } }]', ['guardia-status-method 0']],
    ['overrides: [{ files: ["api.yaml#/paths/~1books"], rules: { guardia-status-method: "off" } }]', []],
  ])('%j applies', async (rest, expected) => {
    expect(await severities({ '.spectral.yaml': head + rest })).toEqual(expected);
  });
});

test.each([
  ['.spectral.json', { extends: 'guardia-oas-lint', rules: { 'guardia-status-method': 'info' } }, ''],
  [
    '.spectral.js',
    "import ours from 'guardia-oas-lint';\nexport default { extends: [ours], rules: { 'guardia-status-method': 'info' } };",
    '',
  ],
  [
    '.spectral.js',
    "module.exports = { extends: [require('guardia-oas-lint')], rules: { 'guardia-status-method': 'info' } };",
    '',
  ],
  ['lint/rules.yml', `${OURS}rules: { guardia-status-method: info }`, '-r lint/rules.yml'],
])('reads %s', async (file, content, flag) => {
  expect(await severities({ [file]: content }, `api.yaml ${flag}`)).toEqual(['guardia-status-method 2']);
});

test('spectral:oas runs beside ours', async () => {
  expect(await severities({ '.spectral.yaml': 'extends: [spectral:oas]' })).toEqual(
    expect.arrayContaining(['info-contact 1', 'guardia-status-method 0']),
  );
});

test("a team's own rule gets the resolved document, and ours run beside it", async () => {
  const where = folder({
    '.spectral.yaml': OWN_RULE,
    'api.yaml': returning({ 404: { $ref: 'gone.yaml' } }),
    'gone.yaml': bare,
  });
  expect((await runJson(where, 'api.yaml')).places).toEqual([
    'gone.yaml:1 error-body',
    'gone.yaml:2 response-is-polite',
  ]);
});

test('a broken reference is reported once, and cannot be switched off', async () => {
  const where = folder({
    '.spectral.yaml': `${OWN_RULE}parserOptions: { duplicateKeys: "off" }`,
    'api.yaml': returning({ 404: { $ref: 'nope.yaml' } }),
  });
  expect((await runJson(where, 'api.yaml')).rules).toEqual(['invalid-ref']);
});

test("takes createRuleset's options from the ruleset, unless a flag is given", async () => {
  const ruleset =
    "import { createRuleset } from 'guardia-oas-lint';\nexport default createRuleset({ preset: { statuses: { 200: 'all', 409: 'all', 500: 'all' } } });";
  expect(await severities({ '.spectral.js': ruleset })).toEqual([]);
  expect(await severities({ '.spectral.js': ruleset }, 'api.yaml --preset guardia')).toEqual([
    'guardia-status-method 0',
  ]);
  expect(
    await severities({ '.spectral.js': ruleset, 'r.yaml': 'extends: guardia' }, 'api.yaml --registry r.yaml'),
  ).toEqual(['guardia-error-reason-pending 1']);
});

test.each([
  ['a: [', /\.spectral\.yaml:1:\d+: This is not valid YAML/],
  ['', /\.spectral\.yaml: cannot load/],
  ['extends: ./nope.yaml', /\.spectral\.yaml: cannot load.*nope\.yaml/],
  [`${OURS}rules: { guardia-status-metod: warn }`, /\.spectral\.yaml: .*guardia-status-metod/],
  [`${OURS}rules: { guardia-status-method: fatal }`, /\.spectral\.yaml: .*guardia-status-method/],
])('rejects the ruleset %j', async (text, pattern) => {
  await expectUserError(folder({ '.spectral.yaml': text, 'api.yaml': TINY }), 'api.yaml', pattern);
});
