// Routes that declare their errors with the generated code, in real FastAPI and real Fastify.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { run, runJson } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { generate, REJECTS, verify } from '../support/python.js';
import { shell } from '../support/shell.js';
import { load, rejected } from '../support/typescript.js';
import { STANDARDS } from './cases.js';

const GUIDE = fs.readFileSync(path.join(ROOT, 'docs/guides/generated-contracts.md'), 'utf8').replaceAll('\r\n', '\n');
const fromGuide = (pattern) => GUIDE.match(pattern)[0];

const ENTRIES = {
  out_of_credit: {
    status: 402,
    retry: 'after-fix',
    message: 'It\'s "only" {balance} \\ €.',
    fields: {
      balance: { type: 'integer', example: 30 },
      context: { type: 'object', optional: true },
      note: { type: 'string', nullable: true, optional: true },
    },
  },
  card_expired: { status: 402, retry: 'never', message: 'The card has expired.' },
  no_order: { status: 404, retry: 'never', message: 'No such order.' },
  too_fast: { status: 429, retry: 'after-delay', message: 'Slow down.' },
  invalid_request: { status: 400, retry: 'after-fix', message: 'The request is not valid.' },
  failure: { status: 500, retry: 'backoff', message: 'It failed.' },
};
const VALUES = { balance: 30, context: { plan: { id: 7 } }, note: null };
const CODES = {
  400: 'BAD_REQUEST',
  402: 'PAYMENT_REQUIRED',
  404: 'NOT_FOUND',
  429: 'TOO_MANY_REQUESTS',
  500: 'INTERNAL_SERVER_ERROR',
};

function guardiaCodes() {
  const codes = {};
  for (const [name, { status, ...entry }] of Object.entries(ENTRIES)) {
    const code = `ERR${status}_${CODES[status]}`;
    codes[code] ??= { retry: entry.retry, reasons: {} };
    codes[code].reasons[name.toUpperCase()] = entry;
  }
  return codes;
}

const problem = (more) => ({
  preset: STANDARDS.problem.preset,
  registry: { docs: 'https://example.com/errors/{code}', codes: { ...ENTRIES, ...more } },
  rename: (source) => source,
  errorIn: (body) => body,
});
const guardia = {
  preset: { extends: 'guardia' },
  registry: { codes: guardiaCodes() },
  rename: (source) => source.replace(new RegExp(Object.keys(ENTRIES).join('|'), 'g'), (name) => name.toUpperCase()),
  errorIn: (body) => body.errors[0],
};

const FASTIFY = `import fs from 'node:fs';
import swagger from '@fastify/swagger';
import Fastify from 'fastify';
import { ApiError, fastifyResponses } from './errors.mjs';

const app = Fastify();
await app.register(swagger, { openapi: { info: { title: 'Orders', version: '1' } } });
${fromGuide(/^app\.setErrorHandler.*?^}\);/ms)}
const params = { type: 'object', properties: { number: { type: 'integer' } } };
const errors = fastifyResponses('out_of_credit', 'card_expired', 'no_order', 'too_fast', 'invalid_request', 'failure');
const response = { 200: { description: 'The order.', type: 'object' }, ...errors };
app.get('/orders/:number', { schema: { params, response } }, async ({ params: { number } }) => {
  if (number === 1) throw new ApiError('out_of_credit', { values: ${JSON.stringify(VALUES)}, fields: { trace: 't' } });
  if (number === 2) throw new ApiError('card_expired');
  if (number === 3) throw new ApiError('too_fast', { retryAfter: 5 });
  throw new Error('The database is down.');
});
await app.ready();
fs.writeFileSync('api.json', JSON.stringify(app.swagger()));
for (const number of '1234x') {
  const url = 'http://localhost/orders/' + number;
  const { statusCode: status, headers, body } = await app.inject(url);
  fs.appendFileSync('run.jsonl', JSON.stringify({ method: 'GET', url, status, headers, body }) + '\\n');
}
`;

const fastApi = (last = '') => `import json

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.testclient import TestClient

from errors import ApiError, openapi_responses

def send(_, error):
    response = error.response()
    return JSONResponse(response.body, response.status, response.headers)

app = FastAPI(title="Orders")
app.add_exception_handler(ApiError, send)
app.add_exception_handler(RequestValidationError, lambda request, _: send(request, ApiError("invalid_request")))
app.add_exception_handler(Exception, lambda request, _: send(request, ApiError("failure")))

@app.get("/orders/{number}", responses=openapi_responses("out_of_credit", "card_expired", "no_order", "too_fast", "invalid_request", "failure"))
def order(number: int) -> dict[str, int]:
    if number == 1:
        raise ApiError("out_of_credit", values=json.loads('${JSON.stringify(VALUES)}'), fields={"trace": "t"})
    if number == 2:
        raise ApiError("card_expired")
    if number == 3:
        raise ApiError("too_fast", retry_after=5)
    raise RuntimeError("The database is down.")

${fromGuide(/^def remove_automatic_422.*?(?=^```)/ms)}
${last}
client = TestClient(app, base_url="http://localhost", raise_server_exceptions=False)
with open("api.json", "wb") as file:
    file.write(client.get("/openapi.json").content)
with open("run.jsonl", "w") as file:
    for number in "1234x":
        response = client.get(f"/orders/{number}")
        exchange = {"method": "GET", "url": str(response.url), "status": response.status_code}
        print(json.dumps({**exchange, "headers": dict(response.headers), "body": response.text}), file=file)
`;

const with422 = problem({ invalid_request: { ...ENTRIES.invalid_request, status: 422 } });
test.each([
  ['Fastify', 'problem', problem(), FASTIFY],
  ['Fastify', 'guardia', guardia, FASTIFY],
  ['FastAPI', 'problem', with422, fastApi()],
  ['FastAPI', 'guardia', guardia, fastApi('remove_automatic_422(app)')],
])('the contract and the responses of %s pass under the %s preset', async (framework, _, standard, source) => {
  const [program, file] = framework === 'Fastify' ? ['node', 'service.mjs'] : ['python', 'service.py'];
  const where = folder({
    [file]: standard.rename(source),
    'acme.yaml': standard.preset,
    'errors.yaml': standard.registry,
    'guardia-oas-lint.yaml': { preset: 'acme.yaml', registry: ['errors.yaml'] },
  });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), where.path('node_modules'), 'junction');
  expect(await run(where, 'registry generate errors.ts errors.py')).toMatchObject({ status: 0 });
  await build({ entryPoints: [where.path('errors.ts')], format: 'esm', outfile: where.path('errors.mjs') });
  const { status, output } = await shell(where, `${program} ${file}`);
  expect(status, output).toBe(0);

  for (const command of ['api.json', 'traffic run.jsonl --contract api.json']) {
    const { status, findings } = await runJson(where, `${command} -F warn`);
    expect({ command, status, findings }).toEqual({ command, status: 0, findings: [] });
  }
  const lines = where.read('run.jsonl').trim().split('\n');
  const exchanges = lines.map((line) => JSON.parse(line));
  expect(exchanges.map(({ status }) => status)).toEqual([402, 402, 429, 500, standard === with422 ? 422 : 400]);
  expect(standard.errorIn(JSON.parse(exchanges[0].body))).toMatchObject({ ...VALUES, trace: 't' });
  const { responses } = JSON.parse(where.read('api.json')).paths['/orders/{number}'].get;
  expect(responses[429].headers['Retry-After'].schema).toEqual({ type: 'integer', minimum: 0, example: 1 });
  expect(Object.keys(Object.values(responses[402].content)[0].examples)).toEqual(['OutOfCredit', 'CardExpired']);
});

const TWO_LEVELS = {
  preset: {
    extends: 'http',
    requiredHeaders: { 401: ['WWW-Authenticate'] },
    body: { list: 'errors', code: 'code', reason: 'reason', message: 'message' },
  },
  registry: {
    codes: {
      busy: { status: 409, retry: 'after-delay', message: 'Busy.' },
      locked: { status: [409, 423], retry: 'never', message: 'Locked.', reasons: { audit: { message: 'In audit.' } } },
      upstream: { message: ENTRIES.out_of_credit.message.replace('{balance}', '\u2028') },
    },
  },
};

test('both languages give the schemas and examples of the components, and merge them alike', async () => {
  const { preset, registry } = TWO_LEVELS;
  const where = folder();
  const use = `errors.openapiResponses('busy', { name: 'upstream', status: 502 });
export function mistakes(): void {\n${rejected("errors.openapiResponses('bussy')", "errors.openapiResponses('upstream')")}}`;
  const { openapiResponses } = await load(registry, { preset, use, where });
  await run(where, 'registry generate errors.openapi.json --registry errors.json --preset acme.yaml');
  const { schemas, examples } = JSON.parse(where.read('errors.openapi.json')).components;
  const inlineOf = (...errors) =>
    JSON.parse(
      JSON.stringify(openapiResponses(...errors), (key, value) => (key === 'additionalProperties' ? undefined : value)),
    );
  const media = (response) => response.content['application/json'];
  const itemsOf = (response) => media(response).schema.properties.errors.items;

  const calls = [
    ['busy', 'locked', 'busy'],
    ['locked', 'audit', { name: 'locked', status: 423 }],
    [401, 502].map((status) => ({ name: 'upstream', status })),
  ];
  const [different, overlapping, anyStatus] = calls.map((errors) => inlineOf(...errors));
  expect(Object.keys(different)).toEqual(['409']);
  expect(itemsOf(different[409])).toEqual({ oneOf: [schemas.Busy, schemas.Locked] });
  expect(media(different[409]).examples).toEqual({ Busy: examples.Busy, Locked: examples.Locked });
  expect(different[409].headers['Retry-After']).not.toHaveProperty('required');
  expect(inlineOf('busy')[409].headers['Retry-After'].required).toBe(true);
  expect(itemsOf(overlapping[409])).toEqual({ anyOf: [schemas.Locked, schemas.Audit] });
  expect(itemsOf(overlapping[423])).toEqual(schemas.Locked_423);
  expect(anyStatus[401].headers).toHaveProperty('WWW-Authenticate');
  expect(itemsOf(anyStatus[502])).toEqual(schemas.Upstream);
  for (const error of ['bussy', 'upstream', { name: 'busy', status: 404 }, { name: 'upstream', status: 200 }]) {
    expect(() => openapiResponses(error)).toThrow(RangeError);
  }

  const python = folder({ 'cases.json': JSON.stringify(calls.map((errors) => [errors, inlineOf(...errors)])) });
  await generate(python, 'errors', registry, preset);
  await verify(
    python,
    `import json
from errors import openapi_responses
${REJECTS}
with open("cases.json", encoding="utf-8") as file:
    for errors, expected in json.load(file):
        given = [one if isinstance(one, str) else (one["name"], one["status"]) for one in errors]
        assert json.loads(json.dumps(openapi_responses(*given))) == expected, errors
for error in ["bussy", "upstream", ("busy", 404), ("upstream", 200)]:
    rejects(openapi_responses, error)
`,
  );

  const bundle = async (names) => {
    const stdin = { contents: `export { ${names} } from './errors.ts';`, resolveDir: where.root };
    return (await build({ stdin, bundle: true, format: 'esm', write: false })).outputFiles[0].text;
  };
  expect(await bundle('openapiResponses')).toContain('"examples"');
  expect(await bundle('knownErrors')).not.toMatch(/"examples"|OPENAPI_RESPONSES/);
});
