import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { updateFile } from '../../../cli/files/update.ts';
import { folder } from '../../support/folder.js';

test('updates take turns, through any link to the file', async () => {
  const where = folder({ count: '0' });
  fs.symlinkSync('count', where.path('link'));
  const increment = async () => {
    const count = Number(where.read('count'));
    await sleep(5);
    return String(count + 1);
  };
  await Promise.all(['count', 'link', 'count', 'link'].map((name) => updateFile(where.path(name), increment)));
  expect(where.read('count')).toBe('4');
  expect(fs.readdirSync(where.root).sort()).toEqual(['count', 'link']);
});

test('a chain of dangling links is kept, and its target is created', async () => {
  const where = folder();
  fs.symlinkSync('second', where.path('first'));
  fs.symlinkSync('new/file', where.path('second'));
  await updateFile(where.path('first'), () => 'text');
  expect(where.read('new/file')).toBe('text');
  expect(fs.readlinkSync(where.path('first'))).toBe('second');
});

test('a loop of links is an error that names the file', async () => {
  const where = folder();
  fs.symlinkSync('loop', where.path('loop'));
  await expect(updateFile(where.path('loop'), () => '')).rejects.toThrow(/loop: cannot write it: .* form a loop/);
});

test('an old lock is taken over, and a failed update releases its lock', async () => {
  const where = folder({ file: 'old' });
  fs.mkdirSync(where.path('.file.lock'));
  fs.utimesSync(where.path('.file.lock'), 0, 0);
  await expect(updateFile(where.path('file'), () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(fs.readdirSync(where.root)).toEqual(['file']);
  expect(where.read('file')).toBe('old');
});
