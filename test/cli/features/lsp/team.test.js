import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { git } from '../../../support/command.js';
import { TINY } from '../../../support/contracts.js';
import { COPY, withCopy } from '../../../support/copy.js';
import { folder } from '../../../support/folder.js';
import { expectAsCommand, rulesIn, startEditor } from '../../../support/lsp.js';

const RULE = 'guardia-errors-documented';
const FILES = { 'guardia-oas-lint.yaml': 'contracts: [api]\n', 'api/a.yaml': TINY, 'api/b.yaml': TINY };
const CODE = `import fs from 'node:fs';
console.log('not for the protocol');
export default () => [{ message: 'Ours.' }];`;
const leavingMark = (where, code) => `${code}\nfs.writeFileSync(${JSON.stringify(where.path('ran'))}, '');`;
const WITH_CODE = `extends: [guardia-oas-lint]
functions: [own]
rules: { ${RULE}: warn, own: { given: $.info, then: { function: own } } }
overrides: [{ files: [api/b.yaml], rules: { ${RULE}: info, own: 'off' } }]
`;
const severities = async (editor) => {
  await editor.settled();
  return ['a', 'b'].map((name) => editor.shown(`api/${name}.yaml`).find(({ code }) => code === RULE)?.severity);
};

test.each([
  `extends: guardia-oas-lint\nrules: { ${RULE}: warn }\noverrides: [{ files: [api/b.yaml], rules: { ${RULE}: 'off' } }]`,
  `extends: [./base.yaml]\noverrides: [{ files: ['api/b.yaml#/paths/~1books'], rules: { ${RULE}: hint } }]`,
  `extends: [[guardia-oas-lint, 'off']]\noverrides: [{ files: [api/b.yaml], rules: { ${RULE}: info } }]`,
  'extends: guardia-oas-lint\noverrides: [{ files: [api/b.yaml], extends: [guardia-oas-lint/flat] }]',
])(
  "with no trust, data gives the command's findings: %j",
  async (ruleset) => {
    const base = `extends: guardia-oas-lint\nrules: { ${RULE}: info }`;
    const editor = await startEditor(folder({ ...FILES, '.spectral.yaml': ruleset, 'base.yaml': base }));
    expect(await expectAsCommand(editor, [])).not.toEqual([]);
    expect(editor.messages).toEqual([]);
  },
  60_000,
);

test('in an untrusted workspace, ruleset code is skipped with one warning', async () => {
  const where = folder({ ...FILES, '.spectral.yaml': WITH_CODE });
  where.write({ 'functions/own.js': leavingMark(where, CODE) });
  const editor = await startEditor(where, { trusted: 'yes' });
  expect(await severities(editor)).toEqual([2, 3]);
  await editor.open('.spectral.yaml', WITH_CODE.replace('warn', 'hint'));
  expect(await severities(editor)).toEqual([4, 3]);
  expect(editor.messages).toEqual([expect.stringMatching(/not trusted.*\.spectral\.yaml: the rule "own"\.$/)]);
  where.write({ '.spectral.mjs': leavingMark(where, CODE) });
  expect(await severities(editor)).toEqual([1, 1]);
  expect(fs.existsSync(where.path('ran'))).toBe(false);
});

test("a repository's git configuration runs nothing", async () => {
  const where = folder(FILES);
  git(where, 'init');
  git(where, 'add', '.');
  git(where, 'config', 'core.fsmonitor', `touch '${where.path('ran')}'`);
  expect(await severities(await startEditor(where))).toEqual([1, 1]);
  expect(fs.existsSync(where.path('ran'))).toBe(false);
});

test('in a trusted workspace, custom rules run and are reloaded when their files change', async () => {
  const where = folder({ ...FILES, '.spectral.yaml': WITH_CODE, 'functions/own.js': CODE.replace(/^console.*/m, '') });
  const editor = await startEditor(where, { trusted: true });
  expect(await expectAsCommand(editor, [])).toHaveLength(3);
  where.write({ 'functions/own.js': leavingMark(where, CODE.replace('Ours.', 'Changed.')) });
  expect(await editor.diagnostics('api/a.yaml')).toMatchObject([{ message: 'Changed.' }, { code: RULE }]);
  await editor.open('.spectral.yaml', WITH_CODE.replace('warn', 'hint'));
  expect(await severities(editor)).toEqual([4, 3]);
  expect(fs.existsSync(where.path('ran'))).toBe(true);
  expect(editor.stderr).toContain('not for the protocol');
  expect(editor.messages).toEqual([]);
});

test('a ruleset that cannot be loaded is reported, and its severities still apply', async () => {
  const where = withCopy({ ...FILES, '.spectral.yaml': WITH_CODE });
  const editor = await startEditor(where, { trusted: true, command: [where.path(COPY), 'lsp'] });
  expect(await severities(editor)).toEqual([2, 3]);
  expect(await rulesIn(editor, '.spectral.yaml')).toEqual(['invalid-settings']);
});

test.each([true, false])(
  'nothing is fetched (trusted: %s)',
  async (trusted) => {
    const asked = [];
    const server = http.createServer((request, response) => response.end(`${asked.push(request.url)}`));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close());
    const origin = `http://127.0.0.1:${server.address().port}`;
    const remote = ['a.yaml', 'b.js', 'c'].map((name) => `${origin}/${name}`);
    const where = folder({
      ...FILES,
      'api/b.yaml': `${TINY}  /more: { $ref: '${origin}/more.yaml' }\n`,
      '.spectral.json': { extends: ['guardia-oas-lint', ...remote], rules: { [RULE]: 'warn' } },
    });
    const editor = await startEditor(where, { trusted });
    expect(await severities(editor)).toEqual([2, 2]);
    expect(await rulesIn(editor, 'api/b.yaml')).toContain('invalid-ref');
    expect(editor.messages).toEqual([expect.stringContaining(remote[0])]);
    expect(asked).toEqual([]);
  },
  60_000,
);

test('a part that is skipped later gets a warning too, but not at each keystroke', async () => {
  const ruleset = (name) => WITH_CODE.replace(/^overrides.*/m, '').replace('own: {', `${name}: {`);
  const editor = await startEditor(folder({ ...FILES, '.spectral.yaml': ruleset('own') }));
  await editor.open('.spectral.yaml');
  await editor.settled();
  for (const [name, severity, level] of [
    ['n', 'info', 3],
    ['ne', 'hint', 4],
    ['new', 'info', 3],
  ]) {
    await editor.change('.spectral.yaml', ruleset(name).replace('warn', severity));
    await editor.until('api/a.yaml', ([first]) => first?.severity === level);
  }
  expect(editor.messages.length).toBeLessThan(3);
  await editor.settled();
  expect(editor.messages.at(-1)).toMatch(/the rule "new"\.$/);
});
