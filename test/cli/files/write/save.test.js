import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { FileChanged, retryIfChanged, save } from '../../../../cli/files/write/save.ts';
import { folder } from '../../../support/folder.js';

test('updates take turns, through any link to the file', async () => {
  const where = folder({ count: '0' });
  fs.symlinkSync('count', where.path('link'));
  const increment = async (file) => {
    const before = fs.readFileSync(file);
    await sleep(5);
    await save([{ file, content: String(Number(before) + 1), before }]);
  };
  await Promise.all(
    ['count', 'link', 'count', 'link'].map((name) => retryIfChanged(() => increment(where.path(name)))),
  );
  expect(where.read('count')).toBe('4');
  expect(fs.readdirSync(where.root).sort()).toEqual(['count', 'link']);
});

test('a chain of dangling links is kept, and its target is created', async () => {
  const where = folder();
  fs.symlinkSync('second', where.path('first'));
  fs.symlinkSync('new/file', where.path('second'));
  await save([{ file: where.path('first'), content: 'text', before: null }]);
  expect(where.read('new/file')).toBe('text');
  expect(fs.readlinkSync(where.path('first'))).toBe('second');
});

test('a loop of links is an error that names the file', async () => {
  const where = folder();
  fs.symlinkSync('loop', where.path('loop'));
  await expect(save([{ file: where.path('loop'), content: '' }])).rejects.toThrow(
    /loop: cannot write it: .* form a loop/,
  );
});

test.each([
  ['of an earlier release', (lock) => fs.mkdirSync(lock)],
  ['of another machine', (lock) => fs.writeFileSync(lock, '{"pid":1,"machine":"other"}\n')],
  ['that is damaged', (lock) => fs.writeFileSync(lock, '{"pi')],
])('a lock %s is respected until it is old', async (_, create) => {
  const where = folder({ file: 'old' });
  create(where.path('.file.lock'));
  const saved = save([{ file: where.path('file'), content: 'new' }]);
  await sleep(50);
  expect(where.read('file')).toBe('old');
  fs.utimesSync(where.path('.file.lock'), 0, 0);
  await saved;
  expect([where.read('file'), fs.readdirSync(where.root)]).toEqual(['new', ['file']]);
});

test.each([Buffer.from('older'), null])('nothing is written if one file is not as it was read (%s)', async (before) => {
  const where = folder({ a: 'old', b: 'old' });
  const changes = [
    { file: where.path('a'), content: 'new' },
    { file: where.path('b'), content: 'new', before },
  ];
  await expect(save(changes)).rejects.toThrow(FileChanged);
  expect([where.read('a'), where.read('b'), fs.readdirSync(where.root)]).toEqual(['old', 'old', ['a', 'b']]);
});

test('a file keeps its mode, and text keeps its line endings', async () => {
  const where = folder({ file: 'a\r\n' });
  const file = where.path('file');
  fs.chmodSync(file, 0o750);
  await save([{ file, content: 'a\nb\n', before: fs.readFileSync(file) }]);
  expect([where.read('file'), fs.statSync(file).mode & 0o777]).toEqual(['a\r\nb\r\n', 0o750]);
});
