import fs from 'node:fs';
import { createRequire } from 'node:module';
import { LimitError } from '../../functions/document/limits.ts';

// Node cannot catch running out of heap. So a command whose input might not fit starts again in a child process, which
// its parent outlives (commands/supervise.ts). This file decides when, and tells the parent what the child is at.

/** Set in the child, to whether the user's stderr is a terminal. */
export const SUPERVISED = 'GUARDIA_OAS_LINT_SUPERVISED';
/** Starts a line on the child's stderr that holds a `Step`. */
export const STEP_MARK = '\x1e';

export type Step = [verb: 'reads', file: string, bytes: number] | [verb: 'starts' | 'ends' | 'creates', file: string];

/** A contract of nothing but faulty operations, written as HTML, takes up to 250 bytes of heap for a byte of text. */
export const HEAP_PER_BYTE = 400;
/** Few contracts take more than this, so with less heap a refusal is likely. */
const USUAL_HEAP_PER_BYTE = 20;
/** Any heap that the command runs in holds this much text, so a small run need not load `node:v8`. */
const ALWAYS_FITS = 128 * 1024;
/** V8's limit counts the young generation, which holds nothing for long. */
const YOUNG_GENERATION = 192 * 2 ** 20;

const isSupervised = process.env[SUPERVISED] !== undefined;
const sizes = new Map<string, number>();
let total = 0;
let available: number | undefined;
let state: 'unwatched' | 'watched' | 'outgrown' = 'unwatched';

export function heapLimit(): number {
  return (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).getHeapStatistics().heap_size_limit;
}

/** The files counted so far, if they are likely not to fit. */
export function filesUnlikelyToFit(): ReadonlyMap<string, number> | undefined {
  return total * USUAL_HEAP_PER_BYTE > heapLimit() ? sizes : undefined;
}

/** For a command that can start again until it writes something. */
export function watchHeap(): void {
  if (!isSupervised) state = 'watched';
}

export function hasOutgrownHeap(): boolean {
  return state === 'outgrown';
}

/** Counts a file before it is read. Throws if the command should start again in a child. */
export function countTowardsHeap(file: string, bytes: number): void {
  if (state === 'unwatched' && !isSupervised) return;
  const more = bytes - (sizes.get(file) ?? 0);
  if (more > 0) {
    sizes.set(file, bytes);
    total += more;
    tellSupervisor(['reads', file, bytes]);
  }
  if (isSupervised || total <= ALWAYS_FITS) return;
  available ??= heapLimit() - YOUNG_GENERATION;
  if (total * HEAP_PER_BYTE <= available) return;
  state = 'outgrown';
  throw new LimitError(file, 'it may not fit in memory');
}

/** Nothing is written twice: after this the command stays in this process. Throws if a caller caught what `countTowardsHeap` threw. */
export function beforeWriting(): void {
  if (state === 'outgrown') throw new Error('the input may not fit in memory');
  state = 'unwatched';
}

/** Written at once, from any thread, because the crash gives no time to flush. */
export function tellSupervisor(step: Step): void {
  if (!isSupervised) return;
  try {
    fs.writeSync(2, `${STEP_MARK}${JSON.stringify(step)}\n`);
  } catch (error) {
    // A full pipe costs only the best name for a refusal. A closed one means that the parent was killed.
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit(2);
  }
}
