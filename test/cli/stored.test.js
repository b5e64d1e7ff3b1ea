import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BIN, commitAll, git, node, run, runJson } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { startEditor } from '../support/lsp.js';

// Files as a release wrote them. They are never regenerated: every later release must open them as they are.
const stored = (name) => ({ root: path.join(ROOT, 'test/stored', name) });
const SPECTRAL = path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js');

test('a version 1 baseline covers its findings, and each of its entries still matches', async () => {
  const { status, findings, stderr } = await runJson(stored('baseline-1'), 'api.yaml --baseline baseline.json');
  expect({ status, findings }).toEqual({ status: 0, findings: [] });
  expect(stderr).toMatch(/^guardia-oas-lint: The baseline baseline\.json covers \d+ findings\.\n.*tighten them\.\n$/);
});

test('a baseline with usages, and the failOnStale setting, cover those usages and no other', async () => {
  const where = folder();
  fs.cpSync(stored('baseline-usages').root, where.root, { recursive: true });
  expect(await runJson(where, '')).toMatchObject({ status: 0, findings: [] });
  where.write({ 'api.yaml': where.read('api.yaml').replace('/books:', '/authors:') });
  expect((await runJson(where, '')).rules).toEqual(['error-body', 'stale-baseline']);
});

test.each(['', 'traffic access.log'])('a baseline of lint and traffic covers each of them: %s', async (args) => {
  const { status, findings, stderr } = await runJson(stored('baseline-traffic'), args);
  expect({ status, findings }).toEqual({ status: 0, findings: [] });
  expect(stderr).toMatch(/The baseline baseline\.json covers [1-9] findings?\.\n(.*tighten them\.\n)?$/);
});

test('a recording in JSON Lines is checked under settings with ignoreCase and generate', async () => {
  expect((await runJson(stored('recording-1'), 'traffic run.jsonl')).rules).toEqual(['traffic-status']);
});

test("Spectral's ruleset and the language server read a baseline of lint and traffic", async () => {
  const where = folder({ '.spectral.json': { extends: [path.join(ROOT, 'dist/project.mjs')] } });
  fs.cpSync(stored('baseline-traffic').root, where.root, { recursive: true });
  const stock = await node([SPECTRAL, 'lint', 'api.yaml', '-f', 'json', '-q'], { cwd: where.root });
  expect(stock).toMatchObject({ status: 0, stdout: '[]' });
  const editor = await startEditor(where);
  expect(await editor.diagnostics('api.yaml')).toMatchObject([{ code: 'guardia-errors-documented', severity: 4 }]);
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
