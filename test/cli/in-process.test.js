// Most tests rely on `run` behaving like the real binary, although it stays in the test's process.

import { expect, test } from 'vitest';
import { run, runBinary, runJson } from '../support/command.js';
import { conflicting, failure, returning } from '../support/contracts.js';
import { folder } from '../support/folder.js';

const CLEAN = returning({ 404: failure(404) });

test.each([
  ['findings', 'api.json', {}],
  ['standard input', '- -f json', { input: JSON.stringify(conflicting()) }],
  ['a variable', 'api.json -f github-actions', { env: { GITHUB_WORKSPACE: '..' } }],
  ['a part that is loaded on demand', 'traffic api.json --contract api.json', {}],
  ['help', '--help', {}],
  ['a bad flag', '--no-such-flag', {}],
])('run and runBinary agree on %s', async (_name, args, options) => {
  const where = folder({ 'api.json': conflicting() });
  expect(await run(where, args, options)).toEqual(await runBinary(where, args, options));
});

test("a run leaves the test's folder, environment and listeners as they were", async () => {
  const state = () => ({
    cwd: process.cwd(),
    env: { ...process.env },
    exitCode: process.exitCode,
    listeners: ['exit', 'SIGINT', 'SIGTERM'].map((event) => process.listenerCount(event)),
  });
  const before = state();
  const where = folder({ 'api.json': conflicting() });
  const env = { PATH: '', GITHUB_ACTIONS: 'true' };
  expect((await run(where, 'api.json --baseline baseline.json --update-baseline', { env })).status).toBe(0);
  expect(state()).toEqual(before);
});

test('a run sees a module that changed since the run before', async () => {
  const where = folder({
    'api.json': CLEAN,
    'node_modules/field/index.js': 'module.exports = "summary";',
    'team.cjs': `const { truthy } = require("@stoplight/spectral-functions");
      const field = require("field");
      module.exports = { rules: { own: { given: "$.info", message: field, then: { field, function: truthy } } } };`,
  });
  const messages = async () => (await runJson(where, 'api.json -r team.cjs')).findings.map(({ message }) => message);
  expect(await messages()).toEqual(['summary']);
  where.write({ 'node_modules/field/index.js': 'module.exports = "license";' });
  expect(await messages()).toEqual(['license']);
});

test('concurrent runs each have their own folder and environment', async () => {
  const [faulty, clean] = [conflicting(), CLEAN].map((contract) => folder({ 'api.json': contract }));
  const calls = [[faulty, { env: { GITHUB_WORKSPACE: '..' } }], [faulty], [clean]];
  const call = ([where, options]) => run(where, 'api.json -f github-actions', options);
  const alone = [];
  for (const one of calls) alone.push(await call(one));
  expect(new Set(alone.map(({ stdout }) => stdout)).size).toBe(calls.length);
  expect(await Promise.all(calls.map(call))).toEqual(alone);
});
