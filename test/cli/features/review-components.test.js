import { expect, test } from 'vitest';
import { attachedProject, COMPONENTS, REGISTRY } from '../../support/attached.js';
import { commitAll, git, run } from '../../support/command.js';

const RETYPED = REGISTRY.replace('{ type: integer, example: 30 }', '{ type: string, example: low }');
const BOTH = ['/cards 402', '/orders 402'];

async function reviewAfter(registry, { generates = true, byHand = (text) => text } = {}) {
  const where = await attachedProject();
  git(where, 'init');
  commitAll(where);
  where.write({ 'errors.yaml': registry });
  if (generates) await run(where, 'registry generate');
  where.write({ [COMPONENTS]: byHand(where.read(COMPONENTS)) });
  const { status, stdout } = await run(where, 'review --base HEAD --fail-on-breaking -f json');
  const changes = JSON.parse(stdout).changes.map((change) => ({
    ...change,
    operations: change.operations.map((at) => `${at.path} ${at.status}`).sort(),
  }));
  return { status, changes };
}

test.each([
  ['changed from integer to string', RETYPED, true],
  ['removed', REGISTRY.replace(/ {4}fields:\n.*\n/, ''), true],
  ['added', REGISTRY.replace('fields:\n', 'fields:\n      owed: { type: integer, optional: true }\n'), false],
])('a field that is %s is one change to the registry', async (words, registry, breaking) => {
  const message = expect.stringMatching(`^Field \\w+ of out_of_credit .*${words}.* in the registry$`);
  expect(await reviewAfter(registry)).toMatchObject({
    status: Number(breaking),
    changes: [{ kind: 'registry', message, breaking, operations: BOTH }],
  });
});

test('a break fails the review although the components are stale', async () => {
  expect(await reviewAfter(RETYPED, { generates: false })).toMatchObject({
    status: 1,
    changes: [{ kind: 'registry', breaking: true, operations: BOTH }],
  });
});

test.each([
  ['alone', REGISTRY],
  ['beside a change to the registry', RETYPED],
])('an edit of the components by hand is reported %s', async (_, registry) => {
  const byHand = (text) => text.replace(/(balance:\n +type: )\w+/, '$1boolean');
  const { status, changes } = await reviewAfter(registry, { byHand });
  expect(status).toBe(1);
  expect(changes).toContainEqual(
    expect.objectContaining({ kind: 'field', breaking: true, component: expect.stringContaining(COMPONENTS) }),
  );
});
