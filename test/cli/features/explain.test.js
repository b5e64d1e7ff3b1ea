import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ruleIds } from '../../../ruleset/rules.ts';
import { expectUserError, run } from '../../support/command.js';
import { folder, ROOT } from '../../support/folder.js';

const explain = async (args) => (await run(folder().withFixtures(), `explain ${args}`)).stdout;

test('with nothing, lists the rules', async () => {
  expect((await explain('')).match(/^guardia-[\w-]+/gm)).toEqual(ruleIds);
});

test.each(['status-method', 'guardia-status-method'])('%s prints the page', async (topic) => {
  const page = fs.readFileSync(path.join(ROOT, 'docs/rules/status-method.md'), 'utf8');
  expect(await explain(topic)).toBe(page.replace(/\[([^\]]+)\]\([^)]+\)/g, '$1'));
});

test.each([
  ['invalid-ref', /^# invalid-ref/],
  ['409', /^409 Conflict\n {2}Methods: POST, PUT and PATCH\n {2}Use it when: .*\n {2}Not when: .*\n {2}Codes: ERR409_/],
  ['409 --preset flat', /Methods: all.*conflictType/s],
  ['400', /Not when: .*422/],
  ['401', /Not when: .*403/],
  ['408', /Not when: .*504/],
  ['418', /outside the guardia preset's table/],
  ['ERR404_NOT_FOUND', /Retry: after-fix.*LEDGER_NOT_FOUND/s],
  [
    'invoice_already_paid --registry clean/known-errors.yaml',
    /Code: ERR409_.*Retry: never.*Treatment: Issue a credit note/s,
  ],
])('explains %s', async (args, pattern) => {
  expect(await explain(args)).toMatch(pattern);
});

test.each([
  ['status-metod', /Did you mean guardia-status-method/],
  ['../../README', /is not a rule/],
])('rejects %s', async (topic, pattern) => {
  await expectUserError(folder(), `explain ${topic}`, pattern);
});

test("knows the entries of the folder's known-errors.yaml", async () => {
  const { stdout } = await run({ root: folder().withFixtures().path('clean') }, 'explain INVOICE_NOT_FOUND');
  expect(stdout).toContain('Code: ERR404_NOT_FOUND');
});
