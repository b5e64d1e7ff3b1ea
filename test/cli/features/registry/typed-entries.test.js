import fs from 'node:fs';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { run } from '../../../support/command.js';
import { startAsking } from '../../../support/cursor.js';
import { folder } from '../../../support/folder.js';
import { CREDIT, contractWith, INVALID, typedProject } from '../../../support/typed-entries.js';

const LINK = 'https://example.com/errors/';

async function output(where, args) {
  const { status, stdout, stderr } = await run(where, args);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const readBack = async (where, page) => JSON.parse(await output(where, `registry convert ${page} --to json`));

describe('the public page', () => {
  test('shows the title, the fields with their types, and an example body', async () => {
    const where = folder(typedProject());
    await output(where, 'registry generate e.html e.md e.pt.html');
    for (const html of [where.read('e.html'), marked(where.read('e.md'))]) {
      const text = html.replace(/<[^>]+>/g, '').replace(/&#34;|&quot;/g, '"');
      for (const part of [
        'Not enough credit',
        'balance (integer): What is left',
        'accounts (array of string, optional)',
        'why (string, optional)',
        'has a value for: currency',
      ])
        expect(text).toContain(part);
      const bodies = [...text.matchAll(/Example body:?\s*(\{.*?\n\})/gs)].map(([, json]) => JSON.parse(json));
      expect(bodies).toEqual([
        { type: `${LINK}invalid`, code: 'invalid', title: INVALID.title, invalid: [{ path: '/age', why: 'missing' }] },
        {
          type: `${LINK}out_of_credit`,
          code: 'out_of_credit',
          title: 'Not enough credit',
          detail: 'Your balance is 30, but this costs 50.',
          balance: 30,
        },
      ]);
    }
    expect(where.read('e.pt.html')).not.toContain('Not enough credit');
  });

  test('reads back as the same registry', async () => {
    const where = folder(typedProject());
    await output(where, 'registry generate e.md');
    const { stdout, stderr } = await run(where, 'registry convert e.md --to json');
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).codes).toEqual({
      gone: { status: 410, docs: `${LINK}gone` },
      invalid: { ...INVALID, docs: `${LINK}invalid` },
      out_of_credit: { ...CREDIT, title: CREDIT.title.en, docs: `${LINK}out_of_credit` },
    });
  });

  test('keeps every text and schema as it is', async () => {
    const text = ' <img src=x> ```\n## `other`\n- **Message**: | &#96; \u202e [a](javascript:b) ';
    const name = '"<img>`*_(any):';
    const object = (more) => ({
      type: 'object',
      properties: { [text]: { type: 'string', example: text }, type: { type: 'integer', description: 'A type.' } },
      ...more,
    });
    const fields = {
      [name]: { type: 'string', description: text, const: text, [`x-${text}`]: [text] },
      grid: { type: 'array', items: { type: 'array', nullable: true, description: text, items: object() } },
      reordered: object({ required: ['type', text] }),
      none: object({ required: [], optional: true }),
      map: { type: 'object', properties: {}, additionalProperties: object() },
    };
    const where = folder(typedProject({ odd_one: { title: text, fields } }));
    await output(where, 'registry generate e.html e.md');
    for (const html of [where.read('e.html'), marked(where.read('e.md'))]) expect(html).not.toMatch(/<img|href="java/);
    expect(where.read('e.html') + where.read('e.md')).not.toContain('\u202e');
    expect((await readBack(where, 'e.md')).codes).toEqual({ odd_one: { title: text, fields, docs: `${LINK}odd_one` } });
  });

  test("shows a reason with its code's title and fields", async () => {
    const codes = { no_credit: { ...CREDIT, reasons: { frozen_card: { fields: { since: 'string' } } } } };
    const where = folder(typedProject(codes, { reason: 'reason' }));
    await output(where, 'registry generate e.html');
    const texts = [where.read('e.html').split('<article')[2], await output(where, 'explain frozen_card')];
    for (const text of texts) expect(text).toMatch(/Not enough credit.*cost.*balance.*since.*errors\/no_credit/s);
  });
});

describe('a Markdown registry', () => {
  const withPage = (page) => folder({ ...typedProject(), 'r.md': page });

  test('opens as it was stored', async () => {
    const page = fs.readFileSync(new URL('../../../stored/registry-values-page/errors.md', import.meta.url), 'utf8');
    const { codes } = await readBack(withPage(page), 'r.md');
    expect(codes).toMatchObject({ invalid: INVALID, out_of_credit: { ...CREDIT, title: CREDIT.title.en } });
  });

  test('converts both ways, with the link template', async () => {
    const codes = { out_of_credit: { ...CREDIT, title: 'Top up' }, invalid: INVALID };
    const where = folder(typedProject(codes));
    await output(where, 'registry convert errors.json r.md');
    expect(await readBack(where, 'r.md')).toEqual({ docs: `${LINK}{code}`, codes });
  });

  test('keeps a default link that is no template, and ignores such a key of a site generator', async () => {
    const where = folder({
      ...typedProject(),
      'r.json': { docs: LINK, codes: { a_b: {} } },
      's.md': `---\ndocs: ${LINK}\n---\n## a_b\n`,
    });
    await output(where, 'registry convert r.json r.md');
    expect(await readBack(where, 'r.md')).toEqual({ codes: { a_b: { docs: LINK } } });
    expect(await readBack(where, 's.md')).toEqual({ codes: { a_b: {} } });
  });

  test('merges with its source, and with an edition that translates a description', async () => {
    const where = folder(
      typedProject({
        a_b: {
          message: 'No.',
          fields: { n: { type: 'string' }, list: { description: 'Ids.', items: 'string', type: 'array' } },
        },
      }),
    );
    await output(where, 'registry generate r.md');
    fs.writeFileSync(where.path('r.pt.md'), where.read('r.md').replace('Ids.', 'Os ids.'));
    await output(where, 'registry list --registry errors.json --registry r.md --registry r.pt.md');
    fs.writeFileSync(where.path('r.pt.md'), where.read('r.md').replace('(string)', '(integer)'));
    expect((await run(where, 'registry list --registry errors.json --registry r.pt.md')).stderr).toContain(
      'fields of a_b clashes',
    );
  });

  test.each([
    ['  - balance', /r\.md:5.*not a name with its type/],
    ['  - `b` (int)', /r\.md:5.*not a name with its type/],
    ['  - `a` (integer)', /r\.md:5.*appears twice/],
    ['    - example: EUR', /r\.md:5.*must be JSON/],
    ['  - `b` (array)', /r\.md:5.*without "items"/],
  ])('reports %j in a list of fields', async (line, message) => {
    const { status, stdout, stderr } = await run(
      withPage(`## a_b\n\n- **Error fields**:\n  - \`a\` (string)\n${line}\n`),
      'registry check --registry r.md',
    );
    expect([status, stdout + stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  test('keeps lines such as "Title" and "Fields" in the description', async () => {
    const { codes } = await readBack(
      withPage('## a_b\n\n- Title: A\n- Name: B c\n- Fields: d\n- Example body: e\n'),
      'r.md',
    );
    expect(codes.a_b).toEqual({ description: 'Title: A\nName: B c\nFields: d\nExample body: e' });
  });
});

test('explain and list show titles and fields', async () => {
  const where = folder(typedProject());
  const fields = 'balance (integer), accounts (array of string, optional), currency (string)';
  expect(await output(where, 'explain out_of_credit')).toContain(
    `Params: cost (integer)\n  Fields: ${fields}\n  Docs: ${LINK}out_of_credit`,
  );
  expect(await output(where, 'explain invalid')).toContain(
    'with path (string), why (string, optional, "missing" or "too_low")',
  );
  expect(await output(where, 'registry list')).toContain(
    `Not enough credit\n    ${CREDIT.message}\n    fields: ${fields}`,
  );
  const entries = JSON.parse(await output(where, 'registry list -f json'));
  expect(entries.at(-1)).toMatchObject({
    name: 'OutOfCredit',
    title: 'Not enough credit',
    fields: { currency: { type: 'string', optional: false } },
  });
});

describe('a rename', () => {
  const mediaOf = (code) => {
    const value = { code, type: LINK + code };
    return {
      schema: { properties: { code: { const: code }, type: { enum: [LINK + code, `${LINK}gone`] } } },
      examples: { [code]: { value }, text: { value: JSON.stringify(value) } },
    };
  };

  test('leaves "name" with the old entry, and changes the links that follow from the template', async () => {
    const where = folder({ ...typedProject(), 'api.json': contractWith(mediaOf('out_of_credit')) });
    const { stdout, stderr } = await run(where, 'registry rename out_of_credit no_funds api.json');
    expect(stdout + stderr).toMatch(/3 links.*keeps "name: OutOfCredit"/s);
    expect(JSON.parse(where.read('api.json'))).toEqual(contractWith(mediaOf('no_funds')));
    const { codes } = JSON.parse(where.read('errors.json'));
    expect([codes.out_of_credit.name, codes.no_funds]).toEqual(['OutOfCredit', { ...CREDIT, name: undefined }]);
  });

  test('keeps a link that the entry writes out, and copies no name of a reason', async () => {
    const api = contractWith({ example: { code: 'a_b', type: `${LINK}a_b` } });
    const codes = { a_b: { docs: `${LINK}a_b`, reasons: { c_d: { name: 'Cause' } } } };
    const where = folder({ ...typedProject(codes, { reason: 'reason' }), 'api.json': api });
    await output(where, 'registry rename a_b e_f api.json');
    expect(JSON.parse(where.read('api.json'))).toEqual(contractWith({ example: { code: 'e_f', type: `${LINK}a_b` } }));
    expect(JSON.parse(where.read('errors.json')).codes.e_f.reasons).toEqual({ c_d: {} });
  });
});

describe('the editor', () => {
  test('completes and describes the schema of a field', async () => {
    const { labels, ask, accept } = await startAsking();
    const at = (text, key = 'fields') => [`codes:\n  ERR409_NEW:\n    ${key}:\n      ${text}\n`, 'errors.yaml'];
    expect(await labels(...at('‸'))).toEqual([]);
    expect(await labels(...at('a: ‸', 'params'))).toEqual(['string', 'integer', 'number', 'boolean', 'object']);
    expect(await labels(...at('a: { type: ‸ }'))).toContain('array');
    const keywords = await labels(...at('a:\n        type: array\n        ‸'));
    expect(['items', 'optional', 'type', 'properties'].filter((key) => keywords.includes(key))).toEqual([
      'items',
      'optional',
    ]);
    expect(await labels(...at('a: { type: array, items: { ‸ } }'))).not.toContain('optional');
    expect(await labels(...at('a: { type: array, items: ‸ }'))).toContain('string');
    expect(await labels(...at('a: { properties: { b: string, c: string }, required: [b, ‸] }'))).toEqual(['c']);
    expect(await accept(at('a: { type: string, opt‸ }')[0], 'optional', 'errors.yaml')).toContain('optional: true }');
    expect((await ask('hover', ...at('a: { type: string, opt‸ional: true }'))).contents.value).toContain('left out');
    expect((await ask('hover', ...at('a: inte‸ger'))).contents.value).toContain('whole number');
  });

  test("shows an entry's fields in a contract, and completes its title, message and link", async () => {
    const head = 'openapi: 3.1.0\ninfo: { title: T, version: "1" }\npaths:\n  /a:\n    get:\n      responses:\n';
    const api = (members) =>
      `${head}        "402": { description: D, content: { application/json: { example: { ${members} } } } }\n`;
    const { labels, ask } = await startAsking({ ...typedProject(), 'api.yaml': api('code: gone') });
    expect((await ask('hover', api('code: out_of‸_credit'))).contents.value).toMatch(
      /Not enough credit.*balance \(integer\)/s,
    );
    expect(await labels(api('code: out_of_credit, title: ‸'))).toEqual(['Not enough credit']);
    expect(await labels(api('code: out_of_credit, detail: ‸'))).toEqual(['Your balance is 30, but this costs 50.']);
    expect(await labels(api('code: out_of_credit, type: ‸'))).toEqual([`${LINK}out_of_credit`]);
  });
});
