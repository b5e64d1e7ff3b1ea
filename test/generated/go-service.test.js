import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run, runJson } from '../support/command.js';
import { folder } from '../support/folder.js';
import { expectCleanGo, GO_MODULE, go } from '../support/go.js';
import { har, pairs } from '../support/recordings.js';
import { blockUnder } from '../support/shell.js';

const ERRORS = {
  '/ledgers/7': [404, 'ERR404_NOT_FOUND', 'LEDGER_NOT_FOUND', 'never'],
  '/reports': [429, 'ERR429_RATE_LIMITED', 'QUOTA_EXCEEDED', 'after-delay'],
  '/balances': [500, 'ERR500_INTERNAL_ERROR', 'UNEXPECTED_FAILURE', 'backoff'],
};

/** Calls each URL until RetryDelay says to stop, and prints each exchange as a line of JSON. */
const CLIENT = `package main

import (
	"encoding/json"
	"io"
	"log"
	"net/http"
	"os"
	"time"

	"example.com/service/apierrors"
)

func main() {
	for _, url := range os.Args[1:] {
		for attempt := 1; ; attempt++ {
			start := time.Now()
			response, err := http.Get(url)
			if err != nil {
				log.Fatal(err)
			}
			body, _ := io.ReadAll(response.Body)
			response.Body.Close()
			json.NewEncoder(os.Stdout).Encode([]any{url, start, time.Since(start).Milliseconds(), response.StatusCode, response.Header, string(body)})
			options := apierrors.RetryOptions{FirstDelay: 200 * time.Millisecond}
			if response.StatusCode == http.StatusTooManyRequests {
				options.Attempts = 2 // The recipe's quota never recovers.
			}
			delay, ok := apierrors.RetryDelay(response.StatusCode, response.Header, body, attempt, options)
			if !ok {
				break
			}
			time.Sleep(delay)
		}
	}
}
`;

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function operationOf([status, code, reason]) {
  const content = { 'application/json': { example: { errors: [{ code, reason, message: 'It failed.' }] } } };
  const headers = status === 429 ? { 'Retry-After': { schema: { type: 'integer' } } } : {};
  return {
    get: { responses: { 200: { description: 'Found.' }, [status]: { description: 'Failed.', headers, content } } },
  };
}

test("the guide's service and a generated client give a recording without findings", async () => {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const codes = Object.values(ERRORS)
    .slice(1)
    .map(([, code, reason, retry]) => [code, { reasons: { [reason]: { message: 'It failed.', retry } } }]);
  const where = folder({
    ...GO_MODULE,
    'server/main.go': `${blockUnder('guides/generate.md', "An error handler for Go's net/http")}\n`,
    'client/main.go': CLIENT,
    'errors.yaml': { extends: 'guardia', codes: Object.fromEntries(codes) },
    'guardia-oas-lint.yaml': { contracts: ['api.json'], registry: ['errors.yaml'] },
    'api.json': {
      openapi: '3.0.3',
      info: { title: 'Ledgers', version: '1' },
      servers: [{ url: origin }],
      paths: Object.fromEntries(Object.entries(ERRORS).map(([path, error]) => [path, operationOf(error)])),
    },
  });
  expect(await run(where, 'registry generate apierrors/errors.go')).toMatchObject({ status: 0 });
  await expectCleanGo(where);
  expect(await go(where, 'go build -o bin/ ./server ./client')).toEqual({ status: 0, output: '' });

  const server = spawn(where.path('bin/server'), { env: { PORT: port }, stdio: 'ignore' });
  onTestFinished(() => server.kill());
  await vi.waitFor(() => fetch(origin), { timeout: 30_000 });
  const urls = Object.keys(ERRORS).map((path) => origin + path);
  const { output } = await go(where, `bin/client ${urls.join(' ')}`);
  expect(output).not.toContain('database');
  const entries = output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map(([url, startedDateTime, time, status, headers, text]) => ({
      startedDateTime,
      time,
      request: { method: 'GET', url, headers: [] },
      response: {
        status,
        headers: pairs(headers).map(({ name, value }) => ({ name, value: value.join(', ') })),
        content: { mimeType: 'application/json', text },
      },
    }));
  expect(entries.map(({ response }) => response.status)).toEqual([404, 429, 429, 500, 500, 500, 500]);

  where.write({ 'run.har': har(...entries) });
  expect(await runJson(where, 'traffic run.har --retries -F warn')).toMatchObject({ status: 0, findings: [] });
});
