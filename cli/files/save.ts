import fs from 'node:fs';
import path from 'node:path';
import { series } from '../../functions/text/wording.ts';
import { inChunks } from './chunks.ts';
import { beforeWriting } from './heap.ts';
import { destinationOf } from './links.ts';
import { IS_WINDOWS, shown } from './paths.ts';
import { causeOf, fileError, UserError } from './user-error.ts';

export type Content = Buffer | string | Iterable<string>;

/** A virus scanner or an indexer holds a file open for a moment, and Windows cannot replace it until then. */
const RETRY_MS = 2000;
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];

/**
 * Writes every file to a temporary file in the same folder, and then renames them all, so that a failure never leaves a
 * file half written. If a rename fails, the error says which files were already replaced.
 */
export function saveAll(files: Iterable<readonly [file: string, content: Content]>): void {
  beforeWriting();
  const staged: [file: string, temporary: string, target: string][] = [];
  const written: string[] = [];
  let current = '';
  try {
    for (const [file, content] of files) {
      current = file;
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      // A pipe or a device, such as /dev/stdout, cannot be replaced.
      if (stats && !stats.isFile()) {
        write(file, 'w', content);
        continue;
      }
      const target = destinationOf(file);
      if (stats) fs.accessSync(target, fs.constants.W_OK);
      else fs.mkdirSync(path.dirname(target), { recursive: true });
      const temporary = path.join(
        path.dirname(target),
        `.guardia-oas-lint-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
      );
      staged.push([file, temporary, target]);
      write(temporary, 'wx', content, stats);
    }
    for (const [file, temporary, target] of staged) {
      current = file;
      replace(temporary, target);
      written.push(file);
    }
  } catch (error) {
    for (const [, temporary] of staged) fs.rmSync(temporary, { force: true });
    const failure = cannotWrite(current, error);
    if (written.length === 0 && staged.length < 2) throw failure;
    const rest = staged.slice(written.length).map(([file]) => shown(file));
    const outcome =
      written.length === 0
        ? 'No file was written.'
        : `Wrote ${series(written.map(shown), 'and', Infinity)}, but not ${series(rest, 'or')}.`;
    throw new UserError(`${failure.message} ${outcome}`);
  }
}

function replace(temporary: string, target: string): void {
  for (const deadline = Date.now() + RETRY_MS; ; Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)) {
    try {
      fs.renameSync(temporary, target);
      return;
    } catch (error) {
      if (!IS_WINDOWS || !IN_USE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      if (Date.now() > deadline) throw new Error('another program has it open, or you may not replace it');
    }
  }
}

export function cannotWrite(file: string, error: unknown): UserError {
  return error instanceof UserError ? error : fileError(file, `cannot write it: ${causeOf(error)}.`, error);
}

export function save(file: string, content: Content): void {
  saveAll([[file, content]]);
}

/** Removes files and folders that this run created. A folder that holds anything else is kept. */
export function removeCreated(created: Iterable<string>): void {
  for (const file of [...created].sort((left, right) => right.length - left.length).filter(fs.existsSync)) {
    if (!fs.lstatSync(file).isDirectory()) fs.rmSync(file);
    else if (fs.readdirSync(file).length === 0) fs.rmdirSync(file);
  }
}

function write(file: string, flag: string, content: Content, replaced?: fs.Stats): void {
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
