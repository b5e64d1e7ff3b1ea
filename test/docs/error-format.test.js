import fs from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { lexer } from 'marked';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { run, runJson } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { blockUnder } from '../support/shell.js';

const GUIDE = 'guides/error-format.md';
const blocks = lexer(fs.readFileSync(path.join(ROOT, 'docs', GUIDE), 'utf8'));
const blocksIn = (language) => blocks.filter(({ lang }) => lang === language).map(({ text }) => text);
const formats = [
  { name: 'order_not_found', typo: 'order_not_fuond', rule: 'error-code-known' },
  { name: '20404', typo: '20440', rule: 'error-code-known' },
  { name: 'order-not-found', typo: 'order-not-fuond', rule: 'error-code-known' },
  { name: 'ORDER_NOT_FOUND', typo: 'ORDER_NOT_FUOND', rule: 'error-reason-known' },
].map((format, index) => ({ ...format, body: blocksIn('json')[index], preset: blocksIn('yaml')[index] }));

function schemaOf(value) {
  if (Array.isArray(value)) return { type: 'array', items: schemaOf(value[0]) };
  if (typeof value !== 'object') return { type: typeof value === 'number' ? 'integer' : 'string' };
  const properties = Object.fromEntries(Object.entries(value).map(([key, member]) => [key, schemaOf(member)]));
  return { type: 'object', required: Object.keys(value), properties };
}

function contractWith(body, preset, status = 404) {
  const { mediaType = 'application/json' } = parse(preset).body;
  const example = JSON.parse(body);
  const schema = schemaOf(example);
  const responses = {
    204: { description: 'Deleted.' },
    [status]: { description: 'An error.', content: { [mediaType]: { schema, example } } },
    default: { description: 'Another error.', content: { [mediaType]: { schema } } },
  };
  return { openapi: '3.1.0', info: { title: 'Shop', version: '1' }, paths: { '/order': { delete: { responses } } } };
}

test('every preset of the guide is tested', () => {
  // The recipe has a preset and a registry.
  expect(blocksIn('yaml')).toHaveLength(formats.length + 2);
});

describe.each(formats)('the format with $name', ({ name, typo, rule, body, preset }) => {
  async function expectWorkingGate(files, commands) {
    const where = folder({ 'api.yaml': contractWith(body, preset), ...files });
    for (const command of commands) expect(await run(where, command)).toMatchObject({ status: 0 });
    expect(where.read('known-errors.yaml')).toContain(name);
    expect((await runJson(where, '')).rules).toEqual([]);
    where.write({ 'api.yaml': contractWith(body.replace(name, typo), preset) });
    expect(await runJson(where, '')).toMatchObject({ status: 1, rules: [rule] });
  }

  test("passes with the guide's preset, and fails on a typo", async () => {
    await expectWorkingGate({ 'team.preset.yaml': preset }, ['init --preset team.preset.yaml', 'registry add']);
  }, 30_000);

  test('passes with an inferred preset, and fails on a typo', async () => {
    await expectWorkingGate({}, blocksIn('sh')[0].replaceAll('guardia-oas-lint', '').split('\n'));
  }, 30_000);
});

describe("Google's format", () => {
  const { body, preset } = formats[3];
  const { error } = JSON.parse(body);
  const debugInfo = { '@type': 'type.googleapis.com/google.rpc.DebugInfo', stackEntries: ['main'] };
  const files = {
    'team.preset.yaml': preset,
    'errors.yaml': { codes: { NOT_FOUND: { reasons: { ORDER_NOT_FOUND: { message: error.message } } } } },
    'guardia-oas-lint.yaml': { preset: 'team.preset.yaml', registry: ['errors.yaml'] },
  };

  test.each([
    ['no details', undefined, ['error-example', 'error-listed'], ['error-fields']],
    [
      'no ErrorInfo',
      [{ '@type': 'type.googleapis.com/google.rpc.Help' }],
      ['error-example', 'error-listed'],
      ['error-fields'],
    ],
    ['a stack trace', [...error.details, debugInfo], ['error-no-leak'], ['error-no-leak']],
  ])('fails an error with %s', async (_name, details, inContract, inTraffic) => {
    const sent = { error: { ...error, details } };
    const where = folder({
      ...files,
      'api.yaml': contractWith(body, preset),
      'bad.yaml': contractWith(JSON.stringify(sent), preset),
      'run.jsonl': JSON.stringify({ method: 'DELETE', url: '/order', status: 404, body: sent }),
    });
    expect((await runJson(where, 'bad.yaml')).rules.sort()).toEqual(inContract);
    expect((await runJson(where, 'traffic run.jsonl --contract api.yaml')).rules).toEqual(inTraffic);
  });
});

describe('problem details with a short code', () => {
  const body = blocksIn('json').at(-1);
  const [preset, registry] = blocksIn('yaml').slice(-2);
  const contract = () => contractWith(body, preset, 402);
  const HINT = 'see "Problem details with a short code"';

  async function runAll(where, block) {
    for (const command of block.replaceAll('guardia-oas-lint', '').split('\n'))
      expect(await run(where, command), command).toMatchObject({ status: 0 });
  }

  test('the recipe leads from the preset to a handler that sends its body', async () => {
    const where = folder({ 'api.yaml': contract(), 'team.preset.yaml': preset, 'handler.ts': blocksIn('ts')[0] });
    const { type, title, detail, ...rest } = JSON.parse(body);
    await runAll(where, blocksIn('sh')[1]);
    expect(parse(where.read('known-errors.yaml')).codes).toEqual({
      out_of_credit: { status: 402, title, message: detail, docs: type },
    });
    where.write({ 'known-errors.yaml': registry });
    await runAll(where, blocksIn('sh')[2]);

    const outfile = path.join(where.root, 'handler.cjs');
    buildSync({ entryPoints: [path.join(where.root, 'handler.ts')], outfile, bundle: true, platform: 'node' });
    const server = http.createServer(createRequire(import.meta.url)(outfile).handler);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    try {
      const response = await fetch(`http://127.0.0.1:${server.address().port}/`);
      expect([response.status, response.headers.get('content-type')]).toEqual([402, 'application/problem+json']);
      expect(await response.json()).toEqual(JSON.parse(body));
    } finally {
      server.close();
    }

    where.write({
      'api.yaml': contractWith(JSON.stringify({ ...rest, type, title, balance: undefined }), preset, 402),
    });
    expect(await runJson(where, '')).toMatchObject({ status: 1, rules: ['error-entry'] });
  }, 30_000);

  test('the problem preset points to the recipe only if the errors have a code', async () => {
    const { code: _code, ...plain } = JSON.parse(body);
    const where = folder({ 'api.yaml': contract(), 'plain.yaml': contractWith(JSON.stringify(plain), preset, 402) });
    expect((await run(where, 'api.yaml --preset problem')).stdout).toContain(HINT);
    expect((await run(where, 'plain.yaml --preset problem')).stdout).not.toContain(HINT);
    expect((await run(where, 'init api.yaml --preset problem')).stdout).toContain(HINT);
    expect(blocks.map(({ text }) => `see "${text}"`)).toContain(HINT);
  }, 30_000);
});

test("the reference's preset and its registry with one level are valid", async () => {
  const where = folder({
    'acme.yaml': blockUnder('reference/presets.md', 'A preset of your own'),
    'errors.yaml': blockUnder('reference/registry.md', 'Under another preset'),
  });
  expect((await run(where, 'explain 201 --preset acme.yaml')).stdout).toContain('Location');
  expect((await run(where, 'registry check errors.yaml --preset problem')).status).toBe(0);
});
