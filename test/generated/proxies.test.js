// The recipes that record through a proxy, with real nginx and real mitmproxy.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, runJson } from '../support/command.js';
import { api, operation } from '../support/contracts.js';
import { folder } from '../support/folder.js';
import { blocksOf, shell } from '../support/shell.js';

const GUIDE = 'guides/traffic.md';
const [, MITMPROXY, NGINX] = blocksOf(GUIDE, 'sh');
const PROJECT = { 'openapi.yaml': api({ '/invoices': { get: operation() } }) };

async function listen() {
  const server = http.createServer((_request, response) => response.writeHead(202).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server;
}

/** Starts a service that returns 202 to a GET, which the standard forbids. `withPorts` replaces the guide's ports with free ones. */
async function startService() {
  const [service, spare] = [await listen(), await listen()];
  const ports = { 3000: service.address().port, 8080: spare.address().port };
  await once(spare.close(), 'close');
  return (text) => text.replace(/\b(?:3000|8080)\b/g, (port) => ports[port]);
}

test("traffic reads the access log of the guide's nginx", async () => {
  const withPorts = await startService();
  // conda-forge's build expects a folder for temporary files, and a group "nobody" that Debian does not have.
  const config = `user daemon;\n${withPorts(blocksOf(GUIDE, 'nginx')[0])}`;
  const where = folder({ ...PROJECT, 'nginx.conf': config, 'var/tmp/nginx/.keep': '' });
  const script = withPorts(NGINX).replace(/^guardia-oas-lint/m, 'node "$BIN"');
  const stop = 'trap \'[ ! -f nginx.pid ] || kill "$(cat nginx.pid)" || true\' EXIT';
  const { status, output } = await shell(where, `${stop}\n${script}`, { BIN, no_proxy: '127.0.0.1' });
  expect(output).toMatch(/status-method.*202/s);
  expect(status).toBe(1);
});

test("traffic reads the HAR of the guide's mitmproxy", async () => {
  const withPorts = await startService();
  const where = folder(PROJECT);
  // mitmproxy writes its certificates in the home folder.
  const options = { cwd: where.root, env: { ...process.env, HOME: where.root }, stdio: 'ignore' };
  const proxy = spawn('sh', ['-c', `exec ${withPorts(MITMPROXY)}`], options);
  onTestFinished(() => void proxy.kill('SIGKILL'));
  const closed = once(proxy, 'close');
  const request = () => fetch(withPorts('http://127.0.0.1:8080/invoices'));
  expect((await vi.waitFor(request, { timeout: 90_000, interval: 250 })).status).toBe(202);
  proxy.kill('SIGINT');
  await closed;
  expect((await runJson(where, 'traffic run.har --contract openapi.yaml')).rules).toEqual(['status-method']);
});
