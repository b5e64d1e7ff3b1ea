import fs from 'node:fs';
import path from 'node:path';
import { lexer, walkTokens } from 'marked';
import { expect, test } from 'vitest';
import { formats } from '../../cli/output/formats/index.ts';
import { run, runJson } from '../support/command.js';
import { api, bare, failure, operation } from '../support/contracts.js';
import { folder, ROOT } from '../support/folder.js';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');
const blocksOf = (name, language) =>
  lexer(read(name))
    .filter(({ lang }) => lang === language)
    .map(({ text }) => text);
const docs = fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));

test.each(['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)])(
  'every link in %s leads somewhere',
  (name) => {
    const anchorsOf = (file) =>
      lexer(read(file))
        .filter(({ type }) => type === 'heading')
        .map(({ text }) =>
          text
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        );
    const broken = [];
    walkTokens(lexer(read(name)), ({ href }) => {
      if (!href || href.startsWith('https:')) return;
      const [target, anchor] = href.split('#');
      const file = target ? path.join(path.dirname(name), target) : name;
      if (!fs.existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor))) broken.push(href);
    });
    expect(broken).toEqual([]);
  },
);

test("the README's excerpts of output are real", async () => {
  const commands = blocksOf('README.md', 'sh').filter((command) => command.includes('fixtures/'));
  const excerpts = blocksOf('README.md', 'text');
  expect(excerpts).toHaveLength(commands.length);
  for (const [index, command] of commands.entries()) {
    const { stdout } = await run({ root: ROOT }, command.split('guardia-oas-lint ')[1]);
    for (const paragraph of excerpts[index].split('\n\n')) expect(stdout).toContain(paragraph);
  }
});

test('the page of traffic has every option, and its example is real', async () => {
  const options = (await run(folder(), 'traffic --help')).stdout.match(/--(?!help)[a-z-]+/g);
  expect(options.filter((name) => !read('docs/reference/traffic.md').includes(`\`${name}`))).toEqual([]);
  const [command] = blocksOf('docs/reference/traffic.md', 'sh');
  const { rules, findings } = await runJson({ root: ROOT }, command.split('guardia-oas-lint ')[1]);
  expect(rules).toEqual(['error-body', 'error-no-leak', 'traffic-status']);
  expect(findings[0]).toMatchObject(JSON.parse(blocksOf('docs/reference/traffic.md', 'json')[0]));
});

test('the page of the command has every option and format', async () => {
  const options = (await run(folder(), 'lint --help')).stdout.match(/--[a-z-]+/g);
  const page = read('docs/reference/command.md');
  expect([...options, ...Object.keys(formats)].filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});

test("the manual's registries and its baseline are valid", async () => {
  const where = folder({
    'a.yaml': blocksOf('docs/reference/registry.md', 'yaml')[0],
    'a.md': blocksOf('docs/reference/registry.md', 'markdown')[0],
    'baseline.json': blocksOf('docs/reference/baseline.md', 'json')[0],
    'api.yaml': api({
      '/refunds': { get: operation({ 409: failure(409) }) },
      '/refunds/{id}': { get: operation({ 404: { $ref: 'responses.yaml#/Gone' } }) },
    }),
    'responses.yaml': { Gone: bare },
  });
  for (const args of ['registry check a.yaml', 'registry check a.md', 'api.yaml --baseline baseline.json'])
    expect((await run(where, args)).status).toBe(0);
});

test('the README links to every guide and reference page', () => {
  const readme = read('README.md');
  const pages = docs
    .map((name) => name.replaceAll(path.sep, '/'))
    .filter((name) => /^(?:guides|reference)\//.test(name));
  expect(pages.filter((name) => !readme.includes(`(docs/${name})`))).toEqual([]);
});
