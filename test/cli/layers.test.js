import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT } from '../support/folder.js';

const EXPORTS = 'export type T = string;\nexport const value = 1;\n';
const FORMS = {
  value: (file) => `import { value as other } from '${file}';\n\nexport const copy = other;\n`,
  type: (file) => `import type { T as Other } from '${file}';\n\nexport type Copy = Other;\n`,
  lazy: (file) => `export const load = () => import('${file}');\n`,
};

/** What the project's own Biome settings say of these files. */
function complaints(files) {
  const {
    vcs: _vcs,
    $schema: _schema,
    ...settings
  } = JSON.parse(fs.readFileSync(path.join(ROOT, 'biome.json'), 'utf8'));
  const where = folder({ ...files, 'biome.json': settings, 'package.json': {} });
  const { stderr } = spawnSync(
    path.join(ROOT, 'node_modules/.bin/biome'),
    ['lint', '--colors=off', '--max-diagnostics=none'],
    { cwd: where.root, encoding: 'utf8' },
  );
  return [...stderr.matchAll(/^(\S+?):\d+:\d+ lint\/\w+\/(\w+)/gm)].map(([, file, rule]) => `${file} ${rule}`).sort();
}

test.each(Object.keys(FORMS))('a %s import may neither point up nor close a circle', (form) => {
  const upward = {
    'cli/files/a.ts': '../engine/z.ts',
    'cli/engine/a.ts': '../features/fix/z.ts',
    'cli/project/a.ts': '../output/z.ts',
    'cli/output/html/a.ts': '../formats/z.ts',
    'cli/features/fix/a.ts': '../review/z.ts',
    'cli/features/review/a.ts': '../../commands/z.ts',
    'ruleset/a.ts': '../cli/files/z.ts',
    'functions/document/a.ts': '../contract/z.ts',
  };
  const files = Object.entries(upward).flatMap(([file, target]) => [
    [file, FORMS[form](target)],
    [path.join(file, '..', target), EXPORTS],
  ]);
  const circle = {
    'cli/engine/x.ts': FORMS[form]('./y.ts') + EXPORTS,
    'cli/engine/y.ts': FORMS.value('./x.ts') + EXPORTS,
  };
  const found = complaints({ ...Object.fromEntries(files), ...circle });
  expect(found).toEqual(expect.arrayContaining(Object.keys(upward).map((file) => `${file} noRestrictedImports`)));
  expect(found).toContain('cli/engine/y.ts noImportCycles');
});
