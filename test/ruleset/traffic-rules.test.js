import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, test } from 'vitest';
import { trafficRules } from '../../ruleset/rules.ts';
import { node, run } from '../support/command.js';
import { returning } from '../support/contracts.js';
import { folder, ROOT } from '../support/folder.js';

const SPECTRAL = createRequire(import.meta.url).resolve('@stoplight/spectral-cli/dist/index.js');
const each = (value) => Object.fromEntries(trafficRules.map(({ id }) => [id, value]));

test.each(['guardia.mjs', 'project.mjs'])(
  'waivers and a ruleset that extends %s may name the rules about traffic',
  async (file) => {
    const where = folder({
      'api.yaml': returning({}, { 'x-guardia-ignore': each('Known.') }),
      '.spectral.yaml': {
        extends: [path.join(ROOT, 'dist', file)],
        rules: each('info'),
        overrides: [{ files: ['api.yaml'], rules: each('error') }],
      },
    });
    expect(await run(where, 'api.yaml')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('with 30 rules'),
      stderr: '',
    });
    const stock = await node([SPECTRAL, 'lint', 'api.yaml', '-f', 'json', '-q'], { cwd: where.root });
    expect(stock).toMatchObject({ status: 0, stdout: '[]', stderr: '' });
  },
);

test.each(trafficRules)('explain has the page of $id', async ({ id, description }) => {
  expect((await run(folder(), ['explain', id])).stdout).toContain(description);
});
