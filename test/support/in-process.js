// Runs the built command in the test's own process, which saves starting Node and compiling the command each time.
// Every run evaluates the bundle again, so it has fresh module state, and gets a `process` object of its own.

import childProcess from 'node:child_process';
import { Console } from 'node:console';
import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import v8 from 'node:v8';
import vm from 'node:vm';
import { ROOT } from './folder.js';

const BUNDLE = path.join(ROOT, 'dist/cli/bundle.cjs');
const realRequire = createRequire(BUNDLE);
const compiled = new Map();

/** The test's own environment, kept while a run has replaced it. */
let savedEnvironment;

/** A process has one working folder and one environment, so it can hold only one run at a time. */
export const isBusy = () => savedEnvironment !== undefined;

/** The environment for a program that a test starts, without the variables of a run that is under way. */
export const testEnvironment = () => savedEnvironment ?? process.env;

/**
 * Resolves to the exit status and the output. Resolves to undefined if the command wants to restart in a child process,
 * which it does only before it has written anything.
 */
export async function runInProcess(args, { cwd, input = '', env = {} }) {
  if (isBusy()) throw new Error('Another command is running in this process.');
  const home = process.cwd();
  const loadedBefore = new Set(Object.keys(realRequire.cache));
  process.chdir(cwd);
  savedEnvironment = { ...process.env };
  setVariables(Object.entries(env));
  try {
    return await runMain(args, input);
  } finally {
    setVariables(Object.keys(env).map((name) => [name, savedEnvironment[name]]));
    savedEnvironment = undefined;
    process.chdir(home);
    // Forget what a team's ruleset loaded, because the test may change it. Our own packages stay loaded.
    for (const file of Object.keys(realRequire.cache)) {
      if (!loadedBefore.has(file) && !file.includes(path.join(ROOT, 'node_modules'))) delete realRequire.cache[file];
    }
  }
}

function setVariables(entries) {
  for (const [name, value] of entries) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
}

async function runMain(args, input) {
  const [stdout, stderr] = [new Capture(), new Capture()];
  const stdin = Readable.from(input.length > 0 ? [Buffer.from(input)] : [], { objectMode: false });
  const status = await start(args, { stdin, stdout, stderr }).exited;
  return status === undefined ? undefined : { status, stdout: stdout.text(), stderr: stderr.text() };
}

/**
 * Starts the language server, and returns the part of a `ChildProcess` that a client needs. The server takes its folders
 * from the client, so several can run at once, and beside a command.
 */
export function serveInProcess() {
  const child = Object.assign(new EventEmitter(), {
    stdin: new PassThrough(),
    stdout: new PassThrough(),
    stderr: new PassThrough(),
  });
  const { exited, exit } = start(['lsp', '--stdio'], {
    stdin: child.stdin,
    stdout: whileOpen(child.stdout),
    stderr: whileOpen(child.stderr),
    env: { ...testEnvironment() },
  });
  child.kill = () => exit(null);
  exited.then((status) => {
    child.stdout.destroy();
    child.stderr.destroy();
    child.emit('exit', status);
  });
  return child;
}

/** Writes to a stream until it closes. A killed server still finishes the work in hand, and its writes must not fail. */
function whileOpen(stream) {
  return new Writable({
    write(chunk, _encoding, done) {
      if (!stream.destroyed) stream.write(chunk);
      done();
    },
  });
}

/** Calls the command's `main`. When it returns or calls `exit`, its exit listeners run and its timers stop. */
function start(args, members) {
  let exit;
  let fail;
  const ended = new Promise((resolve, reject) => {
    [exit, fail] = [resolve, reject];
  });
  const ownProcess = processWith({
    argv: [process.execPath, BUNDLE, ...args],
    execArgv: [],
    exitCode: undefined,
    exit: (code = 0) => exit(code),
    ...members,
  });
  const builtins = {
    process: ownProcess,
    // V8's flags would outlast the run. They only tune the garbage collector.
    v8: { ...v8, setFlagsFromString() {} },
    child_process: {
      ...childProcess,
      spawn(program, ...rest) {
        if (program !== process.execPath) return childProcess.spawn(program, ...rest);
        exit(undefined);
        throw new Error('A restart needs a real process.');
      },
    },
  };
  const { timers, stopTimers } = stoppableTimers();
  loadBundle(builtins, timers).main(args).then(exit, fail);
  const exited = ended.finally(stopTimers).then((status) => {
    ownProcess.emit('exit', status);
    return status;
  });
  return { exited, exit };
}

function stoppableTimers() {
  const started = [];
  let isStopped = false;
  const tracked =
    (schedule) =>
    (...args) => {
      const timer = schedule(...args);
      if (isStopped) clearTimeout(timer);
      else started.push(timer);
      return timer;
    };
  const stopTimers = () => {
    isStopped = true;
    for (const timer of started) clearTimeout(timer);
  };
  return { timers: { setTimeout: tracked(setTimeout), setInterval: tracked(setInterval) }, stopTimers };
}

class Capture extends Writable {
  #chunks = [];

  _write(chunk, _encoding, done) {
    this.#chunks.push(chunk);
    done();
  }

  text() {
    return `${Buffer.concat(this.#chunks)}`;
  }
}

/** An object like `process`, with these members and with listeners of its own. */
function processWith(members) {
  const { emit, on, once, off, addListener, removeListener } = EventEmitter.prototype;
  const emitter = { ...new EventEmitter(), emit, on, once, off, addListener, removeListener };
  return Object.create(process, Object.getOwnPropertyDescriptors({ ...emitter, ...members }));
}

/** Evaluates the bundle, and each of its parts on demand, with these modules and timers in place of Node's. */
function loadBundle(builtins, timers) {
  const { process } = builtins;
  const console = new Console(process.stdout, process.stderr);
  const global = new Proxy(globalThis, { get: (target, name) => (name === 'process' ? process : target[name]) });
  const load = (file) => {
    const module = { exports: {} };
    const scope = { module, require, __filename: file, process, console, global, globalThis: global, ...timers };
    compile(file, Object.keys(scope))(...Object.values(scope));
    return module.exports;
  };
  const require = (name) =>
    name.startsWith('./')
      ? load(path.join(path.dirname(BUNDLE), name))
      : (builtins[name.replace(/^node:/, '')] ?? realRequire(name));
  require.resolve = realRequire.resolve;
  return load(BUNDLE);
}

function compile(filename, parameters) {
  if (!compiled.has(filename)) {
    compiled.set(filename, vm.compileFunction(fs.readFileSync(filename, 'utf8'), parameters, { filename }));
  }
  return compiled.get(filename);
}
