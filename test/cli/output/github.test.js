import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { logText } from '../../../cli/output/markup.ts';
import { run } from '../../support/command.js';
import { api, operation, returning, success } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const ERROR = { get: { responses: { 200: success() } } };
const WARNING = { get: operation({ 206: success() }) };
const pathsOf = (amount, name, item) =>
  Object.fromEntries(Array.from({ length: amount }, (_, index) => [`/${name}${index}`, item]));

/** The warnings come first in the file, so simple truncation would keep them. */
const flooded = (warnings, errors, name = '') =>
  folder({ 'api.json': api({ ...pathsOf(warnings, `w${name}`, WARNING), ...pathsOf(errors, `e${name}`, ERROR) }) });

describe('github-actions', () => {
  test('has the location and the rule of each finding in its message, and ends with the total', async () => {
    const { status, stdout, stderr } = await run(flooded(2, 30), 'api.json -f github-actions');
    expect(stdout.match(/^::\w+ title=([\w-]+),file=api\.json,line=(\d+),.*::api\.json:\2:\d+ \1: /gm)).toHaveLength(
      32,
    );
    expect(stdout).toMatch(/only the first 10 .*\n✖ 30 errors and 2 warnings\.\n$/);
    expect([status, stderr]).toEqual([1, '']);
  });

  test('says what a clean run checked, unless it is quiet', async () => {
    const where = folder({ 'api.json': returning() });
    expect((await run(where, 'api.json -f github-actions')).stdout).toMatch(
      /^Checked 1 operation.*\n✔ No findings\.\n$/,
    );
    expect((await run(where, 'api.json -f github-actions -q')).stdout).toBe('');
  });

  test('names files from the workspace where the checkout has no .git', async () => {
    const where = folder({ 'specs/api.json': api({ '/a': ERROR }) });
    const fileUnder = async (GITHUB_WORKSPACE) => {
      const options = { env: { GITHUB_WORKSPACE } };
      return /file=([^,]+)/.exec(
        (await run({ root: where.path('specs') }, 'api.json -f github-actions', options)).stdout,
      )[1];
    };
    expect(await fileUnder(where.root)).toBe('specs/api.json');
    expect(await fileUnder(where.path('spec'))).toBe('api.json');
  });

  test('lets no text become a command, on stdout or stderr', async () => {
    const name = '##[error]a.json';
    const where = folder({ [name]: api({ '/##[group]\n::stop-commands::a': ERROR }) });
    const { stdout, stderr } = await run(where, [name, '-f', 'github-actions', '-v']);
    expect(stdout.match(/^\s*::/gm)).toHaveLength(1);
    expect(stderr).toContain('error]a.json');
    expect(stdout.replace(/^::error .*?::/, '') + stderr).not.toContain('##[');
    expect(logText(' ::error::a')).toBe(' \\u003a:error::a');
  });
});

describe('sarif', () => {
  const sarifOf = async (where) => {
    const result = await run(where, 'api.json -f sarif');
    return { ...result, ...JSON.parse(result.stdout).runs[0] };
  };

  test.each([
    ['/a/{id}', '/a/{{id}}'],
    ['/a[0]', '/a[0]'],
    ['/[a](1)', String.raw`/\[a\](1)`],
    [String.raw`/[a\]b](1)`, String.raw`/\[a\\\]b\](1)`],
  ])('writes %s as %s', async (path, written) => {
    const { results } = await sarifOf(folder({ 'api.json': api({ [path]: ERROR }) }));
    expect(results[0].message.text).toContain(`GET ${written} `);
  });

  test('has help without relative links, and no note on a run that fits', async () => {
    const { tool, invocations, stderr } = await sarifOf(flooded(0, 1));
    const help = tool.driver.rules.map((rule) => rule.help.markdown).join('');
    expect(help).toContain('An error response must have a JSON media type');
    expect(help).not.toMatch(/\]\((?!https?:)/);
    expect([invocations, stderr]).toEqual([undefined, '']);
  });

  test("keeps errors first past GitHub's cap, each with its own fingerprint, and says so", async () => {
    const { status, stderr, results, invocations } = await sarifOf(flooded(10, 24_995));
    expect(results.map(({ level }) => level).indexOf('warning')).toBe(24_995);
    const hashes = results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash);
    expect([status, results.length, new Set(hashes).size]).toEqual([1, 25_000, 25_000]);
    const { text } = invocations[0].toolExecutionNotifications[0].message;
    expect(text).toMatch(/of 25,005 findings.*Left out: 5 warnings\./);
    expect(stderr).toBe(`guardia-oas-lint: ${text}\n`);
  }, 120_000);
});

test('markdown fits a job summary in bytes, with errors first, and counts what it left out', async () => {
  const { stdout } = await run(flooded(20, 3000, '語'.repeat(100)), 'api.json -f markdown');
  expect(Buffer.byteLength(stdout)).toBeLessThan(2 ** 20);
  const [head, table, tail] = marked.lexer(stdout).filter(({ type }) => type !== 'space');
  expect(head.text).toMatch(/^\*\*3,000 errors and 20 warnings\.\*\*/);
  expect(new Set(table.rows.map((row) => row[1].text))).toEqual(new Set(['error']));
  const rest = 3000 - table.rows.length;
  expect(tail.text).toContain(`${rest + 20} more findings did not fit (${rest} errors and 20 warnings).`);
}, 120_000);

test.each(['codeframe', 'stylish', 'json'])(
  "in a GitHub job, a contract's text in %s is no command",
  async (format) => {
    const where = flooded(0, 1, '##[error]');
    const { stdout } = await run(where, `api.json -f ${format}`, { env: { GITHUB_ACTIONS: 'true' } });
    expect(stdout).toContain('/e##\\u005berror]');
    expect(stdout).not.toContain('##[');
  },
);
