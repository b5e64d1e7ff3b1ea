import { describe, expect, test } from 'vitest';
import { api, bare, returning, swagger } from '../../support/contracts.js';
import { checkFirst, examine, exchangeWith } from '../../support/exchanges.js';

const PROBLEM = 'application/problem+json';
const [GONE, LOCKED] = ['gone', 'locked'].map((name) => `https://example.com/errors/${name}`);
const PROBLEMS = { preset: 'problem', registry: { codes: { [GONE]: {}, [LOCKED]: {} } } };
const schema = { type: 'object', properties: { type: { type: 'string' } } };
const response = (media, type = PROBLEM) => ({ ...bare, content: { [type]: { schema, ...media } } });
const showing = (example) => response({ example });
const sent = (body, more) => exchangeWith(404, body, { headers: { 'Content-Type': PROBLEM }, ...more });

async function inTraffic(input, exchange, options = PROBLEMS) {
  return checkFirst((await examine(input, options)).contract, exchange);
}

async function inContract(input, options = PROBLEMS) {
  const { findings } = await examine(input, options);
  return findings.map(({ code }) => code.replace('guardia-', '')).filter((rule) => rule.startsWith('error-'));
}

describe('a range', () => {
  test.each([
    ['allows an error that it lists', { '4XX': showing({ type: LOCKED }) }, []],
    ['rejects any other', { '4XX': showing({ type: GONE }) }, ['traffic-error']],
    ['that lists none allows any', { '4XX': response() }, []],
    ['yields to the exact status', { '4XX': showing({ type: GONE }), 404: showing({ type: LOCKED }) }, []],
  ])('%s', async (_name, responses, rules) => {
    expect(await inTraffic(returning(responses), sent({ type: LOCKED }))).toMatchObject({ rules });
  });

  test('is named beside the status, and adds nothing to the coverage', async () => {
    const contract = returning({ '5XX': showing({ type: GONE }) });
    expect((await inTraffic(contract, sent({ type: LOCKED }, { status: 502 }))).violations).toMatchObject([
      { status: '502', message: expect.stringContaining('its 5XX response does not list') },
    ]);
    expect(await inTraffic(contract, sent({ type: GONE }, { status: 502 }))).toMatchObject({ rules: [], seen: [] });
  });
});

describe("an error's Content-Type", () => {
  const typed = (type) => ({ headers: { 'content-type': type } });
  const subjects = async (input, exchange) =>
    (await inTraffic(input, exchange, { preset: 'http' })).violations.map(({ subject }) => subject);
  test.each([
    [PROBLEM, sent({}, typed(`${PROBLEM}; charset=utf-8`)), []],
    [PROBLEM, sent({}, typed(`${PROBLEM}, ${PROBLEM}`)), []],
    ['*/*', sent({}), []],
    ['application/*', sent({}), []],
    ['application/*+json', sent({}), []],
    ['text/*', sent({}), ['undocumented Content-Type']],
    ['application/json', sent({}), ['undocumented Content-Type']],
    [PROBLEM, sent(undefined, typed('text/html')), ['undocumented Content-Type']],
    [PROBLEM, sent({}, typed(undefined)), ['no Content-Type']],
    [PROBLEM, sent({}, typed('')), ['no Content-Type']],
    [PROBLEM, sent(undefined, { ...typed(undefined), hasBody: true }), ['no Content-Type']],
    [PROBLEM, sent(undefined, typed(undefined)), []],
    [PROBLEM, sent('', typed(undefined)), []],
    [PROBLEM, sent({}, { headers: null }), []],
    [PROBLEM, sent({}, { ...typed(undefined), headersOmitted: true }), []],
    [PROBLEM, sent(undefined, { ...typed('text/html'), method: 'HEAD' }), []],
  ])('where %s is documented: %#', async (type, exchange, expected) => {
    expect(await subjects(returning({ 404: response({}, type) }), exchange)).toEqual(expected);
  });

  test('is compared with "produces" in Swagger 2', async () => {
    const producing = (produces) => swagger({ 404: { ...bare, schema } }, { produces });
    expect(await subjects(producing([PROBLEM]), sent({}))).toEqual([]);
    expect(await subjects(producing(['application/json']), sent({}))).toEqual(['undocumented Content-Type']);
  });

  test('does not hide an unlisted error', async () => {
    const { rules } = await inTraffic(returning({ 404: showing({ type: GONE }) }), sent({ type: LOCKED }, typed('')));
    expect(rules).toEqual(['error-body', 'traffic-error']);
  });
});

describe('the same body in an example and in traffic', () => {
  const LEAK = ['error-no-leak'];
  const beside = (body) => response({ examples: { known: { value: { type: GONE } }, other: { value: body } } });
  test.each([
    [{ type: '' }, ['error-example'], ['error-fields']],
    [{ type: ' ' }, ['error-example'], ['error-fields']],
    [{ detail: 7 }, ['error-example'], ['error-fields']],
    [{ type: null, title: null, status: null, detail: null, instance: null }, [], []],
    [{ errors: [{ pointer: '/home/address/zip' }, { instancePath: '/root/0' }, { field: '/opt/in' }] }, [], []],
    [{ detail: 'The value at #/home/address/zip is too short.' }, [], []],
    [{ instance: '/home/7/rooms' }, [], []],
    [{ instance: '/home/7/rooms?page=2' }, [], []],
    [{ instance: '/home/7/rooms?password=made-up' }, LEAK, LEAK],
    [{ instance: '/home/deploy/shop' }, LEAK, LEAK],
    [{ instance: '/home/7/rooms/list.csv' }, LEAK, LEAK],
    [{ path: '/app/config/shop.yaml' }, LEAK, LEAK],
    [{ pointer: '/etc/shop/db.conf' }, LEAK, LEAK],
    [{ detail: 'For /home/7/rooms, cannot read /var/lib/shop.' }, LEAK, LEAK],
  ])('%j', async (body, ofExample, ofTraffic) => {
    const contract = api({ '/home/{id}/rooms': { get: { responses: { 200: bare, 404: beside(body) } } } });
    expect(await inContract(contract)).toEqual(ofExample);
    expect((await inTraffic(contract, sent(body, { url: '/home/7/rooms' }))).rules).toEqual(ofTraffic);
  });
});

test('a path is no file only in the response to a request for it', async () => {
  const { contract } = await examine(returning({ 404: showing({ type: GONE }) }), PROBLEMS);
  const rules = (url) => checkFirst(contract, sent({ detail: 'Nothing is at /home/a/b.' }, { url })).rules;
  expect(['https://example.com/v1/home/a/b?c', '/home/a', '/home/a/b'].map(rules)).toEqual([[], ['error-no-leak'], []]);
});
