// A real service in each language sends an error with values, and the generated client of each other language reads it.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { Folder, ROOT } from '../support/folder.js';
import { expectCleanGo, GO_MODULE, go } from '../support/go.js';
import { shell } from '../support/shell.js';
import { compile } from '../support/typescript.js';

const PRESET = {
  extends: 'problem',
  body: {
    mediaType: 'application/problem+json',
    fields: { code: 'string' },
    code: 'code',
    message: 'title',
    detail: 'detail',
    docs: 'type',
    status: 'status',
  },
};

const REGISTRY = {
  docs: 'https://example.com/errors/{code}',
  codes: {
    out_of_credit: {
      status: 402,
      title: { en: 'Not enough credit', pt: 'Crédito insuficiente' },
      message: {
        en: '{account} has {balance}, but this costs {cost}.',
        pt: '{account} tem {balance}, mas isto custa {cost}.',
      },
      params: { cost: 'number' },
      fields: {
        account: 'string',
        balance: 'integer',
        currency: { const: 'EUR' },
        items: { type: 'array', items: { type: 'object', required: ['sku'], properties: { sku: 'string' } } },
        note: { type: 'string', optional: true },
      },
    },
  },
};

// Each service prints its port. Each client prints what it reads from the URL in its argument, through the typed values.
const SOURCES = {
  'service.ts': `import type { AddressInfo } from 'node:net';
import express from 'express';
import { ApiError } from './errors.js';

const send: express.ErrorRequestHandler = (error, request, response, next) => {
  if (!(error instanceof ApiError)) return next(error);
  const { status, headers, body } = error.response(request.get('Accept-Language'));
  response.status(status).set(headers).json(body);
};
const app = express();
app.get('/orders', ({ query }) => {
  const values = { account: String(query['account']), balance: 30, cost: 50, items: [{ sku: 'A-1' }] };
  throw new ApiError('out_of_credit', { values });
});
const server = app.use(send).listen(0, '127.0.0.1', () => console.log(String((server.address() as AddressInfo).port)));
`,
  'client.ts': `import { knownErrors } from './errors.js';

const response = await fetch(String(process.argv[2]), { headers: { 'Accept-Language': 'pt-BR' } });
const [error] = knownErrors(await response.json());
if (error?.name !== 'out_of_credit') throw new Error('The error is not known.');
const { account, balance, currency, items, note } = error.values;
console.log(JSON.stringify([error.message, account, balance, currency, items?.[0]?.sku, note ?? null]));
`,
  'service.py': `import socket

import uvicorn
from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse

from errors import ApiError

app = FastAPI()


@app.exception_handler(ApiError)
def send(request: Request, error: ApiError) -> JSONResponse:
    response = error.response(request.headers.get("Accept-Language"))
    return JSONResponse(response.body, response.status, response.headers)


@app.get("/orders")
def orders(account: str) -> None:
    raise ApiError("out_of_credit", values={"account": account, "balance": 30, "cost": 50.0, "items": [{"sku": "A-1"}]})


listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="error")).run([listener])
`,
  'client.py': `import json
import sys

import httpx

from errors import known_errors

response = httpx.get(sys.argv[1], headers={"Accept-Language": "pt-BR"}, timeout=60, trust_env=False)
[error] = known_errors(response.json())
assert error.name == "out_of_credit"
values = error.values
sku = values["items"][0]["sku"]
print(json.dumps([error.message, values["account"], values["balance"], values["currency"], sku, values.get("note")]))
`,
  'service/main.go': `package main

import (
	"fmt"
	"log"
	"net"
	"net/http"

	"example.com/service/apierrors"
)

func main() {
	http.HandleFunc("/orders", func(w http.ResponseWriter, r *http.Request) {
		items := []apierrors.OutOfCreditItemsItemValues{apierrors.NewOutOfCreditItemsItemValues("A-1")}
		failure := apierrors.NewOutOfCreditValues(r.URL.Query().Get("account"), 30, 50, items).Err()
		response, err := failure.Response(r.Header.Get("Accept-Language"))
		if err == nil {
			err = response.Send(w)
		}
		if err != nil {
			log.Fatal(err)
		}
	})
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(listener.Addr().(*net.TCPAddr).Port)
	log.Fatal(http.Serve(listener, nil))
}
`,
  'client/main.go': `package main

import (
	"encoding/json"
	"io"
	"log"
	"net/http"
	"os"

	"example.com/service/apierrors"
)

func main() {
	request, _ := http.NewRequest(http.MethodGet, os.Args[1], nil)
	request.Header.Set("Accept-Language", "pt-BR")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		log.Fatal(err)
	}
	body, _ := io.ReadAll(response.Body)
	known := apierrors.KnownErrors(body)[0]
	fields, ok := known.AsOutOfCredit()
	if !ok {
		log.Fatal("the error is not known")
	}
	json.NewEncoder(os.Stdout).Encode([]any{known.Message, fields.Account, fields.Balance, fields.Currency, fields.Items[0].Sku, fields.Note})
}
`,
};

const PROGRAMS = {
  TypeScript: { service: 'node service.js', client: 'node client.js' },
  Python: { service: 'python service.py', client: 'python client.py' },
  Go: { service: 'bin/service', client: 'bin/client' },
};
const LANGUAGES = Object.keys(PROGRAMS);

/** It must arrive as it is: neither filled in again nor changed by an encoder. */
const ACCOUNT = '{cost} "ñ" <😀>';

const where = new Folder({ ...GO_MODULE, ...SOURCES, 'acme.json': PRESET, 'errors.json': REGISTRY });
const services = [];
const urls = {};

async function start(language) {
  const [command, ...args] = PROGRAMS[language].service.split(' ');
  const service = spawn(command, args, { cwd: where.root, stdio: ['ignore', 'pipe', 'inherit'] });
  services.push(service);
  for await (const port of createInterface({ input: service.stdout }))
    return `http://127.0.0.1:${port}/orders?account=${encodeURIComponent(ACCOUNT)}`;
  throw new Error(`The ${language} service did not start.`);
}

beforeAll(async () => {
  fs.symlinkSync(path.join(ROOT, 'node_modules'), where.path('node_modules'), 'junction');
  const outputs = 'errors.ts errors.py apierrors/errors.go';
  const generated = await run(where, `registry generate ${outputs} --preset acme.json --registry errors.json`);
  expect(generated.status, generated.stderr).toBe(0);
  await compile(where, { target: 'es2022', lib: ['es2022'], types: ['node'], skipLibCheck: true });
  const checked = await shell(where, 'mypy --strict service.py client.py');
  expect(checked.status, checked.output).toBe(0);
  await expectCleanGo(where);
  expect(await go(where, 'go build -o bin/ ./service ./client')).toEqual({ status: 0, output: '' });
  for (const language of LANGUAGES) urls[language] = await start(language);
}, 240_000);

afterAll(() => {
  for (const service of services) service.kill();
  where.remove();
});

test.each(LANGUAGES)(
  'the %s service sends the title, the filled message, the link and the fields',
  async (language) => {
    const response = await fetch(urls[language], { headers: { 'Accept-Language': 'pt-BR' } });
    expect(response.status).toBe(402);
    expect(response.headers.get('Content-Type')).toMatch(/^application\/problem\+json/);
    expect(response.headers.get('Vary')).toBe('Accept-Language');
    expect(await response.json()).toEqual({
      type: 'https://example.com/errors/out_of_credit',
      code: 'out_of_credit',
      status: 402,
      title: 'Crédito insuficiente',
      detail: `${ACCOUNT} tem 30, mas isto custa 50.`,
      account: ACCOUNT,
      balance: 30,
      currency: 'EUR',
      items: [{ sku: 'A-1' }],
    });
  },
);

const pairs = LANGUAGES.flatMap((client) => LANGUAGES.filter((one) => one !== client).map((one) => [client, one]));

test.each(pairs)('the %s client reads the values that the %s service sends', async (client, service) => {
  const { status, output } = await shell(where, `${PROGRAMS[client].client} '${urls[service]}'`);
  expect(status, output).toBe(0);
  expect(JSON.parse(output)).toEqual(['Crédito insuficiente', ACCOUNT, 30, 'EUR', 'A-1', null]);
});
