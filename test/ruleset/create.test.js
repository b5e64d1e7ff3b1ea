import { expect, test } from 'vitest';
import { createRuleset, presets } from '../../ruleset/create.ts';
import { ruleIds } from '../../ruleset/rules.ts';
import { conflicting, jsonResponse, returning, string } from '../support/contracts.js';
import { lintBoth, rulesOf } from '../support/engines.js';

test.each(Object.keys(presets))('the %s ruleset has every rule that the preset does not turn off', (preset) => {
  expect([...Object.keys(createRuleset({ preset }).rules), ...presets[preset].off].sort()).toEqual([...ruleIds].sort());
});

/** The preset that a ruleset's rules carry. */
const presetIn = (preset) => createRuleset({ preset }).rules['guardia-status-valid'].then.functionOptions.preset;

test.each(Object.keys(presets))('a copy of %s inherits nothing from the default preset', (name) => {
  expect(presetIn({ ...presets[name] })).toEqual(presets[name]);
});

test("only guardia, and a preset without extends, have Guardia's debug header", () => {
  expect(Object.keys(presets).filter((name) => presets[name].debugHeader)).toEqual(['guardia']);
  expect(presetIn({ extends: 'flat' }).debugHeader).toBeUndefined();
  expect(presetIn({}).debugHeader).toEqual({ name: 'X-Grd-Debug', value: 'true' });
});

test('a preset that adds codes to flat keeps the patterns and registry of earlier releases', () => {
  const { body, patterns, registryRequires, builtInRegistry } = presets.guardia;
  expect(presetIn({ extends: 'flat', body })).toMatchObject({ patterns, registryRequires, builtInRegistry });
});

test("a registry takes the place of the contract's own", async () => {
  expect(rulesOf(await lintBoth(returning(), { registry: { extends: 'guardia' } }))).toEqual(['error-reason-pending']);
});

test("a team's table and headers need no fork", async () => {
  const preset = { statuses: { ...presets.guardia.statuses, 409: 'all' }, requiredHeaders: { 409: ['X-Holder'] } };
  expect(await lintBoth(conflicting(), { preset })).toMatchObject([
    { rule: 'headers-required', message: expect.stringContaining('X-Holder') },
  ]);
});

test("a team's body needs none either", async () => {
  const preset = {
    extends: 'flat',
    name: 'problem',
    body: { fields: { title: 'string', status: 'number' }, message: 'title' },
  };
  const problem = (status) =>
    jsonResponse({ schema: { required: ['title', 'status'], properties: { title: string, status } } });
  expect(await lintBoth(returning({ 500: problem({ type: 'integer' }) }), { preset })).toEqual([]);
  expect(rulesOf(await lintBoth(returning({ 500: problem(string) }), { preset }))).toEqual(['error-fields']);
});

test.each([
  [{ preset: 'acme' }, 'Unknown preset "acme"'],
  [{ presets: 'flat' }, 'Unknown option "presets"'],
  [{ preset: { status: {} } }, 'The key "status" of preset'],
  [{ preset: { statuses: { 200: ['get'] } } }, 'preset.statuses.200[0] must be a method in upper case'],
  [{ preset: { off: ['nope'] } }, 'must be a rule id'],
  [{ registry: 'known-errors.yaml' }, 'not a file name'],
  [{ registry: { codes: { E1: {} } } }, 'registry.codes.E1'],
])('%j is rejected', (options, message) => {
  expect(() => createRuleset(options)).toThrow(message);
});
