import { expect, test } from 'vitest';
import { disk } from '../../../cli/files/workspace.ts';
import { isPlainRuleset, loadRulesetAsData } from '../../../cli/project/data-ruleset.ts';
import { generate } from '../../../cli/project/generated-ruleset.ts';
import { loadWithSpectral } from '../../../cli/project/spectral-loader.ts';
import { folder } from '../../support/folder.js';

const REGISTRY = { codes: { ERR404_NOT_FOUND: { reasons: { GONE: { message: 'It is gone.', retry: 'never' } } } } };

function rulesetOf(text) {
  const where = folder({ '.spectral.yaml': text, 'base.yaml': 'extends: guardia-oas-lint/problem' });
  const sources = { preset: 'guardia', registryFiles: [where.path('errors.yaml')], library: 'guardia-oas-lint' };
  where.write({ '.spectral.guardia.mjs': generate(where.path('.spectral.guardia.mjs'), sources, REGISTRY) });
  return where.path('.spectral.yaml');
}

/** What a loaded ruleset means for one contract. */
function effectOf(loaded, contract) {
  const { rules } = loaded.rulesetFor(contract);
  return {
    severities: Object.fromEntries(Object.entries(rules).map(([id, rule]) => [id, rule.enabled && rule.severity])),
    options: loaded.overridingOptions(contract) ?? loaded.options,
    generated: [loaded.generated, loaded.generatedForOverrides],
  };
}

const OVERRIDE = 'extends: guardia-oas-lint\noverrides:\n  - files: [old.yaml]\n   ';

test.each([
  [true, 'extends: guardia-oas-lint'],
  [true, 'extends: [guardia-oas-lint/flat]\nrules: { guardia-error-body: hint, guardia-error-listed: false }'],
  [true, 'extends: ./.spectral.guardia.mjs\nrules: { guardia-traffic-retry: error }'],
  [true, `${OVERRIDE} rules: { guardia-error-body: "off" }`],
  [false, 'extends: [guardia-oas-lint/flat, ./base.yaml]'],
  [false, 'extends: [[guardia-oas-lint, "off"]]\nrules: { guardia-error-body: true }'],
  [false, `${OVERRIDE} extends: guardia-oas-lint/http`],
  [false, `${OVERRIDE} extends: ./.spectral.guardia.mjs`],
])('reading a ruleset as data agrees with Spectral (plain: %s): %j', async (isPlain, text) => {
  const file = rulesetOf(text);
  expect(isPlainRuleset(file, disk)).toBe(isPlain);
  const { ruleset, leftOut } = loadRulesetAsData(file, [], disk);
  expect(leftOut).toEqual([]);
  const stock = await loadWithSpectral(file, { workspace: disk });
  for (const contract of ['api.yaml', 'old.yaml'].map((name) => file.replace('.spectral.yaml', name)))
    expect(effectOf(ruleset, contract)).toEqual(effectOf(stock, contract));
});
