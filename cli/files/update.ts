import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { destinationOf } from './links.ts';
import { shown } from './paths.ts';
import { type Content, cannotWrite, save } from './save.ts';
import { UserError } from './user-error.ts';

/** A lock that has not been renewed for this long was left by a process that was killed, and is taken over. */
const STALE_MS = 30_000;
const LONGEST_WAIT_MS = 120_000;

type Release = () => Promise<void>;

/**
 * Reads, changes and saves a file while no other run can. `change` must read the file itself, because a copy that was
 * read earlier may be out of date. It returns the new content, or undefined to leave the file as it is.
 */
export function updateFile(
  file: string,
  change: () => Content | undefined | Promise<Content | undefined>,
): Promise<void> {
  return withLocks([file], async () => {
    const content = await change();
    if (content !== undefined) save(file, content);
  });
}

/** Runs `action` while this process holds the lock of each file. Keep it short: synchronous work cannot renew a lock. */
export async function withLocks<T>(files: Iterable<string>, action: () => T | Promise<T>): Promise<T> {
  const names = new Map([...files].map((file) => [lockableFile(file), file]));
  const releases: Release[] = [];
  try {
    // Every run locks in the same order, so two runs never wait for each other.
    for (const real of [...names.keys()].sort()) if (real) releases.push(await lock(real, names.get(real) as string));
    return await action();
  } finally {
    await Promise.allSettled(releases.map((release) => release()));
  }
}

/** All links to a file share one lock. A pipe or a device has none. */
function lockableFile(file: string): string | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false ? undefined : destinationOf(file);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

async function lock(real: string, name: string): Promise<Release> {
  const lockfile = await import('proper-lockfile');
  const folder = path.dirname(real);
  const lockfilePath = path.join(folder, `.${path.basename(real)}.lock`);
  // The library's own retries would also wait out errors that do not go away, such as a read-only folder.
  for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await sleep(20 + Math.random() * 80)) {
    try {
      fs.mkdirSync(folder, { recursive: true });
      return await lockfile.lock(real, { lockfilePath, realpath: false, stale: STALE_MS });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ELOCKED') throw cannotWrite(name, error);
    }
  }
  throw new UserError(
    `${shown(name)} is locked by another run, so nothing was written. If none is running, delete ${shown(lockfilePath)}.`,
  );
}
