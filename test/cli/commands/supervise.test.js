import fs from 'node:fs';
import { expect, test } from 'vitest';
import { commitAll, expectUserError, git, ON_A_TERMINAL, run, runJson } from '../../support/command.js';
import { TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const heap = (megabytes) => ({ env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` } });
const tooLarge = (name) => new RegExp(`^guardia-oas-lint: ${name}.* does not fit .*--max-old-space-size=\\d+\n$`);
const HEAD = 'openapi: 3.0.3\ninfo: { title: Books, version: "1" }\n';
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const operations = (count) => `${HEAD}paths:\n${lines(count, (index) => `  /a${index}: { get: {}, put: {} }`)}`;
const dense = (count) => `[${'{},'.repeat(count)}{}]`;
const denseJson = (count) => `{"openapi":"3.0.3","paths":{},"x-data":${dense(count)}}`;
/** Large enough to be linted in a child under a small heap, in which it fits. */
const padded = (text) => `${text}\nx-notes: |\n${lines(40_000, (index) => `  key${index}: [a, b, { c: d }]`)}`;
const FIXABLE = `${HEAD}paths:\n  /a:\n    get:\n      responses:\n        '200': { description: Fine }\n`;

test.each(
  [
    ['many findings', 'api.yaml', operations(30_000)],
    ['many values', 'api.json', denseJson(2_000_000)],
    ['one long text', 'api.yaml', `${HEAD}x-text: →${'a'.repeat(50e6)}`],
  ].map(([shape, name, text]) => ({ shape, name, text })),
)('$shape: one line, whose advice is enough', async ({ name, text }) => {
  const where = folder({ [name]: text });
  const { status, stdout, stderr } = await run(where, name, heap(32));
  expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(tooLarge(name)) });
  expect((await run(where, name, heap(/=(\d+)/.exec(stderr)[1]))).status).toBeLessThan(2);
});

test('the root is named when its referenced files do not fit together', async () => {
  const parts = Array.from({ length: 20 }, (_, index) => [`${index}.json`, `{"x-data":${dense(100_000)}}`]);
  const root = `${HEAD}paths:\n${lines(20, (index) => `  /a${index}: { $ref: ${index}.json }`)}`;
  const where = folder({ ...Object.fromEntries(parts), 'api.yaml': root });
  await expectUserError(where, 'api.yaml', tooLarge('api.yaml, with \\d+ other files?'), heap(32));
});

test.each([
  ['one thread', 3e6],
  ['worker threads', 26e6],
])('of several contracts on %s, the one that does not fit is named', async (_, length) => {
  const where = folder({ 'a.json': denseJson(1).padEnd(length), 'b.yaml': operations(60_000) });
  await expectUserError(where, '.', tooLarge('b.yaml'), heap(64));
});

test('standard input reaches the child', async () => {
  const where = folder();
  const input = padded(FIXABLE);
  expect((await runJson(where, '-', { input, ...heap(32) })).stdout).toBe(
    (await runJson(where, '-', { input })).stdout,
  );
  await expectUserError(where, '-', tooLarge('<STDIN>'), { input: denseJson(2_000_000), ...heap(32) });
});

test('a run that fits prints and writes the same, once', async () => {
  const outcome = async (options) => {
    const where = folder({ 'api.yaml': padded(FIXABLE), 'other.yaml': TINY });
    return { ...(await run(where, '. --fix -v', options)), text: where.read('api.yaml') };
  };
  const supervised = await outcome(heap(64));
  expect(supervised).toEqual(await outcome());
  expect(supervised.stderr).toMatch(/linted api\.yaml/);
});

test('--fix leaves a file that does not fit as it is', async () => {
  const text = operations(30_000);
  const where = folder({ 'api.yaml': text });
  await expectUserError(where, 'api.yaml --fix', tooLarge('api.yaml'), heap(32));
  expect(where.read('api.yaml') === text).toBe(true);
});

test('review does not pass over a base that does not fit', async () => {
  const where = folder({ 'api.json': denseJson(2_000_000) });
  git(where, 'init');
  commitAll(where);
  where.write({ 'api.json': denseJson(1) });
  await expectUserError(where, 'review --base main api.json', tooLarge('api.json'), heap(32));
  expect((await run(where, 'review --base main api.json', heap(512))).status).toBe(0);
});

test('the progress line of a child reaches the terminal', async () => {
  const clock = ['--import', 'data:text/javascript,let now = 0; Date.now = () => (now += 1000)'];
  const { stderr } = await run(folder({ 'a.yaml': padded(FIXABLE), 'b.yaml': TINY }), '.', {
    nodeOptions: [...ON_A_TERMINAL.nodeOptions, ...clock],
    env: { ...ON_A_TERMINAL.env, ...heap(64).env },
  });
  expect(stderr).toBe('\x1b[KLinting 1 of 2 files\r\r\x1b[K');
});

test('a contract whose keys alone cannot fit is rejected before it is parsed', async () => {
  const paths = lines(250_000, (index) => `  /a${index}:\n    get:\n      responses: {}`);
  // A parser would stop at the first line.
  const where = folder({ 'api.yaml': `]\n${HEAD}paths:\n${paths}` });
  await expectUserError(where, 'api.yaml', tooLarge('api.yaml'), heap(32));
});

test.each(['init', 'init api.json', 'init . --ci github --baseline baseline.json'])(
  '%s is rejected, and writes nothing',
  async (args) => {
    const where = folder({ 'api.json': denseJson(2_000_000) });
    await expectUserError(where, args, tooLarge('api.json'), heap(32));
    expect(fs.readdirSync(where.root)).toEqual(['api.json']);
  },
);

test('init leaves nothing if the heap fills only in the lint that it ends with', async () => {
  const greedy = 'const held = []; for (;;) held.push([held.length]); export default { rules: {} };';
  const where = folder({ 'api.yaml': padded(FIXABLE), '.spectral.mjs': greedy });
  await expectUserError(where, 'init --baseline baseline.json', tooLarge('api.yaml'), heap(64));
  expect(fs.readdirSync(where.root).sort()).toEqual(['.spectral.mjs', 'api.yaml']);
});

test('init prints the same in a child', async () => {
  const outcome = (options) => run(folder({ 'api.yaml': padded(FIXABLE) }), 'init --baseline baseline.json', options);
  expect(await outcome(heap(64))).toEqual({ ...(await outcome()), status: 0 });
});
