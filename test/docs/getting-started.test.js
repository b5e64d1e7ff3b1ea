import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { lexer } from 'marked';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { folder, ROOT } from '../support/folder.js';
import { GIT_IDENTITY, shell } from '../support/shell.js';
import { compile, rejected } from '../support/typescript.js';

const blocks = lexer(fs.readFileSync(path.join(ROOT, 'docs/getting-started.md'), 'utf8'));
const blockIn = (language) => blocks.find(({ lang }) => lang === language).text;

/** Returns each shell block of the page, with the lines of output that the page shows after it. */
function readSteps() {
  const steps = [];
  for (const { lang, text } of blocks) {
    if (lang === 'sh') steps.push({ script: text, lines: [] });
    if (lang === 'text') steps.at(-1).lines.push(...text.split('\n'));
  }
  return steps;
}

test('the getting-started page takes one error to the contract, the code and the page, and rewords it', async () => {
  const [build, create, ...steps] = readSteps();
  // This checkout is already built, so a link to it replaces the first step.
  expect(build.script).toBe('(cd guardia-oas-lint && npm ci)');
  const parent = folder();
  fs.symlinkSync(ROOT, parent.path('guardia-oas-lint'));
  expect((await shell(parent, create.script)).status).toBe(0);

  const library = { root: parent.path('library') };
  const read = (file) => parent.read(`library/${file}`);
  const statuses = [];
  for (const { script, lines } of steps) {
    const { status, output } = await shell(library, script, GIT_IDENTITY);
    for (const line of lines) expect(output).toContain(line);
    statuses.push(status);
  }
  expect(statuses).toEqual([0, 1, 0, 0, 0, 0, 1, 0]);
  expect((await shell(library, 'node .guardia-oas-lint/cli.cjs --check-generated -F warn')).status).toBe(0);

  const explained = await shell(library, 'node .guardia-oas-lint/cli.cjs explain guardia-errors-documented');
  expect(explained).toEqual({ status: 0, output: expect.stringContaining('500') });

  // The name is typed once in the registry and once on the command line.
  expect(steps.flatMap(({ script }) => script.match(/UNPAID_FINES/g) ?? [])).toHaveLength(2);
  const { responses } = parse(read('openapi.yaml')).paths['/loans'].post;
  expect(responses).toMatchObject(parse(blockIn('yaml')));
  expect(responses[500].$ref).toContain('errors.openapi.yaml#');
  expect((await shell(library, 'git status --porcelain openapi.yaml')).output).toBe('');
  expect(read('errors.openapi.yaml')).toContain('Please pay 250 cents in fines.');
  for (const text of ['Please pay', 'cents', 'integer', 'POST /loans']) expect(read('docs/errors.md')).toContain(text);

  const code = folder({
    'errors.ts': read('src/errors.ts'),
    'use.ts': blockIn('ts'),
    'wrong.ts': `import { ApiError } from './errors.js';\n${rejected("new ApiError('UNPAID_FINES', { values: { cents: '400' } })")}`,
  });
  await compile(code);
  const { status, body, finesIn } = await import(pathToFileURL(code.path('use.js')));
  expect([status, body.errors[0].message, finesIn(body)]).toEqual([402, 'Please pay 400 cents in fines.', 400]);
}, 90_000);
