import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { Folder, folder } from '../support/folder.js';
import { expectCleanGo, GO_MODULE, go } from '../support/go.js';
import { registryOf, STANDARDS } from '../support/standards.js';

const FRAGMENTS = [
  ...[
    '"',
    '`',
    '``',
    "''",
    '\\',
    '\\u0041',
    '*/',
    '/*',
    '\n',
    '\r',
    '\t',
    '\u2028',
    '\0',
    '\u202e',
    '\ufeff',
    '\ud800',
  ],
  ...[
    '\u{e0001}',
    '😀',
    '$',
    '{',
    '%s',
    ' ',
    'a',
    '# Title',
    '- item',
    '\n//go:generate echo',
    '//go:build x',
    '+build x',
  ],
];
const hostile = fc.array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));
// The registry accepts only one line of text as a name.
const nameOf = (text, index) => `n${text.replace(/[\p{Cc}\u2028\u202e]/gu, '')}n${index}`;
const SAMPLES = fc.sample(hostile, { seed: 23, numRuns: 200 }).map((text, index) => [nameOf(text, index), `${text}.`]);
const COLLIDING = ['not-found', 'not_found', 'NotFound', 'func', 'type', '名', '前', 'A_1', 'A1'];

const entry = (retry, more) => ({ message: 'It failed.', retry, ...more });
const PROJECTS = {
  guardia: {
    registry: {
      extends: 'guardia',
      codes: {
        ERR404_NOT_FOUND: {
          reasons: {
            NO_INVOICE: entry('never', { message: { de: 'de', en: 'en', 'pt-BR': 'pt' } }),
            OLD: entry('never', { replacedBy: 'NO_INVOICE' }),
          },
        },
        ERR429_RATE_LIMITED: { reasons: { QUOTA: entry('after-delay') } },
        ERR500_INTERNAL_ERROR: { reasons: { BROKEN: entry('backoff') } },
      },
    },
  },
  ...Object.fromEntries(
    Object.entries(STANDARDS).map(([name, one]) => [name, { preset: one.preset, registry: registryOf(one) }]),
  ),
  bare: { registry: { codes: { ERR404_GONE: { description: 'It is gone.' } } } },
  fields: {
    preset: { extends: 'http', body: { fields: { code: 'string', trace: 'string' }, code: 'code' } },
    registry: { codes: { odd: { message: 'It is odd.' } } },
  },
  hostile: {
    preset: STANDARDS.nested.preset,
    registry: {
      codes: Object.fromEntries(
        [...SAMPLES, ...COLLIDING.map((name) => [name, name])].map(([name, text]) => [
          name,
          { status: 400, message: text, description: `${text}!`, treatment: text, deprecated: text },
        ]),
      ),
    },
  },
};

// Each case is a Go expression and the JSON of its value. One program evaluates them all, so that Go links only once.
const built = (name, identifier, options = '') =>
  `result(${name}.ErrorResponse(${name}.${identifier}, ${name}.ErrorOptions{${options}}))`;
const bytes = (body) => `[]byte(${JSON.stringify(JSON.stringify(body))})`;
const errors = (...pairs) => ({ errors: pairs.map(([code, reason]) => ({ code, reason })) });
const delay = (status, body, attempt, header, options = '') =>
  `seconds(guardia.RetryDelay(${status}, http.Header{${header ? `"retry-after": {${header}}` : ''}}, ${bytes(body)}, ${attempt}, guardia.RetryOptions{${options}}))`;
const [NEVER, BACKOFF] = [
  ['ERR404_NOT_FOUND', 'NO_INVOICE'],
  ['ERR500_INTERNAL_ERROR', 'BROKEN'],
];
const failure = (text) => expect.stringContaining(text);
const like = (value) => expect.objectContaining(value);
const job = 'No such job.';
const CASES = [
  [
    built('guardia', 'ReasonNoInvoice', 'Language: "fr, PT;q=0.8, en;q=0.1"'),
    {
      Status: 404,
      Header: { 'Content-Type': ['application/json'], 'Content-Language': ['pt-BR'], Vary: ['Accept-Language'] },
      Body: { errors: [{ code: 'ERR404_NOT_FOUND', reason: 'NO_INVOICE', message: 'pt' }] },
    },
  ],
  ...Object.entries({ '': 'en', fr: 'en', 'de-AT': 'de', 'en;q=0, *': 'de', 'de;q=0.2, pt-PT; q=0.5': 'pt-BR' }).map(
    ([language, tag]) => [
      `result((&guardia.APIError{Name: guardia.ReasonNoInvoice}).Response("${language}"))`,
      like({ Header: like({ 'Content-Language': [tag] }) }),
    ],
  ),
  [built('guardia', 'ReasonQuota'), failure('RetryAfter is required')],
  [built('guardia', 'ReasonBroken', 'RetryAfter: -1'), failure('RetryAfter is negative')],
  [built('guardia', 'ReasonBroken', 'Status: 404'), failure('must be one of [500]')],
  [built('guardia', 'ErrorReason{}'), failure('no registered name')],
  [
    built('guardia', 'ReasonQuota', 'RetryAfter: 1200 * time.Millisecond, Message: "Wait."'),
    like({ Header: { 'Content-Type': ['application/json'], 'Retry-After': ['2'] } }),
  ],
  [built('integer', 'Code20404'), like({ Body: { errors: [{ code: 20404, title: job }] } })],
  [built('nested', 'CodeResourceMissing'), like({ Body: { error: { code: 'resource_missing', message: job } } })],
  [built('problem', 'CodeNoJob'), like({ Body: like({ type: STANDARDS.problem.codes[0], status: 404 }) })],
  [built('details', 'ReasonJobGone'), like({ Body: STANDARDS.details.body('NOT_FOUND', 'JOB_GONE') })],
  [built('details', 'CodeNotFound'), like({ Body: { error: { status: 'NOT_FOUND', message: job } } })],
  [built('fields', 'CodeOdd'), failure('Status is required')],
  [built('fields', 'CodeOdd', 'Status: 400'), failure('must have "trace"')],
  [
    built('fields', 'CodeOdd', 'Status: 400, Fields: map[string]any{"trace": "7", "code": "other"}'),
    like({ Status: 400, Body: { code: 'odd', trace: '7' } }),
  ],
  [
    `guardia.KnownErrors(${bytes(errors(['ERR404_NOT_FOUND', 'NEWER'], NEVER, ['constructor']))})`,
    [{ Name: 'NO_INVOICE', Code: 'ERR404_NOT_FOUND', Reason: 'NO_INVOICE', Message: 'en', Retry: 'never' }],
  ],
  ['guardia.KnownErrors([]byte("<html>"))', null],
  [`bare.KnownErrors(${bytes(errors(['ERR404_GONE']))})`, null],
  [`integer.KnownErrors(${bytes(errors([20404], ['20500']))})`, [like({ Name: '20404' }), like({ Name: '20500' })]],
  [
    `details.KnownErrors(${bytes(STANDARDS.details.body('NOT_FOUND', 'JOB_GONE'))})[0].Name == details.ReasonJobGone`,
    true,
  ],
  ...[1, 2, 4, null].map((seconds, index) => [delay(500, errors(BACKOFF), index + 1), seconds]),
  [delay(500, errors(BACKOFF, NEVER), 1, '"3"'), null],
  [delay(500, errors(['ERR501_FEATURE_NOT_IMPLEMENTED', 'NEWER']), 1), null],
  [delay(200, null, 1, '"3"'), null],
  [delay(400, null, 1), null],
  [delay(400, null, 1, '"3"'), 3],
  [delay(503, null, 2, '"-3"'), 2],
  [delay(503, null, 1, '"Sun, 06 Nov 1994 08:49:37 GMT"'), 0],
  [delay(503, null, 1, 'time.Now().UTC().Add(time.Hour).Format(http.TimeFormat)'), expect.closeTo(3600, -2)],
  [delay(503, null, 5, '', 'Attempts: 9, FirstDelay: time.Minute'), 960],
  [delay(503, null, 1, '', 'Jitter: true'), expect.toSatisfy((seconds) => seconds >= 1 && seconds <= 1.25)],
  [delay(503, null, 99, '', 'Attempts: 100'), expect.toSatisfy((seconds) => seconds > 9e9)],
];

const programOf = (expressions) => `package main
import ("encoding/json"; "net/http"; "os"; "time")
${Object.keys(PROJECTS)
  .map((name) => `import "example.com/service/${name}"`)
  .join('\n')}
func result(value any, err error) any { if err != nil { return err.Error() }; return value }
func seconds(delay time.Duration, ok bool) any { if ok { return delay.Seconds() }; return nil }
func main() { json.NewEncoder(os.Stdout).Encode([]any{\n${expressions.join(',\n')},\n}) }
`;

const where = new Folder(GO_MODULE);
let values;
afterAll(() => where.remove());
beforeAll(async () => {
  for (const [name, { preset = { extends: 'guardia' }, registry }] of Object.entries(PROJECTS)) {
    where.write({ 'acme.json': preset, 'errors.json': registry });
    const result = await run(where, `registry generate ${name}/errors.go --preset acme.json --registry errors.json`);
    expect(result, result.stderr).toMatchObject({ status: 0 });
  }
  const identifiers = where.read('hostile/errors.go').match(/(?<=^\t)Code\w+(?= = )/gm);
  const hostiles = identifiers.map((identifier) => built('hostile', identifier));
  // Go's "./..." leaves out a folder whose name starts with an underscore.
  where.write({ '_run/main.go': programOf([...CASES.map(([expression]) => expression), ...hostiles]) });
  const { status, output } = await go(where, 'gofmt -w _run\ngo run _run/main.go');
  expect(status, output).toBe(0);
  values = JSON.parse(output);
});

test('passes gofmt and go vet under every standard', () => expectCleanGo(where));

test.each(CASES.map((one, index) => [...one, index]))('%s', (_expression, expected, index) => {
  expect(values[index]).toEqual(expected);
});

test('keeps any text as text, and gives colliding names their own identifiers', async () => {
  const wellFormed = (text) => text.replace(/\p{Cs}/gu, '\ufffd');
  const expected = Object.entries(PROJECTS.hostile.registry.codes).map(([code, { message }]) => [
    wellFormed(code),
    wellFormed(message),
  ]);
  const actual = values.slice(CASES.length).map(({ Body: { error } }) => [error.code, error.message]);
  expect(Object.fromEntries(actual)).toEqual(Object.fromEntries(expected));
  expect(await go(where, 'go generate -n ./hostile')).toEqual({ status: 0, output: '' });
});

test('marks a deprecated reason, and names its replacement', async () => {
  expect((await go(where, 'go doc ./guardia ReasonOld')).output).toContain('Deprecated: Use ReasonNoInvoice instead.');
});

test.each(['"NO_INVOICE"', 'guardia.ReasonNoInvoices', 'guardia.CodeErr404NotFound'])('%s is no name', async (name) => {
  where.write({
    '_typo/typo.go': `package typo\nimport "example.com/service/guardia"\nvar _ = guardia.APIError{Name: ${name}}\n`,
  });
  expect(await go(where, 'go build _typo/typo.go')).toEqual({ status: 1, output: failure(name) });
});

test('takes the package from the other files, or else from the output, or else from the folder', async () => {
  const project = folder({
    'errors.yaml': { extends: 'guardia' },
    'a/a.go': '//go:build ignore\n\npackage main\n',
    'a/a_test.go': 'package billing_test\n',
    'a/b.go': '/*\npackage wrong\n*/\n// Package billing.\npackage billing\n',
  });
  const expected = { a: 'billing', 'My-API': 'myapi', type: 'typeerrors', '2fa': 'apierrors2fa' };
  const outputs = Object.keys(expected).map((name) => `${name}/errors.go`);
  await run(project, ['registry', 'generate', '--registry', 'errors.yaml', ...outputs]);
  expect(outputs.map((file) => /^package (.*)/m.exec(project.read(file))[1])).toEqual(Object.values(expected));

  project.write({ 'clone/errors.go': project.read('My-API/errors.go') });
  const check = await run(project, 'registry generate --registry errors.yaml --check clone/errors.go');
  expect(check.status).toBe(0);
});
