import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { expectUserError, run, runJson } from '../../../support/command.js';
import { failure, returning, TINY, to } from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';

const gone = (reason = {}, code = {}) => ({
  codes: {
    ERR410_GONE: {
      description: 'It was removed.',
      retry: 'never',
      reasons: { BOOK_GONE: { message: 'Gone.', ...reason } },
      ...code,
    },
  },
});
const meetsSchema = new Ajv({ strict: false }).compile(
  JSON.parse(fs.readFileSync(path.join(ROOT, 'known-errors.schema.json'), 'utf8')),
);

describe('registry check', () => {
  test('passes a valid registry, as the JSON Schema does', async () => {
    const where = folder().withFixtures();
    expect(await run({ root: where.path('clean') }, 'registry check')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^known-errors\.yaml is a valid registry: 16 codes/),
    });
    expect([meetsSchema(parse(where.read('clean/known-errors.yaml'))), meetsSchema(gone())]).toEqual([true, true]);
  });

  test('warns of a new code with no description', async () => {
    const where = folder({ 'r.json': gone({}, { description: undefined }) });
    expect(await run(where, 'registry check r.json')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/r\.json:3:5: warning: ERR410_GONE/),
    });
    expect((await run(where, 'registry check r.json -F warn')).status).toBe(1);
  });

  test.each([
    ['an unknown key', gone({ mesage: 'a' }), /r\.json:9:11: .*mesage/],
    ['an unknown retry condition', gone({ retry: 'soon' }), /r\.json:9:11: .*soon/],
    ['an unknown base', { extends: 'acme' }, /r\.json:2:3: .*guardia/],
    ['a list', [], /r\.json:1:1: /],
  ])('rejects %s with its line, as the JSON Schema does', async (_name, data, pattern) => {
    await expectUserError(folder({ 'r.json': data }), 'registry check r.json', pattern);
    expect(meetsSchema(data)).toBe(false);
  });

  test.each([
    ['no message', gone({ message: undefined }), /r\.json:7:9: .*message/],
    ['a malformed code', { codes: { E404: {} } }, /r\.json:3:5: .*E404/],
    ['a malformed reason', gone({}, { reasons: { gone: { message: 'a' } } }), /r\.json:7:9: .*gone/],
  ])('rejects %s with its line, which the JSON Schema leaves to the preset', async (_name, data, pattern) => {
    await expectUserError(folder({ 'r.json': data }), 'registry check r.json', pattern);
    expect(meetsSchema(data)).toBe(true);
  });
});

describe('several registries', () => {
  test('merge, and may repeat each other', async () => {
    const where = folder({
      'a.json': gone(),
      'b.yaml': 'codes: { ERR410_GONE: { reasons: { SOLD: { message: Sold. }, BOOK_GONE: { message: Gone. } } } }',
    });
    const { stdout } = await run(where, 'registry list --registry a.json --registry b.yaml -f json');
    expect(JSON.parse(stdout).map(({ reason, retry }) => [reason, retry])).toEqual([
      [undefined, 'never'],
      ['BOOK_GONE', 'never'],
      ['SOLD', 'never'],
    ]);
  });

  test('clash on two values for one field', async () => {
    const where = folder({ 'a.json': gone(), 'b.json': gone({}, { retry: 'backoff' }), 'api.yaml': TINY });
    await expectUserError(
      where,
      'api.yaml --registry a.json --registry b.json',
      /b\.json:5:7: The retry of ERR410_GONE clashes with the one at a\.json:5:7/,
    );
  });

  test("--registry wins over the contract's own", async () => {
    const where = folder({ 'api.yaml': returning(), 'r.yaml': 'extends: guardia' });
    expect((await runJson(where, 'api.yaml --registry r.yaml')).rules).toEqual(['error-reason-pending']);
  });
});

describe('registry list', () => {
  test('shows the built-in registry', async () => {
    expect((await run(folder(), 'registry list')).stdout).toMatch(
      /^The built-in registry has 16 codes and 21 reasons\./,
    );
  });

  test('with contracts, shows who uses each entry, what none uses and what is not registered', async () => {
    const { stdout } = await run(folder().withFixtures(), 'registry list faulty/api.yaml');
    expect(stdout).toMatch(
      /INVOICE_ALREADY_PAID {2}\(retry: never; .*known-errors\.yaml:\d+\)\n.*\n +used by GET \/refunds and POST \/refunds/,
    );
    expect(stdout).toMatch(
      /No operation uses \d+ entries:.*ERR404_NOT_FOUND LEDGER_NOT_FOUND.*not registered:\n {2}ERR404_NOT_FOUND INVOICE_NOT_FOUNT/s,
    );
  });

  test('rejects a contract that it cannot read in full', async () => {
    await expectUserError(
      folder({ 'api.yaml': returning({ 404: to('responses/Nope') }) }),
      'registry list api.yaml',
      /api\.yaml:\d+:\d+: The \$ref/,
    );
  });
});

describe('registry convert', () => {
  test('loses nothing from YAML through Markdown and JSON and back', async () => {
    const where = folder().withFixtures();
    for (const step of ['clean/known-errors.yaml a.md', 'a.md -o a.json', 'a.json a.yml'])
      expect((await run(where, `registry convert ${step}`)).status).toBe(0);
    expect(parse(where.read('a.yml'))).toEqual(parse(where.read('clean/known-errors.yaml')));
  });

  test('writes a page fit to publish', async () => {
    expect(
      (await run(folder({ 'r.json': gone({ treatment: 'Stop.\nAsk us.' }) }), 'registry convert r.json --to markdown'))
        .stdout,
    ).toMatchInlineSnapshot(`
      "# Known Errors

      Each error has a code, and a reason that names its exact cause.

      ## ERR410_GONE

      It was removed.

      - **Retry**: ❌ Never.

      ### \`BOOK_GONE\`

      - **Message**: Gone.
      - **Suggested treatment**:
        - Stop.
        - Ask us.
      "
    `);
  });

  test.each([
    ['r.json', /say what to convert to/],
    ['r.json r.json', /is an input/],
  ])('rejects %s', async (args, pattern) => {
    await expectUserError(folder({ 'r.json': gone() }), `registry convert ${args}`, pattern);
  });
});

describe('registry add', () => {
  const OWN =
    '# Ours\nextends: guardia\ncodes:\n  ERR500_INTERNAL_ERROR: # keep\n    reasons:\n      CRASHED: { message: It failed. }\n# The end\n';
  const project = (responses) =>
    folder({ 'r.yaml': OWN, 'api.yaml': returning(responses, { 'x-known-errors': { $ref: './r.yaml' } }) });
  const NEW = {
    404: failure(404, { reason: 'BOOK_GONE', message: 'Gone: sorry.' }),
    402: failure(400, { code: 'ERR402_NO_CARD', reason: 'CARD_MISSING' }),
  };

  test('asks for --retry rather than guess', async () => {
    const where = project(NEW);
    await expectUserError(where, 'registry add api.yaml', /ERR402_NO_CARD.*--retry/);
    expect(where.read('r.yaml')).toBe(OWN);
  });

  test.each([
    ['4xx=never,429=after-delay,5XX=backoff', ['never', 'after-delay', 'backoff']],
    ['after-fix,503=backoff', ['after-fix', 'after-fix', 'backoff']],
    ['never --retry 429=backoff', ['never', 'backoff', 'never']],
  ])('--retry %s gives each status its condition', async (flag, expected) => {
    const codes = ['ERR402_NO_CARD', 'ERR429_OVER_QUOTA', 'ERR503_PAUSED'];
    const responses = codes.map((code) => [code.slice(3, 6), failure(400, { code, reason: code.slice(7) })]);
    const where = project(Object.fromEntries(responses));
    expect((await run(where, `registry add api.yaml --retry ${flag}`)).status).toBe(0);
    expect(codes.map((code) => where.read('r.yaml').match(`${code}:\n +retry: (.*)`)[1])).toEqual(expected);
  });

  test('lets a reason inherit if --retry leaves out its status', async () => {
    const { stdout } = await run(project(NEW), 'registry add api.yaml --retry 402=never');
    expect(stdout).toMatch(/BOOK_GONE.*from its code/);
  });

  test.each([
    ['5xx=backoff', /no single condition to ERR402_NO_CARD/],
    ['40x=never', /"40x" is not a status/],
    ['4xx=soon', /"soon" is not a retry condition/],
    ['404=never,404=backoff', /both never and backoff to 404/],
  ])('refuses --retry %s', async (flag, message) => {
    const where = project(NEW);
    await expectUserError(where, `registry add api.yaml --retry ${flag}`, message);
    expect(where.read('r.yaml')).toBe(OWN);
  });

  test('passes over a file of components, and names a contract that has no registry', async () => {
    const where = project({}).write({ 'parts.yaml': 'openapi: 3.0.3\npaths: {}' });
    expect((await run(where, 'registry add .')).stdout).toContain('Added nothing to r.yaml');
    await expectUserError(where.write({ 'other.yaml': TINY }), 'registry add .', /other\.yaml names no registry file/);
  });

  test("appends with the examples' messages, keeps comments, and makes the contract pass", async () => {
    const where = project(NEW);
    expect((await run(where, 'registry add api.yaml --retry never')).status).toBe(0);
    const text = where.read('r.yaml');
    expect(text).toMatchInlineSnapshot(`
      "# Ours
      extends: guardia
      codes:
        ERR500_INTERNAL_ERROR: # keep
          reasons:
            CRASHED: { message: It failed. }
        ERR402_NO_CARD:
          retry: never
          reasons:
            CARD_MISSING:
              message: That did not work.
        ERR404_NOT_FOUND:
          reasons:
            BOOK_GONE:
              message: 'Gone: sorry.'
              retry: never
      # The end
      "
    `);
    expect((await runJson(where, 'api.yaml')).rules).toEqual([]);
    expect((await run(where, 'registry add api.yaml')).stdout).toContain('Added nothing');
    expect(where.read('r.yaml')).toBe(text);
  });

  test.each([
    [{ reason: 'gone' }, 'malformed'],
    [{ reason: 'SORT_INVALID' }, 'registered under ERR400_INVALID_PARAMETER'],
    [{ reason: 'GONE', message: 'Host 10.0.0.8 is down.' }, 'private address'],
  ])('leaves out %j, and says why', async (fields, cause) => {
    const where = project({ 404: failure(404, fields) });
    expect(await run(where, 'registry add api.yaml --retry never')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(cause),
    });
    expect(where.read('r.yaml')).toBe(OWN);
  });
});
