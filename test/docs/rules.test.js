import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { presets } from '../../ruleset/presets/index.ts';
import { rules } from '../../ruleset/rules.ts';
import { lintBoth, rulesOf } from '../support/engines.js';
import { ROOT } from '../support/folder.js';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const yamlAfter = (text, heading) => parse(/```yaml\n(.*?)```/s.exec(text.split(`## ${heading}\n`)[1])[1]);
const stemOf = (id) => id.replace('guardia-', '');
const index = read('docs/rules.md');

/** A component of the part replaces the one of that name.  */
function merge(base, part, depth = 0) {
  if (depth === 3 || base?.constructor !== Object || part?.constructor !== Object) return part;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(part).map(([key, value]) => [key, merge(base[key], value, depth + 1)])),
  };
}

test.each([
  ['functions/rules', '.ts'],
  ['docs/rules', '.md'],
  ['test/functions/rules', '.test.js'],
])('%s has one file for each rule', (place, extension) => {
  expect(fs.readdirSync(path.join(ROOT, place)).sort()).toEqual(rules.map(({ id }) => stemOf(id) + extension).sort());
});

describe.each(rules)('the page of $id', ({ id, severity, description }) => {
  const page = read(`docs/rules/${stemOf(id)}.md`);
  const names = Object.keys(presets).filter((name) => !presets[name].off.includes(id));
  const listed = names.map((name) => `\`${name}\``).join(', ');
  const findings = async (heading) =>
    rulesOf(await lintBoth(merge(yamlAfter(index, 'The examples'), yamlAfter(page, heading)), { preset: names[0] }));

  test('has the usual parts, and agrees with the ruleset and the index', () => {
    expect(page.split('\n\n').slice(0, 3)).toEqual([
      `# ${id}`,
      description,
      `Severity: ${severity}. Presets: ${listed}.`,
    ]);
    expect(page.match(/(?<=^## ).*/gm)).toEqual(['What it checks', 'Why', 'Bad', 'Good']);
    expect(index.replace(/ +/g, ' ')).toContain(
      `(rules/${stemOf(id)}.md) | ${severity} | ${listed} | ${description} |`,
    );
  });

  test('has a bad example that fails this rule alone, and a good one that passes', async () => {
    expect(new Set(await findings('Bad'))).toEqual(new Set([stemOf(id)]));
    expect(await findings('Good')).toEqual([]);
  });
});
