import path from 'node:path';
import { expect, test } from 'vitest';
import { actionsAt, EVERYWHERE, openAll } from '../../support/actions.js';
import { run } from '../../support/command.js';
import { entryProject, problem, response } from '../../support/entry-project.js';
import { ROOT } from '../../support/folder.js';
import { startEditor } from '../../support/lsp.js';
import { entry, har } from '../../support/recorded.js';

const REGISTRY = {
  docs: 'https://example.com/errors/{code}',
  codes: { broke: { status: 402, title: 'No credit' }, failure: { status: 500, title: 'It failed' } },
};
const SETTINGS = 'guardia-oas-lint.yaml';
const ADVICE = 'build/api.json is generated from code, so it is not edited.';

/** The same contract is in build/api.json and api.json. It lacks a 500. */
function projectWith(generatedContracts) {
  const schema = { $ref: '#/components/schemas/Problem' };
  const where = entryProject({ 402: response(schema, problem('broke', { title: 'No credit' })) }, REGISTRY);
  const contract = where.read('api.json');
  const contracts = ['api.json', 'build/api.json'];
  where.write({
    'build/api.json': contract,
    [SETTINGS]: { contracts, generatedContracts, registry: ['errors.yaml'], preset: 'team.yaml' },
  });
  return { where, edited: () => contracts.filter((file) => where.read(file) !== contract) };
}

test.each([[['build/api.json']], [['build']], [['b*/*.json']], [['b*']], [['**/*.json', '!api.json']]])(
  '--fix edits only the other contract under %j',
  async (patterns) => {
    const { where, edited } = projectWith(patterns);
    expect((await run(where, '--fix --unsafe-fixes')).stdout).toContain(ADVICE);
    expect(edited()).toEqual(['api.json']);
  },
);

test('traffic --fix leaves a generated contract alone', async () => {
  const { where, edited } = projectWith(['build']);
  where.write({
    'run.har': har([
      entry('GET /orders', 500, JSON.stringify(problem('failure', { title: 'It failed', status: 500 })), {
        headers: { 'Content-Type': 'application/problem+json' },
      }),
    ]),
  });
  const { stdout } = await run(where, 'traffic run.har --contract build/api.json --fix');
  expect(stdout).toContain('Could not add 500 to GET /orders');
  expect(stdout).toContain(ADVICE);
  expect(edited()).toEqual([]);
});

test('a rename changes the registry and the other contract, and says what to change in the code', async () => {
  const { where, edited } = projectWith(['build']);
  const { stdout } = await run(where, 'registry rename broke no_funds');
  expect(stdout).toContain(`${ADVICE} Change broke to no_funds in the code`);
  expect(edited()).toEqual(['api.json']);
  expect(where.read('errors.yaml')).toContain('replacedBy');
});

test('the editor offers no edit of a generated contract', async () => {
  const { where } = projectWith(['build']);
  const names = [SETTINGS, 'team.yaml', 'errors.yaml', 'api.json', 'build/api.json'];
  const { editor } = await openAll(Object.fromEntries(names.map((name) => [name, where.read(name)])));
  const editsOf = async (name) => (await actionsAt(editor, name)).filter(({ edit }) => edit);
  expect(await editsOf('api.json')).not.toEqual([]);
  expect(await editsOf('build/api.json')).toEqual([]);
});

test('the editor says what to do in place of a quick fix', async () => {
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, disabledSupport: true };
  const editor = await startEditor(projectWith(['build']).where, { capabilities: { textDocument: { codeAction } } });
  await editor.open('build/api.json');
  const diagnostics = [{ range: EVERYWHERE, message: 'A finding.' }];
  const actions = await actionsAt(editor, 'build/api.json', EVERYWHERE, { diagnostics });
  expect(actions).toMatchObject([{ disabled: { reason: expect.stringContaining(ADVICE) } }]);
});

test('stored settings with generatedContracts still apply', async () => {
  const where = { root: path.join(ROOT, 'test/stored/generated-contracts') };
  const { stdout, stderr } = await run(where, '--fix-dry-run --unsafe-fixes');
  expect(stdout + stderr).toContain('openapi.json is generated from code');
  expect(stdout).not.toContain('+++');
});
