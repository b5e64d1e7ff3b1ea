import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { commitAll, expectUserError, git, ON_A_TERMINAL, run } from '../../../support/command.js';
import { bare, failure, flat, jsonResponse, registry, returning } from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';
import { server } from '../../../support/https-server.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const DIFF = 'registry diff --from before.json --fail-on-breaking';
const message = 'No such book.';
const with404 = (reasons) => registry({ ERR404_NOT_FOUND: { reasons } });
const BEFORE = with404({ NO_BOOK: { message, deprecated: true }, NO_SHELF: { message } });
const contract = (responses, root) => returning(responses, { 'x-known-errors': undefined, ...root });
const using = (reason, root) => contract({ 404: failure(404, { reason }) }, root);
const standalone = jsonResponse({ example: { errors: [{ code: 'ERR404_NOT_FOUND', reason: 'NO_BOOK', message }] } });

/** A registry's repository in which the deprecated NO_BOOK has just been removed. */
const company = (...consumers) =>
  folder({
    [SETTINGS]: { registry: ['errors.json'], consumers },
    'before.json': BEFORE,
    'errors.json': with404({ NO_SHELF: { message } }),
  });

async function runForChanges(where, args, options) {
  const result = await run(where, `${args} -f json`, options);
  return { ...result, ...JSON.parse(result.stdout) };
}

function service(files, file = 'api.json') {
  const where = folder(files);
  git(where, 'init');
  commitAll(where);
  return `git+${pathToFileURL(where.root)}#main:${file}`;
}

describe('registry diff', () => {
  test('removing a deprecated entry is breaking only while a consumer returns it', async () => {
    const [behind, moved] = [service({ 'api.json': using('NO_BOOK') }), service({ 'api.json': using('NO_SHELF') })];
    const { status, changes } = await runForChanges(company(moved, behind, behind), DIFF);
    expect(status).toBe(1);
    expect(changes).toMatchObject([
      { breaking: true, operations: [{ contract: behind.slice(4), method: 'GET', path: '/books', status: '404' }] },
    ]);
    expect((await run(company(behind), DIFF)).stdout).toContain(`GET /books 404 (${behind.slice(4)}): Reason NO_BOOK`);
    const passed = await run(company(moved), DIFF);
    expect(passed).toMatchObject({ status: 0, stderr: '' });
    expect(passed.stdout).toContain('Looked for affected operations in 1 consumer.');
  });

  test('follows references through the repository, and ignores its settings, rulesets and registry', async () => {
    const files = {
      'spec/api.json': contract({ 404: { $ref: '../shared/a.json' } }, { 'x-known-errors': { $ref: 'absent.json' } }),
      'shared/a.json': { $ref: 'b.json' },
      'shared/b.json': standalone,
      [SETTINGS]: 'not: [valid',
      '.spectral.js': 'process.exit(7)',
    };
    for (const source of [service(files, 'spec/api.json'), localRepository(files).path('spec/api.json')]) {
      const { status, stdout, stderr } = await run(company(source), DIFF);
      expect(status, stderr).toBe(1);
      expect(stdout).toContain('GET /books 404');
    }
  });

  test('of the generated components, only those that an operation refers to are in use', async () => {
    const owner = folder({ 'errors.json': BEFORE });
    await run(owner, 'registry generate errors.openapi.json --registry errors.json');
    const components = JSON.parse(owner.read('errors.openapi.json'));
    const statusWith = async (pattern) => {
      const name = Object.keys(components.components.responses).find((key) => pattern.test(key));
      const api = contract({ 404: { $ref: `errors.openapi.json#/components/responses/${name}` } });
      return (await run(company(service({ 'api.json': api, 'errors.openapi.json': components })), DIFF)).status;
    };
    expect([await statusWith(/NoBook/), await statusWith(/NoShelf/)]).toEqual([1, 0]);
  });

  test('a broken reference that hides no error does not matter', async () => {
    const source = service({ 'api.json': contract({ 200: { $ref: 'absent.json' }, 404: standalone }) });
    expect((await run(company(source), DIFF)).status).toBe(1);
  });

  test('warns of a consumer that declares no code', async () => {
    const { status, stderr } = await run(company(service({ 'api.json': contract({ 500: bare }) })), DIFF);
    expect(status).toBe(0);
    expect(stderr).toMatch(/The consumer file:.* declares no error code/);
  });
});

function localRepository(files) {
  const where = folder(files);
  git(where, 'init');
  return where;
}

describe('a consumer that cannot be read is a user error', () => {
  test.each([
    ['a missing file', { 'other.json': {} }, /the commit has no file api\.json/],
    ['another kind of file', { 'api.json': { name: 'orders' } }, /api\.json is not an OpenAPI contract/],
    ['an empty file', { 'api.json': '' }, /it is empty/],
    ['a syntax error', { 'api.json': '{"openapi": "3.0.3",' }, /api\.json:1:\d+: /],
    ['a broken response', { 'api.json': contract({ 404: { $ref: 'absent.json' } }) }, /has no file absent\.json/],
    ['a broken pointer', { 'api.json': contract({ 404: jsonResponse({ schema: { $ref: '#/no' } }) }) }, /"#\/no"/],
    ['a broken path item', { 'api.json': contract({}, { paths: { '/a': { $ref: 'absent.json' } } }) }, /absent\.json/],
    ['another error format', { 'api.json': flat({}) }, /none of its error bodies has the format of the guardia preset/],
    ['a remote response', { 'api.json': contract({ 404: { $ref: 'https://example.com/a' } }) }, /is remote/],
  ])('%s', async (_name, files, cause) => {
    const where = company(service(files));
    await expectUserError(where, DIFF, new RegExp(`cannot read the consumer file:.*${cause.source}`));
  });

  test('for registry list too, while other commands do not read it', async () => {
    const where = company(`${service({ 'api.json': {} }).replace('#main', '#absent')}`);
    await expectUserError(where, 'registry list', /no such branch/);
    where.write({ 'api.json': using('NO_SHELF') });
    for (const command of ['api.json', 'registry check', 'registry list --no-consumers', `${DIFF} --no-consumers`])
      expect((await run(where, command)).status).toBe(0);
  });

  test('a reference cannot lead to a file outside the source', async () => {
    const outside = folder({ 'response.json': standalone }).path('response.json');
    for (const $ref of [outside, `${pathToFileURL(outside)}`, `${'../'.repeat(20)}${outside}`]) {
      const files = { 'api.json': contract({ 404: { $ref } }) };
      await expectUserError(company(service(files)), DIFF, /leads out of the source/);
      await expectUserError(company(localRepository(files).path('api.json')), DIFF, /outside the consumer's repo/);
    }
    // The registry's own folder has this file, and the consumer does not.
    const source = service({ 'api.json': contract({ 404: { $ref: 'before.json' } }) });
    await expectUserError(company(source), DIFF, /has no file before\.json/);
  });

  test('a source with credentials is named by its position', async () => {
    const where = company('api.json', 'https://user:secret@example.com/api.json');
    await expectUserError(where, DIFF, /^(?!.*secret).*consumer 2 is not valid: its URL holds credentials/);
    await expectUserError(company({ from: 'api.json' }), DIFF, /"consumers" takes a list of sources/);
  });
});

describe('over https', () => {
  test('fetches in parallel, keeps queries apart, and prints none of them', async () => {
    const waiting = [];
    const { url, env } = await server({
      '/api': (response) => {
        if (waiting.push(response) < 2) return;
        for (const one of waiting) one.end(JSON.stringify(contract({ 404: { $ref: 'response.json' } })));
      },
      '/response.json': JSON.stringify(standalone),
    });
    const { stdout, changes } = await runForChanges(company(`${url}/api?key=secret1`, `${url}/api?key=secret2`), DIFF, {
      env,
    });
    expect(changes[0].operations.map(({ contract }) => contract)).toEqual([`${url}/api`, `${url}/api [2]`]);
    expect(stdout).not.toContain('secret');
    await expectUserError(company(`${url}/absent?key=secret`), DIFF, /\/absent: the server returned 404\.$/m, { env });
  });

  test('resolves references from where a redirect led, and gives up on a silent server', async () => {
    const { url, env } = await server({
      '/latest': (response) => response.writeHead(302, { location: '/v2/api.json' }).end(),
      '/v2/api.json': JSON.stringify(contract({ 404: { $ref: 'response.json' } })),
      '/v2/response.json': JSON.stringify(standalone),
      '/silent': () => {},
    });
    expect((await run(company(`${url}/latest`), DIFF, { env })).status).toBe(1);
    await expectUserError(company(`${url}/silent`), `${DIFF} --timeout 1`, /within 1 second/, { env });
  });

  test('shows progress only on a terminal', async () => {
    const { url, env } = await server({
      '/api': (response) => setTimeout(() => response.end(JSON.stringify(using('NO_SHELF'))), 900),
    });
    const where = company(`${url}/api`);
    const [piped, terminal] = await Promise.all([
      run(where, DIFF, { env }),
      run(where, DIFF, { ...ON_A_TERMINAL, env: { ...ON_A_TERMINAL.env, ...env } }),
    ]);
    expect(piped).toMatchObject({ status: 0, stderr: '' });
    expect(terminal.stderr).toContain('Read 0 of 1 consumer');
    expect(terminal.stderr.endsWith('\r\x1b[K')).toBe(true);
  });
});

describe('registry list', () => {
  test('names the operations of each consumer, and the entries that nobody uses', async () => {
    const sources = [service({ 'api.json': using('NO_BOOK') }), service({ 'api.json': using('NO_BOOK') })];
    const where = company(...sources);
    where.write({ 'errors.json': BEFORE });
    const { stdout } = await run(where, 'registry list');
    const [first, second] = sources.map((source) => `GET /books (${source.slice(4)})`);
    expect(stdout).toContain(`used by ${first} and ${second}`);
    const unused = stdout.split('No operation uses')[1];
    expect(unused).toContain('NO_SHELF');
    expect(unused).not.toContain('NO_BOOK');
  });

  test('reads stored settings with consumers', async () => {
    const { stdout } = await run({ root: path.join(ROOT, 'test/stored/consumers-1/errors') }, 'registry list');
    expect(stdout).toContain('Looked for uses in 1 consumer.');
    expect(stdout).toMatch(/used by GET \/orders\n.*No operation uses 1 entry:\n {2}ERR404_NOT_FOUND NO_INVOICE\n/s);
  });
});
