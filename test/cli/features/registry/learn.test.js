import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { idsIn } from '../../../../functions/text/ids.ts';
import { run, runJson } from '../../../support/command.js';
import { entryProject, linkOf, object, problem, response } from '../../../support/entry-project.js';

const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const credit = (more) => problem('no_credit', { title: 'Not enough credit', ...more });
const base = { $ref: '#/components/schemas/Problem' };
const own = (properties, required) => ({
  allOf: [base, object({ code: { enum: ['no_credit'] }, ...properties }, required)],
});

/** Returns the entries that "registry add" writes, after checking that the contract then passes. */
async function learned(responses, registry) {
  const where = entryProject({ default: response(base), ...responses }, registry);
  expect(await run(where, 'registry add')).toMatchObject({ status: 0 });
  expect((await runJson(where, '')).rules).toEqual([]);
  expect((await run(where, 'registry check -F warn')).status).toBe(0);
  return parse(where.read('errors.yaml')).codes;
}

describe('from a contract', () => {
  test("takes the title, the link and the fields of an error's own schema", async () => {
    const accounts = { type: 'array', items: object({ name: string, left: integer }, ['name']) };
    const schema = own({ balance: integer, accounts, either: { oneOf: [string, integer] }, traceId: string }, [
      'balance',
    ]);
    const example = credit({ detail: 'Your balance is 30, but this costs 50.', balance: 30 });
    expect((await learned({ 402: response(schema, example) })).no_credit).toEqual({
      status: 402,
      title: 'Not enough credit',
      message: 'Your balance is {balance}, but this costs 50.',
      fields: { balance: { ...integer, example: 30 }, accounts: { ...accounts, optional: true } },
      docs: linkOf('no_credit'),
    });
  });

  test('leaves out what another example or schema contradicts', async () => {
    const schema = own({ balance: integer, cost: integer, limit: { ...integer, example: 'ten' } }, ['balance', 'cost']);
    const { no_credit: entry } = await learned({
      402: response(schema, credit({ balance: 30, cost: 50 })),
      403: response(base, credit({ title: 'Top up first', type: linkOf('other'), cost: 'high' })),
    });
    expect(entry).toEqual({
      status: [402, 403],
      message: 'Not enough credit',
      fields: { balance: { ...integer, example: 30, optional: true } },
    });
  });

  test('takes no field from an example or a shared schema, and no link that the template gives', async () => {
    const codes = await learned(
      { 402: response(base, credit({ balance: 30 })) },
      { docs: linkOf('{code}'), codes: {} },
    );
    expect(codes.no_credit).toEqual({ status: 402, title: 'Not enough credit' });
  });

  test.each([
    [{ title: 'Order ord_123 was not paid' }, undefined],
    [{ detail: 'Order ord_123 was not paid' }, 'Not enough credit'],
  ])('turns an id into a parameter: %o', async (texts, title) => {
    const { no_credit: entry } = await learned({ 402: response(base, credit(texts)) });
    expect([entry.title, entry.message, entry.params]).toEqual([title, 'Order {id} was not paid', { id: 'string' }]);
  });

  test("skips an error whose links contradict the registry's template", async () => {
    const responses = { 402: response(base, credit()), 403: response(base, credit({ type: linkOf('other') })) };
    const where = entryProject(responses, { docs: linkOf('{code}'), codes: {} });
    expect(await run(where, 'registry add')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('another link'),
    });
    expect(parse(where.read('errors.yaml')).codes).toEqual({});
  });
});

test.each([
  ['Order ord_123 was not found', ['ord_123']],
  ['Invoice INV-2024-001 of cus_NffrFeUfNV is closed.', ['INV-2024-001', 'cus_NffrFeUfNV']],
  ['No book 3fa85f64-5717-4562-b3fc-2c963f66afa6.', ['3fa85f64-5717-4562-b3fc-2c963f66afa6']],
  ["User 42 was not found, nor order #7, nor the one with id '9'.", ['42', '7', '9']],
  ['Use ISO-8601, UTF-8, SHA256, OAuth2 or HTTP/2 in address_line1.', []],
  ['The limit is 100. Send at most 1000.', []],
])('the ids in "%s"', (message, ids) => {
  expect(idsIn(message).map(({ text }) => text)).toEqual(ids);
});

describe('from recordings', () => {
  const recording = (...bodies) =>
    bodies
      .map((body) => ({
        method: 'GET',
        url: '/orders',
        status: 402,
        responseHeaders: { 'content-type': 'application/problem+json' },
        body,
      }))
      .map((line) => JSON.stringify(line))
      .join('\n');

  test('takes the names and types of fields, and no value', async () => {
    const where = entryProject({ default: response(base) });
    where.write({
      'run.jsonl': recording(
        credit({ balance: 7731, rate: 1, tags: [], owner: { silva: 1 }, varies: 1, empty: null, acct_8812: 1 }),
        credit({ balance: 7732, rate: 1.5, tags: ['silva'], varies: 'silva', detail: 'For silva', traceId: 'silva' }),
      ),
    });
    const { status, stdout } = await run(where, 'registry add --from run.jsonl');
    expect(status).toBe(0);
    expect(parse(where.read('errors.yaml')).codes.no_credit.fields).toEqual({
      balance: { ...integer, optional: true },
      rate: { type: 'number', optional: true },
      tags: { type: 'array', items: string, optional: true },
      owner: { type: 'object', optional: true },
    });
    expect(stdout + where.read('errors.yaml')).not.toMatch(/silva|773|8812|https/);
    expect((await runJson(where, 'traffic run.jsonl')).rules).not.toContain('error-entry');
  });

  test("skips an error whose link contradicts the registry's template", async () => {
    const where = entryProject({ default: response(base) }, { docs: linkOf('{code}'), codes: {} });
    where.write({ 'run.jsonl': recording(credit({ type: linkOf('silva') })) });
    const { status, stdout } = await run(where, 'registry add --from run.jsonl');
    expect([status, stdout.includes('another link'), stdout.includes('silva')]).toEqual([1, true, false]);
  });
});
