import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { run, runJson } from '../../../support/command.js';
import { entry, har } from '../../../support/recorded.js';
import { CODES, COMPONENTS, contractWith, refTo, shop } from '../../../support/shop.js';

const FIX = '--fix --unsafe-fixes';
const responsesOf = (where, path = '/orders') => parse(where.read('api.yaml')).paths[path].get.responses;

async function expectClean(where, command = FIX) {
  const { status, stdout, stderr } = await run(where, command);
  expect(status, stdout + stderr).toBe(0);
  const linted = await run(where, '--check-generated');
  expect(linted.status, linted.stdout + linted.stderr).toBe(0);
  const text = where.read('api.yaml');
  await run(where, command);
  expect(where.read('api.yaml')).toBe(text);
  return stdout;
}

describe('--fix with a components file', () => {
  test('attaches a missing status, and generates the missing file', async () => {
    const where = shop();
    expect((await run(where, '--fix-dry-run --unsafe-fixes')).stderr).toContain(`Would generate ${COMPONENTS}`);
    expect(fs.existsSync(where.path(COMPONENTS))).toBe(false);
    expect(await expectClean(where)).toContain(`Generated ${COMPONENTS}, which was missing.`);
    expect(responsesOf(where)[500]).toEqual(refTo('responses', 'Failure'));
    expect(parse(where.read('api.yaml')).components).toBeUndefined();
  });

  test('keeps the description of a response that has no body', async () => {
    const where = shop(contractWith({ 500: { description: 'Our own words.' } }));
    await expectClean(where);
    expect(responsesOf(where)[500].description).toBe('Our own words.');
    expect(where.read('api.yaml')).toContain(`${COMPONENTS}#`);
    expect(where.read('api.yaml')).not.toContain('It failed');
  });

  test('gives each status of a shared response its own errors', async () => {
    const shared = { $ref: '#/components/responses/Error' };
    const components = { responses: { Error: { description: 'An error.' } } };
    const where = shop(contractWith({ 404: shared, 500: shared }, { components }));
    await expectClean(where);
    expect(JSON.stringify(responsesOf(where)[404])).toContain('/NotFound');
    expect(JSON.stringify(responsesOf(where)[500])).toContain('/Failure');
  });

  test('attaches to a response whose schema lists no error', async () => {
    const properties = { code: { type: 'string' }, message: { type: 'string' } };
    const schema = { type: 'object', required: ['code', 'message'], properties };
    const where = shop(contractWith({ 500: { description: 'Ours.', content: { 'application/json': { schema } } } }));
    await expectClean(where);
    expect(where.read('api.yaml')).toContain(`${COMPONENTS}#`);
    expect(where.read('api.yaml')).not.toContain('It failed');
  });

  test('falls back to the envelope for a status with no registered error', async () => {
    const where = shop(undefined, { not_found: CODES.not_found });
    await run(where, FIX);
    expect(responsesOf(where)[500]).toEqual({ $ref: '#/components/responses/InternalServerError' });
    expect(fs.existsSync(where.path(COMPONENTS))).toBe(false);
  });

  test('spells the error out if the settings list no components', async () => {
    const where = shop(undefined, CODES, []);
    await run(where, FIX);
    expect(where.read('api.yaml')).toContain('It failed');
  });

  test('never edits the components, and advises changing the registry', async () => {
    const where = shop(contractWith({ 500: refTo('responses', 'Failure') }));
    await run(where, 'registry generate');
    const tampered = where.read(COMPONENTS).replaceAll(/^ +- message\n/gm, '');
    fs.writeFileSync(where.path(COMPONENTS), tampered);
    const { findings } = await runJson(where, FIX.split(' '));
    expect(findings).toMatchObject([
      { source: where.path(COMPONENTS), message: expect.stringContaining('run "registry generate"') },
    ]);
    expect(where.read(COMPONENTS)).toBe(tampered);
  });

  test('does not replace a file that someone else wrote', async () => {
    const where = shop();
    fs.writeFileSync(where.path(COMPONENTS), 'mine: true\n');
    const before = where.read('api.yaml');
    expect((await run(where, FIX)).status).toBe(2);
    expect([where.read(COMPONENTS), where.read('api.yaml')]).toEqual(['mine: true\n', before]);
  });
});

test('traffic --fix attaches a new status, and adds to an attached response', async () => {
  const where = shop(contractWith({ 500: refTo('responses', 'Failure') }));
  await run(where, 'registry generate');
  const components = where.read(COMPONENTS);
  const seen = (status, code) => entry('GET /orders', status, { code, message: 'Something went wrong.' });
  fs.writeFileSync(where.path('run.har'), har([seen(404, 'not_found'), seen(500, 'stock_down')]));
  expect(await expectClean(where, 'traffic run.har --fix')).toContain('Added 1 status and 2 errors to api.yaml.');
  expect(responsesOf(where)[404]).toEqual(refTo('responses', 'NotFound'));
  expect(responsesOf(where)[500].content['application/json'].schema).toEqual({
    oneOf: [refTo('schemas', 'Failure'), refTo('schemas', 'StockDown')],
  });
  expect(where.read(COMPONENTS)).toBe(components);
});
