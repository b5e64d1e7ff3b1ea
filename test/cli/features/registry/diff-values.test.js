import { describe, expect, test } from 'vitest';
import { allDifferences } from '../../../../cli/project/differences/all-differences.ts';
import { flatten } from '../../../../functions/registry/registry.ts';
import { problem } from '../../../../ruleset/presets/problem.ts';
import { commitAll, git, run, runJson } from '../../../support/command.js';
import { api, failure, operation, registry } from '../../../support/contracts.js';
import { folder } from '../../../support/folder.js';

const differences = (...versions) =>
  allDifferences(...versions.map((codes) => flatten({ codes }, problem))).map(({ breaking, message }) => [
    breaking,
    message,
  ]);
const optional = { type: 'string', optional: true };
const list = (properties, required = []) => ({ type: 'array', items: { type: 'object', properties, required } });

describe('fields and parameters', () => {
  test.each([
    [{ a: 'string' }, {}, true, 'a of c removed'],
    [{ a: optional }, {}, true, 'a of c removed'],
    [{ a: 'integer' }, { a: 'number' }, true, 'a of c changed from integer to number'],
    [{ a: 'string' }, { a: { type: 'string', nullable: true } }, true, 'a of c changed from string to nullable string'],
    [{ a: 'string' }, { a: optional }, true, 'a of c became optional'],
    [{ a: optional }, { a: 'string' }, true, 'a of c became required'],
    [{}, { a: 'string' }, true, 'a of c added as required'],
    [{}, { a: optional }, false, 'a of c added as optional'],
    [{}, { a: { const: 1 } }, false, 'a of c added as the constant 1'],
    [{ a: { const: 1 } }, { a: { const: 2 } }, true, 'a of c changed from the constant 1 to the constant 2'],
    [{ a: 'string' }, { a: { type: 'string', example: 'x' } }, false, 'a of c changed, but keeps its type'],
    [{ a: { enum: ['x', 'y'] } }, { a: { enum: ['y', 'x'] } }, false, 'a of c changed, but keeps its type'],
    [{ a: { enum: ['x', 'y'] } }, { a: { enum: ['x'] } }, true, 'a of c no longer allows "y"'],
    [{ a: { enum: ['x'] } }, { a: { enum: ['x', 'y'] } }, true, 'a of c now also allows "y"'],
    [{ a: list({ b: 'string' }) }, { a: list({ b: 'boolean' }) }, true, 'a[].b of c changed from string to boolean'],
    [{ a: list({ b: 'string' }, ['b']) }, { a: list({ b: 'string' }) }, true, 'a[].b of c became optional'],
    [{ a: list({ b: 'string' }) }, { a: list({ b: 'string', d: 'string' }) }, false, 'a[].d of c added as optional'],
  ])('%#: $3', (before, after, breaking, text) => {
    for (const [key, noun] of [
      ['fields', 'Field'],
      ['params', 'Parameter'],
    ])
      expect(differences({ c: { [key]: before } }, { c: { [key]: after } })).toEqual([[breaking, `${noun} ${text}`]]);
  });

  test('the short form of a type is no change', () => {
    expect(differences({ c: { fields: { a: 'string' } } }, { c: { fields: { a: { type: 'string' } } } })).toEqual([]);
  });

  test('a parameter may become a field, but not the reverse', () => {
    const [param, field] = [{ c: { params: { a: 'string' } } }, { c: { fields: { a: 'string' } } }];
    expect(differences(param, field)).toEqual([[false, 'Parameter a of c became a field']]);
    expect(differences(field, param)).toEqual([[true, 'Field a of c became a parameter, and is no longer sent']]);
  });

  test('a new title is not breaking', () => {
    expect(differences({ c: { title: 'A' } }, { c: { title: 'B' } })).toEqual([[false, 'Title of c changed to "B"']]);
  });

  test("diff and review report a code's field once, for the reasons that inherit it", async () => {
    const errors = (id) =>
      registry({
        ERR404_NOT_FOUND: {
          fields: { id },
          reasons: { NO_BOOK: { message: 'No book.' }, NO_SHELF: { message: 'No shelf.', fields: { row: 'string' } } },
        },
      });
    const using = (reason) => ({ get: operation({ 404: failure(404, { reason }) }) });
    const where = folder({
      'guardia-oas-lint.yaml': 'registry: [errors.json]\n',
      'api.json': api({ '/books': using('NO_BOOK'), '/shelves': using('NO_SHELF') }, { 'x-known-errors': undefined }),
      'errors.json': errors('string'),
    });
    git(where, 'init');
    commitAll(where);
    where.write({ 'errors.json': errors('integer') });
    const message = 'Field id of ERR404_NOT_FOUND changed from string to integer';
    const changes = [{ breaking: true, message, operations: [{ path: '/books' }, { path: '/shelves' }] }];
    const { status, stdout } = await run(where, 'registry diff --fail-on-breaking -f json');
    expect({ status, ...JSON.parse(stdout) }).toMatchObject({ status: 1, changes });
    expect(await runJson(where, 'review --fail-on-breaking')).toMatchObject({ status: 1, changes });
  });
});

describe('generated names', () => {
  const [ACCOUNT, CARD] = ['account', 'card'].map((owner) => `https://example.com/${owner}/expired`);
  const breaks = (before, after) => differences(before, after).flatMap(([breaking, text]) => (breaking ? text : []));

  test('a new entry that collides renames a constant, unless it has a name', () => {
    const [message, ...others] = breaks({ [ACCOUNT]: {} }, { [ACCOUNT]: {}, [CARD]: {} });
    expect(others).toEqual([]);
    expect(message).toMatch(/from EXPIRED to EXPIRED_\w{8} in TypeScript and Python, and from CodeExpired to .* in Go/);
    expect(message).toContain(`set another "name" on ${CARD}`);
    expect(breaks({ [ACCOUNT]: {} }, { [ACCOUNT]: {}, [CARD]: { name: 'CardExpired' } })).toEqual([]);
    expect(breaks({ [ACCOUNT]: {} }, { [ACCOUNT]: { name: 'Expired' }, [CARD]: {} })).toEqual([]);
  });

  test('an entry that no longer collides keeps its constant with the name that is advised', () => {
    const both = { [ACCOUNT]: {}, [CARD]: { deprecated: true } };
    const [, name] = breaks(both, { [ACCOUNT]: {} })[0].match(/set its "name" to (\w+)$/);
    expect(breaks(both, { [ACCOUNT]: { name } })).toEqual([]);
  });

  test('a name is breaking only if it changes the constant', () => {
    expect(breaks({ no_funds: {} }, { no_funds: { name: 'NoFunds' } })).toEqual([]);
    expect(breaks({ 7: {} }, { 7: { name: 'NoFunds' } })).toEqual([expect.stringContaining('from CODE_7 to NO_FUNDS')]);
    expect(breaks({ 7: { name: 'A' } }, { 7: { name: 'B' } })).toEqual([expect.stringContaining('"name" back to A')]);
  });

  test('a change of name is one difference', () => {
    expect(differences({ 7: { name: 'A' } }, { 7: { name: 'B' } })).toEqual([
      [true, expect.stringContaining('from A to B')],
    ]);
    expect(differences({ no_funds: {} }, { no_funds: { name: 'NoFunds' } })).toEqual([
      [false, 'Name of no_funds set to "NoFunds"'],
    ]);
  });

  test('a reason that a second code gains is called by another name', () => {
    const shared = { reasons: { GONE: {} } };
    expect(breaks({ A: shared, B: {} }, { A: shared, B: shared })).toEqual([
      expect.stringContaining('from GONE to A.GONE'),
    ]);
  });
});
