import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { commitAll, git, node } from '../support/command.js';
import {
  api,
  bare,
  errorItem,
  errorsOf,
  example,
  failure,
  operation,
  returning,
  shaped,
  success,
  swagger,
  TINY,
  to,
  V31,
} from '../support/contracts.js';
import { lintAsTheExtension } from '../support/extension.js';
import { Folder, folder, ROOT } from '../support/folder.js';
import { sourceRepository } from '../support/source.js';

const SPECTRAL = createRequire(import.meta.url).resolve('@stoplight/spectral-cli/dist/index.js');
const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const install = (where, spec) =>
  npm(
    where.write({ 'package.json': { private: true } }).root,
    'install',
    '--save-dev',
    '--prefer-offline',
    '--no-audit',
    spec,
  );
const installed = (where, ...args) =>
  spawnSync(path.join(home.root, 'node_modules/.bin/guardia-oas-lint'), args, { cwd: where, encoding: 'utf8' });

const source = sourceRepository();
const home = new Folder();
let tarball;
let packed;

beforeAll(() => {
  fs.symlinkSync(path.join(ROOT, 'node_modules'), source.path('node_modules'));
  const [{ filename, files: entries }] = JSON.parse(
    npm(source.root, 'pack', '--json', '--pack-destination', home.root),
  );
  tarball = home.path(filename);
  packed = entries.map((entry) => entry.path);
  install(home, tarball);
});

afterAll(() => {
  source.remove();
  home.remove();
});

/** A folder below the installation, with the fixtures, these files, and what `init` writes. */
function project(name, files = {}, initFlags = []) {
  const root = home.path(name);
  fs.cpSync(path.join(ROOT, 'fixtures'), root, { recursive: true });
  home.write(Object.fromEntries(Object.entries(files).map(([file, content]) => [`${name}/${file}`, content])));
  expect(installed(root, 'init', ...initFlags).status).toBe(0);
  return root;
}

/** Lints in the three runners, demands one verdict, and gives its rules. */
async function agreed(root, contract, ruleset = '.spectral.yaml') {
  const verdict = (findings) =>
    findings
      .map(({ code, severity, message, source: file, range }) =>
        [code, severity, message, path.relative(root, file), JSON.stringify(code.startsWith('guardia-') && range)].join(
          ' | ',
        ),
      )
      .sort();
  const ours = JSON.parse(installed(root, contract, '-f', 'json').stdout);
  const stock = await node([SPECTRAL, 'lint', contract, '-f', 'json', '-q'], { cwd: root });
  expect(stock.stderr).toBe('');
  expect(verdict(JSON.parse(stock.stdout))).toEqual(verdict(ours));
  expect(verdict(await lintAsTheExtension(path.join(root, ruleset), path.join(root, contract)))).toEqual(verdict(ours));
  return ours.map(({ code }) => code.replace('guardia-', '')).sort();
}

describe('the package', () => {
  test('holds only what users need, and passes publint', async () => {
    expect(packed.filter((file) => !/^dist\/|^docs\/.*\.md$/.test(file)).sort()).toEqual([
      'LICENSE',
      'README.md',
      'known-errors.schema.json',
      'package.json',
      'preset.schema.json',
      'settings.schema.json',
    ]);
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(fs.readFileSync(tarball)).buffer },
      strict: true,
      level: 'warning',
    });
    expect(messages).toEqual([]);
  });

  test.each(['guardia.mjs', 'guardia.cjs', 'flat.mjs', 'flat.cjs'])("%s imports nothing but Spectral's own", (file) => {
    const imports = home
      .read(`node_modules/guardia-oas-lint/dist/${file}`)
      .match(/(?<=^import .*"|require\(")[^"\n]+(?=")/gm);
    expect(new Set(imports)).toEqual(new Set(['@stoplight/spectral-formats']));
  });

  test('has types for ESM and CommonJS', () => {
    home.write({
      'a.mts': `import ruleset, { createRuleset } from 'guardia-oas-lint';
        import { lint } from 'guardia-oas-lint/lint';
        export const rules = [ruleset.rules, createRuleset({ preset: { requiredHeaders: { 201: ['Location'] } } }).rules];
        export const line: number | undefined = (await lint('a.yaml'))[0]?.range.start.line;
        // @ts-expect-error
        createRuleset({ preset: 'acme' });`,
      'c.mts': `import { createChecker, type Finding } from 'guardia-oas-lint/traffic';
        const checker = await createChecker(['a.yaml'], { preset: 'flat', servers: '/v1' });
        export const found: Finding[][] = [
          checker.check({ method: 'GET', url: '/a', status: 404, headers: { allow: ['GET'] }, body: {} }),
          await checker.checkResponse(new Response(), new Request('/a')),
          await checker.checkResponse(new Response(), 'GET'),
        ];
        // @ts-expect-error
        checker.checkResponse(new Response());
        // @ts-expect-error
        checker.check({ method: 'GET', url: '/a' });`,
      'b.cts':
        "import flat = require('guardia-oas-lint/flat');\nexport const rules = flat.createRuleset({ preset: 'flat' }).rules;",
    });
    const compiler = path.join(ROOT, 'node_modules/.bin/tsc');
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
    expect(
      spawnSync(compiler, [...flags, 'a.mts', 'b.cts', 'c.mts'], { cwd: home.root, encoding: 'utf8' }),
    ).toMatchObject({
      stdout: '',
      status: 0,
    });
  });
});

test("the manual's vitest test passes on a sound service, and fails on one that leaks", async () => {
  const page = fs.readFileSync(path.join(ROOT, 'docs/reference/api.md'), 'utf8');
  const [, suite] = /## createChecker.*?```js\n(.*?)```/s.exec(page);
  fs.symlinkSync(path.join(ROOT, 'node_modules/vitest'), home.path('node_modules/vitest'));
  const outcome = (message) => {
    home.write({
      'suite/ledgers.test.mjs': suite,
      'suite/api.yaml': api({ '/ledgers/{id}': { get: operation({ 404: failure(404) }) } }),
      'suite/service.js': `export const handle = (_, response) => response
        .writeHead(404, { 'content-type': 'application/json' })
        .end('${JSON.stringify(example(404, { message }))}');`,
    });
    return node([home.path('node_modules/vitest/vitest.mjs'), 'run'], { cwd: home.path('suite') });
  };
  expect(await outcome('No ledger has this id.')).toMatchObject({ status: 0 });
  expect(await outcome('No row for SELECT id FROM ledgers WHERE id = 7.')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('guardia-error-no-leak'),
  });
});

describe('the job from init passes and fails in a fresh clone', { timeout: 600_000 }, () => {
  const outcomes = (where, bin) => {
    const service = where.path('api');
    git(where, 'init');
    expect(spawnSync(bin, ['init', '--ci', 'gitlab'], { cwd: service }).status).toBe(0);
    commitAll(where);
    const clone = folder();
    git(clone, 'clone', where.root, '.');
    where.remove();
    const { script } = parse(clone.read('.gitlab/guardia-oas-lint-api.yml'))['guardia-oas-lint-api'];
    const env = { ...process.env, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
    const runJob = () => spawnSync('sh', ['-ec', script.join('\n')], { cwd: clone.root, env }).status;
    const first = runJob();
    clone.write({ 'api/api.yaml': TINY });
    return { install: script[0], statuses: [first, runJob()] };
  };

  test('with a tarball in the repository as a dependency', () => {
    const where = folder({
      '.gitignore': 'node_modules',
      'a.tgz': fs.readFileSync(tarball),
      'api/api.yaml': returning(),
    });
    install(where, './a.tgz');
    expect(outcomes(where, where.path('node_modules/.bin/guardia-oas-lint'))).toEqual({
      install: 'npm ci',
      statuses: [0, 1],
    });
  });

  test("with the copy and a team's other rules", () => {
    const where = folder({ 'api/.spectral.yaml': 'extends: [spectral:oas]', 'api/api.yaml': returning() });
    expect(outcomes(where, home.path('node_modules/.bin/guardia-oas-lint'))).toEqual({
      install: expect.stringContaining('spectral-cli'),
      statuses: [0, 1],
    });
  });
});

describe('the three runners agree', () => {
  const tree = { allOf: [errorsOf(errorItem({ cause: { $ref: '#/Tree' } }, ['code', 'reason']))] };
  const CASES = {
    'siblings.yaml': shaped({ ...to('schemas/Errors'), properties: { errors: { $ref: './parts.json#/Narrow' } } }, V31),
    'parts.json': { Narrow: { items: { properties: { reason: { enum: ['LEDGER_NOT_FOUND', 'NOPE'] } } } } },
    'recursive.yaml': shaped({ $ref: './tree.json#/Tree' }),
    'tree.json': { Tree: tree },
    'waived.yaml': returning(
      { 409: failure(409), 201: success() },
      { 'x-guardia-ignore': { 'guardia-status-method': 'Legacy.', nope: '' } },
    ),
    'template.yaml': returning({ 404: failure(404, { reason: 'A_{{path}}_#{{1+1}}' }) }),
    'unquoted.yaml': TINY.replace("'200'", '200'),
    'merged.yaml': `x-base: &base { get: {} }\n${TINY}    <<: *base\n`,
    'bad-registry.yaml': returning({}, { 'x-known-errors': { $ref: './bad.json' } }),
    'bad.json': { codes: { E1: {} } },
    'swagger.yaml': swagger({ 404: bare }),
  };
  let root;
  beforeAll(() => {
    root = project('plain', CASES);
  });

  test.each([
    ['clean/api.yaml', []],
    ['faulty/api.yaml', ['error-reason-known', 'errors-documented', 'status-method']],
    ['siblings.yaml', ['error-reason-known']],
    ['recursive.yaml', ['error-fields']],
    ['waived.yaml', ['ignore-valid']],
    ['template.yaml', ['error-reason-format']],
    ['unquoted.yaml', ['errors-documented']],
    ['merged.yaml', ['errors-documented']],
    ['bad-registry.yaml', ['registry-valid']],
    ['swagger.yaml', ['error-body']],
  ])('on %s', async (contract, rules) => {
    expect(await agreed(root, contract)).toEqual(rules);
  });

  test('after init --preset flat', async () => {
    const flatRoot = project('flat', {}, ['--preset', 'flat']);
    expect(await agreed(flatRoot, 'flat/api.yaml')).toEqual([]);
    expect(await agreed(flatRoot, 'clean/api.yaml')).toContain('error-fields');
  });

  test('after init --registry with a Markdown page', async () => {
    const page = '## ERR500_INTERNAL_ERROR\n### OTHER_CAUSE\n- Message: It failed.\n- Retry: ⏳\n';
    const own = project('own', { 'errors.md': page, 'a.yaml': returning() }, ['--registry', 'errors.md']);
    expect(await agreed(own, 'a.yaml')).toEqual(['error-reason-known']);
  });

  test("with a team's severities, overrides and spectral:oas", async () => {
    const ruleset = `extends: [spectral:oas, ../node_modules/guardia-oas-lint/dist/guardia.mjs]
rules: { guardia-status-method: warn }
overrides: [{ files: ['faulty/*'], rules: { guardia-errors-documented: 'off' } }]`;
    const rules = await agreed(project('team', { '.spectral.yaml': ruleset }), 'faulty/api.yaml');
    expect(rules).toEqual(expect.arrayContaining(['info-contact', 'status-method']));
    expect(rules).not.toContain('errors-documented');
  });

  test('with createRuleset in a .spectral.js', async () => {
    const ruleset = `import { createRuleset } from '../node_modules/guardia-oas-lint/dist/guardia.mjs';
export default createRuleset({ preset: { requiredHeaders: { 500: ['X-Trace'] } }, registry: { extends: 'guardia' } });`;
    const scripted = project('scripted', { '.spectral.js': ruleset, 'a.yaml': returning() });
    expect(await agreed(scripted, 'a.yaml', '.spectral.js')).toEqual(['error-reason-pending', 'headers-required']);
  });
});

test.each([
  ['name.yaml', 'extends: [guardia-oas-lint]'],
  ['flat.yaml', 'extends: [guardia-oas-lint/flat]'],
  [
    'import.mjs',
    "import { createRuleset } from 'guardia-oas-lint';\nexport default createRuleset();",
    'guardia-errors-documented',
  ],
  ['require.cjs', "module.exports = require('guardia-oas-lint').createRuleset();"],
])('spectral lint finds the package by its name from %s', async (file, text) => {
  home.write({ [file]: text, 'tiny.yaml': TINY });
  const { stdout, stderr } = await node([SPECTRAL, 'lint', 'tiny.yaml', '-r', file, '-f', 'json', '-q'], {
    cwd: home.root,
  });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject([{ code: 'guardia-errors-documented' }]);
});
