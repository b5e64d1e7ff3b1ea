// Reads files from another git repository, with the user's own git and its credentials.

import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { count } from '../../functions/text/wording.ts';
import { git, gitEnvironment } from './git.ts';
import { conditionalSettings } from './git-settings.ts';
import { absolute, IS_WINDOWS } from './paths.ts';
import { findProgram } from './programs.ts';
import { MEGABYTES } from './remote.ts';

const REPOSITORY_MEGABYTES = 200;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const NO_PROMPTS = { GIT_TERMINAL_PROMPT: '0', GCM_INTERACTIVE: 'never', SSH_ASKPASS_REQUIRE: 'never' };
const NO_SUCH_REF = 'the repository has no such branch, tag or commit';
const UNKNOWN_REF = /couldn't find remote ref|no such remote ref|not our ref|unadvertised object/i;
/** What git says of a repository with another hash function. The last is for a server of static files. */
const OTHER_HASH = /mismatched algorithms|object format|did not send all necessary objects/i;

/** What git's messages mean. We never print the messages, because a rewritten URL or a server can put a credential in them. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [UNKNOWN_REF, NO_SUCH_REF],
  [/from proxy after CONNECT|CONNECT tunnel failed|error: 407/i, 'the proxy refused the connection'],
  [
    /could not read (?:Username|Password)|Authentication failed|Permission denied|error: 40[13]/i,
    'git has no credentials that the server accepts. Set up a credential helper or an SSH key',
  ],
  [/Host key verification failed/i, "SSH does not trust the host's key"],
  [
    /transport '.*' not allowed|Protocol .* (?:not supported|disabled)/i,
    'it leads to a transport that is not allowed, such as plain HTTP',
  ],
  [/certificate/i, "git does not trust the server's certificate"],
  [/Could not resolve|Failed to connect|Connection (?:refused|timed out)|unreachable/i, 'the host cannot be reached'],
  [/not found|does not appear to be a git repository/i, 'there is no such repository, or you have no access to it'],
];

export interface FetchedCommit {
  readonly id: string;
  /** Reads a file by its path from the top of the repository. */
  read(file: string): Buffer;
}

/**
 * Fetches a branch, tag or commit into a temporary repository, which lasts until `use` is done. The message of an error
 * is a short cause that holds no credential. Git's `includeIf` conditions are evaluated in the folder `project`.
 */
export async function withCommit<T>(
  url: string,
  ref: string,
  seconds: number,
  use: (commit: FetchedCommit) => Promise<T>,
  project = '.',
): Promise<T> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'guardia-oas-lint-'));
  const local = (arguments_: string[], input = '', variables = {}) =>
    git(folder, arguments_, input, { GIT_DIR: folder, GIT_WORK_TREE: undefined, ...variables });
  const create = (hash: 'sha1' | 'sha256') => {
    for (const name of fs.readdirSync(folder)) fs.rmSync(path.join(folder, name), { recursive: true });
    const { status } = local(['init', '--quiet', '--bare', '--template='], '', { GIT_DEFAULT_HASH: hash });
    if (status !== 0)
      throw new Error(status === null ? 'git is not installed' : '"git init" failed in a temporary folder');
  };
  try {
    create('sha1');
    const variables = conditionalSettings(absolute(project), folder, url);
    const fetch = (...arguments_: string[]) => fetchInto(folder, arguments_, seconds, variables);
    const fetchRef = async () => {
      const failure = await fetch('--depth=1', '--', url, ref);
      // A server of static files cannot leave out the history.
      return failure?.includes('shallow') ? fetch('--', url, ref) : failure;
    };
    const fetchCommit = async () => {
      const failure = await fetchRef();
      // No server looks up an abbreviated commit id, and some refuse a full one, so we look for it in the history.
      if (failure === undefined || !UNKNOWN_REF.test(failure) || !/^[\da-f]{4,64}$/i.test(ref))
        return { name: 'FETCH_HEAD', failure };
      return { name: ref, failure: await fetch('--', url, 'refs/heads/*:refs/heads/*', 'refs/tags/*:refs/tags/*') };
    };

    let { name, failure } = await fetchCommit();
    // Git fetches only between repositories that use the same hash function.
    if (failure !== undefined && OTHER_HASH.test(failure)) {
      create('sha256');
      ({ name, failure } = await fetchCommit());
    }
    if (failure !== undefined) {
      const cause = CAUSES.find(([pattern]) => pattern.test(failure))?.[1];
      throw new Error(cause ?? 'git could not fetch it. Run "git ls-remote" on the repository to see why');
    }
    const id = `${local(['rev-parse', '--quiet', '--verify', `${name}^{commit}`]).stdout}`.trim();
    if (!id) throw new Error(NO_SUCH_REF);

    const read = (file: string) => {
      const header = `${local(['cat-file', '--batch-check', '--follow-symlinks'], `${id}:${file}\n`).stdout}`;
      const [, blob, size] = /^([\da-f]+) blob (\d+)\n$/.exec(header) ?? [];
      if (!blob) throw new Error(`the commit has no file ${file}`);
      if (Number(size) > MEGABYTES * 2 ** 20) throw new Error(`${file} is larger than the limit of ${MEGABYTES} MiB`);
      const content = local(['cat-file', 'blob', blob]);
      if (content.status !== 0) throw new Error(`git could not read ${file}`);
      return content.stdout;
    };
    return await use({ id, read });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Runs `git fetch`, and returns its messages if it fails. Throws if it had to be stopped. */
function fetchInto(
  folder: string,
  arguments_: readonly string[],
  seconds: number,
  variables: NodeJS.ProcessEnv,
): Promise<string | undefined> {
  const program = findProgram('git');
  if (!program) throw new Error('git is not installed');
  // A pipe would stay open for as long as a credential cache or a shared SSH connection that git started.
  const log = path.join(folder, 'messages');
  const descriptor = fs.openSync(log, 'w+');
  fs.unlinkSync(log);
  // In its own session, SSH has no terminal to prompt on, and git can be stopped together with its helpers.
  const detached = !IS_WINDOWS;
  const settings = ['fetch.unpackLimit=1', 'gc.auto=0', 'maintenance.auto=false'].flatMap((setting) => ['-c', setting]);
  const child = spawn(
    program,
    [...settings, 'fetch', '--quiet', '--no-tags', '--no-recurse-submodules', ...arguments_],
    {
      cwd: folder,
      env: { GIT_ALLOW_PROTOCOL: 'https:ssh:file', ...gitEnvironment(), ...variables, ...NO_PROMPTS, GIT_DIR: folder },
      stdio: ['ignore', 'ignore', descriptor],
      detached,
    },
  );

  let stopped: string | undefined;
  const stop = (cause: string) => {
    if (stopped) return;
    stopped = cause;
    if (detached && child.pid) process.kill(-child.pid, 'SIGKILL');
    else child.kill();
  };
  const interrupt = () => stop('it was interrupted');
  const deadline = Date.now() + seconds * 1000;
  const watch = setInterval(() => {
    if (Date.now() > deadline) stop(`it did not arrive within ${count(seconds, 'second')}`);
    else if (sizeOf(path.join(folder, 'objects')) + fs.fstatSync(descriptor).size > REPOSITORY_MEGABYTES * 2 ** 20)
      stop(`the repository is larger than the limit of ${REPOSITORY_MEGABYTES} MiB`);
  }, 100);
  for (const signal of SIGNALS) process.on(signal, interrupt);

  return new Promise<string | undefined>((resolve, reject) => {
    child.on('error', reject).on('exit', (status) => {
      const messages = Buffer.alloc(2 ** 16);
      const length = fs.readSync(descriptor, messages, { position: 0 });
      if (stopped) reject(new Error(stopped));
      else resolve(status === 0 ? undefined : messages.toString('utf8', 0, length));
    });
  }).finally(() => {
    clearInterval(watch);
    for (const signal of SIGNALS) process.off(signal, interrupt);
    fs.closeSync(descriptor);
  });
}

/** The size of the files below a folder that git is still writing to. */
function sizeOf(folder: string): number {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .reduce((sum, name) => sum + (fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.size ?? 0), 0);
}
