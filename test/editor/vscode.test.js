import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { statusText } from '../../editors/vscode/status-text.ts';
import { ruleIds } from '../../ruleset/rules.ts';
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

test('each rule has a page of its own, and no page has a dead link', () => {
  const pages = fs.readdirSync(unpacked.path('extension/rules'));
  expect(pages).toEqual(expect.arrayContaining([...ruleIds, 'parser', 'invalid-settings'].map((id) => `${id}.md`)));
  const links = pages.flatMap((page) => {
    const text = unpacked.read(`extension/rules/${page}`);
    expect(text.split('\n')[0]).toBe(`# ${path.basename(page, '.md')}`);
    return [...text.matchAll(/\]\((?!https?:)([^()\s]+)\)/g)].map(([, target]) => target);
  });
  expect(links).toContain('guardia-error-reason-pending.md');
  expect(links.filter((target) => !pages.includes(target))).toEqual([]);
});

const standard = (registry) => ({ preset: 'guardia', registry });

test.each([
  ['starting', undefined, '$(sync~spin) guardia-oas-lint', undefined],
  ['stopped', [standard('a.yaml')], '$(error) guardia-oas-lint: stopped', true],
  ['running', undefined, '$(pulse) guardia-oas-lint', undefined],
  ['running', [], '$(error) guardia-oas-lint: invalid settings', true],
  ['running', [standard('$(bug).yaml')], '$(pulse) guardia-oas-lint: guardia · \\$(bug).yaml', undefined],
  ['running', ['a.yaml', 'b.yaml'].map(standard), '$(pulse) guardia-oas-lint: guardia · 2 registries', undefined],
])('the status bar item of a %s server, for %j', (state, standards, text, isError) => {
  const shown = statusText(state, standards);
  expect([shown.text, shown.isError]).toEqual([text, isError]);
});
