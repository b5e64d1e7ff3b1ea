import fs from 'node:fs';
import path from 'node:path';
import { dump } from 'js-yaml';
import { DIRECTORY, DIST, WORK } from './install.js';
import { cost, head, once, row } from './measure.js';

const CODES = 100;
const REASONS_EACH = 49;
const codeName = (index) => `ERR400_GROUP_${index}`;
const reasonName = (code, index) => `CAUSE_${code}_${index}`;

/** A registry of 5,000 entries. `retry` is the retry condition of every tenth code. */
function registryWith(retry) {
  const entries = (length, entryAt) => Object.fromEntries(Array.from({ length }, (_, index) => entryAt(index)));
  const reasonsOf = (code) =>
    entries(REASONS_EACH, (index) => [
      reasonName(code, index),
      { message: `Value ${index} of group ${code} is invalid.` },
    ]);
  return {
    codes: entries(CODES, (code) => [
      codeName(code),
      { description: `Group ${code}.`, retry: code % 10 === 0 ? retry : 'after-fix', reasons: reasonsOf(code) },
    ]),
  };
}

/** Stripe's contract, in which each operation also has a 400 that shows one of the registry's reasons. */
function contract() {
  const stripe = JSON.parse(fs.readFileSync(path.join(DIRECTORY, 'stripe.com.json'), 'utf8'));
  const operations = Object.values(stripe.paths).flatMap((item) => Object.values(item).filter((one) => one.responses));
  for (const [index, { responses }] of operations.entries()) {
    const code = index % CODES;
    const example = { errors: [{ code: codeName(code), reason: reasonName(code, 0), message: 'A value is invalid.' }] };
    responses[400] = { description: 'Invalid.', content: { 'application/json': { example } } };
  }
  return stripe;
}

/** A spreadsheet of 5,000 errors that the registry lacks. */
function spreadsheet() {
  const rowAt = (index) =>
    `ERR409_IMPORTED_${index % CODES},IMPORTED_${index},409 Conflict,"Order %s is locked, in case ${index}.",no,checkout\n`;
  return `Code,Reason,HTTP status,Message,Retry,Team\n${Array.from({ length: 5000 }, (_, index) => rowAt(index)).join('')}`;
}

export function registry(runs) {
  const files = { 'old.yaml': registryWith('after-fix'), 'errors.yaml': registryWith('never'), 'api.yaml': contract() };
  const texts = Object.entries(files).map(([name, data]) => [name, dump(data, { lineWidth: -1, noRefs: true })]);
  texts.push(['list.csv', spreadsheet()]);
  const commands = {
    check: [],
    diff: ['--from', 'registry/old.yaml', 'registry/api.yaml', '-f', 'json'],
    rename: [reasonName(0, 0), 'RENAMED_CAUSE', 'registry/api.yaml'],
    import: ['registry/list.csv'],
  };
  fs.mkdirSync(path.join(WORK, 'registry'), { recursive: true });
  head('Registry', 'Command', 'Time and memory', 'CPU time');
  for (const [command, args] of Object.entries(commands)) {
    const samples = Array.from({ length: runs }, () => {
      // A rename or an import edits the files, so each run starts with new ones.
      for (const [name, text] of texts) fs.writeFileSync(path.join(WORK, 'registry', name), text);
      return once([path.join(DIST, 'cli/bin.cjs'), 'registry', command, ...args, '--registry', 'registry/errors.yaml']);
    });
    const median = samples.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
    row(`\`registry ${command}\``, cost(median), `${median.cpu.toFixed(2)} s`);
  }
}
