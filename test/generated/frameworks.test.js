// Real services that follow RFC 9457. Each writes its contract, its log, and a recording of a client's calls.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { run, runJson } from '../support/command.js';
import { folder, ROOT } from '../support/folder.js';
import { shell } from '../support/shell.js';

const NO_INVOICE = 'https://example.com/problems/no-invoice';
/** A success, a problem with a type of its own, a crash, and a parameter that the framework rejects. */
const PATHS = ['/invoices/1', '/invoices/2', '/invoices/3', '/invoices/x'];

const FASTIFY = `import fs from 'node:fs';
import { STATUS_CODES } from 'node:http';
import swagger from '@fastify/swagger';
import Fastify from 'fastify';

const MEDIA_TYPE = 'application/problem+json';
const NO_INVOICE = { type: '${NO_INVOICE}', title: 'No such invoice.', status: 404 };
const app = Fastify({ logger: true });
await app.register(swagger, { openapi: { info: { title: 'Invoices', version: '1' } } });
app.addSchema({
  $id: 'Problem',
  type: 'object',
  properties: {
    type: { type: 'string', format: 'uri-reference', default: 'about:blank' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    instance: { type: 'string' },
  },
});
const problem = (description, example) => ({
  description,
  content: { [MEDIA_TYPE]: { schema: { $ref: 'Problem#' }, example } },
});

app.setErrorHandler((error, request, reply) => {
  const status = error.statusCode ?? 500;
  request.log.error({ err: error }, error.message);
  const detail = error.validation && error.message;
  reply.code(status).type(MEDIA_TYPE).send({ title: STATUS_CODES[status], status, detail, instance: request.url });
});
const schema = {
  params: { type: 'object', properties: { number: { type: 'integer' } } },
  response: {
    200: { description: 'The invoice.', type: 'object', properties: { number: { type: 'integer' } } },
    400: problem('The number is not valid.'),
    404: problem('There is no such invoice.', NO_INVOICE),
    500: problem('The service failed.'),
  },
};
app.get('/invoices/:number', { schema }, async ({ params: { number }, url }, reply) => {
  if (number === 3) throw new Error('The database is down.');
  if (number === 2) return reply.code(404).type(MEDIA_TYPE).send({ ...NO_INVOICE, instance: url });
  return { number };
});

const origin = await app.listen({ host: '127.0.0.1', port: 0 });
fs.writeFileSync('api.json', JSON.stringify(app.swagger()));
for (const path of ${JSON.stringify(PATHS)}) {
  const response = await fetch(origin + path);
  const { url, status, headers } = response;
  const exchange = { method: 'GET', url, status, headers: [...headers], body: await response.text() };
  fs.appendFileSync('run.jsonl', JSON.stringify(exchange) + '\\n');
}
await app.close();
`;

const FASTAPI = `import json, socket, threading
from http import HTTPStatus

import httpx, uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel

MEDIA_TYPE = "application/problem+json"
NO_INVOICE = {"type": "${NO_INVOICE}", "title": "No such invoice.", "status": 404}


class Problem(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str | None = None
    instance: str | None = None


def documented(description, **media):
    return {"description": description, "content": {MEDIA_TYPE: {"schema": Problem.model_json_schema(), **media}}}


def respond(request, status, **members):
    problem = Problem(**{"title": HTTPStatus(status).phrase, **members}, status=status, instance=request.url.path)
    return JSONResponse(problem.model_dump(exclude_none=True), status, media_type=MEDIA_TYPE)


app = FastAPI(title="Invoices")
app.add_exception_handler(RequestValidationError, lambda request, error: respond(request, 422, detail=error.errors()[0]["msg"]))
app.add_exception_handler(Exception, lambda request, _: respond(request, 500))


@app.get("/invoices/{number}", responses={
    404: documented("There is no such invoice.", example=NO_INVOICE),
    422: documented("The number is not valid."),
    500: documented("The service failed."),
})
def invoice(number: int, request: Request):
    if number == 3:
        raise RuntimeError("The database is down.")
    if number == 2:
        return respond(request, **NO_INVOICE)
    return {"number": number}


listener = socket.create_server(("127.0.0.1", 0))
server = uvicorn.Server(uvicorn.Config(app))
thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
thread.start()
origin = f"http://127.0.0.1:{listener.getsockname()[1]}"
with open("api.json", "w") as file:
    json.dump(app.openapi(), file)
with open("run.jsonl", "w") as file:
    for path in ${JSON.stringify(PATHS)}:
        response = httpx.get(origin + path, timeout=60, trust_env=False)
        exchange = {"method": "GET", "url": origin + path, "status": response.status_code}
        print(json.dumps({**exchange, "headers": dict(response.headers), "body": response.text}), file=file)
server.should_exit = True
thread.join()
`;

test.each([
  ['Fastify', 'node', 'service.mjs', FASTIFY],
  ['FastAPI', 'python', 'service.py', FASTAPI],
])('a %s service passes under the problem preset', async (_, program, file, source) => {
  const where = folder({ [file]: source });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), where.path('node_modules'), 'junction');
  expect((await shell(where, `${program} ${file} > service.log 2>&1`)).status, where.read('service.log')).toBe(0);

  where.write({
    'guardia-oas-lint.yaml': { contracts: ['api.json'], preset: 'problem', registry: ['errors.yaml'] },
    'errors.yaml': { codes: { [NO_INVOICE]: { status: 404, message: 'No such invoice.' } } },
  });
  for (const command of ['api.json', 'traffic run.jsonl', 'traffic service.log']) {
    const { status, findings } = await runJson(where, `${command} -F warn`);
    expect({ command, status, findings }).toEqual({ command, status: 0, findings: [] });
  }
  const { stdout } = await run(where, 'traffic service.log');
  expect(stdout).toContain('4 exchanges');
  expect(stdout).toContain('Saw 4 of 4 documented statuses');

  // The same run fails if the service is wrong, so the passes above did check it.
  where.write({ 'run.jsonl': where.read('run.jsonl').replace('no-invoice', 'no-customer') });
  expect((await run(where, 'traffic run.jsonl')).status).toBe(1);
  const contract = JSON.parse(where.read('api.json'));
  delete contract.paths['/invoices/{number}'].get.responses[404];
  where.write({ 'api.json': contract });
  expect((await runJson(where, 'traffic service.log')).rules.join()).toContain('traffic-status');
});
