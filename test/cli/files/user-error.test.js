import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { discover } from '../../../cli/files/discover.ts';
import { parseNamed } from '../../../cli/files/parse.ts';
import { inFolder, shown } from '../../../cli/files/paths.ts';
import { disk } from '../../../cli/files/workspace.ts';
import { loadRegistry } from '../../../cli/project/registry.ts';
import { guardia } from '../../../ruleset/presets/guardia.ts';
import { folder } from '../../support/folder.js';

const errorOf = (where, work) => inFolder(where.root, async () => work()).catch((error) => error);

test('an unreadable file is an error with the file and the cause', async () => {
  const where = folder({});
  const error = await errorOf(where, () => parseNamed(disk, where.path('a.yaml')));
  expect(error).toMatchObject({
    name: 'Refusal',
    message: 'a.yaml: cannot read it: no such file.',
    problem: { at: { file: where.path('a.yaml') }, isUnreadable: true },
    cause: { code: 'ENOENT' },
  });
});

test('a syntax error has its position, even if the name of the file looks like one', async () => {
  const where = folder({ 'a:7: b.yaml': 'a: 1\na: 2\n' });
  const { message, problem } = await errorOf(where, () => parseNamed(disk, where.path('a:7: b.yaml')));
  expect(problem.at).toMatchObject({ file: where.path('a:7: b.yaml'), line: 1, character: 0 });
  expect(message).toBe(`a:7: b.yaml:2:1: ${problem.message}`);
});

test('an invalid registry carries all of its problems, and prints the first', async () => {
  const where = folder({ 'errors.yaml': 'one: 1\ntwo: 2\ncodes: {}\n' });
  const { message, problems } = await errorOf(where, () => loadRegistry([where.path('errors.yaml')], disk, guardia));
  expect(problems.map(({ at }) => at.line)).toEqual([0, 1]);
  expect(message).toMatch(/^errors\.yaml:1:1: .* "registry check" lists 1 more problem\.$/);
});

test('tasks that run at once each keep their own working folder', async () => {
  const where = folder({ 'a/specs/one.yaml': '', 'a/specs/draft.yaml': '', 'b/specs/two.yaml': '' });
  const found = (name) =>
    inFolder(where.path(name), async () => {
      await setImmediate();
      return (await discover(['specs', 'specs/*.yaml', '!specs/draft.yaml'])).targets.map(({ file }) => shown(file));
    });
  expect(await Promise.all([found('a'), found('b')])).toEqual([['specs/one.yaml'], ['specs/two.yaml']]);
});
