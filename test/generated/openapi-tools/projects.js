// Projects whose contract refers to generated components, made with the real commands.
import { dump } from 'js-yaml';
import { expect } from 'vitest';
import { run } from '../../support/command.js';
import { Folder } from '../../support/folder.js';

const FIELDS = {
  balance: { type: 'integer', example: 30, description: 'What is left, in cents.' },
  accounts: { type: 'array', items: { type: 'string' }, optional: true },
  frozen: { type: 'boolean', nullable: true, optional: true, example: false },
};
const CREDIT = { message: 'Your balance is {balance}.', fields: FIELDS };
const EXPIRED = { message: 'The card has expired.', fields: { expired: { type: 'string', example: '2024-05' } } };

/**
 * Each standard has two errors with fields under 402, one with a required header under 429, and a deprecated one under
 * 404. `errorOf` is the TypeScript expression for an error of `body`, and `key` is the property that tells errors apart.
 */
export const STANDARDS = {
  problem: {
    preset: {
      extends: 'problem',
      requiredHeaders: { 429: ['Retry-After'] },
      body: {
        mediaType: 'application/problem+json',
        fields: { code: 'string' },
        code: 'code',
        message: 'title',
        detail: 'detail',
        docs: 'type',
        status: 'status',
      },
    },
    registry: {
      docs: 'https://example.com/errors/{code}',
      codes: {
        out_of_credit: { status: 402, title: 'Not enough credit', ...CREDIT },
        card_expired: { status: 402, title: 'Card expired', ...EXPIRED },
        too_fast: { status: 429, title: 'Too many requests', message: 'Slow down.' },
        no_basket: { status: 404, title: 'No basket', message: 'There is no basket.', deprecated: true },
      },
    },
    names: { credit: 'out_of_credit', expired: 'card_expired', limit: 'too_fast', deprecated: 'no_basket' },
    mediaType: 'application/problem+json',
    errorOf: 'body',
    key: 'code',
    creditBody: {
      type: 'https://example.com/errors/out_of_credit',
      code: 'out_of_credit',
      title: 'Not enough credit',
      status: 402,
      detail: 'Your balance is 30.',
      balance: 30,
    },
  },
  guardia: {
    preset: { extends: 'guardia' },
    registry: {
      codes: {
        ERR402_PAYMENT_REQUIRED: { retry: 'after-fix', reasons: { OUT_OF_CREDIT: CREDIT, CARD_EXPIRED: EXPIRED } },
        ERR429_TOO_MANY_REQUESTS: { retry: 'after-fix', reasons: { TOO_FAST: { message: 'Slow down.' } } },
        ERR404_NOT_FOUND: {
          retry: 'never',
          reasons: { NO_BASKET: { message: 'There is no basket.', deprecated: true } },
        },
      },
    },
    names: { credit: 'OUT_OF_CREDIT', expired: 'CARD_EXPIRED', limit: 'TOO_FAST', deprecated: 'NO_BASKET' },
    mediaType: 'application/json',
    errorOf: 'body.errors[0]',
    key: 'reason',
    creditBody: {
      errors: [
        { code: 'ERR402_PAYMENT_REQUIRED', reason: 'OUT_OF_CREDIT', message: 'Your balance is 30.', balance: 30 },
      ],
    },
  },
};

/** It has everything else that the other tools ask for, so any finding of theirs is about the attached errors. */
function contract(openapi) {
  const operation = (operationId, summary) => ({
    get: {
      operationId,
      summary,
      description: `${summary}.`,
      tags: ['shop'],
      responses: { 200: { description: 'The list.', content: { 'application/json': { schema: { type: 'string' } } } } },
    },
  });
  return {
    openapi,
    info: {
      title: 'Shop',
      version: '1',
      description: 'A shop.',
      contact: { name: 'Shop', url: 'https://shop.test', email: 'api@shop.test' },
      license: { name: 'Apache-2.0', url: 'https://shop.test/license' },
    },
    servers: [{ url: 'https://shop.test' }],
    security: [],
    tags: [{ name: 'shop', description: 'The shop.' }],
    paths: {
      '/orders': operation('listOrders', 'List orders'),
      '/invoices': operation('listInvoices', 'List invoices'),
    },
  };
}

/** GET /orders has several errors under 402, and GET /invoices has one. The caller removes the folder. */
export async function attachedProject({ preset, registry, names }, openapi, components) {
  const where = new Folder({
    'api.yaml': dump(contract(openapi)),
    'preset.yaml': preset,
    'errors.yaml': registry,
    'guardia-oas-lint.yaml': {
      contracts: ['api.yaml'],
      preset: 'preset.yaml',
      registry: ['errors.yaml'],
      generate: [components],
    },
  });
  for (const command of [
    'registry generate',
    `registry attach ${names.credit} ${names.expired} ${names.limit} --to listOrders`,
    `registry attach ${names.credit} ${names.deprecated} --to listInvoices`,
  ]) {
    const { status, stderr } = await run(where, command);
    expect(status, stderr).toBe(0);
  }
  expect(where.read('api.yaml')).toContain(`${components}#/components/`);
  return where;
}
