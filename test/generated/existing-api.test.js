import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { BIN, git, run, runJson } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { blockUnder, shell } from '../support/shell.js';

const GUIDE = 'guides/existing-api.md';

const SERVICE = `from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException


def error(code, reason, message, headers=None):
    return JSONResponse({"errors": [{"code": code, "reason": reason, "message": message}]}, int(code[3:6]), headers)


app = FastAPI(title="Invoices")


@app.get("/invoices/{number}")
def invoice(number: int):
    if number == 3:
        raise RuntimeError("The database is down.")
    if number == 4:
        return error("ERR429_RATE_LIMITED", "QUOTA_EXCEEDED", "Too many requests.", {"Retry-After": "17"})
    if number != 1:
        return error("ERR404_NOT_FOUND", "INVOICE_NOT_FOUND", f"Invoice {number} does not exist.")
    return {"number": number}


@app.get("/customers/{name}")
def customer(name: str):
    if name != "ada":
        return error("ERR404_NOT_FOUND", "CUSTOMER_NOT_FOUND", "No customer has this name.")
    return {"name": name}
`;

const HANDLERS = `

@app.exception_handler(HTTPException)
def rejected(request: Request, cause: HTTPException):
    return error("ERR405_INVALID_OPERATION", "METHOD_NOT_ALLOWED", "This method is not allowed.", cause.headers)


@app.exception_handler(Exception)
def crashed(request: Request, cause: Exception):
    return error("ERR500_INTERNAL_ERROR", "UNEXPECTED_FAILURE", "Something went wrong.")
`;

const TESTS = `def test_invoices(client):
    statuses = [client.get(f"/invoices/{number}").status_code for number in (1, 7, 3, 4)]
    assert statuses == [200, 404, 500, 429]
    assert client.put("/invoices/1").status_code == 405


def test_customers(client):
    assert client.get("/customers/ada", headers={"Authorization": "Bearer s3cret"}).status_code == 200
    assert client.get("/customers/grace").status_code == 404
`;

const CONTRACT = `openapi: 3.0.3
info: { title: Invoices, version: '1' }
servers:
  - url: https://api.example.com
paths:
  /invoices/{number}:
    get:
      parameters:
        - { name: number, in: path, required: true, schema: { type: integer } }
      responses:
        '200': { description: The invoice. }
        '404': { $ref: '#/components/responses/NotFound' }
  /customers/{name}:
    get:
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        '200': { description: The customer. }
        '404': { $ref: '#/components/responses/NotFound' }
    delete:
      parameters:
        - { name: name, in: path, required: true, schema: { type: string } }
      responses:
        '204': { description: Deleted. }
        '404': { $ref: '#/components/responses/NotFound' }
components:
  responses:
    NotFound:
      description: It does not exist.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Errors' }
  schemas:
    Errors:
      type: object
      required: [errors]
      properties:
        errors:
          type: array
          items:
            type: object
            required: [code, reason, message]
            properties:
              code: { type: string }
              reason: { type: string }
              message: { type: string }
`;

/** Follows the guide until the tests are recorded. `follow` runs the commands under one of its headings. */
async function recorded(service) {
  const where = folder({
    'main.py': service,
    'test_api.py': TESTS,
    'conftest.py': blockUnder('guides/traffic.md', 'pytest'),
    'openapi.yaml': CONTRACT,
  });
  git(where, 'init');
  const follow = (heading) =>
    shell(where, blockUnder(GUIDE, heading).replace(/^(?:guardia-oas-lint|node path\/to\/\S+)/gm, 'node "$BIN"'), {
      BIN,
    });
  const succeed = async (heading) => {
    const { status, output } = await follow(heading);
    expect(status, output).toBe(0);
    return output;
  };
  await succeed("Accept today's findings");
  await succeed('Record your tests');
  return { where, follow, succeed };
}

function writeMessage(where) {
  const registry = where.read('known-errors.yaml').replace(/'TODO:.*/, 'No invoice has this number.');
  where.write({ 'known-errors.yaml': registry });
}

/** The errors in the examples of each response, by operation and status. */
function listedErrors(where) {
  const [contract, generated] = ['openapi.yaml', 'errors.openapi.yaml'].map((file) => parse(where.read(file)));
  const resolve = (object) => {
    if (!object.$ref) return object;
    const [section, name] = object.$ref.split('/').slice(-2);
    const own = object.$ref.startsWith('#') && contract.components[section]?.[name];
    return resolve(own || generated.components[section][name]);
  };
  const { paths } = contract;
  const listed = {};
  for (const [path, item] of Object.entries(paths))
    for (const [method, { responses }] of Object.entries(item))
      for (const [status, response] of Object.entries(responses)) {
        const { content } = resolve(response);
        listed[`${method} ${path} ${status}`] = Object.values(content?.['application/json'].examples ?? {})
          .flatMap((example) => resolve(example).value.errors)
          .map(({ code, reason }) => `${code} ${reason}`);
      }
  return listed;
}

const WITHOUT_THE_CRASH = {
  'get /invoices/{number} 200': [],
  'get /invoices/{number} 404': ['ERR404_NOT_FOUND INVOICE_NOT_FOUND'],
  'get /invoices/{number} 429': ['ERR429_RATE_LIMITED QUOTA_EXCEEDED'],
  'get /customers/{name} 200': [],
  'get /customers/{name} 404': ['ERR404_NOT_FOUND CUSTOMER_NOT_FOUND'],
  'delete /customers/{name} 204': [],
  'delete /customers/{name} 404': [],
};

test('after the guide, the contract lists what a FastAPI service returned, and nothing else', async () => {
  const { where, follow, succeed } = await recorded(SERVICE + HANDLERS);
  const [, excerpt] = /```text\n(.*?)```/s.exec(fs.readFileSync(`${ROOT}/docs/${GUIDE}`, 'utf8'));
  expect(await succeed('Register the errors that were seen')).toContain(excerpt);

  expect((await run(where, 'registry check -F warn')).status).toBe(1);
  expect((await follow('Add them to the contract')).status).toBe(1);
  expect(where.read('openapi.yaml')).not.toMatch(/TODO|INVOICE_NOT_FOUND/);

  writeMessage(where);
  await succeed('Add them to the contract');
  expect(listedErrors(where)).toEqual({
    ...WITHOUT_THE_CRASH,
    'get /invoices/{number} 500': ['ERR500_INTERNAL_ERROR UNEXPECTED_FAILURE'],
  });
  const contract = where.read('openapi.yaml');
  const { paths, components } = parse(contract);
  expect(components).toEqual(parse(CONTRACT).components);
  expect(paths['/invoices/{number}'].get.responses[429].$ref).toMatch(/errors\.openapi\.yaml#.*QuotaExceeded$/);
  const { QuotaExceeded } = parse(where.read('errors.openapi.yaml')).components.responses;
  expect(Object.keys(QuotaExceeded.headers)).toEqual(['Retry-After']);
  for (const file of ['openapi.yaml', 'errors.openapi.yaml', 'known-errors.yaml', 'baseline.json'])
    expect(where.read(file)).not.toMatch(/Invoice 7|grace|s3cret|database/);
  expect(git(where, 'status', '--short')).not.toContain('run.jsonl');
  expect((await runJson(where, 'traffic run.jsonl')).findings).toEqual([]);

  await succeed('Register the errors that were seen');
  await succeed('Add them to the contract');
  expect(where.read('openapi.yaml')).toBe(contract);

  await succeed('Fix what the tests did not show');
  expect((await run(where, '--no-baseline --check-generated')).status).toBe(0);
});

test("FastAPI's own bodies for a crash and a 405 stay findings, and are not documented", async () => {
  const { where, follow } = await recorded(SERVICE);
  await follow('Register the errors that were seen');
  writeMessage(where);
  expect((await follow('Add them to the contract')).status).toBe(1);
  expect(listedErrors(where)).toEqual(WITHOUT_THE_CRASH);
  const messages = (await runJson(where, 'traffic run.jsonl')).findings.map(({ message }) => message).join('\n');
  expect(messages).toMatch(/\b500\b/);
  expect(messages).toMatch(/\b405\b/);
});

test('a new code needs --retry, which goes to every new entry', async () => {
  const { where, follow } = await recorded(SERVICE.replace('ERR429_RATE_LIMITED', 'ERR429_OVER_QUOTA') + HANDLERS);
  const before = where.read('known-errors.yaml');
  const { status, output } = await follow('Register the errors that were seen');
  expect([status, output]).toEqual([2, expect.stringContaining('Pass --retry')]);
  expect(where.read('known-errors.yaml')).toBe(before);

  expect((await run(where, 'registry add --from run.jsonl --retry backoff')).status).toBe(0);
  const { codes } = parse(where.read('known-errors.yaml'));
  expect(codes.ERR429_OVER_QUOTA.retry).toBe('backoff');
  expect(codes.ERR404_NOT_FOUND.reasons.CUSTOMER_NOT_FOUND.retry).toBe('backoff');
});
