// The commands of the guides that have no test file of their own.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BIN, commitAll, git } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { blocksOf, blockUnder, shell } from '../support/shell.js';

const CONTRACT = `openapi: 3.1.0
info: { title: Library, version: "1" }
paths:
  /loans:
    post:
      operationId: borrowBook
      responses:
        "201":
          description: The book is lent.
`;
const INIT = 'guardia-oas-lint init';
const FIX = 'guardia-oas-lint --fix --unsafe-fixes';

/** Runs a script in which `guardia-oas-lint` is the built command, checks its exit code, and returns its output. */
async function type(where, script, expected = 0, env = {}) {
  const commands = script.replaceAll(/^guardia-oas-lint(?= |$)/gm, 'node "$BIN"');
  const { status, output } = await shell(where, commands, { BIN, ...env });
  expect(status, `${script}\n${output}`).toBe(expected);
  return output;
}

function repository(files = { 'openapi.yaml': CONTRACT }) {
  const where = folder(files);
  git(where, 'init', '-b', 'main');
  return where;
}

function commitAsOriginMain(where) {
  commitAll(where);
  git(where, 'update-ref', 'refs/remotes/origin/main', 'HEAD');
}

test('the first example of guides/generate.md works after init', async () => {
  const where = repository();
  await type(where, INIT);
  const list = blockUnder('guides/generate.md', 'Generate code from the registry');
  where.write({ 'guardia-oas-lint.yaml': where.read('guardia-oas-lint.yaml').replace(/^generate:.*/ms, list) });
  const [script] = blocksOf('guides/generate.md', 'sh');
  await type(where, script);
  const files = list.match(/(?<=- )\S+/g);
  expect(files).toHaveLength(6);
  for (const file of files) expect(where.read(file)).toContain('UNEXPECTED_FAILURE');

  // With the table's entries, the registry has every reason that the handlers name.
  const guide = fs.readFileSync(path.join(ROOT, 'docs/guides/generate.md'), 'utf8');
  for (const [, code, entry] of guide.matchAll(/^\| `(ERR\w+)` \| `(.*)` \|/gm)) {
    const parent = `${code}:\n    reasons:\n`;
    where.write({ 'known-errors.yaml': where.read('known-errors.yaml').replace(parent, `${parent}      ${entry}\n`) });
  }
  await type(where, script);
  for (const [, reason] of guide.matchAll(/['"]([A-Z]+_[A-Z_]+)['"]/g))
    expect(where.read('src/errors.ts')).toContain(reason);

  where.write({ 'known-errors.yaml': where.read('known-errors.yaml').replace('message: ', 'message: Sorry. ') });
  expect(await type(where, script.split('\n').at(-1), 1)).toContain('out of date');
});

test('guides/ci.md writes a job, and reports for another CI system', async () => {
  const [init, lint] = blocksOf('guides/ci.md', 'sh');
  const where = repository();
  await type(where, init);
  expect(where.read('.github/workflows/guardia-oas-lint.yml')).toMatch(/ review .*\|\| test \$\? -eq 1/);
  await type(where, lint, 1);
  expect(JSON.parse(where.read('lint.sarif')).runs[0].results[0].ruleId).toBe('guardia-errors-documented');
  expect(where.read('lint.xml')).toContain('<failure');

  await type(where, FIX);
  await type(where, lint);
  where.write({
    'errors.openapi.yaml': where.read('errors.openapi.yaml').replace('description: ', 'description: An '),
  });
  expect(await type(where, lint, 1)).toContain('out of date');
});

test('guides/review.md finds a removed status, locally and in a GitLab pipeline', async () => {
  const [review, reports, onGitLab] = blocksOf('guides/review.md', 'sh');
  const where = repository();
  await type(where, `${INIT}\n${FIX}`);
  const without = where.read('openapi.yaml');
  await type(where, 'guardia-oas-lint registry attach LEDGER_NOT_FOUND --all');
  commitAsOriginMain(where);
  where.write({ 'openapi.yaml': without });

  expect(await type(where, review)).toMatch(/404/);
  await type(where, `${review} --fail-on-breaking`, 1);
  await type(where, reports);
  for (const file of ['review.md', 'review.html']) expect(where.read(file)).toContain('/loans');
  const base = git(where, 'rev-parse', 'HEAD').trim();
  for (const name of ['CI_MERGE_REQUEST_TARGET_BRANCH_SHA', 'CI_MERGE_REQUEST_DIFF_BASE_SHA'])
    expect(await type(where, onGitLab, 0, { [name]: base })).toMatch(/404/);
});

test('guides/generated-contracts.md sets up a built contract, and reviews it against a built base', async () => {
  const GUIDE = 'guides/generated-contracts.md';
  const [init, generate, review] = blocksOf(GUIDE, 'sh');
  const source = (statuses) =>
    JSON.stringify({
      openapi: '3.1.0',
      info: { title: 'Library', version: '1' },
      paths: {
        '/loans': { post: { responses: Object.fromEntries(statuses.map((s) => [s, { description: 'A reply.' }])) } },
      },
    });
  const desk = folder({
    'service/Makefile': 'openapi:\n\tmkdir -p build && cp routes.txt build/openapi.json\n',
    'service/routes.txt': source([201, 409]),
    'service/.gitignore': 'build\n',
  });
  const where = { root: desk.path('service') };
  git(where, 'init', '-b', 'main');
  await type(where, `make openapi\n${init}`);
  const settings = desk.read('service/guardia-oas-lint.yaml').replace(/^generate:.*/ms, blocksOf(GUIDE, 'yaml')[0]);
  desk.write({ 'service/guardia-oas-lint.yaml': settings });
  await type(where, generate);
  expect(desk.read('service/app/errors.py')).toContain('def openapi_responses');
  await type(where, FIX, 1);
  expect(desk.read('service/build/openapi.json')).toBe(source([201, 409]));

  commitAsOriginMain(where);
  desk.write({ 'service/routes.txt': source([201]) });
  expect(await type(where, `${review} --fail-on-breaking`, 1)).toMatch(/409/);
});

test('the first command of guides/traffic.md reports an undocumented status', async () => {
  const request = { method: 'POST', url: 'http://localhost:3000/loans', headers: [] };
  const response = { status: 202, headers: [], content: { size: 0 } };
  const where = folder({ 'openapi.yaml': CONTRACT, 'run.har': { log: { entries: [{ request, response }] } } });
  expect(await type(where, blockUnder('guides/traffic.md', 'Check real traffic'), 1)).toContain('traffic-status');
});

test('upgrading.md restores the copy, and accepts new findings', async () => {
  const where = repository();
  await type(where, `${INIT} --baseline baseline.json`);
  const rules = where.read('.guardia-oas-lint/rules.md');
  where.write({ '.guardia-oas-lint/rules.md': 'From an earlier release.' });
  await type(where, blockUnder('upgrading.md', 'Upgrading').replace(/path\/to\/\S+/, '"$BIN"'));
  expect(where.read('.guardia-oas-lint/rules.md')).toBe(rules);

  where.write({ 'openapi.yaml': CONTRACT.replace('/loans', '/books') });
  expect(await type(where, 'guardia-oas-lint --all', 1)).toContain('guardia-errors-documented');
  await type(where, 'guardia-oas-lint --update-baseline\nguardia-oas-lint --all');
});
