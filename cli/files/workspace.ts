import fs from 'node:fs';
import { LIMITS, LimitError } from '../../functions/document/limits.ts';
import { countTowardsHeap } from './heap.ts';
import { shown } from './paths.ts';
import { causeOf, UserError } from './user-error.ts';

/** Where files come from: the disk, a commit, or the disk under edits that are not saved yet. Throws if it cannot read one. */
export type Workspace = (file: string) => Buffer;

let standardInput: Buffer | undefined;

/** Call it before a file is decoded. */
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

export function overlaid(files: ReadonlyMap<string, Buffer>, below: Workspace = disk): Workspace {
  return (file) => files.get(file) ?? below(file);
}

/** Reads a file that the user named, so that failing to is a refusal. */
export function readNamed(workspace: Workspace, file: string): Buffer {
  try {
    return workspace(file);
  } catch (error) {
    throw new UserError(`${shown(file)}: cannot read it: ${causeOf(error)}.`);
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

/** It can be read only once, so a command that starts again must be handed it. */
export function standardInputRead(): Buffer | undefined {
  return standardInput;
}
