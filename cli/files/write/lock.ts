// A lock is a hidden file beside the file that it guards. It names its owner, so that the next run can tell at once
// whether that process is gone. The first lock of a write also lists all its files.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { targetOf } from '../links.ts';
import { IS_WINDOWS } from '../paths.ts';

/** A lock whose owner cannot be looked up, for example from another container, is abandoned once it is this old. */
const ABANDONED_AFTER_MS = 30_000;

/** Paths are relative to the lock's folder, because a container may mount the files elsewhere. */
export interface Lock {
  readonly pid?: number;
  readonly machine?: string;
  /** The same in all locks of one write. */
  readonly id?: string;
  /** The file whose lock has `files`. */
  readonly first?: string;
  readonly files?: readonly string[];
  /** The version of each file that is to be replaced. It is added once all the new contents are on disk. */
  readonly versions?: readonly string[];
}

export function beside(file: string, suffix: string): string {
  return path.join(path.dirname(file), `.${path.basename(file).slice(-200)}.${suffix}`);
}

export const lockOf = (file: string) => beside(file, 'lock');

/** Returns false if another process has the lock. */
export function tryLock(file: string, details: Lock): boolean {
  let descriptor: number;
  try {
    descriptor = fs.openSync(lockOf(file), 'wx');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // Windows answers EPERM if the lock is a folder, as those of earlier releases are.
    if (code === 'EEXIST' || (IS_WINDOWS && fs.existsSync(lockOf(file)))) return false;
    throw error;
  }
  try {
    fs.writeFileSync(descriptor, `${JSON.stringify({ pid: process.pid, machine: machine(), ...details })}\n`);
    return true;
  } catch (error) {
    unlock(file);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

export function addToLock(file: string, details: Lock): void {
  fs.appendFileSync(lockOf(file), `${JSON.stringify(details)}\n`);
}

export function unlock(file: string): void {
  const lock = lockOf(file);
  if (fs.lstatSync(lock, { throwIfNoEntry: false })?.isDirectory()) fs.rmdirSync(lock);
  else fs.rmSync(lock, { force: true });
}

/** Ignores a last line that is incomplete. A lock that is missing or unreadable has no details. */
export function readLock(file: string): Lock {
  try {
    const lines = fs.readFileSync(lockOf(file), 'utf8').split('\n').slice(0, -1);
    return Object.assign({}, ...lines.map((line) => JSON.parse(line)));
  } catch {
    return {};
  }
}

export function isAbandoned(file: string): boolean {
  const stats = fs.lstatSync(lockOf(file), { throwIfNoEntry: false });
  if (!stats) return false;
  const owner = readLock(file);
  if (!owner.pid || owner.pid === process.pid || owner.machine !== machine())
    return Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS;
  // The owner may have released the lock and ended since we read it.
  return !isRunning(owner.pid) && readLock(file).id === owner.id;
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // In a container without an init process, nothing collects a killed process, and it stays a zombie.
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Process ids can only be compared on one host, and within one container. */
function machine(): string {
  return `${os.hostname()} ${targetOf('/proc/self/ns/pid') ?? ''}`;
}
