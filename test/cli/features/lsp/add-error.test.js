import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { actionsAt, applied } from '../../../support/actions.js';
import { run } from '../../../support/command.js';
import { startEditor } from '../../../support/lsp.js';
import { CODES, COMPONENTS, contractWith, refTo, shop } from '../../../support/shop.js';

const TITLE = 'Add a known error to this operation';
const responsesIn = (text) => parse(text).paths['/orders'].get.responses;
const capabilities = { workspace: { applyEdit: true } };

async function generated(...project) {
  const where = shop(...project);
  await run(where, 'registry generate');
  return where;
}

/** Opens the contract in an editor that answers each question with `answer`, and records the edits that it is sent. */
async function open(where, answer, options) {
  const editor = await startEditor(where, { capabilities, ...options });
  const names = ['api.yaml', COMPONENTS].filter((name) => fs.existsSync(where.path(name)));
  const texts = Object.fromEntries(names.map((name) => [name, where.read(name)]));
  const opened = { editor, texts, asked: [], edits: [] };
  editor.connection.onRequest('window/showMessageRequest', ({ actions }) => {
    const titles = actions.map(({ title }) => title);
    opened.asked.push(titles);
    return actions[answer(titles)] ?? null;
  });
  editor.connection.onRequest('workspace/applyEdit', (params) => {
    opened.edits.push(applied(opened, params));
    return { applied: true };
  });
  await editor.open('api.yaml');
  return opened;
}

async function offeredAt({ editor, texts }, text) {
  const position = { line: texts['api.yaml'].split('\n').findIndex((line) => line.includes(text)), character: 0 };
  const actions = await actionsAt(editor, 'api.yaml', { start: position, end: position });
  return actions.find(({ title }) => title === TITLE);
}

async function addError(opened) {
  const action = await offeredAt(opened, 'get:');
  await opened.editor.request('workspace/executeCommand', action.kind ? action.command : action);
}

describe(TITLE, () => {
  test('is offered only inside an operation, and only with a components file', async () => {
    const opened = await open(await generated());
    expect(await offeredAt(opened, 'The orders.')).toMatchObject({ kind: 'refactor.rewrite' });
    expect(await offeredAt(opened, 'title:')).toBeUndefined();
    expect(await offeredAt(await open(shop(undefined, CODES, [])), 'get:')).toBeUndefined();
  });

  test.each([
    ['code actions', {}],
    ['only commands', { codeActionLiteralSupport: undefined }],
  ])('offers what the operation lacks, to an editor with %s', async (_, codeAction) => {
    const codes = { ...CODES, old: { status: 404, message: 'It is gone.', deprecated: true } };
    const where = await generated(contractWith({ 500: refTo('responses', 'Failure') }), codes);
    const opened = await open(where, () => 0, { capabilities: { ...capabilities, textDocument: { codeAction } } });
    await addError(opened);
    expect(opened.asked).toEqual([['404 not_found', '500 stock_down']]);
    expect(Object.keys(opened.edits[0])).toEqual(['api.yaml']);
    expect(responsesIn(opened.edits[0]['api.yaml'])[404]).toEqual(refTo('responses', 'NotFound'));
  });

  test('narrows a large registry down in a few short questions', async () => {
    const many = Array.from({ length: 700 }, (_, index) => [`no_${1000 + index}`, CODES.not_found]);
    const where = await generated(undefined, { ...Object.fromEntries(many), failure: CODES.failure });
    const opened = await open(where, () => 0);
    await addError(opened);
    expect(opened.asked[0]).toEqual(['404 no_1000 to no_1699 (700 errors)', '500 failure']);
    expect(opened.asked.map(({ length }) => length)).toEqual([2, 9, 9, 9]);
    expect(responsesIn(opened.edits[0]['api.yaml'])[404]).toEqual(refTo('responses', 'No1000'));
  });

  test('sends one list to an editor that can search it', async () => {
    const opened = await open(await generated(), undefined, { initializationOptions: { pick: true } });
    opened.editor.connection.onRequest('guardia/pick', ({ items }) =>
      items.findIndex(({ detail }) => detail.includes('stock')),
    );
    await addError(opened);
    expect(responsesIn(opened.edits[0]['api.yaml'])[500]).toEqual(refTo('responses', 'StockDown'));
  });

  test('changes nothing if the user cancels', async () => {
    const opened = await open(await generated(), () => -1);
    await addError(opened);
    expect([opened.asked.length, opened.edits, opened.editor.messages]).toEqual([1, [], []]);
  });

  test('generates the components again if they lack the error', async () => {
    const where = await generated(undefined, { failure: CODES.failure });
    fs.writeFileSync(where.path('errors.yaml'), stringify({ codes: CODES }));
    const opened = await open(where, () => 0);
    await addError(opened);
    await run(where, 'registry generate');
    expect(opened.edits[0][COMPONENTS]).toBe(where.read(COMPONENTS));
  });

  test('says what to run if the components are missing', async () => {
    const opened = await open(shop());
    await addError(opened);
    await opened.editor.settled();
    expect(opened.editor.messages).toEqual([expect.stringContaining('registry generate')]);
  });
});

describe('quick fixes with a components file', () => {
  test('attach a missing status', async () => {
    const opened = await open(await generated());
    const fix = (await actionsAt(opened.editor, 'api.yaml')).find(({ title }) => title.startsWith('Add a 500'));
    expect(responsesIn(applied(opened, fix)['api.yaml'])[500]).toEqual(refTo('responses', 'Failure'));
  });

  test('never edit the components, and put a waiver in the contract', async () => {
    const where = await generated(contractWith({ 500: refTo('responses', 'Failure') }));
    fs.writeFileSync(where.path(COMPONENTS), where.read(COMPONENTS).replaceAll(/^ +- message\n/gm, ''));
    const opened = await open(where);
    await opened.editor.open(COMPONENTS);
    const actions = await actionsAt(opened.editor, COMPONENTS);
    expect(actions.map((action) => [action.title.split(' ')[0], Object.keys(applied(opened, action))])).toEqual([
      ['Waive', ['api.yaml']],
    ]);
  });
});
