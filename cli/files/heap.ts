import fs from 'node:fs';
import { createRequire } from 'node:module';
import { LimitError } from '../../functions/document/limits.ts';

// Node cannot catch an out-of-memory crash. So when the input might not fit, the command restarts in a child process,
// and the parent reports the crash as a clear error (commands/supervise.ts). This file decides when to restart, and
// tells the parent which file the child is working on.

/** The environment variable that marks the child process. Its value says whether the user's stderr is a terminal. */
export const SUPERVISED = 'GUARDIA_OAS_LINT_SUPERVISED';
/** The prefix of a line on the child's stderr that carries a `Step` for the parent. */
export const STEP_MARK = '\x1e';

export type Step = [verb: 'reads', file: string, bytes: number] | [verb: 'starts' | 'ends' | 'creates', file: string];

/**
 * The heap bytes to allow per byte of input. The worst case, an HTML report where every operation has findings, takes
 * up to 250.
 */
export const HEAP_PER_BYTE = 400;
/** Few contracts need more heap bytes per byte of input than this. With less heap, running out is likely. */
const USUAL_HEAP_PER_BYTE = 20;
/** This much input always fits, so a small run need not load `node:v8` to ask for the limit. */
const ALWAYS_FITS = 128 * 1024;
/** V8's heap limit includes the young generation, which cannot hold long-lived data, so we subtract it. */
const YOUNG_GENERATION = 192 * 2 ** 20;

const isSupervised = process.env[SUPERVISED] !== undefined;
const sizes = new Map<string, number>();
let total = 0;
let available: number | undefined;
let state: 'unwatched' | 'watched' | 'outgrown' = 'unwatched';

export function heapLimit(): number {
  return (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).getHeapStatistics().heap_size_limit;
}

/** Returns the sizes of the files counted so far, if they probably do not fit in the heap. */
export function filesUnlikelyToFit(): ReadonlyMap<string, number> | undefined {
  return total * USUAL_HEAP_PER_BYTE > heapLimit() ? sizes : undefined;
}

/** Starts counting input. A command calls this if it can safely be restarted until its first write. */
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

/**
 * Call this before any output. It rules out a later restart, so that nothing is written twice. Throws if a restart is
 * already due because a caller swallowed the error from `countTowardsHeap`.
 */
export function beforeWriting(): void {
  if (state === 'outgrown') throw new Error('the input may not fit in memory');
  state = 'unwatched';
}

/** Sends a step to the parent process. The write is synchronous, because a crash leaves no time to flush. */
export function tellSupervisor(step: Step): void {
  if (!isSupervised) return;
  try {
    fs.writeSync(2, `${STEP_MARK}${JSON.stringify(step)}\n`);
  } catch (error) {
    // If the pipe is full, the parent's error message is only less exact. If it is closed, the parent was killed.
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit(2);
  }
}

/**
 * V8 flags that start the child with about the heap that its largest file will need. Otherwise V8 runs a full garbage
 * collection while the heap grows, which frees little, because the parsed contract is all still in use.
 */
export function initialHeapFlags(): string[] {
  const largest = [...sizes.values()].reduce((most, size) => Math.max(most, size), 0);
  const bytes = Math.min(largest * USUAL_HEAP_PER_BYTE, (heapLimit() - YOUNG_GENERATION) / 4);
  const megabytes = Math.floor(bytes / 2 ** 20);
  // V8's own starting size is enough for less.
  return megabytes < 128 ? [] : [`--initial-old-space-size=${megabytes}`, '--min-semi-space-size=16'];
}
