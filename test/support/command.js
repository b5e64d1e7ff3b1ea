import { execFileSync, spawn } from 'node:child_process';
import path from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './folder.js';

export const BIN = path.join(ROOT, 'dist/cli/bin.cjs');

export function node(args, { cwd, input = '', env }) {
  return new Promise((resolve) => {
    const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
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

/** Runs the built command in a folder. `args` is a list, or one string of words. */
export async function run(where, args, { nodeOptions = [], ...options } = {}) {
  const result = await node([...nodeOptions, BIN, ...wordsOf(args)], { cwd: where.root, ...options });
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
  ];
  return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: where.root,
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
