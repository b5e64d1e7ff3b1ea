import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { findRecordings } from '../../../../../cli/features/traffic/recordings/find.ts';
import { readRecording } from '../../../../../cli/features/traffic/recordings/read.ts';
import { folder } from '../../../../support/folder.js';
import { entry, har, LOG_LINE, readFile, zip } from '../../../../support/recordings.js';

const HAR = har(entry());
const RECORDINGS = {
  'access.log': '',
  'broken.har': 'not one',
  'deep/export.json': HAR,
  'deep/site.2.gz': zlib.gzipSync(LOG_LINE),
  'run.zip': zip({ 'har.har': HAR }),
  'starts-cut.txt': `url/8"\n${LOG_LINE}\n`,
};
const OTHERS = {
  '.gitignore': '*',
  '._broken.har': 'attributes',
  'api.json': { openapi: '3.1.0', components: { schemas: { log: { properties: { creator: {} } } } } },
  'api.yaml': `openapi: 3.1.0\nx-example: |\n  ${LOG_LINE.replaceAll('"', "'")}\n`,
  'body.json': { log: { entries: [{ id: 1 }] } },
  'body.dat': '',
  'error.log': '2026/01/01 00:00:00 [error] 1#1: connect() failed\n',
  'trace.zip': zip({ 'trace.network': '{}' }),
};

async function names(where, ...arguments_) {
  const found = await findRecordings(arguments_.map((name) => name.replace(/^!?/, `$&${where.root}/`)));
  return found.map(({ file }) => path.relative(where.root, file));
}

test('a folder and a glob give the recordings among their files', async () => {
  const where = folder({ ...RECORDINGS, ...OTHERS });
  expect(await names(where, '.')).toEqual(Object.keys(RECORDINGS));
  expect(await names(where, '**/*.json')).toEqual(['deep/export.json']);
  expect(await names(where, 'deep', '!**/*.gz')).toEqual(['deep/export.json']);
});

test('each file is listed once, in the order given', async () => {
  const where = folder({ 'a.har': HAR, 'b.har': HAR });
  fs.symlinkSync('a.har', where.path('latest.har'));
  fs.symlinkSync('.', where.path('loop'));
  expect(await names(where, 'b.har', '.')).toEqual(['b.har', 'a.har']);
});

test.each([
  ['.', 'no HAR or access log is in this folder'],
  ['*.json', 'no HAR or access log matches'],
  ['*.nothing', 'no file matches'],
  ['run.har', 'run.har: no such file'],
])('%s is rejected if it holds no recording', async (name, message) => {
  await expect(names(folder(OTHERS), name)).rejects.toThrow(message);
});

test('a log that was just rotated has no exchanges', async () => {
  expect(await readFile(folder(RECORDINGS).path('access.log'))).toEqual([]);
});

test.each(['deep/export.json', 'deep/site.2.gz', 'run.zip'])(
  'the progress through %s ends at its size',
  async (name) => {
    const [recording] = await findRecordings([folder(RECORDINGS).path(name)]);
    const counts = [];
    await readRecording(
      recording,
      () => {},
      (count) => counts.push(count),
    );
    expect(counts.reduce((sum, count) => sum + count)).toBeCloseTo(recording.size);
  },
);
