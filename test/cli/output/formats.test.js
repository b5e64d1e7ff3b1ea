import { createRequire } from 'node:module';
import * as spectral from '@stoplight/spectral-formatters';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { marked } from 'marked';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { formats } from '../../../cli/output/formats/index.ts';
import { git, run, runJson } from '../../support/command.js';
import { api, returning, success } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const require = createRequire(import.meta.url);
const PATH = '/a<b>&"\'%0A|[x](y)*`@team\n::error::\x1b[2J\x9b\u202e';
const NAME = 'a,b: 100%.json';

/** A repository with an error and a warning, linted from a subfolder. */
function repository() {
  const where = folder({
    [`specs/${NAME}`]: api({ [PATH]: { get: { responses: { 206: success() } } } }),
    'specs/clean.json': returning(),
  });
  git(where, 'init');
  const inside = { root: where.path('specs') };
  return { where, output: async (format, file = NAME) => (await run(inside, [file, '-f', format])).stdout };
}

function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.write(xml).close();
  return elements;
}

test.each(Object.keys(formats))('%s holds the finding and no control character', async (format) => {
  const text = await repository().output(format);
  expect(text).toContain('guardia-errors-documented');
  expect(text.replace(/[\n\t]/g, '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test.each([
  ['json', '[]\n'],
  ['gitlab', '[]\n'],
  ['code-climate', '[]\n'],
  ['text', ''],
  ['teamcity', ''],
])('%s stands alone on a clean run', async (format, expected) => {
  expect(await repository().output(format, 'clean.json')).toBe(expected);
});

test("json and text are what Spectral's formatters give", async () => {
  const where = folder().withFixtures();
  const { findings } = await runJson(where, 'faulty/api.yaml');
  expect(findings).toStrictEqual(JSON.parse(spectral.json(findings, {})));
  expect((await run(where, 'faulty/api.yaml -f text')).stdout.trim()).toBe(
    spectral.text(findings, { failSeverity: 0 }).trim(),
  );
});

test.each(['stylish', 'pretty'])('%s reads well', async (format) => {
  expect((await run(folder().withFixtures(), `faulty/api.yaml -f ${format}`)).stdout).toMatchSnapshot();
});

describe('sarif', () => {
  test.each([NAME, 'clean.json'])('of %s meets the SARIF 2.1.0 schema', async (file) => {
    const { $schema: _draft, id: _id, ...schema } = require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    validate(JSON.parse(await repository().output('sarif', file)));
    expect(validate.errors).toBeNull();
  });

  test('has rule help, paths from the repository and fingerprints that survive moved lines', async () => {
    const { where, output } = repository();
    const [{ tool, results }] = JSON.parse(await output('sarif')).runs;
    expect(results.map(({ level }) => level)).toEqual(['error', 'warning']);
    expect(tool.driver.rules[results[0].ruleIndex].help.markdown).toMatch(/^# guardia-errors-documented/);
    expect(decodeURIComponent(results[0].locations[0].physicalLocation.artifactLocation.uri)).toBe(`specs/${NAME}`);
    where.write({ [`specs/${NAME}`]: `\n\n${where.read(`specs/${NAME}`)}` });
    const [moved] = JSON.parse((await run(where, [`specs/${NAME}`, '-f', 'sarif'])).stdout).runs;
    const prints = (list) => list.map(({ partialFingerprints }) => partialFingerprints);
    expect(prints(moved.results)).toEqual(prints(results));
    expect(prints(results)[0]).not.toEqual(prints(results)[1]);
  });
});

test('junit is XML with a failed case for an error, and a passed one for a clean contract', async () => {
  const { output } = repository();
  const elements = elementsOf(await output('junit'));
  expect(elements.map(({ tag }) => tag)).toEqual(['testsuites', 'testsuite', 'testcase', 'failure']);
  expect(elements[1]).toMatchObject({ name: `specs/${NAME}`, tests: '1', failures: '1' });
  expect(elements[3].message).toContain('/a<b>&"\'');
  expect(elementsOf(await output('junit', 'clean.json'))[0]).toMatchObject({ tests: '1', failures: '0' });
});

test('github-actions escapes its properties and its message', async () => {
  const lines = (await repository().output('github-actions')).match(/^::.*/gm);
  expect(lines).toHaveLength(2);
  expect(lines[0]).toMatch(
    /^::error title=guardia-errors-documented,file=specs\/a%2Cb%3A 100%25\.json,line=\d+,[\w=,]+::specs\/a,b: 100%25\.json:\d+:\d+ guardia-errors-documented: GET .*%250A/,
  );
  expect(lines[1]).toMatch(/^::warning /);
});

test('gitlab and code-climate have the fields that their readers require', async () => {
  const { where, output } = repository();
  const line =
    where
      .read(`specs/${NAME}`)
      .split('\n')
      .findIndex((text) => text.includes('"responses"')) + 1;
  const common = {
    type: 'issue',
    check_name: 'guardia-errors-documented',
    description: expect.stringContaining('500'),
    severity: 'critical',
    fingerprint: expect.stringMatching(/^[\da-f]{32}$/),
  };
  expect(JSON.parse(await output('gitlab'))[0]).toMatchObject({
    ...common,
    location: { path: `specs/${NAME}`, lines: { begin: line } },
  });
  expect(JSON.parse(await output('code-climate'))[0]).toMatchObject({
    ...common,
    location: { positions: { begin: { line } } },
  });
});

test('teamcity declares each inspection, and escapes its values', async () => {
  const lines = (await repository().output('teamcity')).trimEnd().split('\n');
  expect(lines.map((line) => /^##teamcity\[(\w+)(?: \w+='(?:[^'|[\]]|\|['|[\]])*')+\]$/.exec(line)?.[1])).toEqual([
    'inspectionType',
    'inspectionType',
    'inspection',
    'inspection',
  ]);
});

test('markdown keeps the text of a contract as text', async () => {
  const html = marked.parse(await repository().output('markdown'));
  expect(new Set(html.match(/(?<=<)\w+/g))).toEqual(
    new Set(['p', 'strong', 'table', 'thead', 'tbody', 'tr', 'th', 'td']),
  );
  expect(html.match(/<td>/g)).toHaveLength(8);
  expect(html).toContain('|[x](y)*`');
  expect(html).not.toContain('@team');
});
