import fs from 'node:fs';
import path from 'node:path';
import { lexer } from 'marked';
import { expect, test } from 'vitest';
import { folder, ROOT } from '../support/folder.js';
import { GIT_IDENTITY, shell } from '../support/shell.js';

/** Returns each shell block of the page, with the lines of output that the page shows after it. */
function readSteps() {
  const steps = [];
  for (const { lang, text } of lexer(fs.readFileSync(path.join(ROOT, 'docs/getting-started.md'), 'utf8'))) {
    if (lang === 'sh') steps.push({ script: text, lines: [] });
    if (lang === 'text') steps.at(-1).lines.push(...text.split('\n'));
  }
  return steps;
}

test('the getting-started page leads from an empty folder to a passing check', async () => {
  const [build, create, ...steps] = readSteps();
  // This checkout is already built, so a link to it replaces the first step.
  expect(build.script).toBe('(cd guardia-oas-lint && npm ci)');
  const parent = folder();
  fs.symlinkSync(ROOT, parent.path('guardia-oas-lint'));
  expect((await shell(parent, create.script)).status).toBe(0);

  const library = { root: parent.path('library') };
  const statuses = [];
  for (const { script, lines } of steps) {
    const { status, output } = await shell(library, script, GIT_IDENTITY);
    for (const line of lines) expect(output).toContain(line);
    statuses.push(status);
  }
  expect(statuses).toEqual([0, 1, 0, 0, 0]);
  expect(parent.read('library/known-errors.yaml')).toContain('BOOK_NOT_FOUND');
  expect((await shell(library, 'git status --porcelain')).output).toBe('');

  const misspelt = parent.read('library/openapi.yaml').replace('reason: BOOK_NOT_FOUND', 'reason: BOOK_NOT_FUOND');
  parent.write({ 'library/openapi.yaml': misspelt });
  expect((await shell(library, 'node .guardia-oas-lint/cli.cjs')).status).toBe(1);
}, 60_000);
