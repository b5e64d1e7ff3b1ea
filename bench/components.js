// The part `components` of `npm run bench`: what it costs to generate components, and to lint a contract that refers to them.
import fs from 'node:fs';
import path from 'node:path';
import { dump, load } from 'js-yaml';
import { DIST, WORK } from './install.js';
import { cost, head, lastFindings, medians, once, ours, row } from './measure.js';

const FOLDER = path.join(WORK, 'components');
const BIN = path.join(DIST, 'cli/bin.cjs');
const OPERATIONS = 200;
const STATUSES = [400, 401, 403, 404, 500];
const REASONS_EACH = 10;

const inFolder = (name) => path.join(FOLDER, name);
const reasonName = (index) => `CAUSE_${index}`;
const yaml = (data) => dump(data, { lineWidth: -1, noRefs: true });

function write(name, text) {
  fs.writeFileSync(inFolder(name), text);
  return inFolder(name);
}

/** A registry for the `guardia` preset with `size` reasons, each with a field. Consecutive reasons share a code. */
function registryOf(size) {
  const codes = {};
  for (let index = 0; index < size; index++) {
    const group = Math.floor(index / REASONS_EACH);
    const code = `ERR${STATUSES[group % STATUSES.length]}_GROUP_${group}`;
    codes[code] ??= { retry: 'after-fix', reasons: {} };
    codes[code].reasons[reasonName(index)] = {
      message: `Value ${index} is over {limit}.`,
      fields: { limit: { type: 'integer', example: index } },
    };
  }
  return { codes };
}

/** Writes a registry, and returns the flag that names it. */
const registryFlag = (size) => ['--registry', write(`errors-${size}.yaml`, yaml(registryOf(size)))];

function contract() {
  const content = { 'application/json': { schema: { type: 'string' } } };
  const pathItem = (index) => ({
    get: { operationId: `getThing${index}`, responses: { 200: { description: 'The thing.', content } } },
  });
  const paths = Array.from({ length: OPERATIONS }, (_, index) => [`/things-${index}`, pathItem(index)]);
  return { openapi: '3.0.3', info: { title: 'Things', version: '1' }, paths: Object.fromEntries(paths) };
}

/** The same contract in one file: its own `components` spell out the errors that it uses, and no others. */
function speltOut(attached, generated) {
  const components = {};
  function localize(value) {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(localize);
    if (!value.$ref) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, localize(item)]));
    const [kind, name] = value.$ref.split('/').slice(-2);
    components[kind] ??= {};
    components[kind][name] ??= localize(generated.components[kind][name]);
    return { $ref: `#/components/${kind}/${name}` };
  }
  return { ...localize(attached), components };
}

/** Writes a contract whose operations each have three errors under 400 and one under each other status. */
function lintCommands(size) {
  const components = `errors-${size}.openapi.yaml`;
  const attached = write(`attached-${size}.yaml`, yaml(contract()));
  const settings = { registry: [path.basename(registryFlag(size)[1])], generate: [components] };
  const config = ['--config', write(`settings-${size}.yaml`, yaml(settings))];
  const errors = [1, 2, ...STATUSES.map((_, index) => index * REASONS_EACH)].map(reasonName);
  once([BIN, 'registry', 'generate', ...config]);
  once([BIN, 'registry', 'attach', ...errors, '--all', '--contract', attached, ...config]);
  const [written, generated] = [attached, inFolder(components)].map((file) => load(fs.readFileSync(file, 'utf8')));
  const spelt = write(`spelt-out-${size}.yaml`, yaml(speltOut(written, generated)));
  return { attached: ours(attached, ...config), spelt: ours(spelt, ...config) };
}

/** The figures would mean nothing if the errors had not been attached, or could not be resolved. */
async function expectNoFindings(command) {
  once(command);
  for await (const { message } of lastFindings()) throw new Error(`The contract has a finding: ${message}`);
}

export async function components(runs) {
  fs.rmSync(FOLDER, { recursive: true, force: true });
  fs.mkdirSync(FOLDER, { recursive: true });

  head('Generating components for 5,000 entries', 'Output', 'Time and memory', 'CPU time');
  const registry = registryFlag(5000);
  for (const output of ['errors.openapi.yaml', 'errors.openapi.json']) {
    const samples = Array.from({ length: runs }, () => {
      // An output that is up to date is not written again.
      fs.rmSync(inFolder(output), { force: true });
      return once([BIN, 'registry', 'generate', inFolder(output), ...registry]);
    });
    const median = samples.sort((a, b) => a.cpu - b.cpu)[runs >> 1];
    row(`\`${output}\``, cost(median), `${median.cpu.toFixed(2)} s`);
  }

  head(`Linting ${OPERATIONS} operations`, 'Registry entries', 'Attached', 'Spelt out', 'Time ratio', 'CPU time ratio');
  for (const size of [50, 500, 5000]) {
    const commands = lintCommands(size);
    for (const command of Object.values(commands)) await expectNoFindings(command);
    const { attached, spelt } = medians(commands, runs);
    row(size, cost(attached), cost(spelt), ...['seconds', 'cpu'].map((key) => (attached[key] / spelt[key]).toFixed(2)));
  }
}
