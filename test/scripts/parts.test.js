import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { node } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';

const pack = (name, code) => ({
  [`node_modules/${name}/index.js`]: code,
  [`node_modules/${name}/package.json`]: { name },
});

test('a part holds what only it needs, and shares the rest with the main file and other parts', async () => {
  const where = folder({
    'package.json': { type: 'module' },
    'cli/parts.json': { serve: ['cli/serve.ts'], extras: ['rare'] },
    'cli/main.ts': `import common from 'common';
import { count, Failure } from './state.ts';
count();
common.seen = true;
import('./serve.ts').then(({ serve }) => serve()).catch((error) => console.log(error instanceof Failure, error.message));`,
    'cli/state.ts': 'export let calls = 0;\nexport const count = () => ++calls;\nexport class Failure extends Error {}',
    'cli/serve.ts': `import common from 'common';
import { heavy } from 'heavy';
import rare from 'rare';
import { calls, count, Failure } from './state.ts';
export function serve() { count(); throw new Failure([calls, common.seen, heavy, rare()].join(' ')); }`,
    ...pack('common', 'module.exports = {};'),
    ...pack('heavy', "exports.heavy = 'HEAVY';"),
    ...pack('rare', "module.exports = () => 'RARE';"),
    'build.js': `import { buildInParts } from '${pathToFileURL(path.join(ROOT, 'scripts/parts.js'))}';
await buildInParts('cli/main.ts', 'out/main.cjs', { bundle: true, format: 'cjs', platform: 'node', supported: { 'dynamic-import': false }, plugins: [] });`,
  });
  expect(await node(['build.js'], { cwd: where.root })).toMatchObject({ status: 0, stderr: '' });
  where.write({ node_modules: null });
  expect(await node(['out/main.cjs'], { cwd: where.root })).toMatchObject({ stdout: 'true 2 true HEAVY RARE\n' });
  const held = (part) => where.read(`out/${part}.cjs`).match(/HEAVY|RARE/g);
  expect(['main', 'serve', 'extras'].map(held)).toEqual([null, ['HEAVY'], ['RARE']]);
});
