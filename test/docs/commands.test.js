// Fails when a guide gains a command, until a test runs it or NOT_RUN says why none can.
import fs from 'node:fs';
import path from 'node:path';
import { lexer, walkTokens } from 'marked';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/folder.js';

/** For each page, the test files that take commands from it, and how many of its shell blocks each one runs. */
const TESTS = {
  'getting-started.md': { 'docs/getting-started': 10 },
  'upgrading.md': { 'docs/guides': 1 },
  'guides/ci.md': { 'docs/guides': 2 },
  'guides/editor.md': { 'editor/neovim': 0 },
  'guides/error-format.md': { 'docs/error-format': 3 },
  'guides/existing-api.md': { 'generated/existing-api': 5 },
  'guides/generate.md': { 'docs/guides': 1 },
  'guides/generated-contracts.md': { 'docs/guides': 3 },
  'guides/install.md': { 'install/npm': 2, 'install/pre-commit': 0 },
  'guides/private-registry.md': { 'cli/features/registry/pull-transport': 0 },
  'guides/review.md': { 'docs/guides': 3 },
  'guides/shared-registry.md': { 'docs/shared-registry': 9 },
  'guides/traffic.md': { 'docs/guides': 1, 'generated/proxies': 2, 'generated/recording': 0 },
};

const NOT_RUN = {
  'npm ci': 'It would replace the packages that the tests are running from. CI runs it first.',
  'npm ci && npm run package:vscode':
    'It rebuilds the command under test. "npm run test:editor" packs the extension first.',
  'code --install-extension': 'It needs VS Code, which CI does not install. The editor tests run the packed server.',
};
const PROGRAM = /^(?:guardia-oas-lint|node|npm|npx|git|go|pre-commit|pytest|code|curl) /;

const read = (...names) => fs.readFileSync(path.join(ROOT, ...names), 'utf8');
const isExcused = (command) => command.replace(/ \S+\.vsix$/, '') in NOT_RUN;
const guides = fs.readdirSync(path.join(ROOT, 'docs/guides')).map((name) => `guides/${name}`);

function commandsOf(page) {
  const [blocks, inline] = [[], []];
  walkTokens(lexer(read('docs', page)), ({ type, lang, text }) => {
    if (type === 'code' && /^(?:sh|bash|shell|console|)$/.test(lang ?? '')) blocks.push(text);
    if (type === 'codespan' && PROGRAM.test(text)) inline.push(text);
  });
  return { blocks, inline };
}

describe.each(['getting-started.md', 'upgrading.md', ...guides])('%s', (page) => {
  const { blocks, inline } = commandsOf(page);
  const tests = Object.entries(TESTS[page] ?? {}).map(([name, count]) => ({
    count,
    source: read(`test/${name}.test.js`),
  }));

  test('a test runs each block of commands', () => {
    for (const { source } of tests) expect(source).toContain(page);
    const toRun = blocks.filter((block) => !block.split('\n').every(isExcused));
    expect(toRun).toHaveLength(tests.reduce((sum, { count }) => sum + count, 0));
  });

  test('a test runs each command in a sentence', () => {
    const tested = [...blocks, ...tests.map(({ source }) => source)].join('\n');
    // A test that uses `run` gives only the arguments, in quotes.
    const isTested = (command) =>
      tested.includes(command) || tested.includes(command.replace(/^guardia-oas-lint |^/, "'"));
    expect(inline.filter((command) => !isTested(command) && !isExcused(command))).toEqual([]);
  });
});
