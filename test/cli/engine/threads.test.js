import { expect, test } from 'vitest';
import { lint } from '../../../dist/cli/lint.js';
import { expectUserError, ON_A_TERMINAL, run, runJson } from '../../support/command.js';
import { bare, returning, TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

/** Enough text to be shared out between threads. */
function bulk() {
  const info = { title: 'Books', version: '1', description: 'a'.repeat(4 * 2 ** 20) };
  const contract = (index) =>
    returning({ 404: { $ref: 'gone.yaml' }, [410 + index]: bare }, { info: index % 3 ? info : {} });
  const contracts = Array.from({ length: 12 }, (_, index) => [`${index + 10}.json`, contract(index)]);
  return folder({ ...Object.fromEntries(contracts), 'gone.yaml': bare });
}

test('threads give what one thread gives, in its order and with the team ruleset', async () => {
  const where = bulk().write({ '.spectral.yaml': 'extends: guardia-oas-lint\nrules: { guardia-error-body: hint }' });
  const threaded = await runJson(where, '.');
  // Remote references keep a run on one thread.
  const single = await lint(where.root, { allowRemoteRefs: true, ruleset: where.path('.spectral.yaml') });
  expect(threaded.findings).toEqual(single);
  expect(single.filter(({ severity }) => severity === 3)).toHaveLength(13);
});

test('a user error in a thread ends the run', async () => {
  await expectUserError(bulk().write({ '15.yaml': 'openapi: 4.0.0' }), '.', /15\.yaml.*not supported/);
});

test('a terminal gets a progress line, which is wiped at the end', async () => {
  const clock = ['--import', 'data:text/javascript,let now = 0; Date.now = () => (now += 1000)'];
  const options = { ...ON_A_TERMINAL, nodeOptions: [...ON_A_TERMINAL.nodeOptions, ...clock] };
  const { stderr } = await run(folder({ 'a.yaml': TINY, 'b.yaml': TINY }), '.', options);
  expect(stderr).toBe('\x1b[KLinting 1 of 2 files\r\r\x1b[K');
});
