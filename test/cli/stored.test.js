import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BIN, commitAll, git, run, runJson } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';

// Files as a release wrote them. They are never regenerated: every later release must open them as they are.
const stored = (name) => ({ root: path.join(ROOT, 'test/stored', name) });

test('a version 1 baseline covers its findings, and each of its entries still matches', async () => {
  const { status, findings, stderr } = await runJson(stored('baseline-1'), 'api.yaml --baseline baseline.json');
  expect({ status, findings }).toEqual({ status: 0, findings: [] });
  expect(stderr).toMatch(/^guardia-oas-lint: The baseline baseline\.json covers \d+ findings\.\n$/);
});

test.each(['', '--registry known-errors.md'])(
  'the files of init in format 1, a registry and a waiver hold %s',
  async (flag) => {
    const { status, stdout } = await run(stored('init-1'), `api.yaml ${flag}`);
    expect(status).toBe(0);
    expect(stdout).toMatch(/No findings.*registry: known-errors.*1 finding waived/s);
  },
);

test('the settings, registry, baseline and ruleset of init in format 2 hold', async () => {
  const { status, stdout } = await run(stored('init-2'), '');
  expect(status).toBe(0);
  expect(stdout).toMatch(/No .*findings.*registry: known-errors\.yaml.*ruleset: \.spectral\.yaml.*covers 1 finding/s);
});

test.each(['.github/workflows/guardia-oas-lint.yml', '.gitlab-ci.yml'])('the commands of %s still run', (file) => {
  const where = folder();
  fs.cpSync(stored('init-2').root, where.root, { recursive: true });
  git(where, 'init');
  commitAll(where);
  git(where, 'update-ref', 'refs/remotes/origin/main', 'HEAD');
  const { jobs, 'guardia-oas-lint': job } = parse(where.read(file));
  const script = (job?.script ?? jobs.lint.steps.flatMap((step) => step.run ?? [])).join('\n');
  const command = script.replaceAll('node .guardia-oas-lint/cli.cjs', '"$0" "$1"');
  const env = { ...process.env, GITHUB_BASE_REF: 'main', GITHUB_STEP_SUMMARY: 'summary.md' };
  const result = spawnSync('sh', ['-ec', command, process.execPath, BIN], { cwd: where.root, env, encoding: 'utf8' });
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('covers 1 finding') });
});
