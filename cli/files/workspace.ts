import fs from 'node:fs';
import { LIMITS, LimitError } from '../../functions/document/limits.ts';
import { countTowardsHeap } from './heap.ts';
import { unreadable } from './user-error.ts';

/**
 * A function that reads a file, from the disk, from a commit, or from unsaved edits on top of the disk. It throws if
 * the file cannot be read.
 */
export type Workspace = (file: string) => Buffer;

let standardInput: Buffer | undefined;

/** Checks a file against the size limit and counts it towards the heap. Call it before decoding the file. */
export function checkSize(file: string, bytes: number): void {
  checkLimit(file, bytes);
  countTowardsHeap(file, bytes);
}

function checkLimit(file: string, bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    throw new LimitError(file, `it is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB`);
}

export const disk: Workspace = (file) => {
  // Opening a pipe or a device could block, or never end.
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  checkSize(file, stats.size);
  return fs.readFileSync(file);
};

/** Returns a workspace that reads from `files` first, and from `below` for any other file. */
export function overlaid(files: ReadonlyMap<string, Buffer>, below: Workspace = disk): Workspace {
  return (file) => files.get(file) ?? below(file);
}

/** Reads a file that the user named. Throws a `UserError` if that fails. */
export function readNamed(workspace: Workspace, file: string): Buffer {
  try {
    return workspace(file);
  } catch (error) {
    throw unreadable(file, error);
  }
}

export async function readStandardInput(name: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    checkLimit(name, size);
    chunks.push(chunk);
  }
  standardInput = Buffer.concat(chunks);
  countTowardsHeap(name, size);
  return standardInput;
}

/**
 * Returns what was read from standard input. It can be read only once, so a restarted command must be given this copy.
 */
export function standardInputRead(): Buffer | undefined {
  return standardInput;
}
