// Takes each key of the table through every feature that follows from it.
import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { ENTRY_KEYS, KEYS } from '../../../functions/registry/keys.ts';
import { commitAll, git, run } from '../../support/command.js';
import { CURSOR, REGISTRY, startAsking } from '../../support/cursor.js';
import { folder, ROOT } from '../../support/folder.js';

/** For each key: two valid values, how pages show the first, and whether a change to the second is breaking. */
const SAMPLES = {
  status: { values: [[402, 403], 409], shown: '402, 403', breaking: true },
  name: { values: ['SoldOut', 'NotHere'], breaking: true },
  description: { values: ['It was sold.', 'It was lost.'] },
  title: { values: ['Out of stock', 'Not here'] },
  message: { values: ['It is gone.', 'It is away.'] },
  params: { values: [{ shelf: 'string' }, { shelf: 'integer' }], shown: 'shelf', breaking: true, changed: 'integer' },
  fields: { values: [{ shelf: 'string' }, { shelf: 'integer' }], shown: 'shelf', breaking: true, changed: 'integer' },
  retry: { values: ['never', 'backoff'], shown: 'Never', breaking: true },
  treatment: { values: ['Order another.', 'Wait.'] },
  docs: { values: ['https://example.com/a', 'https://example.com/b'] },
  owner: { values: ['Team Books', 'Team Shelves'] },
  deprecated: { values: ['It is too vague.', 'It is too narrow.'] },
  replacedBy: { values: ['sold', 'lost'] },
};

const fileOf = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const meetsSchema = new Ajv({ strict: false }).compile(JSON.parse(fileOf('known-errors.schema.json')));
const registryWith = (entry) => ({
  codes: { gone: entry, lost: { message: { pt: 'Perdido.', es: 'Perdido.' } }, sold: {} },
});
const project = (entry, files) =>
  folder({ 'guardia-oas-lint.yaml': 'preset: problem\nregistry: [r.json]\n', 'r.json': registryWith(entry), ...files });

async function output(where, args) {
  const { status, stdout, stderr } = await run(where, args);
  expect(status, stderr).toBe(0);
  return stdout;
}

test('every key has a sample here, and is in the manual', () => {
  expect(Object.keys(SAMPLES).sort()).toEqual(ENTRY_KEYS.toSorted());
  for (const key of Object.keys(KEYS))
    expect(fileOf('docs/reference/registry.md')).toMatch(new RegExp(`\`${key}\`|${key}: `));
});

describe.each(Object.entries(SAMPLES))(
  '%s',
  (key, { values: [value, other], shown = value, breaking = false, changed = other }) => {
    const { translated = false, internal = false, staysOnRename } = KEYS[key];

    test('the reader and the JSON Schema accept the same values', async () => {
      for (const [given, isValid] of [
        [value, true],
        [{ en: value, pt: other }, translated],
        [[], false],
        [' ', false],
      ]) {
        const { status } = await run(project({ [key]: given }), 'registry check');
        expect([status, meetsSchema(registryWith({ [key]: given }))]).toEqual([isValid ? 0 : 2, isValid]);
      }
    });

    test('is on the pages, and reads back from Markdown in each language', async () => {
      const where = project({ [key]: value });
      await output(where, 'registry generate e.html e.md e.pt.md e.es.md');
      await output(where, 'registry convert r.json r.md');
      expect(where.read('e.html').toLowerCase().split('<article')[1].includes(shown.toLowerCase())).toBe(!internal);
      for (const page of ['r.md', 'e.md', 'e.pt.md', 'e.es.md'])
        expect(JSON.parse(await output(where, `registry convert ${page} --to json`)).codes.gone[key]).toEqual(value);
    });

    test('is explained', async () => {
      const text = await output(project({ [key]: value }), 'explain gone');
      for (const part of value.constructor === Object ? Object.entries(value).flat() : [value].flat())
        expect(text).toContain(part);
    });

    test('clashes with another value in a second file', async () => {
      const where = project({ [key]: value }, { 's.json': registryWith({ [key]: other }) });
      const { stderr } = await run(where, 'registry list --registry r.json --registry s.json');
      // Two files may give the cause of a deprecation in their own words.
      expect(stderr.includes(`The ${key} of gone clashes`)).toBe(key !== 'deprecated');
    });

    test('is compared by "registry diff"', async () => {
      const where = project({ [key]: value });
      git(where, 'init');
      commitAll(where);
      fs.writeFileSync(where.path('r.json'), JSON.stringify(registryWith({ [key]: other })));
      const { changes } = JSON.parse(await output(where, 'registry diff --base HEAD -f json'));
      const change = { breaking, message: expect.stringContaining(String(changed)) };
      // A new name is reported as a change to the generated constant, which is breaking.
      expect(changes).toMatchObject([key === 'name' ? { ...change, breaking: true } : change]);
    });

    test('goes to the new entry in a rename, unless it stays', async () => {
      const where = project({ [key]: value });
      const name = key === 'replacedBy' ? value : 'away';
      await output(where, `registry rename gone ${name}`);
      expect(JSON.parse(where.read('r.json')).codes[name][key]).toEqual(staysOnRename ? undefined : value);
    });
  },
);

test('the editor completes and describes every key', async () => {
  const { labels, ask } = await startAsking();
  const code = `${REGISTRY}  ERR409_NEW:\n    `;
  expect((await labels(code + CURSOR, 'errors.yaml')).sort()).toEqual([...Object.keys(SAMPLES), 'reasons'].sort());
  for (const key of ENTRY_KEYS)
    expect((await ask('hover', `${code}${CURSOR}${key}: a\n`, 'errors.yaml')).contents.value).toContain(
      KEYS[key].meaning,
    );
});
