// npm run bench:size [-- growth heap] [--runs 3] [--shape keys]. Prints Markdown tables, and installs nothing.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { WORK } from './install.js';
import { cost, head, medians, ours, row } from './measure.js';
import { SHAPES, writeShape } from './synthetic-contracts.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, shape: { type: 'string', default: 'ordinary' } },
});
const written = (shape, megabytes, syntax) =>
  writeShape(path.join(WORK, `${shape}-${megabytes}.${syntax}`), shape, megabytes * 1e6);

function growth() {
  const commands = { few: ours(written(values.shape, 12, 'yaml')), more: ours(written(values.shape, 120, 'yaml')) };
  const { few, more } = medians(commands, Number(values.runs));
  head('Growth with the size of YAML', 'Size', 'Time and memory', 'CPU time');
  row('12 MB', cost(few), `${few.cpu.toFixed(2)} s`);
  row('120 MB', cost(more), `${more.cpu.toFixed(2)} s`);
  const ratio = (key) => (more[key] / few[key]).toFixed(1);
  row('Ratio', `${ratio('seconds')}, ${ratio('megabytes')}`, ratio('cpu'));
}

/** Lints a file with a heap limit. Throws unless the run finishes or prints the one-line advice to raise the limit. */
function outcome(file, megabytes) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ours(file), {
    env: { ...process.env, NODE_OPTIONS: `--max-old-space-size=${megabytes}` },
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  if (status === 0 || status === 1) return { text: `linted, ${seconds} s` };
  const advice = /^[^\n]*--max-old-space-size=(\d+)\n$/.exec(stderr)?.[1];
  if (status !== 2 || !advice) throw new Error(`${file} in ${megabytes} MB ended with ${status}: ${stderr}`);
  return { text: `out of heap, ${seconds} s`, advice };
}

function heap() {
  const limits = [64, 128, 256, 512];
  head('12 MB in a small heap', 'Shape', ...limits.map((limit) => `${limit} MB`), 'As advised');
  for (const shape of Object.keys(SHAPES)) {
    for (const syntax of ['yaml', 'json']) {
      const file = written(shape, 12, syntax);
      const outcomes = limits.map((limit) => outcome(file, limit));
      const { advice } = outcomes[0];
      const advised = advice ? `${advice} MB: ${outcome(file, advice).text}` : '';
      row(`${shape}, ${syntax}`, ...outcomes.map(({ text }) => text), advised);
    }
  }
}

const parts = { growth, heap };
const unknown = positionals.find((name) => !(name in parts));
if (unknown) {
  console.error(`Unknown part "${unknown}". Use ${Object.keys(parts).join(', ')}.`);
  process.exit(2);
}
fs.mkdirSync(WORK, { recursive: true });
for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) parts[name]();
