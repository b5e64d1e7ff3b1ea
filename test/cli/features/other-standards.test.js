import path from 'node:path';
import { createChecker } from 'guardia-oas-lint/traffic';
import { describe, expect, test } from 'vitest';
import { loadPreset } from '../../../cli/project/preset.ts';
import { commitAll, git, node, run, runJson } from '../../support/command.js';
import { example, failure, returning } from '../../support/contracts.js';
import { lintBoth, rulesOf } from '../../support/engines.js';
import { harOf } from '../../support/exchanges.js';
import { fixInMemory } from '../../support/fixes.js';
import { folder, ROOT } from '../../support/folder.js';
import {
  contractOf,
  projectOf,
  registryOf,
  responseOf,
  SETTINGS,
  STANDARDS,
  withExample,
} from '../../support/standards.js';

const { nested, problem, details } = STANDARDS;
const optionsOf = (standard) => ({
  preset: loadPreset(folder({ 'acme.yaml': standard.preset }).path('acme.yaml')).preset,
  registry: registryOf(standard),
});
const lint = async (standard, responses, root) =>
  rulesOf(await lintBoth(contractOf(standard, responses, root), optionsOf(standard)));

async function stockRules(where) {
  const spectral = path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js');
  const { stdout, stderr } = await node([spectral, 'lint', 'api.json', '-f', 'json', '-q'], { cwd: where.root });
  expect(stderr).toBe('');
  return JSON.parse(stdout).map(({ code }) => code.replace('guardia-', ''));
}

describe.each(Object.entries(STANDARDS))('the %s standard', (_name, standard) => {
  const [missing, failed, unknown] = standard.codes;
  const withEnum = (...codes) => responseOf(standard, { schema: standard.schema({ enum: codes }) });
  const shared = (code) =>
    responseOf(standard, { schema: { $ref: '#/components/schemas/Error' }, example: standard.body(code) });

  test.each([
    ['registered examples', {}, []],
    ['an unregistered example', { 404: withExample(standard, unknown) }, ['error-code-known']],
    ["an example of another status's code", { 404: withExample(standard, failed) }, ['error-code-status']],
    ['a registered enum', { 404: withEnum(missing) }, []],
    ['an unregistered code in an enum', { 404: withEnum(missing, unknown) }, ['error-code-known']],
    ["an enum of another status's code", { 404: withEnum(failed) }, ['error-code-status']],
    ['no code', { 404: responseOf(standard) }, ['error-listed']],
    ['only a default response', { 404: undefined, 500: undefined, default: responseOf(standard) }, []],
    ['an unregistered code under default', { default: withExample(standard, unknown) }, ['error-code-known']],
  ])('lint: %s', async (_case, responses, rules) => {
    expect(await lint(standard, responses)).toEqual(rules);
  });

  test.each([
    [[missing, failed], []],
    [[missing, failed, unknown], ['error-code-known']],
  ])('lint: the shared catalogue %j', async (codes, rules) => {
    const components = { schemas: { Error: standard.schema({ enum: codes }) } };
    expect(await lint(standard, { 404: shared(missing), 500: shared(failed) }, { components })).toEqual(rules);
  });

  test.each([
    ['a missing response', { 404: undefined }],
    ['a missing body', { 404: { description: 'Not found.' } }],
    ['a missing example', { 404: responseOf(standard) }],
  ])('fixes converge on %s, with a registered code', async (_case, responses) => {
    const { found, rules, texts } = await fixInMemory(
      { 'api.json': contractOf(standard, responses) },
      optionsOf(standard),
    );
    expect(found).not.toEqual([]);
    expect(rules).toEqual([]);
    expect(texts['api.json']).toContain(JSON.stringify(missing));
    expect(texts['api.json']).not.toMatch(/ERR[45]/);
  });

  test('--fix --unsafe-fixes leaves a contract that passes', async () => {
    const where = folder(projectOf(standard, { 404: undefined }));
    expect((await run(where, '--fix --unsafe-fixes')).status).toBe(0);
    expect(where.read('api.json')).toContain(JSON.stringify(missing));
    expect((await runJson(where, '')).rules).toEqual([]);
  });

  test('registry add, check, convert through Markdown, list and explain', async () => {
    const where = folder(projectOf(standard, { 409: withExample(standard, unknown) }));
    const passes = async (args) => {
      const { status, stdout, stderr } = await run(where, args);
      expect(status, stdout + stderr).toBe(0);
      return stdout;
    };
    await passes('registry add');
    await passes('registry convert errors.yaml errors.md');
    await passes('registry check errors.md');
    const converted = JSON.parse(await passes('registry convert errors.md --to json'));
    expect(converted).toEqual(JSON.parse(await passes('registry convert errors.yaml --to json')));
    expect(converted.codes).toMatchObject({
      [missing]: { status: 404, message: 'No such job.' },
      [unknown]: { status: 409 },
    });
    where.write({ 'guardia-oas-lint.yaml': { ...SETTINGS, registry: ['errors.md'] } });
    expect(await passes('')).toContain('No findings');
    expect(await passes('registry list')).toMatch(new RegExp(`${unknown}.*DELETE /jobs/\\{id\\}`, 's'));
    expect(await passes(`explain ${missing}`)).toContain('No such job.');
    expect(await passes('explain 404')).toContain(String(missing));
  });

  test('traffic and createChecker find the same unregistered and misplaced codes', async () => {
    const headers = { 'content-type': standard.mediaType ?? 'application/json' };
    const exchanges = standard.codes.map((code) => ({
      method: 'DELETE',
      url: 'https://api.example.com/jobs/7',
      status: 404,
      headers,
      body: standard.body(code),
    }));
    const where = folder({ ...projectOf(standard), 'run.har': harOf(exchanges) });
    expect((await runJson(where, 'traffic run.har')).rules.toSorted()).toEqual([
      'error-code-known',
      'error-code-status',
    ]);
    const checker = await createChecker([], { config: where.path('guardia-oas-lint.yaml') });
    const found = await Promise.all(exchanges.map((exchange) => checker.check(exchange)));
    expect(found.map((findings) => findings.map(({ code }) => code))).toEqual([
      [],
      ['guardia-error-code-status'],
      ['guardia-error-code-known'],
    ]);
  });
});

test.each([
  ['JOB_NOT_FOUND', [{ reason: 'JOB_NOT_FOUND' }]],
  ['INVOICE_NOT_FOUND', undefined],
])('a fix shows the optional reason %s only if it suits the operation', async (reason, shown) => {
  const standard = { ...details, reasons: { [reason]: { message: 'It does not exist.' } } };
  const { data } = await fixInMemory(
    { 'api.json': contractOf(standard, { 404: responseOf(standard) }) },
    optionsOf(standard),
  );
  const { example, examples } = data['api.json'].paths['/jobs/{id}'].delete.responses[404].content['application/json'];
  const bodies = example ? [example] : Object.values(examples).map(({ value }) => value);
  expect(bodies.map(({ error }) => [error.status, error.details])).toEqual([['NOT_FOUND', shown]]);
});

const withReasons = (...reasons) =>
  responseOf(details, { schema: details.schema({ enum: ['NOT_FOUND'] }, { enum: reasons }) });
test.each([
  ['a registered reason', details, withExample(details, 'NOT_FOUND', 'JOB_GONE'), []],
  ['an unregistered reason', details, withExample(details, 'NOT_FOUND', 'MADE_UP'), ['error-reason-known']],
  ['an unregistered reason in an enum', details, withReasons('JOB_GONE', 'MADE_UP'), ['error-reason-known']],
  ['about:blank', problem, withExample(problem, 'about:blank'), []],
  [
    'a wrong status member',
    problem,
    responseOf(problem, { example: { type: problem.codes[0], status: 400 } }),
    ['error-code-status'],
  ],
  [
    'a wrong media type',
    problem,
    withExample({ ...problem, mediaType: 'application/json' }, problem.codes[0]),
    ['error-body'],
  ],
  ['a flat body for a nested error', nested, responseOf(problem), ['error-envelope']],
])('lint: %s', async (_name, standard, response, rules) => {
  expect(await lint(standard, { 404: response })).toEqual(rules);
});

describe.each([
  ['code', { code: 'NOPE' }],
  ['reason', { reason: 'not known' }],
])('a malformed %s is reported as unregistered when its format rule is off', (role, values) => {
  const rule = `guardia-error-${role}-format`;
  test.each([
    ['in the preset', { off: [rule] }, {}],
    ["in the team's ruleset", {}, { rules: { [rule]: 'off' } }],
    ['in an override', {}, { overrides: [{ files: ['api.json#/paths'], rules: { [rule]: 'off' } }] }],
  ])('%s', async (_name, preset, ruleset) => {
    const where = folder({
      'api.json': returning({ 404: failure(404, values) }),
      'run.har': harOf([{ method: 'GET', url: '/books', status: 404, body: example(404, values) }]),
      'acme.yaml': preset,
      'guardia-oas-lint.yaml': { contracts: ['api.json'], preset: 'acme.yaml' },
      '.spectral.json': { extends: [path.join(ROOT, 'dist/project.mjs')], ...ruleset },
    });
    expect(await stockRules(where)).toEqual([`error-${role}-known`]);
    where.write({ '.spectral.json': { rules: {}, ...ruleset } });
    expect((await runJson(where, '')).rules).toEqual([`error-${role}-known`]);
    expect((await runJson(where, 'traffic run.har')).rules).toEqual([`error-${role}-known`]);
  });
});

describe.each([
  ['code', { code: 'NOPE' }],
  ['reason', { reason: 'not known' }],
])('a malformed %s is also reported as unregistered when its format rule is', (role, values) => {
  const [format, known] = [`error-${role}-format`, `error-${role}-known`];
  const waiver = { 'x-guardia-ignore': { [`guardia-${format}`]: 'Clients depend on it.' } };
  test.each([
    ['lowered', {}, { [`guardia-${format}`]: 'warn' }, [format, known]],
    ['waived', waiver, {}, [known]],
  ])('%s', async (_name, extension, rules, expected) => {
    const where = folder({
      'api.json': returning({ 404: { ...failure(404, values), ...extension } }),
      'run.har': harOf([{ method: 'GET', url: '/books', status: 404, body: example(404, values) }]),
      'guardia-oas-lint.yaml': { contracts: ['api.json'] },
      '.spectral.json': { extends: [path.join(ROOT, 'dist/project.mjs')], rules },
    });
    expect((await stockRules(where)).sort()).toEqual(expected);
    where.write({ '.spectral.json': { rules } });
    for (const args of ['', 'traffic run.har']) expect((await runJson(where, args)).rules.sort()).toEqual(expected);
  });
});

test('review reports a change that weakens the parent of the preset', async () => {
  const where = folder({ ...projectOf(nested), 'acme.yaml': 'extends: base.yaml', 'base.yaml': nested.preset });
  git(where, 'init');
  commitAll(where);
  expect((await runJson(where, 'review --base main')).changes).toEqual([]);
  where.write({ 'base.yaml': { ...nested.preset, off: ['guardia-error-code-known'] } });
  for (const format of ['codeframe', 'markdown', 'json']) {
    const { stdout } = await run(where, `review --base main -f ${format}`);
    expect(stdout.replaceAll('\\', '')).toMatch(/Preset acme changed: .*guardia-error-code-known.* added to off/);
  }
  where.write({ 'guardia-oas-lint.yaml': { ...SETTINGS, preset: 'http' } });
  expect((await run(where, 'review --base main')).stdout).toContain('Preset changed from acme to http');
});

test('the summary says when there is no registry to check codes against', async () => {
  const where = folder(projectOf(nested));
  expect((await run(where, '')).stdout).not.toContain('no registry');
  where.write({ 'guardia-oas-lint.yaml': { ...SETTINGS, registry: undefined } });
  expect(await run(where, '')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('There is no registry, so the registry rules did not run.'),
  });
});

test("stock Spectral reads a chain of preset files through the repository's copy", async () => {
  const files = projectOf(nested, { 404: withExample(nested, 'made_up') });
  const where = folder({ ...files, 'acme.yaml': 'extends: shared/base.yaml', 'shared/base.yaml': nested.preset });
  git(where, 'init');
  expect((await run(where, 'init')).status).toBe(0);
  expect(await stockRules(where)).toEqual(['error-code-known']);
  where.write({
    'shared/base.yaml': { ...nested.preset, off: ['guardia-error-code-known', 'guardia-status-explicit'] },
  });
  expect(await stockRules(where)).toEqual([]);
});
