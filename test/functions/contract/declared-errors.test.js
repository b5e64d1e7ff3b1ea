import { describe, expect, test } from 'vitest';
import {
  errorItem,
  errorsOf,
  example,
  failure,
  jsonResponse,
  registry,
  shaped,
  string,
  to,
  V31,
} from '../../support/contracts.js';
import { lintBoth, lintOurs, rulesOf } from '../../support/engines.js';
import { codeOf, dereferenced, model, named, posting, reasonOf, typed } from '../../support/models.js';

const ALL = [404, 409, 500];
const each = (respond) => Object.fromEntries(ALL.map((status) => [status, respond(status)]));
const extending = (base, properties) => ({ allOf: [named(base), { properties }] });
const literal = (status) => ({ code: { const: codeOf(status) }, reason: { const: reasonOf(status) } });
const shown = (status) => ({
  code: { ...string, example: codeOf(status) },
  reason: { ...string, example: reasonOf(status) },
});
const when = (code, reasons) => ({
  if: { properties: { code: { const: code } } },
  // biome-ignore lint/suspicious/noThenProperty: JSON Schema's name for it
  then: { properties: { reason: { enum: reasons } } },
});
const base = (mapping) => ({ ...errorItem(), discriminator: { propertyName: 'code', mapping } });
const tuple = (more) =>
  jsonResponse({ schema: { ...errorsOf(), properties: { errors: { prefixItems: [model(404)], ...more } } } });
const HEADER = 'ERR400_MISSING_OR_MALFORMED_HEADER';

// biome-ignore format: one case a line
const CASES = [
  ['a model for each status', posting({ 404: typed(named('E404')) }), []],
  ["another status's model", posting({ 404: typed(named('E409')) }), ['error-code-status']],
  ['a stray model in a union', posting({ 404: typed(named('E404', 'E409')) }), ['error-code-status']],
  ['the same beside a default of all', posting({ 404: typed(named('E404', 'E409')), default: typed(named('E404', 'E409', 'E500')) }), ['error-code-status']],
  ['a default of all', posting({ 404: typed(named('E404')), default: typed(named('E404', 'E409', 'E500')) }), []],
  ['a default of all that has a delayed error', posting({ 429: { ...typed(model(429)), headers: { 'Retry-After': {} } }, default: typed({ anyOf: [model(429), model(500)] }) }), []],
  ['a catalogue enum with examples', posting(each((status) => typed(named('Any'), example(status))), { Any: model(...ALL) }), []],
  ['a catalogue enum alone', posting(each(() => typed(named('Any'))), { Any: model(...ALL) }), ['error-listed']],
  ['a catalogue union with examples', posting(each((status) => typed(named('E404', 'E409', 'E500'), example(status)))), []],
  ['a catalogue of documented constants', posting(each((status) => typed(named('Any'), example(status))), { Any: errorItem({ code: { oneOf: ALL.map((status) => literal(status).code) }, reason: { oneOf: ALL.map((status) => literal(status).reason) } }) }), []],
  ['an own branch beside a catalogue', posting({ 404: typed(named('Any', 'E404')), 409: typed(named('Any', 'E409')) }, { Any: model(...ALL) }), []],
  ['an own branch beside a flattened catalogue', posting({ 404: typed(named('E400', 'E500', 'E404')), 409: typed(named('E400', 'E500', 'E409')) }), []],
  ['a catalogue that each status narrows', posting(each((status) => typed(extending('Any', literal(status)))), { Any: model(...ALL) }), []],
  ['all reasons beside narrowed codes', posting(each((status) => typed(extending('Any', { code: literal(status).code }), example(status))), { Any: errorItem({ reason: { enum: ALL.map(reasonOf) } }) }), []],
  ['a reason copied to another status', posting({ 404: typed(errorItem({ ...literal(404), reason: { enum: [reasonOf(409)] } })) }), ['error-reason-known']],
  ['one reason under two codes', posting({ 404: typed(errorItem({ ...literal(404), reason: { enum: [reasonOf(409)] } })) }, {}, { 'x-known-errors': registry({ [codeOf(404)]: { reasons: { [reasonOf(409)]: { message: 'Taken.' } } } }) }), []],
  ['examples of a base', posting(each((status) => typed(extending('Base', literal(status)))), { Base: errorItem(shown(400)) }), []],
  ['an example that default shares', posting({ 404: typed(named('Shown')), default: typed(named('Shown')) }, { Shown: errorItem(shown(404)) }), []],
  ['an example that statuses share', posting({ 404: typed(named('Shown')), 500: typed(named('Shown')) }, { Shown: errorItem(shown(404)) }), ['error-listed']],
  ['an example of a reason on an item', posting({ 404: typed({ ...errorItem({ code: literal(404).code }), example: { reason: reasonOf(409) } }) }), ['error-reason-known']],
  ['a default value', posting({ 404: typed(errorItem({ code: { ...string, default: 'ERR404_ODD' } }), example(404)) }), ['error-code-known']],
  ['an extensible enum', posting({ 404: typed(errorItem({ code: { ...string, 'x-extensible-enum': ['ERR404_ODD'] } }), example(404)) }), ['error-code-known']],
  ['a reason beside one unknown code', posting({ 404: typed(errorItem({ code: { enum: [codeOf(404), 'ERR404_ODD'] }, reason: { enum: ['SHREDDED'] } })) }), ['error-code-known', 'error-reason-known']],
  ['a mapping of subtypes', posting({ 404: typed(named('Base')) }, { Base: base({ [codeOf(404)]: 'Gone' }), Gone: extending('Base', literal(404)) }), []],
  ['subtypes with no mapping', posting({ 404: typed(named('Base')) }, { Base: base(), Gone: extending('Base', literal(404)), Taken: extending('Base', literal(409)) }), ['error-code-status']],
  ['a subtype by itself', posting({ 404: typed(named('Gone')) }, { Base: base(), Gone: extending('Base', literal(404)), Taken: extending('Base', literal(409)) }), []],
  ['a code that only the mapping has', posting({ 404: typed(named('Base'), example(404)) }, { Base: base({ [codeOf(404)]: 'Gone', ERR404_ODD: 'Gone' }), Gone: extending('Base', { id: string }) }), ['error-code-known']],
  ['then', posting({ 400: typed({ ...errorItem({ code: { enum: [codeOf(400), HEADER] } }), ...when(HEADER, ['SORT_INVALID']) }) }, {}, V31), ['error-reason-known']],
  ['else', posting({ 400: typed({ ...errorItem({ code: { enum: [codeOf(400), HEADER] } }), ...when(codeOf(400), ['SORT_INVALID']), else: { properties: { reason: { const: 'SORT_INVALID' } } } }) }, {}, V31), ['error-reason-known']],
  ['conditions on a catalogue', posting(each((status) => typed(named('Any'), example(status))), { Any: { ...errorItem({ code: { enum: ALL.map(codeOf) } }), allOf: ALL.map((status) => when(codeOf(status), [reasonOf(status)])) } }, V31), []],
  ['a closed tuple', posting({ 404: tuple({ items: false }) }, {}, V31), []],
  ['an open tuple', posting({ 404: tuple() }, {}, V31), ['error-envelope']],
  ['a write-only field', shaped(errorsOf(errorItem({ message: { ...string, writeOnly: true } }))), ['error-fields']],
  ['an example outside its enum', posting({ 400: typed(named('E400'), example(400, { reason: 'ORDER_BY_INVALID' })) }), ['error-example']],
  ['an example that fits no one branch', posting({ 400: typed({ oneOf: [model(400), errorItem({ code: { const: HEADER }, reason: { const: 'MALFORMED_CORRELATION_ID' } })] }, example(400, { code: HEADER, reason: 'IDEMPOTENCY_KEY_REQUIRED' })) }), ['error-example']],
  ['an example that then rules out', posting({ 400: typed({ ...errorItem(), ...when(codeOf(400), ['ORDER_BY_INVALID']) }, example(400)) }, {}, V31), ['error-example']],
  ['an unregistered reason outside its enum', posting({ 400: typed(named('E400'), example(400, { reason: 'SHREDDED' })) }), ['error-reason-known']],
  ['a leak beside the message', posting({ 500: failure(500, { details: ['at com.acme.Books.find(Books.java:7)'] }) }), ['error-no-leak']],
  ["a leak in a field's example", shaped(errorsOf(errorItem({ hint: { example: 'See 10.1.2.3' } }))), ['error-no-leak']],
  ['a stack field in an example', posting({ 500: failure(500, { stack_trace: [] }) }), ['error-no-leak']],
  ['a debug object, and the path of a field', posting({ 500: failure(500, { debug: { host: '10.1.2.3' }, field: 'transfer.internal' }) }), []],
  ['a wildcard beside JSON', posting({ 500: { content: { ...failure(500).content, '*/*': { schema: string } } } }), []],
  ['a wildcard alone', posting({ 500: { content: { 'application/*': { schema: string } } } }), ['error-envelope']],
];

describe.each(CASES)('%s', (_name, contract, rules) => {
  test.each([
    ['named', contract],
    ['dereferenced', dereferenced(contract)],
  ])('%s', async (_layout, input) => {
    expect([...new Set(rulesOf(await lintBoth(input)))]).toEqual(rules);
  });
});

test('the error schema of another status is reported on the response that uses it', async () => {
  expect(await lintOurs(posting({ 404: typed(named('E404', 'E409')) }))).toMatchObject([
    { at: expect.stringMatching(/responses\/404$/), message: expect.stringContaining(codeOf(409)) },
  ]);
});

test('every bad branch is reported', async () => {
  const places = async (schema) => (await lintBoth(shaped(schema))).map(({ at }) => at.split('/schema/')[1]);
  expect(await places({ oneOf: [string, errorsOf(), errorItem()] })).toEqual(['oneOf/0', 'oneOf/2']);
  const items = { anyOf: [errorItem({ reason: undefined }), errorItem(), errorItem({}, ['code', 'message'])] };
  expect(await places(errorsOf(items))).toEqual([
    'properties/errors/items/anyOf/0',
    'properties/errors/items/anyOf/2/required',
  ]);
});

test('a union that holds itself adds nothing to it', async () => {
  const schemas = { U: named('Errors', 'U', 'V'), V: { anyOf: [named('U')] } };
  expect(await lintBoth(shaped(named('U'), { schemas }))).toEqual([]);
});

test('an example in a file is read where it is written', async () => {
  const media = { schema: to('schemas/Errors'), examples: { one: { externalValue: 'gone.json' } } };
  const files = {
    'api.yaml': posting({ 404: jsonResponse(media) }),
    'gone.json': example(404, { reason: 'SHREDDED' }),
  };
  expect(await lintBoth({ files })).toMatchObject([{ rule: 'error-reason-known', at: 'gone.json#/errors/0/reason' }]);
});

test('a $dynamicRef takes the outermost anchor', async () => {
  const list = { $id: 'urn:t:list', ...errorsOf({ $dynamicRef: '#one' }), $defs: { any: { $dynamicAnchor: 'one' } } };
  const of = (status) => ({
    $id: `urn:t:${status}`,
    $ref: 'urn:t:list',
    $defs: { one: { $dynamicAnchor: 'one', ...model(status) } },
  });
  const usages = (first) => ({
    404: jsonResponse({ schema: named(first) }),
    409: jsonResponse({ schema: named('Taken') }),
  });
  const schemas = { List: list, Gone: of(404), Taken: of(409) };
  expect(await lintOurs(posting(usages('Gone'), schemas, V31))).toEqual([]);
  expect(rulesOf(await lintOurs(posting(usages('Taken'), schemas, V31)))).toEqual(['error-code-status']);
});
