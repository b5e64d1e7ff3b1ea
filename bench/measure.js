import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { DIST, WORK } from './install.js';

const OUTPUT = path.join(WORK, 'output.json');
const USAGE = path.join(WORK, 'usage.txt');
// Extra certificates would slow the start of every process alike, and none of them uses the network.
const ENV = {
  ...process.env,
  BENCH_USAGE: USAGE,
  NODE_EXTRA_CA_CERTS: undefined,
  REDOCLY_TELEMETRY: 'off',
  REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true',
};

export const ours = (...args) => [path.join(DIST, 'cli/bin.cjs'), ...args, '-f', 'json'];

/**
 * Runs a command as a whole process, with its stdout in a file. The command is the arguments for Node, or
 * `{ program, args }` for a native program, which is measured with GNU time.
 */
export function once(command) {
  const [program, ...args] = command.program
    ? ['time', '--quiet', '--output', USAGE, '--format', '%M %U %S', command.program, ...command.args]
    : [process.execPath, '--require', path.join(import.meta.dirname, 'peak.cjs'), ...command];
  const stdout = fs.openSync(OUTPUT, 'w');
  fs.writeFileSync(USAGE, '');
  const start = performance.now();
  const { status, signal, error, stderr } = spawnSync(program, args, {
    cwd: WORK,
    env: ENV,
    stdio: ['ignore', stdout, 'pipe'],
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  fs.closeSync(stdout);
  if (error) throw new Error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0 && status !== 1)
    throw new Error(`${args.join(' ')} ended with ${signal ?? status}: ${stderr.toString().slice(0, 500)}`);
  const processes = fs.readFileSync(USAGE, 'utf8').trim().split('\n');
  const sum = (column) => processes.reduce((total, line) => total + Number(line.split(' ')[column]), 0);
  return { seconds, megabytes: sum(0) / 1024, cpu: sum(1) + sum(2) };
}

/** A hash of what the last run printed. */
export const lastOutputHash = () => createHash('sha256').update(fs.readFileSync(OUTPUT)).digest('hex');

/** Yields the findings that our last run printed. The JSON output has one on each line. */
export async function* lastFindings() {
  for await (const line of (await fs.promises.open(OUTPUT)).readLines()) {
    if (line.startsWith('{')) yield JSON.parse(line.replace(/,$/, ''));
  }
}

/**
 * Returns each command's median time and memory. The commands take turns, so that a busy moment affects them alike.
 * A command that takes over 15 seconds runs at most 3 times.
 */
export function medians(commands, runs) {
  const samples = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
  for (let round = 0; round < runs; round++) {
    for (const [name, args] of Object.entries(commands)) {
      if (round < 3 || samples[name][0].seconds < 15) samples[name].push(once(args));
    }
  }
  const median = (list, key) => list.map((sample) => sample[key]).sort((a, b) => a - b)[list.length >> 1];
  return Object.fromEntries(
    Object.entries(samples).map(([name, list]) => [
      name,
      { seconds: median(list, 'seconds'), megabytes: median(list, 'megabytes'), cpu: median(list, 'cpu') },
    ]),
  );
}

export const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MiB`;
export const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function head(title, ...cells) {
  console.log(`\n${title}\n`);
  row(...cells);
  row(...cells.map(() => '---'));
}
