import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { api, bare, errorItem, errorsOf, failure, registry, string, success, to } from '../../../support/contracts.js';
import { fixInMemory } from '../../../support/fixes.js';

const contracts = fc
  .record({
    required: fc.option(fc.shuffledSubarray(['code', 'reason', 'message']), { nil: undefined }),
    envelope: fc.constantFrom(['errors'], [], undefined),
    headers: fc.constantFrom(undefined, {}, null, { 'X-Trace': { schema: string } }),
    reason: fc.constantFrom('LEDGER_NOT_FOUND', 'ledgerNotFound', 'ledger-not-found'),
    statuses: fc.subarray(['404', '429', '500']),
  })
  .map(({ required, envelope, headers, reason, statuses }) => {
    const usage = (list) => ({
      get: {
        responses: {
          200: success(),
          ...Object.fromEntries(list.map((status) => [status, to(`responses/R${status}`)])),
        },
      },
    });
    return api(
      { '/a': usage(['404', '429', '500']), '/b/{id}': usage(statuses) },
      {
        schemas: { Errors: { ...errorsOf({ ...errorItem(), required }), required: envelope } },
        responses: { R404: failure(404, { reason }), R429: { ...failure(429), headers }, R500: failure(500) },
      },
    );
  });

const writers = fc.oneof(
  fc.constantFrom(0, 2, 4, '\t').map((indent) => (data) => JSON.stringify(data, null, indent)),
  fc
    .record({
      indent: fc.integer({ min: 2, max: 4 }),
      indentSeq: fc.boolean(),
      collectionStyle: fc.constantFrom('any', 'flow'),
      defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
      nullStr: fc.constantFrom('null', '~', ''),
    })
    .map((options) => (data) => `# Keep me\n${stringify(data, { ...options, aliasDuplicateObjects: false })}`),
);

const newlines = fc.constantFrom('\n', '\r\n');

test('every safe fix is applied, and a second run changes nothing', async () => {
  await fc.assert(
    fc.asyncProperty(contracts, writers, newlines, async (contract, write, newline) => {
      const { rules } = await fixInMemory({ 'api.yaml': write(contract).replaceAll('\n', newline) }, { unsafe: false });
      expect(rules).toEqual([]);
    }),
    { seed: 1, numRuns: 150 },
  );
});

/** Contracts whose error responses are missing, have no body or declare no errors, written inline or shared. */
const neglected = fc
  .record({
    version: fc.constantFrom('2.0', '3.0.3', '3.1.0', '3.2.0'),
    secured: fc.boolean(),
    operations: fc.array(
      fc.record({
        method: fc.constantFrom('get', 'post', 'head'),
        errors: fc.dictionary(
          fc.constantFrom('400', '404', '409', '429', '500', '503', 'default'),
          fc.constantFrom('bare', 'unlisted', 'Bare', 'NotFound'),
          { noNullPrototype: true },
        ),
      }),
      { minLength: 1, maxLength: 4 },
    ),
  })
  .map(({ version, secured, operations }) => {
    const isSwagger = version === '2.0';
    const body = (schema) => ({
      ...bare,
      ...(isSwagger ? { schema } : { content: { 'application/json': { schema } } }),
    });
    const responses = { Bare: bare, NotFound: body(errorsOf()) };
    const written = (kind) =>
      ({ bare, unlisted: body(errorsOf()) })[kind] ?? { $ref: `#/${isSwagger ? '' : 'components/'}responses/${kind}` };
    const paths = operations.map(({ method, errors }, index) => {
      const own = Object.entries(errors).map(([status, kind]) => [status, written(kind)]);
      return [`/p${index}/{id}`, { [method]: { responses: { 200: body(string), ...Object.fromEntries(own) } } }];
    });
    return {
      ...(isSwagger ? { swagger: version, responses } : { openapi: version, components: { responses } }),
      info: { title: 'Books', version: '1' },
      'x-known-errors': registry({
        ERR404_NOT_FOUND: { reasons: { RESOURCE_NOT_FOUND: { message: 'Nothing is there.' } } },
        ERR409_SERVER_STATE_CONFLICT: { reasons: { STATE_CONFLICT: { message: 'It has changed.' } } },
        ERR503_SERVICE_UNAVAILABLE: {
          retry: 'after-delay',
          reasons: { DRAINING: { message: 'Wait: "soon" # or later.' } },
        },
      }),
      ...(secured && { security: [{ key: ['read'] }] }),
      paths: Object.fromEntries(paths),
    };
  });

test('the unsafe fixes remove every finding from a contract with incomplete error responses', async () => {
  await fc.assert(
    fc.asyncProperty(neglected, writers, newlines, async (contract, write, newline) => {
      const { rules } = await fixInMemory({ 'api.yaml': write(contract).replaceAll('\n', newline) });
      expect(rules).toEqual([]);
    }),
    { seed: 1, numRuns: 150 },
  );
});
