import { expect, test } from 'vitest';
import { decode } from '../../../cli/files/encoding.ts';
import { parse } from '../../../cli/files/parse.ts';
import { expectUserError, runJson } from '../../support/command.js';
import { TINY } from '../../support/contracts.js';
import { folder } from '../../support/folder.js';

const LFS = 'version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n';
const HTML = '\n<!DOCTYPE html>\n<html><title>Sign in</title></html>\n';
const FENCE = '```';

/** `▸` marks where the finding must be reported. */
test.each([
  ['a.json', '{"a": [1,\n▸]}', /trailing comma. Remove/],
  ['a.json', '{"a": 1, ▸// why\n"b": 2}', /no comments/],
  ['a.json', '▸/* why */ {"a": 1}', /no comments/],
  ['a.yaml', '{"a": 1,\n▸// why\n"paths": {}}', /no comments/],
  ['a.json', "{▸'a': 1}", /double quotes/],
  ['a.json', '{▸a: 1}', /key has no quotes/],
  ['a.json', '{"a": 1\n▸"b": 2}', /comma is missing/],
  ['a.json', '{"a": [1▸', /ends too early/],
  ['a.json', '{\n▸\u00a0 "a": 1}', /no-break space \(U\+00A0\)/],
  ['a.json', '{"a":▸\u00a01}', /U\+00A0/],
  ['a.json', '{▸“a”: 1}', /smart quote \(U\+201C\)/],
  ['a.json', '{\n"a": "b▸”,\n"c": 1}', /smart quote/],
  ['a.json', '{"a": {▸{ b }}}', /template/],
  ['a.json', '{"a": ▸$' + '{B}}', /template/],
  ['a.json', `▸${FENCE}json\n{"a": 1}\n${FENCE}\n`, /Markdown code fence/],
  ['a.yaml', `▸${FENCE}yaml\na: 1\n${FENCE}\n`, /Markdown code fence/],
  ['a.yaml', `Here it is:\n\n▸${FENCE}yaml\nopenapi: 3.0.3\n${FENCE}\nEnjoy.`, /Markdown code fence/],
  ['a.yaml', `a: 1\n▸${FENCE}\n`, /Markdown code fence/],
  ['a.yaml', 'a:\n  b: 1\n▸\u00a0 c:\n    d:\n      e: 1\n  f: 1\n', /U\+00A0/],
  ['a.yaml', 'a: 1\nb:▸\u00a02\nc: 3\n', /U\+00A0/],
  ['a.yaml', 'a: 1\n▸\u200b\nc: 3\n', /U\+200B/],
  ['a.yaml', 'a: ▸“b: c”\n', /smart quote/],
  ['a.yaml', 'a: "b▸”\nc: 1\n', /smart quote/],
  ['a.yaml', 'a:\n▸\tb: 1\n', /tab. Indent with spaces/],
  ['a.yaml', 'a:\n  b: 1\n  ▸\tc: 1\n', /tab. Indent with spaces/],
  ['a.yaml', 'a:\n  b: 1\n▸\tc: 1\n', /tab. Indent with spaces/],
  ['a.yaml', 'description: Note▸: a {{b}}\n', /": " in it.*quotes/],
  ['a.yaml', 'description: Résumé\u00a0▸: a\n', /": " in it.*quotes/],
  ['a.yaml', 'description: One\n  two▸: a\n', /indented too far, or the text above/],
  ['a.yaml', 'description: ▸`id` of it\n', /cannot start with "`"/],
  ['a.yaml', 'description: ▸[Docs](a)\n', /starts with a bracket/],
  ['a.yaml', "description: 'It'▸s'\n", /inside it as ''/],
  ['a.yaml', 'pattern: "\\▸d"\n', /backslash/],
  ['a.yaml', 'a: ▸{{ .Values.a }}\n', /template.*rendered/],
  ['a.yaml', 'a: 1\n▸{{- if .Values.b }}\nb: 1\n{{- end }}\n', /template/],
  ['a.yaml', 'a: 1\n▸{% if b %}\nb: 1\n{% endif %}\n', /template/],
  ['a.yaml', 'a: 1\n▸<% if b %>\nb: 1\n', /template/],
  ['a.yaml', `▸${LFS}`, /git lfs pull/],
  ['a.json', `▸${HTML}`, /HTML page/],
])('%s with %j names its cause and place', (name, marked, pattern) => {
  const above = marked.slice(0, marked.indexOf('▸')).split('\n');
  for (const newline of ['\n', '\r\n']) {
    const { message, range } = parse(name, decode(Buffer.from(marked.replace('▸', '').replaceAll('\n', newline))));
    expect(message).toMatch(pattern);
    expect(range.start).toEqual({ line: above.length - 1, character: above.at(-1).length });
  }
});

test.each([
  [LFS, /api\.yaml.*Git LFS pointer/],
  [HTML, /api\.yaml.*HTML page/],
])('%j is refused as a contract and as a registry', async (text, pattern) => {
  const where = folder({ 'api.yaml': text, 'good.yaml': TINY });
  await expectUserError(where, 'api.yaml', pattern);
  await expectUserError(where, 'good.yaml --registry api.yaml', pattern);
});

const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const OWN = '{"own": {"given": "$", "then": {"field": "x-a", "function": "truthy"}, "message": "Café"}}';

test.each([
  { '.spectral.json': utf16(`{"rules": ${OWN}}`) },
  { '.spectral.yaml': utf16('extends: [./base.yaml]\n'), 'base.yaml': utf16(`rules: ${OWN}\n`) },
  {
    '.spectral.js': utf16(
      "export default { rules: { own: { given: '$', then: { function: () => [{ message: 'Café' }] } } } };",
    ),
  },
])('a ruleset in UTF-16 is read (%#)', async (files) => {
  const { findings } = await runJson(folder({ ...files, 'api.yaml': TINY }), 'api.yaml');
  expect(findings).toContainEqual(expect.objectContaining({ code: 'own', message: 'Café' }));
});

test('a no-break space that parses is named in a ruleset that does not load', async () => {
  const ruleset = 'extends: [guardia-oas-lint]\nrules:\n  guardia-status-method:\u00a0warn\n';
  await expectUserError(folder({ '.spectral.yaml': ruleset, 'api.yaml': TINY }), 'api.yaml', /line 3.*U\+00A0/);
});
