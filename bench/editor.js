// From an edit to its findings: our language server over its pipes, against a warm spectral-core in this process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { configurations, contracts } from './inputs.js';
import { DIST, WORK } from './install.js';
import { head, row } from './measure.js';

const FOLDER = path.join(WORK, 'editor');
/** For each contract, the edits that warm both up, and those that are timed for each of `--runs`. */
const EDITS = { 'Small, 2 YAML files': [30, 10], 'Stripe, YAML': [2, 1] };

export async function editor(runs, only) {
  configurations();
  const inputs = contracts();
  head('From an edit to its findings', 'Contract', 'Findings', 'Our server', 'Warm spectral-core', 'Ratio');
  for (const [name, [warmUps, each]] of Object.entries(EDITS)) {
    if (!name.toLowerCase().includes(only.toLowerCase())) continue;
    const file = project(inputs[name]);
    const text = fs.readFileSync(file, 'utf8');
    const [server, stock] = [await startServer(file, text), await startSpectral(file, text)];
    const samples = [];
    for (let edit = 1; edit <= warmUps + each * runs; edit++)
      samples.push({ own: await timed(() => server.edit(edit)), peer: await timed(() => stock.edit(edit)) });
    await server.stop();
    const [own, peer] = ['own', 'peer'].map((key) => median(samples.slice(warmUps).map((sample) => sample[key])));
    if (own.findings !== peer.findings)
      throw new Error(`${name}: our server has ${own.findings} findings in it, and Spectral ${peer.findings}.`);
    row(name, own.findings, `${own.ms.toFixed(1)} ms`, `${peer.ms.toFixed(1)} ms`, (own.ms / peer.ms).toFixed(2));
  }
}

/** A folder with only this contract and a settings file. */
function project(files) {
  fs.rmSync(FOLDER, { recursive: true, force: true });
  for (const file of files) fs.cpSync(path.join(WORK, file), path.join(FOLDER, file));
  fs.writeFileSync(path.join(FOLDER, 'guardia-oas-lint.yaml'), `contracts: [${files[0]}]\n`);
  return path.join(FOLDER, files[0]);
}

async function timed(edit) {
  const start = performance.now();
  const findings = await edit();
  return { findings, ms: performance.now() - start };
}

const median = (samples) => samples.sort((left, right) => left.ms - right.ms)[samples.length >> 1];

/** Each edit adds a line at the top, which moves every finding. */
async function startServer(file, text) {
  const child = spawn(process.execPath, [path.join(DIST, 'cli/bin.cjs'), 'lsp'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uri = pathToFileURL(file).href;
  let onPublish;
  connection.onNotification('textDocument/publishDiagnostics', (params) => onPublish?.(params));
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(FOLDER).href,
    capabilities: {},
  });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'yaml', version: 0, text },
  });
  await connection.sendRequest('guardia/settled');
  const top = { line: 0, character: 0 };
  return {
    edit: (version) =>
      new Promise((resolve) => {
        onPublish = (params) => params.uri === uri && params.version === version && resolve(params.diagnostics.length);
        const contentChanges = [{ range: { start: top, end: top }, text: '#\n' }];
        connection.sendNotification('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
      }),
    async stop() {
      child.stdin.end();
      await once(child, 'exit');
      connection.dispose();
    },
  };
}

/** One instance for all edits, so its ruleset is loaded and its resolver keeps the referenced file. */
async function startSpectral(file, text) {
  const require = createRequire(path.join(WORK, 'package.json'));
  const { Spectral, Document } = require('@stoplight/spectral-core');
  const { Yaml } = require('@stoplight/spectral-parsers');
  const spectral = new Spectral();
  const ruleset = pathToFileURL(path.join(WORK, 'node_modules/guardia-oas-lint/dist/guardia.mjs'));
  spectral.setRuleset((await import(ruleset)).default);
  return {
    async edit(lines) {
      const results = await spectral.run(new Document('#\n'.repeat(lines) + text, Yaml, file));
      return results.filter(({ code, source }) => source === file && code.startsWith('guardia-')).length;
    },
  };
}
