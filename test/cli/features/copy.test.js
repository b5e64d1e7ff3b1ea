import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { copyFiles, refreshCopy } from '../../../cli/features/init/copy.ts';
import { COPY_FOLDER } from '../../../cli/files/installation.ts';
import { version } from '../../../cli/files/version.ts';
import { formats } from '../../../cli/output/formats/index.ts';
import { ruleIds } from '../../../ruleset/rules.ts';
import { commitAll, git, node, run } from '../../support/command.js';
import { bare, failure, returning, TINY } from '../../support/contracts.js';
import { COPY, withCopy } from '../../support/copy.js';
import { folder, ROOT } from '../../support/folder.js';

const runCopy = (where, words, options) => node([COPY, ...words.split(' ')], { cwd: where.root, ...options });
const filesIn = (at) => new Map(fs.readdirSync(at).map((name) => [name, fs.readFileSync(path.join(at, name), 'utf8')]));
const wanted = () => new Map([...copyFiles()].map(([name, content]) => [name, `${content}`]));

describe('the copy does what the package does', () => {
  test.each([
    ...Object.keys(formats).map((format) => `faulty/api.yaml -f ${format}`),
    'clean --verbose',
    '**/api.yaml !clean/**',
    'faulty/api.yaml --fix-dry-run',
    'broken.json',
    'review faulty/*.yaml --base HEAD',
    'explain invalid-ref',
    'registry list',
    'registry convert clean/known-errors.yaml --to markdown',
    '--version',
  ])('%s', async (words) => {
    const where = withCopy({ 'package.json': { type: 'module' }, 'broken.json': '{"a":1,}' }).withFixtures();
    git(where, 'init');
    commitAll(where);
    const [copy, installed] = await Promise.all([runCopy(where, words), run(where, words)]);
    expect(installed.status, installed.stderr).toBeLessThan(2);
    const stdout = installed.stdout.replace('Run "guardia-oas-lint explain', `Run "node ${COPY} explain`);
    expect(copy).toEqual({ ...installed, stdout });
  });

  test('it has the page of every rule, and links to it', async () => {
    const where = withCopy().withFixtures();
    for (const id of ruleIds) expect(where.read(`${COPY_FOLDER}/rules.md`)).toContain(`<!-- page -->\n# ${id}\n`);
    const [{ code, documentationUrl }] = JSON.parse(
      (await runCopy(where, 'faulty/api.yaml -f json --show-documentation-url')).stdout,
    );
    expect(new URL(documentationUrl).hash).toBe(`#${code}`);
    expect(fs.readFileSync(new URL(documentationUrl), 'utf8')).toContain(`\n# ${code}\n`);
  });

  test('in a child process and on threads', async () => {
    const info = { title: 'Books', version: '1', description: 'a'.repeat(13 * 2 ** 20) };
    const contract = returning({ 404: bare }, { info });
    const where = withCopy({ 'a.json': contract, 'b.json': contract });
    const options = { env: { NODE_OPTIONS: '--max-old-space-size=512' } };
    const copy = await runCopy(where, '. -f json', options);
    expect(copy.status).toBe(1);
    expect(copy).toEqual(await run(where, '. -f json', options));
  });
});

test.each(['.', '**/*.json'])('a search of %s does not enter it', async (words) => {
  const where = withCopy({ 'api.json': returning({}), [`${COPY_FOLDER}/other.json`]: TINY });
  const { stdout, stderr } = await runCopy(where, `${words} --verbose`);
  expect(stdout).toContain('in 1 contract');
  expect(stdout.replace(COPY, '') + stderr).not.toContain(`${COPY_FOLDER}/`);
});

test('linting a file reads no file of it but the command', async () => {
  const where = folder({ [COPY]: copyFiles().get('cli.cjs') }).withFixtures();
  expect(await runCopy(where, 'clean/api.yaml')).toMatchObject({ status: 0, stderr: '' });
  expect(await runCopy(where, 'clean/*.yaml')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^guardia-oas-lint: .*extras\.cjs is missing.*\n$/),
  });
});

test('it sets another repository up with the same copy, and says how to upgrade itself', async () => {
  const [first, second] = [withCopy(), folder({ 'api.json': returning({}) })];
  const init = await node([first.path(COPY), 'init'], { cwd: second.root });
  expect(init.status, init.stderr).toBe(0);
  expect(filesIn(second.path(COPY_FOLDER))).toEqual(wanted());
  expect((await runCopy(second, 'init --refresh')).stdout).toMatch(/cannot upgrade itself.*init --refresh/);
});

test('it names nothing of this machine', () => {
  for (const [name, text] of wanted()) expect(text.includes(ROOT), name).toBe(false);
});

test("a clone has it byte for byte, whatever the repository's own settings, and marked as generated", () => {
  const where = withCopy({
    '.gitignore': 'dist\nbin\nbuild\nvendor\nlib\n*.cjs\n*.mjs\n*.json\n*.txt\n',
    '.gitattributes': '* text eol=crlf\n',
  });
  git(where, 'init');
  commitAll(where);
  const clone = folder();
  git(clone, 'clone', '--config', 'core.autocrlf=true', where.root, '.');
  expect(filesIn(clone.path(COPY_FOLDER))).toEqual(wanted());
  expect(git(clone, 'check-attr', 'linguist-generated', COPY)).toMatch(/: set$/m);
});

describe('refreshCopy', () => {
  const MANIFEST = `${COPY_FOLDER}/.gitattributes`;
  const ofRelease = (release) => withCopy({ [MANIFEST]: wanted().get('.gitattributes').replace(version, release) });

  test('leaves a current copy alone', async () => {
    const where = withCopy();
    const { ino } = fs.statSync(where.path(COPY));
    expect(await refreshCopy(where.path(COPY_FOLDER))).toMatch(/is up to date/);
    expect(fs.statSync(where.path(COPY)).ino).toBe(ino);
  });

  test('repairs a damaged one', async () => {
    const where = withCopy({ [COPY]: 'reformatted', [MANIFEST]: '' });
    expect(await refreshCopy(where.path(COPY_FOLDER))).toMatch(/is refreshed/);
    expect(filesIn(where.path(COPY_FOLDER))).toEqual(wanted());
  });

  test("removes what only an earlier release had, and keeps the team's files", async () => {
    const manifest = fs.readFileSync(path.join(ROOT, 'test/stored/copy-1/gitattributes'));
    const where = folder({ '.gitattributes': manifest, 'cli.cjs': 'old', 'gone.cjs': 'old', 'notes.md': 'ours' });
    expect(await refreshCopy(where.root)).toContain(`upgraded from 0.0.9 to ${version}`);
    expect(filesIn(where.root)).toEqual(wanted().set('notes.md', 'ours'));
  });

  test('changes nothing if one file cannot be written', async () => {
    const where = withCopy({ [COPY]: 'old' }).write({ [`${COPY_FOLDER}/rules.md`]: null });
    fs.mkdirSync(where.path(`${COPY_FOLDER}/rules.md`));
    await expect(refreshCopy(where.path(COPY_FOLDER))).rejects.toThrow(/rules\.md: cannot write it/);
    expect(where.read(COPY)).toBe('old');
  });

  test.each(['100.0.0', '100.0.0-rc.1', version.replace(/\.\d+\./, '.100.')])(
    'does not go back from %s',
    async (release) => {
      const where = ofRelease(release);
      await expect(refreshCopy(where.path(COPY_FOLDER))).rejects.toThrow(
        `is release ${release}, and this is the older`,
      );
      expect(where.read(MANIFEST)).toContain(release);
    },
  );

  test('a release follows its candidates', async () => {
    expect(await refreshCopy(ofRelease(`${version}-rc.1`).path(COPY_FOLDER))).toMatch(/is upgraded/);
  });
});

test.each(['lint', '--help', 'lint --help', 'registry add api.json'])(
  'the hint of %s names the copy',
  async (words) => {
    const { 'x-known-errors': _, ...contract } = returning({ 404: failure(404) });
    const where = withCopy({ 'api.json': JSON.stringify(contract).replaceAll('LEDGER_NOT_FOUND', 'BOOK_NOT_FOUND') });
    const { stdout, stderr } = await runCopy(where, words);
    expect(stdout + stderr).toContain(`node ${COPY} `);
    expect(stdout + stderr).not.toMatch(/(?:"|^ +)guardia-oas-lint /m);
  },
);
