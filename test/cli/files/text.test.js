import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { run, runJson } from '../../support/command.js';
import { TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const json = JSON.stringify(parse(TINY), null, '\t');

test.each([
  ['UTF-8 with a mark', `\ufeff${TINY}`, 6, 7],
  ['UTF-16LE', utf16(`\ufeff${TINY}`), 6, 7],
  ['UTF-16BE', utf16(`\ufeff${TINY}`).swap16(), 6, 7],
  ['UTF-16LE with no mark', utf16(TINY), 6, 7],
  ['CRLF', TINY.replaceAll('\n', '\r\n'), 6, 7],
  ['CR alone', TINY.replaceAll('\n', '\r'), 6, 7],
  ['directives and markers', `%YAML 1.2\n---\n${TINY}...\n`, 8, 7],
  ['an unquoted version', TINY.replace('3.0.3', '3.1'), 6, 7],
  ['JSON with tabs, in a .yaml file', json, 10, 5],
  ['JSON in UTF-16 with CRLF', utf16(`\ufeff${json.replaceAll('\n', '\r\n')}`), 10, 5],
  ['flow YAML that starts like JSON', '{openapi: 3.0.3, paths: {/é: {put: {responses: {204: {}}}}}}', 1, 37],
])('%s is read, with the right line and column', async (_name, content, line, column) => {
  const { findings, stderr } = await runJson(folder({ 'api.yaml': content }), 'api.yaml');
  expect(findings).toMatchObject([
    { code: 'guardia-errors-documented', range: { start: { line: line - 1, character: column - 1 } } },
  ]);
  expect(stderr).toBe('');
});

test('Windows-1252 is read, and said so', async () => {
  const where = folder({ 'api.yaml': Buffer.from(TINY.replace('/books', '/caf\xe9-\x80'), 'latin1') });
  const { findings, stderr } = await runJson(where, 'api.yaml');
  expect(findings[0].message).toContain('GET /café-€');
  expect(stderr).toMatch(/api\.yaml.*Windows-1252/);
  expect((await runJson(where, 'api.yaml -e latin1')).stderr).toBe('');
});

test.each([
  'api.yaml --registry r.yaml',
  'registry check r.yaml',
  'registry list --registry r.yaml',
  'registry convert r.yaml --to json',
])('a registry in Windows-1252 is said so by %s', async (args) => {
  const where = folder({ 'api.yaml': TINY, 'r.yaml': Buffer.from('extends: guardia # Caf\xe9', 'latin1') });
  expect((await run(where, args)).stderr).toMatch(/^[^\n]*r\.yaml.*Windows-1252.*\n$/);
});

test.each([
  ['a syntax error', 'a.yaml', `${TINY}  /b: [\n`, /not valid YAML/],
  ['a duplicate key', 'a.yaml', `${TINY}paths: {}\n`, /Duplicate key.*line 3/, 10],
  ["200 beside '200'", 'a.yaml', `${TINY}        200: {}\n`, /Duplicate key.*line 7/, 10],
  [
    'a duplicate key in JSON',
    'a.json',
    '{"openapi": "3.0.3",\n"paths": {},\n"p\\u0061ths": {}}',
    /Duplicate key.*line 2/,
    3,
  ],
  ['a trailing comma in JSON', 'a.json', '{"openapi": "3.0.3",\n}', /not valid JSON/, 2],
  ['a comment in JSON', 'a.json', '// Ours\n{"openapi": "3.0.3",\n"paths": {}}', /JSON has no comments/, 1],
  ['conflict markers', 'a.yaml', `${TINY}<<<<<<< HEAD\na: 1\n=======\na: 2\n>>>>>>> main\n`, /merge conflict/, 10],
  ['conflict markers in JSON', 'a.json', '{"openapi": "3.0.3",\n<<<<<<< HEAD\n}', /merge conflict/, 2],
  ['two documents', 'a.yaml', `${TINY}---\n${TINY}`, /several YAML documents/, 11],
  ['an alias with no anchor', 'a.yaml', `${TINY}x-a: *a\n`, /no anchor/, 10],
  ['an alias inside its anchor', 'a.yaml', `${TINY}x-a: &a [*a]\n`, /its own anchor/, 10],
  ['a custom tag', 'a.yaml', `${TINY}  /b: !include b.yaml\n`, /custom YAML tag/, 10],
])('%s is one parser error', async (_name, file, content, pattern, line) => {
  const { status, findings } = await runJson(folder({ [file]: content }), file);
  expect(status).toBe(1);
  expect(findings).toMatchObject([{ code: 'parser', message: expect.stringMatching(pattern) }]);
  if (line) expect(findings[0].range.start.line + 1).toBe(line);
});
