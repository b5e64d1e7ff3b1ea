import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { actionsAt, applied, EVERYWHERE, openAll, tryEveryAction } from '../../../support/actions.js';
import { run } from '../../../support/command.js';
import {
  api,
  bare,
  conflicting,
  errorItem,
  errorsOf,
  failure,
  jsonResponse,
  operation,
  registry,
  returning,
  single,
  success,
  swagger,
  TINY,
  to,
} from '../../../support/contracts.js';
import { folder, ROOT } from '../../../support/folder.js';

const FIX_ALL = 'source.fixAll.guardia-oas-lint';
const SETTINGS = 'guardia-oas-lint.yaml';
const IGNORE = 'x-guardia-ignore';

const yaml = (data, options) => stringify(data, { aliasDuplicateObjects: false, ...options });
const titlesOf = (actions) => actions.map(({ title }) => title);
const starting = (actions, start) => actions.filter(({ title }) => title.startsWith(start));
const tryOn = (contract, more) => tryEveryAction({ 'api.yaml': yaml(contract), ...more });
const missing = (fields, root) => returning({ 404: failure(404, fields) }, root);
const NO_REGISTRY = { 'x-known-errors': undefined };

/** One finding for each kind of action. */
const MIXED = returning(
  {
    400: failure(400, { reason: 'sortInvalid' }),
    401: failure(401),
    404: failure(404, { message: 'No 📚 here.', reason: 'LEDGER_NOT_FUOND' }),
    409: failure(409),
  },
  { info: { title: '📚 Books', version: '1' }, schemas: { Errors: errorsOf(errorItem({}, ['code', 'reason'])) } },
);

const FORMS = {
  YAML: ['api.yaml', yaml(MIXED)],
  CRLF: ['api.yaml', yaml(MIXED).replaceAll('\n', '\r\n')],
  'flow YAML': ['api.yaml', yaml(MIXED, { collectionStyle: 'flow' })],
  'JSON with tabs': ['api.json', JSON.stringify(MIXED, null, '\t')],
  'one line of JSON after a byte-order mark': ['api.json', `\ufeff${JSON.stringify(MIXED)}`],
};

describe('every action resolves its finding', { timeout: 120_000 }, () => {
  test.each(Object.entries(FORMS))('in %s', async (_, [name, text]) => {
    const tried = await tryEveryAction({ [name]: text });
    expect(titlesOf(tried)).toEqual(
      expect.arrayContaining([
        'Respell it as SORT_INVALID',
        'Remove the 409 response (unsafe)',
        'Change to LEDGER_NOT_FOUND',
        'Register LEDGER_NOT_FUOND under ERR404_NOT_FOUND',
        'Waive guardia-status-method for this response',
        'Fix all that is safe (guardia-oas-lint)',
      ]),
    );
    for (const { title, isPreferred, changed } of tried) {
      if (/unsafe|^Waive|^Change|^Register/.test(title)) expect(isPreferred).toBeUndefined();
      if (text.includes('\r')) expect(changed[name]).not.toMatch(/(?<!\r)\n/);
    }
    expect(starting(tried, 'Respell')[0].isPreferred).toBe(true);
  });

  test('in the faulty fixture', async () => {
    const tried = await tryEveryAction({ 'api.yaml': fs.readFileSync(path.join(ROOT, 'fixtures/faulty/api.yaml')) });
    expect(starting(tried, 'Waive')).not.toEqual([]);
  });

  test('with a title short enough to show its "(unsafe)" label', async () => {
    const reason = { message: 'Correct the request.', retry: 'after-fix' };
    const reasons = {
      INVALID_PARAMETER_FORMAT_VALUE: reason,
      MISSING_REQUIRED_PARAMETER: reason,
      INVALID_REQUEST: reason,
    };
    const registry = { 'x-known-errors': { codes: { ERR400_INVALID_PARAMETER: { reasons } } } };
    expect(starting(await tryOn(returning({ 400: bare }, registry)), 'Add')[0].title).toMatch(
      /^Add an error body that lists \w+ and \d+ more \(unsafe\)$/,
    );
  });

  test('in Swagger 2', async () => {
    expect(titlesOf(await tryOn(swagger({ 404: bare }))).join()).toMatch(/Add an error body.*\(unsafe\)/);
  });

  test('in a file that two contracts share', async () => {
    const root = yaml(returning({ 404: to('shared.yaml#/Missing') }));
    const shared = yaml({ Missing: bare });
    const tried = await tryEveryAction({ 'a.yaml': root, 'b.yaml': root, 'shared.yaml': shared });
    expect(Object.keys(starting(tried, 'Waive')[0].changed)).toEqual(['shared.yaml']);
  });
});

describe('did you mean', () => {
  test('changes a code, which --fix leaves alone', async () => {
    const text = yaml(missing({ code: 'ERR404_NOT_FUOND' }));
    const [{ changed }] = starting(await tryEveryAction({ 'api.yaml': text }), 'Change to ERR404_NOT_FOUND');
    expect(changed['api.yaml']).toBe(text.replace('FUOND', 'FOUND'));
    const where = folder({ 'api.yaml': text });
    await run(where, ['api.yaml', '--fix', '--unsafe-fixes']);
    expect(where.read('api.yaml')).toBe(text);
  });

  test('changes a key in place', async () => {
    const text = `${TINY}${IGNORE}:\n  'errors-documented': Old. # stays\nx-known-errors: { extend: guardia }\n`;
    const tried = starting(await tryEveryAction({ 'api.yaml': text }), 'Change');
    expect(tried.map(({ changed }) => changed['api.yaml']).sort()).toEqual([
      text.replace('extend:', 'extends:'),
      text.replace('errors-documented', 'guardia-errors-documented'),
    ]);
  });

  test('does not put a name in place of a whole string of JSON', async () => {
    const { schema, example } = failure(404, { reason: 'LEDGER_NOT_FUOND' }).content['application/json'];
    const tried = await tryOn(returning({ 404: jsonResponse({ schema, example: JSON.stringify(example) }) }));
    expect(titlesOf(tried).map((title) => title.split(' ')[0])).toEqual(['Register', 'Waive']);
  });
});

describe('register', () => {
  const lost = { reason: 'BOOK_LOST', message: 'It is lost: "really" # so.' };
  const entry = { reasons: { BOOK_LOST: { message: lost.message } } };
  const registered = async (...input) => starting(await tryOn(...input), 'Register');

  test("adds a reason to the last of the settings' files, with its example's message", async () => {
    const [{ data, left }] = await registered(missing(lost), {
      [SETTINGS]: 'registry: [base.yaml, own.json]\n',
      'base.yaml': yaml(registry()),
      'own.json': { extends: 'guardia' },
    });
    expect(data).toEqual({ 'own.json': { extends: 'guardia', codes: { ERR404_NOT_FOUND: entry } } });
    expect(left).toEqual([]);
  });

  test('follows x-known-errors, and a $ref inside the registry', async () => {
    const [{ data }] = await registered(missing(lost, { 'x-known-errors': { $ref: 'known.yaml' } }), {
      'known.yaml': yaml(registry({ ERR404_NOT_FOUND: { $ref: '404.yaml' } })),
      '404.yaml': 'description: Not there.\n',
    });
    expect(data).toEqual({ '404.yaml': { description: 'Not there.', ...entry } });
  });

  test('offers each retry condition for a new code', async () => {
    const tried = await registered(missing({ code: 'ERR404_SHELF_EMPTY' }));
    expect(
      tried.map(({ title, data }) => [title, data['api.yaml']['x-known-errors'].codes.ERR404_SHELF_EMPTY]),
    ).toEqual(
      ['never', 'after-fix', 'backoff', 'after-delay'].map((retry) => [
        `Register ERR404_SHELF_EMPTY (retry: ${retry})`,
        { retry },
      ]),
    );
  });

  test('writes a placeholder where no example has a message', async () => {
    const [{ changed }] = await registered(missing({ ...lost, message: undefined }));
    expect(changed['api.yaml']).toContain('TODO: write the message');
  });

  test.each([
    ['the built-in registry', missing(lost, NO_REGISTRY), {}],
    ["another code's reason", missing({ reason: 'SORT_INVALID' }), {}],
    [
      'a package',
      missing(lost),
      { [SETTINGS]: 'registry: node_modules/a/known.yaml\n', 'node_modules/a/known.yaml': registry() },
    ],
    [
      'a Markdown page',
      missing(lost),
      {
        [SETTINGS]: 'registry: known.md\n',
        'known.md': '## ERR404_NOT_FOUND\n\n### GONE\n\n- **Message**: Gone.\n- **Retry**: No\n',
      },
    ],
  ])('is not offered for %s', async (_, contract, more) => {
    const tried = await tryOn(contract, more);
    expect(tried.map(({ rule }) => rule)).toContain('guardia-error-reason-known');
    expect(starting(tried, 'Register')).toEqual([]);
  });
});

describe('waive', () => {
  const waived = async (...input) => starting(await tryOn(...input), 'Waive');
  const placesOf = (value, at = []) =>
    Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([key, inner]) =>
      key === IGNORE ? [at.join(' ')] : placesOf(inner, [...at, key]),
    );
  const twice = (responses, root) =>
    api({ '/a': { get: operation(responses) }, '/b': { get: operation(responses) } }, root);

  test.each([
    ['an inline response', conflicting(), ['paths /books get responses 409']],
    ['the operation that lacks a status', single('get', { responses: { 200: success() } }), ['paths /books get']],
    [
      'the operation, for its use of a shared response',
      twice({ 409: to('responses/C') }, { responses: { C: failure(409) } }),
      ['paths /a get'],
    ],
    [
      'a shared response, for its own fault',
      twice({ 404: to('responses/M') }, { responses: { M: bare } }),
      ['components responses M'],
    ],
    [
      'a $ref, where the operation has another such finding',
      returning({ 409: to('responses/C'), 201: success() }, { responses: { C: failure(409) } }),
      ['paths /books get responses 409'],
    ],
    [
      'each response that reaches a shared schema',
      twice({}, { schemas: { Errors: errorsOf(errorItem({}, ['code', 'message'])) } }),
      ['paths /a get responses 500', 'paths /b get responses 500'],
    ],
  ])('is placed on %s', async (_, contract, places) => {
    expect((await waived(contract)).map(({ data }) => placesOf(data['api.yaml']))).toContainEqual(places);
  });

  test('keeps the waivers that are there, and fills a blank reason', async () => {
    const [{ data, left }] = await waived(
      returning({
        409: { ...failure(409), [IGNORE]: { 'guardia-error-body': 'Old.', 'guardia-status-method': null } },
      }),
    );
    expect(data['api.yaml'].paths['/books'].get.responses[409][IGNORE]).toEqual({
      'guardia-error-body': 'Old.',
      'guardia-status-method': expect.stringMatching(/^TODO: /),
    });
    expect(left).toEqual([]);
  });

  test('does not edit an installed package, and neither does any other action', async () => {
    const tried = await tryOn(returning({ 404: to('node_modules/a/m.yaml#/M') }), {
      'node_modules/a/m.yaml': { M: bare },
    });
    expect(starting(tried, 'Waive')).toHaveLength(1);
    expect(new Set(tried.flatMap(({ changed }) => Object.keys(changed)))).toEqual(new Set(['api.yaml']));
  });

  test.each([
    ['parser', `${TINY}  oops: [`],
    ['invalid-ref', yaml(returning({ 404: to('responses/Nowhere') }))],
    ['guardia-registry-valid', yaml(returning({}, { 'x-known-errors': 3 }))],
    ['guardia-ignore-valid', yaml(returning({}, { [IGNORE]: 3 }))],
  ])('is not offered for %s', async (rule, text) => {
    const { editor } = await openAll({ 'api.yaml': text });
    const diagnostics = await editor.diagnostics('api.yaml');
    expect(diagnostics.map(({ code }) => code)).toEqual([rule]);
    expect(await actionsAt(editor, 'api.yaml', EVERYWHERE, { diagnostics })).toEqual([]);
  });
});

describe('fix all', () => {
  test.each(Object.entries(FORMS))('gives the text of --fix in %s', async (_, [name, text]) => {
    const opened = await openAll({ [name]: text });
    const [action] = await actionsAt(opened.editor, name, EVERYWHERE, { only: ['source.fixAll'] });
    const where = folder({ [name]: text });
    await run(where, [name, '--fix']);
    expect(applied(opened, action)).toEqual({ [name]: where.read(name) });
    if (text.includes('\n')) expect(action.edit.changes[opened.editor.uri(name)]).toHaveLength(2);
  });

  test.each(['a.yaml', 'shared.yaml'])('edits only %s, although other files have safe fixes', async (name) => {
    const root = yaml(returning({ 400: failure(400, { reason: 'sortInvalid' }), 429: to('shared.yaml#/Busy') }));
    const files = { 'a.yaml': root, 'b.yaml': root, 'shared.yaml': yaml({ Busy: bare }) };
    const opened = await openAll(files);
    const [action] = await actionsAt(opened.editor, name, EVERYWHERE, { only: [FIX_ALL] });
    const where = folder(files);
    await run(where, ['a.yaml', 'b.yaml', '--fix']);
    expect(applied(opened, action)).toEqual({ [name]: where.read(name) });
  });

  test('is not offered when nothing is safe', async () => {
    const { editor } = await openAll({ 'api.yaml': TINY });
    expect(await actionsAt(editor, 'api.yaml', EVERYWHERE, { only: [FIX_ALL] })).toEqual([]);
  });
});

describe('the request', () => {
  test('gets only the kinds that it asks for', async () => {
    const { editor } = await openAll({ 'api.yaml': yaml(MIXED) });
    const kindsFor = async (only) => [
      ...new Set((await actionsAt(editor, 'api.yaml', EVERYWHERE, { only })).map(({ kind }) => kind)),
    ];
    expect(await kindsFor(undefined)).toEqual(['quickfix', FIX_ALL]);
    expect(await kindsFor(['quickfix'])).toEqual(['quickfix']);
    expect(await kindsFor(['source'])).toEqual([FIX_ALL]);
    expect(await kindsFor(['refactor', 'source.fixAll.eslint', 'source.fix'])).toEqual([]);
  });

  test('gets the findings at the cursor, and those that it names', async () => {
    const { editor } = await openAll({ 'api.yaml': TINY });
    const diagnostics = await editor.diagnostics('api.yaml');
    const at = (character) => ({ start: { line: 5, character }, end: { line: 5, character } });
    expect(await actionsAt(editor, 'api.yaml', at(0))).toEqual([]);
    expect(await actionsAt(editor, 'api.yaml', at(8))).toHaveLength(2);
    expect(await actionsAt(editor, 'api.yaml', at(0), { diagnostics })).toHaveLength(2);
    expect(await actionsAt(editor, 'untitled:1')).toEqual([]);
  });

  test('that only draws the light bulb leaves the edits until one is chosen', async () => {
    const codeAction = { dataSupport: true, resolveSupport: { properties: ['edit'] } };
    const { editor } = await openAll({ 'api.yaml': yaml(MIXED) }, { capabilities: { textDocument: { codeAction } } });
    const whole = await actionsAt(editor, 'api.yaml');
    const deferred = await actionsAt(editor, 'api.yaml', EVERYWHERE, { triggerKind: 2 });
    expect(deferred.filter(({ edit }) => edit)).toEqual([]);
    expect(await Promise.all(deferred.map((action) => editor.request('codeAction/resolve', action)))).toMatchObject(
      whole,
    );
    await editor.change('api.yaml', TINY);
    await expect(editor.request('codeAction/resolve', deferred[0])).rejects.toThrow(/has changed/);
  });
});
