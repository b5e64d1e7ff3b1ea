// Every command writes the user's files through this module. See "Writing files" in docs/architecture.md.

import fs from 'node:fs';
import { textWithLf } from '../encoding.ts';
import { beforeWriting } from '../heap.ts';
import { destinationOf } from '../links.ts';
import { shown } from '../paths.ts';
import { UserError } from '../user-error.ts';
import { lockOf } from './lock.ts';
import { type Content, cannotWrite, recoverWrite, tryWrite, writeContent } from './transaction.ts';

export interface Change {
  readonly file: string;
  /** Bytes are written as they are. A string gets the line endings of `before`, and is not written if it is the same text. */
  readonly content: Content;
  /** What the caller read from the file, or null if there was no file. Without it, any content is replaced. */
  readonly before?: Buffer | null;
}

/** A file is no longer as the caller read it, so nothing was written. */
export class FileChanged extends UserError {}

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const SILENT_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 120_000;
/** An attempt fails only when another one succeeds, so this many parallel runs all get their turn. */
const MOST_ATTEMPTS = 100;

let notify: (message: string) => void = () => {};

/** Sets who is told that a write is waiting for another run, or has cleaned up after one. */
export function onWriteNote(listener: typeof notify): void {
  notify = listener;
}

/** Writes all the files or none. Throws `FileChanged` if one of them differs from its `before`. */
export async function save(changes: readonly Change[]): Promise<void> {
  beforeWriting();
  const needed = changes.filter(isNeeded);
  const streams = needed.filter(({ file }) => writing(file, () => isStream(file)));
  for (const { file, content } of streams) writing(file, () => writeContent(file, 'w', content));
  const writes = needed
    .filter((change) => !streams.includes(change))
    .map((change) => ({ ...change, target: writing(change.file, destinationOf), content: contentOf(change) }));
  const distinct = [...new Map(writes.map((write) => [write.target, write])).values()];
  const verify = () => {
    const stale = changes.find(
      ({ file, before }) => before !== undefined && !isStream(file) && !hasContent(file, before),
    );
    if (stale) throw changed(stale.file);
  };

  let hasNotified = false;
  for (const start = Date.now(); ; await new Promise((resolve) => setTimeout(resolve, 20 + Math.random() * 80))) {
    const busy = await withoutInterruption(() => {
      recoverAll(changes.map(({ file }) => file));
      if (distinct.length > 0) return tryWrite(distinct, verify);
      verify();
      return undefined;
    });
    if (!busy) return;
    const locked = `${shown(busy.file)} is locked by another run`;
    const advice = `If none is running, delete ${shown(lockOf(busy.target))}.`;
    if (Date.now() - start > LONGEST_WAIT_MS) throw new UserError(`${locked}, so nothing was written. ${advice}`);
    if (hasNotified || Date.now() - start < SILENT_WAIT_MS) continue;
    notify(`${locked}, so this one is waiting. ${advice}`);
    hasNotified = true;
  }
}

/** Calls `attempt` again each time that it throws `FileChanged`. It must read the files itself, and then save them. */
export async function retryIfChanged<T>(attempt: (isRetry: boolean) => Promise<T>): Promise<T> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt(attempts > 1);
    } catch (error) {
      if (!(error instanceof FileChanged) || attempts === MOST_ATTEMPTS) throw error;
    }
  }
}

/**
 * Ends any write of these files that a killed run left unfinished, and then throws `FileChanged`. `save` does this for
 * its own files. Call it for those that you have read, if a half-written set of them could mislead you.
 */
export async function recover(files: readonly string[]): Promise<void> {
  const [first] = await withoutInterruption(() => recoverAll(files));
  if (first) throw changed(first);
}

/** Removes files, and folders that are then empty. */
export function remove(files: Iterable<string>): void {
  for (const file of [...files].sort((left, right) => right.length - left.length).filter(fs.existsSync)) {
    if (!fs.lstatSync(file).isDirectory()) fs.rmSync(file);
    else if (fs.readdirSync(file).length === 0) fs.rmdirSync(file);
  }
}

function recoverAll(files: readonly string[]): string[] {
  return files.filter((file) => {
    const outcome = writing(file, () => !isStream(file) && recoverWrite(destinationOf(file)));
    if (outcome) notify(outcome);
    return outcome;
  });
}

/** A pipe or a device, such as /dev/stdout, can be neither locked nor replaced. */
function isStream(file: string): boolean {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false;
}

function isNeeded({ content, before }: Change): boolean {
  if (!before) return true;
  return Buffer.isBuffer(content) ? !content.equals(before) : content !== textWithLf(before);
}

function contentOf({ content, before }: Change): Content {
  const usesCrlf = before?.[before.indexOf('\n') - 1] === '\r'.charCodeAt(0);
  return usesCrlf && typeof content === 'string' ? content.replace(/\r?\n/g, '\r\n') : content;
}

function hasContent(file: string, expected: Buffer | null): boolean {
  return fs.existsSync(file) ? expected?.equals(fs.readFileSync(file)) === true : expected === null;
}

function changed(file: string): FileChanged {
  return new FileChanged(`${shown(file)} changed during the run, so nothing was written. Run again.`);
}

function writing<T>(file: string, action: (file: string) => T): T {
  try {
    return action(file);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

/** Delays Ctrl-C and similar signals until `action` has returned. */
async function withoutInterruption<T>(action: () => T): Promise<T> {
  let received: NodeJS.Signals | undefined;
  const delay = (signal: NodeJS.Signals) => {
    received ??= signal;
  };
  for (const signal of SIGNALS) process.on(signal, delay);
  try {
    return action();
  } finally {
    // Node delivers signals when it polls for I/O, which it does between any two turns of the event loop.
    for (let turns = 0; turns < 2; turns++) await new Promise(setImmediate);
    for (const signal of SIGNALS) process.off(signal, delay);
    if (received && process.listenerCount(received) === 0) process.kill(process.pid, received);
  }
}
