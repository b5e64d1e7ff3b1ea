import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { commitAll, expectUserError, git, node, run } from '../../../support/command.js';
import { folder, ROOT } from '../../../support/folder.js';
import { startEditor } from '../../../support/lsp.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const body = { fields: { code: 'string', message: 'string' }, code: 'code', message: 'message' };
const COMPANY = {
  [SETTINGS]: { preset: 'presets/acme.yaml', registry: ['errors.yaml'] },
  'presets/acme.yaml': { extends: '../base.yaml', requiredHeaders: { 500: ['X-Trace'] } },
  'base.yaml': { extends: 'http', body },
  'errors.yaml': { codes: { no_book: { status: 404, message: 'No such book.', retry: 'never' } } },
};
const EMPTY = { openapi: '3.1.0', info: { title: 'Books', version: '1' }, paths: {} };
const UNFINISHED = { ...EMPTY, paths: { '/books': { get: { responses: { 404: { description: 'No book.' } } } } } };

function repository(files = COMPANY) {
  const where = folder(files);
  git(where, 'init');
  commitAll(where);
  return Object.assign(where, { url: `git+${pathToFileURL(where.root)}` });
}

async function expectStatus(where, command, expected = 0) {
  const { status, stdout, stderr } = await run(where, command);
  expect(status, stdout + stderr).toBe(expected);
  return stdout;
}

describe('init --from', () => {
  test.each(['', `#:${SETTINGS}`, '#:errors.yaml'])('sets a service up from <repository>%s', async (suffix) => {
    const { url } = repository();
    const where = folder({ 'api.json': EMPTY });
    await expectStatus(where, `init --from ${url}${suffix}`);
    expect(parse(where.read(SETTINGS))).toEqual({
      contracts: ['api.json'],
      preset: { file: 'company.preset.yaml', from: `${url}#:presets/acme.yaml` },
      registry: [{ file: 'company-errors.yaml', from: `${url}#:errors.yaml` }, 'known-errors.yaml'],
      generate: ['errors.openapi.yaml'],
    });
    await expectStatus(where, '--check-generated');
    await expectStatus(where, 'registry pull --check');
  });

  test('records a baseline if the contract would fail, and a second run changes nothing', async () => {
    const command = `init --from ${folder(COMPANY).root}`;
    const where = folder({ 'api.json': UNFINISHED });
    expect(await expectStatus(where, command)).toContain("baseline.json accepts today's findings");
    await expectStatus(where, 'lint');
    await expectStatus(where, '--no-baseline', 1);
    expect(await expectStatus(where, command)).not.toMatch(/created|updated/);
  });

  test.each([
    ['no registry', { 'README.md': 'Errors' }, /has no known-errors.yaml/],
    ['an invalid registry', { ...COMPANY, 'errors.yaml': { codes: { no_book: { retry: 'soon' } } } }, /retry|soon/],
    ['an invalid preset', { ...COMPANY, 'base.yaml': { extends: 'htp' } }, /base.yaml.*"extends"/],
    ['a path out of the repository', { ...COMPANY, 'base.yaml': { extends: '../x.yaml' } }, /leads out of the source/],
  ])('writes nothing for a source with %s', async (_name, files, cause) => {
    const where = folder({ 'api.json': EMPTY });
    await expectUserError(where, `init --from ${repository(files).url}`, cause);
    expect(fs.readdirSync(where.root)).toEqual(['api.json']);
  });

  test.each([
    [SETTINGS, /is there already.*set "preset" to { file: company.preset.yaml/],
    ['company-errors.yaml', /is in the way/],
  ])('does not replace %s', async (name, cause) => {
    const where = folder({ 'api.json': EMPTY, [name]: '# Ours\n' });
    await expectUserError(where, `init --from ${folder(COMPANY).root}`, cause);
    expect(where.read(name)).toBe('# Ours\n');
  });
});

describe('a pulled preset', () => {
  const service = (from) =>
    folder({ 'api.json': EMPTY, [SETTINGS]: { contracts: ['api.json'], preset: { file: 'acme.yaml', from } } });

  test('follows a change in the file that it extends, and a review shows it', async () => {
    const company = folder(COMPANY);
    const where = service(company.path('presets/acme.yaml'));
    await expectUserError(where, 'lint', /acme.yaml has not been pulled yet/);
    await expectStatus(where, 'registry pull');
    git(where, 'init');
    commitAll(where);

    fs.writeFileSync(
      company.path('base.yaml'),
      JSON.stringify({ extends: 'http', body: { ...body, message: undefined } }),
    );
    expect(await expectStatus(where, 'registry pull --check', 1)).toContain('body.message');
    await expectStatus(where, 'registry pull');
    expect(await expectStatus(where, 'review --base HEAD')).toMatch(/Preset acme changed: .*body.message/);
  });

  test('applies in the editor and in Spectral, which say how to get it while it is missing', async () => {
    const where = service(folder(COMPANY).path('presets/acme.yaml'));
    const paths = { '/books': { get: { responses: { 500: { description: 'Failed.' } } } } };
    fs.writeFileSync(where.path('api.json'), JSON.stringify({ ...EMPTY, paths }));
    fs.copyFileSync(path.join(ROOT, 'dist/project.mjs'), where.path('ruleset.mjs'));
    fs.writeFileSync(where.path('spectral.json'), '{ "extends": ["./ruleset.mjs"] }');
    const spectral = path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js');
    const expectInBoth = async (text) => {
      const { stdout } = await node([spectral, 'lint', 'api.json', '-r', 'spectral.json'], { cwd: where.root });
      expect(stdout).toContain(text);
      const editor = await startEditor(where);
      await editor.open('api.json');
      await editor.settled();
      expect(JSON.stringify(editor.published)).toContain(text);
    };
    await expectInBoth('acme.yaml has not been pulled yet');
    await expectStatus(where, 'registry pull');
    await expectInBoth('X-Trace');
  });

  test('is not written if the registry would be invalid under it', async () => {
    const where = folder({
      'source.yaml': { extends: 'guardia' },
      'errors.yaml': COMPANY['errors.yaml'],
      [SETTINGS]: { preset: { file: 'acme.yaml', from: 'source.yaml' }, registry: ['errors.yaml'] },
    });
    await expectUserError(where, 'registry pull', /would be invalid after the pull/);
    expect(fs.existsSync(where.path('acme.yaml'))).toBe(false);
  });

  test('the stored sample is up to date', async () => {
    const where = { root: path.join(ROOT, 'test/stored/pull-preset') };
    expect(await expectStatus(where, 'registry pull --check')).toContain('up to date');
  });
});
