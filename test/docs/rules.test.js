import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { presets } from '../../ruleset/presets/index.ts';
import { allRules, rules, trafficRules } from '../../ruleset/rules.ts';
import { runJson } from '../support/command.js';
import { lintBoth, rulesOf } from '../support/engines.js';
import { harOf } from '../support/exchanges.js';
import { folder, ROOT } from '../support/folder.js';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const yamlAfter = (text, heading) =>
  parse(/```yaml\n(.*?)```/s.exec(text.split(`## ${heading}\n`)[1].split('\n## ')[0])?.[1] ?? '{}');
const stemOf = (id) => id.replace('guardia-', '');
const index = read('docs/rules.md');

/** A component, code or response of the part replaces the one of that name. */
function merge(base, part, levels = 3) {
  if (levels === 0 || base?.constructor !== Object || part?.constructor !== Object) return part;
  const merged = Object.entries(part).map(([key, value]) => [
    key,
    merge(base[key], value, key === 'paths' ? 4 : levels - 1),
  ]);
  return { ...base, ...Object.fromEntries(merged) };
}

/** The part of a contract that a page shows. An `example` on its own belongs to the response that its comment names. */
function partOf(page, heading) {
  const { example, ...part } = yamlAfter(page, heading);
  if (!example) return part;
  const [, status] = /# In a (\d+) response/.exec(page);
  const content = { 'application/json': { schema: { $ref: '#/components/schemas/Errors' }, example } };
  return { paths: { '/ledgers': { get: { responses: { [status]: { description: 'Failed.', content } } } } } };
}

test.each([
  ['functions/rules', '.ts', rules],
  ['docs/rules', '.md', allRules],
  ['test/functions/rules', '.test.js', rules],
])('%s has one file for each rule', (place, extension, entries) => {
  expect(fs.readdirSync(path.join(ROOT, place)).sort()).toEqual(entries.map(({ id }) => stemOf(id) + extension).sort());
});

const pageOf = (id) => read(`docs/rules/${stemOf(id)}.md`);
const presetsOf = (id) => Object.keys(presets).filter((name) => !presets[name].off.includes(id));
const contractOf = (page, heading) =>
  merge(yamlAfter(index, 'The examples'), { paths: partOf(page, 'Bad').paths ?? {}, ...partOf(page, heading) });

test.each(allRules)('the page of $id has the usual parts, and agrees with the ruleset and the index', (rule) => {
  const { id, severity, description } = rule;
  const page = pageOf(id);
  const off = Object.keys(presets)
    .filter((name) => presets[name].off.includes(id))
    .map((name) => `\`${name}\``)
    .join(', ');
  expect(page.split('\n\n').slice(0, 3)).toEqual([
    `# ${id}`,
    description,
    `Severity: ${severity}.${off && ` Off in ${off}.`}`,
  ]);
  expect(page.match(/(?<=^## ).*/gm)).toEqual(['What it checks', 'Why', 'Bad', 'Good']);
  expect(index.replace(/ +/g, ' ')).toContain(
    `(rules/${stemOf(id)}.md) | ${severity} | ${off && `${off} `}| ${description} |`,
  );
});

test.each(rules)('the bad example of $id fails this rule alone, and the good one passes', async ({ id }) => {
  const findings = async (heading) =>
    rulesOf(await lintBoth(contractOf(pageOf(id), heading), { preset: presetsOf(id)[0] }));
  expect(new Set(await findings('Bad'))).toEqual(new Set([stemOf(id)]));
  expect(await findings('Good')).toEqual([]);
});

/** A line such as `3 s: GET /ledgers → 500 {…}`. Where it shows no body, none was recorded. */
function exchangeOf(line) {
  const [, at, method, target, status, body] = /^(?:(\d+) s: )?(\S+) (\S+) → (\d+)(?: (.*))?$/.exec(line);
  return { at, method, url: `http://localhost${target}`, status: Number(status), body };
}

test.each(trafficRules)('the bad traffic of $id fails this rule alone, and the good passes', async ({ id }) => {
  const page = pageOf(id);
  const findings = async (heading) => {
    const section = page.split(`## ${heading}\n`)[1];
    const contract = contractOf(page, heading);
    expect(await lintBoth(contract)).toEqual([]);
    const lines = /```text\n(.*?)\n```/s.exec(section)[1].split('\n');
    const where = folder({ 'api.yaml': contract, 'run.har': harOf(lines.map(exchangeOf)) });
    return (await runJson(where, 'traffic run.har --contract api.yaml --server http://localhost --retries')).rules;
  };
  expect(await findings('Bad')).toEqual([stemOf(id)]);
  expect(await findings('Good')).toEqual([]);
});
