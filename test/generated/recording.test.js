import { describe, expect, test } from 'vitest';
import { runJson } from '../support/command.js';
import { api, failure, operation } from '../support/contracts.js';
import { folder } from '../support/folder.js';
import { expectCleanGo, GO_MODULE, go } from '../support/go.js';
import { blockUnder, shell } from '../support/shell.js';

const recipe = (heading) => `${blockUnder('guides/traffic.md', heading)}\n`;

// Every service returns 200 for invoice 1, and this 429 for the others. Only invoice 2 gets a Retry-After.
const LIMITED = JSON.stringify({
  errors: [{ code: 'ERR429_RATE_LIMITED', reason: 'QUOTA_EXCEEDED', message: 'Não.' }],
});

const PROJECT = {
  'guardia-oas-lint.yaml': { contracts: ['api.json'], registry: ['errors.yaml'] },
  'errors.yaml': { extends: 'guardia' },
  'api.json': {
    ...api({ '/invoices/{number}': { get: operation({ 429: failure(429) }) } }),
    servers: [{ url: 'https://api.example.com' }],
  },
};

const FASTAPI = `from fastapi import FastAPI, Response

app = FastAPI()


@app.get("/invoices/{number}")
def invoice(number: int):
    if number == 1:
        return {"number": 1}
    return Response('${LIMITED}', 429, {"Retry-After": "1"} if number == 2 else {}, "application/json")
`;

const PYTEST = `import pytest


@pytest.mark.parametrize("number, status, text", [(1, 200, "number"), (2, 429, "Não."), (3, 429, "Não.")])
def test_invoice(client, number, status, text):
    response = client.get(f"/invoices/{number}", headers={"X-Test": "yes"})
    assert response.status_code == status and text in response.text
`;

const HTTPX_CLIENT = `
import socket, threading
import httpx, uvicorn
from conftest import record
from main import app


@pytest.fixture(scope="module")
def client():
    listener = socket.create_server(("127.0.0.1", 0))
    server = uvicorn.Server(uvicorn.Config(app, log_level="critical"))
    threading.Thread(target=server.run, args=([listener],), daemon=True).start()
    url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    return httpx.Client(base_url=url, event_hooks={"response": [record]}, timeout=60, trust_env=False)
`;

const GO_TEST = `package service

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

var handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	if r.URL.Path == "/invoices/1" {
		io.WriteString(w, \`{"number":1}\`)
		return
	}
	if r.URL.Path == "/invoices/2" {
		w.Header().Set("Retry-After", "1")
	}
	w.WriteHeader(429)
	io.WriteString(w, \`${LIMITED}\`)
})

func TestWithServer(t *testing.T) {
	server := httptest.NewServer(record(t, handler))
	defer server.Close()
	request, _ := http.NewRequest("GET", server.URL+"/invoices/1", nil)
	request.Header.Set("X-Test", "yes")
	response, err := server.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); string(body) != \`{"number":1}\` {
		t.Error(string(body))
	}
}

func TestWithRecorder(t *testing.T) {
	for _, number := range []string{"2", "3"} {
		w := httptest.NewRecorder()
		record(t, handler).ServeHTTP(w, httptest.NewRequest("GET", "/invoices/"+number, nil))
		if w.Code != 429 || w.Header().Get("Content-Type") == "" || !strings.Contains(w.Body.String(), "Não.") {
			t.Error(w)
		}
	}
}
`;

const NODE_TEST = `import assert from 'node:assert';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';

test('invoices', async (t) => {
  const server = createServer(({ url }, response) => {
    response.setHeader('Content-Type', 'application/json');
    if (url === '/old') return response.writeHead(303, { Location: '/invoices/1' }).end();
    if (url === '/invoices/1') return response.end('{"number":1}');
    response.writeHead(429, url === '/invoices/2' ? { 'Retry-After': '1' } : {}).end('${LIMITED}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  const origin = 'http://127.0.0.1:' + server.address().port;
  const found = await fetch(origin + '/invoices/1', { headers: { 'X-Test': 'yes' } });
  assert.deepEqual(await found.json(), { number: 1 });
  assert.equal((await fetch(new URL('/invoices/2', origin))).status, 429);
  assert.equal((await fetch(new Request(origin + '/invoices/3'))).status, 429);
  assert.deepEqual(await (await fetch(origin + '/old', { method: 'POST', body: '{}' })).json(), { number: 1 });
});
`;

/** The findings depend on the recorded URL, status, headers and body, so they show that all four were read. */
async function expectRecorded(where, { status, output }, file = 'run.jsonl', argument = file) {
  expect(status, output).toBe(0);
  const exchanges = where.read(file).trimEnd().split('\n');
  expect(exchanges).toHaveLength(3);
  expect(JSON.stringify(JSON.parse(exchanges[0]).requestHeaders)).toMatch(/"x-test":\[?"yes"/i);
  const { findings } = await runJson(where, `traffic ${argument}`);
  expect(findings.map(({ message }) => message)).toHaveLength(2);
  for (const [subject, count, line] of [
    ['QUOTA_EXCEEDED', 2, 2],
    ['Retry-After', 1, 3],
  ])
    expect(findings.find(({ message }) => message.includes(subject))).toMatchObject({ count, firstSeen: { line } });
}

describe("traffic reads what the guide's recipe records from", () => {
  test.each([
    ["FastAPI's TestClient", PYTEST],
    ['httpx', PYTEST + HTTPX_CLIENT],
  ])('pytest with %s', async (_, tests) => {
    const where = folder({ ...PROJECT, 'conftest.py': recipe('pytest'), 'main.py': FASTAPI, 'test_api.py': tests });
    await expectRecorded(where, await shell(where, 'pytest'));
  });

  test("Go's httptest", async () => {
    const where = folder({
      ...PROJECT,
      ...GO_MODULE,
      'service/record_test.go': recipe("Go's httptest"),
      'service/service_test.go': GO_TEST,
    });
    await expectCleanGo(where);
    await expectRecorded(where, await go(where, 'go test -count=1 ./...'), 'service/run.jsonl', '**/run.jsonl');
  });

  test('node:test', async () => {
    const where = folder({ ...PROJECT, 'record.mjs': recipe('node:test'), 'api.test.mjs': NODE_TEST });
    await expectRecorded(where, await shell(where, 'node --import ./record.mjs --test'));
  });
});
