import { execFileSync, spawn } from 'node:child_process';
import path from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './folder.js';
import { isBusy, runInProcess, testEnvironment } from './in-process.js';

export const BIN = path.join(ROOT, 'dist/cli/bin.cjs');

export function node(args, { cwd, input = '', env }) {
  return new Promise((resolve) => {
    const child = spawn(process.execPath, args, { cwd, env: { ...testEnvironment(), ...env } });
    const streams = { stdout: [], stderr: [] };
    for (const name of Object.keys(streams)) child[name].on('data', (chunk) => streams[name].push(chunk));
    child.stdin.on('error', () => {});
    child.stdin.end(input);
    child.on('close', (status) =>
      resolve({ status, stdout: `${Buffer.concat(streams.stdout)}`, stderr: `${Buffer.concat(streams.stderr)}` }),
    );
  });
}

const wordsOf = (args) => (Array.isArray(args) ? args : args.split(' ').filter(Boolean));

/**
 * Runs the built command in a folder, with `input` on stdin and the variables of `env`. `args` is a list, or one string
 * of words. The command runs in the test's process, unless it needs its own or another command is running there.
 */
export async function run(where, args, options = {}) {
  const words = wordsOf(args);
  if (isBusy() || needsProcess(words, options)) return runBinary(where, words, options);
  const result = await runInProcess(words, { cwd: where.root, ...options });
  return result ? withoutStackTrace(result) : runBinary(where, words, options);
}

/** Like `run`, but always starts the real binary, with `nodeOptions` as Node's own flags. */
export async function runBinary(where, args, { nodeOptions = [], ...options } = {}) {
  return withoutStackTrace(await node([...nodeOptions, BIN, ...wordsOf(args)], { cwd: where.root, ...options }));
}

/** Node reads its flags and variables only when it starts, and file descriptors belong to a process. */
function needsProcess(words, { nodeOptions = [], env = {} }) {
  return (
    nodeOptions.length > 0 ||
    Object.keys(env).some((name) => name.startsWith('NODE_')) ||
    words[0] === 'lsp' ||
    words.some((word) => /\/dev\/(?:std|fd\/)|\/proc\/self\//.test(word))
  );
}

function withoutStackTrace(result) {
  expect(result.stderr).not.toMatch(/^\s+at |unexpected failure/m);
  return result;
}

/** Also parses its JSON output, and names each finding as `file:line rule`. */
export async function runJson(where, args, options) {
  const result = await run(where, [...wordsOf(args), '-f', 'json'], options);
  expect(result.status, result.stderr).not.toBe(2);
  const output = JSON.parse(result.stdout);
  const findings = output.findings ?? output;
  const rules = findings.map(({ code }) => code.replace('guardia-', ''));
  const places = findings.map(
    ({ source, range }, index) => `${path.relative(where.root, source)}:${range.start.line + 1} ${rules[index]}`,
  );
  return { ...result, findings, changes: output.changes, rules, places };
}

/** Exit 2, one line on stderr that matches, and nothing on stdout. */
export async function expectUserError(where, args, pattern, options) {
  const { status, stdout, stderr } = await run(where, args, options);
  expect(stderr).toMatch(pattern);
  expect({ status, stdout, lines: stderr.trimEnd().split('\n').length }).toEqual({ status: 2, stdout: '', lines: 1 });
}

export function git(where, ...args) {
  const settings = [
    'user.name=test',
    'user.email=test@example.com',
    'commit.gpgsign=false',
    'init.defaultBranch=main',
    'core.autocrlf=false',
    // Otherwise every commit starts one more process.
    'maintenance.auto=false',
  ];
  return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: where.root,
    env: testEnvironment(),
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

export function commitAll(where) {
  git(where, 'add', '--all');
  git(where, 'commit', '--allow-empty', '--message', 'Change');
}

/** Options for `run` under which the command takes its output for a terminal. */
export const ON_A_TERMINAL = {
  nodeOptions: ['--import', 'data:text/javascript,process.stdout.isTTY = process.stderr.isTTY = true'],
  env: { NO_COLOR: '', TERM: 'xterm' },
};
