import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Folder, folder, ROOT } from '../support/folder.js';
import { startEditor } from '../support/lsp.js';

const { name, version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const unpacked = new Folder();

beforeAll(() => {
  execFileSync('unzip', ['-q', path.join(ROOT, `${name}-${version}.vsix`), '-d', unpacked.root]);
});

afterAll(() => unpacked.remove());

test("the .vsix has the project's version, and the files that its manifest names", () => {
  const manifest = JSON.parse(unpacked.read('extension/package.json'));
  const named = [manifest.main, ...manifest.contributes.yamlValidation.map(({ url }) => url)];
  expect(manifest.version).toBe(version);
  expect(named.filter((file) => !fs.existsSync(unpacked.path(`extension/${file}`)))).toEqual([]);
  expect(unpacked.read('extension/THIRD-PARTY-NOTICES.txt')).toContain('vscode-languageclient');
});

test("its server gives findings and a rule's page, with no package beside it", async () => {
  const command = [unpacked.path('extension/server/cli.cjs'), 'lsp', '--stdio'];
  const editor = await startEditor(folder().withFixtures(), { command });
  await editor.open('faulty/api.yaml');
  const findings = await editor.diagnostics('faulty/api.yaml');
  expect(findings.map(({ code }) => code).sort()).toEqual([
    'guardia-error-reason-known',
    'guardia-errors-documented',
    'guardia-status-method',
  ]);

  const textDocument = { uri: editor.uri('faulty/api.yaml') };
  const position = findings.find(({ code }) => code === 'guardia-errors-documented').range.start;
  const { contents } = await editor.request('textDocument/hover', { textDocument, position });
  expect(contents.value).toContain('guardia-errors-documented');
});
