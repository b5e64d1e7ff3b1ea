import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { expectUserError, run, runJson } from '../../support/command.js';
import { returning, success } from '../../support/contracts.js';
import { folder, ROOT } from '../../support/folder.js';

const WARNS = { 'api.yaml': returning({ 206: success() }) };

test('--version is that of the package', async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  expect(await run(folder(), '--version')).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test('--help has the commands, the options of lint, examples and exit codes', async () => {
  const { status, stdout } = await run(folder(), '--help');
  expect(status).toBe(0);
  expect(stdout).toMatch(/review.*explain.*registry.*init.*--fail-severity.*Examples:.*Exit codes:/s);
});

test.each([
  ['', 0, 1],
  ['-F warn', 1, 1],
  ['--fail-severity=hint', 1, 1],
  ['-D', 0, 0],
  ['-D -F=warn', 1, 1],
  ['--fail-on-unmatched-globs -e utf8', 0, 1],
])('a warning with "%s" exits %i and shows %i', async (args, status, count) => {
  const result = await runJson(folder(WARNS), `lint api.yaml ${args}`);
  expect([result.status, result.findings.length]).toEqual([status, count]);
});

test('--quiet prints findings only, and --verbose names each contract', async () => {
  const where = folder({ 'api.yaml': returning() });
  expect(await run(where, 'api.yaml -q')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect((await run(where, 'api.yaml -v')).stderr).toContain('linted api.yaml: 1 operation');
});

test("--show-documentation-url leads to the rule's page", async () => {
  const { findings } = await runJson(folder(WARNS), 'api.yaml --show-documentation-url');
  expect(fs.readFileSync(new URL(findings[0].documentationUrl), 'utf8')).toMatch(/^# guardia-status-standard/);
});

test.each([
  ['--formt json', /unknown option '--formt'.*--format/],
  ['-F fatal', /fatal.*error, warn/],
  ['--preset acme', /acme.*guardia, flat/],
  ['--resolver r.js', /--resolver of spectral lint is not supported/],
  ['-e base64', /base64 is not supported/],
  ['--update-baseline', /needs --baseline/],
  ['--fix --fix-dry-run', /cannot be used with/],
  ['-o.json', /needs a file/],
])('%s is rejected', async (args, pattern) => {
  await expectUserError(folder(WARNS), `api.yaml ${args}`, pattern);
});

test.each(['generate', 'check errors.yaml', 'attach gone --to /a', 'pull --check'])(
  '"%s" is pointed to the subcommand of registry',
  (words) => expectUserError(folder(), words, new RegExp(`Did you mean "registry ${words.split(' ')[0]}"\\?`)),
);

test('a folder with the name of a subcommand is linted', async () => {
  const where = folder({ 'generate/api.yaml': WARNS['api.yaml'] });
  expect((await run(where, 'generate')).stdout).toContain('generate/api.yaml');
});
