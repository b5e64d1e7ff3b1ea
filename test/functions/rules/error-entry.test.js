import { describe, expect, test } from 'vitest';
import { bare, string, success, to, V31 } from '../../support/contracts.js';
import { testRule } from '../../support/engines.js';
import { checkFirst, examine, exchangeWith } from '../../support/exchanges.js';

const integer = { type: 'integer' };
const only = (value) => ({ type: 'string', enum: [value] });
const object = (properties, required = Object.keys(properties)) => ({ type: 'object', required, properties });
const list = (items) => ({ type: 'array', items });
const presetWith = (body) => ({ extends: 'http', name: 'acme', body, off: ['guardia-errors-documented'] });
const contractWith = (registry) => (media, root) => ({
  openapi: '3.0.3',
  info: { title: 'Orders', version: '1' },
  'x-known-errors': registry,
  paths: {
    '/books': { get: { responses: { 200: success(), 402: { ...bare, content: { 'application/json': media } } } } },
  },
  ...root,
});

const BODY = { fields: { code: 'string' }, code: 'code', message: 'title', detail: 'detail', docs: 'type' };
const preset = presetWith(BODY);
const contract = contractWith({
  docs: 'https://example.com/{code}',
  codes: {
    no_credit: {
      status: 402,
      title: { en: 'No credit', pt: 'Sem crédito' },
      message: 'It costs {cost}.',
      params: { cost: 'integer' },
      fields: {
        balance: 'integer',
        items: { ...list(object({ sku: string })), optional: true },
        limits: { type: 'object', additionalProperties: integer, optional: true },
        unit: { type: 'string', enum: ['EUR', 'USD'], optional: true },
        note: { type: 'string', nullable: true, optional: true },
        stack: { type: 'string', optional: true },
      },
    },
    expired: { status: 402, title: 'Expired' },
  },
});
const SENT = { code: 'no_credit', title: 'No credit', type: 'https://example.com/no_credit', balance: 30 };
const SHARED = object({ code: string });
const showing = (more) => contract({ schema: SHARED, example: { ...SENT, ...more } });
const credit = (more, required) => object({ code: only('no_credit'), balance: integer, ...more }, required);
const lacking = object({ code: only('no_credit') });
const expired = object({ code: only('expired') });
const described = (schema, root) => contract({ schema }, root);
const withBase = (Base) => ({ components: { schemas: { Base } } });

testRule(
  'error-entry',
  {
    passes: {
      'an example that follows its entry': showing({
        items: [{ sku: 'a' }],
        limits: { day: 1 },
        unit: 'EUR',
        note: null,
      }),
      'a translated title, any message and more fields': showing({ title: 'Sem crédito', detail: 'Other.', more: 1 }),
      'no title and no link': showing({ title: undefined, type: undefined }),
      'a declared field with an internal name': contract({
        schema: credit({ stack: string }),
        example: { ...SENT, stack: 'blue' },
      }),
      'alternatives that follow their entries': described({ oneOf: [credit(), expired] }),
      'a schema of several errors': described(object({ code: { type: 'string', enum: ['no_credit', 'expired'] } })),
      'a field from a base': described(
        { allOf: [to('schemas/Base'), lacking] },
        withBase(object({ balance: integer })),
      ),
      'a union that is narrowed to one error': described({ allOf: [{ oneOf: [credit(), expired] }, lacking] }),
      'a field that a condition requires': described(
        {
          ...lacking,
          if: { properties: { code: { const: 'no_credit' } } },
          ...Object.fromEntries([['then', object({ balance: integer })]]),
        },
        V31,
      ),
    },
    fails: {
      'a missing field': [showing({ balance: undefined }), { says: 'lacks "balance"', at: 'example' }],
      'a fraction for an integer': [showing({ balance: 1.5 }), { says: 'Make it an integer.', at: 'example/balance' }],
      'a null': [showing({ balance: null }), { at: 'example/balance' }],
      'a nested field': [showing({ items: [{ sku: 'a' }, {}] }), { says: '"items[].sku"', at: 'items/1' }],
      'a value of a map': [showing({ limits: { day: 'x' } }), { says: '"limits.*"', at: 'limits/day' }],
      'a value outside the enum': [showing({ unit: 'BRL' }), { says: '"EUR" or "USD"' }],
      'another title': [showing({ title: 'Expired' }), { says: '"No credit" or "Sem crédito"', at: 'title' }],
      'another link': [showing({ type: 'https://example.com/expired' }), { says: 'link', at: 'type' }],
      'an example as a string': [contract({ schema: SHARED, example: '{"code":"no_credit"}' }), { at: 'example' }],
      "a schema's example": [described({ ...SHARED, example: { code: 'no_credit' } }), { at: 'schema/example' }],
      'a schema without the field': [described(lacking), { says: 'has no "balance"', at: 'schema' }],
      'an alternative': [described({ oneOf: [expired, lacking] }), { at: 'oneOf/1' }],
      'an extension of a base': [
        described({ allOf: [to('schemas/Base'), lacking] }, withBase(SHARED)),
        { at: 'allOf/1' },
      ],
      'a field that is not required': [described(credit({}, ['code'])), { says: 'does not require "balance"' }],
      'a wider type': [described(credit({ balance: { type: 'number' } })), { at: 'properties/balance' }],
      'a nullable field': [described(credit({ balance: { ...integer, nullable: true } })), { says: 'an integer' }],
      'the type of a nested field': [
        described(credit({ items: list(object({ sku: integer })) })),
        { says: 'items[].sku' },
      ],
      "a field's example": [described(credit({ balance: { ...integer, example: 'x' } })), { at: 'balance/example' }],
      'a title in a schema': [described(credit({ title: only('Expired') })), { at: 'title/enum/0' }],
    },
  },
  { preset },
);

const released = contractWith({ codes: { no_credit: { status: 402, message: 'No.', docs: 'https://example.com/a' } } });
testRule(
  'error-entry',
  {
    passes: {
      'an entry without the keys': released({ schema: lacking, example: SENT }),
      'another title and link, which the preset does not place': showing({ title: 'Other', type: 'other' }),
    },
    fails: { 'a missing field': [showing({ balance: undefined })] },
  },
  { preset: presetWith({ ...BODY, detail: undefined, docs: undefined }) },
);

const nested = contractWith({
  codes: {
    DENIED: {
      status: 402,
      fields: { account: 'string' },
      reasons: { QUOTA: { message: 'Too many.', fields: { limit: 'string' } }, CLOSED: { message: 'It is closed.' } },
    },
  },
});
const envelope = (details) => object({ error: object({ status: only('DENIED'), details: list(details) }) });
const detailed = (...details) =>
  nested({ schema: envelope(object({ reason: string })), example: { error: { status: 'DENIED', details } } });
const info = (reason, metadata) => object({ reason: only(reason), metadata: object(metadata) });
const FULL = { account: 'a', limit: '1' };
testRule(
  'error-entry',
  {
    passes: {
      'fields beside their reason': detailed({ links: [] }, { reason: 'QUOTA', metadata: FULL }),
      'a schema for each reason': nested({
        schema: envelope({
          oneOf: [info('QUOTA', { account: string, limit: string }), info('CLOSED', { account: string })],
        }),
      }),
    },
    fails: {
      "a missing field of the reason's code": [
        detailed({ reason: 'QUOTA', metadata: { limit: '1' } }),
        { says: 'details[].metadata.account' },
      ],
      'fields beside another reason': [
        detailed({ reason: 'CLOSED', metadata: FULL }, { reason: 'QUOTA' }),
        { count: 2, at: 'details/1' },
      ],
      'an alternative': [
        nested({
          schema: envelope({ oneOf: [info('CLOSED', { account: string }), info('QUOTA', { account: string })] }),
        }),
        { says: 'metadata.limit', at: 'oneOf/1' },
      ],
    },
  },
  {
    preset: presetWith({
      error: 'error',
      fields: { status: 'string' },
      code: 'status',
      reason: 'details[].reason',
      fieldsAt: 'details[].metadata',
    }),
  },
);

const errors = (item) => object({ errors: list(item) });
const quota = (more) => object({ code: only('DENIED'), reason: only('QUOTA'), ...more });
const parameters = object({ account: string, limit: string });
testRule(
  'error-entry',
  {
    passes: { 'fields in their own object': nested({ schema: errors(quota({ parameters })) }) },
    fails: {
      'an optional object': [
        nested({ schema: errors({ ...quota({ parameters }), required: ['code', 'reason'] }) }),
        { count: 2 },
      ],
      'a union of whole bodies': [
        nested({ schema: { oneOf: [errors(quota({ parameters })), errors(quota({ reason: only('CLOSED') }))] } }),
        { says: 'CLOSED has no "parameters.account"' },
      ],
      'the second error of a list': [
        nested({
          schema: errors(object({ code: string, reason: string })),
          example: {
            errors: [
              { code: 'DENIED', reason: 'QUOTA', parameters: FULL },
              { code: 'DENIED', reason: 'CLOSED', account: 'a' },
            ],
          },
        }),
        { at: 'errors/1' },
      ],
    },
  },
  {
    preset: presetWith({
      list: 'errors',
      fields: { code: 'string', reason: 'string' },
      code: 'code',
      reason: 'reason',
      fieldsAt: 'parameters',
    }),
  },
);

describe('in traffic', async () => {
  const { contract: checked } = await examine(showing(), { preset });
  const check = (more) => checkFirst(checked, exchangeWith(402, { ...SENT, ...more }));

  test.each([
    ['balance', { balance: 'secret' }],
    ['balance', { balance: undefined, detail: 'secret' }],
    ['items[].sku', { items: [{ sku: ['secret'] }] }],
    ['limits.*', { limits: { secret: 'secret' } }],
    ['unit', { unit: 'secret' }],
    ['title', { title: 'secret' }],
    ['type', { type: 'https://example.com/secret' }],
  ])('names %s and quotes no value, also after a valid body with the same code', (field, more) => {
    expect(check().rules).toEqual([]);
    const { rules, violations } = check(more);
    expect(rules).toEqual(['error-entry']);
    expect(violations[0].subject).toBe(`no_credit ${field}`);
    expect(JSON.stringify(violations)).not.toContain('secret');
    expect(check().rules).toEqual([]);
  });

  test('still reports that the response does not list the error', () => {
    expect(check({ code: 'expired', type: undefined }).rules).toEqual(['error-entry', 'traffic-error']);
  });

  test('a declared field may have an internal name, but not an internal text', () => {
    expect(check({ stack: 'blue' }).rules).toEqual([]);
    expect(check({ stack: 'at find (/srv/app/books.js:18:7)' }).rules).toEqual(['error-no-leak']);
    expect(check({ more: { stack: 'blue' } }).rules).toEqual(['error-no-leak']);
  });

  test('a field that a limit cut off is not missing', () => {
    const items = Array.from({ length: 20_001 }, () => ({ sku: 'a' }));
    expect(check({ items }).rules).toEqual([]);
  });
});
