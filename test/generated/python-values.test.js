import { expect, test } from 'vitest';
import { folder } from '../support/folder.js';
import { generate, MYPY, PYRIGHT, REJECTS, verify } from '../support/python.js';
import { shell } from '../support/shell.js';
import { LANGUAGES, READINGS, RESPONSES, RETRIES, STANDARDS } from './cases.js';

test('passes the cases that all languages share', async () => {
  const where = folder({ 'cases.json': { LANGUAGES, READINGS, RESPONSES, RETRIES } });
  for (const [name, { registry, preset }] of Object.entries(STANDARDS)) await generate(where, name, registry, preset);
  await verify(
    where,
    `import json, re
from importlib import import_module

with open("cases.json", encoding="utf-8") as file:
    tables = json.load(file)

def cases(table):
    assert tables[table]
    return [(import_module(case["standard"]), case) for case in tables[table]]

def keywords(options):
    return {re.sub("[A-Z]", lambda match: "_" + match[0].lower(), key): value for key, value in options.items()}

for module, case in cases("RESPONSES"):
    response = module.error_response(case["name"], **keywords(case["options"]))
    headers = {name: response.headers.get(name) for name in case["headers"]}
    assert (response.status, headers, response.body) == (case["status"], case["headers"], case["body"]), (case, response)
for module, case in cases("LANGUAGES"):
    chosen = module.error_response(case["name"], language=case["header"]).headers["Content-Language"]
    assert chosen == case["language"], (case, chosen)
for module, case in cases("READINGS"):
    found = [{key: getattr(error, key) for key in ("name", "message", "values")} for error in module.known_errors(case["body"])]
    assert found == case["errors"], (case, found)
for module, case in cases("RETRIES"):
    delay = module.retry_delay(**case["response"], attempt=case["attempt"], **keywords(case["options"]))
    assert delay == case["delay"], (case, delay)
`,
  );
});

const optional = (type) => ({ type, optional: true });
const ODD_NAMES = ['class', 'retry-in', 'retry_in', '__private', 'None', 'str', 'l', '名前', 'a"b', 'items'];

const REGISTRY = {
  codes: {
    no_credit: {
      status: 402,
      name: 'OutOfCredit',
      message: '{balance} of {cost}',
      params: { cost: 'number' },
      fields: { balance: { type: 'integer', description: 'In """cents""".\n' }, note: optional('string') },
    },
    odd: {
      status: 400,
      message: 'Odd.',
      fields: { ...Object.fromEntries(ODD_NAMES.map((name) => [name, 'string'])), 'from-date': optional('integer') },
    },
    invalid: {
      status: 422,
      message: 'Invalid: {problems}',
      fields: {
        balance: { type: 'string', enum: ['low', 'high'], nullable: true, optional: true },
        problems: {
          type: 'array',
          items: { type: 'object', required: ['in'], properties: { in: { type: 'string' }, max: { type: 'number' } } },
        },
        extra: optional('object'),
      },
    },
    busy: {
      status: 500,
      message: 'Busy.',
      fields: { queue: optional('string'), unit: { type: 'string', const: 's' } },
    },
    old: { status: 400, message: '{id}', deprecated: true, params: { id: 'string' } },
    plain: { status: 400, message: 'Plain.' },
  },
};

const ACCEPTED = `from collections.abc import Sequence

from errors import ApiError, Codes, KnownError, OutOfCreditValues, PlainErrorName, error_response, known_errors

values: OutOfCreditValues = {"balance": 1, "cost": 2}
error_response(Codes.OUT_OF_CREDIT, values=values)
ApiError("invalid", values={"problems": [{"in": "a", "max": 1}], "balance": None, "extra": {"a": [1]}})
ApiError("busy")
ApiError("busy", values={"queue": "q"})
found: Sequence[KnownError] = known_errors(None)

def build(name: PlainErrorName) -> ApiError:
    return ApiError(name)

def read(body: object) -> int:
    error = known_errors(body)[0]
    if error.name == "no_credit":
        return error.values.get("balance", 0)
    if error.name == "invalid" and "problems" in error.values:
        return len(error.values["problems"][0]["in"])
    return 0
`;

const REJECTED = [
  'error_response("no_credit")',
  'error_response("no_credit", values={"balance": 1})',
  'error_response("no_credit", values={"balance": "1", "cost": 2})',
  'error_response("no_credit", values={"balance": 1, "cost": 2, "notes": "a"})',
  'ApiError("no_credit")',
  'ApiError("invalid", values={"problems": [{"max": 1}]})',
  'ApiError("invalid", values={"problems": [], "balance": "none"})',
  'ApiError("odd", values={"class": "a"})',
  'ApiError("busy", values={"queue": 1})',
  'ApiError("busy", values={"unit": "s"})',
  'ApiError("plain", values={"a": 1})',
  'ApiError("old", values={"id": "a"})',
  'a: list[str] = [e.values.get("balance", "") for e in known_errors(None) if e.name == "no_credit"]',
];

test('checks values with mypy, with pyright and at run time, whatever their names', async () => {
  const where = folder();
  await generate(where, 'errors', REGISTRY, STANDARDS.problem.preset);
  await verify(
    where,
    `import pickle, typing
from errors import *
${REJECTS}
odd = {name: name for name in ${JSON.stringify(ODD_NAMES)}}
assert known_errors(error_response("odd", values=odd).body)[0].values == odd
assert (OddValues.__required_keys__, OddValues.__optional_keys__) == (set(odd), {"from-date"})
assert typing.get_type_hints(OutOfCreditValues) == {"balance": int, "cost": float, "note": str}
for cost, text in {30.0: "30", 0.00001: "0.00001", 1e-7: "1e-7", 1e16: "10000000000000000", 1e21: "1e+21", -0.0: "0"}.items():
    assert error_response("no_credit", values={"balance": 1, "cost": cost}).body["title"] == f"1 of {text}"
assert error_response("invalid", values={"problems": [{"in": "a", "max": 2.0}]}).body["title"] == 'Invalid: {"in":"a","max":2}'
assert "needs 'cost'" in rejects(ApiError, "no_credit", values={"balance": 1})
for wrong in {"balance": True}, {"balance": None}, {"cost": float("nan")}:
    assert repr(*wrong) in rejects(ApiError, "no_credit", values={"balance": 1, "cost": 2, **wrong})
error = pickle.loads(pickle.dumps(ApiError("no_credit", values={"balance": 1, "cost": 2, "note": None})))
assert error.response().body == {"code": "no_credit", "title": "1 of 2", "status": 402, "balance": 1}
[known] = set(known_errors({"code": "no_credit", "balance": 30.0, "cost": 1}))
assert repr(known.values) == "{'balance': 30}"
assert known_errors({"code": "invalid", "balance": None, "problems": "no"})[0].values == {"balance": None}
`,
  );

  where.write({ 'calls.py': `${ACCEPTED}${REJECTED.join('\n')}\n` });
  const first = ACCEPTED.split('\n').length;
  for (const checker of [MYPY, PYRIGHT]) {
    const { output } = await shell(where, `${checker} calls.py`);
    const lines = new Set([...output.matchAll(/calls.py:(\d+)(?::|:\d+ -) error/g)].map(([, line]) => line - first));
    expect([...lines], output).toEqual([...REJECTED.keys()]);
  }
});

test('passes the type checkers if its only error needs values, or is deprecated', async () => {
  const where = folder();
  for (const code of ['no_credit', 'old', 'busy'])
    await generate(where, code, { codes: { [code]: REGISTRY.codes[code] } }, STANDARDS.problem.preset);
  await generate(where, 'gone', { codes: { gone: { status: 410, deprecated: true } } }, STANDARDS.problem.preset);
  await verify(where, 'import busy, gone, no_credit, old\nassert busy.error_response("busy").body["unit"] == "s"\n');
});
