// The shared cases in Go, and what only Go has: constructors, accessors, errors.Is and initialisms.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { Folder } from '../support/folder.js';
import { expectCleanGo, GO_MODULE, go } from '../support/go.js';
import { LANGUAGES, READINGS, RESPONSES, RETRIES, STANDARDS } from './cases.js';

const ODD_TEXT = '`"*/\n//go:generate echo';
const ODD_NAMES = ['type', 'any', 'string', 'a-b', 'a_b', '2fa', '名', 'a`"b', '-', 'unmarshal_json', 'error_members'];
const point = { type: 'object', required: ['x'], properties: { x: { type: 'number' }, kind: { const: 'point' } } };
const entry = (more) => ({ status: 400, message: 'It failed.', ...more });
const PROJECTS = {
  ...STANDARDS,
  strict: {
    preset: {
      extends: 'http',
      body: { ...STANDARDS.problem.preset.body, fields: { code: 'string', detail: 'string' } },
    },
    registry: { codes: { plain: entry(), titled: entry({ title: 'Failure' }) } },
  },
  own: {
    preset: {
      extends: 'http',
      body: { fields: { code: 'string' }, code: 'code', message: 'message', statusFields: { 409: { id: 'string' } } },
    },
    registry: {
      codes: {
        conflict: entry({ status: 409 }),
        duplicate: entry({ status: 409, fields: { id: 'string' } }),
        invalid_url: entry({ fields: { user_ids: { type: 'array', items: { type: 'integer' } } } }),
        invalid_u_r_l_id: entry(),
        40001: entry({ name: 'APIKeyMissing' }),
        40002: entry({ params: { level: { type: 'integer', enum: [1, 2] } } }),
        error: entry({ fields: { code2: 'string', options: { type: 'string', enum: ['', 'a-b', 'a_b', ODD_TEXT] } } }),
        odd: entry({
          fields: Object.fromEntries(ODD_NAMES.map((name) => [name, { type: 'string', description: ODD_TEXT }])),
        }),
        shapes: entry({
          message: '{at} {list}',
          fields: {
            at: point,
            list: { type: 'array', items: { type: 'string' } },
            note: { type: 'string', nullable: true },
            extra: { type: 'object', optional: true },
          },
        }),
      },
    },
  },
};

const text = JSON.stringify;
const bytes = (body) => `[]byte(${text(typeof body === 'string' ? body : text(body))})`;
const pascalCase = (name) => name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());
const strings = (list) => `[]string{${list.map((item) => text(item))}}`;
const headerOf = (headers) => `http.Header{${Object.entries(headers).map(([k, v]) => `${text(k)}: {${text(v)}}`)}}`;
const optional = (method, value, write = text) => (value === undefined ? '' : `.${method}(${write(value)})`);

/** How a Go program writes the values of each error in the shared cases. */
const VALUES = {
  out_of_credit: ({ balance, cost, accounts }) =>
    `problem.NewOutOfCreditValues(${balance}, ${cost})${optional('WithAccounts', accounts, strings)}`,
  rejected: (values) =>
    `problem.NewRejectedValues(${values.amount}, ${values.flag}, ${strings(values.tags)}, ${text(values.text)})${optional('WithNote', values.note)}`,
  too_far: ({ area }) => `problem.NewTooFarValues(problem.NewTooFarAreaValues(${text(area.city)}))`,
  invalid: ({ problems, part }) => {
    const items = problems.map(
      ({ pointer, limit }) => `problem.NewInvalidProblemsItemValues(${text(pointer)})${optional('WithLimit', limit)}`,
    );
    const withPart = optional('WithPart', part, (value) => `problem.InvalidPart${pascalCase(value)}`);
    return `problem.NewInvalidValues([]problem.InvalidProblemsItemValues{${items}})${withPart}`;
  },
  JOB_GONE: ({ job, service }) => `google.NewJobGoneValues(${text(job)})${optional('WithService', service)}`,
};

/** One program evaluates every expression, so that Go links only once. This returns a function that gives the value. */
const expressions = [];
let results;
function evaluate(expression) {
  const index = expressions.push(expression) - 1;
  return () => results[index];
}

function responseOf(standard, name, options) {
  const writers = { values: VALUES[name], headers: headerOf };
  const members = Object.entries(options).map(
    ([key, value]) => `${key === 'headers' ? 'Header' : pascalCase(key)}: ${(writers[key] ?? text)(value)}`,
  );
  const constant = (standard === 'google' ? 'Reason' : 'Code') + pascalCase(name);
  return evaluate(`result(${standard}.ErrorResponse(${standard}.${constant}, ${standard}.ErrorOptions{${members}}))`);
}

const PRELUDE = `package main
import ("encoding/json"; "errors"; "fmt"; "net/http"; "net/http/httptest"; "os"; "time")
import ("example.com/service/google"; "example.com/service/own"; "example.com/service/problem"; "example.com/service/strict")
func result(value any, err error) any { if err != nil { return err.Error() }; return value }
func seconds(delay time.Duration, ok bool) any { if ok { return delay.Seconds() }; return nil }
func found(value any, ok bool) any { if ok { return value }; return nil }
func wrap(err error) error { return fmt.Errorf("wrapped: %w", err) }
func as[T error](err error) any { var target T; if errors.As(wrap(err), &target) { return target.Error() }; return nil }
func roundTrip(known []google.KnownError) bool {
  data, _ := json.Marshal(known)
  var read []google.KnownError
  return json.Unmarshal(data, &read) == nil && read[0] == known[0]
}
func varyAfter(vary string) []string {
  recorder := httptest.NewRecorder()
  recorder.Header().Set("Vary", vary)
  response, _ := problem.ErrorResponse(problem.CodeBusy, problem.ErrorOptions{})
  response.Send(recorder)
  return recorder.Header()["Vary"]
}
`;

const where = new Folder(GO_MODULE);
afterAll(() => where.remove());
beforeAll(async () => {
  for (const [name, { preset, registry }] of Object.entries(PROJECTS)) {
    where.write({ 'acme.json': preset, 'errors.json': registry });
    const result = await run(where, `registry generate ${name}/errors.go --preset acme.json --registry errors.json`);
    expect(result, result.stderr).toMatchObject({ status: 0 });
  }
  const main = `func main() { json.NewEncoder(os.Stdout).Encode([]any{\n${expressions.join(',\n')},\n}) }\n`;
  where.write({ '_run/main.go': PRELUDE + main });
  const { status, output } = await go(where, 'gofmt -w _run\ngo run _run/main.go');
  expect(status, output).toBe(0);
  results = JSON.parse(output);
});

test('passes gofmt and go vet', () => expectCleanGo(where));

describe('the shared cases', () => {
  for (const { about, standard, name, options, status, headers, body } of RESPONSES) {
    const response = responseOf(standard, name, options);
    test(about, () => {
      expect(response()).toEqual({ Status: status, Header: expect.anything(), Body: body });
      const sent = Object.keys(headers).map((key) => [key, response().Header[key]?.join(', ') ?? null]);
      expect(Object.fromEntries(sent)).toEqual(headers);
    });
  }

  for (const { standard, name, header, language } of LANGUAGES) {
    const response = responseOf(standard, name, { language: header });
    test(`answers "${header}" in ${language}`, () => expect(response().Header['Content-Language']).toEqual([language]));
  }

  for (const { about, standard, body, errors } of READINGS) {
    const known = evaluate(`${standard}.KnownErrors(${bytes(body)})`);
    test(about, () => {
      const read = (known() ?? []).map((one) => ({ name: one.Name, message: one.Message, values: one.Fields ?? {} }));
      expect(read).toEqual(errors.map(({ name, message, values }) => ({ name, message, values })));
    });
  }

  for (const { standard, response, attempt, options, delay } of RETRIES) {
    const members = Object.entries(options).map(([key, value]) =>
      key === 'maxDelay' ? `MaxDelay: ${value} * time.Second` : `${pascalCase(key)}: ${text(value)}`,
    );
    const call = `${standard}.RetryDelay(${response.status}, ${headerOf(response.headers)}, ${bytes(response.body)}, ${attempt}, ${standard}.RetryOptions{${members}})`;
    const actual = evaluate(`seconds(${call})`);
    test(call, () => expect(actual()).toBe(delay));
  }
});

const failure = (message) => expect.stringContaining(message);
const withBody = (body) => expect.objectContaining({ Body: expect.objectContaining(body) });
const sent = (values) => `result(${values}.Err().Response(""))`;
const built = (constant, options = '') => `result(own.ErrorResponse(own.${constant}, own.ErrorOptions{${options}}))`;
const first = (standard, body) => `${standard}.KnownErrors(${bytes(body)})[0]`;
const jobGone = {
  error: {
    status: 'NOT_FOUND',
    message: 'Gone.',
    details: [{ reason: 'JOB_GONE', metadata: { job: 'j', service: 's' } }],
  },
};
const invalid = { code: 'invalid', part: 'body', problems: [{ pointer: '/a', Pointer: 1, limit: 3 }] };
const oddFields = Object.fromEntries(ODD_NAMES.map((name) => [name, name]));
const jobError = 'google.NewJobGoneValues("j").Err()';

for (const [expression, expected] of [
  // What the compiler cannot catch is an error at run time.
  [built('CodeDuplicate'), failure('"id" is required')],
  [sent('own.DuplicateValues{}'), failure('"id" is required')],
  [sent('own.NewShapesValues(own.ShapesAtValues{}, nil, nil)'), failure('"at" "x" is required')],
  [built('CodeInvalidURL', 'Values: own.NewDuplicateValues("7")'), failure('belongs to duplicate')],
  [sent('own.NewCode40002Values(3)'), failure('"level" must be one of 1, 2')],
  [sent('problem.NewInvalidValues(nil).WithPart(problem.InvalidPart{})'), failure('"part" must be one of')],
  ['result(strict.ErrorResponse(strict.CodePlain, strict.ErrorOptions{}))', failure('must have "detail"')],
  ['result(strict.ErrorResponse(strict.CodeTitled, strict.ErrorOptions{}))', withBody({ detail: 'It failed.' })],
  [built('CodeConflict'), failure('must have "id"')],
  [built('CodeConflict', 'Fields: map[string]any{"id": "7"}'), withBody({ id: '7' })],
  [sent('own.NewDuplicateValues("7")'), withBody({ id: '7' })],
  [
    sent('own.NewShapesValues(own.NewShapesAtValues(1), nil, nil)'),
    withBody({ at: { x: 1, kind: 'point' }, list: [], note: null, message: '{"x":1,"kind":"point"} ' }),
  ],
  [sent(`own.NewOddValues(${ODD_NAMES.toSorted().map((name) => text(name))})`), withBody(oddFields)],

  [`*found(${first('own', { code: 'odd', ...oddFields })}.AsOdd()).(own.OddFields).Field2fa`, '2fa'],
  [`found(${first('problem', '{"code":"out_of_credit","balance":3e1}')}.AsOutOfCredit())`, { balance: 30 }],
  [`found(${first('problem', '{"code":"out_of_credit","balance":1e30}')}.AsOutOfCredit())`, {}],
  [`found(${first('problem', invalid)}.AsInvalid())`, { part: 'body', problems: [{ pointer: '/a', limit: 3 }] }],
  [`found(${first('problem', invalid)}.AsOutOfCredit())`, null],
  [`found(${first('google', jobGone)}.AsNotFound())`, { service: 's' }],
  [`${first('problem', { code: 'out_of_credit', title: 'No.', detail: 'Pay.' })}.Detail`, 'Pay.'],
  [`roundTrip(google.KnownErrors(${bytes(jobGone)}))`, true],

  [`errors.Is(wrap(${jobError}), google.ReasonJobGone)`, true],
  [`errors.Is(wrap(${jobError}), google.CodeNotFound)`, true],
  [`errors.Is(wrap(${jobError}), google.ReasonQueueGone)`, false],
  [`errors.Is(wrap(${first('google', jobGone)}), google.ReasonJobGone)`, true],
  ['errors.Is(&own.APIError{Name: own.CodeConflict, Cause: os.ErrExist}, os.ErrExist)', true],
  ['errors.Is(&own.APIError{}, own.CodeConflict)', false],
  [`as[google.KnownError](${first('google', jobGone)})`, 'JOB_GONE: Gone.'],
  ['as[*google.APIError](google.ReasonQueueGone)', 'QUEUE_GONE'],
  ['as[*google.APIError](google.CodeNotFound)', null],

  ['own.CodeInvalidUrl == own.CodeInvalidURL', true],
  ['own.CodeAPIKeyMissing', '40001'],
  ['own.InvalidURLFields{UserIDs: []int64{7}}', { user_ids: [7] }],
  ['varyAfter("Origin")', ['Origin', 'Accept-Language']],
  ['varyAfter("accept-language")', ['accept-language']],
]) {
  const actual = evaluate(expression);
  test(expression, () => expect(actual()).toEqual(expected));
}

test('a missing or mistyped value does not compile', async () => {
  const mistakes = [
    'problem.NewOutOfCreditValues(30)',
    'problem.NewOutOfCreditValues(30, "50")',
    'problem.NewOutOfCreditValues(30, 0.5)',
    'problem.NewOutOfCreditValues(30, 50).WithAccounts("a")',
    'problem.OutOfCreditValues{Balance: 30}',
    'problem.NewInvalidValues(nil).WithPart("bdoy")',
    'problem.NewInvalidProblemsItemValues()',
  ];
  const lines = ['package wrong', 'import "example.com/service/problem"', ...mistakes.map((one) => `var _ = ${one}`)];
  where.write({ '_wrong/wrong.go': `${lines.join('\n')}\n` });
  const { output } = await go(where, 'go build _wrong/wrong.go');
  expect(output.match(/(?<=wrong\.go:)\d+/g).map(Number)).toEqual(mistakes.map((_, index) => index + 3));
});

test('marks the spelling without initialisms as deprecated', async () => {
  expect((await go(where, 'go doc ./own CodeInvalidUrl')).output).toContain('Deprecated: Use CodeInvalidURL instead.');
});
