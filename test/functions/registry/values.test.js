// Titles, names, parameters, fields and the docs template, from the files to the registry in force.
import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { presetChanges } from '../../../cli/features/review/preset-changes.ts';
import { disk } from '../../../cli/files/workspace.ts';
import { loadRegistry } from '../../../cli/project/registry.ts';
import { exampleError } from '../../../functions/registry/example-error.ts';
import { flatten, Registry } from '../../../functions/registry/registry.ts';
import { messageParts } from '../../../functions/registry/values.ts';
import { extendPreset } from '../../../ruleset/custom-preset.ts';
import { presetProblem } from '../../../ruleset/preset-problem.ts';
import { presets } from '../../../ruleset/presets/index.ts';
import { run } from '../../support/command.js';
import { folder, ROOT } from '../../support/folder.js';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const schemaIn = (file) => new Ajv({ strict: false }).compile(JSON.parse(read(file)));
const GOOGLE = {
  error: 'error',
  fields: { code: 'integer', status: 'string', message: 'string' },
  code: 'status',
  reason: 'details[].reason',
  message: 'message',
  status: 'code',
  fieldsAt: 'details[].metadata',
  constants: { 'details[].domain': 'example.com' },
};
const withBody = (body) => extendPreset(presets.problem, { body });
const google = withBody(GOOGLE);

async function load(preset, ...definitions) {
  const files = Object.fromEntries(definitions.map((one, index) => [`${index}.json`, one]));
  const where = folder(files);
  const loaded = await loadRegistry(
    Object.keys(files).map((name) => where.path(name)),
    disk,
    preset,
  );
  return { registry: new Registry(flatten(loaded.definition, preset)), ...loaded };
}
const check = (...files) =>
  run(
    folder(Object.fromEntries(files.map((one, index) => [`${index}.json`, one]))),
    `registry check -F warn --preset problem ${files.map((_, index) => `${index}.json`).join(' ')}`,
  );

test('the stored sample opens whole', async () => {
  const names = ['guardia-oas-lint.yaml', 'acme.yaml', 'known-errors.yaml'];
  const files = Object.fromEntries(names.map((name) => [name, read(`test/stored/registry-values/${name}`)]));
  const [, own, definition] = Object.values(files).map((text) => parse(text));
  expect(await run(folder(files), 'registry check -F warn')).toMatchObject({ status: 0 });
  expect([schemaIn('preset.schema.json')(own), schemaIn('known-errors.schema.json')(definition)]).toEqual([true, true]);
  const preset = withBody(own.body);
  const { registry } = await load(preset, definition);
  expect(exampleError(registry, preset, { code: 'out_of_credit' }, undefined, 'pt-BR')).toEqual({
    error: {
      type: 'https://example.com/errors/out_of_credit',
      code: 'out_of_credit',
      title: 'Crédito insuficiente',
      status: 402,
      detail: 'O saldo é 30, mas isto custa 50.',
      source: { service: 'billing' },
      parameters: { balance: 30, kind: 'prepaid' },
    },
    missing: ['currency'],
  });
});

test("a reason has its code's fields, and the parameters of a message that it inherits", async () => {
  const reasons = { A: {}, B: { message: 'Gone.', fields: { age: 'integer' } } };
  const fields = { shelf: { type: 'string', example: 'top' } };
  const { registry } = await load(google, {
    codes: { GONE: { status: 404, message: 'No {id}.', params: { id: 'string' }, fields, reasons } },
  });
  expect(['A', 'B'].map((reason) => registry.valuesOf('GONE', reason).map(({ name }) => name))).toEqual([
    ['id', 'shelf'],
    ['shelf', 'age'],
  ]);
  expect(exampleError(registry, google, { code: 'GONE', reason: 'A' })).toEqual({
    error: {
      code: 404,
      status: 'GONE',
      message: 'No {id}.',
      details: [{ reason: 'A', domain: 'example.com', metadata: { shelf: 'top' } }],
    },
    missing: ['id'],
  });
});

test('only the names of values split a message', () => {
  expect(messageParts('{a}{b} {{a}} {constructor}', [{ name: 'a' }])).toEqual([
    { name: 'a' },
    '{b} {',
    { name: 'a' },
    '} {constructor}',
  ]);
});

describe('layers', () => {
  test('a docs template stays with the entries of its file', async () => {
    const company = { docs: 'https://a.example/{code}#{reason}', codes: { 'A/1': { reasons: { X: {} } } } };
    const plain = { codes: { B: { status: 400 } } };
    const team = {
      docs: 'https://b.example/{code}',
      codes: {
        'A/1': { reasons: { Y: {} } },
        B: { owner: 'Us' },
        C: { docs: 'https://c.example', reasons: { Z: {} } },
      },
    };
    const { registry } = await load(google, company, plain, team);
    expect([['A/1'], ['A/1', 'X'], ['A/1', 'Y'], ['B'], ['C', 'Z']].map((name) => registry.docsOf(...name))).toEqual([
      'https://a.example/A%2F1',
      'https://a.example/A%2F1#X',
      'https://b.example/A%2F1',
      undefined,
      'https://c.example',
    ]);
  });

  test.each([
    ['title', 'Gone'],
    ['name', 'Gone'],
    ['params', { id: 'string' }],
    ['fields', { id: 'string' }],
  ])("another file cannot set an entry's %s", async (key, value) => {
    const { registry, ineffective } = await load(
      google,
      { codes: { A: { status: 404 } } },
      { codes: { A: { [key]: value } } },
    );
    expect(registry.entryOf('A')[key]).toBeUndefined();
    expect(ineffective).toMatchObject([{ message: expect.stringContaining(`"${key}" has no effect`) }]);
  });

  test('another file may repeat the fields in another order or form', async () => {
    const [first, second] = [
      { id: 'string', age: 'integer' },
      { age: { type: 'integer' }, id: 'string' },
    ].map((fields) => ({ codes: { A: { fields } } }));
    expect((await load(google, first, second)).registry.valuesOf('A')).toHaveLength(2);
  });

  test('a translation need not repeat the fields', async () => {
    const en = { codes: { a: { title: 'Gone', message: 'No {id}.', fields: { id: 'string', age: 'integer' } } } };
    const pt = { language: 'pt', codes: { a: { title: 'Sumiu', message: 'Sem {id}.' } } };
    expect(await check(en, pt)).toMatchObject({ status: 0 });
    expect((await load(presets.problem, en, pt)).registry.titlesOf('a')).toEqual({ en: 'Gone', pt: 'Sumiu' });
  });
});

describe('an invalid registry', () => {
  const field = (schema) => ({ codes: { A: { fields: { x: schema } } } });
  test.each([
    [field('strng'), 'Did you mean'],
    [field('array'), 'without "items"'],
    [field({ oneOf: [] }), 'no code can be generated'],
    [field({ type: 'array', items: { $ref: '#/a' } }), 'Write the schema out'],
    [field({ type: ['string', 'null'] }), 'nullable: true'],
    [field({ description: 'Any.' }), 'has no type'],
    [field({ type: 'integer', example: '1' }), 'does not allow'],
    [field({ type: 'string', required: false }), 'optional: true'],
    [field({ type: 'string', items: 'string' }), 'does not apply'],
    [{ codes: { A: { fields: { status: 'string' } } } }, "preset's body.status"],
    [{ codes: { A: { fields: { instance: 'string' } } } }, "preset's body.optionalFields"],
    [{ codes: { A: { params: { x: 'string' }, fields: { x: 'string' } } } }, 'is also a field'],
    [{ codes: { A: { fields: { x: 'string' }, reasons: { B: { fields: { x: 'integer' } } } } } }, 'field of its code'],
    [{ codes: { A: { name: 'out of credit' } } }, 'must be an ASCII letter'],
    [{ codes: { A: { name: 'NoCredit' }, B: { name: 'NO_CREDIT' } } }, 'collides with that of A'],
    [{ docs: 'https://example.com/{status}', codes: { A: {} } }, 'can have only {code}'],
  ])('%j', async (definition, message) => {
    await expect(load(presets.problem, definition)).rejects.toThrow(message);
  });

  test('has names that collide across files', async () => {
    await expect(load(google, { codes: { A: { name: 'Gone' } } }, { codes: { B: { name: 'Gone' } } })).rejects.toThrow(
      'collides',
    );
  });

  test("is not one whose nested field has the name of a preset's member", async () => {
    const { registry } = await load(google, { codes: { A: { fields: { status: 'string' } } } });
    expect(registry.valuesOf('A')).toEqual([
      { name: 'status', schema: { type: 'string' }, isOptional: false, isField: true },
    ]);
  });
});

test.each([
  [
    { a: { message: { en: 'Has {n}.', pt: 'Tem {saldo}.' }, fields: { n: 'integer' } } },
    1,
    'the pt message of a has {saldo}',
  ],
  [{ a: { title: 'No {id}', fields: { id: 'string' } } }, 1, 'a title is never filled in'],
  [{ a: { message: 'Gone.', params: { id: 'string' } } }, 1, 'uses the parameter id'],
  [{ a: { name: 'NoCredit' }, no_credit: {} }, 1, 'takes the constant of no_credit'],
  [{ a: { message: 'No {id}.' } }, 0, 'neither a parameter nor a field'],
])('registry check warns of %j', async (codes, status, text) => {
  expect(await check({ codes })).toMatchObject({ status, stdout: expect.stringContaining(text) });
});

describe('a preset', () => {
  test.each([
    [{ detail: 'message' }, 'names the same field as message'],
    [{ docs: 'message.link' }, 'collides with preset.body.message'],
    [{ fieldsAt: 'details' }, 'collides with preset.body.reason'],
    [{ fieldsAt: 'a..b' }, 'must be a path'],
    [{ constants: { status: 'OK' } }, 'collides with preset.body.code'],
    [{ constants: { a: 1, 'a.b': 2 } }, 'collides with preset.body.constants.a'],
    [{ constants: { a: [] } }, 'must be text, a number'],
    [{ optionalFields: { a: 'string' }, fieldsAt: 'a' }, 'has the type string'],
  ])('cannot have %j', (keys, message) => {
    expect(presetProblem(withBody({ ...GOOGLE, ...keys })).message).toContain(message);
  });

  test('can use the detail of a problem as its message', () => {
    for (const body of [
      { code: 'type', message: 'detail' },
      { ...presets.problem.body, message: 'detail' },
    ]) {
      expect(presetProblem(withBody(body))).toBeUndefined();
      expect(withBody(body).body.detail).toBeUndefined();
    }
  });

  test.each([
    [{}, { detail: 'detail', docs: 'link' }, false],
    [{ detail: 'detail' }, { detail: 'more' }, true],
    [{ docs: 'link' }, {}, true],
    [{}, { fieldsAt: 'parameters' }, true],
    [{}, { constants: { 'details[].domain': 'example.org' } }, true],
    [{}, { constants: undefined }, true],
    [{}, { constants: { ...GOOGLE.constants, version: 1 } }, false],
  ])('that changes from %j to %j breaks clients: %s', (from, to, breaking) => {
    const changes = presetChanges(withBody({ ...GOOGLE, ...from }), withBody({ ...GOOGLE, ...to }), {
      hasOtherUsers: true,
    });
    expect([...new Set(changes.map((change) => change.breaking))]).toEqual([breaking]);
  });
});
