import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT } from '../support/folder.js';

const EXPORTS = 'export type T = string;\nexport const value = 1;\n';
const FORMS = {
  value: (file) => `import { value as other } from '${file}';\nexport const copy = other;\n`,
  unused: (file) => `import { value as other } from '${file}';\n`,
  bare: (file) => `import '${file}';\n`,
  type: (file) => `import type { T as Other } from '${file}';\nexport type Copy = Other;\n`,
  inlineType: (file) => `import { type T as Other } from '${file}';\nexport type Copy = Other;\n`,
  dynamic: (file) => `export const load = async () => (await import('${file}'))?.value satisfies number;\n`,
  required: (file) => `export const loaded = require('${file}');\n`,
  reexport: (file) => `export { value as other } from '${file}';\n`,
  reexportType: (file) => `export type { T as Other } from '${file}';\n`,
  reexportAll: (file) => `export * from '${file}';\n`,
  reexportNamespace: (file) => `export * as other from '${file}';\n`,
};

const FORBIDDEN = [
  ['cli/commands', 'cli', 'commands-imports-only-from-below'],
  ['cli/features/review', 'cli/commands', 'features-imports-only-from-below'],
  ['cli/features/fix', 'cli/features/review', 'features-are-independent'],
  ['cli/features/registry/rename', 'cli/features/fix', 'features-are-independent'],
  ['cli/features/lsp/actions', 'cli/features/traffic', 'lsp-uses-only-five-features'],
  ['cli/output/html', 'cli/output/formats', 'html-does-not-import-formats'],
  ['cli/project', 'cli/output', 'project-imports-only-from-below'],
  ['cli/engine', 'cli/features/fix', 'engine-imports-only-from-below'],
  ['cli/files', 'cli/engine', 'files-imports-only-from-below'],
  ['ruleset', 'cli/files', 'ruleset-imports-only-from-below'],
  ['functions', 'cli/files', 'registry-imports-only-from-below'],
  ['functions/traffic', 'functions/spectral', 'traffic-imports-only-from-below'],
  ['functions/rules', 'functions/traffic', 'rules-imports-only-from-below'],
  ['functions/document', 'functions/contract', 'document-imports-only-from-below'],
  ['functions/text', 'test', 'text-imports-only-from-below'],
];

/** Runs one of the tools of `npm run lint` on these files, with the project's own settings. */
function lint(tool, arguments_, files) {
  const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
  const { vcs: _vcs, $schema: _schema, ...biome } = JSON.parse(read('biome.json'));
  const settings = Object.fromEntries(['.dependency-cruiser.cjs', ...biome.plugins].map((name) => [name, read(name)]));
  const { root } = folder({ ...files, ...settings, 'biome.json': biome, 'package.json': {} });
  const env = { ...process.env, NO_COLOR: '1' };
  return spawnSync(path.join(ROOT, 'node_modules/.bin', tool), arguments_, { cwd: root, env, encoding: 'utf8' });
}

test('every kind of import fails if it points up, crosses features or closes a cycle', () => {
  const files = { 'functions/rules/node.ts': FORMS.bare('node:fs'), 'cli/features/fix/z.ts': EXPORTS };
  const expected = ['rules-run-without-node functions/rules/node.ts'];
  for (const [form, write] of Object.entries(FORMS)) {
    for (const [from, to, rule] of FORBIDDEN) {
      files[`${from}/${form}.ts`] = write(path.posix.relative(from, `${to}/z.ts`));
      files[`${to}/z.ts`] = EXPORTS;
      expected.push(`${rule} ${from}/${form}.ts`);
    }
    files[`cli/engine/${form}/a.ts`] = write('./b.ts') + EXPORTS;
    files[`cli/engine/${form}/b.ts`] = FORMS.value('./a.ts') + EXPORTS;
    expected.push(`no-cycles cli/engine/${form}/a.ts`);
    files[`cli/features/lsp/allowed-${form}.ts`] = write('../fix/z.ts') + FORMS.bare('../../files/z.ts');
  }
  const { stdout, status } = lint('depcruise', ['cli', 'functions', 'ruleset'], files);
  const found = [...stdout.matchAll(/error ([\w-]+): (\S+)/g)].map(([, rule, file]) => `${rule} ${file}`);
  expect(found.sort()).toEqual(expected.sort());
  expect(status).not.toBe(0);
});

test('a type cannot name one of our files inline, where dependency-cruiser would miss it', () => {
  const { stderr, status } = lint('biome', ['lint', '--colors=off', 'cli'], {
    'cli/files/a.ts': "export type A = import('../engine/z.ts').T;\n",
    'cli/files/b.ts': "export type B = Promise<typeof import('../engine/z.ts')>;\n",
    'cli/files/c.ts': "export type C = typeof import('node:fs');\n",
  });
  expect(stderr.match(/^\S+(?=:\d+:\d+ plugin)/gm).sort()).toEqual(['cli/files/a.ts', 'cli/files/b.ts']);
  expect(status).toBe(1);
});
