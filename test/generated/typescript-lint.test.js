// Needs "npm ci --prefix test/generated/eslint", which .ci/run does.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { node, run } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { STANDARDS as RELEASED, registryOf } from '../support/standards.js';
import { STANDARDS } from './cases.js';

const PACKAGE = path.join(ROOT, 'test/generated/eslint');

test("generated files pass typescript-eslint's strictTypeChecked", async () => {
  const standards = {
    ...STANDARDS,
    guardia: { preset: { extends: 'guardia' }, registry: { extends: 'guardia', codes: {} } },
    empty: { preset: { extends: 'guardia' }, registry: { codes: { ERR404_NOT_FOUND: { retry: 'never' } } } },
    integer: { preset: RELEASED.integer.preset, registry: registryOf(RELEASED.integer) },
    paths: {
      preset: { extends: 'http', body: { code: 'a.code' } },
      registry: {
        codes: {
          odd: { message: 'Odd.', fields: { list: { type: 'array', items: { type: 'string' } }, map: 'object' } },
        },
      },
    },
  };
  const where = folder({
    'eslint.config.mjs': `export { default } from '${pathToFileURL(path.join(PACKAGE, 'config.js'))}';\n`,
    'tsconfig.json': { compilerOptions: { strict: true, target: 'es2020', lib: ['es2020'], types: [] } },
    // This shows that the rules which need types are running.
    'bad.ts': 'export const size = (text: string) => (text as string | undefined)?.length ?? text.length ?? 0;\n',
  });
  for (const [name, { preset, registry }] of Object.entries(standards)) {
    where.write({ 'acme.yaml': preset, 'errors.json': registry });
    const args = `registry generate ${name}.ts --registry errors.json --preset acme.yaml`;
    expect(await run(where, args)).toMatchObject({ status: 0 });
  }
  const eslint = path.join(PACKAGE, 'node_modules/eslint/bin/eslint.js');
  const { stdout, stderr } = await node([eslint, '--format', 'json', '*.ts'], { cwd: where.root });
  expect(stderr).toBe('');
  const results = JSON.parse(stdout);
  const findings = results.flatMap(({ filePath, messages, source }) =>
    messages.map(({ ruleId, line }) => `${path.basename(filePath)} ${ruleId} ${source.split('\n')[line - 1]}`),
  );
  expect(results).toHaveLength(Object.keys(standards).length + 1);
  expect(findings).toEqual([expect.stringMatching(/^bad\.ts @typescript-eslint\/no-unnecessary-condition/)]);
});
