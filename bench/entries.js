// The part `entries` of `npm run bench`: what it costs to check errors against entries with fields.
import fs from 'node:fs';
import path from 'node:path';
import { WORK } from './install.js';
import { cost, head, lastFindings, medians, once, ours, row } from './measure.js';
import { writeShape } from './synthetic-contracts.js';
import { measure, SERVER, uuid } from './traffic.js';

const CODES = Array.from({ length: 50 }, (_, index) => `no_credit_${index}`);
const TITLE = 'Not enough credit';
const linkOf = (code) => `https://example.com/errors/${code}`;
const FIELDS = {
  balance: 'integer',
  account: 'string',
  items: { type: 'array', items: { type: 'object', required: ['sku'], properties: { sku: { type: 'string' } } } },
};
const PRESET = {
  extends: 'http',
  body: { fields: { code: 'string' }, code: 'code', message: 'title', detail: 'detail', docs: 'type' },
};

function write(name, data) {
  fs.writeFileSync(path.join(WORK, name), JSON.stringify(data));
  return name;
}

function registryWith(entryOf) {
  return {
    codes: Object.fromEntries(CODES.map((code) => [code, { status: 402, message: 'No credit.', ...entryOf(code) }])),
  };
}

function contractWith(registry) {
  const schema = { type: 'object', required: ['code'], properties: { code: { type: 'string', enum: CODES } } };
  const responses = {
    200: { description: 'The order.' },
    402: { description: 'No credit.', content: { 'application/json': { schema } } },
  };
  const info = { title: 'Orders', version: '1' };
  return { openapi: '3.0.3', info, 'x-known-errors': registry, paths: { '/orders': { get: { responses } } } };
}

/** Every error has other values, so the cache of checked bodies never helps. */
function exchangeAt(index, oneIn) {
  if (index % oneIn !== 0) return ['GET', '/orders', 200, { id: uuid(index) }];
  const code = CODES[(index / oneIn) % CODES.length];
  const fields = { balance: index, account: `account ${index % 997}`, items: [{ sku: 'book' }, { sku: 'pen' }] };
  return ['GET', '/orders', 402, { type: linkOf(code), title: TITLE, code, ...fields }];
}

const ratios = (left, right) => ['seconds', 'cpu'].map((key) => (left[key] / right[key]).toFixed(2));

/** `size` is the number of exchanges. `build` is the dist folder of a build to compare a plain lint with. */
export async function entries(runs, size, build) {
  const preset = write('entries.preset.json', PRESET);
  const audit = (recording, name, entryOf) =>
    ours(
      'traffic',
      recording,
      '--contract',
      write(name, contractWith(registryWith(entryOf))),
      '--preset',
      preset,
      '--server',
      SERVER,
    );
  const typed = (fields) => (code) => ({ title: TITLE, docs: linkOf(code), fields });
  const commands = (recording) => ({
    plain: audit(recording, 'entries-plain.json', () => ({})),
    withFields: audit(recording, 'entries-fields.json', typed(FIELDS)),
  });

  // The figures would mean nothing if the rule did not run on this input.
  const mistyped = (recording) => ({ own: audit(recording, 'entries-wrong.json', typed({ balance: 'string' })) });
  measure('entries.har', 1, (index) => exchangeAt(index, 1), mistyped, 1);
  let isChecked = false;
  for await (const { code } of lastFindings()) isChecked ||= code === 'guardia-error-entry';
  if (!isChecked) throw new Error('The recording was not checked against its entries.');

  head(`Traffic of ${size} exchanges`, 'Errors', 'Without fields', 'With fields', 'Time ratio', 'CPU time ratio');
  for (const [title, oneIn] of [
    ['One in ten', 10],
    ['Every exchange', 1],
  ]) {
    const { plain, withFields } = measure('entries.har', size, (index) => exchangeAt(index, oneIn), commands, runs);
    row(title, cost(plain), cost(withFields), ...ratios(withFields, plain));
  }
  if (build === undefined) return;

  head('A plain lint', 'Contract', 'This build', 'The other', 'Time ratio', 'CPU time ratio');
  for (const [title, file] of [
    ['The clean fixture', path.resolve(import.meta.dirname, '../fixtures/clean/api.yaml')],
    ['2 MB of operations', writeShape(path.join(WORK, 'entries-lint.json'), 'ordinary', 2e6)],
  ]) {
    const lints = { own: ours(file), other: ours(file).with(0, path.resolve(build, 'cli/bin.cjs')) };
    // The first run of a build writes its code cache.
    Object.values(lints).forEach(once);
    const { own, other } = medians(lints, runs);
    row(title, cost(own), cost(other), ...ratios(own, other));
  }
}
