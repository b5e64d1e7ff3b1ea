import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { runJob } from '../../../cli/engine/run.ts';
import { fixAll } from '../../../cli/features/fix/fix.ts';
import { api, errorItem, errorsOf, failure, string, success, to } from '../../support/contracts.js';
import { jobFor, lintOurs } from '../../support/engines.js';

const contracts = fc
  .record({
    required: fc.option(fc.shuffledSubarray(['code', 'reason', 'message']), { nil: undefined }),
    envelope: fc.constantFrom(['errors'], [], undefined),
    headers: fc.constantFrom(undefined, {}, null, { 'X-Trace': { schema: string } }),
    reason: fc.constantFrom('LEDGER_NOT_FOUND', 'ledgerNotFound', 'ledger-not-found'),
    statuses: fc.subarray(['404', '429', '500']),
  })
  .map(({ required, envelope, headers, reason, statuses }) => {
    const use = (list) => ({
      get: {
        responses: {
          200: success(),
          ...Object.fromEntries(list.map((status) => [status, to(`responses/R${status}`)])),
        },
      },
    });
    return api(
      { '/a': use(['404', '429', '500']), '/b/{id}': use(statuses) },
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

async function fix(text) {
  const job = jobFor(text, { mends: true });
  const { run: left, after } = await fixAll(job, await runJob(job));
  return { left: left.findings, text: String([...after.values()][0] ?? text) };
}

test('every mechanical fault is mended, and a second run changes nothing', async () => {
  await fc.assert(
    fc.asyncProperty(contracts, writers, fc.constantFrom('\n', '\r\n'), async (contract, write, newline) => {
      const first = await fix(write(contract).replaceAll('\n', newline));
      expect(first.left).toEqual([]);
      expect(await lintOurs(parse(first.text))).toEqual([]);
      expect(await fix(first.text)).toEqual(first);
    }),
    { seed: 1, numRuns: 150 },
  );
});
