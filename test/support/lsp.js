import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { BIN, runJson } from './command.js';
import { bytesOf } from './folder.js';
import { serveInProcess, testEnvironment } from './in-process.js';

/** A test client that plays the editor. File names are relative to the test's folder. */
class Editor {
  /** Every `publishDiagnostics`, in order. */
  published = [];
  /** The text of every `showMessage`. */
  messages = [];
  /** The text of every `logMessage`. */
  logged = [];
  registrations = [];
  /** Every `guardia/status`. */
  statuses = [];
  stderr = '';
  #versions = new Map();
  #waiting = new Set();

  constructor(where, child) {
    this.where = where;
    this.child = child;
    this.exited = once(child, 'exit').then(([status]) => status);
    child.stdin.on('error', () => {});
    child.stderr.on('data', (chunk) => {
      this.stderr += chunk;
    });
    this.connection = createProtocolConnection(child.stdout, child.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params) => {
      this.published.push(params);
      for (const look of this.#waiting) look();
    });
    this.connection.onNotification('window/showMessage', ({ message }) => this.messages.push(message));
    this.connection.onNotification('window/logMessage', ({ message }) => this.logged.push(message));
    this.connection.onNotification('guardia/status', (status) => this.statuses.push(status));
    this.connection.onRequest('client/registerCapability', ({ registrations }) => {
      this.registrations.push(...registrations);
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  uri(name) {
    return /^[a-z]+:/.test(name) ? name : pathToFileURL(this.where.path(name)).href;
  }

  request(method, params) {
    return params === undefined ? this.connection.sendRequest(method) : this.connection.sendRequest(method, params);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  open(name, content = this.where.read(name)) {
    this.#versions.set(name, 1);
    const languageId = name.endsWith('.json') ? 'json' : 'yaml';
    const textDocument = { uri: this.uri(name), languageId, version: 1, text: `${bytesOf(content)}` };
    return this.notify('textDocument/didOpen', { textDocument });
  }

  /** Replaces the range, or else the whole text, without saving. */
  change(name, content, range) {
    this.#versions.set(name, this.#versions.get(name) + 1);
    return this.notify('textDocument/didChange', {
      textDocument: { uri: this.uri(name), version: this.#versions.get(name) },
      contentChanges: [{ text: `${bytesOf(content)}`, range }],
    });
  }

  close(name) {
    return this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** Resolves once the server has published the diagnostics for everything sent so far. */
  settled() {
    return this.request('guardia/settled');
  }

  /** What the editor shows in a file now. */
  shown(name) {
    const wanted = decodeURIComponent(this.uri(name));
    return this.published.findLast(({ uri }) => decodeURIComponent(uri) === wanted)?.diagnostics ?? [];
  }

  /** What it shows once the server has settled. */
  async diagnostics(name) {
    await this.settled();
    return this.shown(name);
  }

  /** Waits until a file's diagnostics pass a test, without sending anything to the server. */
  until(name, passes) {
    return new Promise((resolve) => {
      const look = () => passes(this.shown(name)) && this.#waiting.delete(look) && resolve(this.shown(name));
      this.#waiting.add(look);
      look();
    });
  }
}

/** A `command` that starts the server from the real binary. */
export const BINARY_SERVER = [BIN, 'lsp', '--stdio'];

/**
 * Starts the built command's server for the length of the test, and sends it nothing. It runs in the test's process,
 * unless `command` gives the arguments of a Node process to start.
 */
export function connectEditor(where, command) {
  const child = command ? spawn(process.execPath, command, { env: testEnvironment() }) : serveInProcess();
  const editor = new Editor(where, child);
  onTestFinished(async () => {
    child.kill();
    await editor.exited;
  });
  return editor;
}

/**
 * Starts and initializes the server. `folders` are the workspace's; the rest goes to `initialize`. The editor supports
 * code action literals, as today's editors do.
 */
export async function startEditor(where, options = {}) {
  const { trusted, folders = ['.'], command, capabilities: own = {}, ...params } = options;
  // A trusted server runs a team's code, which uses the real `process` and `console`.
  const editor = connectEditor(where, command ?? (trusted ? BINARY_SERVER : undefined));
  const codeActionLiteralSupport = { codeActionKind: { valueSet: ['quickfix', 'source'] } };
  const codeAction = { codeActionLiteralSupport, ...own.textDocument?.codeAction };
  const { capabilities } = await editor.request('initialize', {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: folders.map((name) => ({ name, uri: editor.uri(name) })),
    capabilities: { ...own, textDocument: { ...own.textDocument, codeAction } },
    initializationOptions: { trusted },
    ...params,
  });
  editor.capabilities = capabilities;
  await editor.notify('initialized', {});
  return editor;
}

/** The rules of a file's findings, once the server has settled. */
export async function rulesIn(editor, name) {
  return (await editor.diagnostics(name)).map(({ code }) => code.replace('guardia-', ''));
}

/** Asserts that the diagnostics equal the command's findings for these arguments and folder, and returns them. */
export async function expectAsCommand(editor, args, folder = '.') {
  await editor.settled();
  const { findings } = await runJson({ root: editor.where.path(folder) }, args);
  const latest = new Map(editor.published.map(({ uri, diagnostics }) => [fileURLToPath(uri), diagnostics]));
  const shown = [...latest.keys()].sort().flatMap((file) => latest.get(file).map((one) => ({ ...one, file })));
  // The command sorts a file's findings by position, and the server puts the most severe first.
  const sources = findings.map(({ source }) => source);
  findings.sort((a, b) => sources.indexOf(a.source) - sources.indexOf(b.source) || a.severity - b.severity);
  expect(shown).toMatchObject(
    findings.map(({ source, code, message, range, severity }) => ({
      file: source,
      code,
      message,
      range,
      severity: severity + 1,
    })),
  );
  return shown;
}
