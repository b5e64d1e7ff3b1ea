// Runs every command, and the language server, in each layout, and compares the preset and registry that they use.
import { describe, expect, test } from 'vitest';
import { commitAll, expectUserError, git, run, runJson } from '../../support/command.js';
import { failure, flat, registry, returning } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';
import { expectAsCommand, startEditor } from '../../support/lsp.js';
import { entry, har, served } from '../../support/recorded.js';

const SETTINGS = 'guardia-oas-lint.yaml';
const CODE = 'ERR404_NOT_FOUND';
const REASONS = ['IN_OWN', 'IN_OTHER', 'IN_STARTER'];
const holding = (reason) => registry({ [CODE]: { reasons: { [reason]: { message: 'It is gone.' } } } });
const errors = REASONS.map((reason) => ({ code: CODE, reason, message: 'It is gone.' }));

/** A contract that uses one reason of each registry, so that its findings show which registry applies. */
function contract(link) {
  const response = failure(404);
  response.content['application/json'].example = { errors };
  return returning({ 404: response }, { ...served, 'x-known-errors': link && { $ref: link } });
}

function repository(files) {
  const where = folder(files);
  git(where, 'init');
  commitAll(where);
  return where;
}

const FILES = {
  'api.json': contract(),
  'own.json': holding('IN_OWN'),
  'other.json': holding('IN_OTHER'),
  'known-errors.yaml': holding('IN_STARTER'),
  'empty.json': { extends: 'guardia' },
  'run.har': har([entry('GET /books', 404, { errors })]),
  'sub/.keep': '',
  [SETTINGS]: 'contracts: [api.json]\n',
};
const NAMED = { [SETTINGS]: 'contracts: [api.json]\nregistry: own.json\n' };

const named = (text) => REASONS.filter((reason) => text.includes(reason));
const notNamed = (text) => REASONS.filter((reason) => !text.includes(reason));
const accepted = ({ stdout }) =>
  REASONS.filter((reason) => {
    const output = JSON.parse(stdout);
    return !(output.findings ?? output).some(
      ({ code, message }) => /reason-(known|pending)/.test(code) && message.split(/ is | has /)[0].includes(reason),
    );
  });

/** Each command's arguments, and how to tell from its result which reasons it takes for registered. */
const PER_CONTRACT = {
  lint: ['lint -f json', accepted],
  review: ['review --base before -f json', accepted],
  traffic: ['traffic ROOT/run.har -f json', accepted],
  list: [
    'registry list -f json',
    ({ stdout }) => named(JSON.stringify(JSON.parse(stdout).filter((one) => one.registered))),
  ],
};
const ONE_REGISTRY = {
  explain: [`explain ${CODE}`, ({ stdout }) => named(stdout)],
  check: ['registry check', ({ stdout }, where) => named(where.read(/[\w-]+\.(json|yaml)/.exec(stdout)[0]))],
  diff: ['registry diff --from ROOT/empty.json --all', ({ stdout }) => named(stdout)],
  generate: ['registry generate ROOT/errors.ts', (_, where) => named(where.read('errors.ts'))],
};

describe.each([
  { layout: 'the settings name it', files: NAMED, used: ['IN_OWN'] },
  { layout: 'the working folder is below the settings', files: NAMED, cwd: 'sub', used: ['IN_OWN'] },
  { layout: 'the contract links it', files: { 'api.json': contract('own.json') }, used: ['IN_OWN'] },
  { layout: 'the settings override a link', files: { ...NAMED, 'api.json': contract('other.json') }, used: ['IN_OWN'] },
  { layout: 'a flag overrides the settings', files: NAMED, flags: '--registry other.json', used: ['IN_OTHER'] },
  {
    layout: '--config names other settings',
    files: { ...NAMED, 'sub/ci.yaml': 'contracts: [../api.json]\nregistry: ../other.json\n' },
    flags: '--config sub/ci.yaml',
    used: ['IN_OTHER'],
  },
  { layout: 'nothing names known-errors.yaml', files: {}, used: [], fallback: ['IN_STARTER'] },
  {
    layout: 'known-errors.yaml is above the working folder',
    files: {},
    cwd: 'sub',
    used: [],
    fallback: ['IN_STARTER'],
  },
])('where $layout', ({ files, cwd = '.', flags = '', used, fallback }) => {
  test('the commands and the language server agree, or say that they do not', async () => {
    const where = repository({ 'README.md': '' }).write({ ...FILES, ...files });
    git(where, 'branch', 'before');
    const start = (args) =>
      run({ root: where.path(cwd) }, `${args.replace('ROOT', cwd === '.' ? '.' : '..')} ${flags}`);
    const results = {};
    const expected = {};
    for (const [name, [args, read]] of Object.entries({ ...PER_CONTRACT, ...ONE_REGISTRY })) {
      const result = await start(args);
      expect(result.status, `${name}: ${result.stderr}`).not.toBe(2);
      const warns = /"lint" ignores it.*add "registry: \[known-errors.yaml\]"/.test(result.stderr);
      results[name] = { reasons: read(result, where), warns };
      expected[name] =
        fallback && name in ONE_REGISTRY ? { reasons: fallback, warns: true } : { reasons: used, warns: false };
    }
    expect(results).toEqual(expected);

    if (!flags) {
      const editor = await startEditor(where);
      await editor.open('api.json');
      await expectAsCommand(editor, '');
    }
    const renamed = [];
    for (const reason of REASONS)
      if ((await start(`registry rename ${reason} IS_GONE --dry-run`)).status === 0) renamed.push(reason);
    expect(renamed).toEqual(used);
    const added = await start('registry add --retry never');
    if (fallback) expect(added.stderr).toContain('names no registry file');
    else expect(notNamed(added.stdout)).toEqual(used);
  }, 120_000);
});

test('the setting that the notice names makes lint agree', async () => {
  const where = folder(FILES);
  const [, setting] = /add "(.+)" to guardia-oas-lint.yaml/.exec((await run(where, 'registry check')).stderr);
  where.write({ [SETTINGS]: `${FILES[SETTINGS]}${setting}\n` });
  expect(accepted(await run(where, 'lint -f json'))).toEqual(['IN_STARTER']);
  expect((await run(where, 'registry check')).stderr).toBe('');
});

test('explain does not add the built-in entries to a registry that does not extend them', async () => {
  const where = folder({ 'known-errors.yaml': { codes: { ERR409_TAKEN: { retry: 'never' } } } });
  expect((await run(where, 'explain ERR409_TAKEN')).status).toBe(0);
  await expectUserError(where, `explain ${CODE}`, /is not a rule, a status, or a code/);
});

test.each(['registry check', 'registry convert known-errors.yaml --to json', 'explain busy'])(
  '%s uses the preset that the team ruleset extends',
  async (args) => {
    const where = folder({
      '.spectral.yaml': 'extends: guardia-oas-lint/problem\n',
      'known-errors.yaml': 'codes: { busy: { status: 503 } }',
    });
    expect((await run(where, args)).status).toBe(0);
  },
);

test('registry check works with a broken team ruleset, and says that it was not used', async () => {
  const { status, stderr } = await run(
    folder({ ...FILES, ...NAMED, '.spectral.yaml': 'extends: [' }),
    'registry check',
  );
  expect(status).toBe(0);
  expect(stderr).toContain('.spectral.yaml was not used');
});

describe('registry diff on the change that adds the settings', () => {
  const adopted = { [SETTINGS]: 'preset: problem\nregistry: errors.yaml\n', 'errors.yaml': 'codes: { busy: {} }' };
  const changesFrom = async (base) => {
    const { changes } = JSON.parse((await run(repository(base).write(adopted), 'registry diff -f json')).stdout);
    return changes.map(({ action, subject, breaking }) => [action, subject, breaking]);
  };

  test('finds only new entries in a first registry', async () => {
    expect(await changesFrom({ 'README.md': '' })).toEqual([['added', 'busy', false]]);
  });

  test('compares with settings that were moved', async () => {
    const old = { [`old/${SETTINGS}`]: adopted[SETTINGS], 'old/errors.yaml': 'codes: { busy: {}, gone: {} }' };
    const where = repository(old).write({ old: null, ...adopted });
    const { status, stdout } = await run(where, 'registry diff --fail-on-breaking');
    expect(status).toBe(1);
    expect(stdout).toContain('gone');
  });

  test('still finds a removal from a registry that the base had', async () => {
    const changes = await changesFrom({ 'errors.yaml': 'codes: { busy: {}, gone: {} }' });
    expect(changes).toEqual([['removed', 'gone', true]]);
  });
});

describe("--fix from a monorepo's root", () => {
  const monorepo = () =>
    folder({
      [SETTINGS]: 'preset: guardia\n',
      'api.json': returning({ 500: undefined }),
      [`pay/${SETTINGS}`]: 'preset: flat\n',
      'pay/api.json': flat({ 500: undefined }),
      'run.har': FILES['run.har'],
    });

  test("gives the same result as in the service's folder", async () => {
    const [fromRoot, fromService] = [monorepo(), monorepo()];
    const before = fromRoot.read('pay/api.json');
    const { stderr } = await run(fromRoot, '--fix --unsafe-fixes pay/api.json');
    await run({ root: fromService.path('pay') }, '--fix --unsafe-fixes');
    expect(stderr).toContain(`using pay/${SETTINGS}`);
    expect(fromRoot.read('pay/api.json')).toBe(fromService.read('pay/api.json'));
    expect(fromRoot.read('pay/api.json')).not.toBe(before);
  });

  test('fixes only the contracts that its own settings govern', async () => {
    const where = monorepo();
    const [root, pay] = [where.read('api.json'), where.read('pay/api.json')];
    const { stderr } = await runJson(where, '--fix --unsafe-fixes');
    expect(stderr).toContain(`pay/api.json cannot be fixed in this run, because pay/${SETTINGS} applies there`);
    expect(where.read('pay/api.json')).toBe(pay);
    expect(where.read('api.json')).not.toBe(root);
  });

  test('is refused by traffic', async () => {
    const { status, stderr } = await run(monorepo(), 'traffic run.har --contract pay/api.json --fix');
    expect(status).toBe(2);
    expect(stderr).toContain('pay/api.json cannot be fixed in this run');
  });
});
