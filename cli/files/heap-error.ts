import fs from 'node:fs';
import { count } from '../../functions/text/wording.ts';
import { HEAP_PER_BYTE, heapLimit } from './heap.ts';
import { leastHeapFor } from './least-heap.ts';
import { shown } from './paths.ts';

const MIB = 2 ** 20;
/**
 * The smallest heap size to suggest, in MiB. It is Node's default on a large machine, and leaves room for referenced
 * files that the run had not read yet.
 */
const LEAST_ADVICE = 4096;
/**
 * Estimated heap bytes. Heap use depends far more on the number of values, which we count by delimiters, than on their
 * length.
 */
const HEAP_PER_DELIMITER = 400;
const HEAP_PER_CHARACTER = 8;
const HEAP_PER_OPERATION = 8192;
const METHOD_KEY = /(?:get|put|post|patch|delete|head|options)["']?:/g;
const IS_DELIMITER = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('\n,:[{'.includes(String.fromCharCode(byte))),
);

/** Returns the out-of-memory message for `file`. It suggests a heap limit large enough for all files in `sizes`. */
export function outOfHeap(file: string, sizes: ReadonlyMap<string, number>): string {
  const needed = [...sizes].reduce((sum, [name, bytes]) => sum + generousHeapFor(name, bytes), 0);
  const advice = Math.max(LEAST_ADVICE, 1024 * Math.ceil(Math.max(needed, 1.9 * heapLimit()) / MIB / 1024));
  const others = sizes.size > 1 ? `, with ${count(sizes.size - 1, 'other file')} of this run,` : '';
  return `${shown(file)}${others} does not fit in Node's memory. Give it more with NODE_OPTIONS=--max-old-space-size=${advice}`;
}

/** Whether a quick scan proves that a contract cannot fit in the heap, so that the user need not wait for the crash. */
export function cannotFit(file: string): boolean {
  const limit = heapLimit();
  // Decode as Latin-1, because Node keeps a long Latin-1 string outside the heap.
  return leastHeapFor(readOrNothing(file)?.toString('latin1') ?? '', limit) > limit;
}

function generousHeapFor(file: string, size: number): number {
  const bytes = readOrNothing(file);
  // The content came from standard input or a commit, so estimate from its size alone.
  if (bytes?.length !== size) return (size * HEAP_PER_BYTE) / 4;
  let delimiters = 0;
  for (let at = 0; at < size; at++) delimiters += IS_DELIMITER[bytes[at] as number] as number;
  let operations = 0;
  for (const _ of bytes.toString('latin1').matchAll(METHOD_KEY)) operations++;
  return operations * HEAP_PER_OPERATION + delimiters * HEAP_PER_DELIMITER + size * HEAP_PER_CHARACTER;
}

function readOrNothing(file: string): Buffer | undefined {
  try {
    return fs.statSync(file).isFile() ? fs.readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}
