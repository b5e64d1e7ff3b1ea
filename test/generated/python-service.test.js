import { expect, test } from 'vitest';
import { run, runJson } from '../support/command.js';
import { folder } from '../support/folder.js';
import { blockUnder, shell } from '../support/shell.js';

const REGISTRY = {
  extends: 'guardia',
  codes: {
    ERR404_NOT_FOUND: {
      reasons: {
        NO_INVOICE: { message: { en: 'No such invoice.', pt: 'Não há tal fatura.' }, retry: 'never' },
        ROUTE_NOT_FOUND: { message: 'No such path.' },
      },
    },
    ERR405_INVALID_OPERATION: { reasons: { METHOD_NOT_ALLOWED: { message: 'No such method.' } } },
    ERR429_RATE_LIMITED: { reasons: { QUOTA_EXCEEDED: { message: 'Too many requests.' } } },
    ERR500_INTERNAL_ERROR: { reasons: { UNEXPECTED_FAILURE: { message: 'It failed.' } } },
  },
};

const object = (properties) => ({ type: 'object', required: Object.keys(properties), properties });
const only = (value) => ({ type: 'string', enum: [value] });
const errorResponse = (code, reason, headers) => {
  const items = object({ code: only(code), reason: only(reason), message: { type: 'string' } });
  const schema = object({ errors: { type: 'array', items } });
  return { description: 'An error.', headers, content: { 'application/json': { schema } } };
};

const responses = {
  200: { description: 'The invoice.', content: { 'application/json': { schema: { type: 'object' } } } },
  400: errorResponse('ERR400_INVALID_PARAMETER', 'INVALID_PARAMETER_FORMAT'),
  404: errorResponse('ERR404_NOT_FOUND', 'NO_INVOICE'),
  429: errorResponse('ERR429_RATE_LIMITED', 'QUOTA_EXCEEDED', { 'Retry-After': { schema: { type: 'integer' } } }),
  500: errorResponse('ERR500_INTERNAL_ERROR', 'UNEXPECTED_FAILURE'),
};

const SERVICE = `from fastapi import FastAPI, HTTPException

from .errors import ApiError
from .handlers import add_error_handlers

app = FastAPI()
add_error_handlers(app)
seen: set[int] = set()


@app.get("/invoices/{number}")
def invoice(number: int) -> dict[str, int]:
    if number == 1:
        raise ApiError("NO_INVOICE")
    if number == 2 and number not in seen:
        seen.add(number)
        raise ApiError("QUOTA_EXCEEDED", retry_after=1)
    if number == 3:
        raise RuntimeError("The database is down.")
    if number == 4:
        raise HTTPException(418)
    return {"number": number}
`;

/** Starts the service, calls it with retries, and writes the recording. */
const CLIENT = `import json, socket, threading, time
from datetime import datetime, timezone
import httpx, uvicorn
from app.errors import known_errors, retry_delay
from app.main import app

listener = socket.create_server(("127.0.0.1", 0))
server = uvicorn.Server(uvicorn.Config(app, log_level="critical"))
threading.Thread(target=server.run, args=([listener],), daemon=True).start()
client = httpx.Client(
    base_url=f"http://127.0.0.1:{listener.getsockname()[1]}",
    headers={"Accept-Language": "pt-BR", "Connection": "close"},
    timeout=60,
    trust_env=False,
)
entries = []

def pairs(headers):
    return [{"name": name, "value": value} for name, value in headers.items()]

def get(path, attempt=1):
    started = datetime.now(timezone.utc)
    response = client.get(path)
    entries.append({
        "startedDateTime": started.isoformat(timespec="milliseconds"),
        "time": response.elapsed.total_seconds() * 1000,
        "request": {"method": "GET", "url": str(response.url), "headers": pairs(response.request.headers)},
        "response": {
            "status": response.status_code,
            "headers": pairs(response.headers),
            "content": {"mimeType": response.headers["Content-Type"], "text": response.text},
        },
    })
    delay = retry_delay(response.status_code, response.headers, response.json(), attempt, first_delay=0.2)
    if delay is None:
        return response
    time.sleep(delay)
    return get(path, attempt + 1)

def error_in(response):
    [error] = known_errors(response.json())
    return error

assert error_in(get("/invoices/1")).message == "Não há tal fatura."
assert get("/invoices/2").json() == {"number": 2}
assert error_in(get("/invoices/3")).name == "UNEXPECTED_FAILURE"
assert error_in(get("/invoices/x")).name == "INVALID_PARAMETER_FORMAT"
assert error_in(client.get("/invoices/4")).name == "UNEXPECTED_FAILURE"
assert error_in(client.get("/nowhere")).name == "ROUTE_NOT_FOUND"
rejected = client.put("/invoices/1")
assert (error_in(rejected).name, rejected.headers["Allow"]) == ("METHOD_NOT_ALLOWED", "GET")
with open("run.har", "w") as file:
    json.dump({"log": {"version": "1.2", "entries": entries}}, file)
`;

test("the guide's FastAPI service and a generated client follow the standard", async () => {
  const where = folder({
    'guardia-oas-lint.yaml': { contracts: ['api.json'], registry: ['errors.yaml'], generate: ['app/errors.py'] },
    'errors.yaml': REGISTRY,
    'api.json': {
      openapi: '3.0.3',
      info: { title: 'Invoices', version: '1' },
      paths: { '/invoices/{number}': { get: { responses } } },
    },
    'app/__init__.py': '',
    'app/handlers.py': `${blockUnder('guides/generate.md', 'An error handler for FastAPI')}\n`,
    'app/main.py': SERVICE,
    'client.py': CLIENT,
  });
  expect((await run(where, 'registry generate')).status).toBe(0);
  const { status, output } = await shell(where, 'ruff check app\nmypy --strict app\npython client.py');
  expect(status, output).toBe(0);

  const { entries } = JSON.parse(where.read('run.har')).log;
  expect(entries.map(({ response }) => response.status)).toEqual([404, 429, 200, 500, 500, 500, 500, 400]);
  const traffic = await runJson(where, 'traffic run.har --retries -F warn');
  expect({ status: traffic.status, findings: traffic.findings }).toEqual({ status: 0, findings: [] });
});
