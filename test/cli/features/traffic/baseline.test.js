import { expect, test } from 'vitest';
import { expectUserError, run, runJson } from '../../../support/command.js';
import { bare, example, returning } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';
import { entry, har, served } from '../../../support/recorded.js';

const fine = entry('GET /books', 200, {});
const page = entry('GET /books', 404, 'Gone');

/** The contract's 404 has no body, and the service's is a page: `error-body` for each. */
const project = (entries = [page]) =>
  folder({
    'api.json': returning({ 404: bare }, served),
    'run.har': har(entries),
    'guardia-oas-lint.yaml': { contracts: ['api.json'], baseline: 'baseline.json' },
  });
const stored = (where) => JSON.parse(where.read('baseline.json'));

test("each command keeps the other's entries, and calls none of them stale", async () => {
  const where = project();
  await run(where, '--update-baseline');
  const { contracts } = stored(where);
  await run(where, 'traffic run.har --update-baseline');
  const both = where.read('baseline.json');
  expect(stored(where)).toMatchObject({ version: 1, contracts, traffic: { 'api.json': [expect.any(Object)] } });
  await run(where, '--update-baseline');
  expect(where.read('baseline.json')).toBe(both);
  for (const args of ['', 'traffic run.har']) {
    const { status, stdout } = await run(where, args);
    expect(status).toBe(0);
    expect(stdout).toMatch(/covers 1 finding\.\n$/);
  }
  expect((await runJson(where, 'traffic run.har --no-baseline')).rules).toEqual(['error-body']);
});

test("neither command's entries cover the other's findings, even if they are equal", async () => {
  const where = project();
  await run(where, '--update-baseline');
  await run(where, 'traffic run.har --update-baseline');
  const { contracts, traffic } = stored(where);
  where.write({ 'baseline.json': { version: 1, contracts: traffic, traffic: contracts } });
  for (const args of ['', 'traffic run.har']) expect((await runJson(where, args)).rules).toEqual(['error-body']);
});

test('an entry does not depend on how often or where it was seen, and covers no other status', async () => {
  const where = project();
  await run(where, 'traffic run.har --update-baseline');
  const before = where.read('baseline.json');
  await run(where.write({ 'b.har': har([fine, page, page]) }), 'traffic b.har --update-baseline');
  expect(where.read('baseline.json')).toBe(before);
  where.write({ 'run.har': har([page, page, entry('GET /books', 500, 'Oops')]) });
  expect((await runJson(where, 'traffic run.har')).findings).toMatchObject([{ firstSeen: { entry: 3 } }]);
});

test('an entry that was not seen is listed, and then dropped', async () => {
  const where = project();
  await run(where, 'traffic run.har --update-baseline');
  where.write({ 'run.har': har([fine]) });
  expect((await run(where, 'traffic run.har')).stdout).toContain('1 baseline entry no longer matches');
  await run(where, 'traffic run.har --update-baseline');
  expect(stored(where)).toEqual({ version: 1, contracts: {} });
});

test('a run without --retries leaves the entries of that rule alone', async () => {
  const where = project([0, 1, 2, 3].map((at) => entry('GET /books', 500, example(500), { at })));
  await run(where, 'traffic run.har --retries --update-baseline');
  expect((await run(where, 'traffic run.har')).stdout).not.toContain('no longer');
  await run(where, 'traffic run.har --update-baseline');
  expect(where.read('baseline.json')).toContain('guardia-traffic-retry');
});

test('the entries of a contract that no exchange was with stay, and are not stale', async () => {
  const where = project().write({ 'b.json': returning({}, { servers: [{ url: 'https://b.example.com' }] }) });
  await run(where, 'traffic run.har --update-baseline');
  const args = 'traffic run.har --contract api.json --contract b.json';
  where.write({ 'run.har': har([entry('GET https://b.example.com/books', 200)]) });
  expect((await run(where, args)).stdout).toMatch(/No exchange matched api\.json\..*covers 0 findings\.\n$/s);
  await run(where, `${args} --update-baseline`);
  expect(stored(where).traffic['api.json']).toHaveLength(1);
});

test('a run that checked nothing leaves the baseline as it is', async () => {
  const where = project();
  await run(where, 'traffic run.har --update-baseline');
  await expectUserError(where.write({ 'run.har': har([]) }), 'traffic run.har --update-baseline', /no exchange/);
  expect(stored(where).traffic['api.json']).toHaveLength(1);
});

test('rejects a section that is not a mapping', () =>
  expectUserError(
    project().write({ 'baseline.json': { version: 1, contracts: {}, traffic: [] } }),
    'traffic run.har',
    /baseline\.json:4:3: "traffic" must map/,
  ));
