import fs from 'node:fs';
import { count } from '../../functions/text/wording.ts';
import { HEAP_PER_BYTE, heapLimit } from './heap.ts';
import { leastHeapFor } from './least-heap.ts';
import { shown } from './paths.ts';

const MIB = 2 ** 20;
/** Node's own limit on a large machine. It leaves room for referenced files that the run did not get to. */
const LEAST_ADVICE = 4096;
/** The heap goes with the number of values far more than with their length. */
const HEAP_PER_DELIMITER = 400;
const HEAP_PER_CHARACTER = 8;
const HEAP_PER_OPERATION = 8192;
const METHOD_KEY = /(?:get|put|post|patch|delete|head|options)["']?:/g;
const IS_DELIMITER = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('\n,:[{'.includes(String.fromCharCode(byte))),
);

/** Says that `file` ran out of heap, and names a limit that holds all the files in `sizes`. */
export function outOfHeap(file: string, sizes: ReadonlyMap<string, number>): string {
  const needed = [...sizes].reduce((sum, [name, bytes]) => sum + generousHeapFor(name, bytes), 0);
  const advice = Math.max(LEAST_ADVICE, 1024 * Math.ceil(Math.max(needed, 1.9 * heapLimit()) / MIB / 1024));
  const others = sizes.size > 1 ? `, with ${count(sizes.size - 1, 'other file')} of this run,` : '';
  return `${shown(file)}${others} does not fit in Node's memory. Give it more with NODE_OPTIONS=--max-old-space-size=${advice}`;
}

/** Whether its text shows that a contract cannot fit, which spares the wait until the heap is full. */
export function cannotFit(file: string): boolean {
  const limit = heapLimit();
  // A long Latin-1 string stays outside the heap.
  return leastHeapFor(readOrNothing(file)?.toString('latin1') ?? '', limit) > limit;
}

function generousHeapFor(file: string, size: number): number {
  const bytes = readOrNothing(file);
  // It came from standard input or a commit.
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
