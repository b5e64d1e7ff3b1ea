// Replaces several files, and completes the work of a run that was killed while it did so. Everything here is
// synchronous, so a lock is held only for as long as the disk needs.

import fs from 'node:fs';
import path from 'node:path';
import { series } from '../../../functions/text/wording.ts';
import { inChunks } from '../chunks.ts';
import { compare, IS_WINDOWS, joinPath, relativeTo, shown } from '../paths.ts';
import { causeOf, fileError, UserError } from '../user-error.ts';
import { addToLock, beside, isAbandoned, readLock, tryLock, unlock } from './lock.ts';

export type Content = Buffer | string | Iterable<string>;

export interface Write {
  readonly file: string;
  /** Where the file's symbolic links lead. All links to a file share its lock. */
  readonly target: string;
  readonly content: Content;
}

/** A virus scanner or an indexer holds a file open for a moment, and Windows cannot replace it until then. */
const RETRY_MS = 2000;
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];

const temporaryOf = (target: string) => beside(target, 'guardia-oas-lint.tmp');

/**
 * Locks the files, calls `verify`, writes each to a temporary file beside it, and then renames them all. If another run
 * has one of the locks, it writes nothing and returns that write.
 */
export function tryWrite(writes: readonly Write[], verify: () => void): Write | undefined {
  // Every run locks in the same order, so that one of two competing runs always gets all its locks.
  const ordered = writes.toSorted((left, right) => compare(left.target, right.target));
  const targets = ordered.map(({ target }) => target);
  const [first = ''] = targets;
  const id = Math.random().toString(36).slice(2);
  const locked: string[] = [];
  const written: Write[] = [];
  let current = writes[0] as Write;
  try {
    for (current of ordered) {
      const folder = path.dirname(current.target);
      const files = current.target === first ? { files: targets.map((target) => relativeTo(folder, target)) } : {};
      fs.mkdirSync(folder, { recursive: true });
      if (!tryLock(current.target, { id, first: relativeTo(folder, first), ...files })) return current;
      locked.push(current.target);
    }
    verify();
    for (current of writes) stage(current);
    addToLock(first, { versions: targets.map(versionOf) });
    for (current of writes) {
      replace(current.target);
      written.push(current);
    }
    return undefined;
  } catch (error) {
    if (error instanceof UserError || writes.length === 1) throw cannotWrite(current.file, error);
    const names = (some: readonly Write[]) => some.map(({ file }) => shown(file));
    const outcome =
      written.length === 0
        ? 'No file was written.'
        : `Wrote ${series(names(written), 'and', Infinity)}, but not ${series(names(writes.slice(written.length)), 'or')}.`;
    throw cannotWrite(current.file, error, ` ${outcome}`);
  } finally {
    release(locked);
  }
}

/**
 * If a killed run left a lock on `target`, ends its write: completes it if all the new contents reached the disk, and
 * otherwise discards it. Returns a sentence that says what happened.
 */
export function recoverWrite(target: string): string | undefined {
  if (!isAbandoned(target)) return undefined;
  const { id, first: name } = readLock(target);
  const named = typeof name === 'string' ? joinPath(path.dirname(target), name) : target;
  const first = readLock(named).id === id ? named : target;
  // Several runs may find the same abandoned lock. A second lock lets only one of them clean up.
  const turn = `${first}.recovery`;
  if (isAbandoned(turn)) unlock(turn);
  if (!tryLock(turn, {})) return undefined;
  try {
    if (!isAbandoned(target) || readLock(target).id !== id) return undefined;
    const { files, versions } = readLock(first);
    const all = Array.isArray(files) ? files.map((file) => joinPath(path.dirname(first), String(file))) : [target];
    const locked = [...new Set([...all, target])].filter((file) => readLock(file).id === id);
    const left = versions ? locked.filter((file) => fs.existsSync(temporaryOf(file))) : [];
    const edited = left.filter((file) => versionOf(file) !== versions?.[all.indexOf(file)]);
    const finished = left.filter((file) => !edited.includes(file));
    for (const file of finished) replace(file);
    release(locked);
    const list = (some: readonly string[]) => series(some.map(shown), 'and', 4);
    return [
      `an earlier run was stopped ${versions ? 'while' : 'before'} it wrote ${list(all)}.`,
      ...(finished.length > 0 ? [`Finished its changes to ${list(finished)}.`] : []),
      ...(edited.length > 0 ? [`Dropped its changes to ${list(edited)}, which changed since.`] : []),
      'Removed its temporary files.',
    ].join(' ');
  } finally {
    unlock(turn);
  }
}

/** The first lock goes last, because it lists the others. */
function release(targets: readonly string[]): void {
  for (const target of targets.toReversed()) {
    if (fs.existsSync(temporaryOf(target))) fs.rmSync(temporaryOf(target));
    unlock(target);
  }
}

function versionOf(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.size} ${stats.mtimeMs}` : 'missing';
}

function stage({ target, content }: Write): void {
  const stats = fs.statSync(target, { throwIfNoEntry: false });
  if (stats) fs.accessSync(target, fs.constants.W_OK);
  fs.rmSync(temporaryOf(target), { force: true });
  writeContent(temporaryOf(target), 'wx', content, stats);
}

export function writeContent(file: string, flag: string, content: Content, replaced?: fs.Stats): void {
  const descriptor = fs.openSync(file, flag);
  try {
    if (replaced) fs.fchmodSync(descriptor, replaced.mode);
    // Keep the file's owner when running as root, as in a container.
    if (replaced && process.getuid?.() === 0) fs.fchownSync(descriptor, replaced.uid, replaced.gid);
    const chunks = typeof content === 'string' || Buffer.isBuffer(content) ? [content] : inChunks(content);
    for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
    if (replaced) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function replace(target: string): void {
  for (const deadline = Date.now() + RETRY_MS; ; Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)) {
    try {
      fs.renameSync(temporaryOf(target), target);
      return;
    } catch (error) {
      if (!IS_WINDOWS || !IN_USE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      if (Date.now() > deadline) throw new Error('another program has it open, or you may not replace it');
    }
  }
}

export function cannotWrite(file: string, error: unknown, outcome = ''): UserError {
  return error instanceof UserError ? error : fileError(file, `cannot write it: ${causeOf(error)}.${outcome}`, error);
}
