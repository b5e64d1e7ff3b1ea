// Runs the built command with Node for Windows (WINDOWS_NODE) under Wine. WINDOWS_NODE_OPTIONS is its NODE_OPTIONS.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { BIN } from './command.js';
import { Folder } from './folder.js';
import { startEditor } from './lsp.js';

export const WINDOWS_NODE = process.env.WINDOWS_NODE;

/** Wine shows the whole file system as drive Z:. */
export const onDrive = (file) => `Z:${file.replaceAll('/', '\\')}`;

/** The temporary folder is also shared as \\server\share. */
export const onShare = (file) =>
  `\\\\server\\share\\${path.relative(fs.realpathSync(os.tmpdir()), file).replaceAll('/', '\\')}`;

let home;
let runs = 0;

/** Gives the test file a Windows installation of its own. */
export function useWine() {
  beforeAll(async () => {
    if (!WINDOWS_NODE) throw new Error('Set WINDOWS_NODE to the path of a node.exe. .ci/run shows how to get one.');
    home = new Folder({ 'prefix/.keep': '' });
    Object.assign(process.env, {
      WINEPREFIX: home.path('prefix'),
      WINEDEBUG: '-all',
      WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
      NODE_SKIP_PLATFORM_CHECK: '1',
    });
    // Otherwise Wine would shut down and start again between commands.
    spawnSync('wineserver', ['--persistent=60'], { stdio: 'ignore' });
    // The first program also creates the installation, and on a busy machine it can fail to start.
    const probe = () => windowsNode(home, ['-p', 'process.platform']);
    let started = await probe();
    for (let attempt = 1; attempt < 3 && started.stdout === ''; attempt++) started = await probe();
    expect(started.stdout, `exit ${started.status}: ${started.stderr}`).toBe('win32\n');
    fs.mkdirSync(home.path('prefix/dosdevices/unc/server'), { recursive: true });
    fs.symlinkSync(os.tmpdir(), home.path('prefix/dosdevices/unc/server/share'));
  });
  afterAll(() => {
    if (!home) return;
    for (const option of ['--kill', '--wait']) spawnSync('wineserver', [option], { stdio: 'ignore' });
    home.remove();
  });
}

/** Node cannot use a Linux pipe under Wine, so its output goes through files. */
async function windowsNode(where, args, env) {
  const files = ['stdout', 'stderr'].map((name) => home.path(`${name}-${runs++}`));
  const descriptors = files.map((file) => fs.openSync(file, 'w'));
  const child = spawn('wine', [WINDOWS_NODE, ...args], {
    cwd: where.root,
    env: { ...process.env, NODE_OPTIONS: process.env.WINDOWS_NODE_OPTIONS, ...env },
    stdio: ['ignore', ...descriptors],
    timeout: 100_000,
  });
  const [status] = await once(child, 'exit');
  for (const descriptor of descriptors) fs.closeSync(descriptor);
  const [stdout, stderr] = files.map((file) => fs.readFileSync(file, 'utf8'));
  return { status, stdout, stderr };
}

/** Like `run`. `cwd` is a Windows path to run in, and `before` is CommonJS code that the process runs first. */
export async function runOnWindows(where, args, { cwd, before = '', bin = BIN, env } = {}) {
  const preload = `preload-${runs++}.cjs`;
  home.write({ [preload]: `${cwd ? `process.chdir(${JSON.stringify(cwd)});` : ''}${before}` });
  const words = Array.isArray(args) ? args : args.split(' ').filter(Boolean);
  const result = await windowsNode(where, ['--require', onDrive(home.path(preload)), onDrive(bin), ...words], env);
  expect(result.stderr).not.toMatch(/^\s+at |unexpected failure/m);
  return result;
}

/** Starts the server in the test's folder, for a workspace with this URI. */
export function startEditorOnWindows(where, uri, options) {
  const relay = path.join(import.meta.dirname, 'wine-relay.js');
  const command = [relay, WINDOWS_NODE, onDrive(relay), onDrive(where.root), onDrive(BIN), 'lsp', '--stdio'];
  return startEditor(where, { command, folders: [uri], processId: null, ...options });
}
