import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { tryEveryAction } from '../../../support/actions.js';
import { commitAll, expectUserError, git, node, run } from '../../../support/command.js';
import { failure, jsonResponse, registry, returning } from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';
import { server } from '../../../support/https-server.js';
import { startEditor } from '../../../support/lsp.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const PULL = 'registry pull';
const with404 = (reasons) => registry({ ERR404_NOT_FOUND: { reasons } });
const message = 'No such book.';
const FIRST = `# The company's errors.\n${stringify(with404({ NO_BOOK: { message } }))}`;
const SECOND = stringify(with404({ NO_BOOK: { message, retry: 'backoff' }, NO_SHELF: { message } }));
const contract = (reason) => returning({ 404: failure(404, { reason }) }, { 'x-known-errors': undefined });
const settings = (from, file = 'copy.yaml', ...more) => ({
  [SETTINGS]: { contracts: ['api.json'], registry: [{ file, from }, ...more] },
});
const service = (from, files) => folder({ ...settings(from), 'api.json': contract('NO_BOOK'), ...files });

function repository(files) {
  const where = folder(files);
  git(where, 'init');
  commitAll(where);
  return Object.assign(where, { url: `git+${pathToFileURL(where.root)}` });
}

async function pulled(where, options) {
  const { status, stdout, stderr } = await run(where, PULL, options);
  expect(status, stderr).toBe(0);
  return stdout;
}

describe('from git', () => {
  test('creates, checks and updates the copy, and prints what changed', async () => {
    const company = repository({ 'errors.yaml': FIRST });
    const where = service(`${company.url}#main:errors.yaml`);
    expect((await run(where, `${PULL} --check`)).status).toBe(1);
    expect(await pulled(where)).toMatch(/^Created copy.yaml from file:.*#main:errors.yaml \(commit [\da-f]{12}\)/);
    expect((await run(where, '')).status).toBe(0);

    commitAll(company.write({ 'errors.yaml': SECOND }));
    expect(await run(where, `${PULL} --check`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('NO_SHELF'),
    });
    expect(where.read('copy.yaml')).toBe(FIRST);
    expect(await pulled(where)).toMatch(/Retry of NO_BOOK .* to backoff \(breaking\)/);
    expect(where.read('copy.yaml')).toBe(SECOND);
  });

  test('takes a branch, a tag, a commit or no ref', async () => {
    const company = repository({ 'a b/errors.yaml': FIRST });
    git(company, 'tag', '-am', 'One', 'v1');
    git(company, 'branch', 'release/1');
    const id = git(company, 'rev-parse', 'HEAD').trim();
    commitAll(company.write({ 'a b/errors.yaml': SECOND }));
    for (const ref of ['v1', 'release/1', id, id.slice(0, 8), '']) {
      const where = service(`${company.url}#${ref}:a b/errors.yaml`);
      await pulled(where);
      expect(where.read('copy.yaml')).toBe(ref ? FIRST : SECOND);
    }
  });

  test.each([
    ['nowhere:errors.yaml', /no such branch, tag or commit/],
    ['abcdef12:errors.yaml', /no such branch, tag or commit/],
    ['main:other.yaml', /the commit has no file other.yaml/],
    ['main:invalid.yaml', /invalid.yaml:\d+.*retry/i],
    ['main:empty.yaml', /registry/],
    ['main:outside.yaml', /leads out of the source/],
    ['--quiet:errors.yaml', /its ref is not the name/],
    ['refs/*:errors.yaml', /its ref is not the name/],
  ])('leaves the copy as it was for #%s', async (fragment, cause) => {
    const company = repository({
      'errors.yaml': SECOND,
      'invalid.yaml': SECOND.replace('backoff', 'maybe'),
      'empty.yaml': '',
      'outside.yaml': { $ref: folder({ 'local.yaml': SECOND }).path('local.yaml') },
    });
    const where = service(`${company.url}#${fragment}`, { 'copy.yaml': FIRST });
    await expectUserError(where, PULL, cause);
    expect(where.read('copy.yaml')).toBe(FIRST);
  });

  test("uses the user's credential helper, and neither prompts nor prints a credential", async () => {
    const company = repository({ 'errors.yaml': FIRST });
    git(company, 'update-server-info');
    const { url, env } = await server({
      '*': (response, name, { headers }) => {
        const file = company.path(name);
        if (headers.authorization !== `Basic ${btoa('me:s3cret')}`)
          response.writeHead(401, { 'www-authenticate': 'Basic' }).end();
        else if (fs.existsSync(file)) response.end(fs.readFileSync(file));
        else response.writeHead(404).end();
      },
    });
    const where = service(`git+${url}/.git#main:errors.yaml`, {
      rewrites: `[url "${url.replace('//', '//s3cret@')}"]\ninsteadOf = ${url}\n`,
      helps: '[credential]\nhelper = "!f() { echo username=me; echo password=s3cret; }; f"\n',
    });
    const using = (name) => ({ env: { ...env, GIT_CONFIG_GLOBAL: where.path(name) } });
    await expectUserError(where, PULL, /^(?!.*s3cret).*git has no credentials/, using('rewrites'));
    expect(await pulled(where, using('helps'))).not.toContain('s3cret');
    expect(where.read('copy.yaml')).toBe(FIRST);
  });
});

describe('from a server', () => {
  test('follows redirects and $refs, and does not print the query', async () => {
    const { url, env } = await server({
      '/raw': (response) => response.writeHead(302, { location: '/v1/errors.yaml' }).end(),
      '/v1/errors.yaml': FIRST,
      '/v2/index.yaml': '$ref: ../v1/errors.yaml',
    });
    const where = service(`${url}/raw?token=s3cret`);
    expect(await pulled(where, { env })).toBe(`Created copy.yaml from ${url}/raw.\n`);
    expect(where.read('copy.yaml')).toBe(FIRST);
    expect(await pulled(where.write(settings(`${url}/v2/index.yaml`)), { env })).toContain('no entry does');
    expect(parse(where.read('copy.yaml'))).toEqual(parse(FIRST));
    await expectUserError(where, PULL, /certificate/);
  });

  const toHttp = (response, name, { headers }) =>
    response.writeHead(302, { location: `http://${headers.host}${name}` }).end();
  test.each([
    ['', /returned 404/, undefined],
    ['', /not https/, toHttp],
    ['', /more than 10 times/, (response, name) => response.writeHead(302, { location: name }).end()],
    ['', /limit of 20 MiB/, ' '.repeat(21 * 2 ** 20)],
    ['', /HTML|web page/, '<!doctype html><html>Sign in</html>'],
    ['', /within 1 second/, (response) => response.write('codes:')],
    ['git+', /within 1 second/, () => {}],
    ['git+', /transport that is not allowed/, toHttp],
  ])('fails for %shttps with %s', async (prefix, cause, route) => {
    const { url, env } = await server({ '*': route });
    const where = service(`${prefix}${url}/errors.yaml#main:errors.yaml`, { 'copy.yaml': FIRST });
    await expectUserError(where, `${PULL} --timeout ${cause.source.includes('second') ? 1 : 60}`, cause, { env });
    expect(where.read('copy.yaml')).toBe(FIRST);
  });

  test('rejects other transports, options and credentials without a request', async () => {
    let requests = 0;
    const { url, env } = await server({ '*': (response) => response.end(`${++requests}`) });
    const { host } = new URL(url);
    for (const from of [
      `http://${host}/s3cret.yaml`,
      `https://me:s3cret@${host}/errors.yaml`,
      `https://s3cret@${host}/errors.yaml`,
      `git+https://me:s3cret@${host}/a.git#main:errors.yaml`,
      `git+ssh://-V@${host}/a.git#main:errors.yaml`,
      'git@-V:a.git#main:errors.yaml',
      'git@127.0.0.1:-V#main:errors.yaml',
      'git+me:s3cret@127.0.0.1:a.git#main:errors.yaml',
      'git+ext::true#main:errors.yaml',
      'git+--quiet#main:errors.yaml',
    ])
      await expectUserError(service(from), PULL, /^(?!.*s3cret).*cannot pull copy.yaml: /, { env });
    expect(requests).toBe(0);
  });
});

describe('from a path', () => {
  const PAGE = '## ERR404_NOT_FOUND\n\n### NO_BOOK\n\n- **Mensagem**: Nenhum livro.\n- **Retry**: No.\n';

  test.each([
    ['errors.yaml', 'copy.json', FIRST],
    ['errors.yaml', 'copy.md', FIRST],
    ['errors.pt.md', 'copy.yaml', PAGE],
    ['errors.pt.md', 'copy.md', PAGE],
  ])('%s means the same as %s', async (source, copy, text) => {
    const where = folder({ ...settings(source, copy), [source]: text, 'api.json': contract('NO_BOOK') });
    await pulled(where);
    const asData = async (file) => JSON.parse((await run(where, `registry convert ${file} --to json`)).stdout);
    expect(await asData(copy)).toEqual(await asData(source));
    expect((await run(where, `${PULL} --check`)).status).toBe(0);
  });

  test('does not drop translations to fit a page', async () => {
    const where = folder({
      ...settings('a.yaml', 'copy.md'),
      'a.yaml': with404({ NO_BOOK: { message: { en: message, pt: 'Nenhum.' } } }),
    });
    await expectUserError(where, PULL, /cannot hold its texts in pt/);
  });

  test('ignores line endings, but restores a copy that was edited or damaged', async () => {
    const where = service('a.yaml', { 'a.yaml': FIRST, 'copy.yaml': FIRST.replaceAll('\n', '\r\n') });
    expect((await run(where, `${PULL} --check`)).status).toBe(0);
    for (const text of [SECOND, `${FIRST}# A remark.\n`, 'codes: [']) {
      expect((await run(where.write({ 'copy.yaml': text }), `${PULL} --check`)).status).toBe(1);
      await pulled(where);
      expect(where.read('copy.yaml')).toBe(FIRST);
    }
  });

  test('writes all copies or none, and lets one source build on another', async () => {
    const where = service('', {
      ...settings('a.yaml', 'copy.yaml', { file: 'more.yaml', from: 'b.yaml' }),
      'a.yaml': FIRST,
    });
    await expectUserError(where, PULL, /cannot pull more.yaml.*no such file/);
    expect(fs.existsSync(where.path('copy.yaml'))).toBe(false);
    await pulled(
      where.write({
        'b.yaml': { codes: { ERR404_NOT_FOUND: { reasons: { OLD: { message, replacedBy: 'NO_BOOK' } } } } },
      }),
    );
    expect(where.read('more.yaml')).toBe(where.read('b.yaml'));
  });

  test("rejects a source that clashes with the team's file", async () => {
    const team = with404({ NO_SHELF: { message, retry: 'never' } });
    const source = with404({ NO_SHELF: { message, retry: 'backoff' } });
    const where = service('', {
      ...settings('a.yaml', 'copy.yaml', 'team.yaml'),
      'a.yaml': source,
      'copy.yaml': FIRST,
      'team.yaml': team,
    });
    await expectUserError(where, PULL, /would be invalid after the pull.*team.yaml/);
    expect(where.read('copy.yaml')).toBe(FIRST);
  });

  test.each([
    ['api.json', /not a registry/],
    [SETTINGS, /is an input/],
    ['notes.txt', /must end in/],
    ['a.yaml', /its own source/],
  ])('does not write to %s', async (copy, cause) => {
    await expectUserError(service('', { ...settings('a.yaml', copy), 'a.yaml': FIRST }), PULL, cause);
  });

  test('the stored sample is up to date', async () => {
    const where = { root: path.join(ROOT, 'test/stored/pull-1') };
    expect(await run(where, `${PULL} --check`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('up to date'),
    });
  });
});

test('the command, the editor and Spectral say how to get a missing copy', async () => {
  const where = service('a.yaml', {
    'a.yaml': FIRST,
    'ruleset.mjs': fs.readFileSync(path.join(ROOT, 'dist/project.mjs')),
    'spectral.json': { extends: ['./ruleset.mjs'] },
  });
  const advice = /copy.yaml has not been pulled yet. Run ".*registry pull"/;
  for (const command of ['', 'registry check', 'registry list']) await expectUserError(where, command, advice);
  const spectral = path.join(ROOT, 'node_modules/@stoplight/spectral-cli/dist/index.js');
  expect((await node([spectral, 'lint', 'api.json', '-r', 'spectral.json'], { cwd: where.root })).stdout).toMatch(
    advice,
  );
  const editor = await startEditor(where);
  await editor.open('api.json');
  await editor.settled();
  expect(editor.published.flatMap(({ diagnostics }) => diagnostics.map((one) => one.message)).join()).toMatch(advice);
});

describe('no other command edits a copy', () => {
  const files = { ...settings('a.yaml'), 'a.yaml': FIRST, 'copy.yaml': FIRST, 'api.json': contract('LOST_SHELF') };
  const withTeam = {
    ...files,
    [SETTINGS]: { registry: ['team.yaml', { file: 'copy.yaml', from: 'a.yaml' }] },
    'team.yaml': 'codes: {}\n',
  };

  test.each([
    'registry add',
    'registry add --registry copy.yaml',
    'registry convert a.yaml copy.yaml',
    '--registry a.yaml -o copy.yaml',
  ])('%s', async (command) => {
    const where = folder(files);
    await expectUserError(where, command, /copy.yaml is (a pulled copy|an input)/);
    expect(where.read('copy.yaml')).toBe(FIRST);
  });

  test('"registry add" and "Register" choose the team\'s file', async () => {
    const where = folder(withTeam);
    await run(where, 'registry add');
    expect(where.read('team.yaml')).toContain('LOST_SHELF');
    const edited = async (given) =>
      (await tryEveryAction({ ...given, 'api.yaml': stringify(contract('LOST_SHELF')) }))
        .filter(({ title }) => title.startsWith('Register'))
        .flatMap(({ changed }) => Object.keys(changed));
    expect(await edited({ ...withTeam, 'api.json': '{}' })).toEqual(['team.yaml']);
    expect(await edited({ ...files, [SETTINGS]: { registry: [{ file: 'copy.yaml', from: 'a.yaml' }] } })).toEqual([]);
  });

  test('--fix leaves a response that is written in the copy', async () => {
    const text =
      FIRST +
      stringify({
        'x-missing': jsonResponse({
          schema: { $ref: 'api.json#/components/schemas/Errors' },
          example: { errors: [{ code: 'ERR404_NOT_FOUND', reason: 'noBook', message }] },
        }),
      });
    const where = service('a.yaml', {
      'copy.yaml': text,
      'api.json': returning({ 404: { $ref: 'copy.yaml#/x-missing' } }, { 'x-known-errors': undefined }),
    });
    await run(where, '--fix --unsafe-fixes');
    expect(where.read('copy.yaml')).toBe(text);
    await run(where.write({ [SETTINGS]: { registry: ['copy.yaml'] } }), '--fix --unsafe-fixes');
    expect(where.read('copy.yaml')).not.toBe(text);
  });
});
