import path from 'node:path';
import { expect, test } from 'vitest';
import { run, runJson } from '../support/command.js';
import { ROOT } from '../support/folder.js';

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
