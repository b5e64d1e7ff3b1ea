import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { lexer } from 'marked';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Folder, ROOT } from '../support/folder.js';

const where = new Folder().withFixtures();
let seen;

function nvim(...args) {
  const home = Object.fromEntries(['CACHE', 'DATA', 'STATE'].map((kind) => [`XDG_${kind}_HOME`, where.path('.home')]));
  const options = { cwd: where.root, env: { ...process.env, ...home }, encoding: 'utf8', stdio: 'pipe' };
  return execFileSync('nvim', args, { ...options, timeout: 120_000 });
}

/** The manual's lines for the Neovim on the PATH. */
function documentedLines() {
  const isCurrent = !/^NVIM v0\.(?:\d|10)\./.test(nvim('--version'));
  return lexer(fs.readFileSync(path.join(ROOT, 'docs/guides/editor.md'), 'utf8'))
    .find(({ lang, text }) => lang === 'lua' && text.includes(isCurrent ? 'vim.lsp.config' : 'vim.lsp.start_client'))
    .text.replace('/path/to/guardia-oas-lint', ROOT);
}

beforeAll(() => {
  where.write({ 'init.lua': documentedLines(), 'session.lua': fs.readFileSync(`${import.meta.dirname}/session.lua`) });
  seen = JSON.parse(nvim('--headless', '--clean', '-n', '-u', 'init.lua', 'faulty/api.yaml', '-S', 'session.lua'));
});

afterAll(() => where.remove());

test('every step is answered', () => {
  expect(seen.failure).toBeUndefined();
});

test('an opened contract shows its findings', () => {
  expect(seen.opened).toEqual([
    '14 guardia-status-method',
    '36 guardia-errors-documented',
    '48 guardia-error-reason-known',
  ]);
});

test('the findings follow an edit that is not saved', () => {
  expect(seen.edited).toEqual(['34 guardia-errors-documented', '46 guardia-error-reason-known']);
  expect(where.read('faulty/api.yaml')).toBe(fs.readFileSync(path.join(ROOT, 'fixtures/faulty/api.yaml'), 'utf8'));
});

test('a quick fix edits the text, and its finding disappears', () => {
  expect(seen.fixed_line).toBe('reason: INVOICE_NOT_FOUND');
  expect(seen.fixed).toEqual(['34 guardia-errors-documented']);
});

test("hover shows a reason's message", () => {
  expect(seen.hover).toContain('No invoice has this id');
});

test("completion offers the reasons of the error's code", () => {
  expect(seen.completion).toEqual({ words: ['INVOICE_NOT_FOUND'], line: 'reason: INVOICE_NOT_FOUND' });
});

test('go to definition leads to the registry', () => {
  expect(seen.definition).toEqual({ file: 'known-errors.yaml', line: 'INVOICE_NOT_FOUND:' });
});
