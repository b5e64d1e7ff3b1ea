import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { expectUserError, run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';
import { CONTRACT_FILES, PROJECT, REPLACED, renamed } from '../../../support/renames.js';

async function rename(files, args) {
  const where = folder(files);
  const { status, stdout, stderr } = await run(where, `registry rename ${args}`);
  expect(status, stderr).toBe(0);
  return { where, stdout, codes: parse(where.read('errors.yaml')).codes };
}

function withPreset(preset, codes, ...bodies) {
  const responses = Object.fromEntries(
    bodies.map((media, index) => [404 + index, { description: 'x', content: { 'application/json': media } }]),
  );
  return {
    'guardia-oas-lint.yaml': 'contracts: [api.json]\nregistry: errors.yaml\npreset: preset.yaml\n',
    'preset.yaml': { name: 'own', ...preset },
    'errors.yaml': `codes: ${JSON.stringify(codes)}\n`,
    'api.json': { openapi: '3.1.0', info: { title: 'x', version: '1' }, paths: { '/a': { get: { responses } } } },
  };
}

const edit = (file, from, to) => ({ ...PROJECT, [file]: PROJECT[file].replace(from, to) });
const NESTED = {
  extends: 'http',
  body: { error: 'error', fields: { code: 'integer' }, code: 'code', reason: 'details[].issue' },
};
const nested = (code) => ({ example: { error: { code, details: [{ issue: 'BAD' }] } } });
const TWO_CODES = withPreset(
  NESTED,
  { 7: { reasons: { BAD: {} } }, 8: { reasons: { BAD: {} } } },
  nested(7),
  nested(8),
);

describe('registry rename', () => {
  test('renames every use of a reason as an error, and nothing else', async () => {
    const { where, stdout, codes } = await rename(PROJECT, 'NO_INVOICE GONE');
    for (const file of CONTRACT_FILES) expect(where.read(file)).toBe(renamed(file, 'GONE'));
    expect(codes.ERR404_NOT_FOUND.reasons).toMatchObject({
      NO_INVOICE: { replacedBy: 'GONE' },
      GONE: { message: 'No such invoice.' },
    });
    expect(where.read('errors.yaml')).toMatch(/# kept.*# since 2020/s);
    expect(stdout).toContain('left at api.yaml:7 and api.yaml:21');
    expect((await run(where, 'registry rename NO_INVOICE GONE')).stdout).toContain('already replaced');
  });

  test('prints a diff and writes nothing with --dry-run', async () => {
    const { where, stdout } = await rename(PROJECT, 'NO_INVOICE GONE --dry-run');
    expect(stdout).toContain('+      enum: [GONE, NO_LEDGER]');
    for (const file of Object.keys(PROJECT)) expect(where.read(file)).toBe(PROJECT[file]);
  });

  test('merges into a registered reason without repeating it in an enum', async () => {
    const { where, codes } = await rename(PROJECT, 'NO_INVOICE NO_LEDGER');
    expect(codes.ERR404_NOT_FOUND.reasons.NO_LEDGER).toEqual({ message: 'No such ledger.' });
    const { reason } = parse(where.read('schemas.yaml')).Missing.properties;
    expect(reason).toMatchObject({ enum: ['NO_LEDGER'], 'x-enum-descriptions': ['Ledger'] });
    expect(reason['x-enumDescriptions']).toEqual({ NO_LEDGER: 'Ledger' });
    expect(reason.description).not.toContain('NO_LEDGER');
  });

  test('takes the reasons along with a built-in code', async () => {
    const { where, codes } = await rename(PROJECT, 'ERR404_NOT_FOUND ERR404_MISSING');
    expect(codes.ERR404_NOT_FOUND.replacedBy).toBe('ERR404_MISSING');
    expect(codes.ERR404_MISSING.reasons).toHaveProperty('NO_INVOICE');
    for (const file of CONTRACT_FILES)
      expect(where.read(file)).toBe(PROJECT[file].replaceAll('ERR404_NOT_FOUND', 'ERR404_MISSING'));
    expect((await run(where, 'lint')).stdout).not.toMatch(/-known|-deprecated/);
  });

  test('keeps an integer code a number', async () => {
    const { where, codes } = await rename(TWO_CODES, '7 70');
    expect(where.read('api.json')).toContain('"code": 70,');
    expect(codes).toMatchObject({ 7: { replacedBy: 70 }, 70: { reasons: { BAD: {} } } });
  });

  test('renames a URL', async () => {
    const [old, name] = ['https://example.com/a', 'https://example.com/b#c'];
    const files = withPreset(
      { extends: 'problem' },
      { [old]: { status: 404 } },
      { schema: { properties: { type: { const: old } } } },
    );
    const { where, codes } = await rename(files, `${old} ${name}`);
    expect(where.read('api.json')).toContain(`"const": "${name}"`);
    expect(codes[name]).toEqual({ status: 404 });
  });

  test.each([
    ['', 2],
    ['--code 8', 1],
  ])('renames a reason that two codes have (%s)', async (flags, uses) => {
    const { where, codes } = await rename(TWO_CODES, `BAD WRONG ${flags}`);
    expect(where.read('api.json').match(/WRONG/g)).toHaveLength(uses);
    expect(Object.values(codes).filter(({ reasons }) => reasons.WRONG)).toHaveLength(uses);
  });

  test('edits the registry that a contract links', async () => {
    const files = {
      ...edit('api.yaml', 'paths:', 'x-known-errors: { $ref: errors.yaml }\npaths:'),
      'guardia-oas-lint.yaml': 'contracts: [api.yaml]',
    };
    expect((await rename(files, 'NO_INVOICE GONE')).codes.ERR404_NOT_FOUND.reasons).toHaveProperty('GONE');
  });

  test('renames an anchor together with its aliases', async () => {
    const files = edit(
      'schemas.yaml',
      'enum: [NO_INVOICE, NO_LEDGER]',
      'enum: [&r NO_INVOICE, NO_LEDGER]\n      example: *r',
    );
    expect((await rename(files, 'NO_INVOICE GONE')).where.read('schemas.yaml')).toContain(
      '[&r GONE, NO_LEDGER]\n      example: *r',
    );
  });

  const PULLED = {
    ...PROJECT,
    'guardia-oas-lint.yaml': 'contracts: [api.yaml]\nregistry: [{ file: errors.yaml, from: ../errors.yaml }]',
  };

  test('updates the contracts to a replacement that a pulled registry declares', async () => {
    const { where } = await rename({ ...PULLED, 'errors.yaml': REPLACED }, 'NO_INVOICE GONE');
    expect(where.read('errors.yaml')).toBe(REPLACED);
    expect(where.read('api.yaml')).toBe(renamed('api.yaml', 'GONE'));
  });

  test.each([
    ['an unknown name', PROJECT, 'NO_INVOCE GONE', /Did you mean.*NO_INVOICE/],
    ['a malformed name', PROJECT, 'NO_INVOICE gone', /"gone" is not/],
    ['another status', PROJECT, 'ERR404_NOT_FOUND ERR409_GONE', /does not change an error's status/],
    ['a pulled registry', PULLED, 'NO_INVOICE GONE', /registry pull/],
    [
      'an installed registry',
      { ...PROJECT, 'node_modules/x/e.yaml': PROJECT['errors.yaml'] },
      'NO_INVOICE GONE --registry node_modules/x/e.yaml',
      /installed package/,
    ],
    [
      'a Markdown registry',
      { ...PROJECT, 'e.md': '## ERR404_NOT_FOUND\n\n### `NO_INVOICE`\n\n- **Message:** Gone.\n- **Retry:** never\n' },
      'NO_INVOICE GONE --registry e.md',
      /Markdown page/,
    ],
    [
      'a schema that a request shares',
      edit('api.yaml', '{ enum: [NO_INVOICE] }', "{ $ref: 'schemas.yaml#/Missing' }"),
      'NO_INVOICE GONE',
      /schemas.yaml:\d+.*other than an error/,
    ],
    [
      'an alias in a request',
      { ...PROJECT, 'api.yaml': `${PROJECT['api.yaml'].replace('reason: "NO', 'reason: &r "NO')}tags: [name: *r]\n` },
      'NO_INVOICE GONE',
      /other than an error/,
    ],
    [
      'a pattern that rejects the name',
      edit('schemas.yaml', 'reason:\n', "reason:\n      pattern: '^NO_'\n"),
      'NO_INVOICE GONE',
      /pattern/,
    ],
    ['a broken reference', edit('api.yaml', '#/Error', '#/Nothing'), 'NO_INVOICE GONE', /may hide a use/],
    [
      'an enum of two codes',
      withPreset(
        NESTED,
        { 7: { reasons: { BAD: {} } }, 8: { reasons: { BAD: {} } } },
        {
          schema: {
            properties: {
              error: {
                properties: {
                  code: { enum: [7, 8] },
                  details: { items: { properties: { issue: { enum: ['BAD'] } } } },
                },
              },
            },
          },
        },
      ),
      'BAD WRONG --code 7',
      /another code/,
    ],
    [
      'a merge of two oneOf branches',
      withPreset(
        { extends: 'problem' },
        { a: {}, b: {} },
        { schema: { oneOf: ['a', 'b'].map((type) => ({ properties: { type: { const: type } } })) } },
      ),
      'a b',
      /match both/,
    ],
  ])('refuses %s, and writes nothing', async (_name, files, args, message) => {
    const where = folder(files);
    const read = () => Object.keys(files).map((file) => where.read(file));
    const before = read();
    await expectUserError(where, `registry rename ${args}`, message);
    expect(read()).toEqual(before);
  });
});

test.each([
  ['an alias', 'codes:\n  first: {}\n  old: &a\n    status: 404\n  other: *a\n', /errors.yaml:3\b.*YAML anchor/],
  ['a merge key', 'codes:\n  old: &a { status: 404 }\n  other: { <<: *a }\n', /errors.yaml:2\b.*YAML anchor/],
  ['the entry as an alias', 'codes:\n  first: &a { status: 404 }\n  old: *a\n', /errors.yaml:\d.*YAML/],
])('names the line of an anchor that is in the way: %s', async (_name, text, expected) => {
  const where = folder({ 'errors.yaml': text });
  await expectUserError(where, 'registry rename old fresh --preset problem --registry errors.yaml', expected);
  expect(where.read('errors.yaml')).toBe(text);
});

describe('in a monorepo', () => {
  const service = withPreset(NESTED, { 7: { reasons: { BAD: {} } } }, nested(7));
  const files = {
    ...service,
    'guardia-oas-lint.yaml': 'contracts: [.]\nregistry: errors.yaml\npreset: preset.yaml\n',
    ...Object.fromEntries(Object.entries(service).map(([name, content]) => [`pay/${name}`, content])),
  };

  test('leaves a contract with nearer settings alone, and says so', async () => {
    const where = folder(files);
    const { status, stderr } = await run(where, 'registry rename BAD WORSE');
    expect(status).toBe(0);
    expect(stderr).toContain('pay/api.json cannot be edited in this run, because pay/guardia-oas-lint.yaml applies');
    expect(where.read('api.json')).toContain('WORSE');
    expect(where.read('pay/api.json')).not.toContain('WORSE');
  });

  test('stops if only such a contract is named', async () => {
    await expectUserError(folder(files), 'registry rename BAD WORSE pay/api.json', /cannot be edited in this run/);
  });
});
