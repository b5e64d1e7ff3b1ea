import fs from 'node:fs';
import { expect, test } from 'vitest';
import { git, run } from '../../support/command.js';
import { TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

test.each(['.', '', 'tools'])('a repository cannot supply git through the PATH entry "%s"', async (entry) => {
  const where = folder({ 'api.yaml': TINY, 'ignored.yaml': TINY });
  git(where, 'init');
  const script = `#!/bin/sh\n: > '${where.path('ran')}'\n`;
  where.write({ git: script, 'tools/git': script, '.git/info/exclude': 'ignored.yaml' });
  for (const name of ['git', 'tools/git']) fs.chmodSync(where.path(name), 0o755);

  const { stdout } = await run(where, '.', { env: { PATH: `${entry}:${process.env.PATH}` } });
  // Only the real git reads .git/info/exclude.
  expect(stdout).toContain('api.yaml');
  expect(stdout).not.toContain('ignored.yaml');
  expect((await run(where, '.', { env: { PATH: entry } })).stdout).toContain('ignored.yaml');
  expect(fs.existsSync(where.path('ran'))).toBe(false);
});

test.each(['node_modules/.bin', 'node_modules/.bin/'])('git is not taken from %s, as under npx', async (entry) => {
  const where = folder({ 'api.yaml': TINY, 'ignored.yaml': TINY });
  git(where, 'init');
  const program = 'node_modules/.bin/git';
  where.write({ [program]: `#!/bin/sh\n: > '${where.path('ran')}'\n`, '.git/info/exclude': 'ignored.yaml' });
  fs.chmodSync(where.path(program), 0o755);

  const { stdout } = await run(where, '.', { env: { PATH: `${where.root}/${entry}:${process.env.PATH}` } });
  expect(stdout).toContain('api.yaml');
  expect(stdout).not.toContain('ignored.yaml');
  expect(fs.existsSync(where.path('ran'))).toBe(false);
});
