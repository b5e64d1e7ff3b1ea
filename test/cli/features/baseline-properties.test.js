import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runJob } from '../../../cli/engine/run.ts';
import { BaselineFile } from '../../../cli/features/baseline/baseline-file.ts';
import { api, bare, errorsOf, failure, jsonResponse, operation, string, to } from '../../support/contracts.js';
import { jobFor } from '../../support/engines.js';
import { folder } from '../../support/folder.js';

// Each of these breaks a rule under any status, in a shared response, schema or example, or in place.
const FAULTY = [
  bare,
  to('responses/Empty'),
  to('responses/Indirect'),
  to('responses/Unknown'),
  jsonResponse({ schema: to('schemas/Detail') }),
  jsonResponse({ schema: errorsOf(to('schemas/Detail')) }),
];
const COMPONENTS = {
  schemas: { Detail: { type: 'object', properties: { detail: string } } },
  responses: { Empty: bare, Indirect: to('responses/Empty'), Unknown: failure(500, { code: 'not a code' }) },
};

const usage = fc.record({
  path: fc.constantFrom('/a', '/a/{id}', '/b/{id}'),
  method: fc.constantFrom('get', 'put'),
  status: fc.constantFrom(400, 404, 500),
  response: fc.constantFrom(...FAULTY),
});
const selector = ({ path, method, status }) => `${method} ${path} ${status}`;

async function lint(usages, parameter = 'id') {
  const paths = {};
  for (const { path, method, status, response } of usages) {
    const key = path.replace('{id}', `{${parameter}}`);
    paths[key] ??= {};
    paths[key][method] ??= operation();
    paths[key][method].responses[status] = response;
  }
  return runJob(jobFor(JSON.parse(JSON.stringify(api(paths, COMPONENTS)))));
}

test('adding a faulty usage to any baselined contract fails the gate, and rewriting the contract does not', async () => {
  const file = folder().path('baseline.json');
  const gate = async (mode, run) => (await new BaselineFile(file, mode).apply(run, false)).findings;
  const fails = (findings) => findings.some(({ severity }) => severity === 0);
  const usages = fc.uniqueArray(usage, { selector, minLength: 2, maxLength: 10 });
  await fc.assert(
    fc.asyncProperty(usages, async ([added, ...old]) => {
      fs.rmSync(file, { force: true });
      // The operation is there beforehand, with a sound response, so only the added usage can fail the gate.
      const sound = { ...added, response: failure(added.status) };
      const [before, after] = [await lint([sound, ...old]), await lint([added, ...old])];
      await gate('update', before);
      expect(await gate('fail-on-stale', await lint([sound, ...old].reverse(), 'key'))).toEqual([]);
      expect(fails(await gate('check', after))).toBe(true);
      expect(fails(await gate('prune', after))).toBe(true);

      // Once it is fixed and pruned, it cannot come back.
      await gate('update', after);
      await gate('prune', before);
      expect(fails(await gate('check', after))).toBe(true);
    }),
    { seed: 19, numRuns: 50 },
  );
});
