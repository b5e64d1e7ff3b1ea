import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectUserError } from '../support/command.js';
import { folder } from '../support/folder.js';
import { generate, MYPY, REJECTS, verify } from '../support/python.js';
import { shell } from '../support/shell.js';
import { registryOf, STANDARDS } from '../support/standards.js';

const GUARDIA = {
  extends: 'guardia',
  codes: {
    ERR404_NOT_FOUND: {
      reasons: {
        NO_INVOICE: { message: { en: 'None.', 'pt-BR': 'Não há.', es: 'No hay.' }, retry: 'never' },
        OLD_INVOICE: { message: 'Gone.', replacedBy: 'NO_INVOICE' },
      },
    },
    ERR429_RATE_LIMITED: { reasons: { QUOTA_EXCEEDED: { message: 'Too many.' } } },
    ERR500_INTERNAL_ERROR: { reasons: { FAILED: { message: 'It failed.' } } },
  },
};

test('builds, reads and retries errors under the Guardia preset, and mypy checks the names', async () => {
  const where = folder();
  await generate(where, 'errors', GUARDIA);
  await verify(
    where,
    `import pickle, time
from email.utils import formatdate
from errors import *
${REJECTS}
missing = error_response(Reasons.NO_INVOICE, language="pt")
assert missing == ErrorResponse(
    404,
    {"Content-Type": "application/json", "Content-Language": "pt-BR", "Vary": "Accept-Language"},
    {"errors": [{"code": Codes.ERR404_NOT_FOUND, "reason": "NO_INVOICE", "message": "Não há."}]},
)
for header, chosen in {
    None: "en", "": "en", "fr": "en", "*": "en", "ES-mx": "es", "pt-PT": "pt-BR", "en;q=0.1, es;q=0.8": "es",
    "fr, *;q=0.5, es;q=0.1": "en", "es;q=0": "en", "en;q=0, pt;q=0, *": "es", "pt;q=0, pt-BR": "pt-BR", "es;q=x,;": "en",
}.items():
    assert error_response("NO_INVOICE", language=header).headers["Content-Language"] == chosen, header
own = error_response("NO_INVOICE", message="Mine.", fields={"id": 7, "code": "X"}, headers={"vary": "Origin"})
assert own.headers == {"Content-Type": "application/json", "vary": "Origin"}
assert error_response("NO_INVOICE", headers={"vary": "Origin"}).headers["Vary"] == "Origin, Accept-Language"
assert own.body["errors"] == [{"id": 7, "code": "ERR404_NOT_FOUND", "reason": "NO_INVOICE", "message": "Mine."}]
assert "not a registered" in rejects(error_response, "ERR404_NOT_FOUND")
assert "not 500" in rejects(error_response, "NO_INVOICE", status=500)
for seconds in None, -1, float("nan"), float("inf"):
    assert "retry_after" in rejects(ApiError, "QUOTA_EXCEEDED", retry_after=seconds)
quota = pickle.loads(pickle.dumps(ApiError("QUOTA_EXCEEDED", retry_after=1.2))).response()
assert (quota.status, quota.headers["Retry-After"]) == (429, "2")
assert error_response("OLD_INVOICE").status == 404

def body(*pairs):
    return {"errors": [{"code": code, "reason": reason} for code, reason in pairs]}

assert known_errors(missing.body) == [KnownError("NO_INVOICE", "ERR404_NOT_FOUND", "NO_INVOICE", "Não há.", "never")]
for other in None, "<html>", [], {"errors": 1}, {"errors": [None, []]}, body(([], {}), ("ERR404_NOT_FOUND", "NEWER"), ("X", "FAILED")):
    assert known_errors(other) == []

failed = error_response("FAILED").body
assert [retry_delay(500, {}, failed, attempt) for attempt in (1, 2, 3, 4)] == [1, 2, 4, None]
assert retry_delay(500, {}, failed, 4, attempts=5, first_delay=0.5) == 4
jittered = {retry_delay(500, {}, failed, 1, jitter=True) for _ in range(50)}
assert len(jittered) > 1 and all(1 <= delay <= 1.25 for delay in jittered)
assert retry_delay(200, {"Retry-After": "1"}, failed, 1) is None
assert retry_delay(501, {}, body(("ERR500_INTERNAL_ERROR", "NEWER")), 1) == 1
assert retry_delay(500, {"Retry-After": "1"}, body(("ERR500_INTERNAL_ERROR", "FAILED"), ("ERR404_NOT_FOUND", "NEWER")), 1) is None
assert [retry_delay(status, {}, None, 1) for status in (404, 501, 503)] == [None, None, 1]
assert retry_delay(409, {"RETRY-AFTER": "7"}, None, 1) == 7
assert 50 < retry_delay(503, {"retry-after": formatdate(time.time() + 60, usegmt=True)}, None, 1) <= 60
for past in "Sun, 06 Nov 1994 08:49:37 GMT", "Sunday, 06-Nov-94 08:49:37 GMT", "Sun Nov  6 08:49:37 1994":
    assert retry_delay(503, {"Retry-After": past}, None, 1) == 0
for invalid in "", "-5", "1.5", "soon", "9" * 400:
    assert retry_delay(503, {"Retry-After": invalid}, None, 2) == 2
assert (MAX_ATTEMPTS, PAUSE_SECONDS) == (4, 60)
`,
  );

  where.write({
    'calls.py': `from errors import ApiError, Reasons, error_response
error_response("NO_INVOICE"), ApiError(Reasons.NO_INVOICE)
error_response("NO_INVOICES")
ApiError("NO_INVOICES")
error_response("OLD_INVOICE")
ApiError(Reasons.OLD_INVOICE)
`,
  });
  const { output } = await shell(where, `${MYPY} calls.py`);
  const reported = [...output.matchAll(/^calls.py:(\d+): error: .*\[(.+)\]$/gm)].map(([, line, code]) => [+line, code]);
  expect(reported).toEqual([
    [3, 'call-overload'],
    [4, 'call-overload'],
    [5, 'deprecated'],
    [6, 'deprecated'],
  ]);
  expect(output).toContain('Use NO_INVOICE instead.');
});

test('follows the shape of other standards', async () => {
  const where = folder();
  for (const [name, standard] of Object.entries(STANDARDS))
    await generate(where, name, registryOf(standard), standard.preset);
  await generate(where, 'bare', { codes: { ERR404_NOT_FOUND: { message: 'None.', retry: 'never' } } });
  const body = { fields: { id: 'string' }, statusFields: { 409: { holder: 'string' } }, code: 'code' };
  await generate(where, 'extra', { codes: { ANY: {} } }, { extends: 'http', body });
  await verify(
    where,
    `import bare, details, extra, integer, nested, problem
${REJECTS}
url = "https://example.com/errors/no-job"
text = "No such job."
for module, name, body in [
    (nested, nested.Codes.RESOURCE_MISSING, {"error": {"code": "resource_missing", "message": text}}),
    (integer, integer.Codes.ERROR_20404, {"errors": [{"code": 20404, "title": text}]}),
    (problem, problem.Codes.NO_JOB, {"type": url, "title": text, "status": 404}),
    (details, "NOT_FOUND", {"error": {"status": "NOT_FOUND", "message": text}}),
    (details, "JOB_GONE", {"error": {"status": "NOT_FOUND", "message": "It went wrong.", "details": [{"reason": "JOB_GONE"}]}}),
]:
    response = module.error_response(name)
    assert (response.status, response.body) == (404, body), response
    assert [known.name for known in module.known_errors(body)] == [name]
assert problem.error_response(url).headers["Content-Type"] == "application/problem+json"
assert len(integer.known_errors({"errors": [{"code": "20404"}, {"code": 20404.0}, {"code": True}]})) == 2
given = {"details": [{"domain": "jobs"}]}
assert details.error_response("JOB_GONE", fields=given).body["error"]["details"] == [{"domain": "jobs", "reason": "JOB_GONE"}]
assert given == {"details": [{"domain": "jobs"}]}
assert bare.retry_delay(503, {}, {"errors": [{"code": "ERR404_NOT_FOUND"}]}, 1) is None
assert "needs a status" in rejects(extra.error_response, "ANY", fields={"id": "1"})
assert "'id'" in rejects(extra.error_response, "ANY", status=400)
assert "'holder'" in rejects(extra.error_response, "ANY", status=409, fields={"id": "1"})
assert extra.error_response("ANY", status=400, fields={"id": "1"}).body == {"id": "1", "code": "ANY"}
`,
  );
});

test('keeps any text as text, and gives every name its own constant', async () => {
  const pieces = [
    ...[
      '"',
      '"""',
      "'''",
      '\\',
      '\\N{',
      '\n',
      '\r',
      '\f',
      '\0',
      '\x85',
      '\u2028',
      '\u202e',
      '\ud800',
      '\u{e0001}',
      '😀',
    ],
    ...['é', '{x}', '%s', ' ', '\n# mypy: ignore-errors\n', '# type: ignore', '# noqa', '# fmt: on', 'coding: ascii'],
  ];
  const text = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));
  const samples = fc.sample(fc.tuple(text, text, fc.boolean()), { seed: 23, numRuns: 120 });
  const awkward = ['class', 'None', 'a-b', 'a_b', 'A_B', 'aB', '1st', '名前', 'I', 'Final', '__init__'];
  const entries = [
    ...awkward.map((name) => [name, { status: 400, message: name, reasons: { SHARED: { message: name } } }]),
    ...samples.map(([name, words, isDeprecated], index) => [
      // The registry takes only names of one line, without invisible characters.
      `n${name.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}]/gu, '')}${index}`,
      { status: 400, message: `m${words}`, treatment: `t${words}`, ...(isDeprecated && { deprecated: `d${words}` }) },
    ]),
  ];
  const where = folder({ 'expected.json': entries.map(([name, { message }]) => [name, message]) });
  await generate(where, 'errors', { codes: Object.fromEntries(entries) }, STANDARDS.details.preset);
  await verify(
    where,
    `import json
from errors import *
with open("expected.json", encoding="utf-8") as file:
    expected = dict(json.load(file))
for name, message in expected.items():
    body = error_response(name).body
    assert body == {"error": {"status": name, "message": message}}, ascii(name)
    assert known_errors(body)[0].name == name
assert {value for key, value in vars(Codes).items() if key[0] != "_"} == set(expected)
assert Codes.A_B == "A_B"
assert error_response(Reasons.CLASS_SHARED).body["error"]["details"] == [{"reason": "SHARED"}]
`,
  );
  expect(where.read('errors.py')).not.toMatch(/^\s*# (?:mypy|type|noqa)|(?!\n)[\p{Cc}\p{Cf}\p{Zl}]/mu);
});

test('rejects a name on which mypy would crash', async () => {
  const where = folder({ 'acme.yaml': STANDARDS.nested.preset, 'errors.json': { codes: { 'a\ud800': {} } } });
  await expectUserError(where, 'registry generate errors.py --registry errors.json --preset acme.yaml', /a\\ud800/);
});
