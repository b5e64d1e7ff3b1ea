import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { withParameters } from '../../../../cli/features/registry/import/placeholders.ts';
import { expectUserError, run } from '../../../support/command.js';
import { folder } from '../../../support/folder.js';

const project = (files) =>
  folder({
    'acme.yaml': { extends: 'http', body: { code: 'code', message: 'message' } },
    'errors.yaml': 'codes: {}\n',
    'guardia-oas-lint.yaml': { preset: 'acme.yaml', registry: ['errors.yaml'] },
    ...files,
  });
const codesOf = (where, file = 'errors.yaml') => parse(where.read(file)).codes;
const LIST = 'Error code,HTTP status,Message,Team area\norder_locked,409 Conflict,"Locked, for now.",checkout\n';

/** Imports a list, and checks that the registry is valid and that a second run has the same result and changes nothing. */
async function imported(where, args, file = 'errors.yaml') {
  const result = await run(where, `registry import ${args}`);
  const text = where.read(file);
  expect((await run(where, `registry check ${file}`)).status).toBe(0);
  expect((await run(where, `registry import ${args}`)).status).toBe(result.status);
  expect(where.read(file)).toBe(text);
  return { ...result, codes: codesOf(where, file) };
}

describe('registry import', () => {
  test('does not read a negative number as a status', async () => {
    const list = 'Code,Status,Message\ndown,-503,Down.\nbusy,HTTP-503,Busy.\ngone,404 - Not Found,Gone.\n';
    const { codes, stdout } = await imported(project({ 'list.csv': list }), 'list.csv');
    expect(codes.down).toEqual({ message: 'Down.', 'x-status': '-503' });
    expect([codes.busy.status, codes.gone.status]).toEqual([503, 404]);
    expect(stdout).toContain('"-503" is not a valid status');
  });

  test('leaves out a table of other things that has an ID', async () => {
    const page = '|ID|Method|\n|-|-|\n|end-1|GET|\n\n## Errors\n\n|ID|Code|\n|-|-|\n|code-1|DENIED|\n';
    const { codes, stdout } = await imported(project({ 'spec.md': page }), 'spec.md');
    expect(Object.keys(codes)).toEqual(['DENIED']);
    expect(stdout).toContain('spec.md:3: no column holds a code');
  });

  test('imports only the rows that --where matches', async () => {
    const where = project({ 'list.csv': 'Set,Code,HTTP status category\nErrors,U001,400\nCurrencies,EUR,\n' });
    const { codes, stdout } = await imported(where, 'list.csv --where set=errors');
    expect(codes).toEqual({ U001: { status: 400, 'x-set': 'Errors' } });
    expect(stdout).toContain('--where left out 1 row.');
    const { status, stderr } = await run(where, 'registry import list.csv --where set=faults');
    expect(status).toBe(2);
    expect(stderr).toContain('The column has "Errors" and "Currencies".');
  });

  test('keeps comments and other columns', async () => {
    const where = project({
      'list.csv': `Our errors\n\n${LIST}`,
      'errors.yaml': '# Ours.\ncodes:\n  gone: {} # old\n',
    });
    expect((await imported(where, 'list.csv')).status).toBe(0);
    expect(where.read('errors.yaml')).toBe(
      '# Ours.\ncodes:\n  gone: {} # old\n  order_locked:\n    status: 409\n    message: Locked, for now.\n    x-team-area: checkout\n',
    );
  });

  test.each([
    [
      'a.csv',
      'CODE;Name;http_code;Retryable\n0042;Order.Locked;Not Found;yes\n',
      { '0042': { status: 404, name: 'Order_Locked', retry: 'backoff' } },
    ],
    ['a.csv', 'Code,Error,Status\n404,no_order,active\n', { no_order: { status: 404, 'x-status': 'active' } }],
    [
      'a.csv',
      'Code,Status\nbad,400\nbad,422\n1 (Busy),5xx\n',
      { bad: { status: [400, 422] }, 1: { name: 'Busy', 'x-status': '5xx' } },
    ],
    ['a.csv', 'code,name\n1,Same\n2,SAME\n', { 1: { name: 'Same' }, 2: { 'x-name': 'SAME' } }],
    [
      'a.md',
      '## 404 Not Found\n\n| Code | Name |\n|-|-|\n| [`gone`](#gone) | It is gone |\n\n## Limits\n\n| Plan | Rate |\n|-|-|\n| a | 1 |\n',
      { gone: { status: 404, title: 'It is gone' } },
    ],
    [
      'a.yaml',
      '404:\n  gone: It is gone.\n409:\n  busy: It is busy.\n',
      {
        gone: { status: 404, message: 'It is gone.', 'x-group': '404' },
        busy: { status: 409, message: 'It is busy.', 'x-group': '409' },
      },
    ],
    [
      'a.yaml',
      'GONE: { code: 7, message: "No %s" }\n',
      { 7: { name: 'GONE', message: 'No {value1}', params: { value1: 'string' } } },
    ],
  ])('reads %s: %j', async (file, text, codes) => {
    expect(await imported(project({ [file]: text }), file)).toEqual(expect.objectContaining({ status: 0, codes }));
  });

  test('reports each row that it skips or that conflicts', async () => {
    const where = project({
      'errors.yaml': 'codes:\n  gone: { status: 410 }\n',
      'a.csv': 'code,status,message\ngone,404,\nfine,200,\n,400,Lost.\nbad,400,One.\nbad,400,Two.\n',
    });
    const { status, stdout, codes } = await imported(where, 'a.csv');
    expect({ status, codes }).toEqual({
      status: 1,
      codes: { gone: { status: 410 }, bad: { status: 400, message: 'One.' } },
    });
    expect(stdout).toContain('a.csv:2: in the registry, gone has the status 410.');
    expect(stdout).toContain('a.csv:3: 200 is not the status of an error.');
    expect(stdout).toContain('a.csv:4: it has no code.');
    expect(stdout).toContain('a.csv:6: bad has another message at a.csv:5.');
  });

  test('prints the command to run if it is unsure', async () => {
    const where = project({ 'a.csv': 'Error code,Code,Text\na,b,Bad.\n' });
    const { status, stdout, stderr } = await run(where, 'registry import a.csv --column message=text');
    expect({ status, codes: codesOf(where) }).toEqual({ status: 2, codes: {} });
    expect(stderr).toContain('The columns are "Error code", "Code" and "Text".');
    expect(stdout).toContain(' registry import a.csv --column message=text --column "code=Error code"\n');
    await expectUserError(where, 'registry import a.csv --column code=Cod', /names no column/);
    const { codes } = await imported(where, 'a.csv --column message=text --column code=Code');
    expect(codes).toEqual({ b: { message: 'Bad.', 'x-error-code': 'a' } });
  });

  test('shows the diff of a dry run', async () => {
    const where = project({ 'a.csv': LIST });
    const { stdout } = await run(where, 'registry import a.csv --dry-run');
    expect(stdout).toMatch(/^--- a\/errors.yaml\n(?:.*\n)*\+ {2}order_locked:$/m);
    expect(codesOf(where)).toEqual({});
  });

  test('generates the components', async () => {
    const settings = { preset: 'acme.yaml', registry: ['new.yaml'], generate: ['errors.openapi.yaml'] };
    const where = project({ 'a.csv': LIST, 'guardia-oas-lint.yaml': settings });
    expect((await imported(where, 'a.csv', 'new.yaml')).status).toBe(0);
    expect(where.read('errors.openapi.yaml')).toContain('order_locked');
  });

  test('starts a registry, and puts reasons under the codes of their statuses', async () => {
    const where = folder({ 'a.csv': 'Code,Status,Message\nNO_ORDER,404,No such order.\n' });
    expect((await run(where, 'registry import a.csv')).stdout).toContain('--column reason=Code');
    const { status, codes } = await imported(where, 'a.csv --column reason=Code --retry never', 'known-errors.yaml');
    expect(status).toBe(0);
    expect(codes.ERR404_NOT_FOUND.reasons.NO_ORDER.message).toBe('No such order.');
  });

  test('asks for what the preset requires', async () => {
    const where = folder({ 'a.csv': 'Code,Reason\nERR423_LOCKED,ORDER_LOCKED\n' });
    expect(await run(where, 'registry import a.csv')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('--retry'),
    });
    const { stdout, codes } = await imported(where, 'a.csv --retry 4xx=never', 'known-errors.yaml');
    expect(codes.ERR423_LOCKED.reasons.ORDER_LOCKED).toEqual({
      message: expect.stringMatching(/^TODO/),
      retry: 'never',
    });
    expect(stdout).toContain('Replace each "TODO:"');
  });

  test.each([
    ['%s has %d of 100%%', '{value1} has {value2} of 100%', { value1: 'string', value2: 'integer' }],
    ['{1} before {0}', '{value2} before {value1}', { value1: 'string', value2: 'string' }],
    ['%2$s, %(cost).2f', '{value2}, {cost}', { value2: 'string', cost: 'number' }],
    ['{{.Id}} %{b} {c} #{d}', '{Id} {b} {c} #{d}', { Id: 'string', b: 'string', c: 'string', d: 'string' }],
    ['100% sure, a%2fb, {"a":1}', '100% sure, a%2fb, {"a":1}', undefined],
  ])('finds the parameters of %j', (text, message, params) => {
    expect(withParameters(text)).toEqual({ message, params });
  });
});
