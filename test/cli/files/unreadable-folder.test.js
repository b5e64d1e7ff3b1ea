import fs from 'node:fs';
import 'picomatch';
import 'tinyglobby';
import { describe, expect, test } from 'vitest';
import { discover } from '../../../cli/files/discover.ts';
import { TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const NOBODY = 65534;

/** Searches a project whose `apis/locked` cannot be read. Root reads any folder, so it searches as another user. */
async function search(...patterns) {
  const where = folder({ 'apis/open/a.yaml': TINY, 'apis/locked/b.yaml': TINY });
  const inProject = patterns.map((pattern) => pattern.replace(/^!?/, (mark) => `${mark}${where.root}/`));
  // This loads every module that a search needs, while they can still be read.
  await discover([`${where.root}/apis/**/*.yaml`]);
  const isRoot = process.geteuid() === 0;
  fs.chmodSync(where.root, 0o755);
  fs.chmodSync(where.path('apis/locked'), 0);
  if (isRoot) process.seteuid(NOBODY);
  try {
    return (await discover(inProject)).targets.map(({ file }) => file.slice(where.root.length + 1));
  } finally {
    if (isRoot) process.seteuid(0);
    fs.chmodSync(where.path('apis/locked'), 0o755);
  }
}

describe.skipIf(process.platform === 'win32')('a folder that cannot be read', () => {
  test.each([['apis/**/*.yaml'], ['apis/*/*.yaml'], ['apis/locked/*.yaml'], ['apis/**/*.yaml', '!**/*.draft.yaml']])(
    'is an error for %s %s',
    (...patterns) => expect(search(...patterns)).rejects.toThrow(/locked: cannot read this folder/),
  );

  test.each([['apis/op*/*.yaml'], ['apis/**/*.yaml', '!apis/locked'], ['apis/**/*.yaml', '!**/locked/**']])(
    'does not matter to %s %s',
    async (...patterns) => expect(await search(...patterns)).toEqual(['apis/open/a.yaml']),
  );
});
